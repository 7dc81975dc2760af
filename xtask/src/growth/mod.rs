//! `growth`: the cracks of random parts, grown and checked.

mod recheck;

use std::collections::BTreeMap;

use polyfrac::{Growth, GrowthResult, Problem, Results, Stop};
use rayon::prelude::*;
use serde_json::Value;

use crate::Result;
use crate::honesty::{COVERED, WORST};
use crate::parts::Part;
use recheck::Miss;

/// A run of more steps than this has shorter ones.
const USUAL_STEPS: f64 = 6.0;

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
    /// Take parts with orthotropic materials, interface cracks and notches
    #[arg(long)]
    pub singular: bool,
    /// Compare K in every state with a solve that is a hundred times tighter
    #[arg(long)]
    pub recheck: bool,
    /// Write each problem into target/growth
    #[arg(long)]
    pub keep: bool,
}

/// What some runs came to.
#[derive(Default)]
struct Tally {
    /// The number of runs that ended in each way.
    stops: BTreeMap<String, usize>,
    /// The steps of all runs.
    steps: usize,
    /// The seeds of runs with a solve that said it missed the tolerance.
    unconverged: Vec<u64>,
    misses: Vec<Miss>,
    /// Seeds, each with what went wrong.
    failures: Vec<(u64, String)>,
}

/// Runs the cases and prints the tally.
///
/// # Errors
/// If a run fails, or the recheck shows a K to be less accurate than it says.
pub fn run(args: &Args) -> Result<()> {
    let first = u64::from(args.first);
    let seeds: Vec<_> = (first..first + u64::from(args.cases)).collect();
    let case = |seed| (seed, std::panic::catch_unwind(|| attempt(seed, args)));
    let mut tally = Tally::default();
    for (seed, outcome) in seeds.into_par_iter().with_max_len(1).map(case).collect::<Vec<_>>() {
        match outcome.unwrap_or_else(|_| Err("panicked".into())) {
            Ok(run) => tally.add(seed, run),
            Err(error) => tally.failures.push((seed, error.to_string())),
        }
    }
    println!("{} runs, {} steps, ended by {:?}", args.cases, tally.steps, tally.stops);
    println!("runs that say they missed the tolerance: {:?}", tally.unconverged);
    tally.failures.iter().for_each(|(seed, failure)| println!("seed {seed}: {failure}"));
    if args.recheck {
        judge(&mut tally.misses)?;
    }
    if tally.failures.is_empty() {
        return Ok(());
    }
    Err("some runs failed; get one as a file with --cases 1 --first SEED --keep".into())
}

impl Tally {
    fn add(&mut self, seed: u64, run: Option<(Results, Vec<Miss>)>) {
        let Some((Results { converged, growth: Some(growth), .. }, misses)) = run else {
            *self.stops.entry("no tip with a K".into()).or_default() += 1;
            return;
        };
        self.unconverged.extend((!converged).then_some(seed));
        *self.stops.entry(format!("{:?}", growth.stop)).or_default() += 1;
        self.steps += growth.history.len() - 1;
        let is_broken = |m: &&Miss| m.of_estimate > WORST || converged && m.of_allowed > 1.0;
        self.failures.extend(misses.iter().find(is_broken).map(|m| (seed, format!("{m:.2?}"))));
        self.misses.extend(misses.into_iter().filter(|_| converged));
    }
}

fn judge(misses: &mut [Miss]) -> Result<()> {
    misses.sort_by(|a, b| a.of_estimate.total_cmp(&b.of_estimate));
    let (count, worst) = (misses.len(), misses.last().ok_or("nothing was rechecked")?);
    let covered = misses.partition_point(|miss| miss.of_estimate <= 1.0) as f64 / count as f64;
    println!(
        "{count} tips: {:.2}% below `error`; error ÷ `error`: median {:.2}, worst {:.2}; worst \
         error ÷ allowed {:.2}",
        100.0 * covered,
        misses[count / 2].of_estimate,
        worst.of_estimate,
        misses.iter().map(|miss| miss.of_allowed).fold(0.0, f64::max),
    );
    if covered < COVERED { Err("too many errors are above their estimates".into()) } else { Ok(()) }
}

/// One run, unless its part is refused for having a tip on an interface, or none.
fn attempt(seed: u64, args: &Args) -> Result<Option<(Results, Vec<Miss>)>> {
    let (problem, file, step) = problem(seed, args)?;
    if args.keep {
        let folder = crate::output_folder("growth");
        std::fs::create_dir_all(&folder)?;
        std::fs::write(folder.join(format!("{seed}.json")), serde_json::to_string(&problem)?)?;
    }
    let has_no_k =
        |why: &str| why.ends_with("no K to grow by") || why.ends_with("no crack tip to grow");
    let results = match problem.grow() {
        Err(error) if args.singular && has_no_k(error.message()) => return Ok(None),
        results => results?,
    };
    let growth = results.growth.as_ref().ok_or("there is no history")?;
    check(growth, step)?;
    let misses = args.recheck.then(|| recheck::misses(&file, &growth.history, args.tolerance));
    Ok(Some((results, misses.transpose()?.unwrap_or_default())))
}

/// A random part with random rules of growth, the part's file, and the step.
fn problem(seed: u64, args: &Args) -> Result<(Problem, Value, f64)> {
    let part = if args.singular { Part::singular(seed) } else { Part::new(seed) }?;
    let size = part.area.sqrt();
    let mut random = fastrand::Rng::with_seed(!seed);
    let mut spread = |low: f64, high: f64| low * (high / low).powf(random.f64_inclusive());
    let step = size * spread(0.01, 0.3) * (USUAL_STEPS / f64::from(args.steps)).min(1.0);
    let mut growth = Growth::new(step, i32::from(args.steps)).paris(1e-9, spread(2.0, 4.0));
    // The stresses are near 1.
    growth = match seed % 4 {
        0 => growth.toughness(size.sqrt() * spread(2.0, 20.0)),
        1 => growth.threshold(size.sqrt() * spread(0.02, 0.3)).load_ratio(0.1),
        _ => growth,
    };
    Ok((part.problem.tolerance(args.tolerance).growth(growth), part.file, step))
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
