//! Builds the example problems into the bindings.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The empty crate needs none, so `cargo package` can build it outside the workspace.
    if !cfg!(feature = "bindings") {
        return Ok(());
    }
    let (folder, mut list) = (Path::new("../../examples"), Vec::new());
    println!("cargo::rerun-if-changed={}", folder.display());
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(".toml") {
            list.push((name.to_owned(), fs::read_to_string(entry.path())?));
        }
    }
    list.sort();
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("examples.rs"), format!("&{list:?}"))?)
}
