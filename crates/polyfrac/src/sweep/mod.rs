//! One problem solved for many values of its parameters.

mod factor;
mod ordered;
pub(crate) mod output;
mod portable;
mod sheet;
mod spelling;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Read;
use std::ops::{ControlFlow, Range};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub use portable::Inputs;
pub use sheet::LABELS;
pub use spelling::DecimalMark;

use crate::error::{Error, ErrorKind, Result};
use crate::expression::{Expression, Fault, Meaning};
use crate::grow::Stop;
use crate::key::Key;
use crate::limits::CASES;
use crate::problem::{Problem, Value, Written};
use crate::results::Results;
use factor::{Factor, Values};

/// A problem and the values to give its parameters.
///
/// Its cases are all combinations of what has been added, with the first addition changing slowest.
/// They are numbered from zero and independent, so any range can run anywhere, or later.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use polyfrac::{Crack, Load, Material, Plane, Problem, Shape, Sweep};
///
/// let strip = Shape::rectangle([0, -3], [1, 3]);
/// let problem = Problem::new(Plane::Stress, Material::isotropic(200e3, 0.3), strip)
///     .parameter("a", 0.5)
///     .crack(Crack::straight([0, 0], ("a", 0)))
///     .load(Load::pressure(["top", "bottom"], -1));
///
/// let sweep = Sweep::new(problem).vary_evenly("a", 0.1, 0.5, 5)?;
/// let mut csv = sweep.csv_header();
/// _ = sweep.run(0..sweep.count(), |case| {
///     csv += &sweep.csv_rows(&case);
///     ControlFlow::<()>::Continue(())
/// });
/// assert!(csv.lines().nth(3).unwrap().starts_with("0.3,crack-1,0.3,0,1.611"));
/// # Ok::<(), polyfrac::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sweep {
    problem: Problem,
    factors: Vec<Factor>,
    grows: bool,
}

/// One case of a [`Sweep`], solved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// Its number, from zero.
    pub index: usize,
    /// The value of each of the [parameters](Sweep::parameters); NaN where a file has no number.
    pub values: Vec<f64>,
    /// Its results, or why it has none.
    pub outcome: Result<Results>,
}

impl Sweep {
    /// A sweep of one case: the problem as it is.
    pub fn new(problem: Problem) -> Self {
        Self { problem, factors: Vec::new(), grows: false }
    }

    /// Makes each case a [growth run](Problem::grow). One that fails part of the way is an error,
    /// so that its cycles cannot pass for a life.
    pub fn growing(self) -> Self {
        Self { grows: true, ..self }
    }

    /// Gives a parameter each of these numbers, or expressions of numbers alone.
    ///
    /// # Errors
    /// If the parameter is unknown or already varied, there is no value or one is not a number, or
    /// the cases exceed a billion.
    pub fn vary(
        self,
        name: &str,
        values: impl IntoIterator<Item = impl Into<Value>>,
    ) -> Result<Self> {
        let values = values.into_iter().map(|value| constant(name, value.into()));
        let values = Values::Listed(values.collect::<Result<_>>()?);
        self.with(Factor::new(vec![name.into()], values))
    }

    /// Gives a parameter `count` evenly spaced values, both ends included.
    ///
    /// # Errors
    /// As [`vary`](Self::vary), or if `count` is too small to include both ends.
    pub fn vary_evenly(
        self,
        name: &str,
        first: impl Into<Value>,
        last: impl Into<Value>,
        count: usize,
    ) -> Result<Self> {
        let ends = [constant(name, first.into())?, constant(name, last.into())?];
        if count == 1 && ends[0] != ends[1] {
            return Err(refusal(name, format!("one value of `{name}` cannot be both ends"))
                .with_help("a range is the first value, the last, and the count, not the step"));
        }
        self.with(Factor::new(vec![name.into()], Values::Even { ends, count }))
    }

    /// Gives several parameters the values of each row together.
    ///
    /// # Errors
    /// As [`vary`](Self::vary), or if a row does not have one value for each name.
    pub fn vary_together(
        self,
        names: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = impl AsRef<[f64]>>,
    ) -> Result<Self> {
        let (names, mut values) = (Vec::from_iter(names.into_iter().map(Into::into)), Vec::new());
        for (index, row) in rows.into_iter().enumerate() {
            let (given, wanted) = (row.as_ref().len(), names.len());
            if given != wanted {
                let message = format!("row {index} has {given} values for {wanted} parameters");
                return Err(Error::general(ErrorKind::Structure, message));
            }
            values.extend(row.as_ref());
        }
        self.with(Factor::new(names, Values::Listed(values)))
    }

    /// As [`vary_together`](Self::vary_together), from CSV as a spreadsheet saves it, with a column
    /// for each parameter. Errors call it `name`. A cell that is not a number fails its own case.
    ///
    /// # Errors
    /// If a column is unknown or there are no rows; or if `decimal` is `None` and the file does not
    /// show whether a number like 1,234 has decimals or thousands.
    pub fn vary_from_csv(
        self,
        name: &str,
        reader: impl Read,
        decimal: Option<DecimalMark>,
    ) -> Result<Self> {
        let known: Vec<_> = self.problem.parameters.keys().map(String::as_str).collect();
        let factor = sheet::read(name, reader, &known, decimal)?;
        self.with(factor)
    }

