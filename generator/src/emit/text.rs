//! Helpers for writing Rust.

/// Lines of code, indented by their braces.
#[derive(Default)]
pub(super) struct Lines {
    text: String,
    depth: usize,
}

impl Lines {
    pub fn line(&mut self, line: impl AsRef<str>) {
        if !line.as_ref().is_empty() {
            self.text += &"    ".repeat(self.depth);
        }
        self.text += line.as_ref();
        self.text.push('\n');
    }

    /// Writes `head {`.
    pub fn open(&mut self, head: impl AsRef<str>) {
        self.line(format!("{} {{", head.as_ref()));
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.close_with("");
    }

    /// Writes `}` and `tail`.
    pub fn close_with(&mut self, tail: &str) {
        self.depth -= 1;
        self.line(format!("}}{tail}"));
    }

    /// Writes a match arm: on one line if there are no statements before its value.
    pub fn arm(&mut self, pattern: impl std::fmt::Display, statements: &[String], value: &str) {
        if statements.is_empty() {
            return self
                .line(format!("{pattern} => {},", if value.is_empty() { "{}" } else { value }));
        }
        self.open(format!("{pattern} =>"));
        statements
            .iter()
            .map(String::as_str)
            .chain(Some(value).filter(|it| !it.is_empty()))
            .for_each(|it| self.line(it));
        self.close();
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// One item on each line.
pub(super) fn lines(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join("\n")
}

/// `1 | 3..=5`, for numbers in rising order.
pub(super) fn pattern(numbers: &[usize], show: impl Fn(usize) -> String) -> String {
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{}..={}", show(*first), show(*last)),
        _ => show(run[0]),
    };
    numbers.chunk_by(|first, second| first + 1 == *second).map(run).collect::<Vec<_>>().join(" | ")
}

/// `1 | 3 | 4 | 5`. rustc makes one jump table of such patterns, and comparisons of ranges.
pub(super) fn alternatives(numbers: &[usize], show: impl Fn(usize) -> String) -> String {
    numbers.iter().map(|&number| show(number)).collect::<Vec<_>>().join(" | ")
}

/// Text from the grammar that is safe in a line comment: no line end, and nothing invisible.
pub(super) fn comment(text: &str) -> String {
    let escape = |character: char| match character {
        '\'' | '"' | '\\' => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    text.chars().take(200).map(escape).collect()
}

/// Text from the grammar as code in a doc comment.
pub(super) fn code_span(text: &str) -> String {
    let text = comment(text);
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}
