//! Joining loose curves at their ends.

use std::collections::BTreeMap;

use crate::arrangement::cluster;
use crate::boxes::{Boxes, union};
use crate::curve::{Curve, Point};
use crate::import::ImportError;
use crate::import::chains::{Step, chains};
use crate::import::fit::between;

/// Ends this close, relative to the drawing, are one whatever else is near.
const SAME: f64 = 1e-8;
/// Two loose ends this close, relative to the drawing, are meant to meet.
pub(super) const TINY_GAP: f64 = 1e-4;
/// Coordinates beyond this overflow when multiplied.
const LARGEST: f64 = 1e100;

/// A curve and its names.
pub(super) type Stroke = (Curve, Vec<String>);

/// Curves that are each there once, between numbered points.
pub(super) struct Network {
    strokes: Vec<Stroke>,
    ends: Vec<[usize; 2]>,
    points: Vec<Point>,
    pub widest_gap: Option<(f64, Point)>,
}

impl Network {
    pub(super) fn new(drawn: Vec<Stroke>) -> Result<Self, ImportError> {
        for (curve, _) in &drawn {
            let probes = [curve.start, curve.end, curve.point(0.5)];
            if let Some(&at) = probes.iter().find(|p| !p.iter().all(|x| x.abs() <= LARGEST)) {
                return Err(ImportError::NotFinite { at });
            }
        }
        let [low, high] = union(drawn.iter().map(|stroke| stroke.0.bounds()));
        let size = (high - low).max();
        if size < LARGEST.recip() {
            return Err(ImportError::Empty);
        }
        let same = SAME * size + 16.0 * f64::EPSILON * low.coords.amax();
        let ends: Vec<_> = drawn.iter().flat_map(|(curve, _)| [curve.start, curve.end]).collect();
        let (points, index) = cluster(&ends, same);
        let boxes = Boxes::new(points.iter().map(|&point| [point; 2]));
        let mut uses = vec![0; points.len()];
        index.iter().for_each(|&point| uses[point] += 1);
        let mut network = Self { strokes: vec![], ends: vec![], points, widest_gap: None };
        let mut twins: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for ((whole, names), own) in drawn.iter().zip(index.chunks(2)).filter(|s| s.1[0] != s.1[1])
        {
            // A curve drawn over part of another divides it, and so names that part.
            let overshoots = |p: usize| {
                let is_near = |end: usize| {
                    (network.points[end] - network.points[p]).norm() <= TINY_GAP * size
                };
                uses[p] == 1 && own.iter().any(|&end| uses[end] == 1 && is_near(end))
            };
            let near = boxes
                .near(whole.bounds(), same)
                .into_iter()
                .filter(|&p| !own.contains(&p) && !overshoots(p));
            let mut stops: Vec<_> = near
                .filter(|&p| whole.may_reach(network.points[p], same))
                .map(|p| (whole.nearest(network.points[p]), p))
                .filter(|&(t, p)| {
                    0.0 < t && t < 1.0 && (whole.point(t) - network.points[p]).norm() <= same
                })
                .chain([(0.0, own[0]), (1.0, own[1])])
                .collect();
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
            for pair in stops.windows(2).filter(|pair| pair[0].0 < pair[1].0) {
                let (curve, [a, b]) = (whole.part(pair[0].0, pair[1].0), [pair[0].1, pair[1].1]);
                let twins = twins.entry([a.min(b), a.max(b)]).or_default();
                let is_same =
                    |i: &&usize| network.strokes[**i].0.distance(curve.point(0.5)) <= 4.0 * same;
                if let Some(&twin) = twins.iter().find(is_same) {
                    network.strokes[twin].1.extend(names.iter().cloned());
                } else {
                    twins.push(network.strokes.len());
                    network.strokes.push((curve, names.clone()));
                    network.ends.push([a, b]);
                }
            }
        }
        network.close_gaps(TINY_GAP * size);
        Ok(network)
    }

