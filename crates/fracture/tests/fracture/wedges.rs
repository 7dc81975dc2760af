//! Exponents against their closed forms, and factors against the fields of single cells.

use crate::assert_below;
use elements::{
    Axis, Cell, CellField, Element, Loads, Material, Orthotropy, Plane, Ray, ScaledBoundary, Side,
};
use fracture::{Error, Method, Notch, TipField, Wedge};
use nalgebra::{Complex, Point2, Rotation2, Vector2, Vector3};
use std::f64::consts::{PI, TAU};

const FREE: [bool; 2] = [false; 2];
const CLAMPED: [bool; 2] = [true; 2];

fn isotropic(e: f64, nu: f64) -> Material {
    Material::isotropic(e, nu, Plane::Strain).unwrap()
}

fn towards(angle: f64) -> Vector2<f64> {
    Vector2::new(angle.cos(), angle.sin())
}

fn open(heading: f64, sectors: &[(f64, Material)], held: [[bool; 2]; 2]) -> Wedge {
    let places = [Ray::First, Ray::Last].map(|side| [Axis::X, Axis::Y].map(|axis| (side, axis)));
    let held = places.into_iter().flatten().zip(held.into_iter().flatten()).filter(|place| place.1);
    held.fold(Wedge::open(heading, sectors).unwrap(), |w, ((side, axis), _)| w.hold(side, axis))
}

/// With moduli up to `contrast` and up to `anisotropy` times larger along one axis.
fn random_material(rng: &mut fastrand::Rng, contrast: f64, anisotropy: f64) -> Material {
    let e = contrast.powf(rng.f64());
    if rng.bool() {
        return isotropic(e, 0.499 * rng.f64());
    }
    let constants = Orthotropy::new(e * anisotropy.powf(rng.f64()), e, 0.3, e * (0.2 + rng.f64()));
    Material::orthotropic(constants.at_angle(7.0 * rng.f64())).unwrap()
}

#[derive(Clone, Debug)]
struct Fan {
    heading: f64,
    sectors: Vec<(f64, Material)>,
    held: Option<[[bool; 2]; 2]>,
}

impl Fan {
    fn random(rng: &mut fastrand::Rng, contrast: f64, anisotropy: f64) -> Self {
        let shares: Vec<_> = (0..rng.usize(1..=4)).map(|_| 0.2 + rng.f64()).collect();
        let held = (rng.f64() < 0.75).then(|| [(); 2].map(|()| [(); 2].map(|()| rng.f64() < 0.3)));
        let angle = held.map_or(TAU, |_| (1.5 + 6.0 * rng.f64()).min(TAU));
        let unit = angle / shares.iter().sum::<f64>();
        let sector = |share: &f64| (share * unit, random_material(rng, contrast, anisotropy));
        Self { sectors: shares.iter().map(sector).collect(), heading: 7.0 * rng.f64(), held }
    }

    fn wedge(&self) -> Wedge {
        match self.held {
            Some(held) => open(self.heading, &self.sectors, held),
            None => Wedge::closed(self.heading, &self.sectors).unwrap(),
        }
    }

    /// A cell of this size whose nodes move as `u` says, given the position and the angle from the
    /// heading.
    fn field(
        &self,
        size: f64,
        loads: &Loads<'_>,
        u: &dyn Fn(Point2<f64>, f64) -> Vector2<f64>,
    ) -> CellField {
        const ORDER: usize = 13;
        let (mut angles, mut sides) = (vec![0.0], Vec::new());
        for (angle, material) in &self.sectors {
            let count = (angle / 0.7).ceil();
            for _ in 0..count as usize {
                let start = angles[angles.len() - 1];
                let rule = shapefns::gauss_lobatto(ORDER + 1);
                angles.extend(
                    rule.points()[1..].iter().map(|x| start + 0.5 * (1.0 + x) * angle / count),
                );
                sides.push(Side::new(ORDER, material));
            }
        }
        angles.truncate(angles.len() - usize::from(self.held.is_none()));
        let nodes: Vec<_> =
            angles.iter().map(|t| Point2::from(towards(self.heading + t) * size)).collect();
        let moved: Vec<_> = nodes.iter().zip(&angles).map(|(&p, &theta)| u(p, theta)).collect();
        let cell = if self.held.is_some() { Cell::open } else { Cell::closed };
        ScaledBoundary.field(&cell(&nodes, &sides, Point2::origin()), loads, &moved).unwrap()
    }
}

