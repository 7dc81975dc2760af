//! The list of the paper's tables and figures.

use clap::ValueEnum;

use super::outcome::Outcome;
use super::{cantilever, double_edge, hole, hole_cracks, inclined, patch};
use crate::Result;
use crate::fixtures::{Published, PublishedSet};

/// A table or figure of the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Item {
    /// Patch test: the three elements
    PatchFigure,
    /// Patch test: orders 1 to 3
    PatchTable,
    /// Cantilever: displacement error
    CantileverL2,
    /// Cantilever: energy error
    CantileverEnergy,
    /// Plate with a hole: displacement error
    HoleL2,
    /// Double edge crack, L/H = 2
    #[value(name = "double-edge-2")]
    DoubleEdge2,
    /// Double edge crack, L/H = 3
    #[value(name = "double-edge-3")]
    DoubleEdge3,
    /// Inclined crack: orders 1 to 4
    Inclined,
    /// Inclined crack: size of the plate
    InclinedSize,
    /// Inclined crack: every 5 degrees
    InclinedSweep,
    /// Two cracks from a hole
    HoleCracks,
}

impl Item {
    /// The paper's numbers for it.
    ///
    /// # Errors
    /// If its file in `fixtures/paper` is malformed.
    pub fn published(self) -> Result<PublishedSet> {
        PublishedSet::parse(crate::fixtures::read(&format!("paper/{self}.csv"))?.leak())
    }

    /// Recomputes it.
    ///
    /// # Errors
    /// If a mesh, a solve or a picture fails, or a published number gets no row. A failed check is
    /// a verdict and no error.
    pub fn run(self) -> Result<Outcome> {
        let paper = &self.published()?;
        let outcome = match self {
            Self::PatchFigure => patch::figure(paper),
            Self::PatchTable => patch::table(paper),
            Self::CantileverL2 => cantilever::l2(paper),
            Self::CantileverEnergy => cantilever::energy(paper),
            Self::HoleL2 => hole::l2(paper),
            Self::DoubleEdge2 => double_edge::short(paper),
            Self::DoubleEdge3 => double_edge::long(paper),
            Self::Inclined => inclined::orders(paper),
            Self::InclinedSize => inclined::sizes(paper),
            Self::InclinedSweep => inclined::sweep(paper),
            Self::HoleCracks => hole_cracks::table(paper),
        }?;
        let has_row =
            |number: &&Published| outcome.rows().any(|row| row.published == Some(**number));
        match paper.all().iter().find(|number| !has_row(number)) {
            Some(lost) => Err(format!("{} of \"{}\" has no row", lost.text, lost.series).into()),
            None => Ok(outcome),
        }
    }

    /// Its line of `--help`.
    pub(crate) fn title(self) -> String {
        let value = self.to_possible_value();
        value.and_then(|value| value.get_help().map(ToString::to_string)).unwrap_or_default()
    }
}

impl std::fmt::Display for Item {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}
