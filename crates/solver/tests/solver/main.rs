//! Whole meshes against exact solutions.

mod bad_input;
mod exact;
mod linear;
mod materials;
mod motions;
mod points;
mod reuse;
mod smooth;
