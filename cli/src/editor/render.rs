//! Highlighted text, for a terminal or a browser.

use zubr_templates::internals::{Fields, HIGHLIGHT_PAGE};

use super::View;

/// Each line without its end, with each run of a class passed through `paint`.
fn lines(view: &View<'_>, paint: impl Fn(&str, Option<&str>) -> String) -> Vec<String> {
    let (mut runs, mut end) = (Vec::new(), 0);
    for (span, class) in view.highlights() {
        runs.extend([(&view.text[end..span.start], None), (&view.text[span], Some(class))]);
        end = span.end;
    }
    runs.push((&view.text[end..], None));
    let (mut lines, mut line) = (Vec::new(), String::new());
    for (text, class) in runs {
        for (index, piece) in text.split('\n').enumerate() {
            if index > 0 {
                lines.push(std::mem::take(&mut line));
            }
            if !piece.is_empty() {
                line += &paint(piece, class);
            }
        }
    }
    lines.push(line);
    lines
}

/// The text with the terminal's own colours.
pub fn ansi(view: &View<'_>) -> String {
    let paint = |text: &str, class: Option<&str>| {
        let style = match class {
            None | Some("variable") => return text.to_owned(),
            Some("keyword" | "modifier") => "1;35",
            Some("string" | "regexp") => "32",
            Some("number" | "macro" | "decorator") => "33",
            Some("comment") => "90",
            Some("function" | "method") => "34",
            Some("parameter" | "property") => "3",
            Some("operator") => "31",
            Some(_) => "36",
        };
        format!("\x1b[{style}m{text}\x1b[0m")
    };
    lines(view, paint).join("\n")
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('\r', "")
}

/// A page in which each block of several lines is a `<details>`, with its first line for a summary.
pub fn html(view: &View<'_>, title: &str) -> String {
    let mut lines = lines(view, |text, class| match class {
        Some(class) => format!("<span class=\"{class}\">{}</span>", escape(text)),
        None => escape(text),
    });
    lines.pop_if(|last| last.is_empty());
    let line_of = view.line_finder();
    // For each line, the last line of the largest block that starts on it.
    let mut last_lines = vec![0; line_of(view.text.len()) + 1];
    for fold in view.folds() {
        let last = &mut last_lines[line_of(fold.span.start)];
        *last = line_of(fold.span.end).saturating_sub(fold.is_pair.into()).max(*last);
    }
    let (mut body, mut open) = (String::new(), Vec::new());
    for (number, line) in lines.iter().enumerate() {
        let last = last_lines[number].min(open.last().copied().unwrap_or(lines.len() - 1));
        if last > number {
            body += &format!("<details open><summary>{line}</summary>\n");
            open.push(last);
        } else {
            body += &format!("<div>{line}</div>\n");
        }
        while open.pop_if(|last| *last == number).is_some() {
            body += "</details>\n";
        }
    }
    Fields::default().text("title", escape(title)).text("body", body).fill(HIGHLIGHT_PAGE)
}
