//! Reads a file that is made of Rust's tokens, and keeps the comments that it passes.

use zubr::internals::diagnostic::Diagnostic;
use zubr::internals::rust::{self, Kind, Token};
use zubr::internals::source::{Source, Span, Spanned};

use super::comment;

pub type Parsed<T> = Result<T, Box<Diagnostic>>;

pub fn fail<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    Err(Box::new(Diagnostic::error(message).at(span)))
}

pub struct Cursor<'a> {
    source: &'a Source,
    /// The start of the next token.
    position: usize,
    /// The end of the last one.
    end: usize,
    /// Those that have been passed and not taken.
    comments: Vec<Span>,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source) -> Self {
        let mut cursor = Self { source, position: 0, end: 0, comments: Vec::new() };
        cursor.advance_by(0);
        cursor
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text()[self.position..]
    }

    fn token(&self) -> Option<Token<'a>> {
        rust::tokens(self.rest()).next()
    }

    pub fn kind(&self) -> Option<Kind> {
        self.token().map(|token| token.kind)
    }

    /// The next token. It is empty at the end.
    pub fn text(&self) -> &'a str {
        self.token().map_or("", |token| token.text)
    }

    pub fn span(&self) -> Span {
        self.source.grammar().span(self.position..self.position + self.text().len())
    }

    /// From `start` to the end of the last token.
    pub fn since(&self, start: Span) -> Span {
        start.with_range(start.start..self.end.max(start.start))
    }

    pub fn slice(&self, span: Span) -> &'a str {
        self.source.slice(span)
    }

    /// Whether nothing stands between the last token and the next.
    pub fn is_joined(&self) -> bool {
        self.end == self.position
    }

    /// Whether the next token is on the line of the last.
    pub fn is_on_same_line(&self) -> bool {
        !self.rest().is_empty() && !self.source.text()[self.end..self.position].contains('\n')
    }

    /// Takes so many bytes, whatever they are.
    pub fn advance_by(&mut self, length: usize) -> Spanned<&'a str> {
        let span = self.source.grammar().span(self.position..self.position + length);
        (self.position, self.end) = (span.end, span.end);
        while let Some(token) =
            self.token().filter(|it| matches!(it.kind, Kind::Space | Kind::Comment))
        {
            if token.kind == Kind::Comment {
                self.comments.push(self.span());
            }
            self.position += token.text.len();
        }
        Spanned { value: self.slice(span), span }
    }

    pub fn advance(&mut self) -> Spanned<&'a str> {
        self.advance_by(self.text().len())
    }

    /// Whether a word comes next, or some punctuation.
    pub fn at(&self, text: &str) -> bool {
        match rust::word_length(text) {
            0 => self.rest().starts_with(text),
            _ => self.text() == text,
        }
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.at(text);
        if is_next {
            self.advance_by(text.len());
        }
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    pub fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        match self.kind() {
            None => fail(
                self.span().with_range(self.end..self.end),
                format!("expected {wanted}, but the file ends"),
            ),
            Some(Kind::Unclosed) => {
                fail(self.span().part(0..1), "this string or comment never ends")
            }
            Some(_) => fail(self.span(), format!("expected {wanted}")),
        }
    }

    pub fn word(&mut self, wanted: &str) -> Parsed<Spanned<&'a str>> {
        if self.kind() == Some(Kind::Word) { Ok(self.advance()) } else { self.expected(wanted) }
    }

    /// Code with its comments, up to a bracket that it has not opened or to one of `enders` outside brackets.
    pub fn code(&mut self, enders: &[&str]) -> Parsed<Spanned<&'a str>> {
        let span = self.balanced(false, &|cursor| enders.iter().any(|it| cursor.at(it)))?;
        self.comments.retain(|comment| !span.range().contains(&comment.start));
        Ok(Spanned { value: self.slice(span), span })
    }

    /// Code with the brackets that come next.
    pub fn bracketed(&mut self, opener: &str, closer: &str) -> Parsed<Spanned<&'a str>> {
        let start = self.span();
        self.expect(opener)?;
        self.balanced(false, &|_| false)?;
        if self.kind().is_none() {
            return fail(start, format!("no `{closer}` closes this"));
        }
        self.expect(closer)?;
        let span = self.since(start);
        self.comments.retain(|comment| !span.range().contains(&comment.start));
        Ok(Spanned { value: self.slice(span), span })
    }

    /// A type or some bounds, on one line. Angle brackets nest too, and a `;` or `{` always ends it.
    pub fn rust_type(&mut self, ends: &dyn Fn(&Self) -> bool) -> Parsed<String> {
        let span = self.balanced(true, &|it| ends(it) || it.at(";") || it.at("{"))?;
        if span.range().is_empty() {
            return self.expected("a type");
        }
        Ok(one_line(self.slice(span)))
    }

    fn balanced(&mut self, has_angles: bool, ends: &dyn Fn(&Self) -> bool) -> Parsed<Span> {
        let (start, mut open) = (self.span(), Vec::<(Span, &str)>::new());
        while !open.is_empty() || !ends(self) {
            if has_angles && (self.eat("->") || self.eat("::")) {
                continue;
            }
            let in_type = has_angles && open.last().is_none_or(|(_, closer)| *closer != "}");
            let closer = match self.text() {
                "(" => ")",
                "[" => "]",
                "{" => "}",
                "<" if in_type => ">",
                text if matches!(text, "" | ")" | "]" | "}") || text == ">" && in_type => {
                    match open.pop() {
                        None => break,
                        Some((span, closer)) if closer != text => {
                            return fail(span, format!("no `{closer}` closes this"));
                        }
                        Some(_) => "",
                    }
                }
                _ if self.kind() == Some(Kind::Unclosed) => return self.expected("code"),
                _ => "",
            };
            let span = self.advance().span;
            open.extend((!closer.is_empty()).then_some((span, closer)));
        }
        Ok(self.since(start))
    }

    /// The comments that have been passed, each on lines of its own. Blank lines after them stay.
    pub fn take_comments(&mut self) -> String {
        let mut text = String::new();
        for span in std::mem::take(&mut self.comments) {
            let after = &self.source.text()[span.end..];
            text += &self.comment(span);
            text += if is_blank_line(&after[..after.len() - after.trim_start().len()]) {
                "\n\n"
            } else {
                "\n"
            };
        }
        text
    }

    /// The same, after a blank line if the file has one before them.
    pub fn take_paragraph(&mut self) -> String {
        let start = self.comments.first().map_or(self.position, |comment| comment.start);
        let before = &self.source.text()[..start];
        let gap = if is_blank_line(&before[before.trim_end().len()..]) { "\n" } else { "" };
        gap.to_owned() + &self.take_comments()
    }

    /// The comment that ends the line of the last token, if there is one.
    pub fn take_trailing_comment(&mut self) -> String {
        let first_after = self.comments.iter().position(|comment| comment.start >= self.end);
        match first_after {
            Some(index)
                if !self.source.text()[self.end..self.comments[index].end].contains('\n') =>
            {
                let span = self.comments.remove(index);
                self.comment(span)
            }
            _ => String::new(),
        }
    }

    /// The comments of a grammar do not nest.
    fn comment(&self, span: Span) -> String {
        let text = self.slice(span).trim_end();
        let is_nested = text.starts_with("/*") && text[2..text.len() - 2].contains("*/");
        if is_nested { comment::lines(text, "").trim_end().to_owned() } else { text.to_owned() }
    }
}

fn is_blank_line(gap: &str) -> bool {
    gap.matches('\n').count() > 1
}

/// Without comments, and with a space for each gap.
pub fn one_line(code: &str) -> String {
    let (mut line, mut end) = (String::new(), 0);
    for token in rust::significant_tokens(code) {
        let is_tight =
            line.is_empty() || line.ends_with(['(', '<']) || matches!(token.text, ")" | ">");
        if token.start > end && !is_tight {
            line.push(' ');
        }
        line += token.text;
        end = token.end();
    }
    line
}
