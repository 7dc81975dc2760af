//! Why a material or a cell cannot be used.

use nalgebra::Point2;

/// Why a material is impossible.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MaterialError {
    /// A modulus is not a positive finite number.
    #[error("a modulus must be positive and finite, not {0}")]
    Modulus(f64),
    /// Poisson's ratio gives no positive definite stiffness.
    #[error("Poisson's ratio must be above -1 and below 0.5 (up to 0.5 in plane stress), not {0}")]
    PoissonsRatio(f64),
    /// ν12 of an orthotropic material gives no positive definite stiffness.
    #[error("nu12 is {ratio}, but its size must be below sqrt(E1/E2) = {limit:.4}")]
    RatioInPlane {
        /// ν12.
        ratio: f64,
        /// √(E1/E2).
        limit: f64,
    },
    /// The three Poisson's ratios of an orthotropic material give no positive definite stiffness.
    #[error("with these moduli, nu12, nu13 and nu23 are too large together: no material has them")]
    Ratios,
    /// The angle of an orthotropic material is infinite or not a number.
    #[error("the angle of the material is not finite")]
    Angle,
}

/// Why an element cannot handle a cell. Sides and nodes are counted from 0 within the cell.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are too few sides to enclose an area.
    #[error("the cell has too few sides to enclose an area")]
    TooFewSides,
    /// There are more sides than the element takes.
    #[error("the cell has {count} sides, but this element takes at most {max}")]
    TooManySides {
        /// How many it has.
        count: usize,
        /// The element's most.
        max: usize,
    },
    /// A side's order is out of range.
    #[error("side {side} has order {order}, but this element takes orders 1 to {max}")]
    Order {
        /// The side.
        side: usize,
        /// Its order.
        order: usize,
        /// The element's highest.
        max: usize,
    },
    /// The number of nodes or nodal displacements does not fit the sides' orders.
    #[error("the cell's sides have {expected} nodes, but {found} were given")]
    NodeCount {
        /// What the orders add up to.
        expected: usize,
        /// What was given.
        found: usize,
    },
    /// A coordinate or a nodal displacement is infinite or not a number.
    #[error("a coordinate or displacement of the cell is not finite")]
    NotFinite,
    /// A side has no length, runs clockwise or is seen edge-on.
    #[error("side {side} has no length or does not run anticlockwise round the cell's centre")]
    HiddenSide {
        /// The side.
        side: usize,
    },
    /// The sides go round the centre more than once.
    #[error("the sides go round the cell's centre more than once")]
    Overlap,
    /// The map from the regular polygon folds over.
    #[error("the cell is too concave or distorted: its Jacobian is not positive near side {side}")]
    BadJacobian {
        /// The nearest side.
        side: usize,
    },
    /// Only the scaled boundary element takes open cells.
    #[error(
        "the cell is open (at a crack tip or a corner), which needs the scaled boundary element"
    )]
    OpenCell,
    /// Only the scaled boundary element takes several materials in one cell.
    #[error("the cell has several materials, which needs the scaled boundary element")]
    MixedMaterials,
    /// A closed cell was given a traction or a displacement on a ray.
    #[error("the cell is closed, so it has no ray to load or hold")]
    NoRays,
    /// Only the scaled boundary element takes a support at the centre.
    #[error("the cell is held at its centre, which needs the scaled boundary element")]
    HeldCentre,
    /// The cell is no larger than the circle that a point support holds.
    #[error("the cell is too small for the radius of the point support at its centre")]
    SupportTooWide,
    /// The radius given for a point force or support is not a positive finite number.
    #[error("the radius of a point force or support must be positive and finite")]
    Radius,
    /// A load or a prescribed displacement is infinite or not a number.
    #[error("a load or prescribed displacement is not finite at ({}, {})", at.x, at.y)]
    LoadNotFinite {
        /// Where it was evaluated.
        at: Point2<f64>,
    },
    /// The two rays prescribe different displacements where they meet.
    #[error("the prescribed displacement jumps from {} to {} at ({}, {})", values[0], values[1], at.x, at.y)]
    DisplacementJump {
        /// The scaling centre.
        at: Point2<f64>,
        /// The value on each ray.
        values: [f64; 2],
    },
    /// The radial equation cannot be solved in double precision.
    #[error("the cell is too thin, or its material too extreme, for double precision")]
    IllConditioned,
    /// The field does not come from the scaled boundary element.
    #[error("only a scaled boundary cell has radial modes")]
    #[doc(hidden)]
    NoModes,
    /// The modes asked for cannot be told from their neighbours.
    #[error("the cell has no distinct group of {count} modes with exponents near {exponent}")]
    #[doc(hidden)]
    ModesNotDistinct {
        /// The exponent asked for.
        exponent: f64,
        /// The number of modes asked for.
        count: usize,
    },
}
