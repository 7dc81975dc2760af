//! The sizes that a request gives in one domain.

use std::collections::VecDeque;
use std::sync::OnceLock;

use super::{Field, Request, Size};
use crate::curve::Point;
use crate::domain::Layout;
use crate::draft::Trouble;
use crate::error::MeshError;
use crate::triangulate::{Plan, Triangulation};

/// The most cells that may be asked for.
const MAX_CELLS: usize = 10_000_000;
/// Samples spent on estimating how many cells a size field asks for.
const ESTIMATE_SAMPLES: usize = 100_000;
/// How fast sizes recover with distance from a place that had to be refined.
const RECOVERY: f64 = 0.5;

/// The size of a triangle is at most this many times that at any corner, however steep the field.
const STEEPEST: f64 = 2.0;
/// Sizes within this factor of each other are even.
const EVEN: f64 = 1.5;

/// A checked [`Size`] in the local coordinates of one domain.
#[derive(Clone)]
pub(crate) struct Sizing<'a> {
    layout: &'a Layout,
    field: Option<&'a Field>,
    /// Multiplies the field, or is the size if there is none.
    pub factor: f64,
    /// The number of cells, if that is what was asked for.
    pub target: Option<usize>,
    /// How many times the size the triangles may be, where the size is even.
    pub coarseness: f64,
    /// About how many cells the request alone gives.
    estimate: OnceLock<Result<f64, MeshError>>,
    /// The radius of the cell round a tip or focus, in sizes, where there is room.
    pub tip_reach: f64,
    /// Places where the size is at most the value given.
    limits: Vec<(Point, f64)>,
}

impl<'a> Sizing<'a> {
    pub(crate) fn coarsest(layout: &'a Layout) -> Self {
        Self {
            layout,
            field: None,
            factor: f64::INFINITY,
            target: None,
            coarseness: 1.0,
            estimate: OnceLock::new(),
            tip_reach: 1.0,
            limits: Vec::new(),
        }
    }

    pub(crate) fn new(size: &'a Size, layout: &'a Layout) -> Result<Self, MeshError> {
        let mut sizing = Self::coarsest(layout);
        match &size.0 {
            &Request::Cells(count) => {
                check_count(count as f64)?;
                (sizing.target, sizing.factor) =
                    (Some(count), (layout.area() / count as f64).sqrt());
                sizing.estimate = Ok(count as f64).into();
            }
            &Request::Uniform(size) => {
                sizing.factor = sizing.checked(size, layout.links[0].track.curve.start)?;
                sizing.estimate()?;
            }
            Request::Field(field) => (sizing.field, sizing.factor) = (Some(field), 1.0),
        }
        Ok(sizing)
    }

    /// About how many cells the request alone gives, unless that is absurd. For a field it costs a
    /// coarse triangulation, so small meshes do not ask.
    pub(crate) fn estimate(&self) -> Result<f64, MeshError> {
        let estimate = || {
            let count = match self.field {
                Some(_) => {
                    let coarsest = Self::coarsest(self.layout);
                    self.count_on(&Triangulation::new(self.layout, &coarsest, Plan::DUAL)?)?
                }
                None => self.layout.area() / self.factor.powi(2),
            };
            check_count(count.max(1.0)).map(|()| count.max(1.0))
        };
        self.estimate.get_or_init(estimate).clone()
    }

    /// The size of the triangles, if it is the same everywhere.
    pub(crate) fn uniform(&self) -> Option<f64> {
        (self.field.is_none() && self.limits.is_empty()).then_some(self.coarseness * self.factor)
    }

    /// The size for a triangle, given the sizes at its corners.
    pub(crate) fn within(&self, [a, b, c]: [Point; 3], sizes: [f64; 3]) -> Result<f64, MeshError> {
        if let Some(size) = self.uniform() {
            return Ok(size);
        }
        let middle = self.at(a + ((b - a) + (c - a)) / 3.0)?;
        let [least, most] = [f64::min, f64::max].map(|pick| sizes.into_iter().fold(middle, pick));
        let coarseness = if most <= EVEN * least { self.coarseness } else { 1.0 };
        Ok(coarseness * middle.min(STEEPEST * least))
    }

    fn checked(&self, size: f64, point: Point) -> Result<f64, MeshError> {
        let frame = &self.layout.frame;
        let error = || MeshError::BadSize { size, at: frame.world(point) };
        (size > 0.0).then_some(size / frame.scale).ok_or_else(error)
    }

    /// The size at a point.
    pub(crate) fn at(&self, point: Point) -> Result<f64, MeshError> {
        self.times(1.0, point)
    }

    /// A multiple of the size asked for at a point, but no more than a failed repair allows.
    pub(crate) fn times(&self, multiple: f64, point: Point) -> Result<f64, MeshError> {
        let asked = match self.field {
            Some(field) => self.checked(field(self.layout.frame.world(point)), point)?,
            None => 1.0,
        };
        let limits = self.limits.iter().map(|(at, size)| size + RECOVERY * (at - point).norm());
        Ok(limits.fold(multiple * self.factor * asked, f64::min))
    }

    /// Asks for smaller cells where the repair failed.
    pub(crate) fn shrink_at(&mut self, troubles: &[Trouble]) {
        self.limits.extend(troubles.iter().map(|&(at, diameter)| (at, 0.3 * diameter)));
    }

    /// The integral of 1/h², sampled more closely where h is small.
    fn count_on(&self, triangulation: &Triangulation) -> Result<f64, MeshError> {
        let corners = triangulation.triangles.iter().map(|t| triangulation.corners(t));
        let mut queue: VecDeque<[Point; 3]> = corners.collect();
        let (mut count, mut samples) = (0.0, queue.len());
        while let Some([a, b, c]) = queue.pop_front() {
            let size = self.at(a + ((b - a) + (c - a)) / 3.0)?;
            let cells = 0.5 * (b - a).perp(&(c - a)) / (size * size);
            if cells > 16.0 && samples < ESTIMATE_SAMPLES {
                let [ab, bc, ca] = [(a, b), (b, c), (c, a)].map(|(p, q)| nalgebra::center(&p, &q));
                queue.extend([[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]);
                samples += 4;
            } else {
                count += cells;
            }
        }
        Ok(count)
    }
}

pub(crate) fn check_count(cells: f64) -> Result<(), MeshError> {
    let is_sane = (1.0..=MAX_CELLS as f64).contains(&cells);
    is_sane.then_some(()).ok_or(MeshError::BadCellCount { cells, limit: MAX_CELLS })
}
