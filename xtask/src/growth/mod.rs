//! `growth`: the cracks of random parts, grown and checked.

use std::collections::BTreeMap;
use std::ops::Range;

use polyfrac::{Growth, GrowthResult, Problem, Results, Stop};
use rayon::prelude::*;

use crate::Result;
use crate::parts::Part;

/// The arguments of `growth`.
#[derive(Clone, Debug, clap::Args)]
pub struct Args {
    /// The number of runs
    #[arg(long, default_value_t = 1000)]
    pub cases: u32,
    /// The seed of the first run; the others count on from it
    #[arg(long, default_value_t = 0)]
    pub first: u32,
    /// The most steps of a run
    #[arg(long, default_value_t = 6)]
    pub steps: u16,
    /// The tolerance of each solve
    #[arg(long, default_value_t = 1e-2)]
    pub tolerance: f64,
    /// Write each problem into target/growth
    #[arg(long)]
    pub keep: bool,
}

/// What some runs came to.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// The number of runs that ended in each way.
    pub stops: BTreeMap<String, usize>,
    /// The steps of all runs.
    pub steps: usize,
    /// The seeds of runs with a solve that said it missed the tolerance.
    pub unconverged: Vec<u64>,
    /// Seeds, each with what went wrong.
    pub failures: Vec<(u64, String)>,
}

/// Runs the cases and prints the tally.
///
/// # Errors
/// If a run fails.
pub fn run(args: &Args) -> Result<()> {
    let first = u64::from(args.first);
    let seeds = first..first + u64::from(args.cases);
    if args.keep {
        let folder = crate::output_folder("growth");
        std::fs::create_dir_all(&folder)?;
        for seed in seeds.clone() {
            let (problem, _) = problem(seed, args.steps, args.tolerance)?;
            std::fs::write(folder.join(format!("{seed}.json")), serde_json::to_string(&problem)?)?;
        }
    }
    let tally = batch(seeds, args.steps, args.tolerance);
    println!("{} runs, {} steps, ended by {:?}", args.cases, tally.steps, tally.stops);
    println!("runs that say they missed the tolerance: {:?}", tally.unconverged);
    tally.failures.iter().for_each(|(seed, failure)| println!("seed {seed}: {failure}"));
    if tally.failures.is_empty() {
        return Ok(());
    }
    Err("some runs failed; get one as a file with --cases 1 --first SEED --keep".into())
}

/// Grows the parts with these seeds.
pub fn batch(seeds: Range<u64>, steps: u16, tolerance: f64) -> Tally {
    let attempt = |seed| -> Result<Results> {
        let (problem, step) = problem(seed, steps, tolerance)?;
        let results = problem.grow()?;
        check(results.growth.as_ref().ok_or("there is no history")?, step)?;
        Ok(results)
    };
    let case = |seed| (seed, std::panic::catch_unwind(|| attempt(seed)));
    let mut tally = Tally::default();
    for (seed, outcome) in seeds.into_par_iter().map(case).collect::<Vec<_>>() {
        match outcome.unwrap_or_else(|_| Err("panicked".into())) {
            Ok(Results { converged, growth, .. }) => {
                tally.unconverged.extend((!converged).then_some(seed));
                if let Some(growth) = growth {
                    *tally.stops.entry(format!("{:?}", growth.stop)).or_default() += 1;
                    tally.steps += growth.history.len() - 1;
                }
            }
            Err(error) => tally.failures.push((seed, error.to_string())),
        }
    }
    tally
}

/// A random part with random rules of growth, and its step.
fn problem(seed: u64, steps: u16, tolerance: f64) -> Result<(Problem, f64)> {
    let part = Part::new(seed)?.problem;
    let size = part.check()?.area.sqrt();
    let mut random = fastrand::Rng::with_seed(!seed);
    let mut spread = |low: f64, high: f64| low * (high / low).powf(random.f64_inclusive());
    let step = size * spread(0.01, 0.3);
    let mut growth = Growth::new(step, i32::from(steps)).paris(1e-9, spread(2.0, 4.0));
    // The stresses are near 1.
    growth = match seed % 4 {
        0 => growth.toughness(size.sqrt() * spread(2.0, 20.0)),
        1 => growth.threshold(size.sqrt() * spread(0.02, 0.3)).load_ratio(0.1),
        _ => growth,
    };
    Ok((part.tolerance(tolerance).growth(growth), step))
}

/// What must hold of any run.
fn check(growth: &GrowthResult, step: f64) -> Result<()> {
    if growth.stop == Stop::Failed {
        return Err(growth.reason.clone().into());
    }
    for (i, [before, after]) in growth.history.windows(2).map(|w| [&w[0], &w[1]]).enumerate() {
        let moves = before
            .tips
            .iter()
            .zip(&after.tips)
            .map(|(a, b)| (a.position[0] - b.position[0]).hypot(a.position[1] - b.position[1]));
        let longest = moves.fold(0.0, f64::max);
        if before.tips.len() != after.tips.len() || longest == 0.0 || longest > step * 1.000_001 {
            return Err(format!("step {} is {longest} long, of {step}", i + 1).into());
        }
        if !after.cycles.is_some_and(|cycles| cycles.is_finite() && before.cycles <= Some(cycles)) {
            return Err(format!("step {} ends at {:?} cycles", i + 1, after.cycles).into());
        }
    }
    Ok(())
}
