//! From edges that meet only at their ends to the cells between them.

use smallvec::SmallVec;

use super::{Anchor, Cell, Draft, Rules, Side, Vertex, curve_between};
use crate::buckets::Buckets;
use crate::curve::{Curve, Point, Vector};
use crate::domain::Layout;
use crate::parallel;

/// Edges are ordered round a vertex by their direction this share of the shortest one away, which
/// also tells tangent ones apart.
const LOOK_AHEAD: f64 = 1e-4;

/// What is known of the face on one side of an edge.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bank {
    /// `Some(None)` is outside the body, and `None` is not known.
    pub region: Option<Option<u32>>,
    /// The vertex of the layout that must be its scaling centre.
    pub centre: Option<u32>,
    /// The seed whose Voronoi cell it is part of.
    pub seed: Option<u32>,
}

impl Bank {
    pub(crate) fn of(region: Option<u32>) -> Self {
        Self { region: Some(region), ..Self::default() }
    }
}

/// One direction of an edge, with the face on its left. Halves 2i and 2i + 1 are twins.
#[derive(Clone, Copy)]
struct Half {
    from: u32,
    link: Option<u32>,
    bank: Bank,
}

pub(crate) struct Graph<'a> {
    layout: &'a Layout,
    /// The layout's vertices come first.
    pub vertices: Vec<Vertex>,
    halves: Vec<Half>,
}

/// A closed walk with the body on its left.
pub(crate) struct Face {
    pub cell: Cell,
    pub seed: Option<u32>,
}

impl<'a> Graph<'a> {
    /// A graph with room for this many edges.
    pub(crate) fn new(layout: &'a Layout, vertices: Vec<Vertex>, edges: usize) -> Self {
        Self { layout, vertices, halves: Vec::with_capacity(2 * edges) }
    }

    /// A graph with the layout's vertices alone.
    pub(crate) fn of_corners(layout: &'a Layout, edges: usize) -> Self {
        let fixed = |&position: &Point| Vertex { position, anchor: Anchor::Fixed };
        Self::new(layout, layout.vertices.iter().map(fixed).collect(), edges)
    }

