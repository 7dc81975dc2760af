//! The error estimate against much tighter solves, on random cracked parts.

use std::ops::Range;
use std::path::PathBuf;

use polyfrac::{Results, TipResult};
use rayon::prelude::*;

use crate::Result;
use crate::parts::Part;

/// The tolerances that the parts take in turn.
const TOLERANCES: [f64; 7] = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];
/// The reference's tolerance is this much of the part's, but no looser than the second figure and
/// no tighter than the third.
const TIGHTER: [f64; 3] = [1e-3, 1e-6, 1e-10];
/// The least share of tips whose true error is below their estimate.
pub(crate) const COVERED: f64 = 0.95;
/// The most that a true error may be, over its estimate.
pub(crate) const WORST: f64 = 2.0;

/// What to run.
#[derive(clap::Args, Debug)]
pub struct Args {
    /// How many parts
    #[arg(long, default_value_t = 504)]
    parts: u64,
    /// The seed of the first part
    #[arg(long, default_value_t = 1000)]
    first: u64,
    /// Take parts with orthotropic materials, interface cracks and notches
    #[arg(long)]
    singular: bool,
    /// Write each part and its reference results to this folder, as SEED.json and SEED.result.json
    #[arg(long)]
    keep: Option<PathBuf>,
}

/// [`Part::new`] or [`Part::singular`].
pub type Family = fn(u64) -> Result<Part>;

/// One part, solved to its tolerance and to a much tighter one.
#[derive(Clone, Debug)]
pub struct Trial {
    seed: u64,
    part: Part,
    tolerance: f64,
    results: Results,
    reference: Results,
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a - b).fold(0.0, f64::hypot)
}

impl Trial {
    fn new(seed: u64, family: Family) -> Result<Self> {
        let (part, tolerance) = (family(seed)?, TOLERANCES[seed as usize % TOLERANCES.len()]);
        let solve = |tolerance: f64| {
            part.problem
                .clone()
                .tolerance(tolerance)
                .solve()
                .map_err(|e| format!("part {seed}: {e}"))
        };
        let results = solve(tolerance)?;
        let reference = solve((tolerance * TIGHTER[0]).clamp(TIGHTER[2], TIGHTER[1]))?;
        Ok(Self { seed, part, tolerance, results, reference })
    }

    /// For each tip, the true error and the estimate.
    fn tips(&self) -> impl Iterator<Item = (f64, f64)> {
        let k = |tip: &TipResult| [tip.k_i, tip.k_ii];
        let pairs = self.results.tips.iter().zip(&self.reference.tips);
        pairs.map(move |(tip, exact)| (distance(&k(tip), &k(exact)), tip.error.unwrap_or(0.0)))
    }

    /// The same for each tip and for each mode of each notch.
    fn factors(&self) -> impl Iterator<Item = (f64, f64)> {
        let pairs = self.results.notches.iter().zip(&self.reference.notches);
        self.tips().chain(pairs.flat_map(|(notch, exact)| {
            let errors = notch.k.iter().zip(&exact.k).map(|(k, exact)| (k - exact).abs());
            errors.zip(notch.error.iter().flatten().copied())
        }))
    }

    /// The largest true error of any K, over what the tolerance allows.
    fn k_used(&self) -> f64 {
        let largest = self.reference.tips.iter().map(|t| t.k_i.hypot(t.k_ii)).fold(0.0, f64::max);
        self.tips().map(|(error, _)| error / (self.tolerance * largest)).fold(0.0, f64::max)
    }

    /// The same for the probes' displacements and stresses. A kind that the reference cannot tell
    /// from zero, such as the displacement of a clamped side, has no relative error.
    fn probes_used(&self) -> f64 {
        let kinds: [fn(&polyfrac::ProbeResult) -> &[f64]; 2] = [|p| &p.displacement, |p| &p.stress];
        let young = ["E", "E1"]
            .iter()
            .find_map(|key| self.part.file["material"][key].as_f64())
            .unwrap_or(1.0);
        let energy = self.reference.strain_energy.abs();
        let area = self.part.area;
        let typical = [(energy / young).sqrt(), (energy * young / area).sqrt()];
        let used = |(values, typical): (fn(&polyfrac::ProbeResult) -> &[f64], f64)| {
            let exact = self.reference.probes.iter().map(values);
            let largest = exact.clone().flatten().fold(0.0, |most, x| x.abs().max(most));
            let errors =
                self.results.probes.iter().zip(exact).map(|(p, exact)| distance(values(p), exact));
            let scale = if largest > self.tolerance * typical { largest } else { typical };
            errors.fold(0.0, f64::max) / (self.tolerance * scale)
        };
        kinds.into_iter().zip(typical).map(used).fold(0.0, f64::max)
    }
}

