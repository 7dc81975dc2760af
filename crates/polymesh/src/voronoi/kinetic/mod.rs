//! A Delaunay triangulation that follows its sites as they move.
//!
//! A step of Lloyd's iteration changes few edges, so flipping those is far cheaper than starting
//! again. The predicates are exact.

mod load;

use crate::curve::Point;
use crate::delaunay::{doubled_area, flushed, is_in_circle};
use crate::parallel;

const NONE: u32 = u32::MAX;
/// A site goes this share of the way to the edge that it would cross, which makes that edge flip.
const APPROACH: f64 = 0.99;
/// A site that needs more moves than this is passing very near another.
const MAX_MOVES: usize = 64;

/// Triangle i has the half edges 3i to 3i + 2, anticlockwise.
pub(super) struct Kinetic {
    /// The last four are the corners of the hull, and never move.
    pub sites: Vec<Point>,
    from: Vec<u32>,
    twins: Vec<u32>,
    /// A half edge that leaves each site, unless it fell on another.
    leaving: Vec<u32>,
}

fn next(half: usize) -> usize {
    if half % 3 == 2 { half - 2 } else { half + 1 }
}

fn previous(half: usize) -> usize {
    if half.is_multiple_of(3) { half + 2 } else { half - 1 }
}

impl Kinetic {
    pub(super) fn triangles(&self) -> usize {
        self.from.len() / 3
    }

    fn start(&self, half: usize) -> Point {
        self.sites[self.from[half] as usize]
    }

    /// The corners of the triangle on the left of a half edge, starting with its own.
    pub(super) fn corners(&self, half: usize) -> [Point; 3] {
        [self.start(half), self.start(next(half)), self.start(previous(half))]
    }

    pub(super) fn ends(&self, half: usize) -> [usize; 2] {
        [half, next(half)].map(|half| self.from[half] as usize)
    }

    /// The other half of an inner edge, if `half` is the first of the two.
    pub(super) fn later_twin(&self, half: usize) -> Option<usize> {
        let twin = self.twins[half];
        (twin != NONE && twin as usize > half).then_some(twin as usize)
    }

    /// The half edges that leave a site inside the hull, anticlockwise.
    pub(super) fn star(&self, site: usize) -> impl Iterator<Item = usize> {
        let first = self.leaving[site];
        let onward = move |&half: &usize| {
            Some(self.twins[previous(half)]).filter(|&h| h != first).map(|h| h as usize)
        };
        std::iter::successors((first != NONE).then_some(first as usize), onward)
    }

    /// Moves the sites to `targets`. On `None` they are there, but the triangles are not valid.
    pub(super) fn follow(&mut self, targets: Vec<Point>) -> Option<()> {
        let before = std::mem::replace(&mut self.sites, targets);
        if self.leaving.contains(&NONE) {
            return None;
        }
        // Sites that would fold a triangle over wait, and then go one at a time.
        let is_folded = |own: &Self, half: usize| doubled_area(own.corners(half)) <= 0.0;
        let folded = parallel::select(self.triangles(), |triangle| is_folded(self, 3 * triangle));
        let mut suspects: Vec<_> = folded.into_iter().map(|triangle| 3 * triangle).collect();
        let mut waiting = Vec::new();
        while let Some(half) = suspects.pop() {
            let sites = [half, next(half), previous(half)].map(|half| self.from[half] as usize);
            let moved = sites.into_iter().find(|&site| self.sites[site] != before[site]);
            if let Some(site) = moved.filter(|_| is_folded(self, half)) {
                waiting.push((site, std::mem::replace(&mut self.sites[site], before[site])));
                suspects.extend(self.star(site));
            }
        }
        let is_first_and_illegal = |half| self.later_twin(half).is_some() && self.is_illegal(half);
        let mut pending = parallel::select(self.from.len(), is_first_and_illegal);
        self.legalise(&mut pending);
        let walked = waiting.iter().try_for_each(|&(site, to)| self.walk(site, to, &mut pending));
        waiting.into_iter().for_each(|(site, to)| self.sites[site] = to);
        walked
    }

    /// Moves one site in steps that fold no triangle.
    fn walk(&mut self, site: usize, to: Point, pending: &mut Vec<usize>) -> Option<()> {
        for _ in 0..MAX_MOVES {
            let room = self.star(site).map(|half| self.corners(half)).filter_map(|[a, b, c]| {
                let (now, then) = (doubled_area([a, b, c]), doubled_area([to, b, c]));
                (then <= 0.0).then(|| APPROACH * now / (now - then))
            });
            let share = room.reduce(f64::min);
            self.sites[site] = share.map_or(to, |share| flushed(self.sites[site].lerp(&to, share)));
            if self.star(site).any(|half| doubled_area(self.corners(half)) <= 0.0) {
                return None;
            }
            pending.extend(self.star(site).flat_map(|half| [half, next(half)]));
            self.legalise(pending);
            if share.is_none() {
                return Some(());
            }
        }
        None
    }

    /// Whether the site beyond an inner edge is inside the circle of the triangle on its left.
    fn is_illegal(&self, half: usize) -> bool {
        is_in_circle(self.corners(half), self.start(previous(self.twins[half] as usize)))
    }

    /// Lawson's flips. Each lowers the lifted surface, so they end.
    fn legalise(&mut self, pending: &mut Vec<usize>) {
        while let Some(half) = pending.pop() {
            if self.twins[half] == NONE || !self.is_illegal(half) {
                continue;
            }
            let twin = self.twins[half] as usize;
            let outer =
                [previous(twin), previous(half)].map(|old| (self.from[old], self.twins[old]));
            for (new, (from, beyond)) in [half, twin].into_iter().zip(outer) {
                (self.from[new], self.twins[new]) = (from, beyond);
                if beyond != NONE {
                    self.twins[beyond as usize] = new as u32;
                }
            }
            self.twins[previous(half)] = previous(twin) as u32;
            self.twins[previous(twin)] = previous(half) as u32;
            for side in [half, next(half), twin, next(twin)] {
                self.leaving[self.from[side] as usize] = side as u32;
                pending.push(side);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edges(kinetic: &Kinetic) -> Vec<[usize; 2]> {
        let mut edges: Vec<_> = (0..kinetic.from.len()).map(|half| kinetic.ends(half)).collect();
        edges.sort_unstable();
        edges
    }

    #[test]
    fn following_the_sites_gives_the_triangles_of_a_fresh_start() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut offset = || crate::curve::Vector::new(random.f64() - 0.5, random.f64() - 0.5);
        let hull = crate::boxes::corners([Point::new(-3.0, -3.0), Point::new(3.0, 3.0)]);
        let sites = (0..500).map(|_| offset().into()).chain(hull).collect();
        let mut kinetic = Kinetic::new(sites).unwrap();
        for step in [1e-3, 1e-2, 3e-2, 0.1] {
            let mut sites = kinetic.sites.clone();
            sites[..500].iter_mut().for_each(|site| *site += step * offset());
            assert_eq!(kinetic.follow(sites.clone()), Some(()));
            assert_eq!(edges(&kinetic), edges(&Kinetic::new(sites).unwrap()));
        }
    }
}
