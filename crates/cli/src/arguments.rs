//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum, ValueHint};

const EXIT_CODES: &str = "Start with: polyfrac new lug | polyfrac solve -

Exit codes: 0 done; 2 the input is wrong; 3 solved, but the tolerance was not met; 1 anything else.";

/// Stress intensity factors of 2D cracked parts, to a tolerance, with no mesh made by hand
#[derive(Parser)]
#[command(name = "polyfrac", version, after_help = EXIT_CODES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Solve a problem and print K_I, K_II and T at each tip, the probes and the reactions
    Solve(Solve),
    /// Grow the cracks as [growth] says, and count the fatigue cycles
    Grow(Solve),
    /// Solve a problem for many values of its parameters, and print CSV
    Sweep(Sweep),
    /// Mesh a problem without solving it
    Mesh(Mesh),
    /// Validate a problem without solving it
    Check(Check),
    /// Print a commented problem file; with no name, list them
    New {
        /// The name of an example
        example: Option<String>,
    },
    /// Print the JSON Schema of the problem file, for editors
    Schema,
    /// Print the script that completes polyfrac's commands in a shell
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct Input {
    /// The problem, in TOML or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Give a parameter another number or expression; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
}

#[derive(Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    pub input: Input,
    /// Print one JSON object instead of the table
    #[arg(long)]
    pub json: bool,
    /// Write result.json, fields.vtu, report.html and pictures into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub effort: Effort,
}

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    pub input: Input,
    /// Print one JSON object instead of the table
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(crate) struct Mesh {
    #[command(flatten)]
    pub input: Input,
    /// Write mesh.vtu, mesh.off, mesh.svg and mesh.png into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: PathBuf,
}

#[derive(Args)]
#[command(group = ArgGroup::new("values").args(["vary", "cases"]).required(true).multiple(true))]
pub(crate) struct Sweep {
    #[command(flatten)]
    pub input: Input,
    /// A range FIRST:LAST:COUNT, or a list like 1,2,5; repeat it for a grid
    #[arg(long, value_name = "NAME=VALUES", value_parser = variation)]
    pub vary: Vec<(String, Values)>,
    /// A table with a column for each parameter and a row for each case
    #[arg(long, value_name = "CSV", value_hint = ValueHint::FilePath)]
    pub cases: Option<PathBuf>,
    /// The decimal mark of the cases [default: what the file shows]
    #[arg(long, value_name = "MARK", requires = "cases", ignore_case = true)]
    pub decimal: Option<Decimal>,
    /// Write sweep.csv and sweep.svg into this folder, and resume if it was interrupted there
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: Option<PathBuf>,
    /// The parameter to plot K against [default: the first that changes]
    #[arg(long, value_name = "NAME", requires = "out")]
    pub plot: Option<String>,
    #[command(flatten)]
    pub effort: Effort,
}

#[derive(Clone)]
pub(crate) enum Values {
    List(Vec<String>),
    /// The ends and the count.
    Range([String; 2], usize),
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Decimal {
    Point,
    Comma,
}

#[derive(Args)]
pub(crate) struct Effort {
    /// The relative error allowed, instead of the file's
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub tolerance: Option<String>,
    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in --set a=2.5")?;
    Ok((name.trim().into(), value.into()))
}

fn variation(text: &str) -> Result<(String, Values), &'static str> {
    const FORMS: &str = "write NAME=FIRST:LAST:COUNT or a list, as in a=0.1:0.9:9 or a=1,2,5";
    let (name, values) = assignment(text).map_err(|_| FORMS)?;
    let values = match values.split(':').collect::<Vec<_>>()[..] {
        [list] if list.contains(';') || list.split(',').any(|item| item.trim().is_empty()) => {
            return Err("part the values with commas, and write decimals with a point");
        }
        [list] => Values::List(list.split(',').map(Into::into).collect()),
        [first, last, count] => {
            let whole = "the third part is how many values there are, in digits, and not a step";
            Values::Range([first.into(), last.into()], count.trim().parse().map_err(|_| whole)?)
        }
        _ => return Err(FORMS),
    };
    Ok((name, values))
}
