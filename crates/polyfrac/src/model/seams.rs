//! Lines and points for the mesh to follow, because a load jumps or has a kink there.

use nalgebra::{Point2, Vector2};
use polymesh::{Cell, Curve, Mesh};

use super::geometry::{Cause, TYPING_GAP};
use super::{Function, Model};
use crate::error::Result;
use crate::expression::{Affine, Interval};
use crate::wording::rough;

/// The most seams in one body, and the most creases of one load. Further ones are only sampled.
const MOST: usize = 64;
/// A cell is sampled on the spokes to these points of its sides, and at these points of each spoke.
const SAMPLES: [f64; 4] = [0.02, 0.3, 0.7, 0.98];

impl Model {
    /// A warning if a body force jumps inside a sector of a cell, as it may along a curve.
    pub(crate) fn loose_jump(&self, mesh: &Mesh) -> Option<String> {
        let jump = |force: &Function, (cell, side): (Cell<'_>, Curve)| {
            let ends = SAMPLES.into_iter().map(|t| side.point(t));
            let mut points = ends.flat_map(|end| SAMPLES.map(|xi| cell.centre().lerp(&end, xi)));
            let first = force.steps(points.next()?);
            points.find(|&point| force.steps(point) != first)
        };
        let mut forces = self.body_forces().filter(|f| f.may_jump() && !self.settings.is_fixed());
        let sectors = || mesh.cells().flat_map(|cell| cell.sides().map(move |s| (cell, s.curve())));
        let at = forces.find_map(|force| sectors().find_map(|sector| jump(force, sector)))?;
        Some(format!(
            "a body force jumps inside the cells near {}, so the error may be above its estimate: \
             draw a [[region]] of the same material with a side along the jump",
            rough(at, self.geometry.size)
        ))
    }

    /// Those of x and y in the body.
    fn ranges(&self) -> [Interval; 2] {
        let [low, high] = self.domain.bounds();
        [[low.x, high.x], [low.y, high.y]]
    }

    /// Marks each point where a straight crease of a load crosses that load's lines.
    pub(super) fn mark_creases(&mut self) -> Result<()> {
        let (within, marks) = (self.ranges(), self.geometry.marks.len());
        let geometry = &mut self.geometry;
        for load in &self.loads {
            let Some(place) = load.place() else { continue };
            for function in load.functions().iter().filter(|function| !function.is_constant()) {
                for crease in function.creases(within).into_iter().take(MOST) {
                    let lines = self.domain.lines().filter(|&line| place.covers_line(line));
                    let resolution = geometry.resolution;
                    for at in lines.flat_map(|line| crossings(line.curve(), crease, resolution)) {
                        if !geometry.is_marked(at, Cause::SegmentEnd) {
                            geometry.mark(at, Cause::SegmentEnd, &function.key);
                        }
                    }
                }
            }
        }
        if geometry.marks.len() > marks {
            self.domain = geometry.domain(&[])?;
        }
        Ok(())
    }

    /// Gives the geometry each straight crease of the body forces that it can take.
    pub(super) fn sew_seams(&mut self) {
        let [low, high] = self.domain.bounds();
        let (middle, reach) = (nalgebra::center(&low, &high), (high - low).norm());
        let within = self.ranges();
        let creases: Vec<_> = self.body_forces().flat_map(|force| force.creases(within)).collect();
        for crease in creases {
            let crease = crease / crease.xy().norm();
            let (normal, along) = (crease.xy(), Vector2::new(-crease.y, crease.x));
            let offset = normal.dot(&middle.coords) + crease.z;
            let ends = [-reach, reach].map(|s| middle - normal * offset + along * s);
            let geometry = &mut self.geometry;
            let is_same = |old: &[Point2<f64>; 2]| {
                ends.iter().all(|&end| old.iter().any(|&other| geometry.coincide(end, other)))
            };
            let crosses =
                offset.abs() + geometry.resolution < 0.5 * normal.abs().dot(&(high - low));
            if crosses && geometry.seams.len() < MOST && !geometry.seams.iter().any(is_same) {
                geometry.seams.push(ends);
                // It may be tangent to a hole.
                if geometry.domain(&[]).is_err() {
                    geometry.seams.pop();
                }
            }
        }
    }
}

/// Where a crease crosses a line, away from its ends.
fn crossings(curve: Curve, crease: Affine, resolution: f64) -> impl Iterator<Item = Point2<f64>> {
    let parts: u32 = if curve.is_straight() { 1 } else { 32 };
    let height = move |t: f64| crease.dot(&curve.point(t).coords.push(1.0)) / crease.xy().norm();
    let halve = move |[from, to]: [f64; 2], _| {
        let middle = 0.5 * (from + to);
        if (height(from) > 0.0) == (height(middle) > 0.0) { [middle, to] } else { [from, middle] }
    };
    let crosses = move |ends: &[f64; 2]| {
        let [a, b] = ends.map(height);
        (a > 0.0) != (b > 0.0) && (a - b).abs() > resolution
    };
    let brackets = (0..parts).map(move |k| [k, k + 1].map(|k| f64::from(k) / f64::from(parts)));
    let roots =
        brackets.filter(crosses).map(move |ends| (0..f64::MANTISSA_DIGITS).fold(ends, halve)[0]);
    roots.filter(|t| t.min(1.0 - t) > TYPING_GAP).map(move |t| curve.point(t))
}
