//! Bad cells, loads and materials give typed errors.

use crate::cells::{Point, Polygon, Vector, material};
use elements::{Axis, Cell, Element, Error, Laplace, Loads, Material, MaterialError, Plane, Ray};
use elements::{ScaledBoundary, Side, Smoothed};

const ALL: [&dyn Element; 4] =
    [&Laplace, &Smoothed::VertexMean, &Smoothed::AreaCentroid, &ScaledBoundary];

fn error(element: &dyn Element, polygon: &Polygon, loads: &Loads<'_>) -> Error {
    let (scratch, system) = (&mut Default::default(), &mut Default::default());
    polygon
        .with(&material(0.3), |cell| element.system_into(cell, loads, scratch, system))
        .unwrap_err()
}

#[test]
fn every_element_refuses_broken_cells() {
    let good = Polygon::hexagon(1);
    let (none, n) = (Loads::default(), good.nodes.len());
    let changed = |change: &dyn Fn(&mut Polygon)| {
        let mut polygon = good.clone();
        change(&mut polygon);
        polygon
    };
    for element in ALL {
        let of = |polygon: Polygon| error(element, &polygon, &none);
        assert_eq!(of(changed(&|p| p.nodes[2].x = f64::NAN)), Error::NotFinite);
        assert_eq!(of(changed(&|p| p.nodes[2] = p.nodes[1])), Error::HiddenSide { side: 1 });
        assert_eq!(of(changed(&|p| p.orders.clear())), Error::TooFewSides);
        assert_eq!(
            of(changed(&|p| p.nodes.truncate(3))),
            Error::NodeCount { expected: n, found: 3 }
        );
        assert!(matches!(
            of(changed(&|p| p.orders[1] = 0)),
            Error::Order { side: 1, order: 0, .. }
        ));
        assert_eq!(
            of(changed(&|p| p.nodes = (0..n).map(|i| good.nodes[2 * i % n]).collect())),
            Error::Overlap
        );
        let horseshoe = changed(&|p| p.nodes[1] *= -0.9);
        for bad in
            [changed(&|p| p.nodes.reverse()), good.moved(|p| Point::new(p.x, 0.0)), horseshoe]
        {
            assert!(matches!(
                of(bad),
                Error::HiddenSide { .. } | Error::BadJacobian { .. } | Error::Overlap
            ));
        }
        let outside = changed(&|p| p.centre.x += 100.0);
        let astray = error(element, &outside, &none.centre_force(Vector::x()));
        assert!(matches!(astray, Error::HiddenSide { .. }));
        let infinite = none.body_force(&|_| Vector::repeat(f64::INFINITY));
        assert!(matches!(error(element, &good, &infinite), Error::LoadNotFinite { .. }));
        assert_eq!(error(element, &good, &none.hold(Ray::Last, Axis::X, &|_| 0.0)), Error::NoRays);
        let short = good.with(&material(0.3), |cell| element.field(cell, &none, &[]));
        assert_eq!(short.unwrap_err(), Error::NodeCount { expected: n, found: 0 });
    }
}

#[test]
fn the_linear_elements_refuse_what_only_scaled_boundaries_do() {
    let (soft, stiff, polygon) = (material(0.1), material(0.4), Polygon::hexagon(1));
    let mut sides = vec![Side::new(1, &soft); polygon.nodes.len()];
    sides[2] = Side::new(1, &stiff);
    for element in &ALL[..3] {
        assert_eq!(
            error(element, &Polygon::wedge([0.0, 3.0], 1), &Loads::default()),
            Error::OpenCell
        );
        assert!(matches!(
            error(element, &Polygon::hexagon(2), &Loads::default()),
            Error::Order { max: 1, .. }
        ));
        let mixed = element.stiffness(&Cell::closed(&polygon.nodes, &sides, polygon.centre));
        assert_eq!(mixed, Err(Error::MixedMaterials));
    }
}

#[test]
fn rays_must_agree_where_they_meet() {
    let loads =
        Loads::default().hold(Ray::First, Axis::Y, &|_| 0.0).hold(Ray::Last, Axis::Y, &|_| 1e-9);
    let jump = Error::DisplacementJump { at: Point::origin(), values: [0.0, 1e-9] };
    assert_eq!(error(&ScaledBoundary, &Polygon::wedge([0.0, 2.0], 2), &loads), jump);
}

#[test]
fn impossible_constants_are_refused() {
    for e in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            Material::isotropic(e, 0.3, Plane::Stress),
            Err(MaterialError::Modulus(_))
        ));
    }
    for nu in [0.5, 0.7, -1.0, f64::NAN] {
        assert!(matches!(
            Material::isotropic(1.0, nu, Plane::Strain),
            Err(MaterialError::PoissonsRatio(_))
        ));
    }
    assert!(Material::isotropic(1.0, 0.5, Plane::Stress).is_ok());
}

#[test]
fn a_ray_has_no_displacement_beyond_its_ends() {
    let wedge = Polygon::wedge([0.0, 2.0], 2);
    let rotation = |p: Point| Vector::new(-p.y, p.x);
    let moved = wedge.sample(rotation);
    let field = wedge.with(&material(0.3), |c| ScaledBoundary.field(c, &Loads::default(), &moved));
    let on_ray = |xi| field.as_ref().unwrap().displacement_on_ray(Ray::First, xi);
    assert!((on_ray(0.5).unwrap() - 0.5 * rotation(wedge.nodes[0])).norm() < 1e-12);
    assert_eq!([-0.1, 1.1, f64::NAN].map(on_ray), [None; 3]);
}

#[test]
fn a_laplace_cell_too_large_to_tabulate_is_refused() {
    let (steel, count) = (material(0.3), 50_000);
    let angles = (0..count).map(|k| std::f64::consts::TAU * k as f64 / count as f64);
    let nodes: Vec<_> = angles.map(|t| Point::new(t.cos(), t.sin())).collect();
    let sides = vec![Side::new(1, &steel); count];
    let refusal = Laplace.stiffness(&Cell::closed(&nodes, &sides, Point::origin()));
    assert_eq!(refusal, Err(Error::TooManySides { count, max: 1000 }));
}

#[test]
fn von_mises_stress_survives_extreme_units() {
    let hexagon = Polygon::hexagon(1);
    let stretch = hexagon.sample(|p| Vector::new(p.x, -0.3 * p.y));
    for e in [1e-200, 1e200] {
        let sheet = Material::isotropic(e, 0.3, Plane::Stress).unwrap();
        let field = hexagon.with(&sheet, |cell| Laplace.field(cell, &Loads::default(), &stretch));
        assert!((field.unwrap().near(hexagon.centre).von_mises() / e - 1.0).abs() < 1e-12);
    }
}
