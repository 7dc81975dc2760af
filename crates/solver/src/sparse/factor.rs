//! The multifrontal Cholesky factorisation.

use super::CellMatrices;
use super::dissection::{Part, WORTH_A_THREAD, dissect};
use super::front::Front;
use crate::{Error, Vector};
use dense::{LANES, Lanes};
use polymesh::CellId;

/// The rank of a node with no free unknown.
const NO_RANK: u32 = u32::MAX;

/// The factor of the equations of the free unknowns. The fixed unknown of a node that also has a
/// free one keeps a row of the identity, so that all blocks are 2 × 2.
pub(crate) struct Factor {
    /// By node and axis.
    is_free: Vec<[bool; 2]>,
    /// The node of each rank.
    order: Vec<u32>,
    /// Each after those that it absorbed.
    fronts: Vec<Front>,
}

struct Elimination<'a> {
    matrix: &'a CellMatrices<'a>,
    is_free: &'a [[bool; 2]],
    order: &'a [u32],
    ranks: Vec<u32>,
    /// The cells, sorted by the lowest rank of their nodes.
    cells: Vec<(u32, CellId)>,
}

impl Factor {
    /// `fixed` lists unknowns as twice the node plus the axis.
    pub(crate) fn new(
        matrix: &CellMatrices<'_>,
        fixed: impl Iterator<Item = usize>,
    ) -> Result<Self, Error> {
        let (mesh, nodes) = (matrix.mesh, matrix.nodes);
        let mut is_free = vec![[true; 2]; nodes.positions().len()];
        fixed.for_each(|unknown| is_free[unknown / 2][unknown % 2] = false);
        let (order, tree) = dissect(mesh, nodes, |node| is_free[node] != [false; 2]);
        let mut ranks = vec![NO_RANK; is_free.len()];
        (0..).zip(&order).for_each(|(rank, &node)| ranks[node as usize] = rank);
        let lowest = |cell| nodes.of_cell(cell).iter().map(|node| ranks[node.index()]).min();
        let mut cells: Vec<_> =
            mesh.cells().map(|cell| (lowest(cell.id()).unwrap_or(NO_RANK), cell.id())).collect();
        cells.sort_unstable();
        let mut fronts = Vec::new();
        let elimination = Elimination { matrix, is_free: &is_free, order: &order, ranks, cells };
        let root = elimination.run(&tree, 0, &mut fronts)?;
        fronts.push(root);
        Ok(Self { is_free, order, fronts })
    }

    /// Replaces forces on the nodes, one case after another, by the displacements that they cause
    /// while the fixed unknowns are zero.
    pub(crate) fn substitute(&self, cases: &mut [Vector]) {
        let (count, mut room) = (self.is_free.len(), Vec::new());
        let mut x = vec![[Lanes::default(); 2]; self.order.len()];
        for group in cases.chunks_mut(LANES * count) {
            for (lane, case) in group.chunks_exact(count).enumerate() {
                for (x, node) in x.iter_mut().zip(self.order.iter().map(|&node| node as usize)) {
                    let free =
                        |axis: usize| if self.is_free[node][axis] { case[node][axis] } else { 0.0 };
                    (x[0].0[lane], x[1].0[lane]) = (free(0), free(1));
                }
            }
            self.fronts.iter().for_each(|front| front.forward(&mut x, &mut room));
            self.fronts.iter().rev().for_each(|front| front.backward(&mut x, &mut room));
            group.fill(Vector::zeros());
            for (lane, case) in group.chunks_exact_mut(count).enumerate() {
                for (x, &node) in x.iter().zip(&self.order) {
                    case[node as usize] = Vector::new(x[0].0[lane], x[1].0[lane]);
                }
            }
        }
    }

