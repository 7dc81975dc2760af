//! The formulations that the benchmarks compare.

use elements::{Laplace, ScaledBoundary, Smoothed};

/// A formulation and its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Element {
    /// Laplace interpolants.
    Laplace,
    /// Strain smoothing round the mean of the vertices.
    Smoothed,
    /// Strain smoothing round the area centroid, which fails the patch test.
    SmoothedCentroid,
    /// The scaled boundary polygon of this order.
    ScaledBoundary(usize),
}

impl Element {
    /// The degree of the displacement along an edge.
    pub fn order(self) -> usize {
        if let Self::ScaledBoundary(order) = self { order } else { 1 }
    }

    pub(crate) fn formulation(self) -> &'static dyn elements::Element {
        match self {
            Self::Laplace => &Laplace,
            Self::Smoothed => &Smoothed::VertexMean,
            Self::SmoothedCentroid => &Smoothed::AreaCentroid,
            Self::ScaledBoundary(_) => &ScaledBoundary,
        }
    }
}
