//! Errors on their way to Python, where `_errors.py` makes exceptions of them.

use std::fmt::Display;

use pyo3::prelude::*;
use serde_json::{Value, json};

pub(crate) struct Fault(Value);

impl Fault {
    /// One for which the input is not to blame.
    pub(crate) fn other(message: impl Display) -> Self {
        Self(json!({ "text": message.to_string(), "message": message.to_string() }))
    }

    pub(crate) fn bad_input(message: impl Display) -> Self {
        let mut fault = Self::other(message);
        fault.0["is_bad_input"] = true.into();
        fault
    }

    pub(crate) fn json(&self) -> String {
        self.0.to_string()
    }
}

impl From<polyfrac::Error> for Fault {
    fn from(error: polyfrac::Error) -> Self {
        let at = error.location();
        Self(json!({
            "text": error.to_string(),
            "is_bad_input": error.is_bad_input(),
            "message": error.message(),
            "help": error.help(),
            "key": error.key(),
            "file": at.map(|at| &at.file),
            "line": at.map(|at| at.line),
            "column": at.map(|at| at.column),
        }))
    }
}

impl From<pictures::PictureError> for Fault {
    fn from(error: pictures::PictureError) -> Self {
        Self::other(format!("cannot draw a picture: {error}"))
    }
}

impl From<serde_json::Error> for Fault {
    fn from(error: serde_json::Error) -> Self {
        Self::other(error)
    }
}

impl From<Fault> for PyErr {
    fn from(fault: Fault) -> Self {
        Python::attach(|py| {
            let errors = py.import("polyfrac._errors");
            let made = errors.and_then(|errors| errors.call_method1("decode", (fault.json(),)));
            made.map_or_else(|error| error, Self::from_value)
        })
    }
}
