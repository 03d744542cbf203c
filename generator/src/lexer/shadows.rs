//! Warns where the parser needs one token, and the lexer gives another that cannot come there.
//!
//! ```text
//! KEY '=' VALUE     `VALUE` is /[^\n]+/, and takes all of `a=b`
//! '<' type '>'      `>>` takes two closers
//! ```
//!
//! It is meant that a keyword beats a name, and `<=` beats `<`. So the taker is a pattern, or a
//! literal that doubles another. A match that only goes on inside a word is meant too.

use std::collections::VecDeque;

use super::keywords;
use super::model::Lexer;
use super::unmatchable::CURES;
use crate::automaton::{Automaton, State};
use crate::collections::{BitSet, Id, IndexVec, SortedSet};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::grammar::{Grammar, ModeId, SymbolId};
use crate::source::Source;

/// The search ends after so many steps, with the warnings that it has.
const BUDGET: usize = 2_000_000;

pub fn warn(
    source: &Source,
    grammar: &Grammar,
    automaton: &Automaton,
    lexer: &Lexer,
    diagnostics: &mut Diagnostics,
) {
    if grammar.settings.is_contextual || !diagnostics.wants(Lint::ShadowedToken) {
        return;
    }
    let rules = &grammar.lexicon.rules;
    let mut search = Search::new(grammar, automaton, lexer);
    for (taker, rule) in rules.iter().enumerate() {
        // Such an action may know better.
        let steers = rule.action.is_some_and(|code| source.slice(code.span).contains("$lexer"));
        let Some(token) = rule.token().filter(|&it| !steers && !grammar.made_tokens.contains(it))
        else {
            continue;
        };
        let Some((victim, what)) = search.victim(taker) else { continue };
        let needed = rules[victim].token().map_or("", |it| grammar.describe(it));
        let message = format!("`{}` takes the text of `{needed}`", grammar.describe(token));
        let warning = Diagnostic::warning(Lint::ShadowedToken, message)
            .label(rule.span, format!("this takes {what}, even where it cannot come next"))
            .label(rules[victim].span, "the grammar needs this there");
        diagnostics.push(warning.help(CURES));
    }
}

struct Search<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    /// The states of the parser in which a token has just been read, or none yet.
    contexts: Vec<&'a State>,
    /// For each token, those that can come next. They are found on demand.
    followers: IndexVec<SymbolId, Option<BitSet>>,
    /// By class, if it can be shown.
    characters: Vec<Option<char>>,
    /// For each mode, where its matches end.
    matches: IndexVec<ModeId, Vec<Matched>>,
    /// For each state of the DFA, those that lead to it, each with a class that does.
    predecessors: Vec<Vec<(usize, usize)>>,
    steps_left: usize,
}

