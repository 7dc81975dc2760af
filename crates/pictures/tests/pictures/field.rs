//! Contours.

use std::f64::consts::PI;

use pictures::{FieldPicture, Picture, PictureError};

use crate::{paths, texts};

const SIDE: u32 = 400;

/// A field on the square from −1 to 1.
#[derive(Default)]
struct Field {
    points: Vec<[f64; 2]>,
    triangles: Vec<[usize; 3]>,
    values: Vec<f64>,
}

impl Field {
    /// On n × n squares that share no points. `value` is given a point and its square's number.
    fn new(n: u32, value: impl Fn([f64; 2], u32) -> f64) -> Self {
        let mut field = Self::default();
        for square in 0..n * n {
            let first = field.points.len();
            for [i, j] in [[0, 0], [1, 0], [1, 1], [0, 1]] {
                let steps = [square % n + i, square / n + j];
                let point = steps.map(|k| 2.0 * f64::from(k) / f64::from(n) - 1.0);
                field.points.push(point);
                field.values.push(value(point, square));
            }
            field.triangles.extend([[0, 1, 2], [0, 2, 3]].map(|t| t.map(|i| first + i)));
        }
        field
    }

    fn picture(&self) -> FieldPicture<'_> {
        let picture = FieldPicture::new(&self.points, &self.triangles, &self.values);
        picture.size(SIDE, SIDE).window([-1.0, -1.0], [1.0, 1.0])
    }
}

/// The share of the square that each colour is painted on, from the lowest up.
fn shares(picture: &Picture) -> Vec<f64> {
    let layers = paths(picture).into_iter().take_while(|path| path.fill != "#ffffff");
    layers.map(|path| path.area() / f64::from(SIDE * SIDE)).collect()
}

/// The numbers on the colour bar, which come after that of the scale bar.
fn levels(picture: &Picture) -> Vec<f64> {
    texts(picture)[1..].iter().filter_map(|text| text.replace('−', "-").parse().ok()).collect()
}

#[test]
fn each_colour_covers_the_part_above_its_level() {
    let picture = Field::new(60, |[x, y], _| x * x + y * y).picture().draw().unwrap();
    let (levels, shares) = (levels(&picture), shares(&picture));
    assert_eq!((levels[0], levels[levels.len() - 1], shares.len()), (0.0, 2.0, levels.len() - 1));
    for (level, share) in levels.into_iter().zip(shares).filter(|(level, _)| *level <= 1.0) {
        assert!((share - (1.0 - PI * level / 4.0)).abs() < 0.005, "{share} above {level}");
    }
    assert!(picture.svg().len() < 30_000, "7,200 triangles leave only their contours");
}

#[test]
fn a_field_may_jump() {
    let picture = Field::new(2, |_, square| f64::from(square)).picture().draw().unwrap();
    let (levels, shares) = (levels(&picture), shares(&picture));
    assert!(shares.len() > 5);
    for (level, share) in levels.into_iter().zip(shares) {
        assert!((share - (4.0 - level.ceil()) / 4.0).abs() < 1e-9, "{share} above {level}");
    }
}

#[test]
fn a_singular_peak_is_left_off_the_scale_and_a_finite_one_is_kept() {
    let top = |picture: FieldPicture<'_>| levels(&picture.draw().unwrap()).pop().unwrap();
    let tip = Field::new(100, |[x, y], _| x.hypot(y).max(1e-12).powf(-0.5));
    let centre = [tip.points.iter().position(|&point| point == [0.0; 2]).unwrap()];
    assert!((2.0..=5.0).contains(&top(tip.picture())));
    assert!((2.0..=5.0).contains(&top(tip.picture().singular(&centre))));
    let hole = Field::new(100, |[x, y], _| 1.0 + 1.9 * (-1e3 * (x * x + y * y)).exp());
    assert!(top(hole.picture()) >= 2.9);
}

#[test]
fn noise_stays_unseen_or_within_the_budget() {
    let noise = |square: u32| (f64::from(square).powi(2) * 0.618).fract() - 0.5;
    let uniform = Field::new(30, |_, square| 1.0 + 1e-9 * noise(square));
    let shares = shares(&uniform.picture().least_span(0.05).draw().unwrap());
    assert!(!shares.is_empty() && shares.iter().all(|share| (share - 1.0).abs() < 1e-9));

    let rough = Field::new(150, |[x, _], square| x + 0.1 * noise(square));
    let size = |budget| rough.picture().budget(budget).draw().unwrap().svg().len();
    let [full, thinned] = [usize::MAX, 3_000].map(size);
    assert!(thinned < 30_000 && full > 2 * thinned, "{thinned} of {full} bytes");
}

#[test]
fn bad_fields_are_refused() {
    let mut field = Field::new(1, |_, _| 0.0);
    assert!(field.picture().draw().is_ok());
    let mismatch = field.picture().outline(&[[0, 4]]).draw();
    assert!(matches!(mismatch, Err(PictureError::Mismatch { points: 4, .. })));
    assert!(matches!(FieldPicture::new(&[], &[], &[]).draw(), Err(PictureError::BadWindow { .. })));
    field.values[2] = f64::NAN;
    assert!(matches!(field.picture().draw(), Err(PictureError::BadValue { index: 2, .. })));
}

#[cfg(feature = "png")]
#[test]
fn the_png_has_the_colours_of_the_svg_and_its_text() {
    let picture = Field::new(4, |[x, _], _| x).picture().note("σ × 10").draw().unwrap();
    let image = tiny_skia::Pixmap::decode_png(&picture.png().unwrap()).unwrap();
    let colour = |x: u32, y: u32| {
        let pixel = image.pixel(2 * x, 2 * y).unwrap();
        format!("#{:02x}{:02x}{:02x}", pixel.red(), pixel.green(), pixel.blue())
    };
    let (layers, bands) = (paths(&picture), shares(&picture).len() as u32);
    assert!(bands > 5);
    for band in 0..bands {
        assert_eq!(colour((2 * band + 1) * SIDE / (2 * bands), 100), layers[band as usize].fill);
    }
    assert!((0..40).any(|x| colour(x, SIDE + 13) != "#ffffff"), "the note is drawn");
}
