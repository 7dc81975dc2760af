//! Peaks of loads and supports that are too narrow for samples to find.
//!
//! A line or the body is halved wherever an expression's bounds allow much more than its values
//! round about show. A point whose value then stands out from those is a peak.

use std::collections::BinaryHeap;

use nalgebra::{Point2, Vector2};
use polymesh::{Curve, EdgeKind};

use super::{Function, Load, Model};
use crate::error::{Error, ErrorKind, Result};
use crate::expression::{Interval, hull};
use crate::wording::rough;

/// What a peak may add to a load unseen, relative to its total and to the tolerance.
const UNSEEN: f64 = 0.01;
/// The most halvings on a line, and in the body.
const HALVINGS: [usize; 2] = [2_000, 20_000];
/// Wider peaks than this share of a line, or of the body, are found by samples.
const WIDEST: [f64; 2] = [1.0 / 128.0, 1.0 / 16.0];
/// No patch is a smaller share than this.
const NARROWEST: f64 = 1e-9;
/// A peak stands out as much from the points this many half patches away as from those this many.
const NEAR_AND_FAR: [f64; 2] = [3.0, 24.0];
/// The direction of one of those points in the body, along which no ridge is likely to run.
const SKEW: Vector2<f64> = Vector2::new(0.92, 0.39);

/// A place that needs cells of about its width.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub position: Point2<f64>,
    pub width: f64,
}

/// The peaks of all the model's expressions.
pub(super) fn find(model: &Model) -> Result<Vec<Peak>> {
    let mut peaks = Vec::new();
    let mut search = |function: &Function, ground| match function.is_constant() {
        true => Ok(()),
        false => Search { model, function, ground }.run(&mut peaks),
    };
    for line in model.domain.lines() {
        let is_crack = matches!(line.kind(), EdgeKind::Crack(_));
        let loads = model.loads_on(line).flat_map(Load::functions);
        for function in loads.chain(model.held_on(line).into_iter().flatten()) {
            search(function, Ground::Line(line.curve(), 1.0))?;
            if is_crack && function.may_jump() {
                search(function, Ground::Line(line.curve(), -1.0))?;
            }
        }
    }
    for function in model.body_forces() {
        search(function, Ground::Body(model.domain.bounds()[0]))?;
    }
    peaks.sort_by(|a, b| a.width.total_cmp(&b.width));
    let mut apart: Vec<Peak> = Vec::new();
    for peak in peaks {
        let covers =
            |old: &Peak| old.width + (old.position - peak.position).norm() <= 2.5 * peak.width;
        if !apart.iter().any(covers) {
            apart.push(peak);
        }
    }
    Ok(apart)
}

/// What is searched, as the image of the unit interval or square.
#[derive(Clone, Copy)]
enum Ground {
    /// With 1 for the material on its left, and −1 for that on its right.
    Line(Curve, f64),
    /// With the lower left corner of its box.
    Body(Point2<f64>),
}

/// A part of the unit interval or square.
#[derive(Clone, Copy)]
struct Patch {
    centre: Vector2<f64>,
    half: f64,
    /// How far the bounds go beyond the values round about, times its width.
    hidden: f64,
    /// A low estimate of the integral of the function's size.
    mass: f64,
}

struct Search<'a> {
    model: &'a Model,
    function: &'a Function,
    ground: Ground,
}