/// A shortest text that leads to a state in which a token has matched.
struct Matched {
    rule: usize,
    state: usize,
    text: String,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton, lexer: &'a Lexer) -> Self {
        let dfa = &lexer.dfa;
        let readable = dfa.alphabet.readable_characters();
        let mut characters = vec![None; dfa.alphabet.class_count];
        let mut predecessors: Vec<Vec<(usize, usize)>> = vec![Vec::new(); dfa.states.len()];
        for &(character, class) in &readable {
            characters[class] = Some(character);
        }
        for (from, state) in dfa.states.iter().enumerate() {
            for &(_, class) in readable.iter().filter(|&&(_, class)| state.next[class] != 0) {
                let known = &mut predecessors[state.next[class]];
                if known.last().is_none_or(|&(last, _)| last != from) {
                    known.push((from, class));
                }
            }
        }
        let is_context = |state: &&State| {
            state.accessing_symbol(grammar).is_none_or(|it| grammar.is_terminal(it))
        };
        Self {
            grammar,
            lexer,
            contexts: automaton.states.iter().filter(is_context).collect(),
            followers: IndexVec::filled(None, grammar.terminal_count),
            characters,
            matches: grammar
                .lexicon
                .modes
                .ids()
                .map(|it| matches(grammar, lexer, it, &readable))
                .collect(),
            predecessors,
            steps_left: BUDGET,
        }
    }

    /// A rule whose text `taker` takes, and what it takes.
    fn victim(&mut self, taker: usize) -> Option<(usize, String)> {
        if !self.grammar.lexicon.rules[taker].is_pattern() {
            return self.doubled_victim(taker);
        }
        let onward = self.ways_to(taker)?;
        let is_like_keyword = self.is_like_keyword(taker);
        // A rule that never matches has a warning of its own.
        let matching = self.matches.iter().flatten().map(|it| it.rule);
        let mut losers =
            Vec::from_iter(matching.filter(|&it| self.lexer.rivals[it] == Some(taker)));
        losers.dedup();
        if let Some(loser) =
            losers.into_iter().find(|&it| !is_like_keyword && self.is_needed_instead(it, taker))
        {
            return Some((loser, "what both match".to_owned()));
        }

        let mut cleared = SortedSet::new();
        for &mode in &self.grammar.lexicon.rules[taker].modes {
            for index in 0..self.matches[mode].len() {
                let Matched { rule, state, .. } = self.matches[mode][index];
                let Some(class) = self.overrun(mode, index, &onward) else { continue };
                if cleared.insert(rule) && self.is_needed_instead(rule, taker) {
                    let mut text = self.matches[mode][index].text.clone();
                    let (mut state, mut class) = (state, Some(class));
                    while let Some(next) = class {
                        text.extend(self.characters[next]);
                        state = self.lexer.dfa.states[state].next[next];
                        class = onward[state]?;
                    }
                    return Some((rule, format!("all of `{}`", text.escape_debug())));
                }
            }
        }
        None
    }

    /// Whether the pattern only spells some words, as `/select/i` does.
    fn is_like_keyword(&self, rule: usize) -> bool {
        let mut own = self.matches.iter().flatten().filter(|it| it.rule == rule);
        self.lexer.is_bounded[rule] && own.all(|it| it.text.contains(char::is_alphabetic))
    }

    fn doubled_victim(&mut self, taker: usize) -> Option<(usize, String)> {
        let (grammar, rules) = (self.grammar, &self.grammar.lexicon.rules);
        let text =
            grammar.literal_text(rules[taker].token()?).filter(|it| !it.contains(is_word))?;
        let half = text.get(..text.len() / 2).filter(|half| half.repeat(2) == text)?;
        let has_half = |token| grammar.literal_text(token).is_some_and(|it| it == half);
        let victim =
            rules.iter().position(|it| !it.is_pattern() && it.token().is_some_and(has_half))?;
        let token = rules[victim].token()?;
        // A prefix sign can come twice as well, but people put a space between those.
        let closes =
            grammar.rules.iter().any(|it| it.right.len() > 1 && it.right.last() == Some(&token));
        let is_taken =
            closes && self.can_follow(token, token) && self.is_needed_instead(victim, taker);
        is_taken.then(|| (victim, format!("two `{half}` in a row")))
    }

    /// For each state from which the rule can match, the class to go on with, unless it has matched.
    fn ways_to(&mut self, rule: usize) -> Option<Vec<Option<Option<usize>>>> {
        let states = &self.lexer.dfa.states;
        self.steps_left = self.steps_left.checked_sub(states.len())?;
        let matching = (0..states.len()).filter(|&it| states[it].matches.contains(&Some(rule)));
        let mut pending: VecDeque<_> = matching.map(|state| (state, None)).collect();
        let mut onward = vec![None; states.len()];
        while let Some((state, class)) = pending.pop_front() {
            if onward[state].is_none() {
                onward[state] = Some(class);
                pending.extend(
                    self.predecessors[state].iter().map(|&(from, class)| (from, Some(class))),
                );
            }
        }
        Some(onward)
    }

    /// A class that may start what follows a match, and with which the scan goes on to the taker.
    fn overrun(
        &mut self,
        mode: ModeId,
        index: usize,
        onward: &[Option<Option<usize>>],
    ) -> Option<usize> {
        let (dfa, rules) = (&self.lexer.dfa, &self.grammar.lexicon.rules);
        let Matched { rule, state, ref text } = self.matches[mode][index];
        let (token, ends_in_word) = (rules[rule].token()?, text.ends_with(is_word));
        self.steps_left = self.steps_left.checked_sub(self.characters.len())?;
        for (class, &next) in dfa.states[state].next.iter().enumerate() {
            let Some(character) = self.characters[class].filter(|_| onward[next].is_some()) else {
                continue;
            };
            if ends_in_word && is_word(character) || dfa.states[next].matches.contains(&Some(rule))
            {
                continue;
            }
            self.steps_left = self.steps_left.checked_sub(self.matches[mode].len())?;
            let starting = self.matches[mode].iter().filter(|it| it.text.starts_with(character));
            let starting: Vec<_> = starting.map(|it| rules[it.rule].token()).collect();
            if starting.into_iter().any(|next| next.is_none_or(|next| self.can_follow(token, next)))
            {
                return Some(class);
            }
        }
        None
    }

    fn can_follow(&mut self, token: SymbolId, next: SymbolId) -> bool {
        let (grammar, contexts) = (self.grammar, &self.contexts);
        let followers = self.followers[token].get_or_insert_with(|| {
            let mut followers = BitSet::new(grammar.terminal_count);
            for state in contexts.iter().filter(|it| it.accessing_symbol(grammar) == Some(token)) {
                for shift in state.shifts(grammar) {
                    followers.insert(shift.symbol.index());
                }
                for reduction in &state.reductions {
                    followers.union_with(reduction.lookaheads.as_row());
                }
            }
            followers
        });
        followers.contains(next.index())
    }

    /// Whether the parser can want the token of `victim` where that of `taker` cannot come. If the
    /// token is also in a mode without the taker, that may be the one for such places.
    fn is_needed_instead(&mut self, victim: usize, taker: usize) -> bool {
        let (grammar, rules) = (self.grammar, &self.grammar.lexicon.rules);
        let (Some(needed), Some(given)) = (rules[victim].token(), rules[taker].token()) else {
            return false;
        };
        let Some(steps_left) = self.steps_left.checked_sub(self.contexts.len() + rules.len())
        else {
            return false;
        };
        self.steps_left = steps_left;
        let mut modes =
            rules.iter().filter(|it| it.token() == Some(needed)).flat_map(|it| &it.modes);
        let takes = |state: &State, token: SymbolId| {
            state.target(token).is_some()
                || state.reductions.iter().any(|it| it.lookaheads.contains(token.index()))
        };
        let lacks_given = |state: &State| {
            !takes(state, given) && !grammar.stand_ins(given).any(|other| takes(state, other))
        };
        needed != given
            && modes.all(|mode| rules[taker].modes.contains(mode))
            && self.contexts.iter().any(|state| takes(state, needed) && lacks_given(state))
    }
}

