//! The growth settings, evaluated and within their ranges, and what growth has added to a crack.

use fracture::FatigueLaw;
use nalgebra::Point2;

use super::scope::Scope;
use super::settings::whole_number;
use super::{Geometry, one_of};
use crate::error::{Aim, Error, ErrorKind, Result};
use crate::key::Key;
use crate::limits::STEPS;
use crate::problem::Growth;
use crate::wording::number;

/// The shortest step, relative to the distance within which points are one.
const SHORTEST_STEP: f64 = 1e3;

/// The path that a tip has taken.
#[derive(Clone, Debug)]
pub(crate) struct Extension {
    pub crack: usize,
    /// From the tip as drawn to the present one.
    pub points: Vec<Point2<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GrowthRules {
    pub step: f64,
    pub steps: usize,
    pub toughness: Option<f64>,
    /// Of ΔK; zero if there is none.
    pub threshold: f64,
    pub ratio: f64,
    pub law: Option<FatigueLaw>,
}

impl GrowthRules {
    pub(super) fn new(growth: &Growth, scope: &Scope, geometry: &Geometry) -> Result<Self> {
        let key = |name: &str| Key::top("growth").name(name);
        let or_zero = |value: &Option<_>, name| {
            value.as_ref().map_or(Ok(0.0), |value| scope.number(value, &key(name)))
        };
        let toughness = growth.toughness.as_ref().map(|k| scope.positive(k, &key("K_Ic")));
        let toughness = toughness.transpose()?;
        let rules = Self {
            step: scope.positive(&growth.step, &key("step"))?,
            steps: whole_number(&growth.steps, &key("steps"), 1..=STEPS as u64, scope)? as usize,
            toughness,
            threshold: or_zero(&growth.threshold, "threshold")?,
            ratio: or_zero(&growth.ratio, "R")?,
            law: law(growth, toughness, scope)?,
        };
        let shortest = SHORTEST_STEP * geometry.resolution;
        if rules.step < shortest {
            let bound = format!("at least {shortest:.1e} in a body of this size");
            refuse(&key("step"), rules.step, &bound, "it is a length: check its units")
        } else if rules.threshold < 0.0 {
            refuse(&key("threshold"), rules.threshold, "0 or more", "it is a range, ΔK")
        } else if rules.ratio >= 1.0 {
            let help = "R is the cycle's least load over its greatest, which the file gives";
            refuse(&key("R"), rules.ratio, "below 1", help)
        } else {
            Ok(rules)
        }
    }
}

fn refuse<T>(key: &Key, value: f64, bound: &str, help: &str) -> Result<T> {
    let message = format!("`{}` is {}, but must be {bound}", key.last_name(), number(value));
    Err(Error::new(ErrorKind::Value, key, message).with_help(help))
}

fn law(growth: &Growth, toughness: Option<f64>, scope: &Scope) -> Result<Option<FatigueLaw>> {
    let laws = [("paris", &growth.paris), ("walker", &growth.walker), ("forman", &growth.forman)];
    let Some(constants) = laws.iter().find_map(|(_, law)| law.as_ref()) else { return Ok(None) };
    let table = Key::top("growth");
    let name = one_of(&laws.map(|(name, law)| (name, law.is_some())), &table, "keep one law")?;
    let key = table.name(name);
    let c = scope.positive(&constants.c, &key.name("C"))?;
    let m = scope.positive(&constants.m, &key.name("m"))?;
    let misfit = |message: &str, help| {
        Err(Error::new(ErrorKind::Structure, &key, message).aimed(Aim::Name).with_help(help))
    };
    match (name, &constants.gamma, toughness) {
        ("walker", Some(gamma), _) => match scope.number(gamma, &key.name("gamma"))? {
            gamma @ 0.0.. => Ok(Some(FatigueLaw::walker(c, m, gamma))),
            gamma => refuse(&key.name("gamma"), gamma, "0 or more", "metals have 0.3 to 0.9"),
        },
        ("walker", ..) | (_, Some(_), _) => {
            misfit("Walker's law has a `gamma`, and no other does", "add or remove `gamma`")
        }
        ("paris", ..) => Ok(Some(FatigueLaw::paris(c, m))),
        (.., Some(k_ic)) => Ok(Some(FatigueLaw::forman(c, m, k_ic))),
        _ => misfit("Forman's law needs the toughness", "add `K_Ic` to [growth]"),
    }
}
