//! A symmetric matrix as the sum of its cells' matrices.

use crate::Vector;
use nalgebra::DMatrix;
use nalgebra_sparse::{CooMatrix, CscMatrix};
use polymesh::{CellId, Mesh, NodeId, Nodes};

/// The coupling of two nodes, by columns.
pub(crate) type Block = [[f64; 2]; 2];

/// The number of blocks on and below the diagonal of a cell's matrix.
pub(crate) fn block_count(nodes: usize) -> usize {
    nodes * (nodes + 1) / 2
}

/// Writes those blocks, column by column.
pub(crate) fn pack(k: &DMatrix<f64>, blocks: &mut [Block]) {
    let (n, mut blocks) = (k.nrows(), blocks.iter_mut());
    for (j, columns) in k.as_slice().chunks_exact(2 * n).enumerate() {
        let [x, y] = [&columns[2 * j..n], &columns[2 * j + n..]].map(|part| part.as_chunks().0);
        x.iter().zip(y).zip(&mut blocks).for_each(|((x, y), block)| *block = [*x, *y]);
    }
}

pub(crate) struct CellMatrices<'a> {
    pub mesh: &'a Mesh,
    pub nodes: &'a Nodes,
    /// Where each cell's blocks start, and where the last one's end.
    pub starts: Vec<usize>,
    pub blocks: Vec<Block>,
}

impl<'a> CellMatrices<'a> {
    pub(crate) fn zeros(mesh: &'a Mesh, nodes: &'a Nodes) -> Self {
        let (mut starts, mut end) = (vec![0], 0);
        starts.extend(mesh.cells().map(|cell| {
            end += block_count(nodes.of_cell(cell.id()).len());
            end
        }));
        Self { mesh, nodes, starts, blocks: vec![[[0.0; 2]; 2]; end] }
    }

    pub(crate) fn blocks_of(&self, cell: CellId) -> &[Block] {
        &self.blocks[self.starts[cell.index()]..self.starts[cell.index() + 1]]
    }

    /// For each node of a cell, the cell's nodes from that one on and their blocks in its column.
    pub(super) fn columns(&self, cell: CellId) -> impl Iterator<Item = (&[NodeId], &[Block])> {
        let (own, mut rest) = (self.nodes.of_cell(cell), self.blocks_of(cell));
        (0..own.len()).map(move |j| {
            let blocks;
            (blocks, rest) = rest.split_at(own.len() - j);
            (&own[j..], blocks)
        })
    }

    /// The whole matrix of one cell.
    pub(crate) fn of_cell(&self, cell: CellId) -> DMatrix<f64> {
        let n = 2 * self.nodes.of_cell(cell).len();
        let mut k = vec![0.0; n * n];
        for (j, (_, blocks)) in self.columns(cell).enumerate() {
            for (i, block) in (j..).zip(blocks) {
                for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    let (row, column) = (2 * i + a, 2 * j + b);
                    (k[row + n * column], k[column + n * row]) = (block[b][a], block[b][a]);
                }
            }
        }
        DMatrix::from_vec(n, n, k)
    }

    /// K u
    pub(crate) fn multiply(&self, u: &[Vector]) -> Vec<Vector> {
        let mut product = vec![[0.0; 2]; u.len()];
        for (nodes, blocks) in self.mesh.cells().flat_map(|cell| self.columns(cell.id())) {
            let ([ux, uy], [x, y]): ([f64; 2], _) = (u[nodes[0].index()].into(), blocks[0]);
            let mut sum = [x[0] * ux + y[0] * uy, x[1] * ux + y[1] * uy];
            for (node, [x, y]) in nodes[1..].iter().zip(&blocks[1..]) {
                let ([vx, vy], to): ([f64; 2], _) =
                    (u[node.index()].into(), &mut product[node.index()]);
                *to = [to[0] + x[0] * ux + y[0] * uy, to[1] + x[1] * ux + y[1] * uy];
                sum = [sum[0] + (x[0] * vx + x[1] * vy), sum[1] + (y[0] * vx + y[1] * vy)];
            }
            let to = &mut product[nodes[0].index()];
            *to = [to[0] + sum[0], to[1] + sum[1]];
        }
        product.into_iter().map(Vector::from).collect()
    }

    pub(crate) fn assemble(&self) -> CscMatrix<f64> {
        let count = 2 * self.nodes.positions().len();
        let mut entries = CooMatrix::new(count, count);
        entries.reserve(8 * self.blocks.len());
        for cell in self.mesh.cells().map(|cell| cell.id()) {
            let own = self.nodes.of_cell(cell);
            let unknown = |i: usize| 2 * own[i / 2].index() + i % 2;
            for (j, column) in self.of_cell(cell).as_slice().chunks_exact(2 * own.len()).enumerate()
            {
                (0..)
                    .zip(column)
                    .for_each(|(i, &value)| entries.push(unknown(i), unknown(j), value));
            }
        }
        CscMatrix::from(&entries)
    }
}
