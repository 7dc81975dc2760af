//! `release`: the last commit, installed and used as a newcomer would, outside the checkout.

mod checks;
mod site;

use std::path::PathBuf;
use std::time::{Instant, SystemTime, UNIX_EPOCH};

use clap::ValueEnum;

use crate::Result;
use site::Site;

/// The arguments of `release`.
#[derive(Clone, Debug, clap::Args)]
pub struct Args {
    /// The checks to run [default: all]
    pub checks: Vec<Check>,
    /// Keep what is compiled in this folder, which speeds up the next run
    #[arg(long, value_name = "DIR")]
    pub cache: Option<PathBuf>,
    /// The Python that makes the virtual environments
    #[arg(long, default_value = "python3")]
    pub python: PathBuf,
}

/// One thing that must hold of a release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Check {
    /// Compare the crates in docs/architecture.md with their manifests
    Graph,
    /// Install the program from a git URL, and solve an example from `polyfrac new`
    Install,
    /// Package every crate, and build each from its packaged files
    Package,
    /// Run the example of docs/meshing.md in a new crate that depends on the mesher by git URL
    Library,
    /// Compile the program in a checkout without symbolic links, as on Windows
    NoLinks,
    /// Build the wheel, and solve an example in a clean virtual environment
    Wheel,
}

/// Runs the checks, each in an empty folder. The folders are kept if one fails.
///
/// # Errors
/// If a check fails.
pub fn run(args: &Args) -> Result<()> {
    let now = SystemTime::now().duration_since(UNIX_EPOCH)?.as_millis();
    let root = std::env::temp_dir().join(format!("polyfrac-release-{now}"));
    std::fs::create_dir(&root).map_err(|error| format!("{}: {error}", root.display()))?;
    let cache = std::path::absolute(args.cache.clone().unwrap_or_else(|| root.join("target")))?;
    let checks = if args.checks.is_empty() { Check::value_variants() } else { &args.checks };
    let (mut summary, mut failed) = (String::new(), 0);
    for (index, check) in checks.iter().enumerate() {
        let name = check.to_possible_value().map(|value| value.get_name().to_owned());
        let (name, start) = (name.unwrap_or_default(), Instant::now());
        let site = Site::new(root.join(format!("{index}-{name}")), &cache)?;
        let outcome = match check {
            Check::Graph => checks::graph(&site),
            Check::Install => checks::install(&site),
            Check::Package => checks::package(&site),
            Check::Library => checks::library(&site),
            Check::NoLinks => checks::no_links(&site),
            Check::Wheel => checks::wheel(&site, &args.python),
        };
        failed += usize::from(outcome.is_err());
        let verdict = outcome.map_or_else(|error| format!("FAILED: {error}"), |()| "ok".into());
        summary += &format!("{name:9}{:5} s  {verdict}\n", start.elapsed().as_secs());
    }
    print!("{summary}");
    if failed > 0 {
        return Err(format!("{failed} of the checks failed; see {}", root.display()).into());
    }
    Ok(std::fs::remove_dir_all(root)?)
}
