//! Expressions with jumps, peaks and infinite slopes, against the infinite plate's weight function.

use std::f64::consts::PI;

use polyfrac::{Crack, ErrorKind, Load, Material, Plane, Probe, Problem, Shape, Support};

use crate::{NU, assert_near, body, griffith, plate, solved};

/// Holds both tips of the crack from −1 to 1 to K = ∫ p (1 ∓ x) / √(π (1 − x²)) dx.
#[track_caller]
fn gives(pressure: &str, exact: [f64; 2]) {
    let problem = griffith().load(Load::pressure("slit", pressure));
    for tolerance in [1e-2, 1e-5] {
        let results = problem.clone().tolerance(tolerance).solve().unwrap();
        assert!(results.converged, "{:?}", results.warnings);
        for (tip, k) in results.tips.iter().zip(exact) {
            let error = (tip.k_i - k).abs();
            assert!(error <= tolerance * exact[1], "{} for {k} at {tolerance:e}", tip.k_i);
        }
    }
}

#[test]
fn a_pressure_that_jumps_near_the_tip() {
    gives("(1 + sign(x - 0.8))/2", [-0.6, 0.6].map(|s| (0.8_f64.acos() + s) / PI.sqrt()));
}

#[test]
fn an_elliptical_pressure() {
    gives("sqrt(abs(1 - x^2))", [2.0 / PI.sqrt(); 2]);
}

#[test]
fn a_narrow_peak_on_a_uniform_pressure() {
    // The peak acts as a force 0.1 √π; its width changes that by a few millionths.
    let peak = |s: f64| 0.1 * (1.0 + s * 0.7) / 0.51_f64.sqrt();
    gives("1 + 100*exp(-((x - 0.7)/0.001)^2)", [-1.0, 1.0].map(|s| PI.sqrt() + peak(s)));
}

#[test]
fn peaks_far_narrower_than_any_sampling() {
    for (peak, at) in [
        ("exp(-((x - 0.3)/1e-5)^2)/1e-5/sqrt(pi)", 0.3_f64),
        ("(sign(x - 0.3 + 1e-5) - sign(x - 0.3 - 1e-5))/4e-5", 0.3),
        ("max(0, 1 - abs(x)/1e-6)/1e-6", 0.0),
    ] {
        gives(peak, [-1.0, 1.0].map(|s| (1.0 + s * at) / (PI * (1.0 - at * at)).sqrt()));
    }
}

#[test]
fn narrow_peaks_of_body_force_act_as_point_forces() {
    // Two unit forces pull apart at (0, ±1): Tada, Paris and Irwin.
    let exact = (1.0 + (1.0 + NU) / 4.0) / (2.0 * PI).sqrt();
    let peak = |y: &str| format!("exp(-(x^2 + ({y})^2)/1e-8)/(pi*1e-8)");
    let force = format!("{} - {}", peak("y - 1"), peak("y + 1"));
    let problem = griffith().load(Load::body((0, force))).tolerance(1e-3);
    assert!(problem.check().is_ok());
    assert_near([solved(&problem).tips[0].k_i], [exact], 1e-3 * exact);
}

#[test]
fn a_body_force_that_jumps_along_a_line() {
    let plate = body(Shape::rectangle([-2, -1], [2, 1])).crack(Crack::straight([-1, 0], [1, 0]));
    let plate = plate.tolerance(1e-7);
    let pulled = solved(&plate.clone().load(Load::body((0, "sign(y)")))).tips.remove(0);
    // The plate and its load are symmetric about the crack.
    assert_near([pulled.k_ii], [0.0], 1e-7 * pulled.k_i);

    let held = plate.support(Support::fixed("bottom"));
    for (force, total) in [("(1 + sign(y - 0.3*x))/2", 4.0), ("max(0, x - 0.5)", 2.25)] {
        let results = held.clone().load(Load::body((0, force))).solve().unwrap();
        assert!(results.converged && results.dofs < 10_000, "{results:#?}");
        assert_near(results.reactions[0].force, [0.0, -total], 1e-10);
    }
}

#[test]
fn probes_beside_and_on_a_jump_in_an_expression() {
    let stepped = Load::traction("top", (0, "1 + sign(x - 1.3)"));
    let problem = plate().support(Support::fixed("bottom")).load(stepped);
    let beside = problem.clone().probe(Probe::at([1.2999, 2.0])).probe(Probe::at([1.3001, 2.0]));
    let probes = solved(&beside).probes;
    assert_near([probes[0].stress[1], probes[1].stress[1]], [0.0, 2.0], 2e-4);
    assert!(
        crate::warnings::warned(&problem.probe(Probe::at([1.3, 2.0])), &["load jumps"]).converged
    );
}

#[test]
fn what_no_mesh_can_follow_is_refused() {
    for force in ["1/((x - 1.23)^2 + (y - 0.7)^2)", "1 + 1e6*exp(-((y - 0.123*x - 1)/1e-6)^2)"] {
        let problem = plate().support(Support::fixed("left")).load(Load::body((0, force)));
        let error = problem.solve().unwrap_err();
        assert_eq!(
            (error.kind(), error.key().unwrap()),
            (ErrorKind::Limit, "load[0].body[1]".into())
        );
    }
}

#[test]
fn the_stress_at_a_blunt_corner_is_not_given_quietly() {
    let roof = Shape::polygon([[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.05], [0.0, 1.0]]);
    let problem = Problem::new(
        Plane::Stress,
        Material::isotropic(1e3, 0.3),
        roof.with_side_names(["", "end", "", "", "end"]),
    )
    .load(Load::pressure("end", -1))
    .probe(Probe::at([1.0, 1.05]));
    let warnings = problem.solve().unwrap().warnings;
    assert!(warnings.iter().any(|warning| warning.contains("blunt corner")), "{warnings:?}");
}
