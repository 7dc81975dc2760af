//! The field on triangles small enough to be drawn as linear.
//!
//! A cell is cut along spokes from its centre and rings round it, so no triangle crosses a crack or
//! an interface, and a concave cell needs no special care.

use elements::{CellField, PointValue};
use nalgebra::{Point2, Vector2};
use polymesh::{Cell, Edge, EdgeKind};
use rayon::prelude::*;

use super::field::{Field, FieldValue};

/// Points across a square body, and across a window.
const ACROSS_BODY: f64 = 100.0;
const ACROSS_WINDOW: f64 = 80.0;
/// Coarse samples are this many times as far apart.
const COARSE: f64 = 4.0;
/// An edge of any length gets this many parts for each order, unless that gives too many triangles.
const PARTS_PER_ORDER: f64 = 1.5;
const MANY_TRIANGLES: f64 = 3e5;
/// A cell that may be singular is divided as if its order were at least this.
const SINGULAR_ORDER: usize = 5;
/// It has this many times the rings, as they crowd towards its centre.
const SINGULAR_RINGS: usize = 2;
/// The most parts of a side or of a radius.
const MOST_PARTS: f64 = 64.0;
/// How far a curve may turn within one part, in radians.
const TURN: f64 = 0.08;
/// A point on the edge of a sector is read this far inside it, relative to its radius.
const NUDGE: f64 = 1e-11;

/// A [`Field`] on triangles, for drawing.
///
/// Cells share no points, so the stress may jump between them and cracks can open. A singular point
/// has the stress of the nearest other points, which keeps every value finite.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Samples {
    /// The points, before deformation.
    pub points: Vec<[f64; 2]>,
    /// The solution at each point.
    pub values: Vec<FieldValue>,
    /// The triangles.
    pub triangles: Vec<Triangle>,
    /// Pairs of points along the boundary, the cracks' faces and the interfaces.
    pub outline: Vec<[usize; 2]>,
    /// The points at which the stress is, or may be, unbounded: tips, sharp corners, point forces.
    pub singular: Vec<usize>,
}

/// A triangle of [`Samples`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Triangle {
    /// The indices of its points, anticlockwise.
    pub corners: [usize; 3],
    /// The index of its cell in the mesh.
    pub cell: usize,
    /// 0 for the body's material, then 1, 2, … for the regions in the order given.
    pub region: usize,
}

impl Samples {
    fn add(&mut self, point: Point2<f64>, value: PointValue) -> usize {
        self.points.push(point.into());
        self.values.push(FieldValue::new(value));
        self.points.len() - 1
    }

    fn join(mut self, other: Self) -> Self {
        let first = self.points.len();
        let moved = |t: Triangle| Triangle { corners: t.corners.map(|i| first + i), ..t };
        self.triangles.extend(other.triangles.into_iter().map(moved));
        self.outline.extend(other.outline.iter().map(|pair| pair.map(|i| first + i)));
        self.singular.extend(other.singular.iter().map(|i| first + i));
        self.points.extend(other.points);
        self.values.extend(other.values);
        self
    }
}

impl Field {
    /// The field of the whole body, finely enough for a picture that fills a screen.
    pub fn sample(&self) -> Samples {
        self.sample_cells(self.mesh.cells().collect(), self.mesh.area().sqrt() / ACROSS_BODY, 1.0)
    }

    /// The same with far fewer points, for one frame of many.
    #[doc(hidden)]
    pub fn sample_coarsely(&self) -> Samples {
        self.sample_cells(
            self.mesh.cells().collect(),
            self.mesh.area().sqrt() / ACROSS_BODY,
            COARSE,
        )
    }

    /// The field of the cells within `reach` of a point, finely enough for a close-up.
    pub fn sample_near(&self, point: [f64; 2], reach: f64) -> Samples {
        let is_near =
            |cell: &Cell<'_>| (cell.centre() - Point2::from(point)).norm() <= reach + radius(*cell);
        self.sample_cells(
            self.mesh.cells().filter(is_near).collect(),
            2.0 * reach / ACROSS_WINDOW,
            1.0,
        )
    }

