//! The scaled boundary polygon.
//!
//! A point is the centre plus ξ times a point of the boundary. With t = ln ξ and ′ = d/dt, the
//! nodal displacements u(t) and forces q(t) of the scaled boundary obey
//! q = E0 u′ + E1ᵀu and q′ = E1 u′ + E2 u − F.

mod batches;
mod centre;
mod coefficients;
mod doubling;
#[cfg(feature = "eigenvectors")]
mod eigenvectors;
mod ends;
mod field;
mod history;
mod load_series;
mod modes;
mod outline;
mod radial;
mod reciprocal;
mod tables;

#[cfg(feature = "eigenvectors")]
pub use eigenvectors::eigenvector_stiffness;
pub use modes::Modes;
pub(crate) use {batches::Batches, field::ScaledField, radial::Radial, reciprocal::Dual};

use crate::cell::check_displacements;
use crate::{Cell, CellField, CellSystem, Element, Error, Loads, Scratch};
use coefficients::Coefficients;
use dense::Entry;
use doubling::Rings;
use ends::Ends;
use nalgebra::{DMatrix, DVector, Vector2};
use outline::Outline;
use std::sync::Arc;

/// The scaled boundary polygon: polynomials of any order up to 64 along the sides, and the exact
/// solution along each line from the centre, so that a singularity there costs no accuracy.
///
/// A cell of n unknowns takes about 30 n³ operations. Small cells of one shape go eight at a time
/// through [`stiffnesses`](Element::stiffnesses).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ScaledBoundary;

/// Room for one cell, or for eight with sides of the same orders.
#[derive(Debug, Default)]
pub(crate) struct Workspace<T: Entry> {
    outlines: Vec<Outline>,
    coefficients: Coefficients<T>,
    rings: Rings<T>,
}

impl<T: Entry> Workspace<T> {
    fn set<'a>(&mut self, cell_in: impl Fn(usize) -> Cell<'a>) -> Result<(), Error> {
        self.outlines.resize_with(T::COUNT, Outline::default);
        for (lane, outline) in self.outlines.iter_mut().enumerate() {
            outline.set(&cell_in(lane))?;
        }
        self.coefficients.set(&self.outlines)
    }

    /// Writes the stiffness into the zero matrix `k`.
    fn condense(&mut self, loads: &Loads<'_>, k: &mut DMatrix<T>) -> Result<(), Error> {
        let ends = Ends::new(self.outlines[0].nodes.len(), loads);
        self.rings.stiffness_into(&self.coefficients, &ends, k.as_mut_slice())
    }
}

impl Workspace<f64> {
    fn radial(&self, loads: &Loads<'_>, system: &mut CellSystem) -> Result<Arc<Radial>, Error> {
        Radial::new(&self.outlines[0], &self.coefficients, loads, system).map(Arc::new)
    }

    /// The system without the loads' part.
    fn system_into(
        &mut self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        system: &mut CellSystem,
    ) -> Result<(), Error> {
        self.set(|_| *cell)?;
        loads.check(cell)?;
        system.reset(2 * cell.nodes.len());
        self.condense(loads, &mut system.stiffness)
    }
}

impl Element for ScaledBoundary {
    fn system_into(
        &self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        scratch: &mut Scratch,
        system: &mut CellSystem,
    ) -> Result<(), Error> {
        scratch.scaled.system_into(cell, loads, system)?;
        if cell.open || !loads.is_empty() {
            system.radial = Some(scratch.scaled.radial(loads, system)?);
        }
        Ok(())
    }

    fn field(
        &self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        displacements: &[Vector2<f64>],
    ) -> Result<CellField, Error> {
        let (mut workspace, mut system) = (Workspace::default(), CellSystem::default());
        workspace.system_into(cell, loads, &mut system)?;
        check_displacements(cell.nodes.len(), displacements)?;
        Ok(CellField::scaled(workspace.radial(loads, &mut system)?, displacements))
    }

    fn stiffnesses(
        &self,
        cells: &[Cell<'_>],
        scratch: &mut Scratch,
        take: &mut dyn FnMut(usize, &DMatrix<f64>),
    ) -> Result<(), (usize, Error)> {
        scratch.batches.run(cells, &mut scratch.scaled, take)
    }

    fn respects_similarity(&self) -> bool {
        true
    }

    fn field_given(
        &self,
        stiffness: DMatrix<f64>,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        displacements: &[Vector2<f64>],
    ) -> Result<CellField, Error> {
        let (mut workspace, n) = (Workspace::default(), 2 * cell.nodes.len());
        workspace.set(|_| *cell)?;
        loads.check_plain(cell)?;
        check_displacements(cell.nodes.len(), displacements)?;
        if stiffness.shape() != (n, n) {
            return Err(Error::NodeCount { expected: n / 2, found: stiffness.nrows() / 2 });
        }
        let mut system = CellSystem { stiffness, load: DVector::zeros(n), radial: None };
        Ok(CellField::scaled(workspace.radial(loads, &mut system)?, displacements))
    }
}
