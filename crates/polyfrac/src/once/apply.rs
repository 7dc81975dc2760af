//! A model's materials, supports and loads, put on a mesh.

use std::sync::Arc;

use elements::Error::{MixedMaterials, OpenCell};
use elements::{CellField, CellSystem, Laplace, Loads, ScaledBoundary, Scratch, Smoothed};
use nalgebra::Vector2;
use polymesh::{Mesh, Nodes};
use solver::{KnownCells, Solution};

use super::explain::{check_size, solver_error};
use crate::error::Result;
use crate::model::{Function, Load, Model, Place};
use crate::problem::Element;

/// The solver's body has unit thickness. An expression with no value gives it NaN, which it refuses.
pub(super) fn solve<'a>(
    model: &'a Model,
    mesh: &'a Mesh,
    nodes: &'a Nodes,
    element: Element,
    known: &[Arc<KnownCells>],
) -> Result<Solution<'a>> {
    let entries = mesh.cells().map(|cell| (2.0 * nodes.of_cell(cell.id()).len() as f64).powi(2));
    check_size(2.0 * nodes.positions().len() as f64, entries.sum())?;
    let mut problem = solver::Problem::new(mesh, nodes, model.materials[0]).reusing(known);
    problem = match element {
        Element::Sbfem => problem,
        Element::Laplace => problem.element(WithTips(Laplace)),
        Element::Smoothed => problem.element(WithTips(Smoothed::default())),
    };
    for (region, &material) in model.materials.iter().enumerate().skip(1) {
        problem = problem.region_material(region, material);
    }
    let find = |place: &Place| match place {
        &Place::Point(p) => solver::Place::Point(p),
        _ => solver::Place::Edges(place.edges(mesh).map(|edge| edge.id()).collect()),
    };
    let value = |function: &'a Function| move |p| function.at(p).unwrap_or(f64::NAN);
    for support in &model.supports {
        let mut held = solver::Support::on(find(&support.place));
        if let Some(ux) = &support.displacement[0] {
            held = held.ux(value(ux));
        }
        if let Some(uy) = &support.displacement[1] {
            held = held.uy(value(uy));
        }
        problem = problem.support(held);
    }
    for load in &model.loads {
        problem = match (load, load.place()) {
            (_, Some(place)) => problem.traction(find(place), |at, normal| {
                load.traction(at, normal, model.thickness).unwrap_or(Vector2::repeat(f64::NAN))
            }),
            (Load::Force(at, force), _) => problem.force(*at, force / model.thickness),
            (Load::Body([x, y]), _) => {
                problem.body_force(move |p| Vector2::new(value(x)(p), value(y)(p)))
            }
            _ => problem,
        };
    }
    problem.solve().map_err(|error| solver_error(model, error))
}

/// A linear element, with scaled boundary cells at the tips and notches, where it has no K to give.
struct WithTips<E>(E);

impl<E: elements::Element> elements::Element for WithTips<E> {
    fn system_into(
        &self,
        cell: &elements::Cell<'_>,
        loads: &Loads<'_>,
        scratch: &mut Scratch,
        system: &mut CellSystem,
    ) -> std::result::Result<(), elements::Error> {
        match self.0.system_into(cell, loads, scratch, system) {
            Err(OpenCell | MixedMaterials) => {
                ScaledBoundary.system_into(cell, loads, scratch, system)
            }
            other => other,
        }
    }

    fn field(
        &self,
        cell: &elements::Cell<'_>,
        loads: &Loads<'_>,
        displacements: &[Vector2<f64>],
    ) -> std::result::Result<CellField, elements::Error> {
        match self.0.field(cell, loads, displacements) {
            Err(OpenCell | MixedMaterials) => ScaledBoundary.field(cell, loads, displacements),
            other => other,
        }
    }
}
