//! The stiffness and nodal forces of one cell.

use crate::cell::{check_displacements, strain_matrix};
use crate::scaled::Radial;
use crate::{CellField, Error, Material};
use nalgebra::{DMatrix, DVector, Vector2};
use std::sync::Arc;

/// A cell condensed onto its nodes: they need the forces K u − f to take the displacements u.
#[derive(Clone, Debug, Default)]
pub struct CellSystem {
    pub(crate) stiffness: DMatrix<f64>,
    pub(crate) load: DVector<f64>,
    pub(crate) radial: Option<Arc<Radial>>,
}

impl CellSystem {
    /// The symmetric stiffness matrix K.
    pub fn stiffness(&self) -> &DMatrix<f64> {
        &self.stiffness
    }

    /// The nodal forces f.
    pub fn load(&self) -> &DVector<f64> {
        &self.load
    }

    /// The strain energy that the loads add to ½ uᵀK u. Only supports make it depend on u.
    ///
    /// The unbounded energy within the [radius](crate::Loads::centre_radius) of a point force is left out.
    #[doc(hidden)]
    pub fn load_energy(&self, displacements: &[Vector2<f64>]) -> f64 {
        self.radial.as_ref().map_or(0.0, |radial| radial.load_energy(displacements))
    }

    /// The size of the last terms kept of the loads inside the cell and on its rays, as the square
    /// root of about the energy that they carry. It is zero if the loads are fully resolved.
    pub fn unresolved_load(&self) -> f64 {
        self.radial.as_ref().map_or(0.0, |radial| radial.unresolved)
    }

    /// [`Element::field`](crate::Element::field) at no further cost, where forming the system has already solved the
    /// interior: in open and in loaded scaled boundary cells.
    #[doc(hidden)]
    pub fn field(&self, displacements: &[Vector2<f64>]) -> Option<Result<CellField, Error>> {
        let radial = self.radial.clone()?;
        let checked = check_displacements(self.load.len() / 2, displacements);
        Some(checked.map(|()| CellField::scaled(radial, displacements)))
    }

    /// Makes it the zero system of `n` unknowns, in the same memory.
    pub(crate) fn reset(&mut self, n: usize) {
        crate::matrix::reset(&mut self.stiffness, n, n);
        self.load.resize_vertically_mut(n, 0.0);
        self.load.fill(0.0);
        self.radial = None;
    }

    pub(crate) fn add_force(&mut self, node: usize, force: Vector2<f64>) {
        self.load[2 * node] += force.x;
        self.load[2 * node + 1] += force.y;
    }

    /// Adds `weight` BᵀDB to the lower blocks, for shape functions with these gradients.
    pub(crate) fn add_stiffness(
        &mut self,
        gradients: &[Vector2<f64>],
        material: &Material,
        weight: f64,
    ) {
        let n = self.load.len();
        for (j, columns) in self.stiffness.as_mut_slice().chunks_exact_mut(2 * n).enumerate() {
            let stress = material.stiffness() * strain_matrix(gradients[j] * weight);
            for (column, s) in columns.chunks_exact_mut(n).zip(stress.as_slice().chunks_exact(3)) {
                for (entry, g) in column.chunks_exact_mut(2).zip(gradients).skip(j) {
                    entry[0] += g.x * s[0] + g.y * s[2];
                    entry[1] += g.y * s[1] + g.x * s[2];
                }
            }
        }
    }
}
