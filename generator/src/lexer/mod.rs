//! Patterns to a DFA, in the tables that the runtime reads.
//!
//! | Module | Job |
//! |---|---|
//! | `pattern` | Reads a pattern or a literal as a regular expression. |
//! | `look_ahead` | Takes `head(?=tail)` and `head(?!tail)` apart. |
//! | `keep` | Reads the calls of `$lexer.keep` that need no Rust to be followed. |
//! | `alphabet` | Groups the characters that no pattern tells apart. |
//! | `assertion` | Says when `\b`, `^` and their kind hold. |
//! | `budget` | Bounds the time and the memory of what follows. |
//! | `thompson` | Has regex-automata compile the expressions to an NFA over those groups. |
//! | `signals` | Adds the bytes by which that NFA is asked for its state, and told its context. |
//! | `subsets` | Has regex-automata's lazy DFA work out the sets of NFA states. |
//! | `determinize` | Walks those sets to fill in the DFA, which `dfa` defines. |
//! | `minimize` | Removes the states that lead to no match, and merges equal ones. |
//! | `keywords` | Finds the literals that need not be in the DFA. |
//! | `contested` | Finds the tokens about which a contextual lexer has to ask the parser. |
//! | `unmatchable`, `modes`, `slips` | Warn of what can never match, or does not match what it seems to. |
//! | `shadows` | Warns of a token that takes the text of one which the parser needs. |
//! | `effects`, `extensions` | Tell the runtime what each lexical rule does, and how it looks ahead. |
//! | `flow` | Turns a mode of the DFA into the graph that direct code follows. |

mod alphabet;
mod assertion;
mod budget;
mod contested;
mod determinize;
mod dfa;
mod effects;
mod extensions;
pub mod flow;
mod keep;
mod keywords;
mod look_ahead;
mod minimize;
mod model;
mod modes;
mod pattern;
pub mod shadows;
mod signals;
mod slips;
mod subsets;
mod thompson;
mod unmatchable;

use zubr_runtime::__private::{Keyword, Keywords, LexerTables, Numbers};

pub use alphabet::Alphabet;
pub use dfa::{Dfa, State};
pub use model::Lexer;
pub use pattern::literal_bytes;

use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::{Grammar, ModeId};
use crate::source::Source;

/// `None` if the grammar has no lexer.
pub fn build(
    source: &Source,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Lexer>, Reported> {
    if !grammar.lexicon.has_lexer {
        return Ok(None);
    }
    let rules = &grammar.lexicon.rules;
    let patterns =
        diagnostics.checked(|diagnostics| pattern::read_all(source, grammar, diagnostics))?;
    let mut build = |is_included: &dyn Fn(usize, ModeId) -> bool| {
        determinize::build(grammar, &patterns, is_included).map_err(|error| diagnostics.fail(error))
    };
    let (mut dfa, mut rivals) = build(&|index, _| !keywords::is_candidate(grammar, &rules[index]))?;
    let found = keywords::find(grammar, &patterns, &dfa);
    if !found.left_over.is_empty() {
        let is_included = |index, mode| {
            !keywords::is_candidate(grammar, &rules[index])
                || found.left_over.contains(&(index, mode))
        };
        (dfa, rivals) = build(&is_included)?;
    }
    for (loser, winner) in found.repeated {
        rivals[loser] = Some(winner);
    }
    slips::warn(source, grammar, &patterns.wholes, &dfa, diagnostics);
    let actions = || rules.iter().map(|rule| rule.action.map_or("", |it| source.slice(it.span)));
    let lexer = Lexer {
        dfa,
        keywords: found.keywords,
        hosts_keywords: found.hosts,
        rivals,
        is_bounded: patterns
            .wholes
            .iter()
            .map(|it| it.properties().maximum_len().is_some())
            .collect(),
        look_aheads: patterns.look_aheads,
        keeps: actions().map(keep::find).collect(),
        may_give_back: actions().any(|code| code.contains("$lexer"))
            && source.files().iter().any(|file| file.text().contains("keep")),
    };
    unmatchable::warn_of_rules(grammar, &lexer, diagnostics);
    unmatchable::warn_of_tokens_without_rules(source, grammar, diagnostics);
    modes::warn_of_stranded_literals(source, grammar, diagnostics);
    Ok(Some(lexer))
}

impl Lexer {
    /// `codes` has the [code](Self::code) of each lexical rule.
    pub fn tables(&self, grammar: &Grammar, codes: &[usize]) -> LexerTables {
        let Dfa { alphabet, has_assertions, states, starts, .. } = &self.dfa;
        let matched = |rule: &Option<usize>| {
            rule.map_or(0, |rule| 2 * (codes[rule] + 1) + usize::from(self.hosts_keywords[rule]))
        };
        let pack =
            |numbers: &mut dyn Iterator<Item = usize>| Numbers::pack(&numbers.collect::<Vec<_>>());
        let single_bytes = if alphabet.is_text { 0x80 } else { 0x100 };
        let runs: Vec<(u32, usize)> = alphabet.runs_from(single_bytes).collect();
        let starts_of_runs: Vec<usize> = runs.iter().map(|&(start, _)| start as usize).collect();
        let keyword = |&(rule, mode): &(usize, ModeId)| Keyword {
            text: keywords::text(grammar, &grammar.lexicon.rules[rule]),
            mode: mode.0 as u16,
            code: codes[rule] as u16,
        };
        LexerTables {
            is_text: alphabet.is_text,
            class_count: alphabet.class_count,
            byte_classes: pack(&mut (0..single_bytes).map(|byte| alphabet.class_of(byte))),
            run_starts: Numbers::pack(&starts_of_runs),
            run_classes: pack(&mut runs.iter().map(|&(_, class)| class)),
            block_runs: LexerTables::index_runs(&starts_of_runs),
            transitions: pack(&mut states.iter().flat_map(|state| state.next.iter().copied())),
            has_assertions: *has_assertions,
            starts: pack(&mut starts.iter().flatten().copied()),
            matches: pack(&mut states.iter().flat_map(|state| &state.matches).map(matched)),
            keywords: Keywords::new(
                &self.keywords.iter().map(keyword).collect::<Vec<_>>(),
                grammar.settings.case_insensitive,
            ),
            rules: effects::table(grammar),
            extensions: extensions::tables(grammar, self, codes),
        }
    }

    /// The tables for a lexer that runs no action.
    pub fn plain_tables(&self, grammar: &Grammar) -> LexerTables {
        let codes: Vec<usize> =
            (0..grammar.lexicon.rules.len()).map(|rule| self.code(grammar, rule, true)).collect();
        self.tables(grammar, &codes)
    }
}
