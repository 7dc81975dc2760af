//! The outlines of a domain: its body, holes and regions.

use std::f64::consts::TAU;

use nalgebra::Point2;

use crate::curve::{Arc, Curve, Point, Vector, angle_between, left_of};
use crate::error::{DomainError, Part};

/// Products of two coordinates must not overflow.
const LARGEST: f64 = 1e100;
/// An arc that turns through less than this differs from its chord by round-off.
const FLAT_SWEEP: f64 = 1e-12;
/// An arc that comes this close to a full turn has its three points on one line.
const FULL_SWEEP: f64 = TAU - 1e-6;

pub(crate) fn check_finite(part: Part, at: Point, numbers: &[f64]) -> Result<(), DomainError> {
    let is_finite = at.iter().chain(numbers).all(|x| x.abs() <= LARGEST);
    if is_finite { Ok(()) } else { Err(DomainError::NotFinite { part, at }) }
}

#[derive(Clone, Debug, PartialEq)]
enum Outline {
    Rectangle([Point; 2]),
    Ellipse { centre: Point, radii: [f64; 2], angle: f64 },
    Path(Vec<Step>),
    Traced { sides: Vec<(Curve, Vec<String>)>, may_touch: bool },
}

/// A corner of a path, and the point that the side arriving there passes through.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Step {
    to: Point,
    via: Option<Point>,
}

/// A closed outline, in either orientation: a body, a hole or a material region.
///
/// Nothing is checked until the [`Domain`](crate::Domain) is built.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    outline: Outline,
    name: String,
    side_names: Vec<String>,
}

/// A [`Shape`] of lines and circular arcs, being drawn.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Path(Vec<Step>);

impl Path {
    /// Adds a straight side.
    pub fn line_to(mut self, to: impl Into<Point2<f64>>) -> Self {
        self.0.push(Step { to: to.into(), via: None });
        self
    }

    /// Adds a circular arc that passes through `via`.
    pub fn arc_to(mut self, via: impl Into<Point2<f64>>, to: impl Into<Point2<f64>>) -> Self {
        self.0.push(Step { to: to.into(), via: Some(via.into()) });
        self
    }

    /// Returns to the start along a straight side, unless the path is already there.
    pub fn close(self) -> Shape {
        Shape::new(Outline::Path(self.0))
    }
}

impl Shape {
    fn new(outline: Outline) -> Self {
        Self { outline, name: String::new(), side_names: Vec::new() }
    }

    /// A rectangle with two opposite corners. As the body, its sides are named `bottom`, `right`,
    /// `top` and `left`.
    pub fn rectangle(corner: impl Into<Point2<f64>>, opposite: impl Into<Point2<f64>>) -> Self {
        Self::new(Outline::Rectangle([corner.into(), opposite.into()]))
    }

    /// A polygon. Repeated points, such as a closing one, are skipped.
    pub fn polygon(points: impl IntoIterator<Item = impl Into<Point2<f64>>>) -> Self {
        points.into_iter().fold(Path(Vec::new()), Path::line_to).close()
    }

    /// A circle.
    pub fn circle(centre: impl Into<Point2<f64>>, radius: f64) -> Self {
        Self::ellipse(centre, [radius; 2], 0.0)
    }

    /// An ellipse whose first radius lies `angle` radians anticlockwise from the x axis.
    pub fn ellipse(centre: impl Into<Point2<f64>>, radii: [f64; 2], angle: f64) -> Self {
        Self::new(Outline::Ellipse { centre: centre.into(), radii, angle })
    }

    /// Starts a shape of lines and circular arcs.
    pub fn path(start: impl Into<Point2<f64>>) -> Path {
        Path(Vec::new()).line_to(start)
    }

    /// Named curves that close into loops, with the inside on the same hand of all. If they
    /// `may_touch` each other, the caller has checked that they do not cross.
    pub(crate) fn traced(sides: Vec<(Curve, Vec<String>)>, may_touch: bool) -> Self {
        Self::new(Outline::Traced { sides, may_touch })
    }

