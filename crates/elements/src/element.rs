//! What every formulation offers.

use crate::scaled::{Batches, Workspace};
use crate::{Cell, CellField, CellSystem, Error, Loads};
use nalgebra::{DMatrix, Vector2};

/// A formulation of elasticity on one polygon, of unit thickness.
///
/// Implement it to choose between the formulations cell by cell, passing each call on to one of
/// them. Any method added later will have a default.
pub trait Element: Send + Sync {
    /// Writes the cell's stiffness and the nodal forces equivalent to `loads`.
    ///
    /// # Errors
    /// If this element cannot handle the cell or the loads. `system` is then meaningless.
    fn system_into(
        &self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        scratch: &mut Scratch,
        system: &mut CellSystem,
    ) -> Result<(), Error>;

    /// The field inside the cell when its nodes have these displacements.
    ///
    /// # Errors
    /// As [`system_into`](Self::system_into), or if there is not one finite displacement per node.
    fn field(
        &self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        displacements: &[Vector2<f64>],
    ) -> Result<CellField, Error>;

    /// Gives `take` the index and the stiffness of each of many unloaded cells, in any order. It may
    /// be much faster than one cell at a time.
    ///
    /// # Errors
    /// The index of a cell that this element cannot handle, and the cause.
    fn stiffnesses(
        &self,
        cells: &[Cell<'_>],
        scratch: &mut Scratch,
        take: &mut dyn FnMut(usize, &DMatrix<f64>),
    ) -> Result<(), (usize, Error)> {
        let mut system = CellSystem::default();
        for (i, cell) in cells.iter().enumerate() {
            self.system_into(cell, &Loads::default(), scratch, &mut system).map_err(|e| (i, e))?;
            take(i, &system.stiffness);
        }
        Ok(())
    }

    /// As [`field`](Self::field), spared the cost of finding the cell's stiffness again. The cell
    /// must not be held at its centre.
    ///
    /// # Errors
    /// As [`field`](Self::field).
    #[doc(hidden)]
    fn field_given(
        &self,
        _stiffness: DMatrix<f64>,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        displacements: &[Vector2<f64>],
    ) -> Result<CellField, Error> {
        self.field(cell, loads, displacements)
    }

    /// Whether a cell of isotropic material that is turned, mirrored, scaled or numbered from another
    /// vertex keeps its stiffness, in the axes that go with it.
    #[doc(hidden)]
    fn respects_similarity(&self) -> bool {
        false
    }

    /// The stiffness of one unloaded cell, in a new matrix.
    ///
    /// # Errors
    /// If this element cannot handle the cell.
    fn stiffness(&self, cell: &Cell<'_>) -> Result<DMatrix<f64>, Error> {
        let mut system = CellSystem::default();
        self.system_into(cell, &Loads::default(), &mut Scratch::default(), &mut system)?;
        Ok(system.stiffness)
    }
}

impl<E: Element + ?Sized> Element for &E {
    fn respects_similarity(&self) -> bool {
        (**self).respects_similarity()
    }

    fn system_into(
        &self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        scratch: &mut Scratch,
        system: &mut CellSystem,
    ) -> Result<(), Error> {
        (**self).system_into(cell, loads, scratch, system)
    }

    fn field(
        &self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        displacements: &[Vector2<f64>],
    ) -> Result<CellField, Error> {
        (**self).field(cell, loads, displacements)
    }

    fn stiffnesses(
        &self,
        cells: &[Cell<'_>],
        scratch: &mut Scratch,
        take: &mut dyn FnMut(usize, &DMatrix<f64>),
    ) -> Result<(), (usize, Error)> {
        (**self).stiffnesses(cells, scratch, take)
    }

    fn field_given(
        &self,
        stiffness: DMatrix<f64>,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        displacements: &[Vector2<f64>],
    ) -> Result<CellField, Error> {
        (**self).field_given(stiffness, cell, loads, displacements)
    }
}

/// Working memory that elements reuse from cell to cell. Keep one per thread.
#[derive(Debug, Default)]
pub struct Scratch {
    pub(crate) scaled: Workspace<f64>,
    pub(crate) batches: Batches,
    pub(crate) gradients: Vec<Vector2<f64>>,
}
