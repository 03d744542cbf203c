//! Spells tokens as text, by random walks through the lexer's DFA.

use std::collections::{HashMap, HashSet, VecDeque};

use fastrand::Rng;
use zubr::internals::collections::Id;
use zubr::internals::grammar::{Grammar, LexicalRule, Matches, ModeId, Outcome, SymbolId};
use zubr::internals::lexer::Dfa;
use zubr::internals::syntax::ast::ModeChange;
use zubr::internals::tables::Convert;
use zubr_runtime::__private::{LexerTables, Mode, Text};

use crate::workbench::ranges_by_class;

/// A walk takes the shortest way to a match after so many characters.
const WANDERING: usize = 6;
/// The stacks of modes that are tried on the way to a token.
const MOST_DETOURS: usize = 100;
const INDENTATION: &[u8] = b"    ";

pub(super) struct Speller<'a> {
    grammar: &'a Grammar,
    dfa: &'a Dfa,
    tables: &'a LexerTables,
    /// For each class its printable ASCII characters, or else one other.
    characters: Vec<Vec<char>>,
    predecessors: Vec<Vec<usize>>,
    /// By lexical rule, how far each state is from a match of it.
    distances: HashMap<usize, Vec<usize>>,
    literals: HashSet<String>,
}

fn is_plain(character: char) -> bool {
    matches!(character, ' '..='~')
}

/// The stack of modes after a rule has matched.
fn changed(modes: &[ModeId], rule: &LexicalRule) -> Option<Vec<ModeId>> {
    let (current, beneath) = modes.split_last()?;
    let after = match rule.mode_change {
        None => modes.to_vec(),
        Some(ModeChange::Push(mode)) => [modes, &[mode]].concat(),
        Some(ModeChange::Begin(mode)) => [beneath, &[mode]].concat(),
        Some(ModeChange::Pop) => beneath.to_vec(),
    };
    (rule.modes.contains(current) && !after.is_empty()).then_some(after)
}

impl<'a> Speller<'a> {
    pub fn new(grammar: &'a Grammar, dfa: &'a Dfa, tables: &'a LexerTables) -> Self {
        let characters = ranges_by_class(&dfa.alphabet).into_iter().map(|ranges| {
            let all = ranges.iter().cloned().flatten().filter_map(char::from_u32);
            let plain: Vec<char> = all.clone().take(128).filter(|&it| is_plain(it)).collect();
            if plain.is_empty() { all.take(1).collect() } else { plain }
        });
        let mut predecessors = vec![Vec::new(); dfa.states.len()];
        for (from, state) in dfa.states.iter().enumerate() {
            state.next.iter().for_each(|&to| predecessors[to].push(from));
        }
        let keywords = grammar.terminals().filter(|&token| grammar.lexicon.is_keyword(token));
        let literals =
            keywords.filter_map(|it| Some(grammar.literal_text(it)?.to_lowercase())).collect();
        Self {
            grammar,
            dfa,
            tables,
            characters: characters.collect(),
            predecessors,
            distances: HashMap::new(),
            literals,
        }
    }

    pub fn can_spell(&self, token: SymbolId) -> bool {
        self.grammar.made_tokens.contains(token)
            || self.grammar.lexicon.rules.iter().any(|rule| rule.token() == Some(token))
    }

    pub fn spell(&mut self, tokens: &[SymbolId], random: &mut Rng) -> Option<Vec<u8>> {
        let (grammar, mut modes) = (self.grammar, vec![ModeId::INITIAL]);
        let layout = grammar.made_tokens.layout.as_ref();
        // A predicate may ask whether two tokens touch.
        let is_tight = grammar.productions.iter().any(|it| it.predicate.is_some()) && random.bool();
        let (mut text, mut level, mut starts_line) = (Vec::new(), 0_usize, true);
        // What the last pattern has looked ahead at.
        let mut tail: Vec<u8> = Vec::new();
        for token in tokens.iter().copied().map(Some).chain([None]) {
            let token = match (token, layout) {
                (Some(token), Some(layout)) if token == layout.indent || token == layout.dedent => {
                    level =
                        if token == layout.indent { level + 1 } else { level.checked_sub(1)? };
                    continue;
                }
                (Some(_), _) if token == grammar.made_tokens.wildcard => {
                    Some(self.any_token(random)?)
                }
                _ => token,
            };
            let ends_line = token.is_some() && token == layout.map(|it| it.line);
            let mut space = match tail.first() {
                _ if ends_line => Vec::new(),
                Some(&blank) if blank.is_ascii_whitespace() => vec![blank],
                _ if token.is_none() || !tail.is_empty() => Vec::new(),
                _ if starts_line => INDENTATION.repeat(level),
                _ => Vec::from_iter(self.separator(*modes.last()?)),
            };
            for index in self.route(&modes, token, random)? {
                let mut word = self.text_of(index, *modes.last()?, random)?;
                tail = word.split_off(self.token_length(index, *modes.last()?, &word));
                let is_word = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
                if starts_line || !is_tight || is_word(text.last()) && is_word(word.first()) {
                    text.append(&mut space);
                }
                text.extend(word);
                modes = changed(&modes, &grammar.lexicon.rules[index])?;
            }
            starts_line = ends_line;
        }
        Some(text)
    }

