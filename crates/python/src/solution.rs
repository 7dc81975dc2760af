//! What there is to look at: meshes, fields, matrices and pictures.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use polyfrac::FieldValue;
use polyfrac::internal::Matrices;
use pyo3::prelude::*;
use rayon::prelude::*;
use report::figures::{self, Figures, Film};

use crate::arrays::{Array, points};
use crate::fault::Fault;
use crate::job::{Flag, run};

/// Lists of indices: all of them in a row, and the length of each.
type Lists = (Array, Array);

fn lists<L: ExactSizeIterator<Item = usize>>(all: impl Iterator<Item = L> + Clone) -> Lists {
    (Array::indices(all.clone().flatten()), Array::indices(all.map(|list| list.len())))
}

fn coordinates(points: &[[f64; 2]]) -> Array {
    Array::floats(points.iter().flatten().copied())
}

/// Seven numbers for each point; NaN where there is no value.
fn field(values: impl IntoIterator<Item = Option<FieldValue>>) -> Array {
    let numbers = |value: FieldValue| {
        let ([ux, uy], [xx, yy, xy]) = (value.displacement, value.stress);
        [ux, uy, xx, yy, xy, value.stress_zz, value.von_mises]
    };
    Array::floats(values.into_iter().flat_map(|value| value.map_or([f64::NAN; 7], numbers)))
}

#[pyclass(frozen, module = "polyfrac._core")]
pub(crate) struct Picture(pictures::Picture);

#[pymethods]
impl Picture {
    fn svg(&self) -> &str {
        self.0.svg()
    }

    fn png(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let picture = self.0.clone();
        run(py, None, move |_| Ok(picture.png()?))
    }
}

#[pyclass(frozen, module = "polyfrac._core")]
pub(crate) struct Sketch(pub polyfrac::Sketch);

#[pymethods]
impl Sketch {
    fn warnings(&self) -> Vec<String> {
        self.0.warnings.clone()
    }

    fn arrays(&self, py: Python<'_>) -> (Array, Lists) {
        let mesh = &self.0.mesh;
        py.detach(|| {
            let cells = mesh.cells().map(|cell| cell.outline().map(|s| s.vertices()[0].index()));
            (Array::floats(mesh.vertices().iter().flat_map(|at| [at.x, at.y])), lists(cells))
        })
    }

    fn picture(&self, py: Python<'_>, has_cells: bool) -> PyResult<Picture> {
        let sketch = self.0.clone();
        run(py, None, move |_| {
            let figure =
                if has_cells { figures::mesh(&sketch) } else { figures::model(&sketch, &[], &[]) };
            Ok(Picture(figure?.picture))
        })
    }
}

struct Kept {
    problem: polyfrac::Problem,
    solution: polyfrac::Solution,
    film: Film,
}

impl Kept {
    fn figures(&self) -> Result<Figures, Fault> {
        Ok(Figures::new(&self.solution, &self.solution.field.sample(), &self.film)?)
    }
}

#[pyclass(frozen, module = "polyfrac._core")]
pub(crate) struct Solution(Arc<Kept>);

impl Solution {
    pub(crate) fn new(
        problem: polyfrac::Problem,
        solution: polyfrac::Solution,
        film: Film,
    ) -> Self {
        Self(Arc::new(Kept { problem, solution, film }))
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Kept, Flag) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        let kept = Arc::clone(&self.0);
        run(py, None, move |flag| work(&kept, flag))
    }
}

/// The nodes, their displacements, the global matrix, and the cells' nodes and matrices.
type MatrixArrays = (Array, Array, (Array, Array, Array), Lists, Array);

#[pymethods]
impl Solution {
    fn json(&self) -> Result<String, Fault> {
        Ok(serde_json::to_string(&self.0.solution.results)?)
    }

    fn sketch(&self) -> Sketch {
        Sketch(self.0.solution.sketch.clone())
    }

    fn at(&self, py: Python<'_>, bytes: &[u8]) -> PyResult<Array> {
        let points = points(bytes);
        self.run(py, move |kept, flag| {
            let at = |point: [f64; 2]| {
                let is_wanted =
                    point.iter().all(|x| x.is_finite()) && !flag.load(Ordering::Relaxed);
                is_wanted.then(|| kept.solution.field.at(point))?
            };
            Ok(field(points.into_par_iter().map(at).collect::<Vec<_>>()))
        })
    }

    fn sample(&self, py: Python<'_>) -> PyResult<(Array, Array, Array)> {
        self.run(py, |kept, _| {
            let samples = kept.solution.field.sample();
            let triangles = Array::indices(samples.triangles.iter().flat_map(|t| t.corners));
            Ok((
                coordinates(&samples.points),
                field(samples.values.into_iter().map(Some)),
                triangles,
            ))
        })
    }

    fn matrices(&self, py: Python<'_>) -> PyResult<MatrixArrays> {
        self.run(py, |kept, _| {
            let Matrices { nodes, displacements, stiffness: (starts, rows, values), cells } =
                Matrices::of(&kept.solution)?;
            Ok((
                coordinates(&nodes),
                coordinates(&displacements),
                (Array::floats(values), Array::indices(rows), Array::indices(starts)),
                lists(cells.iter().map(|(nodes, _)| nodes.iter().copied())),
                Array::floats(cells.iter().flat_map(|(_, matrix)| matrix.iter().copied())),
            ))
        })
    }

    fn pictures(&self, py: Python<'_>) -> PyResult<Vec<(String, Picture)>> {
        self.run(py, |kept, _| {
            let figures = kept.figures()?;
            let all = figures.all().into_iter();
            Ok(all.map(|figure| (figure.name.clone(), Picture(figure.picture.clone()))).collect())
        })
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |kept, _| Ok(report::html(&kept.problem, &kept.solution, &kept.figures()?)))
    }

    fn summary(&self) -> String {
        report::html_summary(&self.0.solution)
    }
}
