//! Exact fields that go with a power of r in one material, isotropic or not.
//!
//! The state g = (u, ψ) holds the displacement and the stress function, whose derivative along a
//! line is the traction on that line. Equilibrium is Stroh's equation ∂g/∂y = N ∂g/∂x, which any
//! (x I + y N)^λ g₀ solves. Isotropy makes N defective, so the power is never taken by eigenvectors.

use elements::Material;
use nalgebra::{Complex, Matrix2, Matrix4, RowVector4, Vector2};

pub(crate) type C = Complex<f64>;

/// Newton's iteration squares its error, so the step after one this small would be rounding.
const LAST_STEP: f64 = 1e-9;
/// Enough for any ratio of moduli in double precision.
const MAX_STEPS: usize = 100;
/// Below this, sinh λh / sinh h is λ to rounding.
const CONFLUENT: f64 = 1e-9;
/// Materials whose compliances differ by less than this, relative to their size, are one.
const SAME_MATERIAL: f64 = 1e-12;

pub(crate) fn is_same(a: &Material, b: &Material) -> bool {
    (a.compliance() - b.compliance()).amax() <= SAME_MATERIAL * a.compliance().amax()
}

/// The unit vector at an angle, and the one a quarter turn further.
pub(crate) fn axes(angle: f64) -> [Vector2<f64>; 2] {
    let (sin, cos) = angle.sin_cos();
    [Vector2::new(cos, sin), Vector2::new(-sin, cos)]
}

/// A material seen from one direction. Vectors keep their components along the global axes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stroh {
    /// The unit of ψ in a state.
    pub modulus: f64,
    /// [S H; −L Sᵀ], the same from every direction.
    barnett_lothe: Matrix4<f64>,
    /// The eigenvalues of N above the real axis.
    mu: [C; 2],
    /// The projector P on their subspace, and (N − their mean) P.
    parts: [Matrix4<C>; 2],
}

impl Stroh {
    /// With x along `heading`, in radians.
    pub(crate) fn new(material: &Material, heading: f64) -> Self {
        let modulus = material.modulus();
        let s = material.compliance() * modulus;
        // ∂g/∂x is (ε_xx, ∂u_y/∂x, τ_xy, σ_yy).
        let [strain, slope, tau, sigma_yy] =
            [0, 1, 2, 3].map(|i| RowVector4::from_fn(|_, j| f64::from(i == j)));
        let sigma_xx = (strain - sigma_yy * s.m12 - tau * s.m13) / s.m11;
        let hooke = |i: usize| sigma_xx * s[(i, 0)] + sigma_yy * s[(i, 1)] + tau * s[(i, 2)];
        let along_x = Matrix4::from_rows(&[hooke(2) - slope, hooke(1), -sigma_xx, -tau]);

        // N has no real eigenvalue, so these inverses exist.
        let inverse = |a: Matrix4<f64>| a.try_inverse().unwrap_or(Matrix4::repeat(f64::NAN));
        let mut sign = along_x;
        for _ in 0..MAX_STEPS {
            let step = (sign + inverse(sign)) * 0.5;
            sign -= step;
            if step.amax() <= LAST_STEP * sign.amax() {
                break;
            }
        }
        let ((sin, cos), one) = (heading.sin_cos(), Matrix4::identity());
        let n = ((along_x * cos - one * sin) * inverse(one * cos + along_x * sin)).map(C::from);
        let projector = one.zip_map(&sign, |one, sign| C::new(one, -sign) * 0.5);
        let mean = (n * projector).trace() * 0.5;
        let rest = n * projector - projector * mean;
        let half_gap = ((rest * rest).trace() * 0.5).sqrt();
        let mu = [mean + half_gap, mean - half_gap];
        Self { modulus, barnett_lothe: sign, mu, parts: [projector, rest] }
    }

    /// ln(cos θ + μ sin θ) for each μ, continuous in θ.
    pub(crate) fn logarithms(&self, theta: f64) -> [C; 2] {
        let (sin, cos) = theta.sin_cos();
        self.mu.map(|mu| ((mu * sin + cos) * C::new(cos, -sin)).ln() + C::new(0.0, theta))
    }

    /// The matrix that carries the state of a field ∼ r^λ from the heading through the angle θ.
    pub(crate) fn transfer(&self, theta: f64, lambda: C) -> Matrix4<C> {
        let [first, second] = self.logarithms(theta);
        let (mean, h) = ((first + second) * 0.5, (first - second) * 0.5);
        let upper = |lambda: C| {
            let ratio =
                if h.l1_norm() < CONFLUENT { lambda } else { (lambda * h).sinh() / h.sinh() };
            let value = (lambda * mean).exp() * (lambda * h).cosh();
            let slope = ((lambda - 1.0) * mean).exp() * ratio * theta.sin();
            self.parts[0] * value + self.parts[1] * slope
        };
        let own = upper(lambda);
        let mirrored = if lambda.im == 0.0 { own } else { upper(lambda.conj()) };
        own + mirrored.map(|entry| entry.conj())
    }

    /// L⁻¹, which is 2 / E′ when isotropic, and the antisymmetric L⁻¹Sᵀ.
    pub(crate) fn surface_compliances(&self) -> [Matrix2<f64>; 2] {
        let l = self.barnett_lothe.fixed_view::<2, 2>(2, 0) * -self.modulus;
        let inverse = invert(l);
        let product = inverse * self.barnett_lothe.fixed_view::<2, 2>(2, 2);
        [inverse, (product - product.transpose()) * 0.5]
    }
}

/// The inverse of a matrix of any magnitude.
pub(crate) fn invert(a: Matrix2<f64>) -> Matrix2<f64> {
    let unit = a / a.amax();
    Matrix2::new(unit.m22, -unit.m12, -unit.m21, unit.m11) / (unit.determinant() * a.amax())
}
