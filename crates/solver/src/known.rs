//! Cell matrices that one solve hands to the next.

use crate::model::Model;
use crate::sparse::Block;
use crate::{Point, Solution};
use elements::Material;
use polymesh::Cell;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// The matrices of the cells of a solved mesh that have no load of their own. A later solve with
/// the same element takes from it every cell with exactly the same centre, nodes and materials.
#[derive(Debug, Default)]
pub struct KnownCells {
    materials: BTreeMap<usize, Material>,
    /// The ranges of a cell's points, sides and blocks.
    by_centre: HashMap<[u64; 2], [Range<usize>; 3]>,
    points: Vec<Point>,
    sides: Vec<[usize; 2]>,
    blocks: Vec<Block>,
}

fn key(cell: Cell<'_>) -> [u64; 2] {
    [cell.centre().x, cell.centre().y].map(f64::to_bits)
}

fn append<T>(all: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> Range<usize> {
    let start = all.len();
    all.extend(more);
    start..all.len()
}

impl KnownCells {
    /// The blocks of a [plain](Model::is_plain) cell.
    pub(crate) fn find(&self, model: &Model<'_>, cell: Cell<'_>) -> Option<&[Block]> {
        let [own_points, own_sides, blocks] = self.by_centre.get(&key(cell))?.clone();
        let is_same = self.points[own_points].iter().copied().eq(model.points(cell))
            && self.sides[own_sides].iter().copied().eq(model.sides(cell))
            && self.materials == model.problem.materials;
        is_same.then(|| &self.blocks[blocks])
    }
}

impl Solution<'_> {
    /// A copy of its cells' matrices, for [`Problem::reusing`](crate::Problem::reusing).
    #[doc(hidden)]
    pub fn known_cells(&self) -> KnownCells {
        let model = &self.model;
        let mut known = KnownCells {
            materials: model.problem.materials.clone(),
            by_centre: HashMap::with_capacity(model.problem.mesh.cells().len()),
            blocks: Vec::with_capacity(self.matrix.blocks.len()),
            ..KnownCells::default()
        };
        for cell in model.problem.mesh.cells().filter(|&cell| model.is_plain(cell)) {
            let ranges = [
                append(&mut known.points, model.points(cell)),
                append(&mut known.sides, model.sides(cell)),
                append(&mut known.blocks, self.matrix.blocks_of(cell.id()).iter().copied()),
            ];
            known.by_centre.insert(key(cell), ranges);
        }
        known
    }
}
