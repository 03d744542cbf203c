//! Notices a rule that lacks its `:`. After a rule without a `;`, it reads as more of that one.

use super::ast::{Declaration, ElementKind, File, SymbolName};
use crate::collections::{FastSet, SortedSet};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

/// An error for each name that nothing defines, and that starts a line as the name of its rule does.
pub(super) fn missing(source: &Source, file: &File) -> Vec<Diagnostic> {
    let (mut errors, mut reported, mut defined) = (Vec::new(), SortedSet::new(), None);
    for group in &file.rules {
        let elements = group.alternatives.iter().flat_map(|it| &it.elements).skip(1);
        let own_indentation = indentation(source, group.name.span);
        for element in elements {
            if let ElementKind::Symbol(SymbolName::Identifier(name)) = &element.kind
                && own_indentation.is_some()
                && indentation(source, element.span) == own_indentation
                && !defined.get_or_insert_with(|| defined_names(file)).contains(name.as_str())
                && reported.insert(name)
            {
                // Such a name may as well be a token that has not been declared.
                let is_capital = !name.contains(char::is_lowercase);
                let error = Diagnostic::error(format!("the rule `{name}` lacks its `:`")).label(
                    element.span,
                    format!("without it, this is a part of `{}`", group.name.value),
                );
                errors.push(match element.reference {
                    None => error.fix("Add `:`", element.span.after(), ":").sure(!is_capital),
                    Some(_) => error,
                });
            }
        }
    }
    errors
}

/// The white space before a span, if that is all that its line has there.
fn indentation(source: &Source, span: Span) -> Option<&str> {
    let before = source.slice(span.with_range(0..span.start));
    let rest = before.trim_end_matches([' ', '\t']);
    (rest.is_empty() || rest.ends_with('\n')).then(|| &before[rest.len()..])
}

fn defined_names(file: &File) -> FastSet<&str> {
    let mut names: FastSet<&str> = ["error", "YYEOF", "YYerror", "YYUNDEF"].into_iter().collect();
    names.extend(file.removed_names.iter().map(String::as_str));
    names.extend(file.rules.iter().map(|group| group.name.value.as_str()));
    let alternatives = file.rules.iter().flat_map(|group| &group.alternatives);
    let mut symbols: Vec<&SymbolName> =
        alternatives.filter_map(|it| Some(&it.precedence.as_ref()?.value)).collect();
    for declaration in &file.declarations {
        match &declaration.value {
            Declaration::Tokens(tokens) | Declaration::Precedence(_, tokens) => {
                symbols.extend(tokens.iter().map(|it| &it.symbol.value))
            }
            Declaration::Nonterminals(typed) => {
                symbols.extend(typed.iter().map(|it| &it.symbol.value))
            }
            Declaration::Template(template) => _ = names.insert(&template.rules.name.value),
            _ => {}
        }
    }
    for symbol in symbols {
        if let SymbolName::Identifier(name) = symbol {
            names.insert(name);
        }
    }
    names
}
