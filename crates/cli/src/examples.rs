//! The commented problem files that `polyfrac new` prints.

use report::table::align;

use crate::failure::Failure;

/// Names and texts, in order of name.
const EXAMPLES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// Each name with its title.
pub(crate) fn list() -> String {
    let row = |(name, text): &(&str, &str)| {
        let title = text.lines().find_map(|line| line.strip_prefix("title = "));
        vec![name.to_string(), title.unwrap_or("").trim_matches('"').into()]
    };
    align(&EXAMPLES.iter().map(row).collect::<Vec<_>>(), 2)
}

pub(crate) fn find(name: &str) -> Result<&'static str, Failure> {
    let wanted = name.to_lowercase().replace('_', "-");
    let found = EXAMPLES.iter().find(|(name, _)| *name == wanted.trim_end_matches(".toml"));
    found.map(|(_, text)| *text).ok_or_else(|| {
        let (name, list) = (name.escape_debug(), list());
        Failure::bad_input(format!(
            "there is no example `{name}`; these exist:\n{}",
            list.trim_end()
        ))
    })
}
