//! An empty folder to run commands in.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Result;

pub(super) struct Site {
    folder: PathBuf,
    /// Where cargo builds.
    cache: PathBuf,
}

impl Site {
    pub(super) fn new(folder: PathBuf, cache: &Path) -> Result<Self> {
        std::fs::create_dir(&folder)?;
        Ok(Self { folder, cache: cache.into() })
    }

    pub(super) fn path(&self, inner: &str) -> PathBuf {
        self.folder.join(inner)
    }

    /// A command that runs in the folder. `words` are its first arguments, parted by spaces.
    pub(super) fn command(&self, program: impl AsRef<OsStr>, words: &str) -> Command {
        let mut command = Command::new(program);
        command.args(words.split_whitespace()).current_dir(&self.folder);
        command.env("CARGO_TARGET_DIR", &self.cache).env_remove("PYTHONPATH");
        command
    }

    /// Clones the last commit into `clone`, and gives that clone's URL.
    pub(super) fn clone_project(&self, options: &str) -> Result<String> {
        let mut git = self.command("git", &format!("clone --quiet {options}"));
        output(git.arg(crate::in_workspace("")).arg("clone"))?;
        let path = self.path("clone").to_string_lossy().replace('\\', "/").replace(' ', "%20");
        Ok(format!("file:///{}", path.trim_start_matches('/')))
    }
}

/// What a command prints, if it succeeds. Its messages are shown as they come.
pub(super) fn output(command: &mut Command) -> Result<String> {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let line = words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ");
    eprintln!("$ {line}");
    let output = command.stderr(Stdio::inherit()).output().map_err(|e| format!("`{line}`: {e}"))?;
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    if !output.status.success() {
        eprint!("{text}");
        return Err(format!("`{line}` ended with {}", output.status).into());
    }
    Ok(text)
}
