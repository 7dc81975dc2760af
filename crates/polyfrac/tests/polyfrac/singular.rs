//! Orthotropic materials, interfaces and notches as a user meets them.

use std::f64::consts::PI;
use std::ops::ControlFlow;

use polyfrac::{
    Analysis, Crack, Element, ErrorKind, Load, Material, Notch, Place, Plane, Probe, Problem,
    Shape, Support, Sweep,
};

use crate::warnings::warned;
use crate::{E, NU, assert_near, body, plate, solved};

fn pulled(problem: Problem) -> Problem {
    problem.load(Load::pressure(["top", "bottom"], -1))
}

fn stiffer() -> Material {
    Material::isotropic(10.0 * E, 0.2)
}

fn bracket() -> Problem {
    let outline = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]];
    body(Shape::polygon(outline).with_side_names(["", "end", "", "", "foot", ""]))
        .support(Support::fixed("foot"))
        .load(Load::traction("end", [0, -1]))
}

#[test]
fn every_element_gives_the_strains_of_an_orthotropic_bar() {
    let (e1, e2, nu12, g12, e3, nu13, nu23) = (140.0, 10.0, 0.3, 5.0, 12.0, 0.25, 0.45);
    let fibres = Material::orthotropic(e1, e2, nu12, g12).with_axis_3(e3, nu13, nu23).at_angle(30);
    // A unit stress along x, in the material's axes.
    let (s, c) = 30_f64.to_radians().sin_cos();
    let (s1, s2, t12) = (c * c, s * s, -c * s);
    for plane in [Plane::Stress, Plane::Strain] {
        let s3 = if plane == Plane::Strain { e3 * (nu13 * s1 / e1 + nu23 * s2 / e2) } else { 0.0 };
        let along = (s1 - nu12 * s2 - nu13 * s3) / e1;
        let across = (s2 - nu23 * s3) / e2 - nu12 * s1 / e1;
        let shear = t12 / g12;
        let strain_xx = along * c * c + across * s * s - shear * c * s;
        let gamma_xy = 2.0 * (along - across) * c * s + shear * (c * c - s * s);
        for element in [Element::Sbfem, Element::Laplace, Element::Smoothed] {
            let bar = Problem::new(plane, fibres.clone(), Shape::rectangle([0, 0], [4, 2]))
                .support(Support::new("left").ux(0))
                .load(Load::traction("right", [1, 0]))
                .probe(Probe::at([0.5, 1.0]))
                .probe(Probe::at([3.5, 1.0]))
                .analysis(Analysis::default().element(element).cells(12));
            let probes = bar.solve().unwrap().probes;
            let moved =
                [0, 1].map(|i| (probes[1].displacement[i] - probes[0].displacement[i]) / 3.0);
            // The Laplace element passes a patch test only as well as its rule integrates.
            let allowed = if element == Element::Laplace { 1e-4 } else { 1e-9 };
            assert_near(moved, [strain_xx, gamma_xy], 0.01 * allowed);
            assert_near(probes[1].stress, [1.0, 0.0, 0.0], allowed);
            assert_near([probes[1].stress_zz], [s3], allowed);
        }
    }
}

#[test]
fn a_tip_that_ends_on_an_interface_is_a_notch_and_has_no_k() {
    let problem = pulled(plate())
        .region(Shape::rectangle([0, 0], [1, 2]), stiffer())
        .crack(Crack::straight([1, 1], [2, 1]).named("flaw"));
    let results = warned(&problem, &["`flaw` ends on an interface at (1, 1)"]);
    let ([tip], [notch]) = (&results.tips[..], &results.notches[..]) else {
        panic!("{results:#?}")
    };
    assert_eq!((tip.position, notch.position, notch.angle), ([2.0, 1.0], [1.0, 1.0], 180.0));
    assert!(tip.error.is_some() && notch.exponents[0] > 0.6 && notch.k[0] > 0.0, "{results:#?}");
    assert_eq!(solved(&problem.notch(Notch::at([1, 1]))).notches[0].k, notch.k);
}

