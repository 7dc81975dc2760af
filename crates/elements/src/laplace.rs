//! The isoparametric polygon with Laplace interpolants.

use crate::cell::{Point, Vector, angle, check_displacements, strain_matrix};
use crate::field::{Kind, Visitor};
use crate::loads::sample;
use crate::{Cell, CellField, CellSystem, Element, Error, Loads, Material};
use crate::{PointValue, QuadraturePoint, Scratch};
use nalgebra::{Matrix2, Vector2, Vector3};
use shapefns::{CanonicalPolygon, ShapeValues};

/// The degree of the Dunavant rule on each triangle of the regular polygon.
const DEGREE: usize = 6;
/// A Jacobian below this, relative to its norm squared, is singular.
const SINGULAR: f64 = 1e-12;
/// A Jacobian below this share of that at the centre gives no usable strain.
const NEARLY_SINGULAR: f64 = 0.05;
/// The inverse map has converged within this distance, relative to the cell's size.
const CONVERGED: f64 = 1e-14;
/// Newton's method slows to halving the error beside a straight vertex.
const MAX_NEWTON_STEPS: usize = 60;
/// The shortest Newton step tried is 2 to the minus this.
const MAX_HALVINGS: i32 = 30;

/// The polygon with Laplace interpolants, mapped from the regular polygon and integrated with a
/// sixth-order rule. For closed cells of order 1.
///
/// The interpolants are rational, so the patch test is passed only as well as they are integrated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Laplace;

/// The map from the regular polygon onto a cell.
#[derive(Clone, Debug)]
struct Map {
    table: &'static CanonicalPolygon,
    origin: Point,
    nodes: Vec<Vector>,
}

impl Map {
    fn new(points: &[Point]) -> Result<Self, Error> {
        let n = points.len();
        let table = CanonicalPolygon::get(n, DEGREE).map_err(|error| match error {
            shapefns::Error::TooManyVertices { count, max } => Error::TooManySides { count, max },
            _ => Error::TooFewSides,
        })?;
        let side = |i: usize| points[(i + 1) % n] - points[i % n];
        if let Some(side) = (0..n).find(|&i| side(i) == Vector::zeros()) {
            return Err(Error::HiddenSide { side });
        }
        if (0..n).map(|i| angle(side(i), side(i + 1))).sum::<f64>() > 3.0 * std::f64::consts::PI {
            return Err(Error::Overlap);
        }
        let origin = points[0] + points.iter().map(|p| p - points[0]).sum::<Vector>() / n as f64;
        Ok(Self { table, origin, nodes: points.iter().map(|p| p - origin).collect() })
    }

    fn offset(&self, shape: &ShapeValues) -> Vector {
        self.nodes.iter().zip(&shape.values).map(|(x, n)| x * *n).sum()
    }

    fn jacobian(&self, shape: &ShapeValues) -> Matrix2<f64> {
        self.nodes.iter().zip(&shape.gradients).map(|(x, g)| x * g.transpose()).sum()
    }

    /// Writes the gradients in the cell and gives the Jacobian's determinant, if it is positive.
    fn gradients_into(&self, shape: &ShapeValues, gradients: &mut Vec<Vector>) -> Option<f64> {
        let j = self.jacobian(shape);
        let determinant = j.m11 * j.m22 - j.m12 * j.m21;
        let inverse_transposed = Matrix2::new(j.m22, -j.m21, -j.m12, j.m11) / determinant;
        gradients.clear();
        gradients.extend(shape.gradients.iter().map(|g| inverse_transposed * g));
        (determinant > SINGULAR * j.norm_squared()).then_some(determinant)
    }