/// Breadth first, so that each text is a shortest.
fn matches(
    grammar: &Grammar,
    lexer: &Lexer,
    mode: ModeId,
    readable: &[(char, usize)],
) -> Vec<Matched> {
    const LONGEST: usize = 40;
    let (dfa, mut found) = (&lexer.dfa, Vec::new());
    let mut is_seen = vec![false; dfa.states.len()];
    let mut pending: VecDeque<_> =
        dfa.starts[mode].last().map(|&it| (it, String::new())).into_iter().collect();
    while let Some((state, text)) = pending.pop_front() {
        for &(character, class) in readable {
            let next = dfa.states[state].next[class];
            if next != 0 && text.len() < LONGEST && !std::mem::replace(&mut is_seen[next], true) {
                pending.push_back((next, format!("{text}{character}")));
            }
        }
        if let Some(&rule) = dfa.states[state].matches.iter().flatten().next() {
            found.push(Matched { rule, state, text });
        }
    }
    for &(rule, _) in lexer.keywords.iter().filter(|&&(_, own)| own == mode) {
        let text = keywords::text(grammar, &grammar.lexicon.rules[rule]);
        let states = keywords::states_after(grammar, dfa, &text, mode);
        let text = String::from_utf8_lossy(&text).into_owned();
        found.extend(states.last().map(|&state| Matched { rule, state, text }));
    }
    found.retain(|it| lexer.look_aheads[it.rule].is_none());
    found
}
