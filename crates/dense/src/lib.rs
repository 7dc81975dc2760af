//! Vectorised kernels for the small dense matrices of polygon elements and their fronts.
//!
//! **This crate is a part of polyfrac's insides. Any of it may change in any release.**
//!
//! General libraries reach their speed at some hundreds of rows. These kernels reach it at a few
//! dozen, because [`Panels`] are stored as the kernels read them; and below that, by working on
//! eight matrices at once, one in each of the [`Lanes`].
//!
//! ```
//! let mut a = dense::Panels::<f64>::default();
//! a.reset(2, 2);
//! (a[(0, 0)], a[(1, 0)], a[(1, 1)]) = (4.0, 2.0, 5.0);
//! assert!(a.factor());
//! let mut x = [8.0, 12.0];
//! a.solve(&mut x);
//! assert_eq!(x, [1.0, 2.0]);
//! ```
//!
//! The [instruction set](instruction_set) is chosen at run time. Everything runs on the caller's
//! thread, and panics if shapes do not match.

mod lanes;
mod lu;
mod panels;
mod product;
mod simd;
mod substitute;
mod tiles;

pub use lanes::{Entry, LANES, Lanes};
pub use lu::Lu;
pub use panels::{Panels, Part, Rows};
pub use product::multiply;
pub use simd::{instruction_set, vectorised};
