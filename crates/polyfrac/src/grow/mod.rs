//! Growing the cracks step by step, with a new mesh and a solve to the tolerance at each step.

mod course;
mod front;
mod history;
mod journal;
mod life;
mod limit;
mod obstacles;
mod state;

use std::ops::ControlFlow;
use std::time::Instant;

pub use history::{GrowthResult, GrowthState, Stop};

use crate::error::Result;
use crate::model::Model;
use crate::problem::Problem;
use crate::results::Results;
use crate::view::Solution;
use crate::wording::number;
use front::{Drive, Stride};
use journal::Journal;
use life::Sample;
use limit::Limit;
use obstacles::Contact;
use state::{Outcome, Solver, State};

impl Problem {
    /// Grows the cracks as its [`Growth`](crate::Growth) says. The results are those of the last
    /// state, with the [history](Results::growth), and the warnings and times of all states.
    ///
    /// ```
    /// use polyfrac::{Crack, Growth, Load, Material, Plane, Problem, Shape, Stop};
    ///
    /// let plate = Shape::rectangle([-500, -500], [500, 500]);
    /// let results = Problem::new(Plane::Stress, Material::isotropic(70e3, 0.3), plate)
    ///     .crack(Crack::straight([-1, 0], [1, 0]))
    ///     .load(Load::pressure(["top", "bottom"], -100))
    ///     .growth(Growth::new(1, 20).toughness(400).paris(1e-12, 3))
    ///     .grow()?;
    /// let growth = results.growth.expect("a run has a history");
    /// assert_eq!(growth.stop, Stop::Toughness);
    /// assert!((results.tips[1].position[0] - 5.093).abs() < 0.01);
    /// assert!(growth.cycles.is_some_and(|cycles| (cycles - 200_000.0).abs() < 200.0));
    /// # Ok::<(), polyfrac::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no growth or no tip, or as [`solve`](Self::solve) for the cracks as drawn. A later
    /// failure keeps the steps done: it is [`Stop::Failed`], and the results are not `converged`.
    pub fn grow(&self) -> Result<Results> {
        self.grow_watched(|_| ControlFlow::Continue(()))
    }

    /// As [`grow`](Self::grow), and shows `watch` the results so far in every state. If it breaks,
    /// they are what the run gives, with [`Stop::Interrupted`] unless it has ended anyway.
    ///
    /// # Errors
    /// As [`grow`](Self::grow).
    pub fn grow_watched(&self, watch: impl FnMut(&Results) -> ControlFlow<()>) -> Result<Results> {
        Run::new(self).map(|run| run.finish(watch)).map_err(|error| self.origin.locate(error))
    }

    /// As [`grow_watched`](Self::grow_watched), with the mesh and the field of each state.
    ///
    /// # Errors
    /// As [`grow`](Self::grow).
    pub fn grow_with_field(
        &self,
        watch: impl FnMut(&Solution) -> ControlFlow<()>,
    ) -> Result<Solution> {
        Run::new(self).map(|run| run.finish(watch)).map_err(|error| self.origin.locate(error))
    }
}

/// The shares of a step to an obstacle that are tried if the whole cannot be solved.
const RETREATS: [f64; 2] = [0.8, 0.5];

/// Why a run ends, also in words.
type Ending = (Stop, String);

struct Run<T> {
    solver: Solver,
    state: State<T>,
    journal: Journal,
    toughness: Option<Limit>,
    threshold: Option<Limit>,
    /// What a tip has come up against.
    contact: Option<Contact>,
    start: Instant,
}

