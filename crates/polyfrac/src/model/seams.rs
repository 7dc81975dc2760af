//! Lines for the mesh to follow, because a body force jumps or has a kink along them.

use nalgebra::{Point2, Vector2};

use super::Model;

/// The most seams in one body. Beyond them a body force is only sampled.
const MOST: usize = 64;

impl Model {
    /// Gives the geometry each straight crease of the body forces that it can take.
    pub(super) fn sew_seams(&mut self) {
        let [low, high] = self.domain.bounds();
        let (middle, reach) = (nalgebra::center(&low, &high), (high - low).norm());
        let within = [[low.x, high.x], [low.y, high.y]];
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
