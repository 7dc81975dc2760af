//! Pictures of polygon meshes ([`MeshPicture`]), fields ([`FieldPicture`]) and x-y plots ([`Plot`]),
//! as compact SVG and, with the feature `png`, as PNG.
//!
//! ```
//! use pictures::{Axis, Line, Marker, Plot, Series};
//!
//! let errors = [[10.0, 3e-2], [20.0, 8e-3], [40.0, 2e-3]];
//! let slope = [[10.0, 1e-2], [40.0, 1e-2 / 16.0]];
//! let picture = Plot::new(Axis::log("cells across"), Axis::log("error"))
//!     .series(Series::new("measured", errors))
//!     .series(Series::new("slope 2", slope).line(Line::Dashed).marker(Marker::None))
//!     .draw()?;
//! assert!(picture.svg().contains("slope 2"));
//! # Ok::<(), pictures::PictureError>(())
//! ```
//!
//! The colours stay distinct under colour blindness, and all text is escaped.

mod axis;
mod canvas;
mod chains;
mod colours;
mod contours;
mod error;
mod field;
mod mesh;
mod plot;
#[cfg(feature = "png")]
mod png;
mod series;
mod svg;
mod symbol;
mod view;

pub use axis::Axis;
pub use canvas::Picture;
pub use error::PictureError;
pub use field::FieldPicture;
pub use mesh::MeshPicture;
pub use plot::Plot;
pub use series::{Line, Marker, Series};
#[doc(hidden)]
pub use svg::escape;
#[doc(hidden)]
pub use symbol::Symbol;

pub use {nalgebra, polymesh};
