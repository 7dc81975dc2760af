//! X-y plots.

use pictures::{Axis, Marker, PictureError, Plot, Series};

use crate::{paths, texts};

#[test]
fn points_land_where_their_axes_say() {
    let series = Series::new("", [[0.0, 1e-4], [2.5, 1e-3], [10.0, 1.0]]).marker(Marker::None);
    let plot = Plot::new(Axis::linear("x"), Axis::log("y")).size(400, 200).series(series);
    let paths = paths(&plot.draw().unwrap());
    let [frame, curve] = paths.last_chunk().unwrap().each_ref().map(|path| &path.lines[0]);
    let [left, bottom] = frame[0];
    assert_eq!(curve.len(), 3);
    for ([x, y], [across, up]) in curve.iter().zip([[0.0, 0.0], [100.0, 50.0], [400.0, 200.0]]) {
        assert!((x - left - across).hypot(bottom - y - up) < 0.2, "{curve:?}");
    }
}

#[test]
fn names_stay_text_and_bad_values_are_named() {
    let plot = |points: Vec<[f64; 2]>| {
        Plot::new(Axis::linear("\"x\""), Axis::log("<y>")).series(Series::new("R&D", points)).draw()
    };
    for points in [vec![], vec![[1.0, 1.0]]] {
        let picture = plot(points).unwrap();
        assert!(texts(&picture).ends_with(&["&quot;x&quot;", "&lt;y&gt;", "R&amp;D"]));
    }
    let error = plot(vec![[1.0, 1.0], [2.0, 0.0]]).unwrap_err();
    assert!(error.to_string().starts_with("point 1 of \"R&D\" has the value 0,"), "{error}");
    assert!(matches!(plot(vec![[1e300, 1.0]]), Err(PictureError::BadRange { .. })));
}