    fn sample_cells(&self, cells: Vec<Cell<'_>>, spacing: f64, coarseness: f64) -> Samples {
        let spacing = coarseness * spacing;
        let mut grain = Grain { field: self, spacing, per_order: PARTS_PER_ORDER };
        let sides = cells.iter().flat_map(|cell| cell.sides());
        let squares: usize = sides.map(|side| 2 * grain.order(side.edge()).pow(2)).sum();
        grain.per_order =
            PARTS_PER_ORDER.min((MANY_TRIANGLES / squares as f64).sqrt()) / coarseness;
        cells.par_iter().map(|&cell| grain.sample(cell)).reduce(Samples::default, Samples::join)
    }
}

/// The distance from the centre to the farthest point of a cell, nearly.
fn radius(cell: Cell<'_>) -> f64 {
    let points = cell.sides().flat_map(|side| [0.0, 0.5, 1.0].map(|t| side.curve().point(t)));
    points.map(|point| (point - cell.centre()).norm()).fold(0.0, f64::max)
}

/// A line from the centre of a cell to its rim.
struct Spoke {
    rim: Point2<f64>,
    /// Whether to read the sector clockwise of it, and the one anticlockwise. Inside one, neither.
    sectors: [bool; 2],
    /// Whether the rim is part of the outline from here to the next spoke.
    is_outline: bool,
}

/// Neighbouring sectors of one region.
struct Fan {
    region: usize,
    spokes: Vec<Spoke>,
}

/// How finely to divide.
struct Grain<'a> {
    field: &'a Field,
    spacing: f64,
    per_order: f64,
}

