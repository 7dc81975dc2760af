//! Bodies from loose curves.

use std::f64::consts::{PI, TAU};

use nalgebra::Vector2;
use polymesh::import::{ImportError, Sketch};
use polymesh::{Domain, DomainError};

use crate::assert_close;

fn lines(layer: &str, ends: &[[f64; 4]], mut sketch: Sketch) -> Sketch {
    ends.iter().for_each(|&[a, b, c, d]| sketch.add_line(layer, [a, b].into(), [c, d].into()));
    sketch
}

fn circle(layer: &str, centre: [f64; 2], radius: f64, mut sketch: Sketch) -> Sketch {
    sketch.add_arc(layer, centre.into(), [Vector2::x() * radius, Vector2::y() * radius], TAU);
    sketch
}

/// A square of side 10 in no order, whose top stops short of its right side.
fn square(gap: f64) -> Sketch {
    let sides =
        [[0., 0., 10., 0.], [0., 10., 10. - gap, 10.], [0., 0., 0., 10.], [10., 10., 10., 0.]];
    lines("a", &sides, Sketch::new())
}

fn domain(sketch: &Sketch) -> Domain {
    let plate = sketch.plate(&sketch.layers()).unwrap();
    plate
        .holes
        .into_iter()
        .fold(Domain::builder(plate.body), |b, hole| b.hole(hole))
        .build()
        .unwrap()
}

#[test]
fn tiny_gaps_and_overshoots_close_at_the_true_corner() {
    for gap in [0.0, 1e-9, 5e-4, -5e-4] {
        assert_close(domain(&square(gap)).area(), 100.0, 1e-10);
    }
    assert_close(square(5e-4).plate(&["a"]).unwrap().widest_gap.unwrap().0, 5e-4, 1e-9);
}

#[test]
fn a_real_gap_is_named() {
    let Err(ImportError::Gap { width, at, name, .. }) = square(0.25).plate(&["a"]) else {
        panic!()
    };
    assert_eq!((width, at, name.as_str()), (0.25, [9.75, 10.0].into(), "a"));
}

#[test]
fn a_slit_narrower_than_a_tiny_gap_stays_open() {
    let w = 2e-4;
    let corners = [
        [0., 0.],
        [10., 0.],
        [10., 5.],
        [5., 5.],
        [5., 5. + w],
        [10., 5. + w],
        [10., 10.],
        [0., 10.],
        [0., 0.],
    ];
    let sides: Vec<_> = corners.windows(2).map(|p| [p[0][0], p[0][1], p[1][0], p[1][1]]).collect();
    assert_close(domain(&lines("a", &sides, Sketch::new())).area(), 100.0 - 5.0 * w, 1e-12);
}

#[test]
fn a_line_drawn_over_another_names_that_part() {
    let domain = domain(&lines("pad", &[[6., 0., 4., 0.], [4., 0., 6., 0.]], square(0.0)));
    let named = domain.lines().filter(|line| line.names() == ["a", "pad"]);
    assert_eq!(named.map(|line| line.curve().length()).collect::<Vec<_>>(), [2.0]);
}

#[test]
fn inner_loops_are_holes_and_may_cut_the_outline() {
    let sketch = circle("b", [0.0, 5.0], 1.0, circle("b", [5.0, 5.0], 2.0, square(0.0)));
    assert_close(domain(&sketch).area(), 100.0 - 4.5 * PI, 1e-12);
}

#[test]
fn nested_loops_make_a_ring_of_a_region_but_no_body() {
    let sketch = circle("b", [5.0, 5.0], 1.0, circle("b", [5.0, 5.0], 2.0, square(0.0)));
    assert_close(
        Domain::builder(sketch.region("b").unwrap()).build().unwrap().area(),
        3.0 * PI,
        1e-12,
    );
    let fault = |sketch: Sketch| sketch.plate(&["a", "b"]).unwrap_err().to_string();
    assert!(fault(sketch).contains("`b` is inside a hole"));
    assert!(fault(circle("b", [15.0, 5.0], 1.0, square(0.0))).contains("outside the largest loop"));
    assert!(fault(lines("b", &[[0., 5., 3., 5.]], square(0.0))).contains("branches at (0.0, 5.0)"));
}

#[test]
fn a_loop_that_crosses_itself_is_no_body() {
    let bow = lines(
        "a",
        &[[0., 0., 3., 0.], [3., 0., 0., 1.], [0., 1., 1., 1.], [1., 1., 0., 0.]],
        Sketch::new(),
    );
    let fault = Domain::builder(bow.plate(&["a"]).unwrap().body).build().unwrap_err();
    assert!(matches!(fault, DomainError::SelfCrossing { .. }));
}

#[test]
fn lines_make_cracks_from_left_to_right() {
    let sketch = lines("c", &[[8., 1., 7., 1.], [3., 6., 2., 5.], [0., 5., 2., 5.]], Sketch::new());
    let cracks = sketch.cracks(&["c"]).unwrap();
    let xs: Vec<Vec<_>> =
        cracks.iter().map(|crack| crack.points().iter().map(|p| p.x).collect()).collect();
    assert_eq!(xs, [vec![0.0, 2.0, 3.0], vec![7.0, 8.0]]);
    assert!(matches!(
        circle("c", [0.0; 2], 1.0, sketch).cracks(&["c"]),
        Err(ImportError::CurvedCrack { .. })
    ));
}
