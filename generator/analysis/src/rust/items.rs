//! What a list of fields, or a piece of a module, declares.

use std::collections::BTreeSet;

use super::lexer::Kind;
use super::names::unraw;
use super::tree::{TokenTree, Trees};
use super::types::Type;
use crate::source::{Source, Span, Spanned};

/// `name: Type`
#[derive(Clone, Debug)]
pub struct Field {
    /// As it was written, so perhaps with `r#`.
    pub name: Spanned<String>,
    pub written: Spanned<Type>,
}

/// Reads fields that are separated by `,` or `;`. An error is the span of what is no field.
pub fn fields(source: &Source, span: Span) -> Vec<Result<Field, Span>> {
    let tree = TokenTree::of_types(source, span);
    let (mut rest, mut fields) = (tree.trees(), Vec::new());
    while !rest.is_empty() {
        let mut trees = rest.take_until(&[",", ";"]);
        rest.next();
        trees.eat("mut");
        if let Some(span) = trees.span() {
            fields.push(field(trees).ok_or(span));
        }
    }
    fields
}

fn field(mut trees: Trees<'_>) -> Option<Field> {
    let name = trees.eat_kind(Kind::Word)?;
    trees.eat(":")?;
    Some(Field {
        name: Spanned { value: name.text().to_owned(), span: name.span() },
        written: Spanned { span: trees.span()?, value: Type::from_trees(trees) },
    })
}

/// What some code adds to its module.
#[derive(Clone, Debug, Default)]
pub struct Items {
    /// Its types, traits, functions and imports.
    pub names: BTreeSet<String>,
    /// Its constants and statics.
    pub constants: BTreeSet<String>,
    /// The types that are known to have lifetimes, each with their number.
    pub borrowing: Vec<(String, usize)>,
    /// Each `use` with a `*` in it, from its attributes to its `;`.
    pub globs: Vec<Span>,
}

impl Items {
    /// Only braces hide an item. One in `a_macro!(…)` is likely to be defined by that macro.
    pub fn add(&mut self, source: &Source, span: Span) {
        let tree = TokenTree::of_code(source, span);
        let mut pending = vec![(tree.trees(), true)];
        while let Some((mut trees, is_outermost)) = pending.pop() {
            let mut item_start = None;
            while let Some(tree) = trees.next() {
                let start = *item_start.get_or_insert(tree.token_span());
                match tree.text() {
                    "struct" | "enum" | "type" | "trait" | "fn" => self.define(&mut trees),
                    "const" | "static" if trees.peek_text() != "fn" => {
                        self.constants.insert(unraw(trees.peek_text()).to_owned());
                    }
                    // `use<…>` is a bound of an `impl Trait`.
                    "use" if trees.peek_text() != "<" => {
                        let has_glob = self.import(trees.take_until(&[";"]));
                        if let Some(end) = trees.peek().filter(|_| has_glob && is_outermost) {
                            self.globs.push(start.to(end.span()));
                        }
                    }
                    "(" | "[" => pending.extend(tree.inside().map(|inside| (inside, false))),
                    ";" | "{" => item_start = None,
                    _ => {}
                }
            }
        }
    }

    fn define(&mut self, trees: &mut Trees<'_>) {
        let Some(name) = trees.eat_kind(Kind::Word).map(|it| unraw(it.text())) else { return };
        let (mut generics, mut lifetimes) = (trees.clone(), 0);
        let mut goes_on = generics.eat("<").is_some();
        while goes_on && generics.eat_kind(Kind::Lifetime).is_some() {
            lifetimes += 1;
            generics.take_until(&[",", ">"]);
            goes_on = generics.eat(",").is_some();
        }
        if lifetimes > 0 && name.starts_with(char::is_uppercase) {
            self.borrowing.push((name.to_owned(), lifetimes));
        }
        self.names.insert(name.to_owned());
    }

    /// Returns whether it has a glob.
    fn import(&mut self, import: Trees<'_>) -> bool {
        let has = |text: &str| import.tokens().any(|token| token.text() == text);
        if has("borrow") && has("Cow") {
            self.borrowing.push(("Cow".to_owned(), 1));
        }
        for name in imported_names(import.clone()) {
            self.names.insert(unraw(name).to_owned());
        }
        has("*")
    }

    /// How many lifetimes the type with this path is known to have.
    pub fn lifetimes_of(&self, path: &[&str]) -> usize {
        match *path {
            [name] if self.names.contains(name) => {
                self.borrowing.iter().find(|(known, _)| known == name).map_or(0, |it| it.1)
            }
            // It has come by a glob.
            ["Cow"] | [.., "borrow", "Cow"] => 1,
            _ => 0,
        }
    }
}

/// The last word of each path in a `use`.
fn imported_names(import: Trees<'_>) -> Vec<&str> {
    let mut names = Vec::new();
    for token in import.tokens() {
        let ends_path = token.next_token().is_none_or(|next| matches!(next.text(), "," | "}"));
        if token.kind() == Kind::Word && ends_path {
            names.push(token.text());
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    fn whole(text: &str) -> (Source, Span) {
        let source = Source::new("g.y", text);
        let span = source.grammar().span(0..text.len());
        (source, span)
    }

    #[test]
    fn only_a_separator_outside_all_brackets_ends_a_field() {
        let (source, span) = whole("mut a: Map<u8, fn() -> u8>, r#type: [u8; 1 << 2];; int *c");
        let show = |field: Result<Field, Span>| match field {
            Ok(field) => format!("{} is {}", field.name.value, field.written.value),
            Err(span) => format!("not {}", source.slice(span)),
        };
        let found: Vec<String> = fields(&source, span).into_iter().map(show).collect();
        assert_eq!(found, ["a is Map<u8, fn() -> u8>", "r#type is [u8; 1<<2]", "not int *c"]);
    }

    #[test]
    fn items_and_imports_define_names_outside_braces() {
        let (source, span) = whole(
            "use a::{B, c::D as E}; const fn r#lex() { struct H; } #[cfg(x)] pub use f::*; \
             flags!(struct I<'a, 'b: 'a, T>;); static k: u8 = 1;",
        );
        let mut items = Items::default();
        items.add(&source, span);
        assert_eq!(Vec::from_iter(&items.names), ["B", "E", "I", "lex"]);
        assert_eq!(Vec::from_iter(&items.constants), ["k"]);
        assert_eq!(source.slice(items.globs[0]), "#[cfg(x)] pub use f::*;");
        assert_eq!([["I"], ["B"], ["Cow"]].map(|path| items.lifetimes_of(&path)), [2, 0, 1]);
    }
}
