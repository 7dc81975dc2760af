//! `bench`: speed, each figure beside its peer in one run.
//!
//! A row is a variant of [`Row`] and a function from the [`Args`] to some lines of the table.

mod cells;
mod formulations;
mod growth;
mod large;
mod line;
mod lloyd;
mod peer;
mod tolerance;

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use clap::ValueEnum;

use crate::Result;
use line::Line;

const PAGE: &str = "docs/performance.md";

/// The arguments of `bench`.
#[derive(Clone, Debug, clap::Args)]
pub struct Args {
    /// What to measure [default: all]
    #[arg(value_name = "ROW")]
    pub rows: Vec<Row>,
    /// The Python that has the peers
    #[arg(long, value_name = "PATH", default_value = "python3")]
    pub python: PathBuf,
    /// Measure everything and put the tables into docs/performance.md
    #[arg(long, conflicts_with_all = ["rows", "cells", "fastest", "this_build"])]
    pub update: bool,
    /// The cells of the largest mesh
    #[arg(long, default_value_t = 250_000, value_parser = clap::value_parser!(u32).range(10..))]
    pub cells: u32,
    /// Give the fastest runs in place of medians, which suits a busy machine
    #[arg(long)]
    pub fastest: bool,
    /// Measure this build, even if it is not a release build
    #[arg(long)]
    pub this_build: bool,
    /// Do one whole run on this many threads and print its figures, for the `scale` row
    #[arg(long, hide = true, value_name = "THREADS")]
    pub whole_run: Option<usize>,
}

/// Measurements that belong together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Row {
    /// K to a tolerance, beside NGSolve
    Tolerance,
    /// The same on random cracked parts
    Parts,
    /// Cell stiffness, beside the eigenvector route
    Cells,
    /// A centroidal Voronoi mesh, beside SciPy
    Lloyd,
    /// Memory and scaling of the whole run on the largest mesh
    Scale,
    /// Ordering and factoring on that mesh, beside CHOLMOD
    Factor,
    /// A plate with 10, 100 and 1,000 cracks
    Cracks,
    /// 50 growth steps, beside one solve of the last
    Growth,
    /// Error against time for the three formulations
    Formulations,
    /// A cold build of the program
    Build,
}

impl Args {
    /// The median of some times, or the least.
    fn typical(&self, mut times: Vec<f64>) -> f64 {
        times.sort_by(f64::total_cmp);
        times[if self.fastest { 0 } else { times.len() / 2 }]
    }

    /// The typical value of each of the times that `round` gives, over several rounds.
    fn repeat<const N: usize>(
        &self,
        rounds: usize,
        mut round: impl FnMut() -> Result<[f64; N]>,
    ) -> Result<[f64; N]> {
        let all = (0..rounds).map(|_| round()).collect::<Result<Vec<_>>>()?;
        Ok(std::array::from_fn(|i| self.typical(all.iter().map(|times| times[i]).collect())))
    }
}

/// What `work` gives, and the seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (std::hint::black_box(work()), start.elapsed().as_secs_f64())
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(work)
}

/// Prints the tables of docs/performance.md. A missed target is marked, and is no error.
///
/// # Errors
/// If a solve fails or misses its reference value, or the page cannot be updated.
pub fn run(args: &Args) -> Result<()> {
    if let Some(threads) = args.whole_run {
        return large::print_whole_run(args.cells as usize, threads);
    }
    if cfg!(debug_assertions) && !args.this_build {
        return run_in_release();
    }
    let (mut lines, mut tables) = (Vec::new(), vec![("machine", machine(args))]);
    for row in if args.rows.is_empty() { Row::value_variants() } else { &args.rows } {
        eprintln!("measuring {row:?}");
        match row {
            Row::Tolerance => lines.extend(on_threads(1, || tolerance::benchmarks(args))?),
            Row::Parts => lines.extend(on_threads(1, || tolerance::parts(args))?),
            Row::Cells => lines.extend(cells::lines(args)?),
            Row::Lloyd => lines.extend(on_threads(1, || lloyd::lines(args))?),
            Row::Scale => lines.extend(large::scale(args)?),
            Row::Factor => lines.extend(large::factor(args)?),
            Row::Cracks => lines.extend(on_threads(1, || tolerance::cracks(args))?),
            Row::Build => lines.push(cold_build()?),
            Row::Growth => lines.push(on_threads(1, || growth::line(args))?),
            Row::Formulations => {
                tables.push(("formulations", on_threads(1, || formulations::table(args))?));
            }
        }
    }
    if !lines.is_empty() {
        tables.insert(1, ("speed", Line::table(&lines)));
    }
    for (name, table) in tables {
        let marker = format!("<!-- cargo xtask bench: {name} -->\n\n");
        writeln!(std::io::stdout(), "{marker}{table}")?;
        if args.update {
            crate::update_table(PAGE, &marker, &table)?;
        }
    }
    Ok(())
}

fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

fn cold_build() -> Result<Line> {
    let (mut cargo, folder) = (cargo(), crate::output_folder("bench").join("cold"));
    if folder.exists() {
        std::fs::remove_dir_all(&folder)?;
    }
    cargo.args(["build", "--quiet", "--release", "--manifest-path"]);
    cargo.arg(crate::in_workspace("crates/cli/Cargo.toml")).arg("--target-dir").arg(folder);
    let (status, seconds) = timed(|| cargo.status());
    let line = Line::new("cold release build of the program, all cores", line::time(seconds));
    if status?.success() { Ok(line) } else { Err("the program does not build".into()) }
}

/// Runs the same command in the build that `cargo install` makes.
fn run_in_release() -> Result<()> {
    let mut cargo = cargo();
    cargo
        .args(["run", "--release", "--manifest-path"])
        .arg(crate::in_workspace("xtask/Cargo.toml"));
    let status = cargo.arg("--").args(std::env::args_os().skip(1)).status()?;
    if status.success() {
        Ok(())
    } else {
        Err(format!("the release build ended with {status}").into())
    }
}

/// The value of a key in one of Linux's files about the machine or the process.
fn system_value(file: &str, key: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    Some(text.lines().find(|line| line.starts_with(key))?.split_once(':')?.1.trim().into())
}

fn machine(args: &Args) -> String {
    let processor = system_value("/proc/cpuinfo", "model name");
    let processor = processor.unwrap_or_else(|| std::env::consts::ARCH.into());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let build = if cfg!(debug_assertions) { "dev" } else { "release" };
    let times = if args.fastest { "fastest runs" } else { "medians" };
    format!(
        "| processor | cores | vector instructions | build | times |\n|---|---|---|---|---|\n\
         | {processor} | {cores} | {} | {build} | {times} |\n",
        dense::instruction_set()
    )
}
