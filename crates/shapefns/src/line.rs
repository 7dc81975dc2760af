//! Legendre polynomials and Gauss rules on [-1, 1].

use std::f64::consts::PI;

/// Newton's method converges quadratically from the asymptotic guesses, in four or five steps.
const MAX_NEWTON_STEPS: usize = 20;

/// A quadrature rule on [-1, 1]. The points ascend and are exactly antisymmetric.
#[derive(Clone, Debug, PartialEq)]
pub struct LineRule {
    points: Vec<f64>,
    weights: Vec<f64>,
}

impl LineRule {
    /// The points, ascending.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// The weights, which sum to 2.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// Each point with its weight.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + Clone + '_ {
        self.points.iter().copied().zip(self.weights.iter().copied())
    }

    /// Mirrors the upper half, in which `root(0)` is the largest point.
    fn symmetric(n: usize, root: impl Fn(usize) -> f64, weight: impl Fn(f64) -> f64) -> Self {
        let (mut points, mut weights) = (vec![0.0; n], vec![0.0; n]);
        for i in 0..n.div_ceil(2) {
            let x = if 2 * i + 1 == n { 0.0 } else { root(i) };
            let w = weight(x);
            (points[i], weights[i]) = (-x, w);
            (points[n - 1 - i], weights[n - 1 - i]) = (x, w);
        }
        Self { points, weights }
    }
}

/// The Gauss-Legendre rule of `n` points, exact to degree 2n − 1. Costs O(n²).
///
/// # Panics
/// If `n` is 0.
pub fn gauss_legendre(n: usize) -> LineRule {
    assert!(n >= 1, "a Gauss-Legendre rule has at least one point");
    let root = |i| {
        newton((PI * (i as f64 + 0.75) / (n as f64 + 0.5)).cos(), |x| {
            let (p, dp) = value_and_slope(n, x);
            p / dp
        })
    };
    LineRule::symmetric(n, root, |x| {
        2.0 / ((1.0 - x) * (1.0 + x) * value_and_slope(n, x).1.powi(2))
    })
}

/// The Gauss-Lobatto rule of `n` points, both ends among them, exact to degree 2n − 3. Costs O(n²).
///
/// # Panics
/// If `n` is below 2.
pub fn gauss_lobatto(n: usize) -> LineRule {
    assert!(n >= 2, "a Gauss-Lobatto rule has at least two points");
    let m = n - 1;
    let eigenvalue = (m * n) as f64;
    let root = |i| match i {
        0 => 1.0,
        // By Legendre's equation the derivative of (1 − x²) P′ is −m (m + 1) P.
        _ => newton((PI * (i as f64 + 0.25) / (m as f64 + 0.5)).cos(), |x| {
            let (p, dp) = value_and_slope(m, x);
            (x - 1.0) * (x + 1.0) * dp / (eigenvalue * p)
        }),
    };
    LineRule::symmetric(n, root, |x| 2.0 / (eigenvalue * value_and_slope(m, x).0.powi(2)))
}

fn newton(mut x: f64, step: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..MAX_NEWTON_STEPS {
        let dx = step(x);
        x -= dx;
        if dx.abs() <= f64::EPSILON {
            break;
        }
    }
    x
}

/// The values at `x` of the Legendre polynomials P₀, P₁, P₂, …, without end.
#[inline]
pub fn legendre(x: f64) -> impl Iterator<Item = f64> + Clone {
    let next = move |&(k, previous, p): &(f64, f64, f64)| {
        Some((k + 1.0, p, ((2.0 * k + 1.0) * x * p - k * previous) / (k + 1.0)))
    };
    std::iter::successors(Some((0.0, 0.0, 1.0)), next).map(|(_, _, p)| p)
}

/// The Legendre polynomial of degree `n` and its derivative.
fn value_and_slope(n: usize, x: f64) -> (f64, f64) {
    let terms = legendre(x).take(n + 1).enumerate();
    terms.fold((0.0, 0.0), |(previous, slope), (k, p)| (p, x * slope + k as f64 * previous))
}
