//! What a list of fields, or a piece of a module, declares.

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

/// The names of the types, traits, functions and imports that some code adds to its module.
///
/// Only braces hide an item. One in `a_macro!(…)` is likely to be defined by that macro.
pub fn defined_names(source: &Source, span: Span) -> Vec<String> {
    let (tree, mut names) = (TokenTree::of_code(source, span), Vec::new());
    let mut pending = vec![tree.trees()];
    while let Some(mut trees) = pending.pop() {
        while let Some(tree) = trees.next() {
            match tree.text() {
                "struct" | "enum" | "type" | "trait" | "fn" => {
                    names.extend(trees.eat_kind(Kind::Word).map(|name| name.text()));
                }
                // `use<…>` is a bound of an `impl Trait`.
                "use" if trees.peek_text() != "<" => {
                    names.extend(imported_names(trees.take_until(&[";"])));
                }
                "(" | "[" => pending.extend(tree.inside()),
                _ => {}
            }
        }
    }
    names.into_iter().map(|name| unraw(name).to_owned()).collect()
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
        let (source, span) =
            whole("use a::{B, c::D as E}; use f::G; fn r#lex() { struct H; } flags!(struct I;);");
        assert_eq!(defined_names(&source, span), ["B", "E", "G", "lex", "I"]);
    }
}
