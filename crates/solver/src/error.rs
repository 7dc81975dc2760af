//! Why a problem cannot be solved.

use nalgebra::{Point2, Vector2};
use polymesh::CellId;
use std::fmt;

/// A rigid motion that the supports leave free.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Motion {
    /// Translation along x.
    AlongX,
    /// Translation along y.
    AlongY,
    /// Anticlockwise rotation about this point.
    Rotation(Point2<f64>),
}

impl Motion {
    /// The displacement of a point in a unit of the motion.
    pub(crate) fn at(self, point: Point2<f64>) -> Vector2<f64> {
        match self {
            Self::AlongX => Vector2::x(),
            Self::AlongY => Vector2::y(),
            Self::Rotation(centre) => Vector2::new(centre.y - point.y, point.x - centre.x),
        }
    }
}

impl fmt::Display for Motion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AlongX => f.write_str("move along x"),
            Self::AlongY => f.write_str("move along y"),
            Self::Rotation(centre) => write!(f, "rotate about {}", shown(centre)),
        }
    }
}

/// A point to six digits of its larger coordinate.
fn shown(point: &Point2<f64>) -> String {
    let unit = 10.0_f64.powf(point.coords.amax().log10().floor() - 5.0);
    let short = |x: f64| {
        let rounded = if unit.is_normal() { (x / unit).round() * unit + 0.0 } else { x };
        format!("{rounded:.5e}").parse().unwrap_or(x)
    };
    format!("({}, {})", short(point.x), short(point.y))
}

/// Why a problem cannot be solved, or a result cannot be given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The element cannot handle a cell.
    #[error("cell {cell} at {}: {cause}", shown(at))]
    Cell {
        /// The cell.
        cell: CellId,
        /// Its centre.
        at: Point2<f64>,
        /// What is wrong with it.
        cause: elements::Error,
    },
    /// A cell lies in a region that was given no material.
    #[error("cell {cell} lies in region {region}, which has no material")]
    NoMaterial {
        /// The cell.
        cell: CellId,
        /// The region.
        region: usize,
    },
    /// No edge has this name.
    #[error("no edge is named \"{name}\"; the names are: {}", known.join(", "))]
    UnknownName {
        /// The name asked for.
        name: String,
        /// The mesh's names.
        known: Vec<String>,
    },
    /// The nodes, or the id of a cell, edge, vertex or node, are not those of the problem's mesh.
    #[error("the nodes or an id belong to another mesh")]
    OtherMesh,
    /// A traction was put on a point, or a point force on edges.
    #[error("a traction needs edges to act on, and a point force needs a point")]
    WrongPlace,
    /// The mesh has nothing at this point that could take the support or force.
    #[error("there is no node at {}: make it a point of the domain", shown(at))]
    NoNode {
        /// The point.
        at: Point2<f64>,
    },
    /// Both faces of a crack pass through this point.
    #[error("{} lies on both faces of a crack: move the support or force onto one side", shown(at))]
    Ambiguous {
        /// The point.
        at: Point2<f64>,
    },
    /// Two supports prescribe different values for one displacement.
    #[error("supports {} and {} prescribe {} and {} for one displacement at {}",
        supports[0], supports[1], values[0], values[1], shown(at))]
    Conflict {
        /// The supports, counted from 0 in the order given.
        supports: [usize; 2],
        /// The component.
        axis: elements::Axis,
        /// What each prescribes.
        values: [f64; 2],
        /// Where.
        at: Point2<f64>,
    },
    /// A load or a prescribed displacement is infinite or not a number.
    #[error("a load or prescribed displacement is not finite at {}", shown(at))]
    NotFinite {
        /// Where it was evaluated.
        at: Point2<f64>,
    },
    /// A piece of the body is free to move, and its loads would move it.
    #[error("the piece that contains {} is free to {motion}, and its loads leave a {} of \
        {resultant:.6e} unbalanced", shown(piece),
        if matches!(motion, Motion::Rotation(_)) { "moment" } else { "force" })]
    Unbalanced {
        /// The free motion.
        motion: Motion,
        /// The force along it, or the moment about its centre, per unit thickness.
        resultant: f64,
        /// A point of the piece.
        piece: Point2<f64>,
        /// The number of separate pieces in the mesh.
        pieces: usize,
    },
    /// Two pieces of the body touch at a single node.
    #[error("two pieces of the body are joined only at the point {}", shown(at))]
    Hinge {
        /// The node.
        at: Point2<f64>,
    },
    /// Rounding would swamp the solution.
    #[error(
        "the equations cannot be solved in double precision: the body is too slender or \
        barely supported, or its moduli or loads are too extreme"
    )]
    IllConditioned,
    /// The factor of the stiffness matrix does not fit in memory.
    #[error("there is not enough memory to solve for {dofs} unknowns")]
    OutOfMemory {
        /// The number of unknowns.
        dofs: usize,
    },
    /// The point is not in the body.
    #[error("the point {} is outside the body", shown(at))]
    Outside {
        /// The point.
        at: Point2<f64>,
    },
}