    pub(crate) fn into_draft(self, faces: Vec<Face>, rules: Rules) -> Draft<'a> {
        drop(self.halves);
        let cells = faces.into_iter().map(|face| face.cell).collect();
        Draft::new(self.layout, rules, self.vertices, cells)
    }

    pub(crate) fn add(&mut self, vertex: Vertex) -> usize {
        self.vertices.push(vertex);
        self.vertices.len() - 1
    }

    /// Adds an edge with its left and right banks.
    pub(crate) fn join(&mut self, ends: [usize; 2], link: Option<u32>, banks: [Bank; 2]) {
        self.halves.extend([0, 1].map(|i| Half { from: ends[i] as u32, link, bank: banks[i] }));
    }

    /// Adds edges that follow no link. `edge` gives the ends and the banks of each.
    pub(crate) fn join_many(
        &mut self,
        count: usize,
        edge: impl Fn(usize) -> ([usize; 2], [Bank; 2]) + Sync,
    ) {
        parallel::extend(&mut self.halves, 2 * count, |half| {
            let (ends, banks) = edge(half / 2);
            Half { from: ends[half % 2] as u32, link: None, bank: banks[half % 2] }
        });
    }

    fn curve(&self, half: usize) -> Curve {
        let ends = [half, half ^ 1].map(|half| self.halves[half].from as usize);
        curve_between(self.layout, self.halves[half].link, ends.map(|v| (v, self.vertices[v])))
    }

    /// The signed area of a face.
    pub(crate) fn area(&self, cell: &Cell) -> f64 {
        let origin = self.vertices[cell.ring[0].from].position;
        let curve = |k: usize| {
            curve_between(
                self.layout,
                cell.ring[k].link,
                cell.ends(k).map(|v| (v, self.vertices[v])),
            )
        };
        (0..cell.ring.len()).map(|k| curve(k).swept_area(origin)).sum()
    }

    /// Sorts the halves that leave one vertex anticlockwise.
    fn sort_fan(&self, leaving: &mut [u32]) {
        let curves = leaving.iter().map(|&half| self.curve(half as usize));
        let shortest = || curves.clone().map(|c| c.chord().norm()).fold(f64::INFINITY, f64::min);
        let onward = |curve: Curve| match curve.is_straight() {
            true => curve.chord(),
            false => curve.tangent(LOOK_AHEAD * shortest() / curve.tangent(0.0).norm()),
        };
        // This grows with the angle, and needs no trigonometry.
        let bearing = |v: Vector| (1.0 - v.x / (v.x.abs() + v.y.abs())).copysign(v.y);
        let bearings = curves.clone().map(onward).map(bearing);
        let mut fan: SmallVec<[_; 4]> = bearings.zip(leaving.iter().copied()).collect();
        fan.sort_by(|a, b| a.0.total_cmp(&b.0));
        leaving.iter_mut().zip(fan).for_each(|(half, sorted)| *half = sorted.1);
    }

    /// For each half, the next one round its face.
    fn successors(&self) -> Vec<u32> {
        let starts = parallel::map(&self.halves, |half| half.from);
        let from = |half: usize| starts[half] as usize;
        let leaving = Buckets::new(self.halves.len(), self.vertices.len(), from);
        let fans = parallel::tabulate(self.vertices.len(), |vertex| {
            let mut fan = SmallVec::<[u32; 4]>::from_slice(leaving.get(vertex));
            if fan.len() > 2 {
                self.sort_fan(&mut fan);
            }
            fan
        });
        parallel::tabulate(self.halves.len(), |half| {
            let fan = &fans[from(half ^ 1)];
            let back = fan.iter().position(|&other| other as usize == half ^ 1);
            fan[back.and_then(|back| back.checked_sub(1)).unwrap_or(fan.len() - 1)]
        })
    }

    /// The faces in the body. With `drops_joints`, a vertex that only joins two edges and is not
    /// the layout's is left out.
    pub(crate) fn faces(&mut self, drops_joints: bool) -> Vec<Face> {
        let successors = self.successors();
        let next = |half: usize| successors[half] as usize;
        let walk = |first: usize| {
            std::iter::successors(Some(first), move |&half| {
                Some(next(half)).filter(|&h| h != first)
            })
        };
        let mut is_walked = vec![false; self.halves.len()];
        let (mut firsts, mut pending) = (Vec::new(), Vec::new());
        for start in 0..self.halves.len() {
            pending.push(start);
            while let Some(first) = pending.pop() {
                let region = self.halves[first].bank.region.flatten();
                let Some(region) = region.filter(|_| !is_walked[first]) else { continue };
                firsts.push((first, region));
                for half in walk(first) {
                    is_walked[half] = true;
                    // Only links divide regions, so the region spreads across every other edge.
                    if self.halves[half ^ 1].bank.region.is_none() {
                        self.halves[half ^ 1].bank.region = Some(Some(region));
                        pending.extend(Some(half ^ 1).filter(|&twin| twin < start));
                    }
                }
            }
        }
        let is_joint = |half: usize| {
            let is_fixed = self.vertices[self.halves[half].from as usize].anchor == Anchor::Fixed;
            drops_joints && !is_fixed && next(next(half ^ 1) ^ 1) == half
        };
        parallel::map(&firsts, |&(first, region)| {
            let (mut ring, mut centre, mut seed) = (SmallVec::<[_; 12]>::new(), None, None);
            for half in walk(first) {
                let Half { from, link, bank } = self.halves[half];
                (centre, seed) = (centre.or(bank.centre), seed.or(bank.seed));
                if !is_joint(half) {
                    let region = bank.region.flatten().unwrap_or(region);
                    ring.push(Side { from: from as usize, link, region });
                }
            }
            let centre = centre.map(|vertex| vertex as usize);
            let start = ring.iter().position(|side| Some(side.from) == centre);
            ring.rotate_left(start.unwrap_or(0));
            Face { cell: Cell { ring: ring.to_vec(), centre, is_offcut: false }, seed }
        })
    }
}
