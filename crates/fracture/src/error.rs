//! Why a cell gives no intensity factors.

/// Why a cell's field gives no intensity factors.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The cell is closed, its rays do not coincide, or it is no scaled boundary cell.
    #[error("the cell is not a scaled boundary cell with a crack tip at its centre")]
    NotATip,
    /// The singularity of a crack that meets an interface at an angle is of another kind.
    #[error("the crack ends on an interface, so it has no ordinary stress intensity factors")]
    SeveralMaterials,
    /// The singularity between held faces is of another kind.
    #[error(
        "a face of the crack is held at the tip, so it has no ordinary stress intensity factors"
    )]
    HeldFace,
    /// The intensity factors of a force at the tip are infinite.
    #[error("a point force acts on the very point, where its stress outgrows that of any mode")]
    ForceAtTip,
    /// The cell has too few unknowns to tell the singular modes from the others.
    #[error("the cell at the tip is too coarse to show the singular modes: raise its order")]
    Unresolved,
    /// The sectors make no wedge, or the cell is not the wedge's.
    #[error("the sectors make no wedge, or the cell is not a scaled boundary cell of that wedge")]
    NotAWedge,
    /// The line for the factors of a notch is outside the material or on a free side.
    #[error("that direction is outside the material or along a free side")]
    NoTraction,
    /// Rounding hides an exponent, or a mode has no traction on the line.
    #[error("the singular modes cannot be told apart on that line")]
    Indistinct,
}
