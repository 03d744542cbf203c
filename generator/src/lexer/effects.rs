//! What each lexical rule does, for the runtime's errors, which read text without running actions.

use std::borrow::Cow;

use zubr_runtime::__private::{self as runtime, LexicalRules, Mode, Numbers, Terminal};

use crate::collections::Id;
use crate::grammar::{Grammar, Outcome};
use crate::syntax::ast::ModeChange;

pub(super) fn table(grammar: &Grammar) -> LexicalRules {
    let mut effects = Vec::new();
    for rule in &grammar.lexicon.rules {
        let outcome = match rule.outcome {
            Outcome::Token(token) => runtime::Outcome::Token(Terminal::new(token.index())),
            Outcome::Skip => runtime::Outcome::Skip,
            Outcome::More => runtime::Outcome::More,
        };
        let change = match rule.mode_change {
            None => runtime::ModeChange::Stay,
            Some(ModeChange::Pop) => runtime::ModeChange::Pop,
            Some(ModeChange::Push(mode)) => runtime::ModeChange::Push(Mode::new(mode.index())),
            Some(ModeChange::Begin(mode)) => runtime::ModeChange::Begin(Mode::new(mode.index())),
        };
        effects.extend([outcome.encode(), change.encode()]);
    }
    let (mut names, mut ends) = (String::new(), Vec::new());
    for token in grammar.terminals() {
        names += &grammar.display_name(token);
        ends.push(names.len());
    }
    LexicalRules {
        terminal_count: grammar.terminal_count,
        effects: Numbers::pack(&effects),
        names: Cow::Owned(names),
        name_ends: Numbers::pack(&ends),
    }
}