fn traction(stress: Vector3<f64>, n: Vector2<f64>) -> Vector2<f64> {
    Vector2::new(stress.x * n.x + stress.z * n.y, stress.z * n.x + stress.y * n.y)
}

#[track_caller]
fn assert_exponents(sectors: &[(f64, Material)], held: [[bool; 2]; 2], exact: &[[f64; 2]]) {
    let found = open(0.0, sectors, held).exponents().unwrap();
    assert_eq!(found.len(), exact.len(), "{found:?}");
    for (found, &[re, im]) in found.iter().zip(exact) {
        assert_below((found - Complex::new(re, im)).norm(), 1e-10);
    }
}

#[test]
fn exponents_have_their_closed_forms() {
    let (steel, kappa) = (isotropic(2e11, 0.3), 1.8_f64);
    let epsilon = kappa.ln() / TAU;
    let williams = [[0.5444837368, 0.0], [0.9085291898, 0.0]];
    assert_exponents(&[(1.5 * PI, steel)], [FREE; 2], &williams);
    assert_exponents(&[(1.5 * PI, isotropic(1.0, 0.4999))], [FREE; 2], &williams);
    assert_exponents(&[(TAU, steel)], [FREE; 2], &[[0.5, 0.0]; 2]);
    assert_exponents(&[(TAU, steel)], [CLAMPED; 2], &[[0.5, 0.0]; 2]);
    assert_exponents(&[(PI, steel)], [FREE; 2], &[]);
    assert_exponents(&[(PI, steel)], [[false, true], FREE], &[[0.5, 0.0]]);
    assert_exponents(&[(PI, steel)], [CLAMPED, FREE], &[[0.5, epsilon], [0.5, -epsilon]]);
    let half = 0.5 * epsilon;
    let quarters = [[0.25, half], [0.25, -half], [0.75, half], [0.75, -half]];
    assert_exponents(&[(TAU, steel)], [CLAMPED, FREE], &quarters);
}

#[test]
fn the_second_mode_of_a_notch_is_singular_just_beyond_its_critical_angle() {
    // There tan α = α, and the exponent falls by 2/α for each further radian.
    let critical = 4.493409457909064;
    for (beyond, count) in [(-1e-3, 1), (1e-3, 2)] {
        let wedge = Wedge::open(0.0, &[(critical + beyond, isotropic(1.0, 0.3))]).unwrap();
        let notch = Notch::new(wedge, 0.5 * critical, 1.0).unwrap();
        let second = notch.exponents().get(1);
        assert_eq!(notch.exponents().len(), count);
        assert_below(second.map_or(0.0, |z| z.re - 1.0 + 2.0 * beyond / critical), 2e-6);
    }
}

#[test]
fn every_exponent_of_any_wedge_is_found_with_its_mode() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut counts = [0; 2];
    for _ in 0..1000 {
        let fan = Fan::random(&mut rng, 1e6, 100.0);
        let notch = Notch::new(fan.wedge(), fan.wedge().usual_direction(), 1.0);
        let notch =
            notch.unwrap_or_else(|error| panic!("{error}: {:?} {fan:?}", fan.wedge().exponents()));
        notch.exponents().iter().for_each(|z| counts[usize::from(z.im != 0.0)] += 1);
    }
    assert!(counts[0] > 500 && counts[1] > 50, "{counts:?}");
}

