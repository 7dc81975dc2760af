//! `verify`: problems with known answers, solved to three tolerances.

mod case;
mod cracks;
mod energy;
mod fields;
mod incompressible;
mod interfaces;
mod invariance;
mod notches;
mod orthotropic;
mod random;
mod table;

use std::io::Write;

use clap::ValueEnum;
use polyfrac::Problem;

use crate::Result;

const TOLERANCES: [f64; 3] = [1e-3, 1e-4, 1e-6];
const PAGE: &str = "docs/verification.md";

/// The arguments of `verify`.
#[derive(Clone, Debug, clap::Args)]
pub struct Args {
    /// The groups of cases to solve [default: all]
    #[arg(value_name = "GROUP")]
    pub groups: Vec<Group>,
    /// Also put the tables into docs/verification.md
    #[arg(long)]
    pub update: bool,
}

/// Cases that share a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Group {
    /// K and T of every case in fixtures/reference.json
    References,
    /// Displacements and stresses of parts without cracks
    Fields,
    /// Pressure on the faces, and body force
    TipLoads,
    /// ASTM C(T) and SE(B)
    Specimens,
    /// Poisson's ratio 0.4999
    Incompressible,
    /// Rotation, translation, units and a mirror
    Invariance,
    /// Random cracked parts against NGSolve
    RandomParts,
    /// Cracks in orthotropic materials
    Orthotropic,
    /// Cracks along an interface
    Interfaces,
    /// Notches, junctions and cracks that end on an interface
    Notches,
}

/// How the cases of a group did.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The worst errors, in Markdown.
    pub table: String,
    /// Each value out of bounds, solve that failed or did not converge, and warning.
    pub faults: Vec<String>,
}

impl Group {
    /// Solves each of its cases to each tolerance.
    ///
    /// # Errors
    /// If a fixture cannot be read.
    pub fn run(self) -> Result<Outcome> {
        let cases = match self {
            Self::References => cracks::references(),
            Self::Fields => fields::cases(),
            Self::TipLoads => cracks::tip_loads(),
            Self::Specimens => cracks::specimens(),
            Self::Incompressible => incompressible::cases(),
            Self::Invariance => invariance::cases(),
            Self::RandomParts => random::cases(),
            Self::Orthotropic => orthotropic::cases(),
            Self::Interfaces => interfaces::cases(),
            Self::Notches => notches::cases(),
        };
        let (mut solved, mut faults) = (Vec::new(), Vec::new());
        for case in cases? {
            let comparisons = TOLERANCES.map(|tolerance| case.compare(tolerance, &mut faults));
            solved.push((case, comparisons));
        }
        Ok(Outcome { table: table::markdown(&solved), faults })
    }

    /// The line of the page that its table follows.
    fn marker(self) -> String {
        let name = self.to_possible_value().unwrap_or_else(|| "".into());
        format!("<!-- cargo xtask verify {} -->\n\n", name.get_name())
    }
}

/// Prints a table for each group.
///
/// # Errors
/// If a check fails, or the page cannot be updated.
pub fn run(args: &Args) -> Result<()> {
    let groups = if args.groups.is_empty() { Group::value_variants() } else { &args.groups };
    let mut failed = 0;
    for &group in groups {
        let Outcome { table, faults } = group.run()?;
        writeln!(std::io::stdout(), "{}{table}", group.marker())?;
        faults.iter().for_each(|fault| eprintln!("FAIL {fault}"));
        failed += faults.len();
        if args.update {
            crate::update_table(PAGE, &group.marker(), &table)?;
        }
    }
    if failed == 0 { Ok(()) } else { Err(format!("{failed} of the checks failed").into()) }
}

/// Reads the problem file at this path from the top of the workspace.
macro_rules! problem_file {
    ($path:literal) => {
        polyfrac::Problem::read(crate::in_workspace($path)).map_err(crate::Error::from)
    };
}
use problem_file;

fn set(problem: Problem, values: &[(&str, f64)]) -> Result<Problem> {
    Ok(values.iter().try_fold(problem, |problem, &(name, value)| problem.set(name, value))?)
}

/// `problem` with another value at a JSON pointer.
fn edited(problem: &Problem, key: &str, value: impl Into<serde_json::Value>) -> Result<Problem> {
    let mut tree = serde_json::to_value(problem)?;
    *tree.pointer_mut(key).ok_or(format!("the problem has no {key}"))? = value.into();
    Ok(tree.to_string().parse()?)
}

fn in_plane_strain(problem: &Problem) -> Result<Problem> {
    edited(problem, "/plane", "strain")
}
