//! Displacement and stress inside one cell.

use crate::cell::{Point, Vector};
use crate::laplace::LaplaceField;
use crate::scaled::{Modes, Radial, ScaledField};
use crate::smoothed::SmoothedField;
use crate::{Error, Material, Ray};
use nalgebra::{Complex, Point2, Vector2, Vector3, Vector4};
use std::sync::Arc;

/// A point this far outside a cell, relative to the cell's size, is on its boundary.
const ON_BOUNDARY: f64 = 1e-9;

/// The solution at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointValue {
    /// (u_x, u_y).
    pub displacement: Vector2<f64>,
    /// (ε_xx, ε_yy, γ_xy).
    pub strain: Vector3<f64>,
    /// (σ_xx, σ_yy, τ_xy).
    pub stress: Vector3<f64>,
    /// σ_zz, which is zero in plane stress.
    pub stress_zz: f64,
}

impl PointValue {
    pub(crate) fn new(displacement: Vector, strain: Vector3<f64>, material: &Material) -> Self {
        let stress = material.stiffness() * strain;
        Self { displacement, strain, stress, stress_zz: material.stress_zz(&stress) }
    }

    /// The von Mises stress, σ_zz included.
    pub fn von_mises(&self) -> f64 {
        let (s, zz) = (self.stress, self.stress_zz);
        // Scaled, so that the squares neither overflow nor underflow.
        let scale = s.amax().max(zz.abs()).max(f64::MIN_POSITIVE);
        let (differences, shear) =
            (Vector3::new(s.x - s.y, s.y - zz, zz - s.x) / scale, s.z / scale);
        scale * (0.5 * differences.norm_squared() + 3.0 * shear * shear).sqrt()
    }
}

/// One point of a quadrature rule over a cell, with the solution there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuadraturePoint<'a> {
    /// Where it is.
    pub point: Point2<f64>,
    /// Its share of the area.
    pub weight: f64,
    /// The solution.
    pub value: PointValue,
    /// The material.
    pub material: &'a Material,
}

pub(crate) type Visitor<'a> = &'a mut dyn FnMut(QuadraturePoint<'_>);

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Laplace(LaplaceField),
    Smoothed(SmoothedField),
    Scaled(ScaledField),
}

/// The solution inside one cell.
#[derive(Clone, Debug)]
pub struct CellField(pub(crate) Kind);

impl CellField {
    pub(crate) fn scaled(radial: Arc<Radial>, displacements: &[Vector]) -> Self {
        Self(Kind::Scaled(ScaledField::new(radial, displacements)))
    }

    fn as_scaled(&self) -> Option<&ScaledField> {
        if let Kind::Scaled(field) = &self.0 { Some(field) } else { None }
    }

    /// The value, and how far outside the point is relative to the cell's size.
    fn evaluate(&self, point: Point) -> (PointValue, f64) {
        match &self.0 {
            Kind::Laplace(field) => field.evaluate(point),
            Kind::Smoothed(field) => field.evaluate(point),
            Kind::Scaled(field) => field.evaluate(point),
        }
    }

    /// The solution at a point of the cell or its boundary; `None` outside.
    ///
    /// On a crack it is that of either face. Where the solution is
    /// [unbounded](Self::is_singular_at) it is that of a point very close by.
    pub fn at(&self, point: Point2<f64>) -> Option<PointValue> {
        let (value, outside) = self.evaluate(point);
        (outside <= ON_BOUNDARY && point.iter().all(|x| x.is_finite())).then_some(value)
    }

    /// As [`at`](Self::at), but continued beyond the boundary with constant strain: for finite
    /// points between a side and the true curve that it stands for.
    pub fn near(&self, point: Point2<f64>) -> PointValue {
        self.evaluate(point).0
    }

    /// Whether `point` is the centre of a scaled boundary cell and the stress is unbounded there.
    pub fn is_singular_at(&self, point: Point2<f64>) -> bool {
        self.as_scaled().is_some_and(|field| field.is_singular_at(point))
    }

