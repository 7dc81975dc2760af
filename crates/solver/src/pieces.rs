//! The connected pieces of the body, and the rigid motions that their supports leave free.

use crate::loading::Resultant;
use crate::model::Model;
use crate::{Error, Motion, Point, Vector, rules};
use polymesh::{EdgeId, EdgeKind};

/// Supports within this distance of a line, relative to the piece, are on it.
const IN_LINE: f64 = 1e-9;
/// Loads balance if their resultant is below this, relative to the sum of their sizes.
const BALANCE: f64 = 1e-6;

#[derive(Debug, Default)]
pub(crate) struct Piece {
    /// A point inside it.
    pub point: Point,
    pub free: Vec<Motion>,
    pub nodes: Vec<usize>,
    radius: f64,
    /// Its boundary without the crack faces (unless it has no other): nodes with their shares of
    /// the length, and rays.
    rim: Vec<(usize, f64)>,
    pub rays: Vec<EdgeId>,
}

#[derive(Debug)]
pub(crate) struct Pieces {
    pub all: Vec<Piece>,
    pub of_cell: Vec<usize>,
    pub of_node: Vec<usize>,
}

impl Pieces {
    pub(crate) fn new(model: &Model<'_>) -> Result<Self, Error> {
        let (mesh, nodes) = (model.problem.mesh, model.problem.nodes);
        let positions = nodes.positions();
        let mut of_cell = vec![usize::MAX; mesh.cells().len()];
        let (mut of_node, mut all) = (vec![usize::MAX; positions.len()], Vec::new());
        for seed in mesh.cells() {
            if of_cell[seed.id().index()] != usize::MAX {
                continue;
            }
            let spoke = seed
                .sides()
                .next()
                .map_or(Vector::zeros(), |s| s.curve().point(0.5) - seed.centre());
            let mut piece = Piece { point: seed.centre() + spoke * 0.5, ..Piece::default() };
            let (mut waiting, mut outer) = (vec![seed.id()], Vec::new());
            of_cell[seed.id().index()] = all.len();
            while let Some(cell) = waiting.pop() {
                for node in nodes.of_cell(cell).iter().map(|node| node.index()) {
                    match std::mem::replace(&mut of_node[node], all.len()) {
                        usize::MAX => piece.nodes.push(node),
                        other if other != all.len() => {
                            return Err(Error::Hinge { at: positions[node] });
                        }
                        _ => {}
                    }
                }
                for edge in mesh.cell(cell).outline().map(|side| side.edge()) {
                    let (left, Some(right)) = edge.cells() else {
                        outer.push(edge);
                        continue;
                    };
                    let next = if left == cell { right } else { left };
                    if std::mem::replace(&mut of_cell[next.index()], all.len()) == usize::MAX {
                        waiting.push(next);
                    }
                }
            }
            if outer.iter().any(|edge| edge.kind() == EdgeKind::Boundary) {
                outer.retain(|edge| edge.kind() == EdgeKind::Boundary);
            }
            piece.set_rim(&outer, nodes);
            all.push(piece);
        }

        // A point held along one axis stops all rotations but those about a line through it.
        let mut lines = vec![[None::<[f64; 2]>; 2]; all.len()];
        let mut hold = |piece: usize, axis: usize, at: Point| {
            let [low, high] = lines[piece][axis].get_or_insert([at[1 - axis]; 2]);
            (*low, *high) = (low.min(at[1 - axis]), high.max(at[1 - axis]));
        };
        model
            .supports
            .dofs
            .keys()
            .for_each(|dof| hold(of_node[dof / 2], dof % 2, positions[dof / 2]));
        for (&edge, holders) in
            model.supports.edges.iter().filter(|(edge, _)| mesh.edge(**edge).is_ray())
        {
            let cell = mesh.cell(mesh.edge(edge).cells().0);
            let axes = (0..2).filter(|&axis| holders[axis].is_some());
            axes.for_each(|axis| hold(of_cell[cell.id().index()], axis, cell.centre()));
        }
        for (&cell, held) in &model.supports.centres {
            let axes = (0..2).filter(|&axis| held[axis].is_some());
            axes.for_each(|axis| hold(of_cell[cell.index()], axis, mesh.cell(cell).centre()));
        }
        for (piece, lines) in all.iter_mut().zip(lines) {
            piece.set_free(lines, model);
        }
        Ok(Self { all, of_cell, of_node })
    }

    /// The pieces that are free to move.
    pub(crate) fn floating(&self) -> impl Iterator<Item = &Piece> {
        self.all.iter().filter(|piece| !piece.free.is_empty())
    }

    pub(crate) fn check_balance(&self, totals: &[Resultant]) -> Result<(), Error> {
        for (piece, total) in self.all.iter().zip(totals) {
            for &motion in &piece.free {
                if !total.size.is_finite() {
                    return Err(Error::IllConditioned);
                }
                let turns = matches!(motion, Motion::Rotation(_));
                let (moment, lever) = if turns { (total.moment, piece.radius) } else { (0.0, 1.0) };
                let resultant = moment + motion.at(total.about).dot(&total.force);
                if resultant.abs() > BALANCE * total.size * lever {
                    let (piece, pieces) = (piece.point, self.all.len());
                    return Err(Error::Unbalanced { motion, resultant, piece, pieces });
                }
            }
        }
        Ok(())
    }
}

