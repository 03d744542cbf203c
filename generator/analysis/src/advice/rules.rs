//! The rewritings that let the parser decide later.

use super::change::{Change, Edit, Kind, Subject};
use crate::conflicts::Cause;
use crate::diagnostic::list;
use crate::grammar::lists::single_tokens;
use crate::grammar::{Action, Grammar, Origin, Production, RuleId, SymbolId};
use crate::source::Span;
use crate::syntax::ast::{Declaration, ElementKind, SymbolName};

pub(super) fn changes(subject: Subject<'_>, cause: &Cause) -> Vec<Change> {
    let grammar = subject.grammar;
    let first = grammar.rules[cause.rule].left;
    let second = cause.rival.map(|rule| grammar.rules[rule].left).filter(|&it| it != first);
    let mut sets = vec![vec![first]];
    sets.extend(second.into_iter().flat_map(|second| [vec![second], vec![first, second]]));
    sets.extend(operator_holder(grammar, cause.rule).map(|holder| vec![holder]));
    let merged = second.and_then(|second| merge(subject, first, second));
    merged.into_iter().chain(sets.iter().filter_map(|symbols| inline(subject, symbols))).collect()
}

/// The `op` of `e: e op e`, which hides the precedence of its tokens from the rule.
pub(super) fn operator_holder(grammar: &Grammar, rule: RuleId) -> Option<SymbolId> {
    let rule = &grammar.rules[rule];
    let holds = |&&symbol: &&SymbolId| {
        symbol != rule.left
            && !grammar.is_terminal(symbol)
            && !single_tokens(grammar, symbol).is_empty()
    };
    rule.right
        .split_last()?
        .1
        .iter()
        .rfind(holds)
        .copied()
        .filter(|_| rule.precedence_token.is_none())
}

fn can_go(grammar: &Grammar, symbol: SymbolId) -> bool {
    grammar.symbols[symbol].origin == Origin::Named && !grammar.starts.contains(&symbol)
}

/// A tree has a kind of node for each nonterminal, which the author's code may name.
fn changes_no_interface(grammar: &Grammar) -> bool {
    !grammar.settings.trees
}

fn inline(subject: Subject<'_>, symbols: &[SymbolId]) -> Option<Change> {
    let grammar = subject.grammar;
    let is_recursive = |symbol: SymbolId| {
        grammar.rules_of[symbol].iter().any(|&it| grammar.rules[it].right.contains(&symbol))
    };
    if symbols.iter().any(|&symbol| !can_go(grammar, symbol) || is_recursive(symbol)) {
        return None;
    }
    let names: Vec<&str> = symbols.iter().map(|&symbol| grammar.describe(symbol)).collect();
    let line = format!("%inline {}", names.join(" "));
    Some(Change {
        kind: Kind::Rewriting,
        step: format!("add `{line}`"),
        edits: vec![subject.new_declarations(&[line])],
        is_sure: changes_no_interface(grammar),
    })
}

/// One nonterminal for two that have the same rules, type and actions.
fn merge(subject: Subject<'_>, kept: SymbolId, other: SymbolId) -> Option<Change> {
    let grammar = subject.grammar;
    if grammar.symbols[kept].origin != Origin::Named
        || !can_go(grammar, other)
        || !are_alike(subject, kept, other)
    {
        return None;
    }
    let (name, old) = (grammar.describe(kept), grammar.describe(other));
    let mut edits = without_types(subject, old);
    for group in &subject.file.rules {
        if group.name.value == old {
            edits.push((with_line_end(subject, group.span), String::new()));
            continue;
        }
        for alternative in &group.alternatives {
            alternative.visit(&mut |element| {
                if matches!(&element.kind, ElementKind::Symbol(SymbolName::Identifier(it)) if it == old) {
                    edits.push((element.span, name.to_owned()));
                }
            });
        }
    }
    Some(Change {
        kind: Kind::Rewriting,
        step: format!(
            "use `{name}` for both {}",
            list([name, old].map(|it| format!("`{it}`")), "and")
        ),
        edits,
        is_sure: changes_no_interface(grammar),
    })
}

fn are_alike(subject: Subject<'_>, first: SymbolId, second: SymbolId) -> bool {
    let grammar = subject.grammar;
    let words = |span: Span| subject.source.slice(span).split_whitespace().collect::<Vec<_>>();
    let same = |symbol: SymbolId| if symbol == second { first } else { symbol };
    let are_equal = |ours: &Production, theirs: &Production| {
        let is_same_action = match (ours.action, theirs.action) {
            (Action::Code(ours), Action::Code(theirs)) => words(ours.span) == words(theirs.span),
            (ours, theirs) => ours == theirs,
        };
        is_same_action
            && ours.predicate.or(theirs.predicate).is_none()
            && ours
                .right
                .iter()
                .map(|it| same(it.symbol))
                .eq(theirs.right.iter().map(|it| same(it.symbol)))
    };
    let of =
        |symbol: SymbolId| grammar.productions.iter().filter(move |it| it.left.symbol == symbol);
    let tag = |symbol: SymbolId| grammar.symbols[symbol].tag.as_ref().map(|tag| &tag.value);
    tag(first) == tag(second)
        && of(first).count() == of(second).count()
        && of(first).all(|ours| of(second).any(|theirs| are_equal(ours, theirs)))
        && of(second).all(|theirs| of(first).any(|ours| are_equal(ours, theirs)))
}

/// Takes a name out of each `%type`.
fn without_types(subject: Subject<'_>, name: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    for declaration in &subject.file.declarations {
        let (Declaration::Types(typed) | Declaration::Nonterminals(typed)) = &declaration.value
        else {
            continue;
        };
        for span in
            typed.iter().filter(|it| it.symbol.value.to_string() == name).map(|it| it.symbol.span)
        {
            let start = subject
                .source
                .slice(span.with_range(0..span.start))
                .trim_end_matches([' ', '\t'])
                .len();
            let gone = if typed.len() == 1 {
                with_line_end(subject, declaration.span)
            } else {
                span.with_range(start..span.end)
            };
            edits.push((gone, String::new()));
        }
    }
    edits
}

/// A span, and the rest of its line if that is empty.
fn with_line_end(subject: Subject<'_>, span: Span) -> Span {
    let rest = &subject.source.file(span.file).text()[span.end..];
    let blanks = rest.len() - rest.trim_start_matches([' ', '\t']).len();
    if rest[blanks..].starts_with('\n') {
        span.with_range(span.start..span.end + blanks + 1)
    } else {
        span
    }
}
