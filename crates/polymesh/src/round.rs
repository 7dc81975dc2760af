//! Bending the sides of open cells into arcs round their centres.

use crate::curve::{Curve, angle_between};
use crate::domain::arc_through;
use crate::mesh::{Cell, EdgeKind, Mesh, Side, Stretch, Track};
use crate::polygon::Polygon;

/// A side stays straight if bending it leaves the cell beyond less than this share of its clearance.
const CLEARANCE_KEPT: f64 = 0.4;

impl Mesh {
    /// The same mesh with the inner sides of open cells bent into arcs round their centres, where
    /// the cells beyond have room.
    ///
    /// Along an arc the modes at a tip are plain sines and cosines, so a given accuracy needs about
    /// half the order that it does along straight sides.
    #[must_use]
    #[doc(hidden)]
    pub fn with_round_open_cells(mut self) -> Mesh {
        let open = self.cells().filter(|cell| cell.is_open());
        let sides = open.flat_map(|cell| cell.sides().map(move |side| (cell, side)));
        let arcs: Vec<_> = sides.filter_map(|(cell, side)| bent(cell, side)).collect();
        for (edge, beyond, curve) in arcs {
            let before = Polygon(&self.cell(beyond).curves()).clearance(self.cell(beyond).centre());
            let track = self.tracks.len() as u32;
            self.tracks.push(Track { curve, kind: EdgeKind::Inner, names: Vec::new() });
            self.edges[edge.index()].stretch = Some(Stretch { track, span: [0.0, 1.0] });
            match Polygon(&self.cell(beyond).curves()).centre() {
                Some((centre, clearance))
                    if clearance >= CLEARANCE_KEPT * before && !self.cell(beyond).is_open() =>
                {
                    self.cells[beyond.index()].centre = centre;
                }
                _ => {
                    self.edges[edge.index()].stretch = None;
                    self.tracks.pop();
                }
            }
        }
        self
    }
}

/// An inner side's edge, the cell beyond it, and its shape as an arc.
fn bent(cell: Cell<'_>, side: Side<'_>) -> Option<(crate::EdgeId, crate::CellId, Curve)> {
    let (edge, centre) = (side.edge(), cell.centre());
    let (left, right) = edge.cells();
    let beyond = right.filter(|_| edge.kind() == EdgeKind::Inner && edge.curve().is_straight())?;
    let (start, end) = (edge.curve().start, edge.curve().end);
    let (chord, angle) = (end - start, angle_between(start - centre, end - centre));
    let bulge = -0.5 * (0.25 * angle).tan() * crate::curve::left_of(chord);
    let curve = arc_through(start, nalgebra::center(&start, &end) + bulge, end)?;
    Some((edge.id(), if left == cell.id() { beyond } else { left }, curve))
}
