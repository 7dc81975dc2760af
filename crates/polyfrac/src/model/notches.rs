//! The notches that a problem asks for, and the tips that have no K and so count as notches.

use std::f64::consts::PI;

use elements::{Axis, Ray};
use fracture::Wedge;
use nalgebra::Point2;
use polymesh::{Corner, Curve, EdgeKind, Line, Mesh, Tip};

use super::geometry::{Cause, Geometry};
use super::scope::Scope;
use super::{Model, name_or_default};
use crate::error::{Error, ErrorKind, Result};
use crate::key::Key;
use crate::problem::{self, Problem};
use crate::wording::{number, point};

/// An interface within this angle of straight ahead continues the crack.
const AHEAD: f64 = 5e-7;

/// A singular point with its exact modes.
#[derive(Clone, Debug)]
pub(crate) struct Notch {
    pub name: String,
    pub position: Point2<f64>,
    pub key: Key,
    /// Of the line on which the factors are taken, in radians.
    pub direction: f64,
    pub reference_length: f64,
    pub modes: fracture::Notch,
    /// The lines that meet there.
    pub curves: Vec<Curve>,
}

impl Notch {
    /// The length of its shortest line.
    pub(crate) fn length(&self) -> f64 {
        self.curves.iter().map(Curve::length).fold(f64::INFINITY, f64::min)
    }

    /// What turns a mode's factor into the K of a crack with the same stress at that length.
    pub(crate) fn to_crack_units(&self, mode: usize) -> f64 {
        self.length().powf(self.modes.exponents()[mode].re - 0.5)
    }
}

/// A notch whose point is known.
pub(super) struct Request {
    name: String,
    position: Point2<f64>,
    key: Key,
    direction: Option<f64>,
    reference_length: Option<f64>,
}

impl Request {
    /// Marks its point.
    pub(super) fn new(
        notch: &problem::Notch,
        index: usize,
        scope: &Scope,
        geometry: &mut Geometry,
    ) -> Result<Self> {
        let key = Key::top("notch").index(index);
        let at = key.name("at");
        let position = geometry.snapped(scope.point(&notch.at, &at)?);
        if geometry.lines_through(position).next().is_none() {
            let corners = geometry.outline.corners().map(|corner| corner.position);
            let gap = |corner: &Point2<f64>| (corner - position).norm();
            let nearest = corners.min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(position);
            let message =
                format!("the notch at {} is on no boundary, interface or crack", point(position));
            let help =
                format!("the nearest corner is {}, {:.1e} away", point(nearest), gap(&nearest));
            return Err(Error::new(ErrorKind::Geometry, &at, message).with_help(help));
        }
        geometry.mark(position, Cause::Notch, &at);
        let angle = notch.angle.as_ref().map(|angle| scope.number(angle, &key.name("angle")));
        Ok(Self {
            name: name_or_default(&notch.name, "notch", index),
            position,
            direction: angle.transpose()?.map(f64::to_radians),
            reference_length: given_length(&notch.reference_length, &key, scope)?,
            key,
        })
    }
}

fn given_length(
    length: &Option<problem::Value>,
    table: &Key,
    scope: &Scope,
) -> Result<Option<f64>> {
    length
        .as_ref()
        .map(|length| scope.positive(length, &table.name("reference_length")))
        .transpose()
}

/// For each crack, the length in the definition of its K on an interface.
pub(super) fn reference_lengths(
    problem: &Problem,
    geometry: &Geometry,
    scope: &Scope,
) -> Result<Vec<f64>> {
    let mut lengths = vec![0.0; geometry.crack_names.len()];
    for line in geometry.outline.lines() {
        if let EdgeKind::Crack(crack) = line.kind() {
            lengths[crack] += line.curve().length();
        }
    }
    for (i, crack) in problem.cracks.iter().enumerate() {
        let table = Key::top("crack").index(i);
        if let Some(given) = given_length(&crack.reference_length, &table, scope)? {
            let is_own = |&k: &usize| geometry.crack_key(k).steps().starts_with(table.steps());
            (0..lengths.len()).filter(is_own).for_each(|k| lengths[k] = given);
        }
    }
    Ok(lengths)
}