    /// Solves the free equations of K u = f for their entries of `u`. Gives the relative size of a
    /// step of iterative refinement, which estimates the effect of rounding.
    pub(crate) fn solve(
        &self,
        matrix: &CellMatrices<'_>,
        f: &[Vector],
        u: &mut [Vector],
    ) -> Result<f64, Error> {
        let largest = |values: &[Vector]| values.iter().map(Vector::amax).fold(0.0, f64::max);
        let mut last_step = 0.0;
        for _ in 0..2 {
            let mut step = f.to_vec();
            if u.iter().any(|u| *u != Vector::zeros()) {
                step.iter_mut().zip(matrix.multiply(u)).for_each(|(f, ku)| *f -= ku);
            }
            self.substitute(&mut step);
            u.iter_mut().zip(&step).for_each(|(u, step)| *u += step);
            last_step = largest(&step);
        }
        let round_off = if last_step > 0.0 { last_step / largest(u) } else { 0.0 };
        let sound = u.iter().all(|u| (u.x + u.y).is_finite());
        sound.then_some(round_off).ok_or(Error::IllConditioned)
    }
}

impl Elimination<'_> {
    /// Eliminates the part whose ranks begin at `start`. Gives its last front, and appends the others
    /// to `done`.
    fn run(&self, part: &Part, start: usize, done: &mut Vec<Front>) -> Result<Front, Error> {
        let Some([first, second]) = part.halves.as_deref() else {
            return self.front(start..start + part.size, &mut []);
        };
        let middle = start + first.size;
        let mut children = if part.size > 2 * WORTH_A_THREAD {
            let mut more = Vec::new();
            let (a, b) = rayon::join(
                || self.run(first, start, done),
                || self.run(second, middle, &mut more),
            );
            done.append(&mut more);
            [a?, b?]
        } else {
            [self.run(first, start, done)?, self.run(second, middle, done)?]
        };
        let front = self.front(middle + second.size..start + part.size, &mut children);
        done.extend(children);
        front
    }

    fn front(
        &self,
        pivots: std::ops::Range<usize>,
        children: &mut [Front],
    ) -> Result<Front, Error> {
        let before = |rank: usize| self.cells.partition_point(|cell| (cell.0 as usize) < rank);
        let cells = self.cells[before(pivots.start)..before(pivots.end)].iter().map(|cell| cell.1);
        let nodes = |cell| self.matrix.nodes.of_cell(cell).iter().map(|node| node.index());
        let inherited = children.iter().flat_map(|child| child.border.iter().copied());
        let coupled = inherited.chain(cells.clone().flat_map(nodes).map(|node| self.ranks[node]));
        let mut border: Vec<_> =
            coupled.filter(|&rank| rank as usize >= pivots.end && rank != NO_RANK).collect();
        border.sort();
        border.dedup();
        let mut front = Front::new(pivots.clone(), border)
            .ok_or(Error::OutOfMemory { dofs: 2 * self.ranks.len() })?;

        let mut places = Vec::new();
        for cell in cells {
            places.clear();
            let place = |node: usize| {
                let row = (self.ranks[node] != NO_RANK).then(|| front.row(self.ranks[node]))?;
                Some((row, self.is_free[node].map(f64::from)))
            };
            places.extend(nodes(cell).map(place));
            for (j, (_, blocks)) in self.matrix.columns(cell).enumerate() {
                let Some((column, [free_x, free_y])) = places[j] else { continue };
                for (place, [x, y]) in places[j..].iter().zip(blocks) {
                    let Some((row, free)) = *place else { continue };
                    let masked = |k: &[f64; 2], by: f64| [k[0] * free[0] * by, k[1] * free[1] * by];
                    front.add((row, column), [masked(x, free_x), masked(y, free_y)]);
                }
            }
        }
        for (i, &node) in self.order[pivots].iter().enumerate() {
            let [x, y] = self.is_free[node as usize].map(|is_free| f64::from(!is_free));
            front.add((2 * i, 2 * i), [[x, 0.0], [0.0, y]]);
        }
        children.iter_mut().for_each(|child| front.absorb(child));
        front.eliminate().then_some(front).ok_or(Error::IllConditioned)
    }
}
