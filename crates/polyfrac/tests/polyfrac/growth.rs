//! Paths and lives, against closed forms and symmetry.

use std::f64::consts::PI;

use polyfrac::{Crack, Growth, GrowthResult, Load, Problem, Shape, Stop};

use crate::{assert_near, body};

/// A plate so large that K is that of an infinite one to 1e-6, under a tension of 1 along y.
pub(crate) fn sheet() -> Problem {
    body(Shape::rectangle([-3e4, -3e4], [3e4, 3e4])).load(Load::pressure(["top", "bottom"], -1))
}

pub(crate) fn centre_crack() -> Crack {
    Crack::straight([-1, 0], [1, 0])
}

/// A strip 4 wide and 6 high, under a tension of 1 along y.
pub(crate) fn strip() -> Problem {
    body(Shape::rectangle([0, -3], [4, 3])).load(Load::pressure(["top", "bottom"], -1))
}

/// A run that converges and ends in this way.
#[track_caller]
pub(crate) fn grown(problem: Problem, growth: Growth, stop: Stop) -> GrowthResult {
    let results = problem.growth(growth).grow().unwrap_or_else(|error| panic!("{error}"));
    let growth = results.growth.unwrap();
    assert!(results.converged && growth.stop == stop, "{} {:?}", growth.reason, results.warnings);
    assert_eq!(results.tips, growth.history.last().unwrap().tips);
    growth
}

pub(crate) fn end(growth: &GrowthResult, tip: usize) -> [f64; 2] {
    growth.history.last().unwrap().tips[tip].position
}

/// ∫ da / K^m for K = √(πa).
pub(crate) fn integral(from: f64, to: f64, m: f64) -> f64 {
    let power = 1.0 - 0.5 * m;
    (to.powf(power) - from.powf(power)) / (power * PI.powf(0.5 * m))
}

#[test]
fn the_paris_life_of_a_centre_crack_is_the_closed_form() {
    let growth = Growth::new(1, 20).paris(1e-8, 3).load_ratio(0.2);
    let run = grown(sheet().crack(centre_crack()), growth, Stop::Steps);
    assert_eq!(run.history.len(), 21);
    for (step, state) in run.history.iter().enumerate() {
        let a = 1.0 + step as f64;
        let exact = integral(1.0, a, 3.0) / (1e-8 * 0.8_f64.powi(3));
        assert_near([state.cycles.unwrap()], [exact], 1e-3 * exact);
        assert_eq!([state.tips[0].position, state.tips[1].position], [[-a, 0.0], [a, 0.0]]);
    }
}

#[test]
fn walker_and_forman_lives_are_the_closed_forms_up_to_the_toughness() {
    let (k_ic, range) = (4.0, 0.5_f64);
    let critical = k_ic * k_ic / PI;
    let [of_m, of_less] = [3.5, 2.5].map(|m| integral(1.0, critical, m));
    let growth = || Growth::new(1.5, 10).toughness(k_ic).load_ratio(1.0 - range);
    for (growth, exact) in [
        (growth().walker(1e-8, 3.5, 0.6), of_m / range.powf(0.6 * 3.5)),
        (growth().forman(1e-8, 3.5), (k_ic * of_m - of_less) / range.powf(2.5)),
    ] {
        let run = grown(sheet().crack(centre_crack()), growth, Stop::Toughness);
        assert_near([run.cycles.unwrap() * 1e-8], [exact], 1e-3 * exact);
        assert_near(end(&run, 1), [critical, 0.0], 3e-4 * critical);
    }
}

/// K = √(πa) √(tan(πa/W) / (πa/W)) is exact for a row of cracks, of which rollers cut out one.
#[test]
fn the_life_is_accurate_where_k_is_no_power_of_the_length() {
    let cell = body(Shape::rectangle([-5, -40], [5, 40]))
        .support(polyfrac::Support::new(["left", "right"]).ux(0))
        .load(Load::pressure(["top", "bottom"], -1))
        .crack(centre_crack());
    let run = grown(cell, Growth::new(0.3, 10).paris(1, 2), Stop::Steps);
    let exact = ((0.4 * PI).sin() / (0.1 * PI).sin()).ln() / PI;
    assert_near([run.cycles.unwrap()], [exact], 5e-4 * exact);
}

/// Steps far longer than the crack, in the same row, and a first step that is also the last.
#[test]
fn the_life_is_accurate_however_long_the_step() {
    let cell = body(Shape::rectangle([-5, -40], [5, 40]))
        .support(polyfrac::Support::new(["left", "right"]).ux(0))
        .load(Load::pressure(["top", "bottom"], -1))
        .crack(Crack::straight([-0.1, 0.0], [0.1, 0.0]));
    let exact = ((0.45 * PI).sin() / (0.01 * PI).sin()).ln() / PI;
    for steps in [1, 3] {
        let growth = Growth::new(4.4 / f64::from(steps), steps).paris(1, 2);
        let run = grown(cell.clone(), growth, Stop::Steps);
        assert_near([run.cycles.unwrap()], [exact], 5e-4 * exact);
    }
}

