//! The Legendre terms of a field along an edge, and what they say of the terms left out.

use std::sync::OnceLock;

use nalgebra::{Point2, Vector2};
use polymesh::NodeId;

use crate::limits::ORDER;

/// The terms that are looked at: the four highest and the middle one.
const TERMS: usize = 5;
/// The decay of one field's terms that is assumed where there are too few to show it.
const USUAL_DECAY: f64 = 0.3;
/// A slow part may hide under a fast one, so a sum trusts no faster decay of one field than this.
const TRUSTED: f64 = 0.4;
/// This bounds the sum of a series that does not seem to converge.
const SLOWEST: f64 = 0.85;

/// The sizes of the four highest terms, from the edge's order down, and of the term of about half
/// that degree. Those below degree 2 are zero.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spectrum([f64; TERMS]);

/// The terms beyond an edge's order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tail {
    /// Their estimated sum.
    pub sum: f64,
    /// The measured ratio of one term to the one before.
    pub decay: f64,
}

impl Spectrum {
    /// Of several nodal fields together, each less its rigid motion.
    pub(super) fn new<'a>(
        nodes: &[NodeId],
        positions: &[Point2<f64>],
        fields: impl Iterator<Item = &'a [Vector2<f64>]>,
    ) -> Self {
        let (first, last) = (nodes[0].index(), nodes[nodes.len() - 1].index());
        let (chord, mut squares) = (positions[last] - positions[first], [0.0; TERMS]);
        for u in fields {
            let rotation = chord.perp(&(u[last] - u[first])) / chord.norm_squared();
            let mut terms = [Vector2::zeros(); TERMS];
            for (node, weights) in nodes.iter().zip(transform(nodes.len() - 1)) {
                let x = positions[node.index()] - positions[first];
                let strained = u[node.index()] - u[first] - Vector2::new(-x.y, x.x) * rotation;
                terms.iter_mut().zip(weights).for_each(|(term, &w)| *term += strained * w);
            }
            squares.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term.norm_squared());
        }
        Self(squares.map(f64::sqrt))
    }

    pub(super) fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self(std::array::from_fn(|k| combine(self.0[k], other.0[k])))
    }

    /// Continues the terms as a geometric series. They are products of `factors` fields' terms.
    pub(super) fn tail(self, order: usize, factors: i32) -> Tail {
        let [a, b, c, d, _] = self.0;
        let decay = match order {
            ..=2 => USUAL_DECAY.powi(factors),
            3 => a / b,
            4 => (a + b) / (b + c),
            _ => ((a + b) / (c + d)).sqrt(),
        };
        let decay = if decay.is_nan() { 0.0 } else { decay.min(SLOWEST) };
        // The last term may be small by chance.
        let (last, ratio) = (a.max(b * decay), decay.max(TRUSTED.powi(factors)));
        Tail { sum: last * ratio / (1.0 - ratio), decay }
    }

    /// A bound on the root sum of squares of the terms beyond the order, if they are those of
    /// r^`exponent` at an end of the edge.
    ///
    /// There the solution damps its highest terms, by orders of magnitude, so the middle one is used.
    pub(super) fn singular_tail(self, order: usize, exponent: f64) -> f64 {
        let k = middle(order) as f64;
        self.0[TERMS - 1] * (k / order as f64).powf(2.0 * exponent) * k.sqrt()
    }
}

fn middle(order: usize) -> usize {
    order.div_ceil(2).max(2)
}

/// For each node of an edge of order `p`, its weight in each of the terms.
fn transform(p: usize) -> &'static [[f64; TERMS]] {
    static ALL: [OnceLock<Vec<[f64; TERMS]>>; ORDER + 1] = [const { OnceLock::new() }; ORDER + 1];
    ALL[p].get_or_init(|| {
        let degrees = [p, p - 1, p.saturating_sub(2), p.saturating_sub(3), middle(p).min(p)];
        let weights = |(eta, weight): (f64, f64)| {
            let legendre: Vec<_> = shapefns::legendre(eta).take(p + 1).collect();
            // Lobatto's rule keeps the polynomials orthogonal, but changes the norm of the last.
            degrees.map(|k| match k {
                ..2 => 0.0,
                _ => weight * legendre[k] * if k == p { 0.5 * p as f64 } else { k as f64 + 0.5 },
            })
        };
        shapefns::gauss_lobatto(p + 1).iter().map(weights).collect()
    })
}
