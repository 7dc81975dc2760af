//! Cells that are another one turned, mirrored or scaled, and so have its matrix.
//!
//! Symmetric parts and regular patterns have many.

use crate::Vector;
use crate::model::Model;
use crate::sparse::{Block, CellMatrices};
use nalgebra::Matrix2;
use polymesh::{Cell, CellId};

/// A cell of fewer nodes is formed about as fast as it is copied.
const FEWEST_NODES: usize = 10;
/// Twins differ by no more than the rounding that forming a cell leaves anyway, relative to its size.
const SAME: f64 = 32.0 * f64::EPSILON;
/// The most shapes that a cell is compared with.
const MOST_TRIES: usize = 8;

pub(crate) struct Twin {
    pub cell: CellId,
    original: CellId,
    /// Takes the original's directions to its own.
    turn: Matrix2<f64>,
    /// The original's node for each of its own.
    nodes: Vec<usize>,
}

/// A closed cell as seen from its centre.
struct Shape {
    cell: CellId,
    nodes: Vec<Vector>,
    /// The order and the region of each side.
    sides: Vec<[usize; 2]>,
    /// The root mean square distance of the nodes.
    size: f64,
    /// A number that twins share.
    kurtosis: f64,
}

/// Each twin's original is no twin itself.
pub(crate) fn find(model: &Model<'_>) -> Vec<Twin> {
    let problem = &model.problem;
    if !problem.element.respects_similarity() {
        return Vec::new();
    }
    let isotropic = problem.materials.iter().filter(|(_, material)| material.is_isotropic());
    let isotropic: Vec<_> = isotropic.map(|(&region, _)| region).collect();
    let may_be_twin = |cell: &Cell<'_>| {
        problem.nodes.of_cell(cell.id()).len() >= FEWEST_NODES
            && model.is_plain(*cell)
            && cell.sides().all(|side| isotropic.binary_search(&side.region()).is_ok())
    };
    let mut shapes: Vec<_> =
        problem.mesh.cells().filter(may_be_twin).map(|cell| Shape::new(model, cell)).collect();
    shapes.sort_by(|a, b| a.kurtosis.total_cmp(&b.kurtosis));
    let (mut twins, mut originals) = (Vec::new(), Vec::new());
    for alike in shapes.chunk_by(|a, b| b.kurtosis - a.kurtosis <= 16.0 * SAME) {
        originals.clear();
        for shape in alike {
            match originals.iter().rev().take(MOST_TRIES).find_map(|&other| shape.twin_of(other)) {
                Some(twin) => twins.push(twin),
                None => originals.push(shape),
            }
        }
    }
    twins
}

impl Shape {
    fn new(model: &Model<'_>, cell: Cell<'_>) -> Self {
        let nodes: Vec<_> = model.points(cell).map(|point| point - cell.centre()).collect();
        let mean = |term: &dyn Fn(f64) -> f64| {
            nodes.iter().map(|x| term(x.norm_squared())).sum::<f64>() / nodes.len() as f64
        };
        let square = mean(&|r2| r2);
        let kurtosis = mean(&|r2| (r2 / square).powi(2));
        let sides = model.sides(cell).collect();
        Self { cell: cell.id(), nodes, sides, size: square.sqrt(), kurtosis }
    }

    fn twin_of(&self, original: &Self) -> Option<Twin> {
        if (self.nodes.len(), self.sides.len()) != (original.nodes.len(), original.sides.len()) {
            return None;
        }
        let mut starts = (0..self.sides.len()).flat_map(|side| [(side, false), (side, true)]);
        starts.find_map(|(side, is_mirrored)| self.laid_on(original, side, is_mirrored))
    }

    /// The twin whose first vertex is where this `side` of the original starts, if they agree.
    fn laid_on(&self, original: &Self, side: usize, is_mirrored: bool) -> Option<Twin> {
        let (n, count) = (self.nodes.len(), self.sides.len());
        let side_of = |i: usize| if is_mirrored { side + count - 1 - i } else { side + i } % count;
        if (0..count).any(|i| self.sides[i] != original.sides[side_of(i)]) {
            return None;
        }
        let first: usize = original.sides[..side].iter().map(|&[order, _]| order).sum();
        let node_of = |i: usize| if is_mirrored { first + n - i } else { first + i } % n;
        let flip = if is_mirrored { -1.0 } else { 1.0 };
        let flipped = |i: usize| original.nodes[node_of(i)].component_mul(&Vector::new(1.0, flip));
        let agreement = |(i, own): (usize, &Vector)| {
            Vector::new(flipped(i).dot(own), flipped(i).perp(own)) / (self.size * original.size)
        };
        let best = self.nodes.iter().enumerate().map(agreement).sum::<Vector>().normalize();
        let turn = Matrix2::new(best.x, -flip * best.y, best.y, flip * best.x);
        let agrees = |i: usize| {
            let image = turn * original.nodes[node_of(i)] / original.size;
            (image - self.nodes[i] / self.size).norm() <= SAME
        };
        (0..n).all(agrees).then(|| {
            let nodes = (0..n).map(node_of).collect();
            Twin { cell: self.cell, original: original.cell, turn, nodes }
        })
    }
}

impl Twin {
    /// Writes its blocks from those of its original.
    pub(crate) fn copy(&self, matrix: &mut CellMatrices<'_>) {
        let [from, mut to] = [self.original, self.cell].map(|cell| matrix.starts[cell.index()]);
        let n = self.nodes.len();
        let place = |i: usize, j: usize| from + j * (2 * n - 1 - j) / 2 + i;
        let [[a, c], [b, d]]: Block = self.turn.into();
        for (column, &j) in self.nodes.iter().enumerate() {
            for &i in &self.nodes[column..] {
                let [x, y] = matrix.blocks[place(i.max(j), i.min(j))];
                let block = if i >= j { [x, y] } else { [[x[0], y[0]], [x[1], y[1]]] };
                let [x, y] = block.map(|[u, v]| [a * u + b * v, c * u + d * v]);
                matrix.blocks[to] =
                    [[a, b], [c, d]].map(|[p, q]| [p * x[0] + q * y[0], p * x[1] + q * y[1]]);
                to += 1;
            }
        }
    }
}
