//! From a problem to K within a tolerance, with default settings.

use polyfrac::{Crack, Load, Material, Plane, Problem, Results, Shape, Support};

use super::line::{Line, Target, time};
use super::peer::Peer;
use super::{Args, timed};
use crate::Result;
use crate::fixtures::reference;
use crate::parts::Part;

/// The two programs take turns this many times, with this many solves a turn.
const TURNS: [usize; 2] = [25, 5];
const PARTS: u64 = 200;

fn plate(lower: [f64; 2], upper: [f64; 2]) -> Problem {
    Problem::new(Plane::Stress, Material::isotropic(200e3, 0.3), Shape::rectangle(lower, upper))
        .load(Load::traction("top", [0, 1]))
        .load(Load::traction("bottom", [0, -1]))
}

/// Each with the peer's name for it and that of its reference values.
fn problems() -> [(&'static str, &'static str, Problem); 2] {
    let double_edge = plate([0.0, -1.5], [1.0, 1.5])
        .crack(Crack::straight([0.0, 0.0], [0.25, 0.0]))
        .crack(Crack::straight([1.0, 0.0], [0.75, 0.0]));
    let body = Shape::rectangle([0, 0], [7, 16]);
    let edge_shear = Problem::new(Plane::Strain, Material::isotropic(3e7, 0.25), body)
        .crack(Crack::straight([0.0, 8.0], [3.5, 8.0]))
        .support(Support::fixed("bottom"))
        .load(Load::traction("top", [1, 0]));
    [("double_edge", "double_edge 3", double_edge), ("edge_shear", "edge_shear", edge_shear)]
}

fn solve(problem: &Problem) -> Result<(Results, f64)> {
    let (results, seconds) = timed(|| problem.solve());
    let results = results?;
    if results.converged {
        Ok((results, seconds))
    } else {
        Err("a solve missed its tolerance".into())
    }
}

/// Keeps this thread, and the programs that it starts, on one core. The cores of a virtual machine
/// can differ in speed by half for seconds on end, which would otherwise pass into the ratios.
fn stay_on_this_core() -> Result<()> {
    #[cfg(target_os = "linux")]
    {
        let mut cores = rustix::thread::CpuSet::new();
        cores.set(rustix::thread::sched_getcpu());
        rustix::thread::sched_setaffinity(None, &cores)?;
    }
    Ok(())
}

pub(super) fn benchmarks(args: &Args) -> Result<Vec<Line>> {
    stay_on_this_core()?;
    let (mut peer, mut lines) =
        (Peer::python(args, "ngsolve_timer.py", "ngsolve numpy"), Vec::new());
    for (name, case, problem) in problems() {
        for (tolerance, wanted) in [(1e-4, 2.0), (1e-6, 3.0)] {
            let (problem, exact) = (problem.clone().tolerance(tolerance), &reference(case)?[0]);
            let checked = |who: &str, [seconds, k_i, k_ii]: [f64; 3]| {
                let error = (k_i - exact.k_i).abs().max((k_ii - exact.k_ii).abs());
                let fault = || format!("{who} is {error:e} off on {name}");
                (error <= tolerance * exact.k_i.hypot(exact.k_ii))
                    .then_some(seconds)
                    .ok_or_else(fault)
            };
            let times = args.repeat(TURNS[0], || {
                let [ours] = args.repeat(TURNS[1], || {
                    let (Results { tips, .. }, seconds) = solve(&problem)?;
                    Ok([checked("polyfrac", [seconds, tips[0].k_i, tips[0].k_ii])?])
                })?;
                let Some(peer) = &mut peer else { return Ok([ours, f64::NAN]) };
                let question = format!("{name} {tolerance:e}");
                let [theirs] =
                    args.repeat(TURNS[1], || Ok([checked("NGSolve", peer.ask(&question)?)?]))?;
                Ok([ours, theirs])
            })?;
            lines.push(Line::against(
                format!("K to {tolerance:e}, {name}"),
                "NGSolve",
                times,
                wanted,
            ));
        }
    }
    Ok(lines)
}

pub(super) fn parts(args: &Args) -> Result<Vec<Line>> {
    let parts = (0..PARTS).map(Part::new).collect::<Result<Vec<_>>>()?;
    let line = |tolerance: f64| {
        let (mut times, mut missed) = (Vec::new(), 0);
        for part in &parts {
            let (problem, mut converged) = (part.problem.clone().tolerance(tolerance), true);
            times.extend(args.repeat(3, || {
                let (results, seconds) = timed(|| problem.solve());
                converged = results?.converged;
                Ok([seconds])
            })?);
            missed += usize::from(!converged);
        }
        times.sort_by(f64::total_cmp);
        let [median, most, slowest] =
            [50, 90, 100].map(|share| time(times[(times.len() - 1) * share / 100]));
        let missed = if missed > 0 { format!("; {missed} not converged") } else { String::new() };
        let ours = format!("median {median}, 90% within {most}, slowest {slowest}{missed}");
        Ok(Line::new(format!("K to {tolerance:e}, {PARTS} random cracked parts"), ours))
    };
    [1e-4, 1e-6].into_iter().map(line).collect()
}

/// A plate in tension with a crack of random place, length and angle in each unit square.
fn cracked_plate([columns, rows]: [u32; 2]) -> Problem {
    let mut rng = fastrand::Rng::with_seed(1);
    let crack = |square: u32| {
        let [x, y] =
            [square % columns, square / columns].map(|i| f64::from(i) + 0.4 + 0.2 * rng.f64());
        let (half, (sin, cos)) =
            (0.15 + 0.1 * rng.f64(), (std::f64::consts::PI * rng.f64()).sin_cos());
        Crack::straight([x - half * cos, y - half * sin], [x + half * cos, y + half * sin])
    };
    (0..columns * rows)
        .map(crack)
        .fold(plate([0.0; 2], [columns.into(), rows.into()]), Problem::crack)
}

pub(super) fn cracks(args: &Args) -> Result<Vec<Line>> {
    let grids = [[5, 2], [10, 10], [40, 25]];
    let problems = grids.map(cracked_plate);
    let per_tip = args.repeat(3, || {
        let mut times = [0.0; 3];
        for (time, problem) in times.iter_mut().zip(&problems) {
            let (results, seconds) = solve(problem)?;
            *time = seconds / results.tips.len() as f64;
        }
        Ok(times)
    })?;
    let growth = per_tip[1].max(per_tip[2]) / per_tip[0].min(per_tip[1]);
    let work = "K to 1e-4 with 10, 100 and 1,000 cracks, per tip";
    Ok(vec![Line::new(work, per_tip.map(time).join(", ")).judged(
        growth,
        "× growth",
        Target::AtMost(3.0),
    )])
}
