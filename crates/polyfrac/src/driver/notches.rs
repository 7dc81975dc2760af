//! The generalised intensity factors as goals.

use nalgebra::{Vector2, Vector3};

use super::corners::curvature;
use super::duals::Source;
use super::goals::{Goal, Kind, Rate, Share};
use crate::once::Solved;

/// Adds a goal for each mode of each notch, in the units of a crack's K.
pub(super) fn sources(solved: &Solved<'_>, goals: &mut Vec<Goal>) -> Vec<Source> {
    let mut sources = Vec::new();
    for (i, (notch, field)) in solved.model.notches.iter().zip(&solved.notch_fields).enumerate() {
        let (cell, nodes) = (solved.mesh.cell(field.cell), solved.nodes.of_cell(field.cell));
        let radius = (solved.nodes.positions()[nodes[0].index()] - notch.position).norm();
        let bends = notch.curves.iter().map(|curve| curvature(curve, notch.position).abs());
        let turn = radius * bends.fold(0.0, f64::max);
        let u = |k: usize| solved.solution.displacements()[nodes[k].index()];
        let x = |k: usize| solved.nodes.positions()[nodes[k].index()];
        let (moved, arm) = (|k| u(k) - u(0), |k| x(k) - x(0));
        // A rotation does no work on any contour, curved or not.
        let sum = |of: &dyn Fn(usize) -> f64| (0..nodes.len()).map(of).sum::<f64>();
        let rotation = sum(&|k| arm(k).perp(&moved(k))) / sum(&|k| arm(k).norm_squared());
        let strained = |k| moved(k) - Vector2::new(-arm(k).y, arm(k).x) * rotation;
        for (mode, factor) in field.factors.iter().enumerate() {
            let unit = notch.to_crack_units(mode);
            let forces: Vec<_> = factor.weights.iter().map(|weight| weight * unit).collect();
            // The size of what is summed to give K, the stronger modes' parts included.
            let gross = |of: &dyn Fn(usize) -> Vector2<f64>| -> f64 {
                forces.iter().enumerate().map(|(k, f)| f.norm() * of(k).norm()).sum()
            };
            let mut goal = Goal::new(Kind::Notch(i, mode), Vector3::x() * (factor.value * unit));
            (goal.modes_of, goal.round_off) =
                (Some(field.cell), (factor.rounding * gross(&moved)).powi(2));
            // The cell takes curves for straight, which only a smaller one can mend.
            let exponents = notch.modes.exponents();
            let power = 1.0 + exponents[0].re - exponents[mode].re;
            let rate = Rate::Size { at: notch.position, radius, power };
            let edge = cell.sides().next().filter(|_| turn > 0.0).map(|side| side.edge().id());
            goal.shares.extend(edge.map(|edge| Share {
                edge,
                error: turn * gross(&strained),
                rate,
            }));
            sources.push(Source { goal: goals.len(), cell: field.cell, forces: vec![forces] });
            goals.push(goal);
        }
    }
    sources
}
