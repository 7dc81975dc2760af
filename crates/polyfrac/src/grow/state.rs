//! The problem with its cracks grown, solved.

use nalgebra::Point2;

use super::front::{Drive, Front, lost};
use crate::driver::Precedent;
use crate::error::{Error, ErrorKind, Result};
use crate::key::Key;
use crate::model::{GrowthRules, Model, name_or_default};
use crate::problem::Problem;
use crate::results::{Results, Seconds};
use crate::view::{Record, Solution};
use crate::wording::point;

/// What a solve keeps: the results alone, or the field too.
pub(super) trait Outcome: Sized {
    fn of(solve: impl FnOnce(Option<&mut Record>) -> Result<Results>) -> Result<Self>;
    fn results(&mut self) -> &mut Results;
}

impl Outcome for Results {
    fn of(solve: impl FnOnce(Option<&mut Record>) -> Result<Results>) -> Result<Self> {
        solve(None)
    }

    fn results(&mut self) -> &mut Results {
        self
    }
}

impl Outcome for Solution {
    fn of(solve: impl FnOnce(Option<&mut Record>) -> Result<Results>) -> Result<Self> {
        Self::recorded(solve)
    }

    fn results(&mut self) -> &mut Results {
        &mut self.results
    }
}

pub(super) struct State<T> {
    pub model: Model,
    pub outcome: T,
    pub fronts: Vec<Front>,
    pub drives: Vec<Drive>,
}

impl<T> State<T> {
    /// The tip with the greatest equivalent K, and that K.
    pub(super) fn worst(&self) -> (usize, f64) {
        let all = self.drives.iter().map(|drive| drive.k_eq).enumerate();
        all.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    pub(super) fn describe(&self, tip: usize) -> String {
        let front = &self.fronts[tip];
        let name = &self.model.geometry.crack_names[front.path.crack];
        format!("the tip of `{name}` at {}", point(front.position()))
    }
}

/// Solves one state after another.
pub(super) struct Solver {
    /// With its probes named, so that they keep their names when one is dropped.
    problem: Problem,
    probes: Vec<Point2<f64>>,
    resolution: f64,
    pub rules: GrowthRules,
    pub precedent: Precedent,
    /// Of all its solves.
    pub seconds: Seconds,
}

impl Solver {
    /// The solver, and the state as drawn.
    pub(super) fn new<T: Outcome>(problem: &Problem) -> Result<(Self, State<T>)> {
        let model = Model::new(problem)?;
        let Some(rules) = model.growth else {
            return Err(Error::general(ErrorKind::Structure, "the problem has no [growth] table")
                .with_help("add one with `step`, the fastest tip's advance, and `steps`"));
        };
        // A tip that cannot grow has no place among the results, and must not be passed over.
        model.geometry.tips.iter().try_for_each(|&at| Front::new(at, &model.geometry).map(drop))?;
        if !model.geometry.tips.iter().any(|&at| model.is_ordinary(at)) {
            let message = "there is no crack tip to grow";
            return Err(Error::new(ErrorKind::Geometry, &Key::top("growth"), message)
                .with_help("add a [[crack]] with an end inside the body and free faces"));
        }
        let mut problem = problem.clone();
        for (i, probe) in problem.probes.iter_mut().enumerate() {
            probe.name = Some(name_or_default(&probe.name, "probe", i));
        }
        let probes = model.probes.iter().map(|probe| probe.position).collect();
        let (resolution, seconds) = (model.geometry.resolution, Seconds::default());
        let mut solver =
            Self { problem, probes, resolution, rules, precedent: Precedent::default(), seconds };
        let mut outcome: T = solver.solve(&model)?;
        let tips = outcome.results().tips.iter();
        let fronts = tips.map(|tip| Front::new(tip.position.into(), &model.geometry));
        let fronts = fronts.collect::<Result<_>>()?;
        let state = solver.state(model, outcome, fronts)?;
        Ok((solver, state))
    }

    /// The state with the tips at `fronts`.
    pub(super) fn grown<T: Outcome>(&mut self, fronts: Vec<Front>) -> Result<State<T>> {
        let paths: Vec<_> = fronts.iter().map(|front| front.path.clone()).collect();
        let is_cut = |at: Point2<f64>| {
            paths.iter().flat_map(|path| path.points.windows(2)).any(|ends| {
                let (along, offset) = (ends[1] - ends[0], at - ends[0]);
                let share = (offset.dot(&along) / along.norm_squared()).clamp(0.0, 1.0);
                (offset - along * share).norm() <= 2.0 * self.resolution
            })
        };
        let (mut problem, mut warnings) = (self.problem.clone(), Vec::new());
        for i in (0..self.probes.len()).rev().filter(|&i| is_cut(self.probes[i])) {
            let name = problem.probes.remove(i).name.unwrap_or_default();
            warnings.push(format!("a crack has run through the probe `{name}`, which is dropped"));
        }
        // The doubts about the drawing were given at the start.
        let model = Model { warnings, ..Model::grown(&problem, &paths)? };
        let outcome = self.solve(&model)?;
        self.state(model, outcome, fronts)
    }

    fn solve<T: Outcome>(&mut self, model: &Model) -> Result<T> {
        let mut outcome = T::of(|record| model.solve(record, Some(&mut self.precedent)))?;
        let seconds = outcome.results().seconds;
        self.seconds.mesh += seconds.mesh;
        self.seconds.elements += seconds.elements;
        self.seconds.solve += seconds.solve;
        Ok(outcome)
    }

    fn state<T: Outcome>(
        &self,
        model: Model,
        mut outcome: T,
        fronts: Vec<Front>,
    ) -> Result<State<T>> {
        let tips = &outcome.results().tips;
        let drive = |(i, front): (usize, &Front)| {
            let tip = tips.get(i).filter(|_| tips.len() == fronts.len());
            let tip =
                tip.filter(|tip| model.geometry.coincide(tip.position.into(), front.position()));
            Ok(Drive::new(tip.ok_or_else(|| lost(front.position()))?, front, &model, &self.rules))
        };
        let drives = fronts.iter().enumerate().map(drive).collect::<Result<_>>()?;
        Ok(State { model, outcome, fronts, drives })
    }
}
