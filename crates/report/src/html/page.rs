//! The frame of a report, and the pieces of HTML that its sections are made of.
//!
//! Arguments called `html` are markup, and all others are text, which is escaped here.

use pictures::escape;

use crate::figures::Figure;

/// Nothing may be fetched, whatever the page holds.
const HEAD: &str = "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
    <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
    <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; \
    style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n";

/// A part of the report, with a heading and a link to it.
pub(super) struct Section {
    pub title: &'static str,
    pub html: String,
}

/// The whole page. Empty sections are left out.
pub(super) fn page(title: &str, summary_html: &str, mut sections: Vec<Section>) -> String {
    sections.retain(|section| !section.html.is_empty());
    let id = |section: &Section| section.title.to_lowercase().replace(' ', "-");
    let link = |section: &Section| format!("<a href=\"#{}\">{}</a>", id(section), section.title);
    let body = |s: &Section| {
        format!("<section id=\"{}\">\n<h2>{}</h2>\n{}</section>\n", id(s), s.title, s.html)
    };
    format!(
        "{HEAD}<title>{title}</title>\n<style>\n{}</style>\n<header>\n<h1>{title}</h1>\n\
         {summary_html}</header>\n<nav>{}</nav>\n{}<script>\n{}</script>\n</html>\n",
        include_str!("report.css"),
        sections.iter().map(link).collect::<String>(),
        sections.iter().map(body).collect::<String>(),
        include_str!("zoom.js"),
        title = escape(title),
    )
}

/// A small paragraph that explains a table or a picture.
pub(super) fn note(html: &str) -> String {
    format!("<p class=\"note\">{html}</p>\n")
}

/// A message for a terminal, with what it has in backticks as code.
pub(super) fn message(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return escape(text);
    }
    let part = |(i, part): (usize, &str)| match i % 2 {
        0 => escape(part),
        _ => format!("<code>{}</code>", escape(part)),
    };
    text.split('`').enumerate().map(part).collect()
}

/// A table whose first `words` columns are flush left; nothing if it has no rows. The row number
/// `marked` stands out.
pub(super) fn table(
    caption: &str,
    headings_html: &[&str],
    words: usize,
    rows: impl IntoIterator<Item = Vec<String>>,
    marked: Option<usize>,
) -> String {
    let class = |column: usize| if column < words { " class=\"word\"" } else { "" };
    let row = |(index, row): (usize, Vec<String>)| {
        let cell = |(column, text): (usize, &String)| {
            let text = if column < words { escape(text) } else { escape(text).replace('-', "−") };
            format!("<td{}>{text}</td>", class(column))
        };
        let mark = if marked == Some(index) { " class=\"marked\"" } else { "" };
        format!("<tr{mark}>{}</tr>\n", row.iter().enumerate().map(cell).collect::<String>())
    };
    let body: String = rows.into_iter().enumerate().map(row).collect();
    if body.is_empty() {
        return body;
    }
    let heading = |(column, html): (usize, &&str)| format!("<th{}>{html}</th>", class(column));
    let head: String = headings_html.iter().enumerate().map(heading).collect();
    format!(
        "<div class=\"scroll\"><table><caption>{}</caption>\n<thead><tr>{head}</tr></thead>\n\
         <tbody>\n{body}</tbody></table></div>\n",
        escape(caption)
    )
}

/// A picture with its caption. The script gives it zoom buttons if it has a scene.
pub(super) fn figure(figure: &Figure, caption_html: &str) -> String {
    format!("<figure>\n{}<figcaption>{caption_html}</figcaption></figure>\n", figure.picture.svg())
}

/// Pictures of one view, of which the reader chooses one. Choosing needs no script, and a print
/// has them all.
pub(super) fn choice(group: &str, figures: &[(&str, Figure)], caption_html: &str) -> String {
    let option = |(index, (label, Figure { name, picture })): (usize, &(&str, Figure))| {
        format!(
            "<input type=\"radio\" name=\"{group}\" id=\"show-{name}\"{}>\
             <label for=\"show-{name}\">{}</label><div>\n{}</div>\n",
            if index == 0 { " checked" } else { "" },
            escape(label),
            picture.svg(),
        )
    };
    let options: String = figures.iter().enumerate().map(option).collect();
    format!(
        "<figure class=\"choice\">\n{options}<figcaption>{caption_html}</figcaption></figure>\n"
    )
}

/// Blocks side by side, as far as they fit.
pub(super) fn abreast(html: &str) -> String {
    if html.is_empty() { String::new() } else { format!("<div class=\"abreast\">\n{html}</div>\n") }
}
