//! Sweeps built in Rust.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use polyfrac::{Case, Crack, ErrorKind, Growth, Load, Probe, Problem, Stop, Sweep};

use crate::{assert_near, plate};

/// Its stress is (p, q, 0).
fn pulled() -> Problem {
    let sides = [(["left", "right"], "-p"), (["top", "bottom"], "-q*r")];
    let problem = plate().parameter("p", 1).parameter("q", 1).parameter("r", 1);
    sides
        .into_iter()
        .fold(problem.probe(Probe::at([1, 1])), |p, (on, s)| p.load(Load::pressure(on, s)))
}

fn cases(sweep: &Sweep, range: Range<usize>) -> Vec<Case> {
    let mut cases = Vec::new();
    _ = sweep.run(range, |case| {
        cases.push(case);
        ControlFlow::<()>::Continue(())
    });
    cases
}

#[test]
fn any_range_of_cases_runs_on_its_own() {
    let sweep = Sweep::new(pulled()).vary_together(["p", "q"], [[1.0, 2.0], [3.0, 5.0]]).unwrap();
    let sweep = sweep.vary_evenly("r", -1, "2*0.5", 3).unwrap();
    assert_eq!((sweep.count(), sweep.parameters().collect()), (6, vec!["p", "q", "r"]));
    let last = cases(&sweep, 2..100);
    let values = [[1.0, 2.0, 1.0], [3.0, 5.0, -1.0], [3.0, 5.0, 0.0], [3.0, 5.0, 1.0]];
    assert_eq!(last.iter().map(|case| case.index).collect::<Vec<_>>(), [2, 3, 4, 5]);
    for (case, [p, q, r]) in last.into_iter().zip(values) {
        assert_eq!(case.values, [p, q, r]);
        assert_near(case.outcome.unwrap().probes[0].stress, [p, q * r, 0.0], 1e-4);
    }
}

#[test]
fn rows_must_fit_their_names_and_a_nan_fails_its_own_case() {
    let rows = |names: [&str; 2], row: &[f64]| Sweep::new(pulled()).vary_together(names, [row]);
    assert_eq!(rows(["p", "q"], &[1.0]).unwrap_err().kind(), ErrorKind::Structure);
    assert_eq!(rows(["p", "p"], &[1.0, 2.0]).unwrap_err().kind(), ErrorKind::Value);
    let [case] = &cases(&rows(["p", "q"], &[1.0, f64::NAN]).unwrap(), 0..1)[..] else { panic!() };
    assert_eq!(case.outcome.as_ref().unwrap_err().key().as_deref(), Some("parameters.q"));
}

#[test]
fn the_fingerprint_changes_with_whatever_changes_the_rows() {
    let of = |problem, name, last| Sweep::new(problem).vary(name, [1, last]).unwrap().fingerprint();
    assert_eq!(of(pulled(), "p", 2), of(pulled(), "p", 2));
    for other in [
        of(pulled(), "p", 3),
        of(pulled(), "q", 2),
        of(pulled().parameter("r", 2), "p", 2),
        of(pulled().tolerance(1e-6), "p", 2),
    ] {
        assert_ne!(other, of(pulled(), "p", 2));
    }
}

#[test]
fn a_plot_is_against_a_parameter_that_changes() {
    let rows = [[1.0, 2.0], [f64::NAN, 2.0], [1.0, 2.0]];
    let level = Sweep::new(pulled()).vary_together(["p", "q"], rows).unwrap();
    assert_eq!(level.first_to_change(), None);
    assert_eq!(level.vary_evenly("r", 1, 2, 2).unwrap().first_to_change(), Some("r"));
}

fn fatigued() -> Problem {
    let cracked = pulled().crack(Crack::straight([0.9, 0.5], [1.1, 0.5]));
    cracked.growth(Growth::new(0.02, 2).paris(1, 2)).tolerance(1e-2)
}

#[test]
fn a_growing_sweep_has_the_life_of_each_case() {
    let sweep = Sweep::new(fatigued()).vary("p", [0]).unwrap().vary("q", [1, 2]).unwrap().growing();
    assert!(sweep.csv_header().contains(",status,cycles,stop,probe-1.ux,"));
    let [weak, strong] = [0, 1].map(|index| {
        let rows = sweep.csv_rows(&sweep.case(index).unwrap());
        let cycles = rows.split_once(",ok,").and_then(|(_, rest)| rest.split_once(",steps,"));
        cycles.unwrap().0.parse::<f64>().unwrap()
    });
    assert_near([weak / strong], [4.0], 1e-6);
    assert_eq!(sweep.case(2), None);
}

#[test]
fn a_flag_calls_off_a_growth_run_and_the_cases_of_a_sweep() {
    let flag = Arc::new(AtomicBool::new(false));
    let problem = fatigued().interruptible(Arc::clone(&flag));
    let results = problem.grow_watched(|_| {
        flag.store(true, Ordering::Relaxed);
        ControlFlow::Continue(())
    });
    let growth = results.unwrap().growth.unwrap();
    assert_eq!((growth.stop, growth.history.len()), (Stop::Interrupted, 1));
    let error = Sweep::new(problem).case(0).unwrap().outcome.unwrap_err();
    assert!(error.kind() == ErrorKind::Interrupted && !error.is_bad_input());
}

#[test]
fn any_text_is_cases_or_bad_input() {
    let pieces =
        ["p", "q", "name", ",", ";", "\t", "\n", "\n", "\"", "1", "234", ".", " ", "é", "# "];
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(8), 0);
    for _ in 0..3000 {
        let text: String =
            (0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let text = ["", "p\n", "p;q\n"][rng.usize(..3)].to_owned() + &text;
        match Sweep::new(pulled()).vary_from_csv("c.csv", text.as_bytes(), None) {
            Ok(sweep) => accepted += usize::from(sweep.count() < text.lines().count()),
            Err(error) => assert!(error.is_bad_input() && error.help().is_some(), "{error}"),
        }
    }
    assert!((1000..3000).contains(&accepted), "{accepted}");
}
