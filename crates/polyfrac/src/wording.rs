//! Pieces of messages: suggestions, lists and numbers.

use nalgebra::Point2;

/// The fix for a decimal comma.
pub(crate) const USE_DECIMAL_POINT: &str =
    "write decimals with a point and no thousands separator, as in 3.5 or 210000";

/// `text` without the control characters that would garble a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// A number to at most eight digits, without the round-off beyond them.
pub(crate) fn number(x: f64) -> String {
    let rounded: f64 = format!("{x:.7e}").parse().unwrap_or(x) + 0.0;
    let plain = rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs());
    if plain { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// A point as `(x, y)`.
pub(crate) fn point(p: Point2<f64>) -> String {
    /// A coordinate this much smaller than the other is the round-off of a zero.
    const ROUND_OFF: f64 = 1e-14;
    let clean = |x: f64| number(if x.abs() < ROUND_OFF * p.coords.amax() { 0.0 } else { x });
    format!("({}, {})", clean(p.x), clean(p.y))
}

/// Names in backquotes, as "`a`, `b` or `c`".
pub(crate) fn either(names: &[&str]) -> String {
    const MOST: usize = 20;
    let quoted: Vec<_> = names.iter().take(MOST).map(|name| format!("`{name}`")).collect();
    match quoted.split_last() {
        _ if names.len() > MOST => format!("{} or {} more", quoted.join(", "), names.len() - MOST),
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => quoted.concat(),
    }
}

/// The known word that `word` is most likely a slip for.
pub(crate) fn nearest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let letters = |word: &str| word.to_lowercase().chars().take(LONGEST).collect::<Vec<_>>();
    let word = letters(word);
    let close = known.iter().filter_map(|&name| {
        let other = letters(name);
        let (shorter, longer) = (word.len().min(other.len()), word.len().max(other.len()));
        let edits = edit_distance(&word, &other);
        let abbreviates = shorter >= 3 && word[..shorter] == other[..shorter];
        let is_part = shorter >= 4 && word.ends_with(&other);
        (abbreviates || is_part || (edits < longer && edits <= longer.div_ceil(3)))
            .then_some((edits, name))
    });
    close.min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
}

/// Help for an unknown `word`: the nearest known one, or else all of them.
pub(crate) fn suggestion(word: &str, known: &[&str]) -> String {
    match nearest(word, known) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use {}", either(known)),
    }
}

/// The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut d: Vec<Vec<usize>> = (0..=a.len()).map(|i| (i..=i + b.len()).collect()).collect();
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            let change = d[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            d[i][j] = change.min(d[i - 1][j] + 1).min(d[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                d[i][j] = d[i][j].min(d[i - 2][j - 2] + 1);
            }
        }
    }
    d[a.len()][b.len()]
}

/// A point to about four digits of the body's size.
pub(crate) fn rough(at: Point2<f64>, size: f64) -> String {
    let unit = 10.0_f64.powf(size.log10().floor() - 4.0);
    let [x, y] = [at.x, at.y].map(|x| number((x / unit).round() * unit));
    format!("({x}, {y})")
}
