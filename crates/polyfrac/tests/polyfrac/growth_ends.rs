//! The ways in which a growth run ends, or does not start.

use std::f64::consts::PI;
use std::ops::ControlFlow;

use polyfrac::{
    Crack, ErrorKind, Growth, Load, Material, Notch, Place, Probe, Problem, Shape, Stop, Support,
};

use crate::growth::{centre_crack, end, grown, sheet, strip};
use crate::{E, NU, assert_near, body};

fn edge_cracked() -> Problem {
    strip().crack(Crack::straight([0, 0], [1, 0])).tolerance(1e-3)
}

#[test]
fn a_crack_above_the_toughness_or_below_the_threshold_takes_no_step() {
    let growth = || Growth::new(0.1, 5).paris(1, 3);
    let pushed = edge_cracked().load(Load::pressure(["top", "bottom"], 2));
    for (problem, growth, stop) in [
        (edge_cracked(), growth().toughness(1), Stop::Toughness),
        (edge_cracked(), growth().threshold(2).load_ratio(0.5), Stop::Arrest),
        (pushed, growth(), Stop::Arrest),
    ] {
        let run = grown(problem, growth, stop);
        assert_eq!((run.history.len(), run.cycles), (1, Some(0.0)));
    }
}

#[test]
fn a_crack_just_below_the_toughness_does_not_overshoot_it() {
    let (plate, k_ic) = (body(Shape::rectangle([-300, -300], [300, 300])), 1.0003 * PI.sqrt());
    let plate = plate.load(Load::pressure(["top", "bottom"], -1)).crack(centre_crack());
    let run = grown(plate, Growth::new(10, 5).toughness(k_ic), Stop::Toughness);
    assert_near([run.history[1].k_eq[0]], [k_ic], 1e-4 * k_ic);
}

/// In bending, one edge is pushed at the cycle's greatest load and pulled at a reversed one.
#[test]
fn a_tip_that_only_the_reversed_load_opens_gets_a_warning() {
    let bent = body(Shape::rectangle([0, -3], [4, 3]))
        .load(Load::pressure(["top", "bottom"], "x - 2"))
        .crack(Crack::straight([0, 0], [1, 0]))
        .tolerance(1e-2);
    let both = bent.clone().crack(Crack::straight([4, 0], [3, 0]));
    for (problem, ratio, count) in [(&bent, -2, 0), (&both, 0, 0), (&both, -1, 1)] {
        let results = problem.clone().growth(Growth::new(0.1, 2).load_ratio(ratio)).grow().unwrap();
        let words = "`crack-2` at (3, 0) is driven harder by the cycle's least load";
        assert_eq!(results.warnings.iter().filter(|w| w.contains("driven")).count(), count);
        assert_eq!(results.warnings.iter().filter(|w| w.contains(words)).count(), count);
    }
}

/// A pressure on |x| < 1 alone gives K = 2 √(a/π) asin(1/a), which falls.
#[test]
fn a_wedged_crack_arrests_where_its_range_meets_the_threshold() {
    let wedged = body(Shape::rectangle([-3e3, -3e3], [3e3, 3e3]))
        .crack(centre_crack())
        .load(Load::pressure(Place::segment([-1, 0], [1, 0]), 1));
    let k = 2.0 * (2.3 / PI).sqrt() * (1.0_f64 / 2.3).asin();
    let run =
        grown(wedged, Growth::new(0.5, 10).threshold(0.75 * k).load_ratio(0.25), Stop::Arrest);
    assert_near(end(&run, 1), [2.3, 0.0], 1e-3);
}

#[test]
fn a_tip_below_the_threshold_waits_while_another_grows() {
    let small = Crack::straight([999.9, 0.0], [1000.1, 0.0]);
    let problem = sheet().crack(centre_crack()).crack(small).tolerance(1e-3);
    let run = grown(problem, Growth::new(0.5, 2).threshold(1), Stop::Steps);
    assert_eq!(run.history[2].advances, [1.0, 1.0, 0.0, 0.0]);
}

