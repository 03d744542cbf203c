//! Evaluates `#[cfg(…)]`, as the compiler would.

use super::cursor::Cursor;
use super::literal::unescape;
use super::token::Kind;
use crate::diagnostic::{Diagnostic, Lint};
use crate::limits;
use crate::rust::{self, TokenTree, Tree, Trees};
use crate::source::Span;

/// Cargo runs one build script for all the ways in which it compiles a crate.
const UNKNOWABLE: [&str; 4] = ["test", "doc", "doctest", "clippy"];

impl Cursor<'_> {
    /// Takes the conditions that come next, if any do, and says whether all of them hold.
    pub fn conditions(&mut self) -> bool {
        let Some(span) = self.eat(Kind::Condition) else { return true };
        self.file.is_assembled = true;
        self.file.conditions.push(span);
        let (tree, mut all_hold) = (TokenTree::of_code(self.source, span), true);
        for attribute in tree.trees().filter(|it| it.text() != "#") {
            match self.attribute(attribute) {
                Ok(holds) => all_hold &= holds,
                Err(error) => _ = self.report(error),
            }
        }
        all_hold
    }

    fn attribute(&mut self, attribute: Tree<'_>) -> Result<bool, Diagnostic> {
        let span = attribute.span();
        let mut inside = attribute.inside().ok_or_else(|| malformed(span))?;
        let list = inside.eat("cfg").and_then(|_| inside.eat("(")).filter(|_| inside.is_empty());
        match self.list(list.ok_or_else(|| malformed(span))?, 0)?[..] {
            [holds] => Ok(holds),
            _ => Err(malformed(span).note("`cfg` takes exactly one condition")),
        }
    }

    fn list(&mut self, group: Tree<'_>, depth: usize) -> Result<Vec<bool>, Diagnostic> {
        if depth == limits::NESTING {
            let message = format!("conditions nest more than {} deep", limits::NESTING);
            return Err(Diagnostic::error(message).at(group.token_span()));
        }
        let (mut rest, mut truths) =
            (group.inside().ok_or_else(|| malformed(group.span()))?, vec![]);
        while !rest.is_empty() {
            let trees = rest.take_until(&[","]);
            let span = trees.span().unwrap_or(group.span());
            truths.push(self.condition(trees, depth)?.ok_or_else(|| malformed(span))?);
            rest.next();
        }
        Ok(truths)
    }

    /// `None` if the trees are no condition.
    fn condition(
        &mut self,
        mut trees: Trees<'_>,
        depth: usize,
    ) -> Result<Option<bool>, Diagnostic> {
        let Some(name) = trees.eat_kind(rust::Kind::Word) else { return Ok(None) };
        let rest: Vec<Tree<'_>> = trees.collect();
        Ok(match (name.text(), &rest[..]) {
            ("true", []) => Some(true),
            ("false", []) => Some(false),
            (_, []) => Some(self.is_set(name, None)),
            (_, [equals, value]) if equals.text() == "=" => {
                string(value.text()).map(|value| self.is_set(name, Some(value)))
            }
            (operator, &[group]) if group.text() == "(" => {
                match (operator, &self.list(group, depth + 1)?[..]) {
                    ("all", truths) => Some(!truths.contains(&false)),
                    ("any", truths) => Some(truths.contains(&true)),
                    ("not", [truth]) => Some(!truth),
                    _ => None,
                }
            }
            _ => None,
        })
    }

    fn is_set(&mut self, name: Tree<'_>, value: Option<String>) -> bool {
        // Cargo gives the names in capitals.
        let mut options = self.source.cfg.iter();
        let is_set =
            options.any(|it| it.name.eq_ignore_ascii_case(name.text()) && it.value == value);
        if !is_set && UNKNOWABLE.contains(&name.text()) {
            let message = format!("`{}` never holds in a grammar", name.text());
            let warning = Diagnostic::warning(Lint::IgnoredDeclaration, message).at(name.span());
            self.report(warning.help("a build script cannot see it; use a feature"));
        }
        is_set
    }
}

fn string(literal: &str) -> Option<String> {
    if let Some(raw) = literal.strip_prefix('r') {
        return Some(raw.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?.to_owned());
    }
    let units = if literal.starts_with('"') { unescape(literal).ok()? } else { return None };
    Some(units.iter().map(|unit| unit.character).collect())
}

fn malformed(span: Span) -> Diagnostic {
    Diagnostic::error("malformed `cfg`").at(span).help(
        "a condition is `name`, `name = \"value\"`, or `all(…)`, `any(…)` or `not(…)` of others",
    )
}
