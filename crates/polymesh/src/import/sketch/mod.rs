//! Bodies, regions and cracks from the loose curves of a drawing.

mod network;

use std::f64::consts::{PI, TAU};

use nalgebra::{Point2, Vector2};

use super::ImportError;
use super::outline::cracks_along;
use crate::boxes::{Boxes, union};
use crate::curve::{Curve, Point};
use crate::domain::{Crack, Shape};
use network::{Network, Stroke};

/// Lines and arcs on named layers, in any order and direction.
///
/// A curve drawn twice counts once and bears both names. Loose ends within 1e-4 of the drawing's
/// size of each other are joined.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sketch {
    strokes: Vec<(Curve, String)>,
}

/// The body that a [`Sketch`] draws.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plate {
    /// The largest loop.
    pub body: Shape,
    /// The other loops, in the order in which they were drawn.
    pub holes: Vec<Shape>,
    /// The width and place of the widest gap that was closed, if there was more than round-off.
    #[doc(hidden)]
    pub widest_gap: Option<(f64, Point2<f64>)>,
}

impl Sketch {
    /// Ends this close, relative to the drawing's size, are meant to meet.
    #[doc(hidden)]
    pub const TINY_GAP: f64 = network::TINY_GAP;

    /// No curves.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a straight line.
    pub fn add_line(&mut self, layer: &str, start: Point2<f64>, end: Point2<f64>) {
        self.strokes.push((Curve::line(start, end), layer.into()));
    }

    /// Adds the arc `centre + a cos φ + b sin φ` of a circle or ellipse, for φ from 0 to `sweep`.
    /// A sweep of 2π or more is the whole curve.
    pub fn add_arc(
        &mut self,
        layer: &str,
        centre: Point2<f64>,
        [a, b]: [Vector2<f64>; 2],
        sweep: f64,
    ) {
        let curve = Curve::arc(centre, a, b * sweep.signum(), sweep.abs().clamp(0.0, TAU));
        // Each part must have two ends, far enough apart to be moved.
        let stops: &[f64] = if sweep.abs() > 1.5 * PI { &[0.0, 0.5, 1.0] } else { &[0.0, 1.0] };
        self.strokes.extend(stops.windows(2).map(|t| (curve.part(t[0], t[1]), layer.into())));
    }

    /// The layers that have curves, sorted.
    pub fn layers(&self) -> Vec<&str> {
        let layers = self.strokes.iter().map(|stroke| stroke.1.as_str());
        layers.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    /// The body that the curves on these layers enclose. Layers become the names of its sides.
    ///
    /// # Errors
    /// If the curves leave a gap or branch, or a loop is outside the body or inside a hole.
    pub fn plate(&self, layers: &[&str]) -> Result<Plate, ImportError> {
        let network = self.network(layers)?;
        let mut loops = network.loops()?;
        let by_area =
            |i: &usize, j: &usize| area(&loops[*i]).abs().total_cmp(&area(&loops[*j]).abs());
        let body = loops.remove((0..loops.len()).max_by(by_area).ok_or(ImportError::Empty)?);
        let boxes =
            Boxes::new(loops.iter().map(|own| union(own.iter().map(|side| side.0.bounds()))));
        for (i, hole) in loops.iter().enumerate() {
            let (at, name) = (hole[0].0.point(0.5), hole[0].1[0].clone());
            let mut others = boxes.near([at; 2], 0.0).into_iter().filter(|&j| j != i);
            let place = if samples(hole).all(|point| !encloses(&body, point)) {
                "outside the largest loop"
            } else if others.any(|j| samples(hole).all(|point| encloses(&loops[j], point))) {
                "inside a hole"
            } else {
                continue;
            };
            return Err(ImportError::StrayLoop { name, place, at });
        }
        let holes = loops.into_iter().map(|sides| Shape::traced(sides, false)).collect();
        Ok(Plate { body: Shape::traced(body, false), holes, widest_gap: network.widest_gap })
    }

    /// What the loops on a layer enclose. A loop inside another is cut out of it.
    ///
    /// # Errors
    /// If the curves leave a gap or branch.
    pub fn region(&self, layer: &str) -> Result<Shape, ImportError> {
        let (loops, mut sides) = (self.network(&[layer])?.loops()?, Vec::new());
        for (i, own) in loops.iter().enumerate() {
            let around = |&j: &usize| j != i && encloses(&loops[j], own[0].0.point(0.5));
            let is_cut_out = (0..loops.len()).filter(around).count() % 2 == 1;
            let turned = |curve: Curve| {
                if is_cut_out == (area(own) > 0.0) { curve.reversed() } else { curve }
            };
            sides.extend(own.iter().map(|(curve, names)| (turned(*curve), names.clone())));
        }
        Ok(Shape::traced(sides, false))
    }

    /// The separate cracks that the lines on these layers make.
    ///
    /// # Errors
    /// If there are none, or one is an arc.
    pub fn cracks(&self, layers: &[&str]) -> Result<Vec<Crack>, ImportError> {
        let lines = self.network(layers)?.lines();
        match lines.iter().flatten().find(|stroke| !stroke.0.is_straight()) {
            Some((arc, names)) => {
                Err(ImportError::CurvedCrack { name: names[0].clone(), at: arc.point(0.5) })
            }
            None => Ok(cracks_along(lines.into_iter())),
        }
    }

    fn network(&self, layers: &[&str]) -> Result<Network, ImportError> {
        let known = self.layers();
        if let Some(&name) = layers.iter().find(|layer| known.binary_search(layer).is_err()) {
            return Err(ImportError::NoGroup { name: name.into(), what: "curves" });
        }
        let chosen = self.strokes.iter().filter(|stroke| layers.contains(&stroke.1.as_str()));
        Network::new(chosen.map(|(curve, layer)| (*curve, vec![layer.clone()])).collect())
    }
}

fn area(sides: &[Stroke]) -> f64 {
    sides.iter().map(|side| side.0.swept_area(sides[0].0.start)).sum()
}

fn encloses(sides: &[Stroke], point: Point) -> bool {
    sides.iter().map(|side| side.0.swept_angle(point)).sum::<f64>().abs() > PI
}

fn samples(sides: &[Stroke]) -> impl Iterator<Item = Point> {
    const PER_SIDE: u8 = 16;
    let along =
        |curve: Curve| (0..PER_SIDE).map(move |i| curve.point(f64::from(i) / f64::from(PER_SIDE)));
    sides.iter().flat_map(move |side| along(side.0))
}
