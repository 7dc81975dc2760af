//! Cases from CSV, as spreadsheets save it.

use std::io::Read;
use std::ops::Range;

use super::factor::{Factor, Values};
use super::spelling::{DecimalMark, Numbers};
use crate::error::{Error, ErrorKind, Location, Result};
use crate::file::Text;
use crate::limits::CASES_BYTES;
use crate::wording::{either, nearest};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// Headings of columns that are copied to the output even if they hold numbers. Any other such
/// column may be a slip for a parameter.
pub const LABELS: [&str; 8] =
    ["name", "id", "case", "label", "specimen", "note", "notes", "comment"];
/// The headings are looked for in this many rows, below any title.
const TITLE_ROWS: usize = 20;

/// The cases in a file, whose columns are some of `parameters`.
pub(super) fn read(
    name: &str,
    reader: impl Read,
    parameters: &[&str],
    decimal: Option<DecimalMark>,
) -> Result<Factor> {
    let wanted = "give the cases as CSV, with a column for each parameter";
    let text = Text::read(name, reader, CASES_BYTES, wanted)?.text;
    let sheet = Sheet::new(name, &text, parameters);
    let mut rows = sheet.rows().skip(sheet.above);
    let empty = |what| Error::general(ErrorKind::Structure, format!("{name} {what}"));
    let headings = rows.next().ok_or_else(|| empty("is empty").with_help(wanted))?;
    let (columns, mut factor) = sheet.columns(&headings, parameters)?;
    let mut numbers = Numbers::new(decimal);
    for (index, row) in rows.enumerate() {
        if let Some(error) = sheet.open_quote(&row) {
            return Err(error);
        }
        let mut fault = (row.cells.len() > columns.len()).then(|| {
            "this row has more cells than there are headings: is a comma a decimal comma?".into()
        });
        for (position, column) in columns.iter().enumerate() {
            let cell = row.cells.get(position).map_or("", String::as_str);
            match *column {
                Column::Label(label) => factor.labels[label].1.push(cell.into()),
                Column::Parameter(name) if !numbers.push(cell, &row.span) => {
                    fault.get_or_insert(match cell {
                        "" => format!("`{name}` has no value"),
                        _ => format!("`{name}` is `{cell:.40}`, which is not a number"),
                    });
                }
                _ => {}
            }
        }
        if let Some(fault) = fault {
            factor.faults.insert(index, format!("{name}:{}: {fault}", row.line));
        }
    }
    if numbers.values.is_empty() {
        return Err(empty("has no cases").with_help("give a row of values below the headings"));
    }
    if let Some((cell, span)) = numbers.doubt(sheet.usual_mark(&headings)) {
        let message = format!("the mark in `{cell}` may part decimals or thousands");
        return Err(sheet
            .error(cell, span, message)
            .with_help("say which is the decimal mark: --decimal point, or --decimal comma"));
    }
    Ok(Factor { values: Values::Listed(numbers.values), ..factor })
}

enum Column<'a> {
    Parameter(&'a str),
    Label(usize),
    /// One with no heading, such as the row numbers that pandas writes.
    Ignored,
}

/// A row that is not blank.
struct Row {
    /// Trimmed, and without the empty ones at the end.
    cells: Vec<String>,
    line: usize,
    span: Range<usize>,
}

#[derive(Clone, Copy)]
struct Sheet<'a> {
    name: &'a str,
    text: &'a str,
    delimiter: u8,
    /// The number of rows above the headings.
    above: usize,
}

impl<'a> Sheet<'a> {
    /// Finds the headings: the first row to name a parameter, split so that it names the most.
    fn new(name: &'a str, text: &'a str, parameters: &[&str]) -> Self {
        let split_at = |delimiter| Self { name, text, delimiter, above: 0 };
        let named =
            |row: &Row| row.cells.iter().filter(|cell| parameters.contains(&heading(cell))).count();
        let with_headings = DELIMITERS.map(split_at).into_iter().filter_map(|sheet| {
            let mut rows = sheet.rows().take(TITLE_ROWS).enumerate();
            let (above, row) = rows.find(|(_, row)| named(row) > 0)?;
            Some((Self { above, ..sheet }, row))
        });
        match with_headings.min_by_key(|(_, row)| (row.line, std::cmp::Reverse(named(row)))) {
            // A single column has no delimiter, so its commas are decimal commas.
            Some((sheet, row)) if !text[row.span.clone()].contains(DELIMITERS.map(char::from)) => {
                let has_commas = sheet.rows().skip(sheet.above).any(|row| row.cells.len() > 1);
                let mut rows = split_at(b';').rows();
                let above = rows.position(|other| other.line == row.line).filter(|_| has_commas);
                above.map_or(sheet, |above| Self { above, ..split_at(b';') })
            }
            Some((sheet, _)) => sheet,
            None => {
                let width = |sheet: &Self| sheet.rows().next().map_or(0, |row| row.cells.len());
                DELIMITERS.map(split_at).into_iter().max_by_key(width).unwrap_or(split_at(b','))
            }
        }
    }

