//! The field, its samples and the sketch of a model, against exact solutions.

use std::f64::consts::PI;

use polyfrac::internal::Spread;
use polyfrac::{Problem, Samples, Solution};

use crate::{E, NU, assert_near};

fn solve(tables: &str) -> Solution {
    let text = format!("plane = \"stress\"\nmaterial = {{ E = {E}, nu = {NU} }}\n{tables}");
    text.parse::<Problem>().and_then(|p| p.solve_with_field()).unwrap_or_else(|e| panic!("{e}"))
}

/// The area of one region's triangles, each of which must run anticlockwise.
fn area(samples: &Samples, region: usize) -> f64 {
    let own = samples.triangles.iter().filter(|triangle| triangle.region == region);
    let areas = own.map(|triangle| {
        let [a, b, c] = triangle.corners.map(|i| samples.points[i]);
        0.5 * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))
    });
    areas.inspect(|area| assert!(*area > 0.0)).sum()
}

#[test]
fn samples_of_a_thick_ring_cover_it_and_match_lame() {
    let solution = solve(
        r#"body.circle = { center = [0, 0], radius = 2 }
        hole = [{ circle = { center = [0, 0], radius = 1 }, name = "bore" }]
        load = [{ on = "bore", pressure = 3 }]
        analysis = { cells = 40, order = 8 }"#,
    );
    let samples = solution.field.sample();
    assert_near([area(&samples, 0)], [3.0 * PI], 2e-3);
    for (&[x, y], value) in samples.points.iter().zip(&samples.values) {
        let part = 4.0 / (x * x + y * y);
        assert_near(value.principal(), [1.0 + part, 1.0 - part], 1e-3);
    }
    assert_near(solution.field.at([0.0, 1.25]).unwrap().stress, [3.56, -1.56, 0.0], 1e-4);
    assert!(solution.field.at([0.5, 0.0]).is_none() && solution.rounds.is_empty());
    for arrow in &solution.sketch.loads[0].arrows {
        assert_near(arrow.vector, arrow.position.map(|x| 3.0 * x), 1e-12);
        assert_near(arrow.normal, arrow.position.map(|x| -x), 1e-12);
    }
}

#[test]
fn a_pressed_crack_opens_into_sneddons_ellipse_and_its_tips_stay_finite() {
    let solution = solve(
        r#"body.rectangle = [[-200, -200], [200, 200]]
        crack = [{ points = [[-1, 0], [1, 0]], name = "c" }]
        load = [{ on = "c", pressure = 1 }]"#,
    );
    let samples = solution.field.sample_near([0.0, 0.0], 1.5);
    let shift = solution.field.at([1.0, 0.0]).unwrap().displacement[1];
    let mut on_faces = [0; 2];
    for triangle in &samples.triangles {
        let is_upper = triangle.corners.iter().any(|&i| samples.points[i][1] > 1e-12);
        for ([x, y], value) in triangle.corners.map(|i| (samples.points[i], samples.values[i])) {
            assert!(value.von_mises < 100.0);
            if y.abs() < 1e-12 && x.abs() <= 1.0 {
                let opening = if is_upper { 2.0 } else { -2.0 } * (1.0 - x * x).sqrt();
                assert_near([E * (value.displacement[1] - shift)], [opening], 1e-2);
                on_faces[usize::from(is_upper)] += 1;
            }
        }
    }
    assert!(on_faces.iter().all(|&count| count > 50));
    assert!(samples.singular.iter().any(|&i| samples.points[i] == [1.0, 0.0]));

    let (last, tip) = (solution.rounds.last().unwrap(), &solution.results.tips[0]);
    assert!(last.k[0] == [tip.k_i, tip.k_ii] && last.dofs == solution.results.dofs);
    assert!(last.excess <= 1.0 && solution.rounds[0].excess > last.excess);
}

#[test]
fn stress_jumps_at_an_interface_in_every_element() {
    for element in ["sbfem", "laplace", "smoothed"] {
        let solution = solve(&format!(
            r#"body.rectangle = [[0, 0], [4, 2]]
            region = [{{ rectangle = [[0, 0.5], [4, 2]], material = {{ E = {}, nu = {NU} }} }}]
            support = [{{ on = "left", ux = 0 }}, {{ on = "right", ux = "4 / {E}" }}]
            analysis = {{ element = "{element}", cells = 40 }}"#,
            3.0 * E
        ));
        let samples = solution.field.sample();
        assert_near([area(&samples, 0), area(&samples, 1)], [2.0, 6.0], 1e-10);
        for triangle in &samples.triangles {
            let expected = [[1.0, 3.0][triangle.region], 0.0, 0.0];
            triangle
                .corners
                .iter()
                .for_each(|&i| assert_near(samples.values[i].stress, expected, 1e-3));
        }
    }
}

#[test]
fn a_sketch_has_each_support_and_load_where_it_acts() {
    let sketch = solve(
        r#"thickness = 2
        body.rectangle = [[0, 0], [4, 2]]
        support = [{ on = "bottom", uy = 0 }, { on = { from = [0, 0], to = [0, 1] }, ux = 0 }]
        load = [{ on = "top", force = [0, -16] }, { at = [4, 1], force = [5, 0] }, { body = [0, "x"] }]
        analysis.order = 2"#,
    )
    .sketch;
    assert!(sketch.supports.iter().all(|holds| holds.len() > 4));
    for hold in &sketch.supports[1] {
        assert!(hold.position[0] == 0.0 && hold.position[1] <= 1.0);
        assert_eq!((hold.held, hold.normal), ([true, false], [-1.0, 0.0]));
    }
    let [spread, point, body] = &sketch.loads[..] else { panic!("{:?}", sketch.loads) };
    assert_eq!(
        [spread, point, body].map(|l| l.spread),
        [Spread::Lines, Spread::Point, Spread::Body]
    );
    assert!(spread.arrows.len() > 10 && body.arrows.len() > 10);
    assert!(spread.arrows.iter().all(|a| a.position[1] == 2.0 && a.vector == [0.0, -2.0]));
    assert_eq!((point.arrows[0].vector, point.arrows[0].normal), ([5.0, 0.0], [1.0, 0.0]));
    assert!(body.arrows.iter().all(|arrow| arrow.vector == [0.0, arrow.position[0]]));
}
