//! Loads and supports that differ between the two faces of a crack.

use std::f64::consts::PI;

use polyfrac::{Crack, Load, Notch, Place, Probe, Shape, Support};

use crate::{E, NU, assert_near, body, griffith, plate, solved};

#[test]
fn wedge_forces_on_the_faces() {
    let exact = [0.7 / 1.3, 1.3 / 0.7].map(|ratio: f64| (ratio / PI).sqrt());
    let pair = |force: [f64; 2]| {
        let on = |side: f64| Load::force(Place::point([0.3, side * 1e-9]), force.map(|f| side * f));
        solved(&griffith().load(on(1.0)).load(on(-1.0)).tolerance(1e-5)).tips
    };
    let (opened, slid) = (pair([0.0, 1.0]), pair([1.0, 0.0]));
    assert_near([opened[0].k_i, opened[1].k_i], exact, 1e-5 * exact[1]);
    assert_near([slid[0].k_ii, slid[1].k_ii], exact, 1e-5 * exact[1]);

    let error = griffith().load(Load::force(Place::point([0.3, 0.0]), [0, 1])).check().unwrap_err();
    assert!(error.help().unwrap().contains("choose a face"), "{error}");
}

#[test]
fn forces_at_and_near_the_mouth_of_a_short_crack() {
    let k = |size: f64, y: f64| {
        let half_plane = body(Shape::rectangle([0.0, -size], [size, size]));
        let on = |side: f64| Load::force(Place::point([0.0, side * y]), [0.0, side]);
        let cracked = half_plane.crack(Crack::straight([0, 0], [1, 0]));
        solved(&cracked.load(on(1.0)).load(on(-1.0))).tips[0].k_i
    };
    // The handbooks' 1.297 × 2P / √(πa), in closed form.
    let exact = 2.0 * (PI / (PI * PI - 4.0)).sqrt();
    assert_near([k(1e6, 1e-6)], [exact], 1e-4 * exact);
    // A crack's length from the mouth is not the mouth, however large the body.
    assert_near([k(1e6, 1.0)], [k(1e3, 1.0)], 2e-4 * exact);
}

#[test]
fn a_shear_that_changes_sign_across_the_crack() {
    let tips = solved(&griffith().load(Load::traction("slit", ("sign(y)", 0)))).tips;
    assert_near([tips[0].k_ii, tips[1].k_ii], [PI.sqrt(); 2], 1e-4 * PI.sqrt());
}

#[test]
fn the_field_of_williams_on_a_boundary_that_the_crack_cuts() {
    let square = body(Shape::rectangle([-1, -1], [1, 1]).named("rim"));
    let factor = "sqrt(hypot(x, y)/(2*pi))/(2*mu)*(kappa - cos(atan2(y, x)))";
    let [ux, uy] = ["cos", "sin"].map(|f| format!("{factor}*{f}(atan2(y, x)/2)"));
    let problem = square
        .parameter("mu", 0.5 * E / (1.0 + NU))
        .parameter("kappa", (3.0 - NU) / (1.0 + NU))
        .crack(Crack::straight([-1, 0], [0, 0]))
        .support(Support::new("rim").ux(ux).uy(uy));
    let results = solved(&problem.tolerance(1e-7));
    assert_near([results.tips[0].k_i, results.tips[0].k_ii], [1.0, 0.0], 1e-7);
    assert_near(results.reactions[0].force, [0.0; 2], 1e-7);
}

#[test]
fn half_of_a_plate_that_is_symmetric_about_its_crack() {
    let quarter = body(Shape::rectangle([0.0, 0.0], [1e4, 1e4]))
        .support(Support::new("left").ux(0))
        .support(Support::new(Place::segment([1.0, 0.0], [1e4, 0.0])).uy(0))
        .load(Load::traction("top", [0, 1]));
    let error = quarter.clone().crack(Crack::straight([0, 0], [1, 0])).check().unwrap_err();
    assert!(error.help().unwrap().contains("[[notch]]"), "{error}");
    let results = solved(&quarter.notch(Notch::at([1, 0])));
    assert_near([results.notches[0].k[0]], [PI.sqrt()], 1e-4 * PI.sqrt());
}

#[test]
fn a_rigid_motion_is_no_overlap() {
    let turned = Support::new("bottom").ux("1 - 0.1*y").uy("0.1*x");
    let problem = plate().crack(Crack::straight([1, 1], [3, 1])).support(turned);
    let results = solved(&problem.probe(Probe::at([4, 2])));
    assert_near(results.probes[0].displacement, [0.8, 0.4], 1e-9);
}