    fn rows(self) -> impl Iterator<Item = Row> {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(self.delimiter);
        let mut reader = builder.from_reader(self.text.as_bytes());
        let (mut record, mut line, mut start) = (csv::StringRecord::new(), 1, 0);
        let all = std::iter::from_fn(move || {
            // Valid text in memory, with rows of any length, gives no error.
            reader.read_record(&mut record).ok().filter(|&has_more| has_more)?;
            let end = reader.position().byte() as usize;
            let raw = &self.text[start..end];
            let blank = raw.len() - raw.trim_start_matches('\n').len();
            let mut cells: Vec<_> = record.iter().map(|cell| bare(cell).to_owned()).collect();
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |i| i + 1));
            let row = Row { cells, line: line + blank, span: start + blank..end };
            (line, start) = (line + raw.matches('\n').count(), end);
            Some(row)
        });
        all.filter(|row| !row.cells.is_empty())
    }

    /// What each column is, and a factor that has their names and no rows.
    fn columns<'p>(&self, row: &Row, parameters: &[&'p str]) -> Result<(Vec<Column<'p>>, Factor)> {
        let mut factor = Factor::new(Vec::new(), Values::Listed(Vec::new()));
        let mut columns = Vec::new();
        for (position, cell) in row.cells.iter().map(|cell| heading(cell)).enumerate() {
            let refuse = |message| self.error(cell, row.span.clone(), message);
            columns.push(match parameters.iter().find(|name| **name == cell) {
                Some(name) if factor.names.iter().any(|other| other == name) => {
                    let message = format!("there are two columns `{name}`");
                    return Err(refuse(message).with_help("remove one"));
                }
                Some(name) => {
                    factor.names.push(cell.into());
                    Column::Parameter(name)
                }
                None if cell.is_empty() => Column::Ignored,
                None if self.is_label(position, cell, parameters) => {
                    factor.labels.push((cell.into(), Vec::new()));
                    Column::Label(factor.labels.len() - 1)
                }
                None => {
                    let message = format!("the column `{cell:.40}` is not a parameter");
                    return Err(refuse(message).with_help(unknown_column(cell, parameters)));
                }
            });
        }
        if factor.names.is_empty() {
            let error = self.error("", row.span.clone(), "no column is a parameter".into());
            return Err(error.with_help(unknown_column("", parameters)));
        }
        Ok((columns, factor))
    }

    fn is_label(&self, position: usize, heading: &str, parameters: &[&str]) -> bool {
        let is_number = |cell: &String| {
            cell.trim_start_matches(['+', '-', '−', '.', ',']).starts_with(char::is_numeric)
        };
        let mut rows = self.rows().skip(self.above + 1);
        LABELS.iter().any(|label| label.eq_ignore_ascii_case(heading))
            || (nearest(heading, parameters).is_none()
                && !rows.any(|row| row.cells.get(position).is_some_and(is_number)))
    }

    /// A quote that is never closed takes the rest of the file into one cell.
    fn open_quote(&self, row: &Row) -> Option<Error> {
        let raw = self.text[row.span.clone()].trim_end();
        (raw.contains('\n') && raw.matches('"').count() % 2 == 1).then(|| {
            let error = self.error("\"", row.span.clone(), "this quote is not closed".into());
            error.with_help("close it or remove it")
        })
    }

    /// The decimal mark that goes with the delimiter, if one does. A single column shows none.
    fn usual_mark(&self, headings: &Row) -> Option<DecimalMark> {
        match self.delimiter {
            _ if !self.text[headings.span.clone()].contains(char::from(self.delimiter)) => None,
            b',' => Some(DecimalMark::Point),
            b';' => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// An error that points at `cell` in the row at `span`.
    fn error(&self, cell: &str, span: Range<usize>, message: String) -> Error {
        let line = &self.text[span.clone()];
        let is_whole = |&(at, _): &(usize, _)| {
            !line[..at].ends_with(char::is_alphanumeric)
                && !line[at + cell.len()..].starts_with(char::is_alphanumeric)
        };
        let whole = line.match_indices(cell).find(is_whole).map(|(at, _)| at);
        let start = span.start + whole.or(line.find(cell)).unwrap_or(0);
        let location = Location::new(self.name, self.text, start..start + cell.len());
        Error::general(ErrorKind::Value, message).located(location)
    }
}

/// Without spaces, or the quotes that a space after the delimiter leaves in place.
fn bare(cell: &str) -> &str {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || "\u{200b}\u{feff}".contains(c));
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}

/// NumPy puts `# ` before its headings.
fn heading(cell: &str) -> &str {
    cell.strip_prefix("# ").unwrap_or(cell)
}

fn unknown_column(heading: &str, parameters: &[&str]) -> String {
    let first_word = heading.split([' ', '(', '[', '/']).next().unwrap_or(heading);
    match nearest(heading, parameters) {
        _ if parameters.is_empty() => "define it under [parameters] in the problem".into(),
        _ if parameters.contains(&first_word) => {
            format!("call it `{first_word}`, and give it in the units of the problem")
        }
        Some(name) => format!("did you mean `{name}`?"),
        None => {
            format!("head columns with {}; one to copy, with `id` or `note`", either(parameters))
        }
    }
}
