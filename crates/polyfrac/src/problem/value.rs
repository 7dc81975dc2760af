//! Numbers that may be expressions, alone and in pairs.

use serde::{Deserialize, Serialize};

/// A number, or an expression of the parameters such as `"W/2 - a"`.
///
/// Make one from an `f64`, an `i32`, a `usize` or a string.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Value(pub(crate) Written);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Written {
    Number(f64),
    Expression(String),
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self(Written::Number(number))
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        f64::from(number).into()
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        (count as f64).into()
    }
}

impl From<String> for Value {
    fn from(expression: String) -> Self {
        Self(Written::Expression(expression))
    }
}

impl From<&str> for Value {
    fn from(expression: &str) -> Self {
        expression.to_owned().into()
    }
}

/// A point or a vector. Make one from `[0.0, 8.0]` or, to mix kinds of [`Value`], `("a", 8)`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Pair(pub(crate) [Value; 2]);

impl<T: Into<Value>> From<[T; 2]> for Pair {
    fn from(pair: [T; 2]) -> Self {
        Self(pair.map(Into::into))
    }
}

impl<X: Into<Value>, Y: Into<Value>> From<(X, Y)> for Pair {
    fn from((x, y): (X, Y)) -> Self {
        Self([x.into(), y.into()])
    }
}