impl<T: Outcome> Run<T> {
    fn new(problem: &Problem) -> Result<Self> {
        let start = Instant::now();
        let (solver, mut state) = Solver::new::<T>(problem)?;
        let (rules, tolerance) = (solver.rules, state.model.settings.tolerance);
        let mut journal =
            Journal::new(rules, state.outcome.results(), (&state.fronts, &state.drives));
        if is_anisotropic(&state.model) && state.fronts.iter().any(|f| f.interface_end.is_none()) {
            journal.warn(
                "the path follows the hoop stress alone, but an orthotropic material is seldom \
                 equally tough in all directions",
            );
        }
        let toughness = rules.toughness.map(|k_ic| Limit::toughness(k_ic, tolerance));
        let k_max = Some(rules.threshold / (1.0 - rules.ratio)).filter(|&k| k > 0.0);
        let threshold = k_max.map(|k_max| Limit::threshold(k_max, tolerance));
        Ok(Self { solver, state, journal, toughness, threshold, contact: None, start })
    }

    fn finish(mut self, mut watch: impl FnMut(&T) -> ControlFlow<()>) -> T {
        let ending = loop {
            let interrupted = (Stop::Interrupted, "the run was interrupted".to_owned());
            let ending = self.ending();
            self.publish(ending.clone().unwrap_or(interrupted.clone()));
            let flow = watch(&self.state.outcome);
            self.journal.take_back(self.state.outcome.results());
            if let Some(ending) = ending.or(flow.is_break().then(|| interrupted.clone())) {
                break ending;
            }
            match self.step() {
                Ok(None) => {}
                Ok(Some(ending)) => break ending,
                Err(error) if error.kind() == crate::ErrorKind::Interrupted => break interrupted,
                Err(error) => {
                    let (step, cause) = (self.journal.steps() + 1, error.message());
                    break (Stop::Failed, format!("step {step} failed: {cause}"));
                }
            }
        };
        self.journal.judge_life();
        self.publish(ending);
        self.state.outcome
    }

    fn publish(&mut self, ending: Ending) {
        self.journal.seconds = self.solver.seconds;
        self.journal.seconds.total = self.start.elapsed().as_secs_f64();
        self.journal.lend(self.state.outcome.results(), ending);
    }

    /// Why the present state is the last, if it is.
    fn ending(&self) -> Option<Ending> {
        let (state, rules, (worst, k)) = (&self.state, &self.solver.rules, self.state.worst());
        if let Some(k_ic) = rules.toughness
            && self.toughness.is_some_and(|limit| limit.is_reached(k))
        {
            let verb = if self.journal.steps() == 0 { "starts at or above" } else { "has reached" };
            let (tip, k_ic) = (state.describe(worst), number(k_ic));
            Some((Stop::Toughness, format!("{tip} {verb} K_Ic = {k_ic}")))
        } else if !state.drives.iter().any(Drive::moves) {
            let reason = match self.threshold.is_some_and(|limit| limit.is_reached(k)) {
                true => format!("no tip has a ΔK above the threshold {}", number(rules.threshold)),
                false => "no tip is opened or sheared by more than the error of K".into(),
            };
            Some((Stop::Arrest, reason))
        } else if let Some(contact) = &self.contact {
            Some(self.blocked(contact))
        } else {
            let reason = format!("the limit `steps` = {} is reached", rules.steps);
            (self.journal.steps() >= rules.steps).then_some((Stop::Steps, reason))
        }
    }

    fn blocked(&self, Contact { tip, stop, obstacle, .. }: &Contact) -> Ending {
        (*stop, format!("{} has reached {obstacle}", self.state.describe(*tip)))
    }

    /// The strides of a step in which the `leader` goes by `step`, and what is in their way.
    fn plan(&self, leader: usize, step: f64) -> (Vec<Stride>, Option<Contact>) {
        let State { model: Model { geometry, .. }, fronts, drives, .. } = &self.state;
        let lengths = front::lengths(fronts, drives, leader, step);
        let stride = |i| obstacles::clear_stride(geometry, &fronts[i], &drives[i], lengths[i]);
        let strides: Vec<_> = (0..fronts.len()).map(stride).collect();
        let contact =
            obstacles::first_contact(geometry, &strides, drives, step / self.solver.rules.step);
        (strides, contact)
    }

