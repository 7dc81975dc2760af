//! One case apart from its sweep, so that it can be sent elsewhere.

use super::Sweep;
use super::factor::{Factor, Values};
use crate::error::Result;
use crate::problem::Problem;

/// What makes a case differ from the problem.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// The heading and the text of each label.
    pub labels: Vec<(String, String)>,
    /// The name and the value of each parameter.
    pub values: Vec<(String, f64)>,
    /// Why it cannot be solved.
    pub fault: Option<String>,
}

impl Inputs {
    /// Those of a case of `sweep`.
    pub fn of(sweep: &Sweep, index: usize) -> Self {
        let mut inputs = Self::default();
        for (factor, row) in sweep.rows(index) {
            let labels = factor.labels.iter();
            inputs
                .labels
                .extend(labels.map(|(name, cells)| (name.clone(), cells[row].to_string())));
            inputs.values.extend(factor.names.iter().cloned().zip(factor.row(row)));
            inputs.fault = inputs.fault.or(factor.faults.get(&row).cloned());
        }
        inputs
    }

    /// A sweep of this case alone.
    pub fn into_sweep(self, problem: Problem) -> Result<Sweep> {
        if self.values.is_empty() {
            return Ok(Sweep::new(problem));
        }
        let (names, values) = self.values.into_iter().unzip();
        let labels = self.labels.into_iter().map(|(name, text)| (name, vec![text.into()]));
        let faults = self.fault.into_iter().map(|fault| (0, fault)).collect();
        let values = Values::Listed(values);
        Sweep::new(problem).with(Factor { names, values, labels: labels.collect(), faults })
    }
}