#[test]
fn growth_stops_just_short_of_a_boundary_a_hole_or_a_crack() {
    let hole = Shape::circle([2.5, 0.0], 0.5).named("bore");
    let across = Crack::straight([2, -1], [2, 1]).named("across");
    let facing = Crack::straight([4, 0], [3, 0]).named("facing");
    for (problem, step, stop, name, x) in [
        (edge_cracked(), 1.0, Stop::Boundary, "`right`", 4.0),
        (edge_cracked(), 50.0, Stop::Boundary, "`right`", 4.0),
        (edge_cracked().hole(hole), 0.3, Stop::Boundary, "`bore`", 2.0),
        (edge_cracked().crack(across), 0.3, Stop::Crack, "`across`", 2.0),
        (edge_cracked().crack(facing), 0.4, Stop::Crack, "`facing`", 2.0),
    ] {
        let run = grown(problem, Growth::new(step, 20).threshold(2), stop);
        assert!(run.reason.contains(name), "{}", run.reason);
        let gap = x - end(&run, 0)[0];
        assert!(gap > 0.0 && gap < 0.06 * f64::min(step, 3.0), "{name}: {gap}");
    }
}

#[test]
fn a_tip_crosses_an_interface_and_a_probe_with_a_warning_for_each() {
    let stiffer = Material::isotropic(1.5 * E, NU);
    let problem = edge_cracked().region(Shape::rectangle([2, -3], [4, 3]), stiffer);
    let problem = problem.probe(Probe::at([1.2, 0.0])).probe(Probe::at([3, 2]));
    let results = problem.growth(Growth::new(0.5, 3)).grow().unwrap();
    assert!(results.converged && results.tips[0].position[0] > 2.0, "{results:?}");
    assert_eq!(results.probes.iter().map(|probe| &probe.name).collect::<Vec<_>>(), ["probe-2"]);
    for words in ["step 1: a crack has run through the probe `probe-1`", "crossed an interface"] {
        let count = results.warnings.iter().filter(|warning| warning.contains(words)).count();
        assert_eq!(count, 1, "{:?}", results.warnings);
    }
}

#[test]
fn an_interrupted_or_failed_run_keeps_its_steps() {
    let problem = edge_cracked().growth(Growth::new(0.3, 5).paris(1, 3));
    let mut seen = Vec::new();
    let results = problem.grow_watched(|results| {
        seen.push(results.growth.as_ref().unwrap().history.len());
        if seen.len() < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let run = results.unwrap().growth.unwrap();
    assert_eq!((seen, run.stop, run.history.len()), (vec![1, 2, 3], Stop::Interrupted, 3));

    let results = problem.load(Load::pressure("crack-1", "sqrt(1.75 - x)")).grow().unwrap();
    let run = results.growth.unwrap();
    assert_eq!((results.converged, run.stop, run.history.len()), (false, Stop::Failed, 3));
    assert!(run.reason.starts_with("step 3 failed"), "{}", run.reason);
}

#[test]
fn bad_settings_are_refused_by_their_keys() {
    let growth = || Growth::new(0.1, 5);
    for (growth, key) in [
        (Growth::new(0, 5), "step"),
        (Growth::new(1e-12, 5), "step"),
        (Growth::new(0.1, 2.5), "steps"),
        (growth().load_ratio(1), "R"),
        (growth().threshold(-1), "threshold"),
        (growth().toughness(0), "K_Ic"),
        (growth().paris(-1, 3), "paris.C"),
        (growth().paris(1, 3).walker(1, 3, 0.5), "walker"),
        (growth().walker(1, 3, -1), "walker.gamma"),
        (growth().forman(1, 3), "forman"),
    ] {
        let error = edge_cracked().growth(growth).check().unwrap_err();
        assert_eq!(error.key(), Some(format!("growth.{key}")), "{error}");
    }
    assert_eq!(edge_cracked().grow().unwrap_err().kind(), ErrorKind::Structure);
    let rigid = edge_cracked().support(Support::fixed("crack-1")).notch(Notch::at([1, 0]));
    for problem in [strip(), rigid] {
        let error = problem.growth(growth()).grow().unwrap_err();
        assert_eq!(error.message(), "there is no crack tip to grow");
    }
}
