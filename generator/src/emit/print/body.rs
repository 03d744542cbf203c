//! The user's code as plain Rust, on the same lines.

use super::marked::Compiled;
use super::spelling::Speller;
use crate::rust::{self, TokenTree};
use crate::source::{Source, Span};
use crate::values::{Body, Fragment, Variable};

/// The name of a variable in a body. One that has a label is named after it.
pub(super) fn variable_name(spell: &Speller<'_>, body: &Body, variable: Variable) -> String {
    let number = |position: isize| position.to_string().replace('-', "_minus");
    let position = match variable {
        Variable::Value(position) => position as isize,
        Variable::InPlace(position) => position,
        Variable::Span(position) => return spell.name(format_args!("span{}", number(position))),
        Variable::Binder(index) => return spell.name(format_args!("value{index}")),
        Variable::Result => return spell.name("result"),
        Variable::ResultSpan => return spell.name("span"),
        Variable::Text => return spell.name("text"),
        Variable::Lexer => return spell.name("lexer"),
        Variable::Modes => return spell.name("modes"),
        Variable::Input => return spell.name("input"),
        Variable::Lines => return spell.name("lines"),
        Variable::Error(_) if spell.module.is_located() => return spell.name("places"),
        Variable::Error(_) => return spell.name("context"),
    };
    match body.label(variable) {
        Some(label) if label.is_free => rust::identifier(&label.name),
        Some(label) => {
            spell.name(format_args!("{}_{position}", label.name.to_lowercase().trim_matches('_')))
        }
        None => spell.name(format_args!("value{}", number(position))),
    }
}

/// `name` gives the name of a variable. The words at `item_names` get `self::`, as the body's own do.
pub(super) fn code(
    source: &Source,
    body: &Body,
    item_names: &[usize],
    name: &dyn Fn(Variable) -> String,
) -> Compiled {
    let mut code = Compiled::default();
    for fragment in &body.fragments {
        let (span, written) = (fragment.span, source.slice(fragment.span));
        let expression = |variable: Variable| match variable {
            Variable::InPlace(_) if needs_parentheses(source, body, span) => {
                format!("(*{})", name(variable))
            }
            Variable::InPlace(_) => format!("*{}", name(variable)),
            Variable::Error(later) => format!("{}.error({later})", name(variable)),
            _ => name(variable),
        };
        let text = match fragment.value {
            Fragment::Text => {
                add_text(source, span, &[item_names, &body.item_names].concat(), &mut code);
                continue;
            }
            Fragment::Variable(variable) => expression(variable),
            Fragment::Field(variable) => {
                let field =
                    body.label(variable).map(|it| rust::identifier(&it.name)).unwrap_or_default();
                let value = expression(variable);
                if field == value { field } else { format!("{field}: {value}") }
            }
            Fragment::Wildcard => "_".to_owned(),
            Fragment::Unit => "()".to_owned(),
        };
        add_apart(&text, span, &mut code);
        code.add(&"\n".repeat(written.matches('\n').count()));
    }
    code
}

fn add_text(source: &Source, mut span: Span, item_names: &[usize], code: &mut Compiled) {
    let mut from = span.start;
    while let Some(&offset) = item_names.iter().filter(|it| (from..span.end).contains(it)).min() {
        let before = span.with_range(span.start..offset);
        add_apart(source.slice(before), before, code);
        add_apart("self::", before.after(), code);
        (span.start, from) = (offset, offset + 1);
    }
    add_apart(source.slice(span), span, code);
}

/// Keeps two tokens apart, as those of `return$1`.
fn add_apart(text: &str, span: Span, code: &mut Compiled) {
    if code.text.ends_with(char::is_alphanumeric) && rust::word_length(text) > 0
        || code.text.ends_with('/') && text.starts_with('*')
    {
        code.add(" ");
    }
    code.add_for(text, span);
}

/// Whether `*value` would be read otherwise at `span`. Elsewhere the compiler would warn of them.
fn needs_parentheses(source: &Source, body: &Body, span: Span) -> bool {
    let next = rust::significant_tokens(source.slice(span.after().to(body.code.span))).next();
    if next.is_some_and(|token| matches!(token.text, "." | "[" | "(" | "?")) {
        return true;
    }
    // A macro may take it as one token.
    let tree = TokenTree::of_code(source, body.code.span);
    let mut calls =
        tree.trees().tokens().filter(|it| it.kind() == rust::Kind::Word).filter_map(|name| {
            let bang = name
                .next_token()
                .filter(|it| it.text() == "!" && !rust::is_keyword(name.text()))?;
            bang.next_token()?.inside()?.span()
        });
    calls.any(|call| call.start <= span.start && span.end <= call.end)
}
