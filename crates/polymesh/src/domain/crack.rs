//! The cracks of a domain.

use nalgebra::Point2;

use super::shape::check_finite;
use crate::curve::{Curve, Point};
use crate::error::{DomainError, Part};

/// A slit along a polyline. An end inside the body is a tip; parts outside it are trimmed off.
#[derive(Clone, Debug, PartialEq)]
pub struct Crack {
    pub(crate) points: Vec<Point>,
    name: String,
    /// Further names of each segment.
    pub(crate) side_names: Vec<Vec<String>>,
}

impl Crack {
    /// A crack through `points`.
    pub fn new(points: impl IntoIterator<Item = impl Into<Point2<f64>>>) -> Self {
        let points = points.into_iter().map(Into::into).collect();
        Self { points, name: String::new(), side_names: Vec::new() }
    }

    /// The points that it runs through.
    pub fn points(&self) -> &[Point2<f64>] {
        &self.points
    }

    /// The same points, to be moved.
    #[doc(hidden)]
    pub fn points_mut(&mut self) -> &mut [Point2<f64>] {
        &mut self.points
    }

    /// Names both faces.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// New segments take the names of the one that they continue.
    pub(super) fn lengthen(&mut self, path: &[Point]) {
        const ROUND_OFF: f64 = 64.0 * f64::EPSILON;
        let (&[first, .., last], [from, onward @ ..]) = (&self.points[..], path) else { return };
        let turn_round = |crack: &mut Self| {
            if (first - from).norm() < (last - from).norm() {
                crack.points.reverse();
                crack.side_names.reverse();
            }
        };
        self.side_names.resize(self.points.len() - 1, Vec::new());
        turn_round(self);
        for &next in onward {
            let count = self.points.len();
            let (before, end) = (self.points[count - 2], self.points[count - 1]);
            let slack = ROUND_OFF * before.coords.amax().max(next.coords.amax());
            if Curve::line(before, next).distance(end) <= slack {
                self.points.pop();
            } else {
                self.side_names.extend(self.side_names.last().cloned());
            }
            self.points.push(next);
        }
        turn_round(self);
    }

    /// The segments that have a length, with their names.
    pub(crate) fn sides(&self, part: Part) -> Result<Vec<(Curve, Vec<String>)>, DomainError> {
        self.points.iter().try_for_each(|&point| check_finite(part, point, &[]))?;
        let names = |i: usize| {
            let all = self.side_names.get(i).into_iter().flatten().chain([&self.name]);
            all.filter(|name| !name.is_empty()).cloned().collect()
        };
        let segments = self.points.windows(2).enumerate().filter(|(_, p)| p[0] != p[1]);
        let sides: Vec<_> = segments.map(|(i, p)| (Curve::line(p[0], p[1]), names(i))).collect();
        let at = self.points.first().copied().unwrap_or_default();
        if sides.is_empty() { Err(DomainError::ZeroLengthCrack { part, at }) } else { Ok(sides) }
    }
}