    /// Visits the points of a quadrature rule fine enough for error norms, singular ones included.
    pub fn integrate(&self, mut visit: impl FnMut(QuadraturePoint<'_>)) {
        match &self.0 {
            Kind::Laplace(field) => field.integrate(&mut visit),
            Kind::Smoothed(field) => field.integrate(&mut visit),
            Kind::Scaled(field) => field.integrate(&mut visit),
        }
    }

    /// The cell's material, unless it has several.
    pub fn uniform_material(&self) -> Option<&Material> {
        match &self.0 {
            Kind::Laplace(field) => Some(&field.material),
            Kind::Smoothed(field) => Some(&field.material),
            Kind::Scaled(field) => field.radial.uniform_material(),
        }
    }

    /// For each side of a scaled boundary cell, the vector from the centre to its start, and the
    /// material of its sector. Other cells have none.
    #[doc(hidden)]
    pub fn sectors(&self) -> impl Iterator<Item = (Vector2<f64>, &Material)> {
        self.as_scaled().into_iter().flat_map(|field| field.radial.sectors())
    }

    /// Betti's reciprocal work ∮ (χ·du − v·t ds) − ∫ v·b dA of a scaled boundary field, and its
    /// derivative by each node's displacement. Point forces are left out.
    ///
    /// The other field goes with r^−`exponent`, whose real part is below 1. It has the displacement
    /// v and the stress function χ, with σ_ix = −∂χ_i/∂y and σ_iy = ∂χ_i/∂x. On a ray, each v_i must
    /// vanish where u_i is held, and χ_i where it is not. (v, χ) is the real part of what `dual`
    /// gives for a vector from the centre and its angle anticlockwise from the first node.
    #[doc(hidden)]
    pub fn reciprocal_work(
        &self,
        exponent: Complex<f64>,
        dual: &dyn Fn(Vector2<f64>, f64) -> Vector4<Complex<f64>>,
    ) -> Option<(f64, Vec<Vector2<f64>>)> {
        Some(self.as_scaled()?.reciprocal_work(exponent, dual))
    }

    /// The vectors from the centre of an open cell to the ends of its first and last ray.
    #[doc(hidden)]
    pub fn rays(&self) -> Option<[Vector2<f64>; 2]> {
        self.as_scaled()?.radial.rays()
    }

    /// Whether a displacement is prescribed on a ray.
    #[doc(hidden)]
    pub fn is_held(&self) -> bool {
        self.as_scaled().is_some_and(|field| field.radial.is_held())
    }

    /// Whether the field has the singularity of a point force at its centre.
    #[doc(hidden)]
    pub fn has_point_force(&self) -> bool {
        self.as_scaled().is_some_and(ScaledField::has_point_force)
    }

    /// The force on the cell of a [support at its centre](crate::Loads::hold_centre).
    pub fn centre_reaction(&self) -> Vector2<f64> {
        self.as_scaled().map_or(Vector::zeros(), |field| field.centre_reaction)
    }

    /// The part of the field made of the `count` unloaded modes u ∼ r^λ whose λ is nearest to
    /// `exponent`, together with the loads' term of that exponent, if they have one.
    ///
    /// # Errors
    /// [`Error::NoModes`], or [`Error::ModesNotDistinct`] if another mode is about as near.
    #[doc(hidden)]
    pub fn modes(&self, exponent: f64, count: usize) -> Result<Modes, Error> {
        self.as_scaled().ok_or(Error::NoModes)?.modes(exponent, count)
    }

    /// The displacement on a ray, at the fraction `xi` of its length from the centre. `None` in a
    /// closed cell, or unless `xi` is from 0 to 1.
    pub fn displacement_on_ray(&self, ray: Ray, xi: f64) -> Option<Vector2<f64>> {
        self.as_scaled().filter(|_| (0.0..=1.0).contains(&xi))?.displacement_on_ray(ray, xi)
    }

    /// For each [`Ray`], the linear function that fits the displacement along it best, by
    /// its values at the centre and at the ray's end. `None` in a closed cell.
    #[doc(hidden)]
    pub fn ray_fits(&self) -> Option<[[Vector2<f64>; 2]; 2]> {
        self.as_scaled()?.ray_fits()
    }

    /// When both rays hold the same component, [`CellSystem`](crate::CellSystem) puts the reaction
    /// of both on the first node. This is the share that belongs to the last; zero otherwise.
    #[doc(hidden)]
    pub fn last_ray_reaction(&self) -> Vector2<f64> {
        self.as_scaled().map_or(Vector::zeros(), ScaledField::last_ray_reaction)
    }
}
