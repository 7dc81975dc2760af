//! Laplace interpolants tabulated on regular polygons.

use crate::triangle::MAX_DEGREE;
use crate::{Error, LaplaceBasis, ShapeValues, dunavant};
use nalgebra::Point2;
use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::sync::{Mutex, OnceLock, PoisonError};

/// Tables of polygons with fewer vertices than this are found without taking a lock.
const COMMON: usize = 24;
/// The table of this many vertices takes some hundreds of megabytes.
const MAX_VERTICES: usize = 1000;

/// The regular n-gon in the unit circle, with its Laplace interpolants at quadrature points.
///
/// Vertex k is at the angle 2πk/n. The polygon is cut into n triangles at its centre, and each
/// carries a Dunavant rule.
#[derive(Debug)]
pub struct CanonicalPolygon {
    basis: LaplaceBasis,
    samples: Vec<Sample>,
}

/// One quadrature point of a [`CanonicalPolygon`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// Where it is.
    pub point: Point2<f64>,
    /// Its share of the canonical polygon's area.
    pub weight: f64,
    /// The interpolants there.
    pub shape: ShapeValues,
}

impl CanonicalPolygon {
    /// The table for `n` vertices and a rule of `degree`. It is built on first use and then shared
    /// by all threads for the life of the program; it takes O(n²) memory.
    ///
    /// # Errors
    /// Unless `n` is from 3 to 1,000 and `degree` is at most 10.
    pub fn get(n: usize, degree: usize) -> Result<&'static Self, Error> {
        type Table = &'static CanonicalPolygon;
        static QUICK: [[OnceLock<Table>; MAX_DEGREE + 1]; COMMON] =
            [const { [const { OnceLock::new() }; MAX_DEGREE + 1] }; COMMON];
        static ALL: Mutex<BTreeMap<(usize, usize), Table>> = Mutex::new(BTreeMap::new());

        let slot = QUICK.get(n).and_then(|row| row.get(degree));
        if let Some(table) = slot.and_then(OnceLock::get) {
            return Ok(table);
        }
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(table) = all.get(&(n, degree)) {
            return Ok(table);
        }
        let table: Table = Box::leak(Box::new(Self::build(n, degree)?));
        all.insert((n, degree), table);
        Ok(slot.map_or(table, |slot| slot.get_or_init(|| table)))
    }

    fn build(n: usize, degree: usize) -> Result<Self, Error> {
        if n > MAX_VERTICES {
            return Err(Error::TooManyVertices { count: n, max: MAX_VERTICES });
        }
        let rule = dunavant(degree)?;
        let angles = (0..n).map(|k| TAU * k as f64 / n as f64);
        let vertices: Vec<_> = angles.map(|t| Point2::new(t.cos(), t.sin())).collect();
        let basis = LaplaceBasis::new(&vertices)?;
        let area = 0.5 * (TAU / n as f64).sin();
        let mut samples = Vec::new();
        for k in 0..n {
            for ([a, b, _], weight) in rule.iter() {
                let point = vertices[k] * a + vertices[(k + 1) % n].coords * b;
                samples.push(Sample {
                    point,
                    weight: weight * area,
                    shape: basis.evaluate(point)?,
                });
            }
        }
        Ok(Self { basis, samples })
    }

    /// The interpolants, for points that are not in the table.
    pub fn basis(&self) -> &LaplaceBasis {
        &self.basis
    }

    /// The quadrature points, triangle by triangle.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }
}