/// A fault of the notch that the table at `key` gives.
pub(crate) fn notch_error(position: Point2<f64>, key: &Key, error: &fracture::Error) -> Error {
    let message = format!("no intensity factors at {}: {error}", point(position));
    let (kind, key, help) = match error {
        fracture::Error::NoTraction => {
            (ErrorKind::Value, key.name("angle"), "point it into the material, or leave it out")
        }
        fracture::Error::ForceAtTip => {
            (ErrorKind::Geometry, key.clone(), "move the force or the point support away from it")
        }
        _ => (
            ErrorKind::Failed,
            key.clone(),
            "give a [[notch]] there another `angle`, or change the wedge slightly",
        ),
    };
    Error::new(kind, &key, message).with_help(help)
}

fn is_interface(line: Line<'_>) -> bool {
    line.kind() == EdgeKind::Interface
}

impl Model {
    /// The tips that have a K, in the order of the results.
    pub(crate) fn ordinary_tips<'a>(&self, mesh: &'a Mesh) -> impl Iterator<Item = &'a Tip> {
        mesh.tips().iter().filter(|tip| self.is_ordinary(tip.position))
    }

    /// Whether a tip has a K: it is in one material or along an interface, and its faces are free.
    pub(crate) fn is_ordinary(&self, tip: Point2<f64>) -> bool {
        !self.other_tips.iter().any(|&other| self.geometry.coincide(other, tip))
    }

    /// Finds the modes of each request, and of each tip that has no K.
    pub(super) fn find_notches(&mut self, mut requests: Vec<Request>) -> Result<()> {
        let (mut other_tips, mut warnings) = (Vec::new(), Vec::new());
        let corners: Vec<_> = self.domain.corners().collect();
        let points = || corners.chunk_by(|a, b| a.position == b.position);
        for (sectors, crack) in points().filter_map(|sectors| Some((sectors, tip_of(sectors)?))) {
            let (position, key) = (sectors[0].position, self.geometry.crack_key(crack).clone());
            if self.has_k(sectors, &key)? {
                continue;
            }
            other_tips.push(position);
            if !self.geometry.is_marked(position, Cause::Notch) {
                let name = self.geometry.crack_names[crack].clone();
                warnings.push(format!(
                    "`{name}` ends on an interface at {}, where K, T and G have no meaning: that \
                     tip is among the notches, with its generalised intensity factors",
                    point(position)
                ));
                requests.push(Request {
                    name,
                    position,
                    key,
                    direction: None,
                    reference_length: None,
                });
            }
        }
        let notch = |request: Request| {
            let is_own =
                |s: &&[Corner<'_>]| self.geometry.coincide(s[0].position, request.position);
            let sectors = points().find(is_own).unwrap_or_default();
            self.notch(sectors, request, &mut warnings)
        };
        let notches = requests.into_iter().map(notch).collect::<Result<_>>()?;
        (self.notches, self.other_tips) = (notches, other_tips);
        self.warnings.extend(warnings);
        Ok(())
    }

    fn has_k(&self, sectors: &[Corner<'_>], key: &Key) -> Result<bool> {
        let lines = || sectors.iter().map(|sector| sector.lines[0]);
        if lines().any(|line| !is_interface(line) && self.held_on(line).iter().any(Option::is_some))
        {
            return Ok(false);
        }
        if sectors.len() == 1 {
            return Ok(true);
        }
        let is_straight = lines().all(|line| line.curve().is_straight());
        let wedge = self.wedge(&fans(sectors)[0], key)?;
        Ok(wedge.interfaces().all(|angle| is_straight && (angle - PI).abs() <= AHEAD))
    }

    fn wedge(&self, fan: &[Corner<'_>], key: &Key) -> Result<Wedge> {
        let (first, last) = (fan[0], fan[fan.len() - 1]);
        let has_condition = |line| {
            self.loads_on(line).next().is_some() || self.held_on(line).iter().any(Option::is_some)
        };
        if fan.iter().any(|sector| is_interface(sector.lines[0]) && has_condition(sector.lines[0]))
        {
            let message = format!(
                "a load or support on an interface cannot reach the tip or notch at {}",
                point(first.position)
            );
            return Err(Error::new(ErrorKind::Unsupported, key, message)
                .with_help("put it on the boundary or on a crack, or use a body force"));
        }
        let sectors: Vec<_> = fan.iter().map(|s| (s.angle, self.materials[s.region])).collect();
        let hold = |wedge, (side, line)| {
            let axes = [Axis::X, Axis::Y].into_iter().zip(self.held_on(line));
            axes.filter(|(_, u)| u.is_some()).fold(wedge, |w: Wedge, (axis, _)| w.hold(side, axis))
        };
        let sides = [(Ray::First, first.lines[0]), (Ray::Last, last.lines[1])];
        let wedge = match is_interface(first.lines[0]) {
            true => Wedge::closed(first.heading, &sectors),
            false => Wedge::open(first.heading, &sectors).map(|w| sides.into_iter().fold(w, hold)),
        };
        wedge.map_err(|error| notch_error(first.position, key, &error))
    }

    /// Of the wedges that cracks or holes part at a point, takes the most singular one, or the one
    /// that the request's direction is in.
    fn notch(
        &self,
        sectors: &[Corner<'_>],
        request: Request,
        warnings: &mut Vec<String>,
    ) -> Result<Notch> {
        let Request { name, position, key, direction, reference_length } = request;
        if self.geometry.is_marked(position, Cause::Force) {
            return Err(notch_error(position, &key, &fracture::Error::ForceAtTip));
        }
        let of_crack = tip_of(sectors).map(|crack| self.reference_lengths[crack]);
        let reference_length = reference_length.or(of_crack).unwrap_or(1.0);
        let mut found = Vec::new();
        for fan in fans(sectors) {
            let wedge = self.wedge(&fan, &key)?;
            let direction = direction.unwrap_or_else(|| wedge.usual_direction());
            match fracture::Notch::new(wedge, direction, reference_length) {
                Err(fracture::Error::NoTraction) => {}
                modes => {
                    let modes = modes.map_err(|error| notch_error(position, &key, &error))?;
                    found.push((
                        modes.exponents().first().map_or(1.0, |z| z.re),
                        direction,
                        modes,
                        fan,
                    ));
                }
            }
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (least, direction, modes, fan) =
            found.pop().ok_or_else(|| notch_error(position, &key, &fracture::Error::NoTraction))?;
        let at = point(position);
        if least == 1.0 {
            warnings.push(format!(
                "`{name}` has no singular exponent at {at}: a [[probe]] gives the stress there"
            ));
        }
        warnings.extend(found.iter().filter(|other| other.0 < 1.0).map(|other| {
            format!(
                "another wedge at {at} is singular too, but is not `{name}`: for its factors add a \
                 [[notch]] with angle = {}",
                number(other.1.to_degrees().round())
            )
        }));
        let curves = fan.iter().flat_map(|sector| sector.lines).map(Line::curve).collect();
        Ok(Notch { name, position, key, direction, reference_length, modes, curves })
    }
}

/// The crack whose tip these sectors are round, if they are.
pub(crate) fn tip_of(sectors: &[Corner<'_>]) -> Option<usize> {
    let mut walls = sectors.iter().map(|s| s.lines[0]).filter(|&line| !is_interface(line));
    match (walls.next()?.kind(), walls.next()) {
        (EdgeKind::Crack(crack), None) => Some(crack),
        _ => None,
    }
}

/// The sectors round one point, in runs from wall to wall.
fn fans<'a>(sectors: &[Corner<'a>]) -> Vec<Vec<Corner<'a>>> {
    let mut sectors = sectors.to_vec();
    let first = sectors.iter().position(|sector| !is_interface(sector.lines[0]));
    sectors.rotate_left(first.unwrap_or(0));
    sectors.chunk_by(|sector, _| is_interface(sector.lines[1])).map(<[_]>::to_vec).collect()
}
