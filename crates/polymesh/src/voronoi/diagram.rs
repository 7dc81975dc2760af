//! The Voronoi diagram of some seeds, not yet cut to the body.

use super::kinetic::Kinetic;
use crate::curve::Point;
use crate::delaunay::{circumcentre, far_corners, flushed};
use crate::domain::Layout;
use crate::error::MeshError;
use crate::parallel;
use crate::sets::Sets;

/// An edge shorter than this share of the distance between its seeds is a vertex. Regular grids of
/// seeds give such edges, and round-off decides their direction.
const NO_EDGE: f64 = 1e-7;

/// An edge between two corners, with the seeds on its left and right.
pub(super) struct Bisector {
    pub ends: [usize; 2],
    pub seeds: [usize; 2],
}

/// Far seeds of its own make every real cell bounded, also where the real seeds are collinear.
pub(super) struct Diagram {
    delaunay: Kinetic,
    /// By triangle.
    pub corners: Vec<Point>,
}

fn sites(layout: &Layout, count: usize, seed: impl Fn(usize) -> Point + Sync) -> Vec<Point> {
    let far = far_corners(layout);
    parallel::tabulate(count + 4, |i| if i < count { flushed(seed(i)) } else { far[i - count] })
}

fn triangulate(layout: &Layout, sites: Vec<Point>) -> Result<Kinetic, MeshError> {
    let at = layout.frame.world(sites[0]);
    Kinetic::new(sites).ok_or(MeshError::Failed { at })
}

impl Diagram {
    pub(super) fn new(layout: &Layout, seeds: &[Point]) -> Result<Self, MeshError> {
        let delaunay = triangulate(layout, sites(layout, seeds.len(), |i| seeds[i]))?;
        let mut diagram = Self { delaunay, corners: Vec::new() };
        diagram.find_corners();
        Ok(diagram)
    }

    /// Moves each seed to a place nearby.
    pub(super) fn follow(
        &mut self,
        layout: &Layout,
        seed: impl Fn(usize) -> Point + Sync,
    ) -> Result<(), MeshError> {
        if self.delaunay.follow(sites(layout, self.seeds().len(), seed)).is_none() {
            self.delaunay = triangulate(layout, std::mem::take(&mut self.delaunay.sites))?;
        }
        self.find_corners();
        Ok(())
    }

    fn find_corners(&mut self) {
        self.corners.resize(self.delaunay.triangles(), Point::origin());
        parallel::update(&mut self.corners, |first, corners| {
            for (triangle, corner) in (first..).zip(corners) {
                *corner = circumcentre(self.delaunay.corners(3 * triangle));
            }
        });
    }

    pub(super) fn seeds(&self) -> &[Point] {
        &self.delaunay.sites[..self.delaunay.sites.len() - 4]
    }

    /// The corners of a seed's cell, anticlockwise. A seed that fell on another has none.
    pub(super) fn cell(&self, seed: usize) -> impl Iterator<Item = Point> {
        self.delaunay.star(seed).map(|half| self.corners[half / 3])
    }

    /// The seed nearest to a point of the body, and where it is.
    pub(super) fn nearest(&self, point: Point) -> Option<(usize, Point)> {
        let seeds = self.seeds();
        let gap = |seed: usize| seeds.get(seed).map_or(f64::INFINITY, |at| (at - point).norm());
        let nearer = |&seed: &usize| {
            let neighbours = self.delaunay.star(seed).map(|half| self.delaunay.ends(half)[1]);
            neighbours.min_by(|&a, &b| gap(a).total_cmp(&gap(b))).filter(|&n| gap(n) < gap(seed))
        };
        let start = (0..seeds.len()).find(|&seed| self.cell(seed).next().is_some());
        std::iter::successors(start, nearer).last().map(|seed| (seed, seeds[seed]))
    }

    /// The edges between real seeds that are longer than `tolerance`.
    pub(super) fn bisectors(&self, tolerance: f64) -> Vec<Bisector> {
        let (delaunay, sites) = (&self.delaunay, self.seeds());
        let halves = parallel::select(3 * self.corners.len(), |half| {
            delaunay.later_twin(half).is_some()
                && delaunay.ends(half).iter().all(|&seed| seed < sites.len())
        });
        let mut bisectors = parallel::map(&halves, |&half| {
            let twin = delaunay.later_twin(half).unwrap_or(half);
            Bisector { ends: [twin / 3, half / 3], seeds: delaunay.ends(half) }
        });
        let short = parallel::select(bisectors.len(), |index| {
            let Bisector { ends: [from, to], seeds: [left, right] } = bisectors[index];
            let length = (self.corners[to] - self.corners[from]).norm();
            length <= tolerance.max(NO_EDGE * (sites[left] - sites[right]).norm())
        });
        if short.is_empty() {
            return bisectors;
        }
        let mut same = Sets::new(self.corners.len());
        short.into_iter().for_each(|i| same.join(bisectors[i].ends[0], bisectors[i].ends[1]));
        bisectors.retain_mut(|bisector| {
            bisector.ends = bisector.ends.map(|end| same.root(end));
            bisector.ends[0] != bisector.ends[1]
        });
        bisectors
    }
}
