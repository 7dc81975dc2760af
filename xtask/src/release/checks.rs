//! The checks of a release.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use serde_json::Value;

use super::site::{Site, output};
use crate::Result;
use crate::fixtures::reference;

const EXAMPLE: &str = "edge-crack-shear";
/// The default tolerance, which the example does not loosen.
const TOLERANCE: f64 = 1e-4;
/// The folder of a virtual environment's programs.
const PROGRAMS: &str = if cfg!(windows) { "Scripts" } else { "bin" };

fn require(holds: bool, fault: String) -> Result<()> {
    if holds { Ok(()) } else { Err(fault.into()) }
}

/// Compares K_I of [`EXAMPLE`] with the independent solver's.
fn check_k(found: f64) -> Result<()> {
    let expected = reference("edge_shear")?[0].k_i;
    require((found / expected - 1.0).abs() <= TOLERANCE, format!("K_I is {found}, not {expected}"))
}

/// The clone's packages, as `cargo metadata` describes them.
fn packages(site: &Site) -> Result<Vec<Value>> {
    let mut cargo = site.command("cargo", "metadata --no-deps --format-version 1");
    let mut metadata: Value =
        serde_json::from_str(&output(cargo.current_dir(site.path("clone")))?)?;
    Ok(serde_json::from_value(metadata["packages"].take())?)
}

/// The folder under `crates/` of one of the project's packages.
fn folder(package: &Value) -> Option<&str> {
    let name = package["name"].as_str().filter(|&name| name != "polyfrac-tests")?;
    name.strip_prefix("polyfrac-").or(Some(name).filter(|&name| name == "polyfrac"))
}

pub(super) fn graph(site: &Site) -> Result<()> {
    site.clone_project("")?;
    let (packages, mut uses) = (packages(site)?, BTreeMap::new());
    for package in &packages {
        let dependencies = package["dependencies"].as_array().into_iter().flatten();
        let ours = dependencies.filter(|d| d["kind"] != "dev").filter_map(folder);
        uses.extend(folder(package).map(|name| (name, ours.collect::<BTreeSet<_>>())));
    }
    let (page, mut above) = (fs::read_to_string(site.path("clone/docs/architecture.md"))?, vec![]);
    let rows = page.lines().skip_while(|line| !line.starts_with("| `crates/`")).skip(2);
    for row in rows.take_while(|line| line.starts_with('|')) {
        let [_, name, _, listed, ..] = row.split('|').collect::<Vec<_>>()[..] else { continue };
        let name = name.trim_matches([' ', '`']);
        let listed: BTreeSet<_> = listed.split('`').skip(1).step_by(2).collect();
        let real = uses.remove(name).ok_or(format!("there is no crate {name}"))?;
        require(real == listed, format!("{name} uses {real:?}, but its row says {listed:?}"))?;
        require(real.iter().all(|c| above.contains(c)), format!("{name} uses a later row"))?;
        above.push(name);
    }
    require(uses.is_empty(), format!("the table has no row for {:?}", uses.keys()))
}

pub(super) fn install(site: &Site) -> Result<()> {
    let url = site.clone_project("")?;
    output(&mut site.command("cargo", &format!("install --git {url} polyfrac-cli --root tools")))?;
    fs::remove_dir_all(site.path("clone"))?;
    let polyfrac = |words: &str| output(&mut site.command(site.path("tools/bin/polyfrac"), words));
    fs::write(site.path("plate.toml"), polyfrac(&format!("new {EXAMPLE}"))?)?;
    let results: polyfrac::Results =
        serde_json::from_str(&polyfrac("solve plate.toml --json --out plate")?)?;
    require(site.path("plate/report.html").is_file(), "no report was written".into())?;
    check_k(results.tips.first().ok_or("the example has no tip")?.k_i)
}

pub(super) fn package(site: &Site) -> Result<()> {
    site.clone_project("")?;
    // In a folder that it has used before, cargo builds against the earlier packages of a version.
    let mut cargo = site.command("cargo", "package --workspace --locked --target-dir target");
    output(cargo.current_dir(site.path("clone")))?;
    for package in packages(site)?.iter().filter(|package| package["publish"].is_null()) {
        let [name, version] = ["name", "version"].map(|key| package[key].as_str().unwrap_or(""));
        for key in ["description", "license", "rust_version"] {
            require(package[key].is_string(), format!("{name} has no {key}"))?;
        }
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            let packaged =
                fs::read(site.path(&format!("clone/target/package/{name}-{version}/{file}")));
            let is_same = packaged.ok() == Some(fs::read(site.path("clone").join(file))?);
            require(is_same, format!("the package {name} lacks {file}"))?;
        }
    }
    Ok(())
}

pub(super) fn library(site: &Site) -> Result<()> {
    let url = site.clone_project("")?;
    let page = fs::read_to_string(site.path("clone/docs/meshing.md"))?;
    let example = page.split_once("```rust").and_then(|(_, rest)| rest.split_once("```"));
    let (example, _) = example.ok_or("docs/meshing.md has no example")?;
    output(&mut site.command("cargo", "new --vcs none newcomer"))?;
    let main = format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{{example}Ok(())}}");
    fs::write(site.path("newcomer/src/main.rs"), main)?;
    let cargo =
        |words: &str| output(site.command("cargo", words).current_dir(site.path("newcomer")));
    cargo(&format!("add --git {url} polyfrac-polymesh"))?;
    let printed = cargo("run")?;
    require(printed.contains("roundness"), format!("the example printed {printed:?}"))?;
    let tree = cargo("tree --prefix none")?;
    let mut ours = tree.lines().filter(|line| line.starts_with("polyfrac"));
    let is_needed = |line: &&str| line.contains("-polymesh ") || line.contains("-shapefns ");
    ours.find(|line| !is_needed(line))
        .map_or(Ok(()), |extra| Err(format!("the mesher brings in {extra}").into()))
}

pub(super) fn no_links(site: &Site) -> Result<()> {
    site.clone_project("--config core.symlinks=false")?;
    let mut cargo = site.command("cargo", "check --locked --package polyfrac-cli");
    output(cargo.current_dir(site.path("clone"))).map(drop)
}

pub(super) fn wheel(site: &Site, python: &Path) -> Result<()> {
    let url = site.clone_project("")?;
    let inside = |environment: &str, words: &str| {
        site.command(site.path(environment).join(PROGRAMS).join("python"), words)
    };
    // A relative path would be looked for in the empty folder.
    let is_path = python.components().count() > 1;
    let python = if is_path { std::path::absolute(python)? } else { python.into() };
    output(&mut site.command(python, "-m venv builder clean"))?;
    output(&mut inside("builder", &format!("-m pip wheel --no-deps -w wheels git+{url}")))?;
    fs::remove_dir_all(site.path("clone"))?;
    let wheel = fs::read_dir(site.path("wheels"))?.next().ok_or("no wheel was built")??.path();
    require(wheel.to_string_lossy().contains("-abi3-"), format!("{wheel:?} is not abi3"))?;
    output(inside("clean", "-m pip install").arg(wheel))?;
    let script = format!(
        "import importlib.resources as r, polyfrac as p; \
         assert (r.files(p) / 'py.typed').is_file(); \
         print(p.solve(p.example('{EXAMPLE}')).tips[0].K_I)"
    );
    check_k(output(inside("clean", "-c").arg(script))?.trim().parse()?)
}
