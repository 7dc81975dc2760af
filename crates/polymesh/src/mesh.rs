//! The polygon mesh, and views of its cells, edges and crack tips.

use std::fmt;

use nalgebra::{Point2, Vector2};

use crate::curve::{Curve, Point};

macro_rules! index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The position in the list that this indexes, from zero.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

index!(
    /// A vertex of a [`Mesh`].
    VertexId
);
index!(
    /// An edge of a [`Mesh`].
    EdgeId
);
index!(
    /// A cell of a [`Mesh`].
    CellId
);
index!(
    /// A node of a set of [`Nodes`](crate::Nodes).
    NodeId
);

/// What an edge separates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeKind {
    /// Two cells of one region.
    Inner,
    /// Two regions.
    Interface,
    /// The body from the outside or a hole.
    Boundary,
    /// The body from a crack: one face of the crack with this index in the domain.
    Crack(usize),
}

/// A line of the domain, which mesh edges follow.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Track {
    pub curve: Curve,
    pub kind: EdgeKind,
    pub names: Vec<String>,
}

/// The stretch of a track between two of its parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stretch {
    pub track: u32,
    pub span: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EdgeData {
    pub ends: [VertexId; 2],
    pub left: CellId,
    pub right: Option<CellId>,
    pub stretch: Option<Stretch>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SideData {
    pub edge: EdgeId,
    pub reversed: bool,
    pub region: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CellData {
    pub sides: std::ops::Range<u32>,
    pub centre: Point,
    /// The first side leaves the centre and the last returns to it.
    pub open: bool,
}

/// A crack tip and the open cell round it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tip {
    /// The index of its crack in the domain.
    pub crack: usize,
    /// Where it is: the scaling centre of its cell.
    pub position: Point2<f64>,
    /// The unit vector that points ahead of the crack.
    pub direction: Vector2<f64>,
    /// Its open cell.
    pub cell: CellId,
}

/// Polygons that tile a domain, each with a scaling centre from which all of it is visible.
///
/// Edges on curves of the domain are curved. The two faces of a crack have separate edges and
/// vertices. Methods that take an id panic on one from a larger mesh.
#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    pub(crate) vertices: Vec<Point>,
    pub(crate) edges: Vec<EdgeData>,
    pub(crate) sides: Vec<SideData>,
    pub(crate) cells: Vec<CellData>,
    pub(crate) tracks: Vec<Track>,
    pub(crate) tips: Vec<Tip>,
    /// The user placed the cells, so thin ones are input and not a fault.
    pub(crate) placed_by_user: bool,
}

impl Mesh {
    /// The positions of the vertices, indexed by [`VertexId`].
    pub fn vertices(&self) -> &[Point2<f64>] {
        &self.vertices
    }

    /// The position of one vertex.
    pub fn vertex(&self, id: VertexId) -> Point2<f64> {
        self.vertices[id.index()]
    }

    /// All cells, in the order of their ids.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell<'_>> + Clone {
        (0..self.cells.len() as u32).map(|id| self.cell(CellId(id)))
    }

    /// One cell.
    pub fn cell(&self, id: CellId) -> Cell<'_> {
        Cell { mesh: self, id }
    }

    /// All edges, in the order of their ids.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_>> + Clone {
        (0..self.edges.len() as u32).map(|id| self.edge(EdgeId(id)))
    }

    /// One edge.
    pub fn edge(&self, id: EdgeId) -> Edge<'_> {
        Edge { mesh: self, id }
    }

    /// The edges of the boundary part, interface or crack (both faces) called `name`.
    pub fn edges_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = Edge<'a>> + Clone {
        self.edges().filter(move |edge| edge.names().iter().any(|own| own == name))
    }

    /// Every name that some edge has, sorted.
    pub fn names(&self) -> Vec<&str> {
        distinct_names(&self.tracks)
    }

    /// The crack tips, crack by crack; a crack's first point comes before its last.
    pub fn tips(&self) -> &[Tip] {
        &self.tips
    }

    /// The total area of the cells, with curved edges taken as curved.
    pub fn area(&self) -> f64 {
        self.cells().map(|cell| cell.area()).sum()
    }
}

pub(crate) fn distinct_names<'a>(tracks: impl IntoIterator<Item = &'a Track>) -> Vec<&'a str> {
    let names = tracks.into_iter().flat_map(|track| &track.names).map(String::as_str);
    names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// A cell of a [`Mesh`].
///
/// An *open* cell has its scaling centre on its own boundary, at a crack tip. Its two edges that
/// meet there are its [rays](Edge::is_ray).
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    mesh: &'a Mesh,
    id: CellId,
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell").field("id", &self.id).field("centre", &self.centre()).finish()
    }
}

