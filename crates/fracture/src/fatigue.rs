//! Fatigue crack growth laws.

/// da/dN under cycles from R K_max to K_max, whose range is ΔK = (1 − R) K_max.
///
/// ```
/// let law = fracture::FatigueLaw::paris(1e-11, 3.0);
/// assert!((law.rate(20.0, 0.5) - 1e-8).abs() < 1e-20);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FatigueLaw {
    c: f64,
    m: f64,
    /// The power of 1 − R.
    range_power: f64,
    /// The K_max at which the rate is infinite, if any.
    k_ic: Option<f64>,
}

impl FatigueLaw {
    /// C ΔK^m.
    pub fn paris(c: f64, m: f64) -> Self {
        Self::walker(c, m, 1.0)
    }

    /// C (ΔK / (1 − R)^(1 − γ))^m.
    pub fn walker(c: f64, m: f64, gamma: f64) -> Self {
        Self { c, m, range_power: m * gamma, k_ic: None }
    }

    /// C ΔK^m / ((1 − R) K_Ic − ΔK), which is infinite from K_Ic on.
    pub fn forman(c: f64, m: f64, k_ic: f64) -> Self {
        Self { c, m, range_power: m - 1.0, k_ic: Some(k_ic) }
    }

    /// da/dN, for a `k_max` that is not negative and a `load_ratio` R below 1.
    pub fn rate(&self, k_max: f64, load_ratio: f64) -> f64 {
        self.ln_rate(k_max, load_ratio).exp()
    }

    /// The natural logarithm of the [rate](Self::rate), which no choice of units makes overflow.
    pub fn ln_rate(&self, k_max: f64, load_ratio: f64) -> f64 {
        let margin = self.k_ic.map_or(1.0, |k_ic| (k_ic - k_max).max(0.0));
        self.c.ln() + self.m * k_max.ln() + self.range_power * (1.0 - load_ratio).ln() - margin.ln()
    }
}
