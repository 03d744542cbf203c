//! A list of generic parameters with its bounds, as in `<'a, A: Clone> where A::Term: 'a`.
//!
//! Most generated items need only some of the parameters. So the bounds are taken apart, and an
//! item gets those that name nothing but its own.

use super::generics::Generics;
use super::lexer::Kind;
use super::lifetime::Lifetime;
use super::names::{path_starts, unraw};
use super::tree::{TokenTree, Trees};
use super::types::Type;
use crate::limits;
use crate::source::{Source, Span};

#[derive(Clone, Debug, Default)]
pub struct Declared {
    pub all: Generics,
    /// Those that are no lifetimes, in their order.
    pub parameters: Vec<GenericParameter>,
    pub predicates: Vec<Predicate>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct GenericParameter {
    pub name: String,
    /// Its type, if it is a constant.
    pub constant: Option<String>,
}

/// `A: Trait`, with only one bound.
#[derive(Clone, Debug)]
pub struct Predicate {
    pub text: String,
    pub generics: Generics,
    /// Those of its left side, if the bound is a trait.
    subject: Option<Generics>,
}

impl Declared {
    /// The error is the place of what is no such list.
    pub fn parse(source: &Source, span: Span) -> Result<Self, Span> {
        let tree = TokenTree::of_types(source, span);
        let (mut trees, mut declared) = (tree.trees(), Self { span, ..Self::default() });
        let list = trees.eat("<").and_then(|list| list.inside()).ok_or(span)?;
        let mut clauses = Vec::new();
        for mut entry in split(list, ",") {
            let place = entry.span().unwrap_or(span);
            // A function cannot have the default that may follow.
            let clause = entry.take_until(&["="]);
            if declared.declare(clause.clone()).ok_or(place)? {
                clauses.push(clause);
            }
        }
        if trees.eat("where").is_some() {
            clauses.extend(split(trees, ","));
        } else if let Some(rest) = trees.span() {
            return Err(rest);
        }
        for clause in clauses {
            let place = clause.span().unwrap_or(span);
            declared.add_bounds(clause).ok_or(place)?;
        }
        Ok(declared)
    }

    /// Returns whether bounds follow the parameter's name.
    fn declare(&mut self, mut entry: Trees<'_>) -> Option<bool> {
        let (is_constant, name) = (entry.eat("const").is_some(), entry.next()?);
        let has_colon = entry.eat(":").is_some();
        if !has_colon && (is_constant || !entry.is_empty()) {
            return None;
        }
        match (name.kind(), name.text()) {
            (_, "'_" | "'static") => return None,
            (Kind::Lifetime, name) => self.all.add_lifetime(Lifetime::new(name)),
            (Kind::Word, name) if self.parameters.len() < limits::GENERICS => {
                let constant = is_constant.then(|| Type::from_trees(entry).to_string());
                self.all.add_parameter(self.parameters.len());
                self.parameters.push(GenericParameter { name: name.to_owned(), constant });
            }
            _ => return None,
        }
        Some(has_colon && !is_constant)
    }

    fn add_bounds(&mut self, mut clause: Trees<'_>) -> Option<()> {
        let start = clause.clone();
        let subject = loop {
            clause.take_until(&[":"]);
            let (before, colon) = (start.until(&clause), clause.next()?);
            let is_path = clause.peek().is_some_and(|next| {
                next.text() == ":" && next.token_span().start == colon.token_span().end
            });
            if !is_path {
                break Type::from_trees(before).to_string();
            }
            clause.next();
        };
        for bound in split(clause, "+") {
            let is_trait = bound.peek()?.kind() != Kind::Lifetime;
            let text = format!("{subject}: {}", Type::from_trees(bound));
            let subject = is_trait.then(|| self.named_in(&subject));
            self.predicates.push(Predicate { generics: self.named_in(&text), text, subject });
        }
        Some(())
    }

    pub fn add_outlives(&mut self, longer: Lifetime, shorter: Lifetime) {
        let text = format!("{longer}: {shorter}");
        let generics = Generics::default().with_lifetime(longer).with_lifetime(shorter);
        self.predicates.push(Predicate { text, generics, subject: None });
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| unraw(&parameter.name) == unraw(name))
    }

    /// The parameters that some code names, and among its lifetimes those declared here or `'input`.
    pub fn named_in(&self, code: &str) -> Generics {
        let mut generics = Generics::default();
        if self.all.is_empty() {
            return generics;
        }
        for token in path_starts(code) {
            if let Some(index) = self.position(token.text) {
                generics.add_parameter(index);
            } else if token.kind == Kind::Lifetime
                && let lifetime = Lifetime::new(token.text)
                && (self.all.has_lifetime(&lifetime) || token.text == "'input")
            {
                generics.add_lifetime(lifetime);
            }
        }
        generics
    }

    /// With all that the traits of those parameters name. Without its trait, `A::Term` means nothing.
    pub fn completed(&self, mut generics: Generics) -> Generics {
        while let Some(predicate) = self.predicates.iter().find(|predicate| {
            let is_about = |subject: &Generics| !subject.is_empty() && generics.contains(subject);
            predicate.subject.as_ref().is_some_and(is_about)
                && !generics.contains(&predicate.generics)
        }) {
            generics = generics.union(&predicate.generics);
        }
        generics
    }
}

/// The parts between separators. One may follow the last.
fn split<'a>(mut trees: Trees<'a>, separator: &str) -> Vec<Trees<'a>> {
    let mut parts = Vec::new();
    while !trees.is_empty() {
        parts.push(trees.take_until(&[separator]));
        trees.next();
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Declared, &str> {
        let source = Source::new("g.y", text);
        Declared::parse(&source, source.grammar().span(0..text.len()))
            .map_err(|it| &text[it.range()])
    }

    #[test]
    fn bounds_are_taken_apart() {
        let text = "<'a, 'b: 'a, A: ::m::T<B> + ?Sized, B = u8, const N: usize,>\n\
            where A::Term: 'a, for<'x> B: Fn(&'x u8) -> u8 + Send, // why\n";
        let declared = parse(text).unwrap();
        let predicates: Vec<&str> = declared.predicates.iter().map(|it| &*it.text).collect();
        let expected = "'b: 'a; A: ::m::T<B>; A: ?Sized; A::Term: 'a; \
            for<'x> B: Fn(&'x u8) -> u8; for<'x> B: Send";
        assert_eq!(predicates.join("; "), expected);
        assert_eq!(declared.completed(declared.named_in("A::Term")), declared.named_in("A B"));
        assert!(declared.named_in("m::A + x.B").is_empty());
    }

    #[test]
    fn a_fault_has_its_place() {
        let faults =
            ["A", "<A B>", "<A> when", "<const N>", "<A> where A"].map(|it| parse(it).err());
        assert_eq!(faults.map(Option::unwrap), ["A", "A B", "when", "const N", "A"]);
    }
}
