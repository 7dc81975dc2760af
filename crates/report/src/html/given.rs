//! The parts of a report that say what was asked.

use pictures::escape;
use polyfrac::{Problem, Solution};
use serde_json::Value;

use super::page::{abreast, figure, note, table};
use crate::figures::Figure;

/// Longer input is cut, in bytes, and longer lists, in rows.
const LONGEST_INPUT: usize = 200_000;
const MOST_ROWS: usize = 200;
/// The keys that say where a support or load is.
const PLACES: [&str; 2] = ["on", "at"];

pub(super) struct Given<'a> {
    problem: &'a Problem,
    /// The problem as it was solved, with the structure of its file.
    tree: Value,
}

impl<'a> Given<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self { problem, tree: serde_json::to_value(problem).unwrap_or_default() }
    }

    /// The name of the file without its folders, which are no business of the reader's.
    fn file(&self) -> Option<&str> {
        std::path::Path::new(self.problem.source()?.0).file_name()?.to_str()
    }

    pub(super) fn title(&self) -> &str {
        self.problem.title().or(self.file()).unwrap_or("Untitled")
    }

    pub(super) fn byline(&self) -> String {
        let thickness = self.tree.get("thickness").map_or("1".into(), written);
        let facts = [
            Some(format!("Plane {}", written(&self.tree["plane"]))),
            Some(format!("thickness {thickness}")),
            self.file().map(Into::into),
            Some(format!("polyfrac {}", env!("CARGO_PKG_VERSION"))),
        ];
        let facts: Vec<_> = facts.into_iter().flatten().collect();
        format!("<p class=\"byline\">{}</p>\n", escape(&facts.join(" · ")))
    }

    fn list(&self, key: &str) -> impl Iterator<Item = (usize, &Value)> {
        (1..).zip(self.tree[key].as_array().into_iter().flatten()).take(MOST_ROWS)
    }

    pub(super) fn model(&self, solution: &Solution, picture: &Figure) -> String {
        let conditions = |key: &str, letter: char| -> Vec<_> {
            let row = |(number, item): (usize, &Value)| {
                let place = PLACES.iter().find_map(|key| item.get(key)).map(written);
                let values = entries(item, |key| !PLACES.contains(&key));
                vec![format!("{letter}{number}"), place.unwrap_or("everywhere".into()), values]
            };
            self.list(key).map(row).collect()
        };
        let regions = self.list("region").map(|(i, r)| (format!("region {i}"), &r["material"]));
        let materials = [("body".into(), &self.tree["material"])].into_iter().chain(regions);
        let materials = materials.map(|(part, material)| vec![part, entries(material, |_| true)]);
        let parameters = self.tree["parameters"].as_object().into_iter().flatten().take(MOST_ROWS);
        let parameters = parameters.map(|(name, value)| vec![name.clone(), written(value)]);
        let tables = [
            table("Supports", &["", "place", "holds"], 3, conditions("support", 'S'), None),
            table("Loads", &["", "place", "value"], 3, conditions("load", 'L'), None),
            table("Materials", &["part", "constants"], 2, materials, None),
            table("Parameters, as solved", &["name", "value"], 2, parameters, None),
        ];
        let sketch = &solution.sketch;
        let legend = [
            (!solution.results.tips.is_empty(), "Cracks are red, with their tips numbered."),
            (!sketch.loads.is_empty(), "Arrows are loads."),
            (
                !sketch.supports.is_empty(),
                "A filled triangle holds both directions, and an open one only that in which it points.",
            ),
            (sketch.supports.is_empty(), "There are no supports: the loads balance."),
            (!sketch.probes.is_empty(), "Rings are probes."),
            (self.list("region").next().is_some(), "Each region has its own shade."),
        ];
        let legend: Vec<_> = legend.into_iter().filter(|part| part.0).map(|part| part.1).collect();
        let lists = [
            sketch.supports.len(),
            sketch.loads.len(),
            self.count("region"),
            self.count("parameters"),
        ];
        let cut = lists.iter().any(|&count| count > MOST_ROWS);
        let cut = cut.then(|| note(&format!("Each table stops after {MOST_ROWS} entries.")));
        figure(picture, &legend.join(" ")) + &abreast(&tables.concat()) + &cut.unwrap_or_default()
    }

    fn count(&self, key: &str) -> usize {
        let value = &self.tree[key];
        value.as_array().map(Vec::len).or(value.as_object().map(|table| table.len())).unwrap_or(0)
    }

    pub(super) fn input(&self) -> String {
        let Some((_, text)) = self.problem.source() else { return String::new() };
        let end = (0..=text.len().min(LONGEST_INPUT)).rfind(|&i| text.is_char_boundary(i));
        let (shown, rest) = text.split_at(end.unwrap_or(0));
        let changes = self.changes(text);
        let mut html = String::new();
        if !changes.is_empty() {
            let changes = escape(&changes.join(", "));
            html += &format!(
                "<p class=\"banner doubt\"><b>Changed from this file:</b> {changes}</p>\n"
            );
        }
        html += &format!("<pre>{}</pre>\n", escape(shown));
        if !rest.is_empty() {
            html += &note(&format!("The last {} bytes of the file are left out.", rest.len()));
        }
        html
    }

    /// The values that the command line set to something other than the file's.
    fn changes(&self, text: &str) -> Vec<String> {
        let original = text.parse::<Problem>().ok().and_then(|p| serde_json::to_value(p).ok());
        let Some(original) = original else { return Vec::new() };
        let of_table = |key: &'static str| {
            let now = self.tree[key].as_object().into_iter().flatten();
            let original = &original[key];
            now.filter(move |(name, value)| written(&original[name]) != written(value))
        };
        let changed = of_table("parameters").chain(of_table("analysis"));
        changed.map(|(name, value)| format!("{name} = {}", written(value))).collect()
    }
}

/// A value much as the file writes it, without quotes.
fn written(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.as_f64().map_or(number.to_string(), |x| {
            if x == 0.0 || (1e-3..1e6).contains(&x.abs()) {
                x.to_string()
            } else {
                format!("{x:e}")
            }
        }),
        Value::Array(items) => {
            format!("[{}]", items.iter().map(written).collect::<Vec<_>>().join(", "))
        }
        Value::Object(_) => entries(value, |_| true),
        other => other.to_string(),
    }
}

fn entries(table: &Value, is_shown: impl Fn(&str) -> bool) -> String {
    let shown = table.as_object().into_iter().flatten().filter(|(key, _)| is_shown(key));
    shown.map(|(key, value)| format!("{key} = {}", written(value))).collect::<Vec<_>>().join(", ")
}
