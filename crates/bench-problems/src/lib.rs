//! Benchmark problems of 2D elasticity and fracture, with their exact solutions.
//!
//! They are those of Natarajan, Ooi, Chiong and Song, *Displacement based finite element
//! formulations over polygons*. All are in plane stress.
//!
//! ```
//! use bench_problems::polymesh::{DualMesher, Size};
//! use bench_problems::{CrackProblem, Element, SmoothProblem};
//!
//! // The cantilever's displacement is cubic, so polygons of order 3 are exact.
//! let beam = SmoothProblem::cantilever(8.0, 4.0)?;
//! let errors = beam.errors(&beam.mesh(10, 0)?, Element::ScaledBoundary(3))?;
//! assert!(errors.energy < 1e-10);
//!
//! // The body force method gives 1.16925 for this strip.
//! let strip = CrackProblem::double_edge(3.0)?;
//! let mesh = DualMesher::new(Size::cells(30)).mesh(strip.domain())?;
//! let k = strip.tips(&mesh, 4)?[0].intensity();
//! assert!((k.k_i / strip.nominal_k() - 1.16925).abs() < 1e-3);
//! # Ok::<(), bench_problems::Error>(())
//! ```

mod cracks;
mod element;
mod error;
mod exact;
mod smooth;

pub use cracks::CrackProblem;
pub use element::Element;
pub use error::Error;
pub use smooth::{ErrorNorms, SmoothProblem};

pub use {elements, fracture, nalgebra, polymesh, solver};
