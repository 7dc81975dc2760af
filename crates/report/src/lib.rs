//! The results of polyfrac for people: tables, figures and an HTML report.
//!
//! This is what the `polyfrac` program and the Python package share. It is not meant for other
//! users, and may change in any release.

pub mod figures;
mod html;
pub mod table;

pub use html::{html, html_summary};
