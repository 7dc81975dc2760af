use nalgebra::{Matrix2, Point2, Vector2};
use shapefns::{CanonicalPolygon, Error, LaplaceBasis};
use std::f64::consts::TAU;

/// Points of an ellipse, so not of a circle, with a straight corner after the first.
fn polygon(rng: &mut fastrand::Rng) -> Vec<Point2<f64>> {
    let (n, stretch) = (rng.usize(3..10), 1.0 + 3.0 * rng.f64());
    let angles = (0..n).map(|k| TAU * (k as f64 + 0.8 * rng.f64()) / n as f64);
    let mut v: Vec<_> = angles.map(|t| Point2::new(stretch * t.cos(), t.sin())).collect();
    v.insert(1, v[0].lerp(&v[1], 0.4));
    v
}

fn mean(v: &[Point2<f64>]) -> Point2<f64> {
    Point2::from(v.iter().map(|p| p.coords).sum::<Vector2<f64>>() / v.len() as f64)
}

#[test]
fn linear_fields_are_reproduced_up_to_the_boundary() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let v = polygon(&mut rng);
        let basis = LaplaceBasis::new(&v).unwrap();
        for i in 0..v.len() {
            for along in [0.0, 1e-12, 1e-6, rng.f64()] {
                for inward in [0.0, 1e-15, 1e-12, 1e-6, rng.f64()] {
                    let x = v[i].lerp(&v[(i + 1) % v.len()], along).lerp(&mean(&v), inward);
                    let shape = basis.evaluate(x).unwrap();
                    let (mut position, mut jacobian) = (Vector2::zeros(), Matrix2::zeros());
                    for (k, p) in v.iter().enumerate() {
                        position += p.coords * shape.values[k];
                        jacobian += p.coords * shape.gradients[k].transpose();
                    }
                    assert!(shape.values.iter().all(|&value| value > -1e-12));
                    assert!((position - x.coords).norm() < 1e-12);
                    assert!((jacobian - Matrix2::identity()).norm() < 1e-10, "{along} {inward}");
                    assert!(inward > 0.0 || (shape.values[i] - (1.0 - along)).abs() < 1e-12);
                }
            }
        }
    }
}

/// The definition: the part of the bisector of `x` and vertex `i` that is nearer to `x` than to
/// any other vertex, over the distance between the two.
fn voronoi_weight(v: &[Point2<f64>], i: usize, x: Point2<f64>) -> f64 {
    let d = v[i] - x;
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    for e in v.iter().filter(|&&p| p != v[i]).map(|p| p - x) {
        let t = 0.5 * e.dot(&(e - d)) / d.perp(&e);
        if d.perp(&e) > 0.0 { high = high.min(t) } else { low = low.max(t) }
    }
    (high - low).max(0.0)
}

#[test]
fn values_follow_the_voronoi_diagram_and_gradients_the_values() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let v = polygon(&mut rng);
        let basis = LaplaceBasis::new(&v).unwrap();
        let x = v[1].lerp(&v[2], rng.f64()).lerp(&mean(&v), 0.05 + 0.9 * rng.f64());
        let at = |dx: f64, dy: f64| basis.evaluate(x + Vector2::new(dx, dy)).unwrap();
        let total: f64 = (0..v.len()).map(|i| voronoi_weight(&v, i, x)).sum();
        let h = 1e-6;
        for i in 0..v.len() {
            assert!((at(0.0, 0.0).values[i] - voronoi_weight(&v, i, x) / total).abs() < 1e-12);
            let change = |dx: f64, dy: f64| at(dx, dy).values[i] - at(-dx, -dy).values[i];
            let gradient = Vector2::new(change(h, 0.0), change(0.0, h)) / (2.0 * h);
            assert!((at(0.0, 0.0).gradients[i] - gradient).norm() < 1e-7);
        }
    }
}

#[test]
fn canonical_tables_integrate_the_area_and_are_shared() {
    for n in [3, 4, 7, 23, 24, 60] {
        let table = CanonicalPolygon::get(n, 6).unwrap();
        let area = 0.5 * n as f64 * (TAU / n as f64).sin();
        for i in 0..n {
            let share: f64 = table.samples().iter().map(|s| s.weight * s.shape.values[i]).sum();
            assert!((share * n as f64 / area - 1.0).abs() < 1e-12);
        }
        let again = std::thread::spawn(move || CanonicalPolygon::get(n, 6).unwrap());
        assert!(std::ptr::eq(table, again.join().unwrap()));
    }
}

#[test]
fn bad_polygons_and_points_are_refused() {
    let new = |v: &[[f64; 2]]| LaplaceBasis::new(&v.iter().map(|&p| p.into()).collect::<Vec<_>>());
    let at = |vertex| Err(Error::NotConvex { vertex });
    assert_eq!(new(&[[0., 0.], [1., 0.]]), Err(Error::TooFewVertices { count: 2 }));
    assert_eq!(new(&[[0., 0.], [0., 1.], [1., 0.]]), at(0));
    assert_eq!(new(&[[0., 0.], [4., 0.], [1., 1.], [0., 4.]]), at(2));
    assert_eq!(new(&[[0., 0.], [1., 0.], [1., 0.], [0., 1.]]), at(1));
    assert_eq!(new(&[[0., 0.], [1., f64::NAN], [0., 1.]]), at(1));
    assert_eq!(new(&[[0., 0.], [1., 0.], [2., 0.]]), at(0));
    assert!(new(&[[0., 3.], [-2., -3.], [3., 1.], [-3., 1.], [2., -3.]]).is_err());
    let triangle = new(&[[0., 0.], [1., 0.], [0., 1.]]).unwrap();
    for x in [-1e-9, f64::NAN, f64::INFINITY] {
        assert!(matches!(triangle.evaluate(Point2::new(x, 0.5)), Err(Error::Outside { .. })));
    }
    assert!(CanonicalPolygon::get(2, 6).is_err());
    assert!(matches!(CanonicalPolygon::get(usize::MAX, 6), Err(Error::TooManyVertices { .. })));
}
