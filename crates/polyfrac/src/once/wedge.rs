//! The solution near a corner of one material, from its angle and the conditions on its two lines.

use std::f64::consts::FRAC_PI_4;

use elements::{Axis, Cell, Element, Loads, Material, Ray, ScaledBoundary, Side};
use nalgebra::{Matrix3x4, Matrix4, Point2, RowVector3, RowVector4, Vector2, Vector4};
use polymesh::Corner;

use crate::model::{Function, Model};

/// The order of the cell that finds the modes.
const ORDER: usize = 6;
/// Prescribed displacements are differentiated over this much of their line.
const STEP: f64 = 1e-4;
/// Conditions that disagree by less than this, relative to the stress, agree.
const AGREEMENT: f64 = 1e-5;
/// Conditions this nearly dependent are dependent.
const DEPENDENT: f64 = 1e-6;

pub(super) struct Wedge<'a> {
    model: &'a Model,
    corner: Corner<'a>,
    material: &'a Material,
    /// By line, then by axis.
    held: [[Option<&'a Function>; 2]; 2],
}

impl<'a> Wedge<'a> {
    pub(super) fn new(model: &'a Model, corner: Corner<'a>, material: &'a Material) -> Self {
        let held = corner.lines.map(|line| model.held_on(line));
        Self { model, corner, material, held }
    }

    /// The unit vector this fraction of the way from the first line to the last.
    fn direction(&self, fraction: f64) -> Vector2<f64> {
        let (sin, cos) = (self.corner.heading + fraction * self.corner.angle).sin_cos();
        Vector2::new(cos, sin)
    }

    /// Whether the unloaded wedge has a mode of unbounded stress. One scaled boundary cell has all
    /// the wedge's modes, and a lopsided movement of its rim excites them.
    pub(super) fn has_singular_mode(&self) -> bool {
        let count = (self.corner.angle / FRAC_PI_4).ceil().max(1.0) as usize;
        let rule = shapefns::gauss_lobatto(ORDER + 1);
        let of_side = |side| rule.points()[1..].iter().map(move |x| side as f64 + 0.5 + 0.5 * x);
        let places = [0.0].into_iter().chain((0..count).flat_map(of_side));
        let fractions: Vec<_> = places.map(|place| place / count as f64).collect();
        let nodes: Vec<_> = fractions.iter().map(|&s| Point2::from(self.direction(s))).collect();
        let movement = |&s: &f64| {
            Vector2::from_fn(|axis, _| {
                let factor = |line: usize, away: f64| self.held[line][axis].map_or(1.0, |_| away);
                [1.0 + 2.0 * s * s, 2.0 - 3.0 * s][axis] * factor(0, s) * factor(1, 1.0 - s)
            })
        };
        let moved: Vec<_> = fractions.iter().map(movement).collect();
        let mut loads = Loads::default();
        for (ray, held) in [Ray::First, Ray::Last].into_iter().zip(self.held) {
            for (axis, _) in [Axis::X, Axis::Y].into_iter().zip(held).filter(|(_, u)| u.is_some()) {
                loads = loads.hold(ray, axis, &|_| 0.0);
            }
        }
        let sides = vec![Side::new(ORDER, self.material); count];
        let field =
            ScaledBoundary.field(&Cell::open(&nodes, &sides, Point2::origin()), &loads, &moved);
        field.is_ok_and(|field| field.is_singular_at(Point2::origin()))
    }

    /// Whether one displacement gradient meets the conditions of both lines at the corner. If none
    /// does, the stress depends on the direction from which the corner is approached.
    pub(super) fn admits_uniform_stress(&self, typical_stress: f64) -> bool {
        let Some((matrix, wanted)) = self.conditions() else { return false };
        let svd = matrix.try_svd(true, true, f64::EPSILON, 1000);
        svd.and_then(|svd| svd.solve(&wanted, DEPENDENT).ok()).is_none_or(|gradient| {
            (matrix * gradient - wanted).norm() <= AGREEMENT * wanted.norm().max(typical_stress)
        })
    }

    /// Two equations for each line on the modulus times (u_x,x  u_x,y  u_y,x  u_y,y). `None` if a
    /// load has no value at the corner.
    fn conditions(&self) -> Option<(Matrix4<f64>, Vector4<f64>)> {
        let (at, modulus) = (self.corner.position, self.material.modulus());
        let strain = Matrix3x4::new(1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0);
        let stress = self.material.stiffness() * strain / modulus;
        let (mut matrix, mut wanted) = (Matrix4::zeros(), Vector4::zeros());
        for (i, line) in self.corner.lines.into_iter().enumerate() {
            let along = self.direction(i as f64);
            let n = Vector2::new(along.y, -along.x) * [1.0, -1.0][i];
            let beside = at + along * self.model.geometry.hair;
            let loads =
                self.model.loads_on(line).map(|l| l.traction(beside, n, self.model.thickness).ok());
            let traction: Vector2<f64> = loads.sum::<Option<_>>()?;
            for axis in 0..2 {
                let (row, value) = if let Some(u) = self.held[i][axis] {
                    let h = STEP * line.curve().length();
                    let [a, b, c] = [0.0, h, 2.0 * h].map(|s| u.at(at + along * s).ok());
                    let mut row = RowVector4::zeros();
                    row.fixed_columns_mut::<2>(2 * axis).copy_from(&along.transpose());
                    (row, modulus * (4.0 * (b? - a?) - (c? - a?)) / (2.0 * h))
                } else {
                    let normal = [RowVector3::new(n.x, 0.0, n.y), RowVector3::new(0.0, n.y, n.x)];
                    (normal[axis] * stress, traction[axis])
                };
                matrix.set_row(2 * i + axis, &row);
                wanted[2 * i + axis] = value;
            }
        }
        Some((matrix, wanted))
    }
}
