//! What a solve hands to that of a slightly different model, such as the next step of a growth run.
//!
//! The next solve starts from the same orders, so one round is usually enough. It then has no test
//! of its estimate and relies on the last one, which is therefore renewed every few solves.

use std::rc::Rc;
use std::sync::Arc;

use nalgebra::{Point2, Vector2};
use polymesh::{Edge, EdgeKind, Mesh};
use solver::KnownCells;

use super::Round;
use super::goals::Goal;
use super::layout::Layout;
use super::refine::{first_order, raise_held};
use crate::model::Model;
use crate::once::Solved;

/// The solves that may rely on one test of the estimate.
const HEIRS: usize = 9;
/// Edges within this many advances of a tip take the orders of those that were as near to it.
const WAKE: f64 = 3.0;
/// An edge gives up that order below the first of these, and takes it back above the second. They
/// are its error over an even part of what is allowed; an order changes that about a hundredfold.
const SPARE: [f64; 2] = [0.005, 1.0];
/// Middles this close, relative to the length, are those of one edge.
const SAME: f64 = 1e-6;
/// An edge of a crack is known by a point this far to its side, which tells the faces apart.
const ASIDE: f64 = 1e-2;

/// The last solve, as far as the next can use it.
#[derive(Default)]
pub(crate) struct Precedent {
    pub(super) known: Arc<KnownCells>,
    last: Option<Last>,
}

/// The final round of a solve that met its tolerance.
struct Last {
    layout: Layout,
    /// The middle and the order of each edge, sorted by x.
    edges: Vec<(Point2<f64>, usize)>,
    /// Each with the highest order of its cell.
    tips: Vec<(Point2<f64>, usize)>,
    distrust: f64,
    /// The solves since the estimate was tested.
    age: usize,
}

/// Where a solve starts.
pub(super) struct Start {
    pub layout: Layout,
    pub round: Round,
    /// Of the first round's estimates.
    pub distrust: f64,
    /// The solves since the estimate was tested.
    pub age: usize,
}

impl Precedent {
    /// Makes the next solve start afresh, and so test its own estimate.
    pub(crate) fn forget(&mut self) {
        self.last = None;
    }

    /// Keeps the final round of a solve.
    pub(super) fn set(&mut self, solved: &Solved<'_>, layout: Layout, goals: &[Goal], age: usize) {
        let (mesh, promised) = (solved.mesh, || goals.iter().filter(|goal| goal.is_promised));
        let orders = next_orders(solved, goals);
        let order = |edge: Edge<'_>| orders[edge.id().index()];
        let sides = mesh.edges().filter(|edge| !edge.is_ray());
        let mut edges: Vec<_> = sides.map(|edge| (middle(edge), order(edge))).collect();
        edges.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let highest = |cell| mesh.cell(cell).sides().map(|side| order(side.edge())).max();
        let tips = mesh.tips().iter().filter_map(|t| Some((t.position, highest(t.cell)?)));
        let distrust = promised().map(|goal| goal.distrust).fold(1.0, f64::max);
        let last = Last { layout, edges, tips: tips.collect(), distrust, age };
        self.last = (age < HEIRS && promised().all(Goal::is_met)).then_some(last);
        self.known = Arc::new(solved.solution.known_cells());
    }

    /// Takes up the last solve, unless it is too old or its layout does not suit the model.
    pub(super) fn inherit(&mut self, model: &Model, layout: &Layout) -> Option<Start> {
        let last = self.last.take()?;
        let mut layout = layout.joined(model, &last.layout);
        let mesh = layout.mesh(model).ok()?;
        let mut orders = last.orders(&mesh)?;
        raise_held(model, &mesh, &mut orders);
        let round = Round { orders, mesh: Rc::new(mesh), is_checked: true };
        let (distrust, age) = (last.distrust, last.age + 1);
        round.fits().then_some(Start { layout, round, distrust, age })
    }
}

/// The orders of a solve, without the one that only served to test the estimate where an edge can
/// spare it, and with that one again where it no longer can.
fn next_orders(solved: &Solved<'_>, goals: &[Goal]) -> Vec<usize> {
    let (first, count) = (first_order(solved.model), solved.mesh.edges().len());
    let mut loads = vec![0.0; count];
    for goal in goals {
        let even_part = goal.budget() / count as f64;
        goal.shares.iter().for_each(|own| loads[own.edge.index()] += own.error / even_part);
    }
    let next = |(edge, load): (Edge<'_>, f64)| match solved.nodes.order(edge.id()) {
        order if order == first + 1 && load < SPARE[0] => first,
        order if order == first && load > SPARE[1] => first + 1,
        order => order,
    };
    solved.mesh.edges().zip(loads).map(next).collect()
}

impl Last {
    /// For each edge of a new mesh, the order of the old edge that had its place.
    fn orders(&self, mesh: &Mesh) -> Option<Vec<usize>> {
        let before = |at: Point2<f64>| {
            let gap = |tip: &&(Point2<f64>, usize)| (tip.0 - at).norm_squared();
            self.tips.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))
        };
        let tips = mesh.tips().iter().map(|tip| Some((tip, before(tip.position)?)));
        let tips: Vec<_> = tips.collect::<Option<_>>()?;
        let order = |edge: Edge<'_>| {
            let at = middle(edge);
            let (gap, order) = self.nearest(at);
            if gap <= SAME * edge.curve().length() {
                return order;
            }
            let mut moves = tips.iter().map(|(tip, old)| (tip.position, tip.position - old.0));
            let near = moves.find(|(tip, shift)| (at - tip).norm() < WAKE * shift.norm());
            near.map_or(order, |(_, shift)| self.nearest(at - shift).1)
        };
        let mut orders: Vec<_> = mesh.edges().map(order).collect();
        for (tip, old) in tips {
            mesh.cell(tip.cell).sides().for_each(|side| orders[side.edge().id().index()] = old.1);
        }
        Some(orders)
    }

    /// The distance to the nearest edge, and its order.
    fn nearest(&self, at: Point2<f64>) -> (f64, usize) {
        let (left, right) = self.edges.split_at(self.edges.partition_point(|e| e.0.x < at.x));
        let (mut left, mut right, mut best) = (left.iter().rev(), right.iter(), (f64::INFINITY, 1));
        loop {
            let (pair, reach) = ([left.next(), right.next()], best.0);
            let close = pair.map(|edge| edge.filter(|edge| (edge.0.x - at.x).abs() < reach));
            if close == [None; 2] {
                return best;
            }
            let found = close.into_iter().flatten().map(|edge| ((edge.0 - at).norm(), edge.1));
            best = found.fold(best, |best, own| if own.0 < best.0 { own } else { best });
        }
    }
}

fn middle(edge: Edge<'_>) -> Point2<f64> {
    let curve = edge.curve();
    let chord = curve.end() - curve.start();
    let aside = if matches!(edge.kind(), EdgeKind::Crack(_)) { ASIDE } else { 0.0 };
    curve.point(0.5) + Vector2::new(-chord.y, chord.x) * aside
}