impl Piece {
    fn set_rim(&mut self, edges: &[polymesh::Edge<'_>], nodes: &polymesh::Nodes) {
        for edge in edges {
            if edge.is_ray() {
                self.rays.push(edge.id());
                continue;
            }
            let (curve, rule) = (edge.curve(), &rules::order(nodes.order(edge.id())).lobatto);
            let lengths = rule.iter().map(|(x, w)| 0.5 * w * curve.tangent(0.5 + 0.5 * x).norm());
            self.rim.extend(nodes.of_edge(edge.id()).iter().map(|node| node.index()).zip(lengths));
        }
    }

    /// `lines` has, for each axis, the range across it of the points held along it.
    fn set_free(&mut self, lines: [Option<[f64; 2]>; 2], model: &Model<'_>) {
        let (mesh, positions) = (model.problem.mesh, model.problem.nodes.positions());
        let rays = self.rays.iter().map(|&ray| mesh.edge(ray).curve());
        let parts =
            self.weighted_rim(positions).chain(rays.map(|ray| (ray.point(0.5), ray.length())));
        let (sum, length) = parts.fold((Vector::zeros(), 0.0), |(sum, length), (at, weight)| {
            (sum + (at - self.point) * weight, length + weight)
        });
        let mut centre = self.point + sum / length;
        self.radius =
            self.nodes.iter().map(|&i| (positions[i] - centre).norm()).fold(0.0, f64::max);
        let slack = IN_LINE * self.radius + 4.0 * f64::EPSILON * centre.coords.amax();
        for (axis, motion) in [Motion::AlongX, Motion::AlongY].into_iter().enumerate() {
            match lines[axis] {
                Some([low, _]) => centre[1 - axis] = low,
                None => self.free.push(motion),
            }
        }
        if lines.iter().flatten().all(|[low, high]| high - low <= slack) {
            self.free.push(Motion::Rotation(centre));
        }
    }

    fn weighted_rim(&self, positions: &[Point]) -> impl Iterator<Item = (Point, f64)> {
        self.rim.iter().map(|&(node, weight)| (positions[node], weight))
    }

    /// An unknown for each free motion. Holding them at zero stops those motions and no more.
    pub(crate) fn pins(&self, positions: &[Point]) -> Vec<usize> {
        let anchor = self.nodes[0];
        let pin = |&motion: &Motion| match motion {
            Motion::AlongX => 2 * anchor,
            Motion::AlongY => 2 * anchor + 1,
            Motion::Rotation(mut centre) => {
                for (axis, along) in [Motion::AlongX, Motion::AlongY].into_iter().enumerate() {
                    if self.free.contains(&along) {
                        centre[1 - axis] = positions[anchor][1 - axis];
                    }
                }
                let lever =
                    |dof: &usize| Motion::Rotation(centre).at(positions[dof / 2])[dof % 2].abs();
                let dofs = self.nodes.iter().flat_map(|node| [2 * node, 2 * node + 1]);
                dofs.max_by(|a, b| lever(a).total_cmp(&lever(b))).unwrap_or(2 * anchor)
            }
        };
        self.free.iter().map(pin).collect()
    }

    /// The free motion whose products with each of `self.free` over `points` are `products`.
    fn fit(
        &self,
        points: impl Iterator<Item = (Point, f64)>,
        products: [f64; 3],
    ) -> impl Fn(Point) -> Vector {
        let mut gram = nalgebra::Matrix3::from_fn(|i, j| f64::from(i == j && i >= self.free.len()));
        for (at, weight) in points {
            for (i, a) in self.free.iter().enumerate() {
                (0..self.free.len())
                    .for_each(|j| gram[(i, j)] += weight * a.at(at).dot(&self.free[j].at(at)));
            }
        }
        let amounts = gram.try_inverse().unwrap_or_default() * nalgebra::Vector3::from(products);
        move |at| {
            self.free.iter().zip(&amounts).map(|(motion, amount)| motion.at(at) * *amount).sum()
        }
    }

    fn products(&self, field: impl Iterator<Item = (Point, Vector)>) -> [f64; 3] {
        let mut products = [0.0; 3];
        for (at, value) in field {
            products
                .iter_mut()
                .zip(&self.free)
                .for_each(|(sum, motion)| *sum += motion.at(at).dot(&value));
        }
        products
    }

    /// Cancels the small imbalance of `residual` by tractions added to `forces` all round the rim,
    /// so that the pins carry nothing.
    pub(crate) fn balance(&self, positions: &[Point], residual: &[Vector], forces: &mut [Vector]) {
        let everywhere: Vec<_> =
            self.nodes.iter().filter(|_| self.rim.len() < 2).map(|&i| (i, 1.0)).collect();
        let rim = if everywhere.is_empty() { &self.rim } else { &everywhere };
        let work = self.products(self.nodes.iter().map(|&i| (positions[i], residual[i])));
        let traction = self.fit(rim.iter().map(|&(i, weight)| (positions[i], weight)), work);
        rim.iter().for_each(|&(i, weight)| forces[i] -= traction(positions[i]) * weight);
    }

    /// Removes the free motions' share of `u` over the rim. `on_rays` has the points, weights and
    /// displacements of the rim's rays.
    pub(crate) fn centre(
        &self,
        positions: &[Point],
        on_rays: &[(Point, f64, Vector)],
        u: &mut [Vector],
    ) {
        let samples = self
            .rim
            .iter()
            .map(|&(i, weight)| (positions[i], weight, u[i]))
            .chain(on_rays.iter().copied());
        let products = self.products(samples.map(|(at, weight, u)| (at, u * weight)));
        let points =
            self.weighted_rim(positions).chain(on_rays.iter().map(|&(at, weight, _)| (at, weight)));
        let motion = self.fit(points, products);
        self.nodes.iter().for_each(|&i| u[i] -= motion(positions[i]));
    }
}