impl<'a> Cell<'a> {
    fn data(self) -> &'a CellData {
        &self.mesh.cells[self.id.index()]
    }

    fn sides_within(self, margin: u32) -> impl ExactSizeIterator<Item = Side<'a>> + Clone {
        let range = &self.data().sides;
        let sides =
            &self.mesh.sides[(range.start + margin) as usize..(range.end - margin) as usize];
        sides.iter().map(move |&data| Side { mesh: self.mesh, data })
    }

    /// Its id.
    pub fn id(self) -> CellId {
        self.id
    }

    /// The scaling centre.
    pub fn centre(self) -> Point2<f64> {
        self.data().centre
    }

    /// Whether it is open.
    pub fn is_open(self) -> bool {
        self.data().open
    }

    /// The sides that face the centre, anticlockwise: all but the rays.
    pub fn sides(self) -> impl ExactSizeIterator<Item = Side<'a>> + Clone {
        self.sides_within(self.is_open().into())
    }

    /// The whole closed boundary, anticlockwise. In an open cell the first and last are the rays.
    pub fn outline(self) -> impl ExactSizeIterator<Item = Side<'a>> + Clone {
        self.sides_within(0)
    }

    /// The corners, anticlockwise: the first vertex of each side of the [outline](Self::outline).
    pub fn vertices(self) -> impl ExactSizeIterator<Item = VertexId> + Clone {
        self.outline().map(|side| side.vertices()[0])
    }

    /// The area, with curved edges taken as curved.
    pub fn area(self) -> f64 {
        self.sides().map(|side| side.curve().swept_area(self.centre())).sum()
    }

    /// The shapes of its whole boundary.
    pub(crate) fn curves(self) -> Vec<Curve> {
        self.outline().map(Side::curve).collect()
    }

    /// The largest distance between two of its vertices.
    pub fn diameter(self) -> f64 {
        diameter(self.vertices().map(|vertex| self.mesh.vertex(vertex)))
    }
}

pub(crate) fn diameter(mut points: impl Iterator<Item = Point> + Clone) -> f64 {
    let mut squared = 0.0_f64;
    while let Some(p) = points.next() {
        squared = points.clone().fold(squared, |most, q| most.max((q - p).norm_squared()));
    }
    squared.sqrt()
}

/// An edge as one of its cells sees it, running anticlockwise round that cell.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    mesh: &'a Mesh,
    data: SideData,
}

impl fmt::Debug for Side<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Side")
            .field("edge", &self.data.edge)
            .field("vertices", &self.vertices())
            .finish()
    }
}

impl<'a> Side<'a> {
    /// The edge.
    pub fn edge(self) -> Edge<'a> {
        self.mesh.edge(self.data.edge)
    }

    /// Whether the side runs against its edge.
    pub fn is_reversed(self) -> bool {
        self.data.reversed
    }

    /// Its first and last vertex.
    pub fn vertices(self) -> [VertexId; 2] {
        let [a, b] = self.edge().vertices();
        if self.data.reversed { [b, a] } else { [a, b] }
    }

    /// Its true shape.
    pub fn curve(self) -> Curve {
        let curve = self.edge().curve();
        if self.data.reversed { curve.reversed() } else { curve }
    }

    /// The region between this side and the centre: 0 for the body, then 1, 2, … for the regions
    /// in the order given. Only a cell whose centre is on an interface has more than one.
    pub fn region(self) -> usize {
        self.data.region as usize
    }
}

/// An edge of a [`Mesh`]. On the boundary and on crack faces the body lies to its left.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    mesh: &'a Mesh,
    id: EdgeId,
}

impl fmt::Debug for Edge<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Edge").field("id", &self.id).field("vertices", &self.vertices()).finish()
    }
}

impl<'a> Edge<'a> {
    fn data(self) -> &'a EdgeData {
        &self.mesh.edges[self.id.index()]
    }

    fn track(self) -> Option<&'a Track> {
        self.data().stretch.map(|stretch| &self.mesh.tracks[stretch.track as usize])
    }

    /// Its id.
    pub fn id(self) -> EdgeId {
        self.id
    }

    /// Its first and last vertex.
    pub fn vertices(self) -> [VertexId; 2] {
        self.data().ends
    }

    /// The cell on its left, and the one on its right if there is one.
    pub fn cells(self) -> (CellId, Option<CellId>) {
        (self.data().left, self.data().right)
    }

    /// What it separates.
    pub fn kind(self) -> EdgeKind {
        self.track().map_or(EdgeKind::Inner, |track| track.kind)
    }

    /// The names of the shapes, sides and cracks that it lies on.
    pub fn names(self) -> &'a [String] {
        self.track().map_or(&[], |track| &track.names)
    }

    /// Whether it runs to the centre of an open cell. A ray carries no nodes: the cell's radial
    /// solution covers it.
    pub fn is_ray(self) -> bool {
        let cell = &self.mesh.cells[self.data().left.index()];
        let is_own = |side: u32| self.mesh.sides[side as usize].edge == self.id;
        cell.open && (is_own(cell.sides.start) || is_own(cell.sides.end - 1))
    }

    /// Its true shape.
    pub fn curve(self) -> Curve {
        let [start, end] = self.vertices().map(|vertex| self.mesh.vertices[vertex.index()]);
        match self.data().stretch {
            Some(Stretch { track, span: [t0, t1] }) => {
                self.mesh.tracks[track as usize].curve.part_between(t0, t1, start, end)
            }
            None => Curve::line(start, end),
        }
    }
}
