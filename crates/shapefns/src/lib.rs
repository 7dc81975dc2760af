//! Shape functions and quadrature rules for polygons and their sides.
//!
//! ```
//! use shapefns::nalgebra::Point2;
//! use shapefns::{LaplaceBasis, gauss_legendre};
//!
//! // Three Gauss points integrate x⁴ exactly.
//! let integral: f64 = gauss_legendre(3).iter().map(|(x, w)| w * x.powi(4)).sum();
//! assert!((integral - 0.4).abs() < 1e-15);
//!
//! // On a square the Laplace interpolants are the bilinear functions.
//! let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(Point2::from);
//! let shape = LaplaceBasis::new(&square)?.evaluate(Point2::new(0.5, 0.25))?;
//! assert!((shape.values[2] - 0.5 * 0.25).abs() < 1e-15);
//! # Ok::<(), shapefns::Error>(())
//! ```
//!
//! | on | functions | quadrature |
//! |---|---|---|
//! | a line | [`LobattoBasis`], [`legendre`] | [`gauss_legendre`], [`gauss_lobatto`] |
//! | a triangle | | [`dunavant`] |
//! | a convex polygon | [`LaplaceBasis`] | [`CanonicalPolygon`] |

mod canonical;
mod error;
mod lagrange;
mod laplace;
mod line;
mod triangle;

pub use canonical::{CanonicalPolygon, Sample};
pub use error::Error;
pub use lagrange::LobattoBasis;
pub use laplace::{LaplaceBasis, ShapeValues};
pub use line::{LineRule, gauss_legendre, gauss_lobatto, legendre};
pub use triangle::{TriangleRule, dunavant};

pub use nalgebra;
