//! Stress intensity factors and what follows from them alone.

use elements::Material;
use nalgebra::Vector2;

use crate::crack::Crack;

/// The stress intensity factors of a tip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Intensity {
    /// K_I, positive when the crack opens.
    pub k_i: f64,
    /// K_II, with the sign of τ_xy ahead of the tip.
    pub k_ii: f64,
}

impl Intensity {
    /// The direction of the greatest hoop stress in an isotropic material, in radians anticlockwise
    /// from straight ahead.
    ///
    /// It is 0 when K_II is. A negative K_I is taken as zero, since the faces then touch and the
    /// criterion holds for the shear alone.
    pub fn kink_angle(&self) -> f64 {
        if self.k_ii == 0.0 {
            return 0.0;
        }
        let k_i = self.k_i.max(0.0);
        // The root of K_I sin θ + K_II (3 cos θ − 1), in a form that does not cancel for small K_II.
        2.0 * (-2.0 * self.k_ii / (k_i + k_i.hypot(8.0_f64.sqrt() * self.k_ii))).atan()
    }

    /// σ_θθ √(2πr) at `theta` radians anticlockwise from the direction `ahead` of a crack in this
    /// material. At the kink angle it is the equivalent K of the maximum hoop stress criterion.
    ///
    /// ```
    /// use elements::{Material, Plane};
    /// use nalgebra::Vector2;
    ///
    /// let steel = Material::isotropic(210e3, 0.3, Plane::Strain)?;
    /// let shear = fracture::Intensity { k_i: 0.0, k_ii: 1.0 };
    /// let k_eq = shear.hoop_stress(&steel, Vector2::x(), shear.kink_angle());
    /// assert!((k_eq - 2.0 / 3.0_f64.sqrt()).abs() < 1e-12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hoop_stress(&self, material: &Material, ahead: Vector2<f64>, theta: f64) -> f64 {
        if material.is_isotropic() || theta == 0.0 {
            let (sin, cos) = (0.5 * theta).sin_cos();
            return cos * cos * (self.k_i * cos - 3.0 * self.k_ii * sin);
        }
        Crack::new(ahead, [material; 2], 1.0).hoop_stress(self.on_axes(ahead.normalize()), theta)
    }

    /// The vector with the components K_II along the unit vector `ahead` and K_I across it.
    pub(crate) fn on_axes(&self, ahead: Vector2<f64>) -> Vector2<f64> {
        ahead * self.k_ii + Vector2::new(-ahead.y, ahead.x) * self.k_i
    }
}
