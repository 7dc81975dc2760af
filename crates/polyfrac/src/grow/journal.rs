//! Carries the history, the life and the warnings of a run from state to state.

use std::collections::BTreeSet;

use super::front::{Drive, Front};
use super::history::{GrowthResult, GrowthState, Stop};
use super::life::{Life, Sample};
use crate::model::GrowthRules;
use crate::results::{Results, Seconds};
use crate::wording::point;

/// The share of the life so far that may rest on how K is interpolated between two solves, unless
/// the tolerance is looser.
const LIFE_DOUBT: f64 = 5e-4;
/// The most solves within one step that serve the life alone.
const LIFE_SOLVES: usize = 24;

type Tips<'a> = (&'a [Front], &'a [Drive]);

pub(super) struct Journal {
    growth: GrowthResult,
    life: Option<Life>,
    warnings: Vec<String>,
    /// The warnings without their numbers. Each kind is given once.
    kinds: BTreeSet<String>,
    converged: bool,
    pub seconds: Seconds,
}

impl Journal {
    /// Starts with the state as drawn.
    pub(super) fn new(rules: GrowthRules, results: &Results, tips: Tips<'_>) -> Self {
        let growth = GrowthResult {
            stop: Stop::Interrupted,
            reason: String::new(),
            cycles: rules.law.map(|_| 0.0),
            step_limit: rules.steps,
            history: Vec::new(),
        };
        let life = rules.law.map(|law| Life::new(law, rules.ratio, Sample::new(tips.0, tips.1)));
        let (warnings, kinds, seconds) = Default::default();
        let mut journal = Self { growth, life, warnings, kinds, converged: true, seconds };
        journal.note(results, tips);
        journal
    }

    pub(super) fn steps(&self) -> usize {
        self.growth.history.len() - 1
    }

    /// Adds the state that the `leader` has led to. `within` solves at an advance of that tip in
    /// this step, where the life needs it.
    pub(super) fn add(
        &mut self,
        (results, tolerance): (&Results, f64),
        tips: Tips<'_>,
        leader: usize,
        within: impl FnMut(f64) -> Option<Sample>,
    ) {
        self.note(results, tips);
        let steps = self.steps();
        let (Some(life), Some(before)) = (&mut self.life, self.growth.cycles) else { return };
        life.add(Sample::new(tips.0, tips.1), leader);
        life.divide(before, (LIFE_DOUBT.max(tolerance), LIFE_SOLVES), within);
        // The new samples also tell how K bent in the step before.
        let history = &mut self.growth.history;
        for step in steps.saturating_sub(2)..steps {
            history[step + 1].cycles =
                history[step].cycles.map(|so_far| (so_far + life.of_step(step)).min(f64::MAX));
        }
        self.growth.cycles = history[steps].cycles;
    }

    fn note(&mut self, results: &Results, (fronts, drives): Tips<'_>) {
        self.growth.history.push(GrowthState {
            cycles: self.growth.cycles,
            tips: results.tips.clone(),
            k_eq: drives.iter().map(|drive| drive.k_eq).collect(),
            lengths: drives.iter().map(|drive| drive.length).collect(),
            advances: fronts.iter().map(|front| front.advance).collect(),
            probes: results.probes.clone(),
        });
        self.converged &= results.converged;
        results.warnings.iter().for_each(|warning| self.warn(warning));
        if let Some((tip, _)) = results.tips.iter().zip(drives).find(|own| own.1.is_reversed) {
            self.warn(&format!(
                "the tip of `{}` at {} is driven harder by the cycle's least load than by its \
                 greatest, which alone is followed, so the life may be far too long: also run with \
                 the loads times R, and 1/R for `R`",
                tip.crack,
                point(tip.position.into())
            ));
        }
    }

    /// Adds a warning about the latest state, unless one like it has been given.
    pub(super) fn warn(&mut self, warning: &str) {
        let is_word = |word: &&str| word.contains('`') || !word.contains(char::is_numeric);
        let is_new = self.kinds.insert(warning.split(' ').filter(is_word).collect());
        match self.steps() {
            0 => self.warnings.push(warning.into()),
            step if is_new => self.warnings.push(format!("first at step {step}: {warning}")),
            _ => {}
        }
    }

    /// Lends the run so far to `results`, until it is [taken back](Self::take_back).
    pub(super) fn lend(&mut self, results: &mut Results, (stop, reason): (Stop, String)) {
        results.warnings.clone_from(&self.warnings);
        results.converged = self.converged && stop != Stop::Failed;
        results.seconds = self.seconds;
        let history = std::mem::take(&mut self.growth.history);
        results.growth = Some(GrowthResult { stop, reason, history, ..self.growth.clone() });
    }

    pub(super) fn take_back(&mut self, results: &mut Results) {
        self.growth.history = results.growth.take().map_or(Vec::new(), |growth| growth.history);
    }

    /// Adds the reason to doubt the life, if there is one.
    pub(super) fn judge_life(&mut self) {
        let judged = self.life.as_ref().zip(self.growth.cycles);
        self.warnings.extend(judged.and_then(|(life, cycles)| life.warning(cycles)));
    }
}
