//! Linear elastic materials in a plane.

use crate::MaterialError;
use nalgebra::{Matrix3, Vector3};

/// A compliance this near to isotropy, relative to its size, is isotropic.
const ISOTROPY: f64 = 1e-12;

/// What is assumed across the thickness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plane {
    /// A thin sheet: σ_zz = 0.
    Stress,
    /// A long prism: ε_zz = 0.
    Strain,
}

/// The constants of an orthotropic material whose axis 3 runs across the thickness.
///
/// ν_ij is the contraction along j over the extension along i, under a stress along i alone.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Orthotropy {
    /// E1, E2 and G12.
    moduli: [f64; 3],
    nu12: f64,
    angle: f64,
    /// E3, ν13 and ν23.
    across: Option<[f64; 3]>,
}

impl Orthotropy {
    /// In plane stress, with axis 1 along x.
    pub fn new(e1: f64, e2: f64, nu12: f64, g12: f64) -> Self {
        Self { moduli: [e1, e2, g12], nu12, angle: 0.0, across: None }
    }

    /// With axis 1 this many radians anticlockwise from +x.
    pub fn at_angle(self, angle: f64) -> Self {
        Self { angle, ..self }
    }

    /// In plane strain, which needs the constants across the thickness.
    pub fn in_plane_strain(self, e3: f64, nu13: f64, nu23: f64) -> Self {
        Self { across: Some([e3, nu13, nu23]), ..self }
    }
}

/// The matrix that turns a stress into its components along axes at this angle.
fn stress_rotation(angle: f64) -> Matrix3<f64> {
    let (s, c) = angle.sin_cos();
    Matrix3::new(
        c * c,
        s * s,
        2.0 * c * s,
        s * s,
        c * c,
        -2.0 * c * s,
        -c * s,
        c * s,
        c * c - s * s,
    )
}

/// A linear elastic material.
///
/// Stresses are (σ_xx, σ_yy, τ_xy) and strains (ε_xx, ε_yy, γ_xy), with γ_xy = 2 ε_xy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    stiffness: Matrix3<f64>,
    compliance: Matrix3<f64>,
    /// σ_zz as a combination of the stresses in the plane.
    out_of_plane: Vector3<f64>,
    modulus: f64,
}

impl Material {
    /// An isotropic material with Young's modulus `e` and Poisson's ratio `nu`.
    ///
    /// # Errors
    /// Unless `e` is positive and −1 < `nu` < 0.5. Plane stress allows 0.5 too.
    pub fn isotropic(e: f64, nu: f64, plane: Plane) -> Result<Self, MaterialError> {
        if !(e.is_normal() && e > 0.0) {
            return Err(MaterialError::Modulus(e));
        }
        if !(nu > -1.0 && (nu < 0.5 || (nu == 0.5 && plane == Plane::Stress))) {
            return Err(MaterialError::PoissonsRatio(nu));
        }
        let mu = e / (2.0 * (1.0 + nu));
        let (lambda, c11, c12, zz) = match plane {
            Plane::Stress => (2.0 * mu * nu / (1.0 - nu), 1.0, -nu, 0.0),
            Plane::Strain => {
                (2.0 * mu * nu / (1.0 - 2.0 * nu), 1.0 - nu * nu, -nu * (1.0 + nu), nu)
            }
        };
        if !(lambda + 2.0 * mu).is_finite() {
            return Err(MaterialError::Modulus(e));
        }
        let matrix = |a, b, shear| Matrix3::new(a, b, 0.0, b, a, 0.0, 0.0, 0.0, shear);
        Ok(Self {
            stiffness: matrix(lambda + 2.0 * mu, lambda, mu),
            compliance: matrix(c11 / e, c12 / e, 1.0 / mu),
            out_of_plane: Vector3::new(zz, zz, 0.0),
            modulus: e / c11,
        })
    }

    /// An orthotropic material.
    ///
    /// # Errors
    /// Unless the moduli are positive and every strain stores energy.
    pub fn orthotropic(constants: Orthotropy) -> Result<Self, MaterialError> {
        let Orthotropy { moduli: [e1, e2, g12], nu12, angle, across } = constants;
        let mut moduli = [e1, e2, g12].into_iter().chain(across.map(|[e3, ..]| e3));
        if let Some(modulus) = moduli.find(|&e| !(e.is_normal() && e > 0.0)) {
            return Err(MaterialError::Modulus(modulus));
        }
        let limit = (e1 / e2).sqrt();
        if nu12.is_nan() || nu12.abs() >= limit {
            return Err(MaterialError::RatioInPlane { ratio: nu12, limit });
        }
        if !angle.is_finite() {
            return Err(MaterialError::Angle);
        }
        // The compliances are in units of 1 / E1. In plane strain σ_zz = z1 σ_11 + z2 σ_22.
        let [e3, nu13, nu23] = across.unwrap_or([e1, 0.0, 0.0]);
        let (z1, z2) = (nu13 * e3 / e1, nu23 * e3 / e2);
        let (s11, s12, s66) = (1.0 - nu13 * z1, -nu12 - nu13 * z2, e1 / g12);
        let s22 = (1.0 - nu23 * z2) * e1 / e2;
        let determinant = s11 * s22 - s12 * s12;
        let matrix = |a, b, c, shear| Matrix3::new(a, b, 0.0, b, c, 0.0, 0.0, 0.0, shear);
        let stiffness = matrix(s22, -s12, s11, determinant / s66) * (e1 / determinant);
        if !s66.is_normal() {
            return Err(MaterialError::Modulus(g12));
        }
        if !(s11 > 0.0 && determinant > 0.0 && stiffness.iter().all(|d| d.is_finite())) {
            return Err(MaterialError::Ratios);
        }
        // Along a direction with cos² = t from axis 1, the compliance is s22 + b t + a t².
        let (a, b) = (s11 + s22 - 2.0 * s12 - s66, 2.0 * s12 + s66 - 2.0 * s22);
        let t = if a > 0.0 { (-0.5 * b / a).clamp(0.0, 1.0) } else { 0.0 };
        let [there, back] = [angle, -angle].map(stress_rotation);
        let symmetric = |m: Matrix3<f64>| (m + m.transpose()) * 0.5;
        Ok(Self {
            stiffness: symmetric(back * stiffness * back.transpose()),
            compliance: symmetric(there.transpose() * matrix(s11, s12, s22, s66) * there) / e1,
            out_of_plane: there.transpose() * Vector3::new(z1, z2, 0.0),
            modulus: e1 / s11.min(s22 + t * (b + a * t)),
        })
    }

    /// The largest ratio of a stress along one direction to the strain that it causes along it.
    /// When isotropic it is E′: E in plane stress, and E / (1 − ν²) in plane strain.
    pub fn modulus(&self) -> f64 {
        self.modulus
    }

    /// Whether it is the same along every direction of the plane.
    pub fn is_isotropic(&self) -> bool {
        let s = &self.compliance;
        let departures = [s.m11 - s.m22, s.m13, s.m23, s.m33 - 2.0 * (s.m11 - s.m12)];
        departures.iter().all(|departure| departure.abs() <= ISOTROPY * s.amax())
    }

    /// The matrix D that turns strain into stress.
    pub fn stiffness(&self) -> &Matrix3<f64> {
        &self.stiffness
    }

    /// The inverse of D.
    pub fn compliance(&self) -> &Matrix3<f64> {
        &self.compliance
    }

    /// The stress across the thickness that goes with `stress` in the plane.
    pub fn stress_zz(&self, stress: &Vector3<f64>) -> f64 {
        self.out_of_plane.dot(stress)
    }
}