impl Grain<'_> {
    fn may_be_singular(&self, cell: Cell<'_>) -> bool {
        let field = &self.field.cells[cell.id().index()];
        cell.is_open() || field.has_point_force() || field.uniform_material().is_none()
    }

    fn order(&self, edge: Edge<'_>) -> usize {
        let ((left, right), order) = (edge.cells(), self.field.orders[edge.id().index()]);
        let mut cells = right.into_iter().chain([left]).map(|id| self.field.mesh.cell(id));
        if cells.any(|cell| self.may_be_singular(cell)) { order.max(SINGULAR_ORDER) } else { order }
    }

    fn parts(&self, length: f64, order: usize) -> usize {
        let wanted = (length / self.spacing).ceil().max(self.per_order * order as f64);
        wanted.clamp(1.0, MOST_PARTS) as usize
    }

    /// It depends on the edge alone, so that neighbouring cells meet point for point.
    fn edge_parts(&self, edge: Edge<'_>) -> usize {
        let curve = edge.curve();
        let turn = curve.tangent(0.0).angle(&curve.tangent(1.0));
        self.parts(curve.length(), self.order(edge)).max((turn / TURN) as usize)
    }

    fn fans(&self, cell: Cell<'_>) -> Vec<Fan> {
        let mut fans: Vec<Fan> = Vec::new();
        for side in cell.sides() {
            let (edge, region) = (side.edge(), side.region());
            let (curve, parts) = (edge.curve(), self.edge_parts(edge));
            let mut spokes = (0..=parts).map(|i| Spoke {
                rim: curve
                    .point(if side.is_reversed() { parts - i } else { i } as f64 / parts as f64),
                sectors: [i == parts, i == 0],
                is_outline: edge.kind() != EdgeKind::Inner,
            });
            match fans.last_mut().filter(|fan| fan.region == region) {
                Some(fan) => {
                    fan.spokes.pop();
                    fan.spokes
                        .extend(spokes.next().map(|first| Spoke { sectors: [true; 2], ..first }));
                    fan.spokes.extend(spokes);
                }
                None => fans.push(Fan { region, spokes: spokes.collect() }),
            }
        }
        fans
    }

    fn sample(&self, cell: Cell<'_>) -> Samples {
        // The tables that a field builds on first use are large, and go with this copy.
        let field = self.field.cells[cell.id().index()].clone();
        let (centre, is_graded) = (cell.centre(), self.may_be_singular(cell));
        let order = cell.sides().map(|side| self.order(side.edge())).max().unwrap_or(1);
        let rings = self.parts(radius(cell), order) * if is_graded { SINGULAR_RINGS } else { 1 };
        let shares =
            (1..=rings).map(|ring| (ring as f64 / rings as f64).powi(1 + i32::from(is_graded)));
        let (mut samples, fans) = (Samples::default(), self.fans(cell));
        let at_centre = field.near(centre);
        let hub = (!is_graded).then(|| samples.add(centre, at_centre));

        for (index, Fan { region, spokes }) in fans.iter().enumerate() {
            let first = samples.points.len();
            let at = |spoke: usize, ring: usize| first + spoke * rings + ring;
            let mut innermost = Vec::new();
            for spoke in spokes {
                for (ring, share) in shares.clone().enumerate() {
                    let point = spoke.rim + (centre - spoke.rim) * (1.0 - share);
                    let value = read(&field, centre, point, spoke.sectors);
                    innermost.extend((ring == 0).then_some(value));
                    samples.add(point, value);
                }
            }
            let triangle = |corners| Triangle { corners, cell: cell.id().index(), region: *region };
            // The lines between fans are interfaces; the first and last are rays in an open cell.
            let is_cut = cell.is_open() || fans[0].region != fans[fans.len() - 1].region;
            let is_line = [index > 0 || is_cut, index + 1 == fans.len() && cell.is_open()];
            for (a, b) in (1..spokes.len()).map(|b| (b - 1, b)) {
                let apex = hub.unwrap_or_else(|| {
                    let mut value = mean(innermost[a], innermost[b]);
                    if !field.has_point_force() {
                        value.displacement = at_centre.displacement;
                    }
                    samples.add(centre, value)
                });
                samples.singular.extend((is_graded && a == 0).then_some(apex));
                samples.triangles.push(triangle([apex, at(a, 0), at(b, 0)]));
                for ring in 1..rings {
                    samples.triangles.push(triangle([at(a, ring - 1), at(a, ring), at(b, ring)]));
                    samples.triangles.push(triangle([
                        at(a, ring - 1),
                        at(b, ring),
                        at(b, ring - 1),
                    ]));
                }
                samples
                    .outline
                    .extend(spokes[a].is_outline.then(|| [a, b].map(|s| at(s, rings - 1))));
                let ends = [(a, a == 0 && is_line[0]), (b, b + 1 == spokes.len() && is_line[1])];
                for (spoke, _) in ends.into_iter().filter(|end| end.1) {
                    let line: Vec<_> =
                        [apex].into_iter().chain(at(spoke, 0)..at(spoke, rings)).collect();
                    let (from, to) = (usize::from(spoke == b), usize::from(spoke == a));
                    samples.outline.extend(line.windows(2).map(|pair| [pair[from], pair[to]]));
                }
            }
        }
        samples
    }
}

/// The value at a point of a spoke: the mean of those of the [sectors](Spoke::sectors) beside it.
fn read(
    field: &CellField,
    centre: Point2<f64>,
    point: Point2<f64>,
    sectors: [bool; 2],
) -> PointValue {
    let arm = point - centre;
    let rounding = 16.0 * f64::EPSILON * point.coords.amax() / arm.norm();
    let aside = Vector2::new(-arm.y, arm.x) * NUDGE.max(rounding);
    match sectors {
        [false, false] => field.near(point),
        [true, false] => field.near(point - aside),
        [false, true] => field.near(point + aside),
        [true, true] => mean(field.near(point - aside), field.near(point + aside)),
    }
}

fn mean(mut a: PointValue, b: PointValue) -> PointValue {
    a.displacement = 0.5 * (a.displacement + b.displacement);
    a.stress = 0.5 * (a.stress + b.stress);
    a.stress_zz = 0.5 * (a.stress_zz + b.stress_zz);
    a
}