/// Only the true exponents and dual modes give one K on every contour.
#[test]
fn factors_are_the_same_in_nested_cells_under_any_loads() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..25 {
        let fan = Fan::random(&mut rng, 30.0, 4.0);
        let smooth = |p: Point2<f64>| Vector2::new((p.x - 2.0 * p.y).sin(), 0.3 + p.x * p.y - p.y);
        let (ux, uy) = (|p| smooth(p).x, |p| smooth(p).y);
        let mut loads = Loads::default().body_force(&smooth);
        for (ray, [x, y]) in [Ray::First, Ray::Last].into_iter().zip(fan.held.into_iter().flatten())
        {
            loads = loads.traction(ray, &smooth);
            loads = if x { loads.hold(ray, Axis::X, &ux) } else { loads };
            loads = if y { loads.hold(ray, Axis::Y, &uy) } else { loads };
        }
        let angle = fan.wedge().angle();
        let outer =
            fan.field(1.0, &loads, &|p, t| smooth(p) + towards(1.0) * (PI * t / angle).sin());
        // A hair inside the material, since the faces of a crack are at one place.
        let inside = |t: f64| Rotation2::new(1e-12 * (0.5 * angle - t));
        let [large, small] = [0.1, 0.01]
            .map(|size| fan.field(size, &loads, &|p, t| outer.near(inside(t) * p).displacement));
        let notch = Notch::new(fan.wedge(), fan.wedge().usual_direction(), 0.3).unwrap();
        let [large, small] = [large, small].map(|field| notch.factors(&field).unwrap());
        let largest = large.iter().map(|factor| factor.value.abs()).fold(0.0, f64::max);
        for (large, small) in large.iter().zip(small) {
            assert_below((large.value - small.value) / largest, 1e-7);
        }
    }
}

#[test]
fn the_factors_give_the_traction_close_to_the_apex() {
    let (soft, stiff) = (isotropic(1.0, 0.3), isotropic(20.0, 0.2));
    let fibres = Material::orthotropic(Orthotropy::new(5.0, 1.0, 0.3, 0.6).at_angle(0.5)).unwrap();
    let fans = [
        (vec![(2.0, soft), (1.9, fibres)], [FREE; 2], 1),
        (vec![(PI, soft)], [CLAMPED, FREE], 2),
        (vec![(PI, stiff), (PI, fibres)], [FREE; 2], 2),
        (vec![(TAU, fibres)], [CLAMPED; 2], 2),
    ];
    for (sectors, held, count) in fans {
        let (fan, r) = (Fan { heading: 0.3, sectors, held: Some(held) }, 1e-14);
        let mut loads = Loads::default();
        for (ray, _) in [Ray::First, Ray::Last].into_iter().zip(held).filter(|side| side.1[0]) {
            loads = loads.hold(ray, Axis::X, &|_| 0.0).hold(ray, Axis::Y, &|_| 0.0);
        }
        let angle = fan.wedge().angle();
        let field = fan.field(1.0, &loads, &|_, t| towards(2.0) * (PI * t / angle).sin());
        let (direction, notch) = (2.0, Notch::new(fan.wedge(), 2.0, r).unwrap());
        let [along, across] = [direction, direction + 0.5 * PI].map(towards);
        let t = traction(field.near(Point2::from(along * r)).stress, across);
        let t = Vector2::new(t.dot(&across), t.dot(&along));
        let t = t * TAU.sqrt() * r.powf(1.0 - notch.exponents()[0].re);
        let exact = if count == 1 { vec![t.norm().copysign(t[t.iamax()])] } else { vec![t.x, t.y] };
        let factors = notch.factors(&field).unwrap();
        assert_eq!(factors.len(), count);
        for (factor, exact) in factors.iter().zip(exact) {
            assert_below((factor.value - exact) / t.norm(), 1e-3);
        }
    }
}