/// Solves the parts of these seeds.
///
/// # Errors
/// If any part cannot be solved.
pub fn trials(seeds: Range<u64>, family: Family) -> Result<Vec<Trial>> {
    seeds
        .collect::<Vec<_>>()
        .into_par_iter()
        .with_max_len(1)
        .map(|seed| Trial::new(seed, family))
        .collect()
}

/// The promises that these trials break.
pub fn faults(trials: &[Trial]) -> Vec<String> {
    let mut faults = Vec::new();
    for trial in trials {
        let name = format!("part {} at {:e}", trial.seed, trial.tolerance);
        let used = trial.k_used().max(trial.probes_used());
        if trial.results.converged && used > 1.0 {
            faults.push(format!("{name}: an error is {used:.2} times what the tolerance allows"));
        }
        let too_low = trial.factors().filter(|(error, estimate)| *error > WORST * estimate);
        faults.extend(
            too_low.map(|(e, estimate)| format!("{name}: error {e:.2e}, estimate {estimate:.2e}")),
        );
    }
    let ratios = ratios(trials.iter());
    let covered = covered(&ratios);
    if covered < COVERED {
        faults
            .push(format!("only {:.1}% of the errors are below their estimates", 100.0 * covered));
    }
    faults
}

/// Each tip's and each notch mode's true error over its estimate, ascending.
fn ratios<'a>(trials: impl Iterator<Item = &'a Trial>) -> Vec<f64> {
    let mut ratios: Vec<_> =
        trials.flat_map(Trial::factors).map(|(error, estimate)| error / estimate).collect();
    ratios.sort_by(f64::total_cmp);
    ratios
}

fn covered(ratios: &[f64]) -> f64 {
    ratios.partition_point(|&ratio| ratio <= 1.0) as f64 / ratios.len() as f64
}

fn row(name: &str, trials: &[&Trial]) -> String {
    let ratios = ratios(trials.iter().copied());
    let met = trials.iter().filter(|trial| trial.results.converged);
    let [k, probes] = [Trial::k_used, Trial::probes_used]
        .map(|used| met.clone().map(|t| used(t)).fold(0.0, f64::max));
    let (median, worst) = (ratios[ratios.len() / 2], ratios[ratios.len() - 1]);
    format!(
        "| {name} | {} | {} | {k:.2} | {probes:.2} | {} | {:.1}% | {median:.2} | {worst:.2} |",
        trials.len(),
        met.count(),
        ratios.len(),
        100.0 * covered(&ratios),
    )
}

/// Prints the table of `docs/verification.md`.
///
/// # Errors
/// If a part cannot be solved, or a promise is broken.
pub fn run(args: &Args) -> Result<()> {
    let family: Family = if args.singular { Part::singular } else { Part::new };
    let trials = trials(args.first..args.first.saturating_add(args.parts), family)?;
    println!(
        "| tolerance | parts | converged | worst K error ÷ allowed | worst probe error ÷ allowed \
         | tips | error below `error` | median error ÷ `error` | worst |\n|{}",
        "---|".repeat(9)
    );
    let at =
        |t: f64| (format!("{t:e}"), trials.iter().filter(|trial| trial.tolerance == t).collect());
    let all = ("all".to_owned(), trials.iter().collect::<Vec<_>>());
    for (name, own) in TOLERANCES.map(at).into_iter().chain([all]).filter(|row| !row.1.is_empty()) {
        println!("{}", row(&name, &own));
    }
    println!(
        "\n{} drawings were invalid and redrawn.",
        trials.iter().map(|t| t.part.redrawn).sum::<usize>()
    );
    for trial in &trials {
        let unmet = trial.results.warnings.iter().filter(|_| !trial.results.converged);
        unmet
            .filter(|w| w.contains("tolerance"))
            .for_each(|w| println!("part {}: {w}", trial.seed));
        if let Some(folder) = &args.keep {
            std::fs::create_dir_all(folder)?;
            std::fs::write(
                folder.join(format!("{}.json", trial.seed)),
                trial.part.file.to_string(),
            )?;
            let reference = serde_json::to_string(&trial.reference)?;
            std::fs::write(folder.join(format!("{}.result.json", trial.seed)), reference)?;
        }
    }
    let faults = faults(&trials);
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}