impl Search<'_> {
    fn run(&self, peaks: &mut Vec<Peak>) -> Result<()> {
        let Some(whole) = self.patch(Vector2::repeat(0.5), 0.5) else { return Ok(()) };
        // Floats that are not negative are ordered as their bits are.
        let mut waiting = BinaryHeap::from([(whole.hidden.to_bits(), 0)]);
        let (mut patches, mut total) = (vec![whole], whole.mass);
        let allowed = |total: f64| UNSEEN * self.model.settings.tolerance * total.max(0.0);
        let mut halvings = 0;
        while let Some(patch) = waiting.pop().map(|(_, index)| patches[index]) {
            halvings += 1;
            if patch.hidden <= allowed(total) {
                break;
            } else if halvings > HALVINGS[self.kind()] {
                return self.refuse_if_real(patch, allowed(total));
            }
            total -= patch.mass;
            for part in self.parts(patch) {
                total += part.mass;
                waiting.push((part.hidden.to_bits(), patches.len()));
                patches.push(part);
            }
        }
        let pole = patches.iter().find(|patch| self.is_pole(patch, allowed(total) / UNSEEN));
        if let Some(pole) = pole {
            return Err(self
                .refusal("is infinite, or too sharp", self.position(pole.centre))
                .with_help("smooth it, or give a `force` at that point"));
        }
        peaks.extend(patches.iter().filter_map(|patch| self.peak(patch, allowed(total))));
        Ok(())
    }

    /// Follows one of too many patches all the way down, to tell a peak from bounds that are loose.
    fn refuse_if_real(&self, patch: Patch, allowed: f64) -> Result<()> {
        let worst_part = |&patch: &Patch| {
            let parts = self.parts(patch).filter(|_| patch.hidden > allowed);
            parts.max_by(|a, b| a.hidden.total_cmp(&b.hidden))
        };
        let descent = std::iter::successors(Some(patch), worst_part);
        let mut seen = descent.flat_map(|patch| self.parts(patch));
        let Some(peak) = seen.find_map(|patch| self.peak(&patch, allowed)) else { return Ok(()) };
        Err(self.refusal("has too much fine detail", peak.position).with_help(
            "smooth it; give a thin band of body force as a `traction` on the side of a [[region]]",
        ))
    }

    /// Whether one of the narrowest patches has a peak that holds more than is `allowed`. At the end
    /// of a line, an edge's quadrature can close in further.
    fn is_pole(&self, patch: &Patch, allowed: f64) -> bool {
        let Patch { centre, half, .. } = *patch;
        let is_at_end = self.kind() == 0 && centre.x.min(1.0 - centre.x) < NEAR_AND_FAR[1] * half;
        let per_width = allowed / (2.0 * half).powi(self.kind() as i32);
        half <= 2.0 * NARROWEST && !is_at_end && self.peak(patch, per_width).is_some()
    }

    fn refusal(&self, fault: &str, at: Point2<f64>) -> Error {
        let at = rough(at, self.model.geometry.size);
        let message = format!("this expression {fault} for a mesh to follow, near {at}");
        Error::new(ErrorKind::Limit, &self.function.key, message)
    }

    /// 0 on a line and 1 in the body.
    fn kind(&self) -> usize {
        usize::from(matches!(self.ground, Ground::Body(_)))
    }

    /// Both ways along a line, or `across` in the body and its three turns by a right angle.
    fn ways(&self, across: Vector2<f64>) -> impl Iterator<Item = Vector2<f64>> + use<> {
        let (first, count) = [(Vector2::x(), 2), (across, 4)][self.kind()];
        let turned = Vector2::new(-first.y, first.x);
        [first, -first, turned, -turned].into_iter().take(count)
    }

    fn parts(&self, patch: Patch) -> impl Iterator<Item = Patch> {
        let half = 0.5 * patch.half;
        let ways = self.ways(Vector2::repeat(1.0)).filter(move |_| half > NARROWEST);
        ways.filter_map(move |way| self.patch(patch.centre + way * half, half))
    }

    fn position(&self, at: Vector2<f64>) -> Point2<f64> {
        match self.ground {
            Ground::Line(curve, side) => {
                let along = curve.tangent(at.x).normalize() * side;
                self.function.behind(curve.point(at.x), Vector2::new(along.y, -along.x))
            }
            Ground::Body(low) => low + at * self.model.geometry.size,
        }
    }

    /// NaN where the expression has no value. If that is in the body, the solve says so.
    fn value(&self, at: Vector2<f64>) -> f64 {
        self.function.at(self.position(at)).unwrap_or(f64::NAN)
    }

    fn values_round(&self, centre: Vector2<f64>, distance: f64) -> Interval {
        hull(self.ways(SKEW).map(|way| self.value(centre + way * distance)))
    }

    /// `None` outside the body.
    fn patch(&self, centre: Vector2<f64>, half: f64) -> Option<Patch> {
        let (middle, domain) = (self.position(centre), &self.model.domain);
        let [from, to] = [-half, half].map(|step| self.position(centre.add_scalar(step)));
        // An arc stays within twice its middle's distance from the middle of its chord.
        let bulge = 2.0 * (middle - nalgebra::center(&from, &to)).abs();
        let within = [0, 1].map(|i| [from[i].min(to[i]) - bulge[i], from[i].max(to[i]) + bulge[i]]);
        let is_near =
            |line: polymesh::Line<'_>| line.curve().distance(middle) <= (to - middle).norm();
        if self.kind() == 1 && !domain.contains(middle) && !domain.lines().any(is_near) {
            return None;
        }
        let bounds = self.function.bounds(within);
        let round = self.values_round(centre, NEAR_AND_FAR[0] * half);
        let hidden = if bounds.is_gentle { 0.0 } else { beyond(bounds.range, round) };
        let least = self.value(centre).abs().min(round[0].abs()).min(round[1].abs());
        let measure = (2.0 * half).powi(self.kind() as i32 + 1);
        let mass = if least <= crate::limits::MAGNITUDE { least * measure } else { 0.0 };
        Some(Patch { centre, half, hidden: hidden * 2.0 * half, mass })
    }

    /// The peak at the centre of a patch. At a kink the value stands out less, the nearer one looks.
    fn peak(&self, &Patch { centre, half, .. }: &Patch, allowed: f64) -> Option<Peak> {
        let value = self.value(centre);
        let [near, far] =
            NEAR_AND_FAR.map(|k| beyond([value; 2], self.values_round(centre, k * half)));
        let is_peak =
            2.0 * half <= WIDEST[self.kind()] && 2.0 * half * near > allowed && near > 0.5 * far;
        let position = self.position(centre);
        let width = 2.0 * (self.position(centre + Vector2::x() * half) - position).norm();
        is_peak.then_some(Peak { position, width })
    }
}

/// How far one interval sticks out of another.
fn beyond([low, high]: Interval, other: Interval) -> f64 {
    (other[0] - low).max(high - other[1]).max(0.0).abs()
}
