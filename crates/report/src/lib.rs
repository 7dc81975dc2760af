//! The results of polyfrac for people: tables, figures and an HTML report.
//!
//! This is what the `polyfrac` program and the Python package share. It is not meant for other
//! users, and may change in any release.

#[doc(hidden)]
pub mod figures;
mod html;
#[doc(hidden)]
pub mod table;

#[doc(hidden)]
pub use html::{html, html_summary};
