//! What the grammar's hints say about each symbol, and what its rules suggest where they are silent.

use zubr::internals::collections::Id;
use zubr::internals::grammar::{Grammar, Origin, Rule, SymbolId};
use zubr::internals::syntax::ast::Hint;

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];

#[derive(Clone, Debug)]
pub struct SymbolHints {
    /// The text of a token that has no pattern.
    pub literal: Option<String>,
    pub highlight: Option<&'static str>,
    pub outline: Option<&'static str>,
    pub indents: bool,
    pub folds: bool,
}

impl SymbolHints {
    pub const NONE: Self =
        Self { literal: None, highlight: None, outline: None, indents: false, folds: false };

    pub fn is_word(&self) -> bool {
        self.literal.as_ref().is_some_and(|text| text.contains(char::is_alphabetic))
    }
}

/// The places of an opening and a closing token among the parts of a rule's node. With no opener,
/// that is a word before the node, as in `"function" name body` where `body` has the `"end"`.
pub type Places = (Option<usize>, usize);

pub struct Hints {
    pub symbols: Vec<SymbolHints>,
    /// By rule.
    pub pairs: Vec<Vec<Places>>,
}

impl Hints {
    pub fn new(grammar: &Grammar) -> Self {
        let mut symbols = vec![SymbolHints::NONE; grammar.symbols.len()];
        for token in
            grammar.lexicon.rules.iter().filter(|it| !it.is_pattern()).filter_map(|it| it.token())
        {
            symbols[token.index()].literal = grammar.literal_text(token);
        }
        let mut declared = Vec::new();
        for (hint, named) in &grammar.hints {
            for symbol in named {
                let hints = &mut symbols[symbol.index()];
                match *hint {
                    Hint::Highlight(class) => hints.highlight = Some(class),
                    Hint::Outline(class) => hints.outline = Some(class),
                    Hint::Indent => hints.indents = true,
                    Hint::Fold => hints.folds = true,
                    Hint::Pair => declared.push(&named[..]),
                }
            }
        }
        let finder = PairFinder { grammar, symbols: &symbols, declared };
        Self { pairs: grammar.rules.iter().map(|rule| finder.pairs(rule)).collect(), symbols }
    }
}

struct PairFinder<'a> {
    grammar: &'a Grammar,
    symbols: &'a [SymbolHints],
    declared: Vec<&'a [SymbolId]>,
}

impl PairFinder<'_> {
    fn pairs(&self, rule: &Rule) -> Vec<Places> {
        let is_part = |&symbol: &SymbolId| {
            !symbol.is_predefined() && self.grammar.symbols[symbol].origin != Origin::MidRule
        };
        let right: Vec<SymbolId> = rule.right.iter().copied().filter(is_part).collect();
        let (mut pairs, mut open) = (Vec::new(), Vec::new());
        for (place, &symbol) in right.iter().enumerate() {
            if self.grammar.is_terminal(symbol) {
                match open.iter().rposition(|&opener| self.are_partners(right[opener], symbol)) {
                    Some(index) => pairs.push((open.drain(index..).next(), place)),
                    None => open.push(place),
                }
            }
        }
        let words = self.words(&right).filter(|words| pairs.iter().all(|it| it.1 != words.1));
        pairs.extend(words);
        pairs
    }

    fn are_partners(&self, opener: SymbolId, closer: SymbolId) -> bool {
        let text = |token: SymbolId| self.symbols[token.index()].literal.as_deref().unwrap_or("");
        self.declared.contains(&&[opener, closer][..])
            || BRACKETS
                .iter()
                .any(|&(open, close)| text(opener).contains(open) && text(closer).contains(close))
    }

    /// The first and the last word of a rule, if the last ends the rule or follows a block.
    fn words(&self, right: &[SymbolId]) -> Option<Places> {
        let is_word = |symbol: &SymbolId| self.symbols[symbol.index()].is_word();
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