    pub(crate) fn may_touch_itself(&self) -> bool {
        matches!(self.outline, Outline::Traced { may_touch: true, .. })
    }

    /// Names the whole boundary.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Names the sides in order; side i runs from point i to point i + 1, and a rectangle's run
    /// anticlockwise from the bottom. An empty name is none.
    #[must_use]
    pub fn with_side_names(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { side_names: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// The sides that have a length, with their names.
    pub(crate) fn sides(&self, part: Part) -> Result<Vec<(Curve, Vec<String>)>, DomainError> {
        let (at, curves) = match &self.outline {
            &Outline::Rectangle([p, q]) => {
                check_finite(part, p, &[])?;
                check_finite(part, q, &[])?;
                let (low, high) = (p.inf(&q), p.sup(&q));
                let corners = crate::boxes::corners([low, high]);
                if low.x == high.x || low.y == high.y {
                    return Err(DomainError::NoArea { part, at: low });
                }
                (low, path_sides(part, &corners.map(|to| Step { to, via: None }))?)
            }
            &Outline::Ellipse { centre, radii: [a, b], angle } => {
                check_finite(part, centre, &[a, b, angle])?;
                let axis = Vector::new(angle.cos(), angle.sin());
                let curve = Curve::arc(centre, a * axis, b * left_of(axis), TAU);
                (centre, vec![(a > 0.0 && b > 0.0).then_some(curve)])
            }
            Outline::Path(steps) => {
                (steps.first().map_or(Point::origin(), |step| step.to), path_sides(part, steps)?)
            }
            Outline::Traced { sides, .. } => {
                (Point::origin(), sides.iter().map(|side| Some(side.0)).collect())
            }
        };
        let is_named_box = part == Part::Body && matches!(self.outline, Outline::Rectangle(_));
        let names = |side: usize| {
            let position = if is_named_box { ["bottom", "right", "top", "left"][side] } else { "" };
            let own = self.side_names.get(side).map_or("", String::as_str);
            let names = [&self.name, own, position].into_iter().filter(|name| !name.is_empty());
            let traced = match &self.outline {
                Outline::Traced { sides, .. } => &sides[side].1[..],
                _ => &[],
            };
            names.map(str::to_owned).chain(traced.iter().cloned()).collect()
        };
        let sides =
            curves.into_iter().enumerate().filter_map(|(i, curve)| Some((curve?, names(i))));
        let sides: Vec<_> = sides.collect();
        if sides.is_empty() { Err(DomainError::NoArea { part, at }) } else { Ok(sides) }
    }
}

fn path_sides(part: Part, steps: &[Step]) -> Result<Vec<Option<Curve>>, DomainError> {
    for point in steps.iter().flat_map(|step| step.via.into_iter().chain([step.to])) {
        check_finite(part, point, &[])?;
    }
    let side = |(from, step): (&Step, &Step)| match step.via {
        None => Ok((from.to != step.to).then_some(Curve::line(from.to, step.to))),
        Some(via) => arc_through(from.to, via, step.to)
            .map(Some)
            .ok_or(DomainError::BadArc { part, at: via }),
    };
    steps.iter().zip(steps.iter().cycle().skip(1)).map(side).collect()
}

pub(crate) fn arc_through(start: Point, via: Point, end: Point) -> Option<Curve> {
    if start == via || via == end || start == end {
        return None;
    }
    // An arc turns twice as far as two chords that span it.
    let half = angle_between(via - start, end - via);
    let (sweep, chord) = (2.0 * half.abs(), end - start);
    if sweep < FLAT_SWEEP {
        return Some(Curve::line(start, end));
    }
    let b = (half.cos() * chord - half.sin() * left_of(chord)) / (2.0 * half.abs().sin());
    let arc = Arc { a: -half.signum() * left_of(b), b, sweep };
    (sweep < FULL_SWEEP).then_some(Curve { start, end, arc: Some(arc) })
}
