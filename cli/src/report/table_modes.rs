//! Finds the modes of a lexer that are too large to be all direct code.

use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::grammar::{Grammar, LexicalRule, ModeId};
use zubr::internals::lexer::flow::Flow;
use zubr::internals::lexer::{self, Lexer};
use zubr::internals::source::Source;

/// Each such mode, with the rule that needs the most states by itself.
pub fn table_modes<'a>(
    source: &Source,
    grammar: &'a Grammar,
    lexer: &Lexer,
) -> Vec<(ModeId, &'a LexicalRule)> {
    let mut found = Vec::new();
    for mode in grammar.lexicon.modes.ids().filter(|&mode| Flow::new(lexer, mode).is_cut_off) {
        let mut alone = grammar.clone();
        let state_count = |rule: &&LexicalRule| {
            alone.lexicon.rules = vec![(*rule).clone()];
            let built = lexer::build(source, &alone, &mut Diagnostics::default());
            built.ok().flatten().map(|lexer| lexer.dfa.states.len())
        };
        let rules = grammar.lexicon.rules.iter().filter(|rule| rule.modes.contains(&mode));
        found.extend(rules.max_by_key(state_count).map(|rule| (mode, rule)));
    }
    found
}
