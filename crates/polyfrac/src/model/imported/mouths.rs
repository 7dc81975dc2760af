//! Cracks that a file's rounded coordinates leave just short of its lines.

use std::f64::consts::PI;

use nalgebra::Point2;
use polymesh::{Domain, Line};

use super::{Import, Parts};
use crate::model::geometry::{MOST_ROUNDING, foot};

/// A move of more than this share of the body's size gets a warning.
const NOTICEABLE: f64 = 1e-5;
/// Lines that turn by less than this, in radians, make no corner.
const SMOOTH: f64 = 1e-3;

impl Import {
    /// Moves each end of a crack onto the corner or line that it misses by mere rounding. A mouth
    /// would otherwise be a tip behind a sliver of material, which also holds the crack shut.
    pub(super) fn land_cracks(&self, parts: &mut Parts, warnings: &mut Vec<String>) {
        if parts.cracks.is_empty() {
            return;
        }
        let mut builder = Domain::builder(parts.body.0.clone());
        builder = parts.holes.iter().fold(builder, |b, hole| b.hole(hole.0.clone()));
        builder = parts.regions.iter().fold(builder, |b, region| b.region(region.0.clone()));
        // Building it with the cracks will tell what is wrong.
        let Ok(domain) = builder.build() else { return };
        let [low, high] = domain.bounds();
        let size = (high - low).max();
        let corners = domain.corners().filter(|corner| (corner.angle - PI).abs() > SMOOTH);
        let corners: Vec<_> = corners.map(|corner| corner.position).collect();
        for (crack, name, _) in &mut parts.cracks {
            let points = crack.points_mut();
            let count @ 2.. = points.len() else { continue };
            for (i, next) in [(0, 1), (count - 1, count - 2)] {
                let end = points[i];
                let reach = self.precision(size).min(MOST_ROUNDING * (points[next] - end).norm());
                points[i] = landing(&domain, &corners, end, reach).unwrap_or(end);
                let step = (points[i] - end).norm();
                if step > NOTICEABLE * size {
                    let what = format!("`{name}` was moved by {step:.1e} to end on the outline");
                    warnings.push(self.doubt(end, &what));
                }
            }
        }
    }
}

/// The nearest corner or line within `reach`. An end outside the body is trimmed, and needs no line.
fn landing(
    domain: &Domain,
    corners: &[Point2<f64>],
    end: Point2<f64>,
    reach: f64,
) -> Option<Point2<f64>> {
    let gap = |p: &Point2<f64>| (p - end).norm();
    let nearer = |p: &Point2<f64>, q: &Point2<f64>| gap(p).total_cmp(&gap(q));
    corners.iter().copied().filter(|corner| gap(corner) <= reach).min_by(nearer).or_else(|| {
        let near = domain.lines().map(Line::curve).filter(|curve| curve.distance(end) <= reach);
        near.map(|curve| foot(&curve, end)).min_by(nearer).filter(|_| domain.contains(end))
    })
}