/// As the angle grows, two real exponents of a clamped and a free side merge and become complex.
#[test]
fn the_factors_of_a_pair_are_continuous_through_a_defective_exponent() {
    let held = Some([CLAMPED, FREE]);
    let fan = |angle| Fan { heading: 0.0, sectors: vec![(angle, isotropic(1.0, 0.3))], held };
    let is_complex = |angle| fan(angle).wedge().exponents().unwrap()[0].im.abs() > 2e-6;
    let (mut real, mut complex) = (2.0, PI);
    assert!(!is_complex(real) && is_complex(complex));
    for _ in 0..45 {
        let middle = 0.5 * (real + complex);
        *(if is_complex(middle) { &mut complex } else { &mut real }) = middle;
    }
    let loads =
        Loads::default().hold(Ray::First, Axis::X, &|_| 0.0).hold(Ray::First, Axis::Y, &|_| 0.0);
    let [merged, apart] = [real, real + 1e-6].map(|angle| {
        let field = fan(angle).field(1.0, &loads, &|_, t| towards(2.0) * t);
        let factors = Notch::new(fan(angle).wedge(), 0.0, 0.01).unwrap().factors(&field).unwrap();
        Vector2::new(factors[0].value, factors[1].value)
    });
    assert_below((merged - apart).norm() / apart.norm(), 1e-4);
}

#[test]
fn at_any_tip_the_opening_the_stress_and_the_notch_agree() {
    let mut rng = fastrand::Rng::with_seed(3);
    for i in 0..12 {
        let pair = [(); 2].map(|()| random_material(&mut rng, 100.0, 4.0));
        let sectors = vec![(PI, pair[0]), (PI, pair[i % 2])];
        let fan = Fan { heading: 7.0 * rng.f64(), sectors, held: Some([FREE; 2]) };
        let u = |_, t: f64| towards(fan.heading - 1.0 + 0.2 * t) * t;
        let field = fan.field(2.0, &Loads::default(), &u);
        let tip = TipField::with_reference_length(&field, 0.1).unwrap();
        let notch = Notch::new(fan.wedge(), fan.heading + PI, 0.1).unwrap();
        let (factors, k) = (notch.factors(&field).unwrap(), tip.intensity());
        let (by_stress, size) = (tip.intensity_by(Method::StressAhead), k.k_i.hypot(k.k_ii));
        assert_below((factors[0].value - k.k_i).hypot(factors[1].value - k.k_ii) / size, 1e-8);
        assert_below((by_stress.k_i - k.k_i).hypot(by_stress.k_ii - k.k_ii) / size, 1e-4);
        assert_eq!(tip.interface().is_some(), i % 2 == 1);
        let epsilon = tip.interface().map_or(0.0, |interface| interface.epsilon);
        assert_below(notch.exponents()[0].im - epsilon.abs(), 1e-12);

        // Close to the tip the whole field's hoop stress peaks at the kink angle.
        let r = 1e-13;
        let kink = TipField::with_reference_length(&field, r).unwrap();
        let hoop = |theta: f64| {
            let [along, across] = [PI, 1.5 * PI].map(|turn| towards(fan.heading + turn + theta));
            traction(field.near(Point2::from(along * r)).stress, across).dot(&across)
        };
        let greatest = (-310..=310).map(|k| hoop(0.01 * f64::from(k))).fold(0.0, f64::max);
        if kink.interface().is_none() {
            let k_eq = k.hoop_stress(&pair[0], 3.0 * tip.direction(), 0.9);
            assert_below((k_eq - hoop(0.9) * (TAU * r).sqrt()) / size, 1e-4);
        }
        let is_open = kink.interface().is_some() || k.k_i > 0.0;
        assert!(
            !is_open || greatest == 0.0 || hoop(kink.kink_angle()) > greatest * (1.0 - 1e-4),
            "{i}"
        );
    }
}

#[test]
fn the_weights_give_the_factors_of_any_nodal_displacements() {
    let sectors = vec![(2.0, isotropic(1.0, 0.3)), (3.0, isotropic(4.0, 0.1))];
    let fan = Fan { heading: 1.0, sectors, held: Some([FREE; 2]) };
    let notch = Notch::new(fan.wedge(), 3.0, 1.0).unwrap();
    let moved = std::cell::RefCell::new(Vec::new());
    let field = fan.field(1.0, &Loads::default(), &|_, t| {
        moved.borrow_mut().push(towards(3.0 * t) + towards(0.0) * t);
        *moved.borrow().last().unwrap()
    });
    let factors = notch.factors(&field).unwrap();
    assert_eq!(factors.len(), 2);
    for factor in factors {
        let sum: f64 = factor.weights.iter().zip(&*moved.borrow()).map(|(w, u)| w.dot(u)).sum();
        assert_below(sum / factor.value - 1.0, 1e-10);
    }
}

