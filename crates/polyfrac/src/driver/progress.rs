//! What the solves so far have shown, and the verdict on the last.

use super::goals::{Goal, Kind};
use crate::error::Result;
use crate::limits::ROUNDS;
use crate::model::Model;
use crate::once::Solved;
use crate::results::{Results, Seconds};
use crate::view::Record;

/// Refinement has stalled if this many solves in a row have not halved the error. The first on each
/// mesh does not count, as its low order is not meant to.
const PATIENCE: usize = 12;
/// The solves spent on a model whose results have no limit.
const WITHOUT_LIMIT: usize = 3;

/// Why refinement ends short of the tolerance.
#[derive(Clone, Copy)]
pub(super) enum Obstacle {
    RoundOff,
    Stalled,
    Size,
    NoLimit,
}

pub(super) struct Progress<'a> {
    record: Option<&'a mut Record>,
    /// Those of the last solve.
    pub goals: Vec<Goal>,
    rounds: usize,
    /// For each checked solve, the largest ratio of a promised result's error to what is allowed.
    excesses: Vec<f64>,
    pub seconds: Seconds,
}

impl<'a> Progress<'a> {
    pub(super) fn new(record: Option<&'a mut Record>) -> Self {
        let seconds = Seconds::default();
        Self { record, goals: Vec::new(), rounds: 0, excesses: Vec::new(), seconds }
    }

    /// Adds a solve, and gives its excess.
    pub(super) fn add(&mut self, mut goals: Vec<Goal>, results: &Results, is_checked: bool) -> f64 {
        self.seconds.elements += results.seconds.elements;
        self.seconds.solve += results.seconds.solve;
        for goal in &mut goals {
            if let Ok(i) = self.goals.binary_search_by_key(&goal.kind, |earlier| earlier.kind) {
                goal.check_against(&self.goals[i]);
            }
        }
        let excess =
            goals.iter().filter(|goal| goal.is_promised).map(Goal::excess).fold(0.0, f64::max);
        if let Some(record) = &mut self.record {
            record.round(results, excess);
        }
        self.rounds += 1;
        self.excesses.extend(is_checked.then_some(excess));
        self.goals = goals;
        excess
    }

    /// Why no more solves should follow the last, though some goal is not settled.
    pub(super) fn obstacle(&self, has_limit: bool) -> Option<Obstacle> {
        let (rounds, checked) = (self.rounds, self.excesses.len());
        let (earlier, recent) = self.excesses.split_at(checked.saturating_sub(PATIENCE));
        let [earlier, recent] = [earlier, recent]
            .map(|excesses| excesses.iter().copied().fold(f64::INFINITY, f64::min));
        if !has_limit && rounds >= WITHOUT_LIMIT {
            Some(Obstacle::NoLimit)
        } else {
            (rounds >= ROUNDS || recent > 0.5 * earlier).then_some(Obstacle::Stalled)
        }
    }

    /// The results, with their errors. `obstacle` explains any that is above the tolerance.
    pub(super) fn finish(
        self,
        model: &Model,
        mut solved: Solved<'_>,
        obstacle: Obstacle,
    ) -> Result<Results> {
        let results = &mut solved.results;
        results.notches.iter_mut().for_each(|notch| notch.error = Some(Vec::new()));
        for goal in &self.goals {
            match goal.kind {
                Kind::Tip(tip) => results.tips[tip].error = Some(goal.error()),
                Kind::Notch(notch, mode) => {
                    let error = goal.error() / model.notches[notch].to_crack_units(mode);
                    results.notches[notch].error.get_or_insert_default().push(error);
                }
                _ => {}
            }
        }
        let unmet = self.goals.iter().filter(|goal| goal.is_promised && !goal.is_met());
        let worst = unmet.max_by(|a, b| a.excess().total_cmp(&b.excess()));
        if let Some(goal) = worst {
            let tolerance = model.settings.tolerance;
            let cause = match obstacle {
                Obstacle::RoundOff => "rounding errors allow no more",
                Obstacle::Stalled => "refining has stopped helping",
                Obstacle::Size => "a finer mesh would be over the size limit",
                Obstacle::NoLimit => "the results depend on the mesh",
            };
            results.warnings.push(format!(
                "the tolerance {tolerance:e} was not met, as {cause}: the relative error of {} is \
                 about {:.1e}",
                goal.kind.describe(results),
                goal.excess() * tolerance,
            ));
        }
        (results.converged, results.seconds) = (worst.is_none() && solved.has_limit, self.seconds);
        solved.finish(self.record)
    }
}
