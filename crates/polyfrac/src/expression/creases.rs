//! The straight lines along which an expression jumps or has a kink.

use nalgebra::Vector3;

use super::bounds::Interval;
use super::{Expression, Operation};

/// The most pieces of one value, and the most steps of one staircase, that are followed.
const MOST: usize = 32;

/// The function a x + b y + c.
pub(crate) type Affine = Vector3<f64>;

/// The functions of which a value is one at every point. There are none if it is not that simple.
type Pieces = Vec<Affine>;

impl Expression {
    /// Whether it has a function that jumps.
    pub(crate) fn may_jump(&self) -> bool {
        let jumps = |operation: &Operation| match *operation {
            Operation::Unary(name, _) => super::is_step(name),
            Operation::Binary(name, _) => name == "atan2",
            _ => false,
        };
        !self.is_constant() && self.0.iter().any(|(operation, _)| jumps(operation))
    }

    /// Functions that are zero on its straight creases in a box, and maybe on other lines too.
    pub(crate) fn creases(&self, within: [Interval; 2]) -> Vec<Affine> {
        let (mut stack, mut creases) = (Vec::<Pieces>::new(), Vec::new());
        for (operation, _) in &self.0 {
            let mut pop = || stack.pop().unwrap_or_default();
            let pieces = match *operation {
                Operation::Number(value) => vec![Affine::z() * value],
                Operation::Name(_) => Vec::new(),
                Operation::Coordinate(axis) => vec![Affine::ith(axis, 1.0)],
                Operation::Unary(name, f) => unary((name, f), &pop(), within, &mut creases),
                Operation::Binary(name, f) => {
                    let (b, a) = (pop(), pop());
                    binary((name, f), [&a, &b], &mut creases)
                }
            };
            stack.push(if pieces.len() <= MOST { pieces } else { Vec::new() });
        }
        creases.retain(|crease| !is_level(crease) && crease.iter().all(|x| x.is_finite()));
        creases
    }
}

fn is_level(piece: &Affine) -> bool {
    piece.x == 0.0 && piece.y == 0.0
}

fn unary(
    (name, f): (&str, fn(f64) -> f64),
    a: &Pieces,
    within: [Interval; 2],
    creases: &mut Vec<Affine>,
) -> Pieces {
    match name {
        _ if a.iter().all(is_level) => a.iter().map(|a| Affine::z() * f(a.z)).collect(),
        "-" | "radians" | "degrees" => a.iter().map(|a| a.map(f)).collect(),
        "abs" => {
            creases.extend(a);
            a.iter().flat_map(|&a| [a, -a]).collect()
        }
        "sign" => {
            creases.extend(a);
            vec![Affine::z(), -Affine::z()]
        }
        "floor" | "ceil" | "round" => {
            for a in a {
                let a = a + Affine::z() * if name == "round" { 0.5 } else { 0.0 };
                let at_corners = within[0].map(|x| within[1].map(|y| a.x * x + a.y * y + a.z));
                let [low, high] = super::hull(at_corners.into_iter().flatten());
                if high - low <= MOST as f64 {
                    let steps = (0..=MOST).map(|k| low.ceil() + k as f64).filter(|&k| k <= high);
                    creases.extend(steps.map(|k| a - Affine::z() * k));
                }
            }
            Vec::new()
        }
        _ => Vec::new(),
    }
}

fn binary(
    (name, f): (&str, fn(f64, f64) -> f64),
    [a, b]: [&Pieces; 2],
    creases: &mut Vec<Affine>,
) -> Pieces {
    let pairs = || a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
    match name {
        "min" | "max" if pairs().next().is_some() => {
            creases.extend(pairs().map(|(a, b)| a - b));
            return [&a[..], b].concat();
        }
        "atan2" => creases.extend(a),
        _ => {}
    }
    let combine = |(a, b): (&Affine, &Affine)| match name {
        _ if is_level(a) && is_level(b) => Some(Affine::z() * f(a.z, b.z)),
        "+" | "-" => Some(a.zip_map(b, f)),
        "*" | "/" if is_level(b) => Some(a.map(|a| f(a, b.z))),
        "*" if is_level(a) => Some(b * a.z),
        _ => None,
    };
    pairs().map(combine).collect::<Option<_>>().unwrap_or_default()
}