#[test]
fn a_region_of_the_same_material_leaves_a_tip_as_it_is() {
    let cracked = pulled(plate()).crack(Crack::straight([0, 1], [2, 1])).tolerance(1e-6);
    let plain = solved(&cracked).tips[0].k_i;
    let same = Material::orthotropic(E, E, NU, 0.5 * E / (1.0 + NU)).at_angle(40);
    for shape in [Shape::rectangle([0, 0], [4, 1]), Shape::rectangle([2, 0], [4, 2])] {
        let tip = &solved(&cracked.clone().region(shape, same.clone())).tips[0];
        assert_near([tip.k_i / plain, tip.k_ii, tip.kink_angle / 100.0], [1.0, 0.0, 0.0], 1e-5);
        assert_eq!(tip.epsilon, None);
    }
}

#[test]
fn a_notch_at_a_tip_has_its_k_under_any_load() {
    let problem = plate()
        .crack(Crack::straight([0.0, 0.5], [1.5, 1.0]))
        .notch(Notch::at([1.5, 1.0]))
        .support(Support::fixed("bottom"))
        .load(Load::pressure("crack-1", "3 + x"))
        .load(Load::body(["y", "1"]))
        .tolerance(1e-7);
    let results = solved(&problem);
    let (tip, notch) = (&results.tips[0], &results.notches[0]);
    assert_eq!((&notch.exponents[..], &notch.epsilon[..]), (&[0.5; 2][..], &[0.0; 2][..]));
    assert_near([notch.k[0], notch.k[1]], [tip.k_i, tip.k_ii], 2e-7 * tip.k_i);
    assert_near([notch.angle], [tip.angle], 1e-12);
}

#[test]
fn a_rigid_line_has_the_factor_of_its_exact_solution() {
    // Under σ along it, the strain ε is undone by a field with σ_θθ = (1 − κ) μ ε √(a / 2r) / κ.
    let problem = body(Shape::rectangle([-2000, -2000], [2000, 2000]))
        .crack(Crack::straight([-1, 0], [1, 0]))
        .support(Support::fixed("crack-1"))
        .notch(Notch::at([-1, 0]))
        .notch(Notch::at([1, 0]))
        .load(Load::pressure(["left", "right"], -1));
    let results = solved(&problem);
    let kappa = (3.0 - NU) / (1.0 + NU);
    let k = (1.0 - kappa) * PI.sqrt() / (2.0 * (1.0 + NU) * kappa);
    assert!(results.tips.is_empty() && results.notches.len() == 2);
    results.notches.iter().for_each(|notch| assert_near([notch.k[0], notch.k[1]], [k, 0.0], 4e-5));
}

#[test]
fn a_kink_gives_its_outer_side_and_a_plain_corner_a_warning() {
    let kinked = pulled(plate()).crack(Crack::new([[0.0, 1.0], [1.0, 1.0], [1.5, 1.5]]));
    let outer = &solved(&kinked.clone().notch(Notch::at([1, 1]))).notches[0];
    assert_near([outer.angle, outer.exponents[0]], [-67.5, 0.6735834], 1e-7);
    for notch in [Notch::at([1, 1]).along(90), Notch::at([4, 2])] {
        let results = warned(&kinked.clone().notch(notch), &["no singular exponent"]);
        assert!(results.converged && results.notches[0].k.is_empty());
    }
}

#[test]
fn fixed_solves_of_every_element_give_notch_factors() {
    let inclusion = pulled(plate()).region(Shape::rectangle([1.0, 0.5], [2.0, 1.5]), stiffer());
    for (problem, at) in [(bracket(), [1.0, 1.0]), (inclusion, [2.0, 1.5])] {
        let problem = problem.notch(Notch::at(at));
        let exact = solved(&problem).notches[0].k[0];
        for element in [Element::Sbfem, Element::Laplace, Element::Smoothed] {
            let analysis = Analysis::default().element(element).cells(600);
            let notch = &problem.clone().analysis(analysis).solve().unwrap().notches[0];
            assert_near([notch.k[0] / exact], [1.0], 0.1);
            assert_eq!(notch.error, None);
        }
    }
}

