//! Builds the example problems into the binary.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // `problems` links to the workspace's examples, so that `cargo package` copies them in. A
    // checkout without symbolic links has only the originals.
    let folder = ["problems", "../../examples"].map(Path::new).into_iter().find(|f| f.is_dir());
    let folder = std::path::absolute(folder.ok_or("the example problems are missing")?)?;
    println!("cargo::rerun-if-changed={}", folder.display());
    let files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut files = files.collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
    files.sort_by(|a, b| a.file_stem().cmp(&b.file_stem()));
    let mut list = String::new();
    for file in files {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        writeln!(list, "({name:?}, {:?}),", fs::read_to_string(&file)?)?;
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("examples.rs"), format!("&[{list}]"))?)
}
