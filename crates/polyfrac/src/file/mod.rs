//! Reading problem files, and finding the place in one that an error belongs to.

mod conform;
mod decode;
mod format;
mod schema;
mod slips;
mod tree;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

pub(crate) use conform::check_format;
pub use schema::schema;

use crate::error::{Aim, Error, ErrorKind, Location, Result};
use crate::key::Key;
use crate::limits::FILE_BYTES;
use crate::model::Import;
use crate::problem::Problem;
use tree::{Content, Node};

const PROBLEM_FILE: &str = "give a problem file, in TOML or JSON, saved as plain text";
const SAVE_AS_UTF8: &str = "was read as Windows-1252: save the file as UTF-8";

#[derive(Debug)]
struct Source {
    name: String,
    text: String,
    root: Node,
}

/// The file that a problem came from, if any.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    source: Option<Arc<Source>>,
    /// Values set since, for which the file is not to blame.
    pub overridden: Vec<Key>,
    /// A doubt about how the file was read.
    pub warning: Option<String>,
    /// What the paths in it are relative to.
    pub folder: PathBuf,
    /// The mesh or drawing that it names, once read.
    pub import: Arc<OnceLock<Result<Arc<Import>>>>,
    /// What may call its solves off.
    pub interrupt: crate::run::Interrupt,
}

impl Origin {
    /// `error` with the line and column of its key.
    pub(crate) fn locate(&self, error: Error) -> Error {
        let (key, aim) = error.target();
        let is_ours = error.is_bad_input() && !self.overridden.contains(key);
        let Some(Source { name, text, root }) = self.source.as_deref().filter(|_| is_ours) else {
            return error;
        };
        let (node, name_span) = root.find(key);
        let span = match (aim, &node.value) {
            (Aim::Name, _) => name_span,
            // With escapes or triple quotes, offsets in the string are not offsets in the file.
            (Aim::Within(part), Content::Text(value)) if value.len() + 2 == node.span.len() => {
                node.span.start + 1 + part.start..node.span.start + 1 + part.end
            }
            _ => node.span.clone(),
        };
        error.located(Location::new(name, text, span))
    }
}

/// Where a problem came from is no part of what it is.
impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.source.as_ref().map(|source| &source.name).fmt(f)
    }
}

impl Problem {
    /// Reads a problem file: TOML or JSON, in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    /// If the file cannot be read or does not follow the format. Its values are judged later, by
    /// [`check`](Self::check) and [`solve`](Self::solve).
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file = std::fs::File::open(&path)
            .map_err(|e| unreadable(&name, &e).with_help(PROBLEM_FILE))?;
        let folder = path.as_ref().parent().unwrap_or(Path::new(""));
        Ok(Self::from_reader(&name, file)?.relative_to(folder))
    }

    /// Looks for its `mesh` or `dxf` from this folder. The default is that of the problem file, or
    /// else the working directory.
    pub fn relative_to(mut self, folder: impl Into<PathBuf>) -> Self {
        (self.origin.folder, self.origin.import) = (folder.into(), Arc::default());
        self
    }

    /// The name and text of the file that it was read from, whatever has been changed since.
    pub fn source(&self) -> Option<(&str, &str)> {
        self.origin.source.as_deref().map(|source| (source.name.as_str(), source.text.as_str()))
    }

    /// As [`read`](Self::read), from any source of bytes. Errors call it `name`.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self> {
        let Text { text, is_code_page } = Text::read(name, reader, FILE_BYTES, PROBLEM_FILE)?;
        let foreign = is_code_page.then(|| decode::foreign_line(&text)).flatten();
        let mut problem = parse(name, text).map_err(|error| {
            // In some code pages the second byte of a character looks like a backslash or a quote.
            let is_foreign = error.location().is_some_and(|at| !at.is_ascii());
            if error.kind() == ErrorKind::Syntax && is_foreign && is_code_page {
                return error.with_help(format!("this line {SAVE_AS_UTF8}"));
            }
            error
        })?;
        problem.origin.warning =
            foreign.map(|line| format!("line {line} of {name} looks garbled, and {SAVE_AS_UTF8}"));
        Ok(problem)
    }
}

/// The text of a file, with plain line ends.
pub(crate) struct Text {
    pub text: String,
    is_code_page: bool,
}

impl Text {
    /// Reads at most `limit` bytes. `wanted` is the help for the wrong sort of file.
    pub(crate) fn read(name: &str, reader: impl Read, limit: usize, wanted: &str) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = reader.take(limit as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|error| unreadable(name, &error).with_help(wanted))?;
        if bytes.len() > limit {
            let message = format!("{name} is over the limit of {} MiB", limit >> 20);
            return Err(Error::general(ErrorKind::Limit, message).with_help(wanted));
        }
        let text = decode::decode(&bytes).ok_or_else(|| {
            let message = format!("{name} is not a text file");
            Error::general(ErrorKind::Unreadable, message).with_help(wanted)
        })?;
        Ok(Self { text: decode::normalise(&text), is_code_page: decode::is_code_page(&bytes) })
    }
}

/// Reads TOML or JSON.
impl FromStr for Problem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_reader("<text>", text.as_bytes())
    }
}

fn unreadable(name: &str, error: &std::io::Error) -> Error {
    Error::general(ErrorKind::Unreadable, format!("cannot read {name}: {error}"))
}

fn parse(name: &str, text: String) -> Result<Problem> {
    if text.trim().is_empty() {
        return Err(Error::general(ErrorKind::Structure, format!("{name} is empty"))
            .with_help("`polyfrac new` lists examples to start from"));
    }
    let is_json = text.trim_start().starts_with('{') || name.to_lowercase().ends_with(".json");
    let root = if is_json { tree::parse_json(&text) } else { tree::parse_toml(&text) };
    let root = root.map_err(|fault| slips::explain(name, &text, is_json, fault))?;
    let canonical = conform::conform(&root, is_json);
    let source = Some(Arc::new(Source { name: name.into(), text, root }));
    let origin = Origin { source, ..Origin::default() };
    let canonical = canonical.map_err(|error| origin.locate(error))?;
    let problem = serde_json::from_value(canonical)
        .map_err(|error| Error::general(ErrorKind::Failed, format!("{name}: {error}")))?;
    Ok(Problem { origin, ..problem })
}
