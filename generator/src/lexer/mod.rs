//! Patterns to a DFA, in the tables that the runtime reads.
//!
//! | Module | Job |
//! |---|---|
//! | `pattern` | Reads a pattern or a literal as a regular expression. |
//! | `alphabet` | Groups the characters that no pattern tells apart. |
//! | `assertion` | Says when `\b`, `^` and their kind hold. |
//! | `budget` | Bounds the time and the memory of what follows. |
//! | `thompson` | Has regex-automata compile the expressions to an NFA over those groups. |
//! | `signals` | Adds the bytes by which that NFA is asked for its state, and told its context. |
//! | `subsets` | Has regex-automata's lazy DFA work out the sets of NFA states. |
//! | `determinize` | Walks those sets to fill in the DFA, which `dfa` defines. |
//! | `minimize` | Removes the states that lead to no match, and merges equal ones. |
//! | `keywords` | Finds the literals that need not be in the DFA. |
//! | `slips` | Warns of patterns that do not match what they seem to. |
//! | `effects` | Tells the runtime what the grammar declares for each lexical rule. |
//! | `flow` | Turns a mode of the DFA into the graph that direct code follows. |

mod alphabet;
mod assertion;
mod budget;
mod determinize;
mod dfa;
mod effects;
pub mod flow;
mod keywords;
mod minimize;
mod modes;
mod pattern;
mod signals;
mod slips;
mod subsets;
mod thompson;

use zubr_runtime::__private::{Keyword, Keywords, LexerTables, Numbers};

pub use alphabet::Alphabet;
pub use dfa::{Dfa, State};
pub use pattern::literal_bytes;

use crate::collections::{Id, IndexVec};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, Reported};
use crate::grammar::{Grammar, LexicalRule, ModeId, Outcome};
use crate::source::Source;

#[derive(Clone, Debug)]
pub struct Lexer {
    pub dfa: Dfa,
    /// The literals that are looked up after a match: the index of the rule, and a mode.
    pub keywords: Vec<(usize, ModeId)>,
    /// For each lexical rule, whether its matches could be keywords.
    pub hosts_keywords: Vec<bool>,
}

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
    let lexer = Lexer { dfa, keywords: found.keywords, hosts_keywords: found.hosts };
    warn_of_unmatchable_rules(grammar, &lexer, &rivals, diagnostics);
    warn_of_tokens_without_rules(source, grammar, diagnostics);
    slips::warn(source, grammar, &patterns, &lexer.dfa, diagnostics);
    modes::warn_of_stranded_literals(source, grammar, diagnostics);
    Ok(Some(lexer))
}

fn warn_of_unmatchable_rules(
    grammar: &Grammar,
    lexer: &Lexer,
    rivals: &[Option<usize>],
    diagnostics: &mut Diagnostics,
) {
    let rules = &grammar.lexicon.rules;
    let mut can_match = vec![false; rules.len()];
    for state in &lexer.dfa.states {
        for &rule in state.matches.iter().flatten() {
            can_match[rule] = true;
        }
    }
    for &(rule, _) in &lexer.keywords {
        can_match[rule] = true;
    }
    for (index, rule) in rules.iter().enumerate().filter(|&(index, _)| !can_match[index]) {
        let what = rule
            .token()
            .map_or("this pattern".to_owned(), |token| format!("`{}`", grammar.describe(token)));
        let warning =
            Diagnostic::warning(Lint::UnmatchableToken, format!("{what} can never match"))
                .at(rule.span);
        diagnostics.push(match rivals[index] {
            Some(rival) => warning
                .label(rules[rival].span, "this matches the same text, and wins")
                .note("on a tie a literal beats a pattern, and then the earlier declaration wins"),
            None => warning.note("no text fits it"),
        });
    }
}

fn warn_of_tokens_without_rules(source: &Source, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut is_settled = IndexVec::filled(false, grammar.symbols.len());
    for token in grammar.lexicon.rules.iter().flat_map(LexicalRule::token) {
        is_settled[token] = true;
    }
    for &token in grammar.rules.iter().flat_map(|rule| &rule.right) {
        if !grammar.is_terminal(token) || token.is_predefined() || is_settled[token] {
            continue;
        }
        is_settled[token] = true;
        let symbol = &grammar.symbols[token];
        // An action, or a filter between `lex` and `parse_tokens`, may make it.
        let variant = format!("Token::{}", symbol.name);
        if !source.files().iter().any(|file| file.text().contains(&variant)) {
            let warning = Diagnostic::warning(
                Lint::UnmatchableToken,
                format!("`{}` can never match", symbol.name),
            );
            diagnostics.push(warning.label(symbol.span, "it has neither a pattern nor an alias"));
        }
    }
}

/// The code for a lexical rule. `is_plain` says that nothing is to be done but to name its token.
pub fn code(grammar: &Grammar, rule: usize, is_plain: bool) -> usize {
    let LexicalRule { outcome, mode_change, .. } = grammar.lexicon.rules[rule];
    match outcome {
        Outcome::Token(token) if is_plain && mode_change.is_none() => token.index(),
        _ => grammar.terminal_count + rule,
    }
}

impl Lexer {
    /// `codes` has the [`code`] of each lexical rule.
    pub fn tables(&self, grammar: &Grammar, codes: &[usize]) -> LexerTables {
        let Dfa { alphabet, has_assertions, states, starts } = &self.dfa;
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
        }
    }

    /// The tables for a lexer that runs no action.
    pub fn plain_tables(&self, grammar: &Grammar) -> LexerTables {
        let codes: Vec<usize> =
            (0..grammar.lexicon.rules.len()).map(|rule| code(grammar, rule, true)).collect();
        self.tables(grammar, &codes)
    }
}
