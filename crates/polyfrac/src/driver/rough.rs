//! Where an expression for a load or a support is too rough for large cells.
//!
//! A cell samples its loads at a few points, so it can miss a jump or a narrow peak, and then no
//! estimate knows of it. Each line is therefore scanned closely before it is meshed.

use std::f64::consts::PI;

use polymesh::Curve;
use shapefns::legendre;

use super::refine::Spot;
use crate::model::{Function, Load, Model};

/// Samples along a whole line, and the fewest along any part of it.
const SAMPLES: [f64; 2] = [2048.0, 32.0];
/// The fewest terms that an open cell has for a load on its rays.
const TERMS: usize = 14;
/// What polynomials may miss of a function, relative to its total and to the tolerance.
const MISSED: f64 = 1e-3;
/// Round-off leaves about this much.
const LEAST_MISSED: f64 = 1e-13;
/// Parts inside a line need small cells if they are shorter than the first share of it. From the
/// second share on, an edge's adaptive quadrature finds what is left.
const INNER: [f64; 2] = [1.0 / 16.0, 1.0 / 256.0];
/// The shortest part at an end, where the ray of an open cell may lie.
const AT_END: f64 = 1e-9;

/// The small cells that the expressions on the model's lines need.
pub(super) fn spots(model: &Model) -> Vec<Spot> {
    let peaks = model.peaks.iter();
    let mut spots: Vec<_> = peaks.map(|p| Spot { position: p.position, size: p.width }).collect();
    for line in model.domain.lines() {
        let loads = model.loads_on(line).flat_map(Load::functions);
        let functions = loads.chain(model.held_on(line).into_iter().flatten());
        for function in functions.filter(|function| !function.is_constant()) {
            scan(function, &line.curve(), model.settings.tolerance, &mut spots);
        }
    }
    spots
}

/// Halves the line until a polynomial fits each part.
fn scan(function: &Function, curve: &Curve, tolerance: f64, spots: &mut Vec<Spot>) {
    // Where the expression has no value, the solve says so.
    let value = |t: f64| {
        let along = curve.tangent(t).normalize();
        function.at(function.behind(curve.point(t), [along.y, -along.x].into())).unwrap_or(0.0)
    };
    let (mut parts, mut allowed) = (vec![[0.0, 1.0]], None);
    while let Some([from, to]) = parts.pop() {
        let (share, middle) = (to - from, 0.5 * (from + to));
        let end = [from, to].into_iter().find(|&t| curve.is_straight() && (t == 0.0 || t == 1.0));
        let (missed, total) = misfit(&value, [from, to]);
        let allowed = *allowed.get_or_insert((MISSED * tolerance).max(LEAST_MISSED) * total);
        if missed > allowed && share > end.map_or(INNER[1], |_| AT_END) {
            parts.extend([[from, middle], [middle, to]]);
        } else if share < end.map_or(INNER[0], |_| 0.5) {
            let position = curve.point(end.unwrap_or(middle));
            spots.push(Spot { position, size: share * curve.length() });
        }
    }
}

/// The integrals over a part of a line of what a polynomial misses of a function, and of the
/// function's size. Their weight is infinite at the line's ends, as a tip's weight function is.
fn misfit(value: &impl Fn(f64) -> f64, [from, to]: [f64; 2]) -> (f64, f64) {
    let (half, mut terms) = (0.5 * (to - from), [0.0; TERMS]);
    let at = |x: f64| from + half * (1.0 + x);
    for (x, weight) in shapefns::gauss_legendre(TERMS).iter() {
        let part = weight * value(at(x));
        for (k, (term, p)) in terms.iter_mut().zip(legendre(x)).enumerate() {
            *term += (k as f64 + 0.5) * part * p;
        }
    }
    let count = (SAMPLES[0] * (to - from)).max(SAMPLES[1]);
    let sample = |(missed, total): (f64, f64), i: u32| {
        let (sin, x) = (PI * (f64::from(i) + 0.5) / count).sin_cos();
        let (t, fitted) = (at(x), terms.iter().zip(legendre(x)).map(|(c, p)| c * p).sum::<f64>());
        let (weight, exact) = (half * sin / count / (t * (1.0 - t)).sqrt(), value(t));
        (missed + weight * (exact - fitted).abs(), total + weight * exact.abs())
    };
    (0..count as u32).fold((0.0, 0.0), sample)
}
