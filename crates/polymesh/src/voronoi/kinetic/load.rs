//! The first triangulation of the sites. Many are taken in two halves, which two threads can share.

use std::collections::HashMap;

use spade::{DelaunayTriangulation, Triangulation};

use super::{Kinetic, NONE};
use crate::buckets::Buckets;
use crate::curve::Point;
use crate::delaunay::{Site, doubled_area, is_in_circle};
use crate::parallel;

/// The fewest sites of a half.
const HALF: usize = 4096;

/// Where each half edge starts, and its twin.
type HalfEdges = (Vec<u32>, Vec<u32>);

/// The Delaunay triangles of some of the sites.
fn triangulate(sites: &[Point], chosen: &[usize]) -> Option<HalfEdges> {
    let numbered = chosen.iter().map(|&index| Site(sites[index], index)).collect();
    let delaunay = DelaunayTriangulation::<Site>::bulk_load(numbered).ok()?;
    let faces: Vec<_> = delaunay.inner_faces().map(|face| face.adjacent_edge()).collect();
    // Triangles in the order of their sites keep neighbours close in memory.
    let keys = parallel::map(&faces, |edge| edge.from().data().1 as u32);
    let order = Buckets::new(faces.len(), sites.len(), |face| keys[face] as usize);
    let firsts = parallel::map(order.all(), |&face| faces[face as usize]);
    let edges = parallel::map(&firsts, |e| [e.fix(), e.next().fix(), e.prev().fix()]);
    let edges = edges.into_flattened();
    let mut numbers = vec![NONE; delaunay.num_directed_edges()];
    edges.iter().enumerate().for_each(|(half, edge)| numbers[edge.index()] = half as u32);
    let twins = parallel::map(&edges, |edge| numbers[edge.rev().index()]);
    let from = parallel::map(&edges, |&e| delaunay.directed_edge(e).from().data().1 as u32);
    Some((from, twins))
}

impl Kinetic {
    /// `None` if a site is not finite. The last four are a rectangle, anticlockwise from the lower
    /// left.
    pub(in crate::voronoi) fn new(sites: Vec<Point>) -> Option<Self> {
        let middle = sites.iter().map(|site| site.x).sum::<f64>() / sites.len() as f64;
        let (left, right): (Vec<_>, Vec<_>) = (0..sites.len()).partition(|&i| sites[i].x < middle);
        if left.len().min(right.len()) < HALF {
            return Self::in_one_piece(sites);
        }
        let halves = rayon::join(|| triangulate(&sites, &left), || triangulate(&sites, &right));
        let ((mut from, mut twins), right) = (halves.0?, halves.1?);
        let offset = from.len() as u32;
        from.extend(right.0);
        // This keeps `NONE`, which is the largest number.
        twins.extend(right.1.iter().map(|twin| twin.saturating_add(offset)));
        let mut kinetic = Self::of(sites, (from, twins));
        let first_new = kinetic.from.len();
        kinetic.sew(offset as usize)?;
        kinetic.legalise(&mut (first_new..kinetic.from.len()).collect());
        Some(kinetic)
    }

    fn in_one_piece(sites: Vec<Point>) -> Option<Self> {
        let half_edges = triangulate(&sites, &(0..sites.len()).collect::<Vec<_>>())?;
        Some(Self::of(sites, half_edges))
    }

    fn of(sites: Vec<Point>, (from, twins): HalfEdges) -> Self {
        let mut leaving = vec![NONE; sites.len()];
        from.iter().enumerate().for_each(|(half, &site)| leaving[site as usize] = half as u32);
        Self { sites, from, twins, leaving }
    }

    /// Fills the gap between two convex halves, from the bottom up. The right one's half edges
    /// start at `offset`.
    fn sew(&mut self, offset: usize) -> Option<()> {
        // By site, the half edge of the hull that goes on upwards, and the site at its other end.
        let mut above = HashMap::new();
        for half in parallel::select(self.twins.len(), |half| self.twins[half] == NONE) {
            let [from, to] = self.ends(half);
            let (lower, upper) = if half < offset { (from, to) } else { (to, from) };
            above.insert(lower, (half, upper));
        }
        let [mut left, mut right, top_right, top_left] = [4, 3, 2, 1].map(|i| self.sites.len() - i);
        above.retain(|&site, _| site != top_left && site != top_right);
        let mut below = None;
        while [left, right] != [top_left, top_right] {
            let triangle = |apex: usize| [left, right, apex].map(|site| self.sites[site]);
            let [on_left, on_right] = [left, right].map(|site| {
                above.get(&site).copied().filter(|&(_, apex)| doubled_area(triangle(apex)) > 0.0)
            });
            let goes_left = on_left.is_some_and(|(_, own)| {
                on_right.is_none_or(|(_, other)| !is_in_circle(triangle(own), self.sites[other]))
            });
            let ((hull, apex), base) =
                (if goes_left { on_left? } else { on_right? }, self.from.len());
            self.from.extend([left, right, apex].map(|site| site as u32));
            self.twins.extend([NONE; 3]);
            let (top, side) = if goes_left { (base + 1, base + 2) } else { (base + 2, base + 1) };
            for (a, b) in
                below.replace(top).map(|top| (top, base)).into_iter().chain([(hull, side)])
            {
                (self.twins[a], self.twins[b]) = (b as u32, a as u32);
            }
            above.remove(&std::mem::replace(if goes_left { &mut left } else { &mut right }, apex));
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_halves_sewn_together_are_one_delaunay_triangulation() {
        let mut random = fastrand::Rng::with_seed(1);
        let count = 3 * HALF as u32;
        let scattered: Vec<_> =
            (0..count).map(|_| Point::new(random.f64(), random.f64())).collect();
        let on_grid = |i: u32| Point::new(f64::from(i % 128), f64::from(i / 128)) / 128.0;
        let in_line = |i: u32| Point::new(f64::from(i) / f64::from(count), 0.5);
        let twice = scattered.repeat(2);
        for inner in
            [scattered, twice, (0..count).map(on_grid).collect(), (0..count).map(in_line).collect()]
        {
            let hull = crate::boxes::corners([Point::new(-2.0, -2.0), Point::new(3.0, 3.0)]);
            let sewn = Kinetic::new(inner.into_iter().chain(hull).collect()).unwrap();
            assert_eq!(sewn.triangles(), 2 * count as usize + 2);
            assert_eq!(sewn.twins.iter().filter(|&&twin| twin == NONE).count(), 4);
            for half in 0..sewn.from.len() {
                assert!(doubled_area(sewn.corners(half)) > 0.0);
                if let Some(twin) = sewn.later_twin(half) {
                    let [from, to] = sewn.ends(half);
                    assert!(sewn.ends(twin) == [to, from] && !sewn.is_illegal(half));
                }
            }
        }
    }
}
