//! What an expression can be anywhere in a box, by interval arithmetic.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Expression, Operation};

/// Stands for infinity, so that no sum or product of bounds is NaN.
const HUGE: f64 = 1e150;
/// A function that changes on a scale of one is gentle over this many such scales.
const SCALES: f64 = 4.0;
/// Whole powers up to this one are polynomials of low degree.
const LOW_DEGREE: f64 = 8.0;

/// The least and the greatest value.
pub(crate) type Interval = [f64; 2];

/// What is known of an expression in a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// It holds every value, apart from round-off, and may be much wider.
    pub range: Interval,
    /// Whether every step changes so slowly that a few samples show the whole.
    pub is_gentle: bool,
}

impl Expression {
    /// The bounds for x and y in these intervals.
    pub(crate) fn bounds(&self, within: [Interval; 2]) -> Bounds {
        let (mut stack, mut is_gentle) = (Vec::new(), true);
        for (operation, _) in &self.0 {
            let mut pop = || stack.pop().unwrap_or([-HUGE, HUGE]);
            let ([low, high], is_slow) = match *operation {
                Operation::Number(value) => ([value; 2], true),
                Operation::Name(_) => ([-HUGE, HUGE], false),
                Operation::Coordinate(axis) => (within[axis], true),
                Operation::Unary(name, f) => unary(name, f, pop()),
                Operation::Binary(name, f) => {
                    let (b, a) = (pop(), pop());
                    binary(name, f, a, b)
                }
            };
            is_gentle &= is_slow || low == high;
            stack.push([low, high].map(|end| end.clamp(-HUGE, HUGE)));
        }
        Bounds { range: stack.pop().unwrap_or([-HUGE, HUGE]), is_gentle }
    }
}

/// The smallest interval with all the values that are numbers, or with any if none is.
pub(crate) fn hull(values: impl IntoIterator<Item = f64>) -> Interval {
    let widen = |[low, high]: Interval, x: f64| [low.min(x), high.max(x)];
    let [low, high] = values.into_iter().fold([f64::NAN; 2], widen);
    if low.is_nan() { [-HUGE, HUGE] } else { [low, high] }
}

/// The logarithm of the ratio of the ends, which is infinite unless they have one sign.
fn spread([low, high]: Interval) -> f64 {
    if low > 0.0 || high < 0.0 { (high / low).ln().abs() } else { f64::INFINITY }
}

/// The range of a function, and whether it is gentle.
fn unary(name: &str, f: fn(f64) -> f64, a @ [low, high]: Interval) -> (Interval, bool) {
    let (is_short, is_clear_of_zero) = (high - low <= SCALES, spread(a) <= SCALES);
    let even = || hull([low, high, 0.0_f64.clamp(low, high)].map(f));
    let has = |phase: f64, period: f64| phase + period * ((low - phase) / period).ceil() <= high;
    let wave = |crest: f64| {
        let extremes = [has(crest, TAU).then_some(1.0), has(crest + PI, TAU).then_some(-1.0)];
        hull(extremes.into_iter().flatten().chain(a.map(f)))
    };
    match name {
        "-" | "radians" | "degrees" => (hull(a.map(f)), true),
        "sin" => (wave(FRAC_PI_2), true),
        "cos" => (wave(0.0), true),
        "tan" if has(FRAC_PI_2, PI) => ([-HUGE, HUGE], false),
        "tan" | "exp" | "sinh" => (hull(a.map(f)), is_short),
        "cosh" => (even(), is_short),
        "abs" => (even(), low >= 0.0 || high <= 0.0),
        "atan" | "tanh" => (hull(a.map(f)), is_short || is_clear_of_zero),
        "asin" | "acos" => (hull(a.map(|x| f(x.clamp(-1.0, 1.0)))), low > -1.0 && high < 1.0),
        "sqrt" | "ln" | "log" | "log10" => (hull(a.map(|x| f(x.max(0.0)))), is_clear_of_zero),
        "sign" | "floor" | "ceil" | "round" => (hull(a.map(f)), false),
        _ => ([-HUGE, HUGE], false),
    }
}

fn binary(name: &str, f: fn(f64, f64) -> f64, a: Interval, b: Interval) -> (Interval, bool) {
    let corners = |a: Interval, b: Interval| hull(a.into_iter().flat_map(|a| b.map(|b| f(a, b))));
    let size = |of: Interval| unary("abs", f64::abs, of).0;
    match name {
        "+" | "-" | "*" => (corners(a, b), true),
        "/" if spread(b).is_finite() => (corners(a, b), spread(b) <= SCALES),
        "min" | "max" => (corners(a, b), a[1] <= b[0] || b[1] <= a[0]),
        "hypot" => {
            let range = corners(size(a), size(b));
            (range, spread(range) <= SCALES)
        }
        "atan2" if b[0] > 0.0 || spread(a).is_finite() => {
            let range = corners(a, b);
            (range, range[1] - range[0] <= FRAC_PI_2)
        }
        "atan2" => ([-PI, PI], false),
        "^" | "pow" if b[0] == b[1] && b[0].fract() == 0.0 => {
            let is_gentle = (0.0..=LOW_DEGREE).contains(&b[0]) || b[0].abs() * spread(a) <= SCALES;
            let nearest_zero = 0.0_f64.clamp(a[0], a[1]);
            let both_sides = if nearest_zero == 0.0 { [0.0, -0.0] } else { a };
            (hull(a.into_iter().chain(both_sides).map(|a| f(a, b[0]))), is_gentle)
        }
        "^" | "pow" if a[0] >= 0.0 || b[0] == b[1] => {
            let range = corners(a.map(|a| a.max(0.0)), b);
            (range, spread(range) <= SCALES)
        }
        _ => ([-HUGE, HUGE], false),
    }
}