#[test]
fn a_sweep_has_columns_for_a_notch() {
    let problem = bracket().parameter("t", 1).thickness("t").notch(Notch::at([1, 1]).named("n"));
    let sweep = Sweep::new(problem.clone()).vary_evenly("t", 1, 2, 2).unwrap();
    let mut row = String::new();
    _ = sweep.run(0..1, |case| {
        row = sweep.csv_rows(&case);
        ControlFlow::<()>::Continue(())
    });
    let header = sweep.csv_header();
    let cell =
        |name| row.trim_end().split(',').zip(header.trim_end().split(',')).find(|c| c.1 == name);
    assert_eq!(cell("n.K2").unwrap().0.parse(), Ok(solved(&problem).notches[0].k[1]));
    assert_near([cell("n.exponent1").unwrap().0.parse().unwrap()], [0.5444837368], 1e-10);
    assert_eq!(cell("n.error3").unwrap().0, "");
}

#[test]
fn what_would_spoil_a_factor_is_refused() {
    let notched = bracket().notch(Notch::at([1, 1]));
    let layer = Shape::rectangle([0, 0], [4, 1]).named("layer");
    let bonded = pulled(plate()).region(layer, stiffer()).crack(Crack::straight([0, 1], [2, 1]));
    for (problem, kind, words) in [
        (
            notched.clone().load(Load::force(Place::point([1, 1]), [1, 0])),
            ErrorKind::Geometry,
            "point force",
        ),
        (notched.support(Support::fixed(Place::point([1, 1]))), ErrorKind::Geometry, "point force"),
        (bonded.load(Load::traction("layer", [1, 0])), ErrorKind::Unsupported, "on an interface"),
    ] {
        let error = problem.solve().unwrap_err();
        assert!(error.kind() == kind && error.message().contains(words), "{error}");
    }
}

/// A crack at a small angle θ to a pulled edge parts a cantilever from it, whose root has the moment
/// M = p L² / 2 and the depth h = θ L. K is that of a beam split from a half-plane: √6 M / h^1.5.
#[test]
fn a_loaded_sliver_is_solved_as_well_as_rounding_allows() {
    let (length, theta) = (0.2_f64, 0.08_f64.to_radians());
    let crack = Crack::straight([4.0, 2.0], [4.0 - length, 2.0 - theta * length]);
    let results = pulled(plate()).crack(crack).tolerance(1e-2).solve().unwrap();
    let exact = 6.0_f64.sqrt() * 0.5 * length * length / (theta * length).powf(1.5);
    assert!(results.converged, "{:?}", results.warnings);
    assert_near([results.tips[0].k_i.hypot(results.tips[0].k_ii) / exact], [1.0], 1e-2);
}

/// Tada's K for an edge crack 0.3 deep in a bent strip is 1.124 σ √(πa), to 0.2%.
#[test]
fn a_very_slender_beam_has_its_rounding_in_its_error() {
    let beam = body(Shape::rectangle([0, 0], [1400, 1]))
        .support(Support::fixed("left"))
        .load(Load::force("right", [0, -1]))
        .crack(Crack::straight([700.0, 1.0], [700.0, 0.7]));
    let exact = 1.124 * 6.0 * 700.0 * (0.3 * PI).sqrt();
    for (tolerance, is_met) in [(2e-2, true), (1e-4, false)] {
        let results = beam.clone().tolerance(tolerance).solve().unwrap();
        assert_eq!(results.converged, is_met, "{:?}", results.warnings);
        assert_near([results.tips[0].k_i], [exact], results.tips[0].error.unwrap() + 2e-3 * exact);
    }
}

#[test]
fn the_error_holds_between_stiff_fibres_and_a_stiffer_base() {
    for angle in [30, 60, 80] {
        let fibres = Material::orthotropic(30, 1, 0.2, 0.8).at_angle(angle);
        let bonded = Problem::new(Plane::Stress, fibres, Shape::rectangle([-20, -20], [20, 20]))
            .region(Shape::rectangle([-20, -20], [20, 0]), Material::isotropic(400, 0.1))
            .crack(Crack::straight([-1, 0], [1, 0]))
            .load(Load::pressure(["top", "bottom", "left", "right"], -1));
        let tips = |tolerance: f64| solved(&bonded.clone().tolerance(tolerance)).tips;
        let tight = tips(1e-5);
        for (tip, tight) in [3e-2, 1e-3].into_iter().flat_map(|t| tips(t).into_iter().zip(&tight)) {
            assert_near(
                [(tip.k_i - tight.k_i).hypot(tip.k_ii - tight.k_ii)],
                [0.0],
                tip.error.unwrap(),
            );
        }
    }
}