#[test]
fn what_has_no_factors_is_refused() {
    let (soft, stiff) = (isotropic(1.0, 0.3), isotropic(9.0, 0.3));
    let sectors = vec![(1.5, soft), (PI, stiff), (PI - 1.5, soft)];
    let fan = Fan { heading: 0.0, sectors, held: Some([FREE; 2]) };
    let field = |loads| fan.field(1.0, &loads, &|_, t| towards(t));
    assert_eq!(TipField::new(&field(Loads::default())).unwrap_err(), Error::SeveralMaterials);
    assert_eq!(Notch::new(fan.wedge(), 0.0, 1.0).unwrap_err(), Error::NoTraction);
    let pushed = field(Loads::default().centre_force(Vector2::x()));
    let factors = |wedge| Notch::new(wedge, PI, 1.0).unwrap().factors(&pushed).unwrap_err();
    assert_eq!(factors(fan.wedge()), Error::ForceAtTip);
    assert_eq!(factors(Wedge::open(0.0, &[(5.0, soft)]).unwrap()), Error::NotAWedge);
    assert_eq!(Wedge::closed(0.0, &[(5.0, soft)]).unwrap_err(), Error::NotAWedge);
    assert_eq!(Wedge::closed(0.0, &[]).unwrap_err(), Error::NotAWedge);
}

/// As three stiff sectors widen, a simple exponent crosses a repeated one.
#[test]
fn three_equal_exponents_have_the_tractions_on_two_lines_as_their_factors() {
    let fan = |share: f64| {
        let pair = [(share, 100.0), (1.0 - share, 1.0)];
        let sectors = pair.map(|(share, e)| (share * TAU / 3.0, isotropic(e, 0.3))).repeat(3);
        Fan { heading: 0.0, sectors, held: None }
    };
    let (mut narrow, mut wide) = (0.4, 0.9);
    for _ in 0..30 {
        let middle = 0.5 * (narrow + wide);
        let z = fan(middle).wedge().exponents().unwrap();
        *(if (z[2] - z[1]).norm() < (z[3] - z[2]).norm() { &mut narrow } else { &mut wide }) =
            middle;
    }
    let (fan, r) = (fan(narrow), 1e-7);
    let notch = Notch::new(fan.wedge(), 0.3, r).unwrap();
    let z = notch.exponents();
    assert_below((z[3] - z[1]).norm(), 1e-7);
    // The strongest mode has the wedge's symmetry, so a field with no such part leaves it out.
    let u = |p: Point2<f64>, _| Vector2::new(p.x + 0.3 * p.y, 0.3 * p.x - p.y);
    let swirl = |p: Point2<f64>, t| u(p, t) + Vector2::new(p.x - 0.4 * p.y, p.y + 0.4 * p.x);
    let [plain, whole] =
        [&u as &dyn Fn(_, _) -> _, &swirl].map(|u| fan.field(1.0, &Loads::default(), u));
    let factors = notch.factors(&plain).unwrap();
    let tractions = [0.3, 0.3 + 0.2 * TAU].map(|line| {
        let [along, across] = [line, line + 0.5 * PI].map(towards);
        let t = traction(plain.near(Point2::from(along * r)).stress, across);
        [across, along].map(|axis| t.dot(&axis) * TAU.sqrt() * r.powf(1.0 - z[1].re))
    });
    let size = tractions[0][0].hypot(tractions[0][1]);
    assert_eq!(factors.len(), z.len());
    for (factor, exact) in factors[1..4].iter().zip(tractions.as_flattened()) {
        assert_below((factor.value - exact) / size, 1e-3);
    }
    // With all three modes in it, a cell within that one has the same factors.
    let [large, small] = [0.1, 0.01].map(|size| {
        let nested = fan.field(size, &Loads::default(), &|p, _| whole.near(p).displacement);
        notch.factors(&nested).unwrap()
    });
    for (large, small) in large.iter().zip(small) {
        assert_below((large.value - small.value) / size, 1e-6);
    }
}
