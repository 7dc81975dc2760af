//! The cycles that growth takes, from K at the ends of the steps and at points within them.

use std::sync::LazyLock;

use fracture::FatigueLaw;

use super::front::{Drive, Front};
use crate::wording::number;

/// A life gets a warning if this share of it rests on how K is interpolated.
const DOUBTFUL_SHARE: f64 = 0.01;
/// A K that falls to nothing within a span is interpolated as if it fell to this share.
const LEAST_FALL: f64 = 1e-3;
/// A jump in K beside a short span must not make the doubt about it overflow.
const LARGEST_BEND: f64 = 4.0;

/// What one solve shows of the tips.
pub(super) struct Sample(Vec<Reading>);

#[derive(Clone, Copy)]
struct Reading {
    /// Of the tip's whole crack.
    length: f64,
    advance: f64,
    k_eq: f64,
}

impl Sample {
    pub(super) fn new(fronts: &[Front], drives: &[Drive]) -> Self {
        let read = |(front, drive): (&Front, &Drive)| Reading {
            length: drive.length,
            advance: front.advance,
            k_eq: drive.k_eq,
        };
        Self(fronts.iter().zip(drives).map(read).collect())
    }
}

/// The samples of a run in order, with a span between each two.
pub(super) struct Life {
    law: FatigueLaw,
    ratio: f64,
    samples: Vec<Sample>,
    /// For each span, the tip that counts the cycles.
    leaders: Vec<usize>,
    /// For each state, its sample.
    states: Vec<usize>,
}

impl Life {
    pub(super) fn new(law: FatigueLaw, ratio: f64, first: Sample) -> Self {
        Self { law, ratio, samples: vec![first], leaders: Vec::new(), states: vec![0] }
    }

    /// Adds the state after a step, as one span.
    pub(super) fn add(&mut self, end: Sample, leader: usize) {
        self.states.push(self.samples.len());
        self.samples.push(end);
        self.leaders.push(leader);
    }

    /// Divides the spans of the last step, at most `tries` times, until none has more doubt than
    /// the share `allowed` of the life. `before` is the life up to that step, and `sample` takes an
    /// advance of its leader.
    pub(super) fn divide(
        &mut self,
        before: f64,
        (allowed, tries): (f64, usize),
        mut sample: impl FnMut(f64) -> Option<Sample>,
    ) {
        let step = self.states.len() - 2;
        for _ in 0..tries {
            let doubts = self.spans(step).map(|span| (span, self.doubt(span)));
            let worst = doubts.max_by(|a, b| a.1.total_cmp(&b.1));
            let bound = allowed * (before + self.of_step(step));
            let Some((span, _)) = worst.filter(|worst| worst.1 > bound) else { return };
            let [from, to] = self.ends(span);
            // Half way in the logarithm of the length.
            let share = 1.0 / (1.0 + (to.length / from.length).sqrt());
            let Some(middle) = sample(from.advance + share * (to.advance - from.advance)) else {
                return;
            };
            self.samples.insert(span + 1, middle);
            self.leaders.push(self.leaders[span]);
            self.states[step + 1] += 1;
        }
    }

    /// The cycles of one step, counted from 0.
    pub(super) fn of_step(&self, step: usize) -> f64 {
        self.spans(step).map(|span| self.cycles(span, self.bend(span))).sum()
    }

    /// The reason to doubt the whole `life`, if there is one.
    pub(super) fn warning(&self, life: f64) -> Option<String> {
        let mut spans = 0..self.leaders.len();
        let doubt = |span| (self.cycles(span, self.bend(span)) - self.cycles(span, 0.0)).abs();
        let share = spans.clone().map(doubt).sum::<f64>() / life;
        let has_died = |[from, to]: [Reading; 2]| to.k_eq <= LEAST_FALL * from.k_eq;
        if life == f64::MAX {
            Some("the life is too long to count: check the units of `C`".into())
        } else if spans.any(|span| has_died(self.ends(span))) {
            Some("K falls to nothing, so the life has no limit: give a `threshold`".into())
        } else {
            (share > DOUBTFUL_SHARE).then(|| {
                format!(
                    "K changes so unevenly that the life may be {}% off: use a smaller `step`",
                    number((100.0 * share).ceil())
                )
            })
        }
    }

    fn spans(&self, step: usize) -> std::ops::Range<usize> {
        self.states[step]..self.states[step + 1]
    }

    fn ends(&self, span: usize) -> [Reading; 2] {
        [span, span + 1].map(|i| self.samples[i].0[self.leaders[span]])
    }

    /// ln(a / a₀) and ln(K / K₀) of a span's leader in any sample, from the start of that span.
    fn logarithms(&self, span: usize, sample: &Sample) -> [f64; 2] {
        let (from, own) = (self.ends(span)[0], sample.0[self.leaders[span]]);
        [own.length / from.length, (own.k_eq / from.k_eq).max(LEAST_FALL)].map(f64::ln)
    }

    /// The bends of the parabolas through a span's ends and the samples before and after. In
    /// t = ln(a / a₀) / width, such a parabola is ln(K / K₀) = rise t + bend t (t − 1).
    fn bends(&self, span: usize) -> [Option<f64>; 2] {
        let [width, rise] = self.logarithms(span, &self.samples[span + 1]);
        [span.checked_sub(1), Some(span + 2)].map(|index| {
            let [x, y] = self.logarithms(span, self.samples.get(index?)?);
            let t = x / width;
            Some((y - rise * t) / (t * (t - 1.0))).filter(|bend| bend.is_finite())
        })
    }

    fn bend(&self, span: usize) -> f64 {
        let rise = self.logarithms(span, &self.samples[span + 1])[1].abs();
        match self.bends(span) {
            // The harmonic mean follows the smoother side, where the other has a jump or noise.
            [Some(p), Some(q)] if p * q > 0.0 => 2.0 * p * q / (p + q),
            [Some(only), None] | [None, Some(only)] => only.max(-rise).min(rise),
            _ => 0.0,
        }
    }

    /// How far a span's cycles depend on its bend; without limit if nothing shows that.
    fn doubt(&self, span: usize) -> f64 {
        let with = |bend: f64| self.cycles(span, bend.clamp(-LARGEST_BEND, LARGEST_BEND));
        let changes = self.bends(span).into_iter().flatten().map(|b| (with(b) - with(0.0)).abs());
        changes.reduce(f64::max).unwrap_or(f64::INFINITY)
    }

    /// ∫ da / (da/dN), which is exact wherever K is a power of a.
    fn cycles(&self, span: usize, bend: f64) -> f64 {
        static RULE: LazyLock<Vec<(f64, f64)>> =
            LazyLock::new(|| shapefns::gauss_legendre(16).iter().collect());
        let [from, to] = self.ends(span);
        let [width, rise] = self.logarithms(span, &self.samples[span + 1]);
        let part = |&(x, weight): &(f64, f64)| {
            let t = 0.5 * (x + 1.0);
            let k_max = from.k_eq * (t * (rise + bend * (t - 1.0))).exp();
            0.5 * weight * (width * t - self.law.ln_rate(k_max, self.ratio)).exp()
        };
        // The crack's other tip adds to its length too.
        let share = (to.advance - from.advance) / (to.length - from.length);
        share * from.length * width * RULE.iter().map(part).sum::<f64>()
    }
}