    /// Takes one step, or says why there is no room for one.
    fn step(&mut self) -> Result<Option<Ending>> {
        let leader = front::fastest(&self.state.drives).unwrap_or(0);
        let (step, least) = (self.solver.rules.step, self.state.drives[leader].least);
        let (mut strides, mut contact) = self.plan(leader, step);
        // The turn depends on the length, so a step that is cut to a fraction is planned again.
        if let Some(share) = contact.as_ref().map(|c| c.share).filter(|&share| share < 0.5) {
            (strides, contact) = self.plan(leader, (2.0 * share * step).max(2.0 * least));
        }
        let room = contact.as_ref().map_or(1.0, |contact| contact.share);
        let least = least / (room * strides[leader].length);
        if let Some(contact) = contact.as_ref().filter(|_| least > 1.0) {
            return Ok(Some(self.blocked(contact)));
        }
        let Self { solver, state: earlier, .. } = self;
        let geometry = &earlier.model.geometry;
        let taken = |share: f64| strides.iter().map(|s| s.taken(share * room, geometry)).collect();
        // A state that may be the last is solved afresh, so that its own rounds test its `error`.
        let is_last = contact.is_some() || self.journal.steps() + 1 == solver.rules.steps;
        if is_last {
            solver.precedent.forget();
        }
        let (mut state, mut reach): (Result<State<T>>, _) = (solver.grown(taken(1.0)), 1.0);
        let mut solve = |share| {
            solver.precedent.forget();
            solver.grown(taken(share))
        };
        // The last ligament may be all that holds a piece, and too weak for double precision.
        for share in RETREATS.into_iter().filter(|&share| contact.is_some() && share >= least) {
            if is_sound(&mut state) || !earlier.outcome.results().converged {
                break;
            }
            let mut shorter = solve(share);
            if is_sound(&mut shorter) {
                (state, reach) = (shorter, share);
            }
        }
        let mut state = state?;
        let mut limits = [self.toughness, self.threshold].into_iter().flatten();
        if let Some(limit) = limits.find(|limit| limit.is_reached(state.worst().1)) {
            let (start, solve) = (earlier.worst().1, |share| solve(share * reach));
            let finest = earlier.drives[leader].finest / (reach * room * strides[leader].length);
            state = limit.search((start, state), finest, |s| s.worst().1, solve)?;
        }
        front::settle(&mut state.fronts, &earlier.fronts, [&earlier.drives, &state.drives], leader);
        // A point with no K, such as one on an interface, leaves the life to those beside it.
        let within = |advance: f64| {
            let share =
                (advance - earlier.fronts[leader].advance) / (room * strides[leader].length);
            let state = solver.grown::<Results>(taken(share)).ok()?;
            let is_sound = state.outcome.converged
                && state.fronts[leader].advance > earlier.fronts[leader].advance;
            is_sound.then(|| Sample::new(&state.fronts, &state.drives))
        };
        let solved = (&*state.outcome.results(), state.model.settings.tolerance);
        self.journal.add(solved, (&state.fronts, &state.drives), leader, within);
        for (tip, (before, after)) in earlier.fronts.iter().zip(&state.fronts).enumerate() {
            if obstacles::crosses_interface(geometry, before, after) {
                self.journal.warn(&format!(
                    "{} has crossed an interface: a real crack may stop there or turn along it",
                    state.describe(tip)
                ));
            }
            if after.is_unresolved(&state.drives[tip]) && contact.is_none() {
                self.journal.warn(&format!(
                    "{} turns too sharply for its path to be resolved: {}",
                    state.describe(tip),
                    match is_anisotropic(&state.model) {
                        true => "along stiff fibres the hoop stress peaks to each side, and the path zigzags at any `step`; elsewhere use a smaller one",
                        false => "use a smaller `step`",
                    }
                ));
            }
        }
        (self.state, self.contact) = (state, contact);
        Ok(None)
    }
}

fn is_sound<T: Outcome>(state: &mut Result<State<T>>) -> bool {
    state.as_mut().is_ok_and(|state| state.outcome.results().converged)
}

fn is_anisotropic(model: &Model) -> bool {
    !model.materials.iter().all(elements::Material::is_isotropic)
}
