//! What can be wrong with a request.

/// Why a rule or an interpolant cannot be given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No triangle rule is exact to this degree.
    #[error("no triangle rule of degree {degree}: the highest is {max}")]
    DegreeTooHigh {
        /// The degree asked for.
        degree: usize,
        /// The highest on offer.
        max: usize,
    },
    /// A polygon has fewer than three vertices.
    #[error("a polygon needs three vertices, not {count}")]
    TooFewVertices {
        /// How many were given.
        count: usize,
    },
    /// The table of a polygon with this many vertices would take too much memory.
    #[error("a polygon of {count} vertices is too large to tabulate: the limit is {max}")]
    TooManyVertices {
        /// How many were asked for.
        count: usize,
        /// The most on offer.
        max: usize,
    },
    /// A vertex is not finite, repeats its neighbour, or turns the wrong way.
    #[error("the polygon is not convex and anticlockwise at vertex {vertex}")]
    NotConvex {
        /// The vertex's index.
        vertex: usize,
    },
    /// The point is outside the polygon, or not finite.
    #[error("the point ({}, {}) is outside the polygon", at.x, at.y)]
    Outside {
        /// The point.
        at: nalgebra::Point2<f64>,
    },
}