    /// The strokes that end at each point.
    fn meeting(&self) -> Vec<Vec<usize>> {
        let mut meeting = vec![Vec::new(); self.points.len()];
        for (stroke, ends) in self.ends.iter().enumerate() {
            ends.iter().for_each(|&end| meeting[end].push(stroke));
        }
        meeting
    }

    /// Joins loose ends in pairs, the nearest first, and puts every curve between its points.
    fn close_gaps(&mut self, widest: f64) {
        let meeting = self.meeting();
        let loose: Vec<_> = (0..meeting.len()).filter(|&point| meeting[point].len() == 1).collect();
        let boxes = Boxes::new(loose.iter().map(|&point| [self.points[point]; 2]));
        let mut pairs = Vec::new();
        for &a in &loose {
            let near = boxes.near([self.points[a]; 2], widest).into_iter().map(|i| loose[i]);
            let others = near.filter(|&b| a < b && meeting[a] != meeting[b]);
            pairs.extend(others.map(|b| ((self.points[a] - self.points[b]).norm(), a, b)));
        }
        pairs.sort_by(|p, q| p.0.total_cmp(&q.0));
        let mut is_joined = vec![false; meeting.len()];
        for (width, a, b) in pairs.into_iter().filter(|pair| pair.0 <= widest) {
            if !is_joined[a] && !is_joined[b] {
                (is_joined[a], is_joined[b]) = (true, true);
                let curves = [a, b].map(|point| &self.strokes[meeting[point][0]].0);
                self.points[a] = joint(curves, [self.points[a], self.points[b]]);
                self.ends[meeting[b][0]]
                    .iter_mut()
                    .filter(|end| **end == b)
                    .for_each(|end| *end = a);
                self.widest_gap = Some((width, self.points[a]));
            }
        }
        for ((curve, _), ends) in self.strokes.iter_mut().zip(&self.ends) {
            *curve = between(curve, self.points[ends[0]], self.points[ends[1]]);
        }
    }

    /// The curves, end to end for as long as they do not branch.
    pub(super) fn lines(&self) -> Vec<Vec<Stroke>> {
        let stroke = |(i, is_reversed): Step| {
            let (curve, names) = self.strokes[i].clone();
            (if is_reversed { curve.reversed() } else { curve }, names)
        };
        let chains = chains(&self.ends, |_, _| true).into_iter();
        chains.map(|steps| steps.into_iter().map(stroke).collect()).collect()
    }

    /// As [`lines`](Self::lines), if they are all closed.
    pub(super) fn loops(&self) -> Result<Vec<Vec<Stroke>>, ImportError> {
        let meeting = self.meeting();
        let having = |is_bad: fn(usize) -> bool| -> Vec<_> {
            (0..meeting.len()).filter(|&point| is_bad(meeting[point].len())).collect()
        };
        let (loose, forks) = (having(|count| count == 1), having(|count| count > 2));
        let name =
            |point: usize| self.strokes[meeting[point][meeting[point].len() - 1]].1[0].clone();
        if let Some(&fork) = forks.first() {
            return Err(ImportError::Branch { name: name(fork), at: self.points[fork] });
        }
        let Some((&first, others)) = loose.split_first() else { return Ok(self.lines()) };
        let at = self.points[first];
        let width = others.iter().map(|&p| (self.points[p] - at).norm()).fold(f64::MAX, f64::min);
        Err(ImportError::Gap { name: name(first), width, at })
    }
}

/// Where two curves with ends that all but meet are best joined: an arc keeps its end, and lines
/// keep their directions.
fn joint([first, second]: [&Curve; 2], [p, q]: [Point; 2]) -> Point {
    /// The farthest that a corner may be, in widths of the gap.
    const FARTHEST: f64 = 4.0;
    let (u, v) = (first.chord(), second.chord());
    let along = u * ((q - p).perp(&v) / u.perp(&v));
    match [first, second].map(Curve::is_straight) {
        [true, true] if along.norm() <= FARTHEST * (q - p).norm() => p + along,
        [true, false] => q,
        _ => p,
    }
}
