//! Triangular solves for eight right-hand sides at once, a panel of the factor at a time.

// Loops of constant length over indices are what unrolls into registers.
#![allow(clippy::needless_range_loop)]

use crate::simd::{is_wide, level};
use crate::tiles::View;
use crate::{LANES, Lanes};
use fearless_simd::{dispatch, f64x4, f64x8, prelude::*};

/// The `part`th vector of some lanes.
#[inline(always)]
fn load<S: Simd, V: SimdFloat<S, Element = f64>>(simd: S, lanes: &Lanes, part: usize) -> V {
    V::from_slice(simd, &lanes.0[part * V::LEN % LANES..][..V::LEN])
}

#[inline(always)]
fn store<S: Simd, V: SimdFloat<S, Element = f64>>(value: V, lanes: &mut Lanes, part: usize) {
    value.store_slice(&mut lanes.0[part * V::LEN % LANES..][..V::LEN]);
}

#[inline(always)]
fn forward_with<S: Simd, V: SimdFloat<S, Element = f64>>(
    simd: S,
    l: View<'_>,
    x: &mut [Lanes],
    parts: usize,
) {
    for (p, panel) in l.data.chunks_exact(l.columns.max(1)).enumerate() {
        let (earlier, own) = x[..LANES * (p + 1)].split_at_mut(LANES * p);
        for part in 0..parts {
            let mut y = [V::splat(simd, 0.0); LANES];
            for (column, x) in panel.iter().zip(&*earlier) {
                let x: V = load(simd, x, part);
                for r in 0..LANES {
                    y[r] = x.mul_add(column.0[r], y[r]);
                }
            }
            for r in 0..LANES {
                y[r] = load::<S, V>(simd, &own[r], part) - y[r];
            }
            for c in 0..LANES {
                if let Some(column) = panel.get(LANES * p + c) {
                    y[c] *= column.0[c];
                    for r in 0..LANES {
                        if r > c {
                            y[r] = (-y[c]).mul_add(column.0[r], y[r]);
                        }
                    }
                }
                store(y[c], &mut own[c], part);
            }
        }
    }
}

#[inline(always)]
fn backward_with<S: Simd, V: SimdFloat<S, Element = f64>>(
    simd: S,
    l: View<'_>,
    x: &mut [Lanes],
    parts: usize,
) {
    for (p, panel) in l.data.chunks_exact(l.columns.max(1)).enumerate().rev() {
        let (earlier, own) = x[..LANES * (p + 1)].split_at_mut(LANES * p);
        for part in 0..parts {
            let mut minus = [V::splat(simd, 0.0); LANES];
            for c in (0..LANES).rev() {
                let mut y: V = load(simd, &own[c], part);
                if let Some(column) = panel.get(LANES * p + c) {
                    for r in (0..LANES).rev() {
                        if r > c {
                            y = minus[r].mul_add(column.0[r], y);
                        }
                    }
                    y *= column.0[c];
                }
                store(y, &mut own[c], part);
                minus[c] = -y;
            }
            // The whole factor is then read in one direction, which the processor can foresee.
            for (column, x) in panel.iter().zip(&mut *earlier).rev() {
                let mut y: V = load(simd, x, part);
                for r in 0..LANES {
                    y = minus[r].mul_add(column.0[r], y);
                }
                store(y, x, part);
            }
        }
    }
}

/// Eight whole rows do not fit in narrow registers, so the lanes go by halves. The second is often
/// all zeros, which stay as they are.
#[inline(always)]
fn halves(x: &[Lanes]) -> usize {
    1 + usize::from(x.iter().any(|x| x.0[LANES / 2..] != [0.0; LANES / 2]))
}

pub(crate) fn forward(l: View<'_>, x: &mut [Lanes]) {
    dispatch!(level(), simd => match is_wide(simd) {
        true => forward_with::<_, f64x8<_>>(simd, l, x, 1),
        false => forward_with::<_, f64x4<_>>(simd, l, x, halves(x)),
    });
}

pub(crate) fn backward(l: View<'_>, x: &mut [Lanes]) {
    dispatch!(level(), simd => match is_wide(simd) {
        true => backward_with::<_, f64x8<_>>(simd, l, x, 1),
        false => backward_with::<_, f64x4<_>>(simd, l, x, halves(x)),
    });
}
