//! Dividing edges into equal parts without changing the cells.

use crate::mesh::{CellData, Edge, EdgeData, EdgeId, Mesh, SideData, Stretch, VertexId};

impl Mesh {
    /// The same cells with each edge divided into `parts(edge)` edges (0 counts as 1). Rays stay
    /// whole. The new edges may be shorter than [`validate`](crate::validate) allows.
    #[must_use]
    pub fn subdivided(&self, mut parts: impl FnMut(Edge<'_>) -> u8) -> Mesh {
        let mut vertices = self.vertices.clone();
        let mut edges = Vec::new();
        let mut first_part = Vec::with_capacity(self.edges.len() + 1);
        for (edge, data) in self.edges().zip(&self.edges) {
            first_part.push(edges.len() as u32);
            let count = if edge.is_ray() { 1 } else { parts(edge).max(1) };
            let mut from = data.ends[0];
            for part in 0..count {
                let span = [part, part + 1].map(|i| f64::from(i) / f64::from(count));
                let mut to = data.ends[1];
                if part + 1 < count {
                    to = VertexId(vertices.len() as u32);
                    vertices.push(edge.curve().point(span[1]));
                }
                let stretch = data.stretch.map(|Stretch { track, span: [t0, t1] }| Stretch {
                    track,
                    span: span.map(|s| (1.0 - s) * t0 + s * t1),
                });
                edges.push(EdgeData { ends: [from, to], stretch, ..*data });
                from = to;
            }
        }
        first_part.push(edges.len() as u32);

        let (mut sides, mut cells) = (Vec::new(), Vec::new());
        for cell in &self.cells {
            let start = sides.len() as u32;
            for side in &self.sides[cell.sides.start as usize..cell.sides.end as usize] {
                let first = sides.len();
                let own = first_part[side.edge.index()]..first_part[side.edge.index() + 1];
                sides.extend(own.map(|edge| SideData { edge: EdgeId(edge), ..*side }));
                if side.reversed {
                    sides[first..].reverse();
                }
            }
            cells.push(CellData { sides: start..sides.len() as u32, ..*cell });
        }
        let (tracks, tips) = (self.tracks.clone(), self.tips.clone());
        Mesh { vertices, edges, sides, cells, tracks, tips, placed_by_user: self.placed_by_user }
    }

    /// The same cells with each side of each open cell divided into `parts` edges, which resolves
    /// the field round the tips at low order.
    #[must_use]
    #[doc(hidden)]
    pub fn with_tip_sides_subdivided(&self, parts: u8) -> Mesh {
        self.subdivided(|edge| {
            let (left, right) = edge.cells();
            let at_tip = [Some(left), right].into_iter().flatten().any(|c| self.cell(c).is_open());
            if at_tip { parts } else { 1 }
        })
    }
}
