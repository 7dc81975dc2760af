//! The files that `solve --out`, `grow --out` and `mesh` write.

mod folder;
mod series;

use std::path::Path;

use formats::{Array, Grid};
use polyfrac::{Problem, Samples, Solution};
use rayon::prelude::*;
use report::figures::{self, Figure, Figures, Film};

use crate::failure::Failure;
use crate::output::{print, tell};
use folder::Entry;
pub(crate) use folder::Folder;
pub(crate) use series::Series;

const PICTURES: &str = "pictures";
const FILES: [&str; 4] = ["result.json", "fields.vtu", "report.html", "pictures/model.svg"];

/// The folder for [`solution`].
pub(crate) fn prepare(path: &Path) -> Result<Folder, Failure> {
    Folder::prepare(path, &FILES)
}

/// Writes everything about a solve, and the growth that led to it. `json` is its results as they are printed.
pub(crate) fn solution(
    folder: &Folder,
    problem: &Problem,
    (solution, film): (&Solution, &Film),
    json: &str,
) -> Result<(), Failure> {
    let samples = solution.field.sample();
    let drawn = || -> Result<Vec<Entry>, Failure> {
        let figures = Figures::new(solution, &samples, film)?;
        let mut files = picture_files(&format!("{PICTURES}/"), figures.all())?;
        files.push(("report.html".into(), report::html(problem, solution, &figures).into()));
        Ok(files)
    };
    let (vtu, files) = rayon::join(|| fields(&samples).to_vtu().map_err(Failure::other), drawn);
    let mut files = files?;
    files.extend([("fields.vtu".into(), vtu?.into()), ("result.json".into(), json.into())]);
    folder.write(&files)?;
    // A picture that only an earlier solve had would pass for one of this.
    folder.remove(PICTURES, |name| {
        let stem = name.strip_suffix(".svg").or(name.strip_suffix(".png"));
        let path = format!("{PICTURES}/{name}");
        stem.is_some_and(figures::is_optional) && files.iter().all(|(own, _)| *own != path)
    })
}

/// `polyfrac mesh`.
pub(crate) fn mesh(problem: &Problem, path: &Path) -> Result<(), Failure> {
    let folder = Folder::prepare(path, &["mesh.vtu", "mesh.off", "mesh.svg", "mesh.png"])?;
    let sketch = problem.mesh()?;
    sketch.warnings.iter().for_each(|warning| tell("warning", warning));
    let grid = Grid::from_mesh(&sketch.mesh);
    let mut files = picture_files("", vec![&figures::mesh(&sketch)?])?;
    for (name, text) in [("mesh.vtu", grid.to_vtu()), ("mesh.off", grid.to_off())] {
        files.push((name.into(), text.map_err(Failure::other)?.into()));
    }
    folder.write(&files)?;
    print(&format!("{}\n", sketch.mesh.quality()))
}

fn picture_files(prefix: &str, figures: Vec<&Figure>) -> Result<Vec<Entry>, Failure> {
    let files = figures.par_iter().map(|Figure { name, picture, .. }| {
        Ok([
            (format!("{prefix}{name}.svg"), picture.svg().into()),
            (format!("{prefix}{name}.png"), picture.png()?),
        ])
    });
    Ok(files.collect::<Result<Vec<_>, Failure>>()?.into_iter().flatten().collect())
}

fn fields(Samples { points, values, triangles, .. }: &Samples) -> Grid {
    let mut grid = Grid::new();
    points.iter().for_each(|&point| _ = grid.add_point(point));
    triangles.iter().for_each(|triangle| grid.add_cell(triangle.corners));
    let values = || values.iter();
    grid.add_point_data(Array::vectors("displacement", values().map(|v| v.displacement)));
    grid.add_point_data(Array::components(
        "stress",
        ["xx", "yy", "xy"],
        values().map(|v| v.stress),
    ));
    grid.add_point_data(Array::scalars("stress_zz", values().map(|v| v.stress_zz)));
    grid.add_point_data(Array::scalars("von_mises", values().map(|v| v.von_mises)));
    grid.add_cell_data(Array::labels("region", triangles.iter().map(|t| t.region)));
    grid.add_cell_data(Array::labels("cell", triangles.iter().map(|t| t.cell)));
    grid
}
