//! Finds the tokens that open and close a part of a rule, as `(` and `)` or `do` and `end` do.

use super::ids::SymbolId;
use super::model::{Grammar, Origin};
use crate::collections::IndexVec;
use crate::syntax::ast::Hint;

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];

/// The places of an opening and a closing token among the parts of a rule. With no opener, that is
/// a word before the rule, as in `"function" name body` where `body` has the `"end"`.
pub type Places = (Option<usize>, usize);

/// Whether a symbol in a rule stands for some text.
pub fn is_part(grammar: &Grammar, symbol: SymbolId) -> bool {
    !symbol.is_predefined() && grammar.symbols[symbol].origin != Origin::MidRule
}

pub struct PairFinder<'a> {
    grammar: &'a Grammar,
    /// The text of each token that has no pattern.
    pub texts: IndexVec<SymbolId, Option<String>>,
    declared: Vec<&'a [SymbolId]>,
}

impl<'a> PairFinder<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut texts = IndexVec::filled(None, grammar.symbols.len());
        for rule in &grammar.lexicon.rules {
            if let Some(token) = rule.token().filter(|_| !rule.is_pattern()) {
                texts[token] = grammar.literal_text(token);
            }
        }
        if !grammar.lexicon.has_lexer {
            for token in grammar.terminals() {
                // The words beside a token with a value describe it.
                let has_value = grammar.symbols[token].tag.is_some();
                texts[token] = grammar
                    .literal_text(token)
                    .filter(|it| !has_value || !it.contains(char::is_alphabetic));
            }
        }
        let declared = grammar.hints.iter().filter(|(hint, _)| *hint == Hint::Pair);
        Self { grammar, texts, declared: declared.map(|(_, pair)| &pair[..]).collect() }
    }

    /// The pairs among the symbols of a rule, of which each [is a part](is_part).
    pub fn pairs(&self, right: &[SymbolId]) -> Vec<Places> {
        let (mut pairs, mut open) = (Vec::new(), Vec::new());
        for (place, &symbol) in right.iter().enumerate() {
            if self.grammar.is_terminal(symbol) {
                match open.iter().rposition(|&opener| self.are_partners(right[opener], symbol)) {
                    Some(index) => pairs.push((open.drain(index..).next(), place)),
                    None => open.push(place),
                }
            }
        }
        let words = self.words(right).filter(|words| pairs.iter().all(|it| it.1 != words.1));
        pairs.extend(words);
        pairs
    }

    pub fn is_word(&self, symbol: SymbolId) -> bool {
        self.texts[symbol].as_ref().is_some_and(|text| text.contains(char::is_alphabetic))
    }

    fn are_partners(&self, opener: SymbolId, closer: SymbolId) -> bool {
        let text = |token: SymbolId| self.texts[token].as_deref().unwrap_or("");
        self.declared.contains(&&[opener, closer][..])
            || BRACKETS
                .iter()
                .any(|&(open, close)| text(opener).contains(open) && text(closer).contains(close))
    }

    /// The first and the last word of a rule, if the last ends the rule or follows a block.
    fn words(&self, right: &[SymbolId]) -> Option<Places> {
        let is_word = |symbol: &SymbolId| self.is_word(*symbol);
        let (first, last) = (right.iter().position(is_word)?, right.iter().rposition(is_word)?);
        let follows_block = self.is_block(right[last.checked_sub(1)?]);
        let ends_rule = right[last + 1..].iter().all(|&symbol| self.grammar.is_terminal(symbol));
        if first == last {
            return (follows_block && last + 1 == right.len()).then_some((None, last));
        }
        let encloses = right[first..last].iter().any(|&symbol| !self.grammar.is_terminal(symbol));
        (encloses && (ends_rule || follows_block)).then_some((Some(first), last))
    }

    /// Whether the symbol is a list, or has one rule and that starts with a list.
    fn is_block(&self, symbol: SymbolId) -> bool {
        let grammar = self.grammar;
        let rights =
            |symbol: SymbolId| grammar.rules_of[symbol].iter().map(|&it| &grammar.rules[it].right);
        let is_list = |symbol: SymbolId| {
            let repeats = |right: &&Vec<SymbolId>| {
                right.first() == Some(&symbol) || right.last() == Some(&symbol)
            };
            matches!(grammar.symbols[symbol].origin, Origin::List(_))
                || rights(symbol).len() == 2 && rights(symbol).filter(repeats).count() == 1
        };
        is_list(symbol)
            || rights(symbol).len() == 1
                && rights(symbol).flatten().next().is_some_and(|&it| is_list(it))
    }
}
