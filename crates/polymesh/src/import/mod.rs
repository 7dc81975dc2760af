//! Domains and meshes from the cells and curves of other programs.
//!
//! [`Cells`] are polygons as a file lists them. A [`Tiling`] has checked them and found how they
//! meet. It gives the [`Outline`] that they describe, from which a [`Domain`](crate::Domain) is
//! built for any mesher, and it gives the cells themselves as a [`Mesh`](crate::Mesh) of that domain.
//!
//! ```
//! use polymesh::import::{CellShape, Cells, Tiling};
//!
//! let mut cells = Cells::new();
//! let [a, b, c, d] = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]].map(|p| cells.add_node(p));
//! cells.add_polygon([a, b, c]);
//! cells.add_polygon([a, d, c]);
//! cells.group_mut("base").lines.push([a, b]);
//!
//! let tiling = Tiling::new(&cells)?;
//! let domain = tiling.outline(&[], &[])?.builder().build()?;
//! let mesh = tiling.mesh(&domain, CellShape::Star, 1)?.mesh;
//! assert_eq!((mesh.cells().len(), mesh.area(), mesh.names()), (2, 2.0, vec!["base"]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Sketch`] does the same for the loose lines and arcs of a drawing.

mod cells;
mod chains;
mod contact;
mod error;
mod facets;
mod fit;
mod lay;
mod outline;
mod sketch;
mod tidy;
mod tiles;
mod tiling;

pub use cells::{Cells, Group};
pub use error::ImportError;
#[doc(hidden)]
pub use facets::Facets;
pub use lay::{CellShape, Fitted};
pub use outline::{CrackLine, Outline};
pub use sketch::{Plate, Sketch};
pub use tiling::Tiling;
