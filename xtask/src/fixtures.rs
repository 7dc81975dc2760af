//! The files in `fixtures/`: published numbers and converged reference values.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::Result;

/// The text of a file in `fixtures/`. None is built in, so that `cargo package` can build this crate.
pub(crate) fn read(name: &str) -> Result<String> {
    let text = std::fs::read_to_string(crate::in_workspace("fixtures").join(name));
    Ok(text.map_err(|error| format!("fixtures/{name}: {error}"))?)
}

/// A number that the paper prints or plots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Published {
    /// Its curve or column.
    pub series: &'static str,
    /// Its abscissa, if it has one.
    pub x: Option<f64>,
    /// The number.
    pub value: f64,
    /// The number as the paper writes it.
    pub text: &'static str,
}

/// The numbers of one table or figure of the paper.
#[derive(Clone, Debug)]
pub struct PublishedSet(Vec<Published>);

impl PublishedSet {
    pub(crate) fn parse(csv: &'static str) -> Result<Self> {
        let entry = |line: &'static str| {
            let [series, x, text] = line.split(',').collect::<Vec<_>>()[..] else { return None };
            let x = if x.is_empty() { None } else { Some(x.parse().ok()?) };
            Some(Published { series, x, value: text.parse().ok()?, text })
        };
        let lines = csv.lines().filter(|line| !line.starts_with('#')).skip(1);
        let entries = lines.map(|line| entry(line).ok_or(format!("bad fixture line \"{line}\"")));
        Ok(Self(entries.collect::<Result<_, _>>()?))
    }

    /// All of them.
    pub fn all(&self) -> &[Published] {
        &self.0
    }

    /// One series, in the paper's order. It is empty if the paper has no such series.
    pub(crate) fn series(&self, name: &str) -> Vec<Published> {
        self.0.iter().copied().filter(|entry| entry.series == name).collect()
    }

    pub(crate) fn find(&self, series: &str, x: Option<f64>) -> Option<Published> {
        self.0.iter().copied().find(|entry| entry.series == series && entry.x == x)
    }

    /// The distinct abscissae, ascending.
    pub(crate) fn abscissae(&self) -> Vec<f64> {
        let mut xs: Vec<_> = self.0.iter().filter_map(|entry| entry.x).collect();
        xs.sort_by(f64::total_cmp);
        xs.dedup();
        xs
    }
}

/// Converged values at a crack tip, from the independent solver.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
pub struct ReferenceTip {
    /// Where the tip is.
    pub position: [f64; 2],
    /// The mode I stress intensity factor.
    #[serde(rename = "K_I")]
    pub k_i: f64,
    /// The mode II stress intensity factor.
    #[serde(rename = "K_II")]
    pub k_ii: f64,
    /// The T-stress.
    #[serde(rename = "T")]
    pub t: f64,
}

/// The tips of a case in `fixtures/reference.json`, such as `"inclined 45 10"`.
///
/// # Errors
/// If there is no such case.
pub fn reference(case: &str) -> Result<&'static [ReferenceTip]> {
    Ok(references()?
        .get(case)
        .ok_or_else(|| format!("fixtures/reference.json has no \"{case}\""))?)
}

/// The names of all its cases.
pub(crate) fn reference_cases() -> Result<impl Iterator<Item = &'static str>> {
    Ok(references()?.keys().map(String::as_str))
}

fn references() -> Result<&'static BTreeMap<String, Vec<ReferenceTip>>> {
    static CASES: LazyLock<Result<BTreeMap<String, Vec<ReferenceTip>>>> =
        LazyLock::new(|| Ok(serde_json::from_str(&read("reference.json")?)?));
    Ok(CASES.as_ref().map_err(|error| format!("fixtures/reference.json: {error}"))?)
}

/// A value in `fixtures/reference-fields.json`.
pub(crate) fn reference_field(case: &str, probe: &str) -> Result<f64> {
    let cases: serde_json::Value = serde_json::from_str(&read("reference-fields.json")?)?;
    Ok(cases[case][probe].as_f64().ok_or(format!("no reference for {probe} of \"{case}\""))?)
}
