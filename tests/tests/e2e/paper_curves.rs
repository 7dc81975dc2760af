//! The coarser meshes of the paper's error curves. `reproduce-paper` checks the rest, and the rates.

use std::fmt::Write;

use bench_problems::Element::{self, Laplace, ScaledBoundary, Smoothed, SmoothedCentroid};
use bench_problems::{ErrorNorms, SmoothProblem};
use polyfrac_tests::rounded_error;
use xtask::paper::Item;

const SEEDS: [u64; 6] = [0, 1, 2, 3, 4, 5];

/// Curves of ours beside those of one of the paper's figures.
struct Figure<'a> {
    item: Item,
    problem: SmoothProblem,
    cells: &'a [usize],
    /// Errors below this are shown as a bound.
    round_off: f64,
    text: String,
}

impl<'a> Figure<'a> {
    fn new(item: Item, problem: SmoothProblem, cells: &'a [usize], round_off: f64) -> Self {
        let text = format!("{:<18}{:>6}{:>9}{:>9}\n", "", "cells", "ours", "paper");
        Self { item, problem, cells, round_off, text }
    }

    /// Adds a curve and gives its errors. `holds` must be true of ours and the paper's at each point.
    #[track_caller]
    fn curve(&mut self, name: &str, element: Element, holds: fn(f64, f64) -> bool) -> Vec<f64> {
        let published = self.item.published().unwrap();
        let mut published = published.all().iter().filter(|p| p.series == name).map(|p| p.value);
        let norm =
            |e: ErrorNorms| if self.item == Item::CantileverEnergy { e.energy } else { e.l2 };
        let mut errors = Vec::new();
        for &cells in self.cells {
            let meshes = SEEDS.map(|seed| self.problem.mesh(cells, seed).unwrap());
            let each = meshes.map(|mesh| norm(self.problem.errors(&mesh, element).unwrap()));
            let (ours, paper) =
                (each.iter().product::<f64>().powf(1.0 / SEEDS.len() as f64), published.next());
            assert!(holds(ours, paper.unwrap_or(f64::NAN)), "{name}, {cells}: {ours} {paper:?}");
            let paper = paper.map_or("-".into(), |paper| format!("{paper:.1e}"));
            let shown = rounded_error(ours, self.round_off);
            writeln!(self.text, "{name:<18}{cells:>6}{shown:>9}{paper:>9}").unwrap();
            errors.push(ours);
        }
        errors
    }
}

fn within<const FACTOR: u8>(ours: f64, paper: f64) -> bool {
    (ours / paper).ln().abs() <= f64::from(FACTOR).ln()
}

const PUBLISHED_LINEAR: [(&str, Element); 3] = [
    ("smoothed centroid", SmoothedCentroid),
    ("laplace", Laplace),
    ("sbfem p=1", ScaledBoundary(1)),
];

#[test]
fn patch_test() {
    let patch = || SmoothProblem::patch().unwrap();
    let exact = |ours, _| ours <= 1e-12;
    let mut figure = Figure::new(Item::PatchFigure, patch(), &[10, 20, 40, 80, 160], 1e-12);
    figure.curve("laplace", Laplace, |ours, _| (1e-9..=1e-6).contains(&ours));
    figure.curve("smoothed centroid", SmoothedCentroid, within::<2>);
    figure.curve("smoothed", Smoothed, exact);
    figure.curve("sbfem p=1", ScaledBoundary(1), exact);
    insta::assert_snapshot!("patch-figure", figure.text);

    let mut table = Figure::new(Item::PatchTable, patch(), &[1, 10, 20, 30], 1e-12);
    for order in 1..=3 {
        table.curve(&format!("sbfem p={order}"), ScaledBoundary(order), exact);
    }
    insta::assert_snapshot!("patch-table", table.text);
}

#[test]
fn cantilever() {
    let figure = |item| {
        Figure::new(item, SmoothProblem::cantilever(8.0, 4.0).unwrap(), &[10, 20, 40, 80], 1e-11)
    };
    let (mut l2, mut energy) = (figure(Item::CantileverL2), figure(Item::CantileverEnergy));
    for (name, element) in PUBLISHED_LINEAR {
        l2.curve(name, element, within::<3>);
        energy.curve(name, element, |ours, paper| (ours / paper - 1.0).abs() <= 0.25);
    }
    // Four times the cells halve their size.
    let rate = |errors: Vec<f64>| (errors[1] / errors[3]).log2();
    assert!(rate(l2.curve("sbfem p=2", ScaledBoundary(2), within::<3>)) >= 3.0);
    assert!(rate(energy.curve("sbfem p=2", ScaledBoundary(2), within::<3>)) >= 2.0);
    for figure in [&mut l2, &mut energy] {
        figure.curve("sbfem p=3", ScaledBoundary(3), |ours, _| ours <= 1e-11);
    }
    insta::assert_snapshot!("cantilever-l2", l2.text);
    insta::assert_snapshot!("cantilever-energy", energy.text);
}

#[test]
fn plate_with_a_hole() {
    let plate = SmoothProblem::plate_with_hole(5.0).unwrap();
    let mut figure = Figure::new(Item::HoleL2, plate, &[100, 200], 1e-12);
    let mut curves: Vec<_> = PUBLISHED_LINEAR
        .map(|(name, element)| figure.curve(name, element, |ours, _| ours < 0.1))
        .into();
    curves.push(figure.curve("sbfem p=2", ScaledBoundary(2), within::<2>));
    for mesh in 0..figure.cells.len() {
        assert!(
            curves.is_sorted_by(|a, b| a[mesh] > b[mesh]),
            "not the paper's ranking: {curves:?}"
        );
    }
    insta::assert_snapshot!("hole-l2", figure.text);
}
