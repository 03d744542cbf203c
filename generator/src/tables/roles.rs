//! Says what each token is for, by where the rules have it. No name in messages plays a part.

use zubr_runtime::__private::Role;

use crate::collections::IndexVec;
use crate::grammar::lists::{Growth, single_tokens};
use crate::grammar::{Grammar, Origin, RuleId, SymbolId};

/// The ways in which the rules use a token.
#[derive(Clone, Copy, Default)]
struct Uses {
    joins_operands: bool,
    separates: bool,
    opens: bool,
    closes: bool,
    is_whole_rule: bool,
    is_inside_rule: bool,
    ends_rule: bool,
}

/// `pairs` are openers with their closers, and `texts` has that of each token without a pattern.
pub(super) fn assign(
    grammar: &Grammar,
    texts: &IndexVec<SymbolId, Option<String>>,
    growths: &IndexVec<RuleId, Option<Growth>>,
    pairs: &[(SymbolId, SymbolId)],
) -> Vec<Role> {
    let mut uses = uses_in_rules(grammar, growths);
    for &(opener, closer) in pairs {
        uses[opener].opens = true;
        uses[closer].closes = true;
    }
    let mut has_pattern = IndexVec::filled(false, grammar.symbols.len());
    for rule in &grammar.lexicon.rules {
        if let Some(token) = rule.token() {
            has_pattern[token] |= rule.is_pattern();
        }
    }
    let role = |token: SymbolId| {
        let (symbol, uses) = (&grammar.symbols[token], uses[token]);
        // An alias that no lexer reads is only a name.
        let is_text = grammar.lexicon.has_lexer || matches!(symbol.origin, Origin::Literal(_));
        let text = texts[token].as_deref().filter(|_| is_text);
        let is_word = text.is_some_and(|text| text.contains(char::is_alphanumeric));
        let is_value =
            has_pattern[token] || text.is_none() && (symbol.tag.is_some() || uses.is_whole_rule);
        let layout = grammar.made_tokens.layout.as_ref();
        match text {
            _ if layout.is_some_and(|it| token == it.line) => Role::Terminator,
            _ if layout.is_some_and(|it| token == it.indent) => Role::Opener,
            _ if layout.is_some_and(|it| token == it.dedent) => Role::Closer,
            Some(",") => Role::Separator,
            Some(";" | "\n") => Role::Terminator,
            _ if uses.joins_operands && is_word => Role::WordOperator,
            _ if uses.joins_operands && !uses.opens => Role::Operator,
            _ if uses.separates && !is_word => Role::Separator,
            _ if uses.closes => Role::Closer,
            _ if symbol.placeholder.is_some() && is_value => Role::Placeholder,
            _ if is_value => Role::Value,
            _ if uses.opens && !is_word => Role::Opener,
            _ if uses.ends_rule && !uses.is_inside_rule && !is_word => Role::Terminator,
            _ if uses.is_inside_rule || uses.ends_rule => Role::Link,
            Some(_) if !is_word => Role::Opener,
            _ => Role::Keyword,
        }
    };
    grammar.terminals().map(role).collect()
}

fn uses_in_rules(
    grammar: &Grammar,
    growths: &IndexVec<RuleId, Option<Growth>>,
) -> IndexVec<SymbolId, Uses> {
    let mut uses = IndexVec::filled(Uses::default(), grammar.symbols.len());
    for (id, rule) in grammar.rules.entries() {
        let mut right = &rule.right[..];
        match (growths[id], right) {
            (Some(Growth { separator: Some(separator), .. }), _) => {
                uses[separator].separates = true
            }
            (Some(Growth { is_at_end: true, .. }), [_, element @ ..])
            | (Some(_), [element @ .., _]) => right = element,
            (None, &[first, second, ref rest @ ..]) => {
                let is_binary = rest == [first] || rest == [rule.left];
                uses[second].joins_operands |=
                    !grammar.is_terminal(first) && (first == rule.left || is_binary);
            }
            _ => {}
        }
        match *right {
            [only] => uses[only].is_whole_rule = true,
            [_, ref inner @ .., last] => {
                uses[last].ends_rule = true;
                for &symbol in inner {
                    uses[symbol].is_inside_rule = true;
                }
            }
            [] => {}
        }
    }
    // A rule such as `operator: '+' | '-'` only passes its tokens on.
    for symbol in grammar.nonterminals() {
        let Uses { joins_operands, separates, .. } = uses[symbol];
        if joins_operands || separates {
            for token in single_tokens(grammar, symbol) {
                uses[token].joins_operands |= joins_operands;
                uses[token].separates |= separates;
            }
        }
    }
    uses
}
