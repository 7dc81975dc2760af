//! The one error type: a cause, a place and a likely fix.

use std::fmt;
use std::ops::Range;

use crate::key::Key;
use crate::wording::printable;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file is missing, unreadable or not text.
    Unreadable,
    /// The text is not TOML or JSON.
    Syntax,
    /// A key is unknown, missing or repeated, or its value has the wrong form.
    Structure,
    /// An expression cannot be read or has no finite value.
    Expression,
    /// A value is out of range, or a name refers to nothing.
    Value,
    /// The shapes, cracks and places do not fit together.
    Geometry,
    /// Supports prescribe different displacements at one point.
    Conflict,
    /// The loads would move a body, or a piece of it, that nothing holds.
    Unbalanced,
    /// This version cannot do what the problem asks.
    Unsupported,
    /// A stated limit on size is exceeded.
    Limit,
    /// The input is valid, but meshing or solving failed.
    Failed,
    /// The solve was [called off](crate::Problem::interruptible).
    Interrupted,
}

/// A place in a problem file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name of the file.
    pub file: String,
    /// The line, from one.
    pub line: usize,
    /// The column in characters, from one.
    pub column: usize,
    excerpt: String,
    pointer: Range<usize>,
}

impl Location {
    /// The place of the bytes `span` of `text`.
    pub(crate) fn new(file: &str, text: &str, span: Range<usize>) -> Self {
        /// Characters shown on each side, since a JSON file may be a single line.
        const CONTEXT: usize = 80;
        let last = text.trim_end().len();
        let start = (0..=span.start.min(last)).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
        let (before, after) = text.split_at(start);
        let head = before.rsplit('\n').next().unwrap_or("");
        let tail = after.lines().next().unwrap_or("");
        let column = head.chars().count();
        let shown = column.min(CONTEXT);
        let width = tail.char_indices().take_while(|(i, _)| start + i < span.end).count();
        let excerpt: String =
            head.chars().skip(column - shown).chain(tail.chars().take(CONTEXT)).collect();
        Self {
            file: file.into(),
            line: before.matches('\n').count() + 1,
            column: column + 1,
            excerpt: printable(&excerpt),
            pointer: shown..shown + width.clamp(1, CONTEXT),
        }
    }

    /// Whether the text round this place is plain ASCII.
    pub(crate) fn is_ascii(&self) -> bool {
        self.excerpt.is_ascii()
    }
}

/// Which part of a key's line an error points to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Aim {
    Value,
    Name,
    /// These bytes of a string value.
    Within(Range<usize>),
}

#[derive(Clone, Debug, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    key: Key,
    aim: Aim,
    location: Option<Location>,
}

/// Why a problem was not read or solved.
///
/// It displays as a compiler's message does: the cause, the line with a pointer to the value, and
/// the likely fix. A problem built in code has no lines, so its errors name the key.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

impl Error {
    pub(crate) fn new(kind: ErrorKind, key: &Key, message: impl fmt::Display) -> Self {
        let (message, key) = (printable(&message.to_string()), key.clone());
        Self(Box::new(Details { kind, message, help: None, key, aim: Aim::Value, location: None }))
    }

    /// An error that no single value is to blame for.
    pub(crate) fn general(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self::new(kind, &Key::default(), message)
    }

    pub(crate) fn with_help(mut self, help: impl fmt::Display) -> Self {
        self.0.help = Some(printable(&help.to_string()));
        self
    }

    pub(crate) fn aimed(mut self, aim: Aim) -> Self {
        self.0.aim = aim;
        self
    }

    pub(crate) fn located(mut self, location: Location) -> Self {
        self.0.location = Some(location);
        self
    }

    pub(crate) fn unlocated(mut self) -> Self {
        self.0.location = None;
        self
    }

    pub(crate) fn target(&self) -> (&Key, &Aim) {
        (&self.0.key, &self.0.aim)
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether the input is to blame, and not the program.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self.kind(), ErrorKind::Failed | ErrorKind::Interrupted)
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The likely fix.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The path to the value at fault, such as `crack[0].points[1]`.
    pub fn key(&self) -> Option<String> {
        Some(self.0.key.to_string()).filter(|key| !key.is_empty())
    }

    /// Where that value is, if it came from a file.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.message())?;
        let margin = " ".repeat(self.location().map_or(1, |at| at.line.to_string().len()));
        if let Some(Location { file, line, column, excerpt, pointer }) = self.location() {
            write!(f, "\n{margin}--> {}:{line}:{column}", printable(file))?;
            write!(f, "\n{margin} |\n{line} | {excerpt}")?;
            write!(f, "\n{margin} | {}{}", " ".repeat(pointer.start), "^".repeat(pointer.len()))?;
        } else if let Some(key) = self.key() {
            write!(f, "\n{margin}--> {}", printable(&key))?;
        }
        self.help().map_or(Ok(()), |help| write!(f, "\n{margin} = help: {help}"))
    }
}

impl std::error::Error for Error {}
