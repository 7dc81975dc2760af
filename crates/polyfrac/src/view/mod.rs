//! A solve that keeps what there is to look at: the model, the field and the way to the tolerance.

mod field;
mod matrices;
mod samples;
mod sketch;

use std::sync::Arc;

use polymesh::Nodes;

pub use field::{Field, FieldValue};
pub use matrices::{Matrices, polygon_stiffness};
pub use samples::{Samples, Triangle};
pub use sketch::{Arrow, Hold, LoadSketch, Sketch, Spread};

use crate::error::{Error, ErrorKind, Result};
use crate::model::Model;
use crate::once::Solved;
use crate::problem::Problem;
use crate::results::Results;
use crate::{driver, fixed};

/// What [`Problem::solve_with_field`] gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The results, as [`Problem::solve`] gives them.
    pub results: Results,
    /// The final mesh.
    pub sketch: Sketch,
    /// Displacement and stress throughout the body.
    pub field: Field,
    /// The solves on the way to the tolerance, the final one included. A fixed solve has none.
    pub rounds: Vec<Round>,
    /// With the mesh, all that is needed to form its equations again.
    system: (Model, Nodes),
}

impl Solution {
    pub(crate) fn recorded(
        solve: impl FnOnce(Option<&mut Record>) -> Result<Results>,
    ) -> Result<Self> {
        let mut record = Record::default();
        let results = solve(Some(&mut record))?;
        let lost = || Error::general(ErrorKind::Failed, "the solve kept no field");
        let (sketch, field, system) = record.last.ok_or_else(lost)?;
        Ok(Self { results, sketch, field, rounds: record.rounds, system })
    }
}

/// One solve on the way to a tolerance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Round {
    /// The number of cells.
    pub cells: usize,
    /// The number of unknowns.
    pub dofs: usize,
    /// K_I and K_II at each tip.
    pub k: Vec<[f64; 2]>,
    /// The strain energy.
    pub strain_energy: f64,
    /// The largest ratio of an estimated error to what the tolerance allows.
    pub excess: f64,
}

/// What a driver leaves for a [`Solution`].
#[derive(Default)]
pub(crate) struct Record {
    rounds: Vec<Round>,
    last: Option<(Sketch, Field, (Model, Nodes))>,
}

impl Record {
    pub(crate) fn round(&mut self, results: &Results, excess: f64) {
        let &Results { cells, dofs, strain_energy, .. } = results;
        let k = results.tips.iter().map(|tip| [tip.k_i, tip.k_ii]).collect();
        self.rounds.push(Round { cells, dofs, k, strain_energy, excess });
    }

    pub(crate) fn keep(&mut self, solved: &Solved<'_>) -> Result<()> {
        let mesh = Arc::new(solved.mesh.clone());
        let field = Field::new(Arc::clone(&mesh), solved)?;
        let model = Model { interrupt: Default::default(), ..solved.model.clone() };
        self.last = Some((Sketch::new(&model, mesh), field, (model, solved.nodes.clone())));
        Ok(())
    }
}

impl Problem {
    /// As [`solve`](Self::solve), and keeps the mesh and the field.
    ///
    /// ```
    /// use polyfrac::{Load, Material, Plane, Problem, Shape};
    ///
    /// let bar = Shape::rectangle([0, 0], [4, 1]);
    /// let solution = Problem::new(Plane::Stress, Material::isotropic(200e3, 0.3), bar)
    ///     .load(Load::traction("left", [-5, 0]))
    ///     .load(Load::traction("right", [5, 0]))
    ///     .solve_with_field()?;
    /// let value = solution.field.at([1.0, 0.5]).expect("a point of the bar");
    /// assert!((value.von_mises - 5.0).abs() < 1e-9);
    /// # Ok::<(), polyfrac::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    pub fn solve_with_field(&self) -> Result<Solution> {
        Solution::recorded(|record| self.solve_into(record))
    }

    /// Meshes without solving. The mesh is that of a fixed analysis, or else the one from which a
    /// solve to a tolerance starts.
    ///
    /// # Errors
    /// If a value is out of range, the parts do not fit together, or a limit is exceeded.
    pub fn mesh(&self) -> Result<Sketch> {
        self.with_model(|model: &Model| {
            let fixed::Discretised { mesh, warnings, .. } = match model.settings.is_fixed() {
                true => fixed::discretise(model)?,
                false => driver::first_mesh(model)?.into(),
            };
            let mut sketch = Sketch::new(model, Arc::new(mesh));
            sketch.warnings.extend(warnings);
            Ok(sketch)
        })
    }
}
