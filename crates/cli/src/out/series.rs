//! The files that `grow --out` keeps up to date, so that even a killed run leaves its steps.

use std::path::Path;

use polyfrac::{Problem, Solution};
use report::figures::Film;

use super::{Folder, fields};
use crate::failure::Failure;

const STEPS: &str = "steps";
const COLLECTION: &str = "growth.pvd";
const HISTORY: &str = "history.csv";
/// These are written at the end. Until then, an earlier run's would pass for this one's.
const LAST: [&str; 2] = ["fields.vtu", "report.html"];

pub(crate) struct Series {
    folder: Folder,
    film: Film,
}

fn step_name(step: usize) -> String {
    format!("{STEPS}/step-{step:04}.vtu")
}

fn is_step(name: &str) -> bool {
    let number = name.strip_prefix("step-").and_then(|rest| rest.strip_suffix(".vtu"));
    number.is_some_and(|number| number.parse::<u32>().is_ok())
}

impl Series {
    pub(crate) fn prepare(path: &Path) -> Result<Self, Failure> {
        let first = step_name(0);
        let folder =
            Folder::prepare(path, &[&super::FILES[..], &[COLLECTION, HISTORY, &first]].concat())?;
        Ok(Self { folder, film: Film::default() })
    }

    /// Adds the latest state of a run.
    pub(crate) fn add(&mut self, solution: &Solution) -> Result<(), Failure> {
        let Some(growth) = &solution.results.growth else { return Ok(()) };
        let step = growth.history.len() - 1;
        self.film.add(step, &solution.sketch.mesh);
        let vtu = fields(&solution.field.sample_coarsely()).to_vtu().map_err(Failure::other)?;
        self.folder.write(&[
            (step_name(step), vtu.into()),
            (COLLECTION.into(), collection(step).into()),
            (HISTORY.into(), growth.to_csv().into()),
            ("result.json".into(), crate::document(&solution.results)?.into()),
        ])?;
        if step == 0 {
            self.folder.remove("", |name| LAST.contains(&name))?;
            self.folder.remove(STEPS, |name| is_step(name) && !step_name(0).ends_with(name))?;
        }
        Ok(())
    }

    /// Writes the report and the rest. `json` is the results as they are printed.
    pub(crate) fn finish(
        &self,
        problem: &Problem,
        last: &Solution,
        json: &str,
    ) -> Result<(), Failure> {
        super::solution(&self.folder, problem, (last, &self.film), json)
    }
}

/// ParaView's list of the files, with the step as the time.
fn collection(last: usize) -> String {
    let entry = |step| format!("<DataSet timestep=\"{step}\" file=\"{}\"/>\n", step_name(step));
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n{}\
         </Collection>\n</VTKFile>\n",
        (0..=last).map(entry).collect::<String>()
    )
}
