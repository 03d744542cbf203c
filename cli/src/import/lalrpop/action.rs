//! Makes a zubr action of a LALRPOP one. All but its `<>` stays as it was written.

use zubr::internals::rust::{self, Kind};

use super::ast::{Action, Selection, Symbol, selected};
use crate::import::port::{can_return, names};

pub struct Context<'a> {
    /// Whether `?` and `return` end the parse. If not, they give the rule's value, as after a `=>`.
    pub can_fail: bool,
    /// Whether `input` is the text.
    pub has_input: bool,
    /// That of the rule, unless it depends on a macro's arguments.
    pub value_type: Option<&'a str>,
}

pub struct Translated {
    /// With its braces.
    pub code: String,
    /// The name in brackets of each symbol.
    pub labels: Vec<Option<String>>,
}

pub fn translate(action: &Action, symbols: &[Symbol], context: &Context<'_>) -> Translated {
    let (mut labels, mut bindings) = (Vec::new(), Vec::new());
    for (symbol, position) in symbols.iter().zip(1..) {
        labels.push(match &symbol.selection {
            Selection::Named(name) if name != "_" => Some(rust::unraw(name).to_owned()),
            Selection::Destructured(pattern) => {
                bindings.push(format!("let {pattern} = ${position};"));
                None
            }
            _ => None,
        });
    }
    let mut code = fill_in(&action.code.value, symbols, &mut labels);
    let is_bound = labels.iter().flatten().any(|it| it == "input")
        || bindings.iter().any(|it| names(it, "input"));
    if context.has_input && !is_bound && (names(&code, "input") || code.contains("{input")) {
        bindings.insert(0, "let input = $input;".to_owned());
    }
    if action.is_fallible {
        code = format!("return {code};");
    } else if context.can_fail && can_return(&code) {
        let output = context.value_type.map(|it| format!("-> {it} ")).unwrap_or_default();
        code = format!("(|| {output}{})()", block(&code, &[]));
    }
    Translated { code: block(&code, &bindings), labels }
}

/// The code in braces, unless it has them, after some statements.
fn block(code: &str, statements: &[String]) -> String {
    let statements: String = statements.iter().map(|statement| format!(" {statement}")).collect();
    let mut depth = 0_usize;
    let closer = rust::significant_tokens(code).find(|token| {
        depth =
            (depth + usize::from(token.text == "{")).saturating_sub(usize::from(token.text == "}"));
        depth == 0
    });
    match code.strip_prefix('{').filter(|_| closer.is_some_and(|it| it.end() == code.len())) {
        Some(rest) => format!("{{{statements}{rest}"),
        None if code.is_empty() => format!("{{{statements} }}"),
        None => format!("{{{statements} {code} }}"),
    }
}

/// Each `<>` stands for all selected symbols. If they have no names and are as many as the `<>`,
/// each stands for one.
fn fill_in(code: &str, symbols: &[Symbol], labels: &mut [Option<String>]) -> String {
    let selected = selected(symbols);
    let has_names =
        symbols.iter().any(|it| !matches!(it.selection, Selection::None | Selection::Chosen));
    let is_one_each = !has_names && code.matches("<>").count() == selected.len();
    let (mut tokens, mut filled, mut end) = (rust::tokens(code).peekable(), String::new(), 0);
    for (number, (start, _)) in code.match_indices("<>").enumerate() {
        while tokens.next_if(|token| token.end() <= start).is_some() {}
        let kind = tokens.peek().map(|token| token.kind);
        let mut values = Vec::new();
        for (place, &index) in
            selected.iter().enumerate().filter(|it| !is_one_each || it.0 == number)
        {
            values.push(match &symbols[index].selection {
                Selection::Named(binding) | Selection::Destructured(binding) => binding.clone(),
                // A format string cannot have a `$`. This is the name that LALRPOP would show.
                _ if kind == Some(Kind::Literal) => {
                    labels[index].insert(format!("__{place}")).clone()
                }
                _ => format!("${}", index + 1),
            });
        }
        filled += &code[end..start];
        filled += &if kind == Some(Kind::Comment) { "<>".to_owned() } else { values.join(", ") };
        end = start + 2;
    }
    filled + &code[end..]
}
