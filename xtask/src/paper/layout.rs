//! Curves of errors as rows and plots beside the paper's.

use bench_problems::{Element, SmoothProblem};
use pictures::{Axis, Line, Marker, MeshPicture, Plot, Series};

use super::check::Check;
use super::convergence::{Curve, Norm, Point, SEEDS, rate};
use super::outcome::{Figure, Quantity, Row, Table};
use crate::Result;
use crate::fixtures::{Published, PublishedSet};

/// How far a fitted rate may be from the expected one.
pub(super) const RATE_TOLERANCE: f64 = 0.3;
/// The asymptotic rate is fitted to this many of the finest meshes.
const FINEST: usize = 3;

/// The element's series in `fixtures/paper`, and its colour in every plot.
fn style(element: Element) -> (String, usize) {
    match element {
        Element::Laplace => ("laplace".into(), 0),
        Element::SmoothedCentroid => ("smoothed centroid".into(), 1),
        Element::Smoothed => ("smoothed".into(), 4),
        Element::ScaledBoundary(p) => (format!("sbfem p={p}"), if p < 3 { p + 1 } else { 6 }),
        other => (format!("{other:?}"), 7),
    }
}

/// How one figure of the paper shows curves.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub paper: &'a PublishedSet,
    pub norm: Norm,
    pub abscissa: Abscissa,
    /// Added to the names of series, for a problem that the paper's figure does not show.
    pub suffix: &'a str,
}

#[derive(Clone, Copy)]
pub(super) enum Abscissa {
    Cells,
    Unknowns,
    RootOfUnknowns,
}

impl Layout<'_> {
    fn series(&self, curve: &Curve) -> String {
        style(curve.element).0 + self.suffix
    }

    pub(super) fn published(&self, curve: &Curve) -> Vec<Published> {
        self.paper.series(&self.series(curve))
    }

    fn x(&self, point: &Point) -> f64 {
        match self.abscissa {
            Abscissa::Cells => point.cells as f64,
            Abscissa::Unknowns => point.unknowns() as f64,
            Abscissa::RootOfUnknowns => (point.unknowns() as f64).sqrt(),
        }
    }

    /// A row for each point. `judge` turns a point's index and published value into ours and its check.
    pub(super) fn rows(
        &self,
        curve: &Curve,
        judge: impl Fn(usize, Option<f64>) -> (f64, Check),
    ) -> Vec<Row> {
        let published = self.published(curve);
        let row = |(index, point): (usize, &Point)| {
            let published = published.get(index).copied();
            let (ours, check) = judge(index, published.map(|published| published.value));
            Row {
                x: published.map_or(Some(self.x(point)), |published| published.x),
                published,
                size: Some(point.unknowns()),
                column: style(curve.element).0,
                ..Row::new(self.series(curve), point.cells, Quantity::Error, ours, check)
            }
        };
        curve.points.iter().enumerate().map(row).collect()
    }

    /// Rows for an element that should be exact.
    pub(super) fn exact_rows(&self, curve: &Curve, limit: f64) -> Vec<Row> {
        self.rows(curve, |index, _| {
            let worst = curve.points[index].worst(self.norm);
            (worst, Check::at_most(worst, limit))
        })
    }

    /// The row for a fitted rate. `judge` is given the paper's rate.
    pub(super) fn rate_row(
        &self,
        curve: &Curve,
        ours: f64,
        judge: impl Fn(Option<f64>) -> Check,
    ) -> Row {
        let series = self.series(curve) + " rate";
        let published = self.paper.find(&series, None);
        let check = judge(published.map(|published| published.value));
        let consistent = curve.element != Element::SmoothedCentroid;
        Row {
            published,
            reference: consistent.then(|| self.norm.optimal_rate(curve.element.order())),
            column: "the paper's meshes".into(),
            ..Row::new(series, style(curve.element).0, Quantity::Rate, ours, check)
        }
    }

    /// The row for the rate on the finest meshes, which is held to theory's.
    pub(super) fn fine_rate_row(&self, curve: &Curve) -> Row {
        let ours = rate(&curve.points[curve.points.len().saturating_sub(FINEST)..], self.norm);
        let optimal = self.norm.optimal_rate(curve.element.order());
        Row {
            series: self.series(curve) + " fine rate",
            published: None,
            column: format!("the finest {FINEST}"),
            ..self.rate_row(curve, ours, |_| rate_near(ours, optimal, "theory's"))
        }
    }

    /// Our curves as lines over the paper's points.
    pub(super) fn plot<'c>(
        &self,
        curves: impl IntoIterator<Item = &'c Curve>,
        caption: &str,
    ) -> Result<Figure> {
        let x_label = match self.abscissa {
            Abscissa::Cells => "cells",
            Abscissa::Unknowns => "unknowns",
            Abscissa::RootOfUnknowns => "√unknowns",
        };
        let mut plot = Plot::new(Axis::log(x_label), Axis::log(self.norm.label()));
        for curve in curves {
            let (name, colour) = style(curve.element);
            // A logarithmic axis cannot show an error of exactly zero.
            let ours =
                curve.points.iter().map(|p| [self.x(p), p.mean(self.norm).max(0.1 * f64::EPSILON)]);
            let published = self.published(curve);
            plot = plot
                .series(paper_points(
                    published.iter().filter_map(|p| Some([p.x?, p.value])),
                    colour,
                ))
                .series(Series::new(name, ours).colour(colour));
        }
        Ok(Figure::new(plot.draw()?, caption))
    }
}

/// The paper's points: open marks, left out of the legend.
pub(super) fn paper_points(points: impl IntoIterator<Item = [f64; 2]>, colour: usize) -> Series {
    Series::new("", points).colour(colour).line(Line::None).marker(Marker::Open)
}

pub(super) fn rate_near(ours: f64, expected: f64, whose: &str) -> Check {
    let holds = (ours - expected).abs() <= RATE_TOLERANCE;
    Check::that(holds, format!("within {RATE_TOLERANCE} of {whose}"))
}

pub(super) fn rate_at_least(ours: f64, optimal: f64) -> Check {
    Check::that(
        ours >= optimal - RATE_TOLERANCE,
        format!("at least theory's less {RATE_TOLERANCE}"),
    )
}

/// For the element that fails the patch test.
pub(super) fn rate_well_below(ours: f64, optimal: f64) -> Check {
    let rule = format!("more than {RATE_TOLERANCE} below a consistent element's");
    Check::that(ours < optimal - RATE_TOLERANCE, rule)
}

pub(super) fn error_table(title: impl Into<String>, rows: Vec<Row>) -> Table {
    Table { title: title.into(), lines: "cells", sizes: "unknowns", rows }
}

pub(super) fn rate_table(title: impl Into<String>, rows: Vec<Row>) -> Table {
    Table { title: title.into(), lines: "element", sizes: "", rows }
}

pub(super) fn mesh_figure(problem: &SmoothProblem, cells: usize, width: u32) -> Result<Figure> {
    let mesh = problem.mesh(cells, SEEDS.start)?;
    let picture = MeshPicture::new(&mesh).size(width, 340).draw()?;
    Ok(Figure::new(picture, format!("{} cells, seed {}.", mesh.cells().len(), SEEDS.start)))
}
