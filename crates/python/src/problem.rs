//! A problem, and what can be done with it.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;

use polyfrac::internal::{polygon_stiffness, without_location};
use pyo3::prelude::*;
use report::figures::Film;

use crate::arrays::{Array, points};
use crate::fault::Fault;
use crate::job::run;
use crate::solution::{Sketch, Solution};

#[derive(FromPyObject)]
enum Value {
    Expression(String),
    Number(f64),
}

impl From<Value> for polyfrac::Value {
    fn from(value: Value) -> Self {
        match value {
            Value::Expression(text) => text.into(),
            Value::Number(number) => number.into(),
        }
    }
}

#[derive(Clone)]
#[pyclass(frozen, module = "polyfrac._core")]
pub(crate) struct Problem {
    pub inner: polyfrac::Problem,
    /// False if its text was made from a dict, so that lines would mean nothing to the user.
    has_lines: bool,
}

fn fault(error: polyfrac::Error, has_lines: bool) -> Fault {
    if has_lines { error.into() } else { without_location(error).into() }
}

impl Problem {
    pub(crate) fn fault(&self, error: polyfrac::Error) -> Fault {
        fault(error, self.has_lines)
    }

    /// Does `work` with a copy of the problem that Ctrl-C interrupts.
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        threads: Option<NonZeroUsize>,
        work: impl FnOnce(polyfrac::Problem) -> Result<T, polyfrac::Error> + Send + 'static,
    ) -> PyResult<T> {
        let Self { inner, has_lines } = self.clone();
        run(py, threads, move |flag| {
            work(inner.interruptible(flag)).map_err(|e| fault(e, has_lines))
        })
    }
}

#[pymethods]
impl Problem {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, folder: PathBuf) -> PyResult<Self> {
        let inner = run(py, None, |_| Ok(polyfrac::Problem::read(path)?))?;
        Ok(Self { inner: inner.relative_to(folder), has_lines: true })
    }

    #[staticmethod]
    fn parse(name: &str, text: &str, folder: PathBuf, has_lines: bool) -> Result<Self, Fault> {
        let inner = polyfrac::Problem::from_reader(name, text.as_bytes());
        Ok(Self { inner: inner.map_err(|e| fault(e, has_lines))?.relative_to(folder), has_lines })
    }

    fn source(&self) -> (&str, &str) {
        self.inner.source().unwrap_or_default()
    }

    fn json(&self) -> Result<String, Fault> {
        Ok(serde_json::to_string(&self.inner)?)
    }

    fn changed(
        &self,
        values: Vec<(String, Value)>,
        tolerance: Option<Value>,
    ) -> Result<Self, Fault> {
        let mut inner = self.inner.clone();
        for (name, value) in values {
            inner = inner.set(&name, value).map_err(|error| self.fault(error))?;
        }
        let inner = tolerance.into_iter().fold(inner, polyfrac::Problem::tolerance);
        Ok(Self { inner, has_lines: self.has_lines })
    }

    fn check(&self, py: Python<'_>) -> PyResult<String> {
        let summary = self.run(py, None, |problem| problem.check())?;
        Ok(serde_json::to_string(&summary).map_err(Fault::from)?)
    }

    fn sketch(&self, py: Python<'_>) -> PyResult<Sketch> {
        self.run(py, None, |problem| problem.mesh()).map(Sketch)
    }

    fn solve(&self, py: Python<'_>, grow: bool, threads: Option<NonZeroUsize>) -> PyResult<String> {
        let work = if grow { polyfrac::Problem::grow } else { polyfrac::Problem::solve };
        let results = self.run(py, threads, move |problem| work(&problem))?;
        Ok(serde_json::to_string(&results).map_err(Fault::from)?)
    }

    fn solve_with_field(
        &self,
        py: Python<'_>,
        grow: bool,
        threads: Option<NonZeroUsize>,
    ) -> PyResult<Solution> {
        self.run(py, threads, move |problem| {
            let mut film = Film::default();
            let shoot = |state: &polyfrac::Solution| {
                let states = state.results.growth.as_ref().map_or(1, |run| run.history.len());
                film.add(states - 1, &state.sketch.mesh);
                ControlFlow::Continue(())
            };
            let solution =
                if grow { problem.grow_with_field(shoot) } else { problem.solve_with_field() }?;
            Ok(Solution::new(problem, solution, film))
        })
    }

    fn polygon_stiffness(&self, py: Python<'_>, vertices: &[u8]) -> PyResult<Array> {
        let vertices = points(vertices);
        let matrix = self.run(py, None, move |problem| polygon_stiffness(&problem, &vertices))?;
        Ok(Array::floats(matrix.iter().copied()))
    }
}
