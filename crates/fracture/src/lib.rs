//! Stress intensity factors and T-stress from scaled boundary polygons, and fatigue laws.
//!
//! ```
//! use elements::{Cell, Element, Loads, Material, Plane, ScaledBoundary, Side};
//! use fracture::TipField;
//! use nalgebra::{Point2, Vector2};
//!
//! // A square, cracked from the middle of its left side to its centre.
//! let material = Material::isotropic(1.0, 0.3, Plane::Strain)?;
//! let nodes = [[-1.0, 0.0], [-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, 0.0]];
//! let (nodes, sides) = (nodes.map(Point2::from), [Side::new(1, &material); 5]);
//! let cell = Cell::open(&nodes, &sides, Point2::origin());
//!
//! // Pull its halves apart.
//! let moved = [-1.0, -1.0, -1.0, 1.0, 1.0, 1.0].map(|uy| Vector2::new(0.0, uy));
//! let tip = TipField::new(&ScaledBoundary.field(&cell, &Loads::default(), &moved)?)?;
//! let k = tip.intensity();
//! assert!(k.k_i > 0.0 && k.k_ii.abs() < 1e-12 && k.kink_angle().abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The tip's frame is right-handed, with x ahead of the crack. In it, on the line ahead,
//! σ_yy = K_I / √(2πr) and τ_xy = K_II / √(2πr) to leading order, and T is the constant term of
//! σ_xx. The material may be orthotropic, and the crack may run along an interface.
//!
//! Any other singular point is a [`Wedge`], whose [`Notch`] gives generalised intensity factors:
//!
//! ```
//! use elements::{Material, Plane};
//!
//! // A re-entrant right angle with free sides.
//! let material = Material::isotropic(1.0, 0.3, Plane::Strain)?;
//! let wedge = fracture::Wedge::open(0.0, &[(270_f64.to_radians(), material)])?;
//! assert!((wedge.exponents()?[0].re - 0.5444837368).abs() < 1e-10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod crack;
mod error;
mod fatigue;
mod intensity;
mod notch;
mod roots;
mod stroh;
mod tip;
mod wedge;

pub use error::Error;
pub use fatigue::FatigueLaw;
pub use intensity::Intensity;
pub use notch::{Notch, NotchFactor};
pub use tip::{Interface, Method, TipField};
pub use wedge::Wedge;

pub use {elements, nalgebra};
