//! Parameters that change together, and their values.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

#[derive(Clone, Debug)]
pub(super) enum Values {
    /// Row after row.
    Listed(Vec<f64>),
    /// Of one parameter, both ends included.
    Even { ends: [f64; 2], count: usize },
}

/// One dimension of a sweep's grid.
#[derive(Clone, Debug, Hash)]
pub(super) struct Factor {
    pub names: Vec<String>,
    pub values: Values,
    /// Columns of text that go to the output: the heading, and a cell for each row.
    pub labels: Vec<(String, Vec<Box<str>>)>,
    /// Why a row cannot be solved.
    pub faults: BTreeMap<usize, String>,
}

impl Factor {
    pub(super) fn new(names: Vec<String>, values: Values) -> Self {
        Self { names, values, labels: Vec::new(), faults: BTreeMap::new() }
    }

    /// The number of rows.
    pub(super) fn count(&self) -> usize {
        match &self.values {
            Values::Listed(values) => values.len().checked_div(self.names.len()).unwrap_or(0),
            Values::Even { count, .. } => *count,
        }
    }

    pub(super) fn first_to_change(&self) -> Option<&str> {
        let changes = |column: &usize| match &self.values {
            Values::Listed(values) => {
                let own = values[*column..].iter().step_by(self.names.len());
                let mut numbers = own.filter(|value| value.is_finite());
                numbers.next().is_some_and(|first| numbers.any(|other| other != first))
            }
            Values::Even { ends, .. } => ends[0] != ends[1],
        };
        (0..self.names.len()).find(changes).map(|column| self.names[column].as_str())
    }

    pub(super) fn row(&self, row: usize) -> Vec<f64> {
        match &self.values {
            Values::Listed(values) => values[row * self.names.len()..][..self.names.len()].into(),
            &Values::Even { ends, count } => vec![between(ends, row, count)],
        }
    }
}

impl Hash for Values {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let (numbers, count) = match self {
            Self::Listed(values) => (&values[..], None),
            Self::Even { ends, count } => (&ends[..], Some(count)),
        };
        (numbers.len(), count).hash(state);
        numbers.iter().for_each(|number| number.to_bits().hash(state));
    }
}

/// Value `i` of `count`, as the decimal that the user means: 0.3 and not 0.30000000000000004.
fn between([first, last]: [f64; 2], i: usize, count: usize) -> f64 {
    /// Digits of the larger end that round-off leaves alone.
    const DIGITS: f64 = 15.0;
    if i == 0 || i + 1 == count {
        return if i == 0 { first } else { last };
    }
    let share = i as f64 / (count - 1) as f64;
    let value = (1.0 - share) * first + share * last;
    let decimals = DIGITS - 1.0 - first.abs().max(last.abs()).log10().floor();
    if !decimals.is_finite() || decimals < 0.0 {
        return value;
    }
    format!("{value:.*}", decimals as usize).parse().unwrap_or(value) + 0.0
}

#[cfg(test)]
mod tests {
    use super::between;

    #[test]
    fn even_values_are_the_decimals_that_one_would_type() {
        let all = |ends, count| (0..count).map(|i| between(ends, i, count)).collect::<Vec<_>>();
        assert_eq!(all([0.1, 0.9], 9), [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]);
        assert_eq!(all([0.2, -0.1], 4), [0.2, 0.1, 0.0, -0.1]);
        assert_eq!(all([1e-30, 4e-9], 5), [1e-30, 1e-9, 2e-9, 3e-9, 4e-9]);
        assert_eq!(all([0.0, 0.0], 3), [0.0; 3]);
    }
}
