//! Nodes of any order on the edges of a mesh.

use std::collections::BTreeMap;

use nalgebra::Point2;

use crate::curve::Point;
use crate::error::MeshError;
use crate::mesh::{CellId, Edge, EdgeId, Mesh, NodeId, VertexId};

/// Far beyond any order that double precision can make use of.
const MAX_ORDER: usize = 64;

/// Lists of nodes, stored end to end.
#[derive(Clone, Debug, Default, PartialEq)]
struct Lists {
    ends: Vec<usize>,
    nodes: Vec<NodeId>,
}

impl Lists {
    fn close(&mut self) {
        self.ends.push(self.nodes.len());
    }

    fn get(&self, list: usize) -> &[NodeId] {
        &self.nodes[list.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[list]]
    }
}

/// The nodes of a mesh: an edge of order p has p + 1, at Gauss-Lobatto parameters of its true curve.
///
/// Methods that take an id panic on one from a larger mesh.
#[derive(Clone, Debug, PartialEq)]
pub struct Nodes {
    positions: Vec<Point>,
    of_vertex: Vec<Option<NodeId>>,
    of_edge: Lists,
    of_cell: Lists,
}

impl Nodes {
    /// Nodes of one order on every edge.
    ///
    /// # Errors
    /// If the order is not between 1 and 64.
    pub fn new(mesh: &Mesh, order: usize) -> Result<Self, MeshError> {
        Self::with_orders(mesh, |_| order)
    }

    /// Nodes with an order for each edge.
    ///
    /// # Errors
    /// If an order is not between 1 and 64.
    pub fn with_orders(
        mesh: &Mesh,
        mut order_of: impl FnMut(Edge<'_>) -> usize,
    ) -> Result<Self, MeshError> {
        let mut positions = Vec::new();
        let mut place = |point: Point| {
            positions.push(point);
            NodeId(positions.len() as u32 - 1)
        };
        let mut of_vertex = vec![None; mesh.vertices.len()];
        let (mut of_edge, mut of_cell) = (Lists::default(), Lists::default());
        let mut rules = BTreeMap::new();
        for edge in mesh.edges() {
            if !edge.is_ray() {
                let order = order_of(edge);
                if !(1..=MAX_ORDER).contains(&order) {
                    return Err(MeshError::BadOrder { order, limit: MAX_ORDER });
                }
                let rule = rules.entry(order).or_insert_with(|| shapefns::gauss_lobatto(order + 1));
                let [first, last] = edge.vertices().map(|vertex| {
                    *of_vertex[vertex.index()]
                        .get_or_insert_with(|| place(mesh.vertices[vertex.index()]))
                });
                let curve = edge.curve();
                let inner = rule.points()[1..order].iter().map(|eta| curve.point(0.5 + 0.5 * eta));
                of_edge.nodes.push(first);
                of_edge.nodes.extend(inner.map(&mut place));
                of_edge.nodes.push(last);
            }
            of_edge.close();
        }
        for cell in mesh.cells() {
            let mut last = None;
            for side in cell.sides() {
                let (nodes, first) = (of_edge.get(side.edge().id().index()), of_cell.nodes.len());
                of_cell.nodes.extend(nodes);
                if side.is_reversed() {
                    of_cell.nodes[first..].reverse();
                }
                last = of_cell.nodes.pop();
            }
            of_cell.nodes.extend(last.filter(|_| cell.is_open()));
            of_cell.close();
        }
        Ok(Self { positions, of_vertex, of_edge, of_cell })
    }

    /// Whether these nodes were made for a mesh with the cells, edges and vertices of `mesh`.
    #[doc(hidden)]
    pub fn belong_to(&self, mesh: &Mesh) -> bool {
        let counts = [self.of_vertex.len(), self.of_edge.ends.len(), self.of_cell.ends.len()];
        let is_at = |node: Option<&NodeId>, vertex| {
            node.is_some_and(|node| self.positions[node.index()] == mesh.vertex(vertex))
        };
        counts == [mesh.vertices.len(), mesh.edges.len(), mesh.cells.len()]
            && mesh.edges().all(|edge| {
                let (own, [first, last]) = (self.of_edge(edge.id()), edge.vertices());
                is_at(own.first(), first) && is_at(own.last(), last) || edge.is_ray()
            })
    }

    /// The positions of the nodes, indexed by [`NodeId`].
    pub fn positions(&self) -> &[Point2<f64>] {
        &self.positions
    }

    /// The node at a vertex. The centre of an open cell has none.
    pub fn of_vertex(&self, vertex: VertexId) -> Option<NodeId> {
        self.of_vertex[vertex.index()]
    }

    /// The nodes of an edge from its first vertex to its last, both included. A ray has none.
    pub fn of_edge(&self, edge: EdgeId) -> &[NodeId] {
        self.of_edge.get(edge.index())
    }

    /// The order of an edge; 0 for a ray.
    pub fn order(&self, edge: EdgeId) -> usize {
        self.of_edge(edge).len().saturating_sub(1)
    }

    /// The nodes of a cell, anticlockwise from the start of its first [side](crate::Cell::sides),
    /// each once. In an open cell the first and last lie on the two rays.
    pub fn of_cell(&self, cell: CellId) -> &[NodeId] {
        self.of_cell.get(cell.index())
    }
}