    fn with(mut self, factor: Factor) -> Result<Self> {
        for (i, name) in factor.names.iter().enumerate() {
            self.problem.check_parameter(name)?;
            if self.parameters().any(|other| other == name) || factor.names[..i].contains(name) {
                return Err(refusal(name, format!("`{name}` is varied twice"))
                    .with_help("give all its values in one place"));
            }
        }
        if factor.count() == 0 {
            let message = format!("there are no values for `{}`", factor.names.join("`, `"));
            return Err(Error::general(ErrorKind::Value, message).with_help("give at least one"));
        }
        if self.count().checked_mul(factor.count()).is_none_or(|count| count > CASES) {
            let message = format!("a sweep has a limit of {CASES:e} cases");
            return Err(Error::general(ErrorKind::Limit, message).with_help("give fewer values"));
        }
        self.factors.push(factor);
        Ok(self)
    }

    /// The names of the parameters that vary.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.factors.iter().flat_map(|factor| &factor.names).map(String::as_str)
    }

    /// The first of them that has more than one value.
    #[doc(hidden)]
    pub fn first_to_change(&self) -> Option<&str> {
        self.factors.iter().find_map(Factor::first_to_change)
    }

    /// The number of cases.
    pub fn count(&self) -> usize {
        self.factors.iter().map(Factor::count).product()
    }

    /// Changes with the problem, the cases and the version of polyfrac: results saved under one
    /// fingerprint are of no use under another.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        let problem = serde_json::to_string(&self.problem).ok();
        (env!("CARGO_PKG_VERSION"), problem, &self.factors, self.grows).hash(&mut hasher);
        if let Ok(Some(import)) = crate::model::Import::of(&self.problem) {
            import.hash_into(&mut hasher);
        }
        hasher.finish()
    }

    /// Solves the cases in `range` on rayon's current pool and hands each to `each`, in order and on
    /// this thread, until it breaks. Only some dozens per thread are in memory at once.
    pub fn run<B>(
        &self,
        range: Range<usize>,
        each: impl FnMut(Case) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        ordered::map(range.start..range.end.min(self.count()), |index| self.solve(index), each)
    }

    /// Each factor with its row in this case.
    fn rows(&self, index: usize) -> impl Iterator<Item = (&Factor, usize)> {
        let mut stride = self.count();
        self.factors.iter().map(move |factor| {
            stride /= factor.count();
            (factor, index / stride % factor.count())
        })
    }

    /// Solves one case, if there is one of that number.
    pub fn case(&self, index: usize) -> Option<Case> {
        (index < self.count()).then(|| self.solve(index))
    }

    fn solve(&self, index: usize) -> Case {
        let values: Vec<_> = self.rows(index).flat_map(|(factor, row)| factor.row(row)).collect();
        let solve = || {
            if let Some(fault) = self.rows(index).find_map(|(factor, row)| factor.faults.get(&row))
            {
                return Err(Error::general(ErrorKind::Value, fault));
            }
            let set = |problem: Problem, (name, &value)| problem.parameter(name, value);
            let problem = self.parameters().zip(&values).fold(self.problem.clone(), set);
            let results = if self.grows { problem.grow() } else { problem.solve() }?;
            match results.growth.as_ref().map(|growth| (growth.stop, &growth.reason)) {
                Some((Stop::Failed, why)) => Err(Error::general(ErrorKind::Failed, why)),
                Some((Stop::Interrupted, why)) => Err(Error::general(ErrorKind::Interrupted, why)),
                _ => Ok(results),
            }
        };
        let outcome = catch_unwind(AssertUnwindSafe(solve)).unwrap_or_else(|_| {
            Err(Error::general(ErrorKind::Failed, "the solve stopped on a fault in polyfrac"))
        });
        Case { index, values, outcome }
    }
}

fn refusal(name: &str, message: String) -> Error {
    Error::new(ErrorKind::Value, &Key::top("parameters").name(name), message)
}

/// A value for the parameter `name`. Another parameter in it would have no one value.
fn constant(name: &str, value: Value) -> Result<f64> {
    let expression = match value.0 {
        Written::Number(number) => Ok(Expression::constant(number)),
        Written::Expression(text) => Expression::parse(&text),
    };
    let meaning = |word: &str, span| match word {
        "pi" => Ok(Meaning::Number(std::f64::consts::PI)),
        _ => Err(Fault::new(
            span,
            format!("the values of `{name}` must be numbers, and `{word}` is not one"),
            "to vary a ratio, make it a parameter: a = \"ratio * W\"",
        )),
    };
    let number = expression.and_then(|e| e.bind(meaning)).and_then(|e| e.evaluate([0.0; 2]));
    number.map_err(|fault| fault.at(&Key::top("parameters").name(name)))
}
