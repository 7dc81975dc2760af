//! Errors against an exact solution on sequences of Voronoi meshes.

use std::ops::Range;

use bench_problems::{Element, ErrorNorms, SmoothProblem};
use rayon::prelude::*;

use crate::Result;

/// The errors of single random meshes scatter by a factor of two, so each point averages several.
pub(super) const SEEDS: Range<u64> = 0..6;

pub(super) fn meshes_note() -> String {
    format!(
        "Each error is the geometric mean over the centroidal Voronoi meshes of seeds {} to {}; \
         one held to round-off is the largest of them.",
        SEEDS.start,
        SEEDS.end - 1
    )
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Norm {
    L2,
    Energy,
}

impl Norm {
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::L2 => "relative L² error",
            Self::Energy => "relative energy error",
        }
    }

    /// The rate that theory gives for a smooth solution.
    pub(super) fn optimal_rate(self, order: usize) -> f64 {
        order as f64 + f64::from(self == Self::L2)
    }
}

/// One element on the meshes of one size.
pub(super) struct Point {
    pub cells: usize,
    by_seed: Vec<ErrorNorms>,
}

impl Point {
    fn errors(&self, norm: Norm) -> impl Iterator<Item = f64> {
        self.by_seed.iter().map(move |e| if norm == Norm::L2 { e.l2 } else { e.energy })
    }

    pub(super) fn mean(&self, norm: Norm) -> f64 {
        (self.errors(norm).map(f64::ln).sum::<f64>() / self.by_seed.len() as f64).exp()
    }

    pub(super) fn worst(&self, norm: Norm) -> f64 {
        self.errors(norm).map(f64::abs).max_by(f64::total_cmp).unwrap_or(f64::NAN)
    }

    pub(super) fn unknowns(&self) -> usize {
        self.by_seed.iter().map(|errors| errors.unknowns).sum::<usize>() / self.by_seed.len()
    }
}

/// One element on meshes of growing size.
pub(super) struct Curve {
    pub element: Element,
    pub points: Vec<Point>,
}

/// Solves `problem` on meshes of these sizes. Each element goes with how many of them it takes.
pub(super) fn study(
    problem: &SmoothProblem,
    cells: &[usize],
    elements: &[(Element, usize)],
) -> Result<Vec<Curve>> {
    let solve = |size: usize, seed: u64| -> Result<Vec<Option<ErrorNorms>>> {
        let locate = |error| format!("{} cells, seed {seed}: {error}", cells[size]);
        let mesh = problem.mesh(cells[size], seed).map_err(locate)?;
        let errors = |&(element, count): &(Element, usize)| {
            Ok((size < count)
                .then(|| problem.errors(&mesh, element))
                .transpose()
                .map_err(locate)?)
        };
        elements.iter().map(errors).collect()
    };
    let by_seed = |size: usize| SEEDS.into_par_iter().map(|seed| solve(size, seed)).collect();
    let by_size: Vec<Vec<_>> =
        (0..cells.len()).into_par_iter().map(by_seed).collect::<Result<_>>()?;
    let curve = |(index, &(element, count)): (usize, &(Element, usize))| {
        let point = |(&cells, by_seed): (&usize, &Vec<Vec<Option<ErrorNorms>>>)| Point {
            cells,
            by_seed: by_seed.iter().filter_map(|by_element| by_element[index]).collect(),
        };
        Curve { element, points: cells.iter().zip(&by_size).take(count).map(point).collect() }
    };
    Ok(elements.iter().enumerate().map(curve).collect())
}

/// The least-squares slope of −log error against log √unknowns.
pub(super) fn rate(points: &[Point], norm: Norm) -> f64 {
    let logs = points.iter().map(|p| (0.5 * (p.unknowns() as f64).ln(), p.mean(norm).ln()));
    let centre = logs.clone().map(|(x, _)| x).sum::<f64>() / points.len() as f64;
    let moment: f64 = logs.clone().map(|(x, y)| (x - centre) * y).sum();
    -moment / logs.map(|(x, _)| (x - centre).powi(2)).sum::<f64>()
}

/// `first`, twice that, and so on: `count` sizes.
pub(super) fn doubling(first: usize, count: usize) -> Vec<usize> {
    (0..count).map(|step| first << step).collect()
}
