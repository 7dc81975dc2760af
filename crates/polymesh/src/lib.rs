//! Polygon meshes of 2D domains with curves, holes, regions and cracks.
//!
//! ```
//! use polymesh::{Crack, Domain, DualMesher, Nodes, Shape, Size, validate};
//!
//! let domain = Domain::builder(Shape::rectangle([0.0, 0.0], [4.0, 2.0]))
//!     .hole(Shape::circle([1.0, 1.0], 0.4).named("bore"))
//!     .crack(Crack::new([[1.4, 1.0], [2.0, 1.0], [2.4, 1.3]]))
//!     .build()?;
//! let mesh = DualMesher::new(Size::cells(200)).mesh(&domain)?;
//! validate(&mesh, &domain)?;
//! println!("{}", mesh.quality());
//!
//! // Cubic edges, with their nodes on the true circle.
//! let nodes = Nodes::new(&mesh, 3)?;
//! for node in mesh.edges_named("bore").flat_map(|edge| nodes.of_edge(edge.id())) {
//!     let point = nodes.positions()[node.index()];
//!     assert!(((point.x - 1.0).hypot(point.y - 1.0) - 0.4).abs() < 1e-14);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`DualMesher`] meshes any [`Domain`], and [`VoronoiMesher`] any without cracks. [`validate`]
//! states what always holds. The same input gives the same mesh on any number of threads.
//! [`import`] makes domains and meshes from the cells and curves of other programs.

mod arrangement;
mod boxes;
mod buckets;
mod curve;
mod delaunay;
mod domain;
mod draft;
mod dual;
mod error;
pub mod import;
mod intersect;
mod mesh;
mod nodes;
mod parallel;
mod polygon;
mod quality;
mod root;
mod round;
mod sets;
mod size;
mod subdivide;
mod triangulate;
mod validate;
mod voronoi;

pub use curve::Curve;
pub use domain::{Corner, Crack, Domain, DomainBuilder, Line, Path, Shape};
pub use dual::DualMesher;
pub use error::{DomainError, MeshError, Part};
pub use mesh::{Cell, CellId, Edge, EdgeId, EdgeKind, Mesh, NodeId, Side, Tip, VertexId};
pub use nodes::Nodes;
pub use quality::{Quality, Spread};
pub use size::Size;
pub use validate::{Flaw, validate};
pub use voronoi::{LloydReport, VoronoiMesher};

pub use nalgebra;
