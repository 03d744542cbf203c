//! A lexer, before it is laid out in tables or in code.

use zubr_runtime::__private::{Keep, LookAhead};

use super::dfa::Dfa;
use crate::collections::Id;
use crate::grammar::{Grammar, LexicalRule, ModeId, Outcome};

#[derive(Clone, Debug)]
pub struct Lexer {
    pub dfa: Dfa,
    /// The literals that are looked up after a match: the index of the rule, and a mode.
    pub keywords: Vec<(usize, ModeId)>,
    /// For each lexical rule, whether its matches could be keywords.
    pub hosts_keywords: Vec<bool>,
    /// For each lexical rule, one that beats it on some text.
    pub rivals: Vec<Option<usize>>,
    /// For each lexical rule, whether it has a longest match.
    pub is_bounded: Vec<bool>,
    /// By lexical rule.
    pub look_aheads: Vec<Option<LookAhead>>,
    /// By lexical rule.
    pub keeps: Vec<Option<Keep>>,
    /// Whether the grammar's code may call `$lexer.keep`.
    pub may_give_back: bool,
}

impl Lexer {
    /// The code for a lexical rule. `is_plain` says that no action and no value is wanted.
    pub fn code(&self, grammar: &Grammar, rule: usize, is_plain: bool) -> usize {
        let LexicalRule { outcome, mode_change, .. } = grammar.lexicon.rules[rule];
        let is_whole = self.look_aheads[rule].is_none() && self.keeps[rule].is_none();
        match outcome {
            Outcome::Token(token) if is_plain && is_whole && mode_change.is_none() => token.index(),
            _ => grammar.terminal_count + rule,
        }
    }
}