    /// Visits each quadrature point's interpolants, gradients and weight.
    fn for_each(
        &self,
        gradients: &mut Vec<Vector>,
        mut visit: impl FnMut(&ShapeValues, &[Vector], f64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let samples = self.table.samples();
        for (i, sample) in samples.iter().enumerate() {
            let bad = Error::BadJacobian { side: i * self.nodes.len() / samples.len() };
            let determinant = self.gradients_into(&sample.shape, gradients).ok_or(bad)?;
            visit(&sample.shape, gradients, sample.weight * determinant)?;
        }
        Ok(())
    }

    /// The point of the regular polygon whose image is nearest to `point`, and its interpolants.
    fn invert(&self, point: Point) -> (Point, ShapeValues) {
        let (target, basis, n) = (point - self.origin, self.table.basis(), self.nodes.len());
        let gap = |shape: &ShapeValues| (self.offset(shape) - target).norm();
        let samples = self.table.samples();
        let nearest = samples.iter().min_by(|a, b| gap(&a.shape).total_cmp(&gap(&b.shape)));
        let nearest = nearest.unwrap_or(&samples[0]);
        let mut best = (nearest.point, nearest.shape.clone());
        let better = |at: Point, than: &ShapeValues| {
            basis.evaluate(at).ok().filter(|shape| gap(shape) < gap(than)).map(|shape| (at, shape))
        };
        let inside = |at: Point| {
            let corners = basis.vertices();
            let reach = |i: usize| {
                let middle = 0.5 * (corners[i].coords + corners[(i + 1) % n].coords);
                at.coords.dot(&middle) / middle.norm_squared()
            };
            at / (0..n).map(reach).fold(1.0, f64::max)
        };
        for _ in 0..MAX_NEWTON_STEPS {
            let Some(inverse) = self.jacobian(&best.1).try_inverse() else { break };
            let step = inverse * (target - self.offset(&best.1));
            if gap(&best.1) <= CONVERGED * self.size() {
                return best;
            }
            let mut trials = (0..MAX_HALVINGS).map(|k| inside(best.0 + step * 0.5_f64.powi(k)));
            let Some(next) = trials.find_map(|at| better(at, &best.1)) else { break };
            best = next;
        }
        // The map is linear on each side, which settles points on the boundary and beyond it.
        for i in 0..n {
            let (a, b) = (self.nodes[i], self.nodes[(i + 1) % n]);
            let t = ((target - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0);
            let at = basis.vertices()[i].lerp(&basis.vertices()[(i + 1) % n], t);
            best = better(at, &best.1).unwrap_or(best);
        }
        best
    }

    fn size(&self) -> f64 {
        self.nodes.iter().map(Vector::norm).fold(0.0, f64::max)
    }
}

impl Element for Laplace {
    fn system_into(
        &self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        scratch: &mut Scratch,
        system: &mut CellSystem,
    ) -> Result<(), Error> {
        let material = cell.plain_material()?;
        loads.check_plain(cell)?;
        let map = Map::new(cell.nodes)?;
        system.reset(2 * cell.nodes.len());
        let push = |system: &mut CellSystem, shape: &ShapeValues, force: Vector| {
            shape.values.iter().enumerate().for_each(|(i, n)| system.add_force(i, force * *n));
        };
        map.for_each(&mut scratch.gradients, |shape, gradients, weight| {
            system.add_stiffness(gradients, material, weight);
            if let Some(body) = loads.body {
                push(system, shape, sample(body, map.origin + map.offset(shape))? * weight);
            }
            Ok(())
        })?;
        if loads.centre_force != Vector::zeros() {
            push(system, &map.invert(cell.centre).1, loads.centre_force);
        }
        system.stiffness.fill_upper_triangle_with_lower_triangle();
        Ok(())
    }

    fn field(
        &self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        displacements: &[Vector2<f64>],
    ) -> Result<CellField, Error> {
        let material = *cell.plain_material()?;
        loads.check_plain(cell)?;
        check_displacements(cell.nodes.len(), displacements)?;
        let map = Map::new(cell.nodes)?;
        map.for_each(&mut Vec::new(), |_, _, _| Ok(()))?;
        Ok(CellField(Kind::Laplace(LaplaceField { map, material, u: displacements.to_vec() })))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct LaplaceField {
    map: Map,
    pub material: Material,
    u: Vec<Vector>,
}

impl LaplaceField {
    fn value(&self, shape: &ShapeValues, gradients: &[Vector]) -> PointValue {
        let displacement = self.u.iter().zip(&shape.values).map(|(u, n)| u * *n).sum();
        let terms = self.u.iter().zip(gradients).map(|(u, g)| strain_matrix(*g) * (u - self.u[0]));
        PointValue::new(displacement, terms.sum::<Vector3<f64>>(), &self.material)
    }

    pub(crate) fn evaluate(&self, point: Point) -> (PointValue, f64) {
        let (at, shape) = self.map.invert(point);
        let mut gradients = Vec::new();
        // The map is singular at a straight or concave vertex, and near one it magnifies any error
        // without bound: take the strain further in.
        let inward = |k: f64| self.map.table.basis().evaluate(at * k).ok();
        let mut determinant = |shape: &ShapeValues| self.map.gradients_into(shape, &mut gradients);
        let least = NEARLY_SINGULAR * inward(0.0).and_then(|own| determinant(&own)).unwrap_or(0.0);
        let mut is_regular = |shape: &ShapeValues| determinant(shape).is_some_and(|d| d >= least);
        if !is_regular(&shape) {
            _ = [0.99, 0.9, 0.5, 0.0].into_iter().filter_map(inward).any(|own| is_regular(&own));
        }
        let gap = point - self.map.origin - self.map.offset(&shape);
        let mut value = self.value(&shape, &gradients);
        let change = self.u.iter().zip(&gradients).map(|(u, g)| (u - self.u[0]) * g.dot(&gap));
        value.displacement += change.sum::<Vector>();
        (value, gap.norm() / self.map.size())
    }

    pub(crate) fn integrate(&self, visit: Visitor<'_>) {
        // The Jacobians were checked when the field was made.
        let _ = self.map.for_each(&mut Vec::new(), |shape, gradients, weight| {
            let (point, value) =
                (self.map.origin + self.map.offset(shape), self.value(shape, gradients));
            visit(QuadraturePoint { point, weight, value, material: &self.material });
            Ok(())
        });
    }
}
