//! What the grammar's hints say about each symbol, and what its rules suggest where they are silent.

use zubr::internals::collections::Id;
use zubr::internals::grammar::pairs::{PairFinder, Places, is_part};
use zubr::internals::grammar::{Grammar, Rule, SymbolId};
use zubr::internals::syntax::ast::Hint;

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

pub struct Hints {
    pub symbols: Vec<SymbolHints>,
    /// By rule.
    pub pairs: Vec<Vec<Places>>,
}

impl Hints {
    pub fn new(grammar: &Grammar) -> Self {
        let finder = PairFinder::new(grammar);
        let with_text =
            |text: &Option<String>| SymbolHints { literal: text.clone(), ..SymbolHints::NONE };
        let mut symbols: Vec<SymbolHints> = finder.texts.iter().map(with_text).collect();
        for (hint, named) in &grammar.hints {
            for symbol in named {
                let hints = &mut symbols[symbol.index()];
                match *hint {
                    Hint::Highlight(class) => hints.highlight = Some(class),
                    Hint::Outline(class) => hints.outline = Some(class),
                    Hint::Indent => hints.indents = true,
                    Hint::Fold => hints.folds = true,
                    Hint::Pair => {}
                }
            }
        }
        let pairs = |rule: &Rule| {
            let parts = rule.right.iter().copied().filter(|&symbol| is_part(grammar, symbol));
            finder.pairs(&parts.collect::<Vec<SymbolId>>())
        };
        Self { pairs: grammar.rules.iter().map(pairs).collect(), symbols }
    }
}
