//! The unloaded scaled boundary element against its reference and exact exponents.

use crate::cells::{Point, Polygon, Vector, assert_below, flat, material};
use elements::{Axis, Cell, Element, Loads, Material, Plane, Ray, ScaledBoundary, Side};
use std::f64::consts::PI;

#[test]
#[cfg(feature = "eigenvectors")]
fn ring_doubling_agrees_with_the_eigenvectors() {
    use elements::eigenvector_stiffness;
    let mut rng = fastrand::Rng::with_seed(3);
    let random = (0..20).map(|i| Polygon::random(&mut rng, 1 + i % 4, 0.02));
    let open = [1.0, PI, 1.5 * PI, 2.0 * PI].map(|angle| Polygon::wedge([0.3, 0.3 + angle], 3));
    for polygon in random.chain(open) {
        let (k, reference) = polygon.with(&material(0.3), |cell| {
            (ScaledBoundary.stiffness(cell).unwrap(), eigenvector_stiffness(cell).unwrap())
        });
        assert_below((&k - reference).amax() / k.amax(), 1e-10);
    }
}

#[test]
fn extreme_cells_keep_their_rigid_rotation() {
    let tiny_side =
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [1e-6, 1.0], [0.0, 1.0 - 1e-6]].map(Point::from);
    let cases = [
        (Polygon::hexagon(20), 0.3, 1e-12),
        // Rounding E2 alone costs this: it grows with the bulk modulus, and K does not.
        (Polygon::hexagon(20), 0.4999, f64::EPSILON * 20.0 * 20.0 / (1.0 - 2.0 * 0.4999)),
        (Polygon::hexagon(4).moved(|p| Point::new(100.0 * p.x, p.y)), 0.3, 1e-10),
        (Polygon::new(&tiny_side, vec![2; 5], Point::new(0.5, 0.5), 0.0), 0.3, 1e-8),
    ];
    for (polygon, nu, bound) in cases {
        let k = polygon.with(&material(nu), |cell| ScaledBoundary.stiffness(cell)).unwrap();
        let u = flat(&polygon.sample(|p| Vector::new(-p.y, p.x)));
        assert_below((&k * &u).amax() / (k.amax() * u.amax()), bound);
    }
}

fn exponent(polygon: &Polygon, loads: &Loads<'_>, near: f64) -> f64 {
    let u = polygon.sample(|p| Vector::new(p.y * p.y, p.x));
    let field = polygon.with(&material(0.3), |cell| ScaledBoundary.field(cell, loads, &u)).unwrap();
    assert!(field.is_singular_at(polygon.centre) && !field.is_singular_at(Point::new(0.01, 0.01)));
    field.modes(near, 1).unwrap().exponent()
}

#[test]
fn a_right_angled_notch_has_williams_exponents() {
    for exact in [0.544_483_736_8, 0.908_529_189_8] {
        let found = exponent(&Polygon::wedge([0.0, 1.5 * PI], 10), &Loads::default(), exact);
        assert_below(found - exact, 1e-10);
    }
}

#[test]
fn a_clamped_corner_has_williams_exponent() {
    // Clamped and free at 90°: κ sin²(λπ/2) = (κ + 1)²/4 − λ², with κ = 3 − 4ν.
    let loads =
        Loads::default().hold(Ray::First, Axis::X, &|_| 0.0).hold(Ray::First, Axis::Y, &|_| 0.0);
    let lambda = exponent(&Polygon::wedge([0.0, 0.5 * PI], 10), &loads, 0.7);
    assert!(lambda > 0.5 && lambda < 1.0);
    assert_below(1.8 * (0.5 * PI * lambda).sin().powi(2) - 1.96 + lambda * lambda, 1e-11);
}

#[test]
fn two_materials_in_series_carry_one_stress() {
    let [soft, stiff] = [1.0, 5.0].map(|e| Material::isotropic(e, 0.0, Plane::Stress).unwrap());
    let corners = [[0.0, -1.0], [1.0, 0.2], [0.0, 1.0], [-1.0, 0.0]].map(Point::from);
    let polygon = Polygon::new(&corners, vec![2; 4], Point::origin(), 0.0);
    let sides = [&stiff, &stiff, &soft, &soft].map(|material| Side::new(2, material));
    let u = polygon.sample(|p| Vector::new(if p.x > 0.0 { p.x / 5.0 } else { p.x }, 0.0));
    let cell = Cell::closed(&polygon.nodes, &sides, polygon.centre);
    let field = ScaledBoundary.field(&cell, &Loads::default(), &u).unwrap();
    for p in polygon.probes() {
        assert_below((field.at(p).unwrap().stress - nalgebra::Vector3::x()).norm(), 1e-12);
    }
}

#[test]
fn cells_in_batches_equal_cells_alone_and_a_bad_one_is_named() {
    let mut rng = fastrand::Rng::with_seed(4);
    let materials = [0.0, 0.3, 0.49].map(material);
    let mut polygons: Vec<_> = (0..150).map(|_| Polygon::random(&mut rng, 1, 0.0)).collect();
    for (i, polygon) in polygons.iter_mut().enumerate() {
        let orders = vec![1 + i % 3; polygon.nodes.len()];
        *polygon = Polygon::new(&polygon.nodes, orders, polygon.centre, 0.02);
    }
    polygons.extend((1..7).map(|k| Polygon::wedge([0.0, 5.5 + 0.1 * f64::from(k)], 2)));
    let sides = |(i, polygon): (usize, &Polygon)| -> Vec<_> {
        polygon.orders.iter().map(|&order| Side::new(order, &materials[i / 3 % 3])).collect()
    };
    let sides: Vec<_> = polygons.iter().enumerate().map(sides).collect();
    let cell = |i: usize, centre| {
        let make = if polygons[i].open { Cell::open } else { Cell::closed };
        make(&polygons[i].nodes, &sides[i], centre)
    };
    let mut cells: Vec<_> = (0..polygons.len()).map(|i| cell(i, polygons[i].centre)).collect();
    let (scratch, mut seen) = (&mut Default::default(), vec![0; cells.len()]);
    let mut compare = |i: usize, k: &nalgebra::DMatrix<f64>| {
        assert_below((k - ScaledBoundary.stiffness(&cells[i]).unwrap()).amax() / k.amax(), 1e-12);
        seen[i] += 1;
    };
    ScaledBoundary.stiffnesses(&cells, scratch, &mut compare).unwrap();
    assert!(seen.iter().all(|&count| count == 1));
    cells[30] = cell(30, Point::new(9.0, 9.0));
    let refusal = ScaledBoundary.stiffnesses(&cells, scratch, &mut |_, _| {});
    assert!(matches!(refusal, Err((30, elements::Error::HiddenSide { .. }))));
}
