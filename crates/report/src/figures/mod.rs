//! The pictures of a solve, which go into the report and into files of their own.

mod contours;
mod deformed;
mod growth;
mod model;

use pictures::{Axis, Line, Marker, Picture, PictureError, Plot, Series};
use polyfrac::{Results, Samples, Solution};

pub use growth::Film;
pub(crate) use growth::GrowthFigures;
pub use model::{mesh, model};

/// Only the tips with the largest G get a close-up or a label if there are more than this.
const MOST_TIPS: usize = 100;
const CONVERGENCE: &str = "convergence";
const TIP: &str = "tip-";

type Result<T> = std::result::Result<T, PictureError>;

/// A picture with a name.
pub struct Figure {
    /// The name of its files, without their ending.
    pub name: String,
    /// The picture.
    pub picture: Picture,
}

/// All the figures of a solve or a growth run.
pub struct Figures {
    pub(crate) model: Figure,
    pub(crate) mesh: Figure,
    /// Each with the name of its quantity.
    pub(crate) contours: Vec<(&'static str, Figure)>,
    /// Each with the index of its tip.
    pub(crate) tips: Vec<(usize, Figure)>,
    pub(crate) convergence: Option<Figure>,
    pub(crate) growth: Option<GrowthFigures>,
}

impl Figures {
    /// `samples` are those of the whole field. A solve has an empty `film`.
    pub fn new(solution: &Solution, samples: &Samples, film: &Film) -> Result<Self> {
        let results = &solution.results;
        let growth = results.growth.as_ref();
        let growth = growth.map(|growth| GrowthFigures::new(growth, &solution.sketch.mesh, film));
        let mut tips = by_severity(results);
        tips.truncate(MOST_TIPS);
        tips.sort_unstable();
        Ok(Self {
            model: model::marked(&solution.sketch, &results.tips, &tips, &results.notches)?,
            mesh: mesh(&solution.sketch)?,
            contours: contours::whole(samples)?,
            tips: contours::close_ups(solution, &tips)?,
            convergence: convergence(solution)?,
            growth: growth.transpose()?,
        })
    }

    /// Each of them.
    pub fn all(&self) -> Vec<&Figure> {
        let fields = self.contours.iter().map(|c| &c.1).chain(self.tips.iter().map(|tip| &tip.1));
        let optional = self.convergence.iter().chain(self.growth.iter().flat_map(|g| g.all()));
        [&self.model, &self.mesh].into_iter().chain(fields).chain(optional).collect()
    }
}

/// Whether this is the name of a figure that some solves have and others lack.
pub fn is_optional(name: &str) -> bool {
    name == CONVERGENCE
        || growth::NAMES.contains(&name)
        || name.strip_prefix(TIP).is_some_and(|rest| rest.parse::<u32>().is_ok())
}

/// The indices of the tips, from the largest energy release rate down.
pub(crate) fn by_severity(results: &Results) -> Vec<usize> {
    let g = |tip: &usize| results.tips[*tip].energy_release_rate;
    let mut tips: Vec<_> = (0..results.tips.len()).collect();
    tips.sort_by(|a, b| g(b).total_cmp(&g(a)));
    tips
}

fn convergence(solution: &Solution) -> Result<Option<Figure>> {
    let Some(tolerance) = solution.sketch.tolerance else { return Ok(None) };
    let rounds = (1..).zip(&solution.rounds).filter(|(_, round)| round.excess.is_finite());
    let error = |excess: f64| (excess * tolerance).clamp(f64::EPSILON, 1.0 / f64::EPSILON);
    let errors: Vec<_> =
        rounds.map(|(number, round)| [f64::from(number), error(round.excess)]).collect();
    let allowed = errors.iter().map(|&[number, _]| [number, tolerance]);
    let allowed = Series::new("tolerance", allowed).line(Line::Dashed).marker(Marker::None);
    let plot = Plot::new(Axis::count("solve"), Axis::log("relative error"));
    let plot = plot.size(330, 200).series(Series::new("estimate", errors.clone())).series(allowed);
    Ok(Some(Figure { name: CONVERGENCE.into(), picture: plot.draw()? }))
}

/// The longer side of the box round some points.
fn extent(points: impl Iterator<Item = [f64; 2]> + Clone) -> f64 {
    let along = |axis: usize| {
        let values = points.clone().map(|point| point[axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    along(0).max(along(1)).max(0.0)
}

fn length([x, y]: [f64; 2]) -> f64 {
    x.hypot(y)
}

fn less(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0] - b[0], a[1] - b[1]]
}
