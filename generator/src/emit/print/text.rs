//! Helpers for writing Rust.

use std::fmt::Display;

/// Lines of code, indented by their braces.
#[derive(Default)]
pub(super) struct Lines {
    text: String,
    depth: usize,
}

impl Lines {
    pub fn line(&mut self, line: impl AsRef<str>) {
        if !line.as_ref().is_empty() {
            for _ in 0..self.depth {
                self.text += "    ";
            }
        }
        self.text += line.as_ref();
        self.text.push('\n');
    }

    /// Writes text of several lines.
    pub fn lines(&mut self, text: &str) {
        for line in text.lines() {
            self.line(line);
        }
    }

    /// Leaves a line free, unless this is the start of a block.
    pub fn gap(&mut self) {
        if !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
    }

    /// Writes `head {`.
    pub fn open(&mut self, head: impl AsRef<str>) {
        let head = head.as_ref();
        self.line(if head.is_empty() { "{".to_owned() } else { format!("{head} {{") });
        self.depth += 1;
    }

    /// Starts an item, after a gap. `head` may have lines of attributes before it.
    pub fn open_item(&mut self, head: impl AsRef<str>) {
        self.gap();
        let (attributes, head) = head.as_ref().rsplit_once('\n').unwrap_or(("", head.as_ref()));
        self.lines(attributes);
        self.open(head);
    }

    pub fn close(&mut self) {
        self.close_with("");
    }

    /// Writes `}` and `tail`.
    pub fn close_with(&mut self, tail: &str) {
        self.depth -= 1;
        self.line(format!("}}{tail}"));
    }

    /// Writes a function whose body is one line.
    pub fn function(&mut self, head: impl AsRef<str>, body: impl AsRef<str>) {
        self.open_item(head);
        self.line(body);
        self.close();
    }

    /// Writes a function whose body is a `match`. Each arm is a pattern and an expression.
    pub fn matching_function(&mut self, head: &str, scrutinee: &str, arms: &[(String, String)]) {
        self.open_item(head);
        self.open(format!("match {scrutinee}"));
        for (pattern, value) in arms {
            self.line(format!("{pattern} => {value},"));
        }
        self.close();
        self.close();
    }

    pub fn finish(self) -> String {
        debug_assert_eq!(self.depth, 0);
        self.text
    }
}

/// The last arm of a `match`.
pub(super) fn otherwise(value: &str) -> (String, String) {
    ("_".to_owned(), value.to_owned())
}

/// The first and the last of each run in numbers that rise.
pub(super) fn runs(numbers: impl IntoIterator<Item = usize>) -> Vec<(usize, usize)> {
    let mut runs: Vec<(usize, usize)> = Vec::new();
    for number in numbers {
        match runs.last_mut() {
            Some((_, last)) if *last + 1 == number => *last = number,
            _ => runs.push((number, number)),
        }
    }
    runs
}

/// `1 | 3..=5`, for numbers that rise.
pub(super) fn ranges(
    numbers: impl IntoIterator<Item = usize>,
    show: impl Fn(usize) -> String,
) -> String {
    alternatives(runs(numbers).into_iter().map(|(first, last)| {
        if first == last { show(first) } else { format!("{}..={}", show(first), show(last)) }
    }))
}

/// `1 | 3 | 4 | 5`. rustc makes one jump table of such patterns, and comparisons of ranges.
pub(super) fn alternatives(patterns: impl IntoIterator<Item: Display>) -> String {
    joined(patterns, " | ")
}

pub(super) fn commas(items: impl IntoIterator<Item: Display>) -> String {
    joined(items, ", ")
}

fn joined(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    let mut text = String::new();
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            text += separator;
        }
        text += &item.to_string();
    }
    text
}

/// Text from the grammar that is safe in a line comment: no line end, and nothing invisible.
pub(super) fn comment(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars().take(200) {
        match character {
            '\'' | '"' | '\\' => safe.push(character),
            _ => safe.extend(character.escape_debug()),
        }
    }
    safe
}

/// Text from the grammar as code in a doc comment.
pub(super) fn code_span(text: &str) -> String {
    let text = comment(text);
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}