    /// A token for the wildcard to stand for.
    fn any_token(&self, random: &mut Rng) -> Option<SymbolId> {
        let plain = self.grammar.lexicon.rules.iter().filter(|rule| rule.mode_change.is_none());
        let tokens = plain.filter_map(LexicalRule::token);
        random.choice(Vec::from_iter(tokens.filter(|&it| !self.grammar.made_tokens.contains(it))))
    }

    /// A text that the rule with this index matches, with what it looks ahead at.
    fn text_of(&mut self, index: usize, mode: ModeId, random: &mut Rng) -> Option<Vec<u8>> {
        let characters: Vec<(char, bool)> = match &self.grammar.lexicon.rules[index].matches {
            Matches::Literal(units) => units.iter().map(|it| (it.character, it.is_byte)).collect(),
            Matches::LineEnd => vec![('\n', true)],
            Matches::Pattern(_) => {
                self.word(index, mode, random)?.chars().map(|it| (it, true)).collect()
            }
        };
        let mut text = Vec::new();
        for (character, is_byte) in characters {
            match u8::try_from(character) {
                Ok(byte) if is_byte && !self.dfa.alphabet.is_text => text.push(byte),
                _ => text.extend(character.to_string().bytes()),
            }
        }
        Some(text)
    }

    /// How much of such a text is the token.
    fn token_length(&self, index: usize, mode: ModeId, word: &[u8]) -> usize {
        if !self.tables.extensions.are_used {
            return word.len();
        }
        let token = self.grammar.lexicon.rules[index].token().map(Convert::convert);
        let mut text = Text::new(word, self.tables);
        text.mode = Mode::new(mode.index());
        text.end_of_match(&mut |terminal| Some(terminal) == token).unwrap_or(word.len())
    }

    /// White space that the mode skips.
    fn separator(&self, mode: ModeId) -> Option<u8> {
        let start = &self.dfa.states[*self.dfa.starts[mode].last()?];
        [b' ', b'\t', b'\n'].into_iter().find(|&byte| {
            let state = &self.dfa.states[start.next[self.dfa.alphabet.class_of(byte.into())]];
            let rule =
                state.matches.last().copied().flatten().map(|it| &self.grammar.lexicon.rules[it]);
            rule.is_some_and(|rule| rule.outcome == Outcome::Skip && rule.mode_change.is_none())
        })
    }

    /// The lexical rules that change modes as needed and then make the token, or end the input.
    fn route(
        &self,
        modes: &[ModeId],
        token: Option<SymbolId>,
        random: &mut Rng,
    ) -> Option<Vec<usize>> {
        let mut pending = VecDeque::from([(modes.to_vec(), Vec::new())]);
        for _ in 0..MOST_DETOURS {
            let (modes, route) = pending.pop_front()?;
            if token.is_none() && modes.len() == 1 {
                return Some(route);
            }
            let mut makers = Vec::new();
            for (index, rule) in self.grammar.lexicon.rules.iter().enumerate() {
                let is_detour = rule.token().is_none() && rule.mode_change.is_some();
                if (is_detour || token.is_some() && rule.token() == token)
                    && let Some(after) = changed(&modes, rule)
                {
                    let route = [&route[..], &[index]].concat();
                    if is_detour { pending.push_back((after, route)) } else { makers.push(route) }
                }
            }
            if !makers.is_empty() {
                return random.choice(makers);
            }
        }
        None
    }

    /// A match of a pattern, if possible one that is no keyword.
    fn word(&mut self, rule: usize, mode: ModeId, random: &mut Rng) -> Option<String> {
        if !self.distances.contains_key(&rule) {
            self.distances.insert(rule, self.distances_to(rule));
        }
        let mut words = std::iter::repeat_with(|| self.walk(rule, mode, random));
        let other = words
            .by_ref()
            .take(10)
            .flatten()
            .find(|it| !self.literals.contains(&it.to_lowercase()));
        other.or_else(|| words.next()?)
    }

    fn distances_to(&self, rule: usize) -> Vec<usize> {
        let states = &self.dfa.states;
        let mut distances = vec![usize::MAX; states.len()];
        let matching =
            (0..states.len()).filter(|&it| states[it].all_matches().any(|it| it == rule));
        let mut pending: VecDeque<_> = matching.map(|state| (state, 0)).collect();
        while let Some((state, distance)) = pending.pop_front() {
            if distances[state] == usize::MAX {
                distances[state] = distance;
                pending.extend(self.predecessors[state].iter().map(|&it| (it, distance + 1)));
            }
        }
        distances
    }

    fn walk(&self, rule: usize, mode: ModeId, random: &mut Rng) -> Option<String> {
        let distances = &self.distances[&rule];
        let (mut state, mut word) = (*self.dfa.starts[mode].last()?, String::new());
        let wandering = random.u8(1..=WANDERING as u8).into();
        loop {
            let is_wandering = word.len() < wandering;
            let limit = if is_wandering { usize::MAX } else { distances[state] };
            let next = self.dfa.states[state].next.iter().zip(&self.characters);
            let onward = next.filter(|&(&target, _)| distances[target] < limit);
            let mut moves: Vec<(usize, char)> =
                onward.flat_map(|(&target, all)| all.iter().map(move |&it| (target, it))).collect();
            if distances[state] == 0 || moves.iter().any(|&(_, it)| is_plain(it)) {
                moves.retain(|&(_, it)| is_plain(it));
            }
            let Some((target, character)) = random.choice(moves) else {
                return (distances[state] == 0).then_some(word);
            };
            word.push(character);
            state = target;
        }
    }
}
