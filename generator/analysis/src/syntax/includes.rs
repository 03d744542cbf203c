//! `%include`. The files have been read before the parser comes to them.

use super::code::Dialect;
use super::cursor::{Cursor, Parsed};
use super::literal::unescape;
use super::scanner;
use super::token::Kind;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{FileId, SourceFile, Span, Spanned};

pub(super) const INCLUDE: &str = "%include";

/// The paths that a file includes, whatever conditions stand before them.
pub fn included_paths(file: &SourceFile) -> Vec<Spanned<String>> {
    let (mut paths, mut errors) = (Vec::new(), Vec::new());
    if !file.text().contains(INCLUDE) {
        return paths;
    }
    let mut tokens = scanner::scan(file, Dialect::Rust, &mut errors);
    tokens.retain(|token| token.kind != Kind::Comment);
    for pair in tokens.windows(2) {
        let span = pair[1].span;
        if file.slice(pair[0].span) == INCLUDE
            && pair[1].kind == Kind::String
            && let Ok(units) = unescape(file.slice(span))
        {
            paths.push(Spanned { value: units.iter().map(|it| it.character).collect(), span });
        }
    }
    paths
}

impl Cursor<'_> {
    pub fn include(&mut self) -> Parsed<()> {
        self.advance();
        let path = self.require("a path in quotes", |cursor| cursor.eat(Kind::String))?;
        self.file.is_assembled = true;
        if !self.is_removed {
            match self.included_file(path) {
                Ok(file) => self.in_file(file, Self::included_items),
                Err(error) => _ = self.report(error),
            }
            self.file.entries.push(path);
        }
        Ok(())
    }

    fn included_file(&self, path: Span) -> Result<FileId, Diagnostic> {
        let refusal = |message: String| Diagnostic::error(message).at(path);
        let includes = &self.source.includes;
        let file = match includes.binary_search_by_key(&path, |(span, _)| *span) {
            Ok(index) => includes[index].1.clone().map_err(refusal)?,
            Err(_) => return Err(refusal("no file can be included here".to_owned())),
        };
        let name = |&id: &FileId| self.source.file(id).name();
        if let Some(first) = self.open_files.iter().position(|&open| open == file) {
            let circle: Vec<&str> = self.open_files[first..].iter().map(name).collect();
            let error = refusal(format!("{} includes itself", name(&file)));
            return Err(error.note(format!(
                "the circle is {} -> {}",
                circle.join(" -> "),
                circle[0]
            )));
        }
        if self.open_files.len() > limits::NESTING {
            return Err(refusal(format!("includes nest more than {} deep", limits::NESTING)));
        }
        if (self.size + self.source.file(file).text().len()) as u64 > limits::FILE_SIZE {
            let limit = limits::FILE_SIZE >> 20;
            return Err(refusal(format!("with this file the grammar has more than {limit} MiB")));
        }
        Ok(file)
    }

    fn included_items(&mut self) {
        while !matches!(self.kind(), Kind::Separator | Kind::End) {
            if self.at_rule() && !self.is_among_rules {
                let error = Diagnostic::error("this rule is included before the `%%`");
                self.report(error.at(self.peek().span).help("include rules after it"));
                return;
            }
            self.item();
        }
        if let Some(span) = self.eat(Kind::Separator) {
            let error = Diagnostic::error("an included file has no `%%`").at(span);
            self.report(error.help("after the grammar's own, it may hold declarations and rules"));
        }
    }
}