/// Most states start from the orders of the one before.
#[test]
fn every_state_has_the_k_of_a_tighter_solve_within_its_error() {
    let holed = strip().hole(Shape::circle([2.0, 0.8], 0.4));
    let cracked = holed.clone().crack(Crack::straight([0.0, 0.0], [0.8, 0.1])).tolerance(1e-3);
    let run = grown(cracked, Growth::new(0.15, 9), Stop::Steps);
    let mut points = vec![[0.0, 0.0]];
    for tip in run.history.iter().map(|state| &state.tips[0]) {
        points.push(tip.position);
        let exact = crate::solved(&holed.clone().crack(Crack::new(points.clone())).tolerance(1e-5));
        let (exact, error) = (&exact.tips[0], tip.error.unwrap());
        assert_near([tip.k_i, tip.k_ii], [exact.k_i, exact.k_ii], error);
        assert!(error <= 1e-3 * tip.k_i.hypot(tip.k_ii));
    }
}

#[test]
fn tips_advance_in_proportion_to_their_rates() {
    let far = Crack::straight([999.5, 0.0], [1000.5, 0.0]);
    let growth = Growth::new(0.1, 10).paris(1, 3);
    let run = grown(sheet().crack(centre_crack()).crack(far), growth, Stop::Steps);
    // 1/√a falls at the same pace in both.
    let exact = (0.5_f64.powf(-0.5) - 1.0 + 2.0_f64.powf(-0.5)).powi(-2);
    assert_near(end(&run, 1), [2.0, 0.0], 1e-12);
    assert_near(end(&run, 3), [1000.0 + exact, 0.0], 1e-3);
}

#[test]
fn pure_shear_kinks_by_seventy_and_a_half_degrees() {
    let sides = [("top", [1, 0]), ("bottom", [-1, 0]), ("right", [0, 1]), ("left", [0, -1])];
    let plate = body(Shape::rectangle([-50, -50], [50, 50])).crack(centre_crack());
    let plate = sides.into_iter().fold(plate, |p, (on, shear)| p.load(Load::traction(on, shear)));
    let run = grown(plate, Growth::new(0.05, 1), Stop::Steps);
    let tips = &run.history[1].tips;
    assert_near([tips[0].angle, tips[1].angle], [180.0 - 70.529, -70.529], 0.01);
    assert_near(
        [run.history[0].k_eq[0] / run.history[0].tips[0].k_ii],
        [2.0 / 3.0_f64.sqrt()],
        1e-3,
    );
    assert_eq!(run.cycles, None);
}

#[test]
fn a_symmetric_problem_stays_symmetric() {
    // The tension along the crack makes its straight path unstable.
    let edge = strip().load(Load::pressure(["left", "right"], -8));
    let edge = edge.crack(Crack::straight([0.0, 0.0], [0.5, 0.0])).tolerance(1e-3);
    assert_near(end(&grown(edge, Growth::new(0.2, 10), Stop::Steps), 0), [2.5, 0.0], 1e-12);

    let pair = strip().crack(Crack::straight([0.0, 0.3], [0.6, 0.5]));
    let pair = pair.crack(Crack::straight([0.0, -0.3], [0.6, -0.5]));
    let run = grown(pair, Growth::new(0.1, 6).paris(1, 3), Stop::Steps);
    let [x, y] = end(&run, 0);
    assert_near(end(&run, 1), [x, -y], 1e-4);
}

#[test]
fn paths_are_smooth_and_converge_at_second_order() {
    let slanted = strip().crack(Crack::straight([0.0, 0.0], [0.8, 0.2])).tolerance(1e-5);
    let runs = [4, 8, 16].map(|steps| {
        grown(slanted.clone(), Growth::new(1.2 / f64::from(steps), steps), Stop::Steps)
    });
    let [coarse, middle, fine] = runs.each_ref().map(|run| end(run, 0));
    let gap = |p: [f64; 2], q: [f64; 2]| (p[0] - q[0]).hypot(p[1] - q[1]);
    assert!(gap(coarse, middle) > 3.5 * gap(middle, fine), "{coarse:?} {middle:?} {fine:?}");
    let angles: Vec<_> = runs[2].history[1..].iter().map(|state| state.tips[0].angle).collect();
    let turns: Vec<_> = angles.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert!(turns.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count() <= 2, "{angles:?}");
}
