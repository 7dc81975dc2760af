//! Builds in the same example problems as the program has.
//!
//! Only the bindings reach into that crate, so that `cargo package` can build this one alone.

#[cfg(feature = "bindings")]
#[path = "../cli/build.rs"]
mod examples;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    #[cfg(feature = "bindings")]
    examples::main()?;
    Ok(())
}
