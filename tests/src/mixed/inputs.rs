//! Random inputs: sentences, and sentences with a few tokens changed.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use fastrand::Rng;
use zubr_runtime::Span;

use super::model::{Form, Grammar, Type};
use super::values::{Counted, Own, Place};
use crate::random::Symbol;

const LONGEST: usize = 16;

/// A token of an input.
#[derive(Clone, Debug)]
pub struct Word {
    pub terminal: usize,
    pub text: String,
    pub span: Span,
    value: Type,
}

impl Word {
    /// A word with a value has its `number` in its text, so no two values are alike.
    pub fn new(grammar: &Grammar, terminal: usize, number: usize, start: usize) -> Self {
        let (mut text, value) = (grammar.display_name(terminal), grammar.terminals[terminal].value);
        if value != Type::None {
            text += &number.to_string();
        }
        Self { terminal, span: Span::new(start, start + text.len()), text, value }
    }

    pub fn places(&self) -> Range<Place> {
        Place(self.span.start.into())..Place(self.span.end.into())
    }

    pub fn own(&self) -> Own {
        match self.value {
            Type::Counted(0) => Own::A(self.terminal, Counted::token(&self.text)),
            Type::Counted(1) => Own::B(self.terminal, Counted::token(&self.text)),
            Type::Counted(2) => Own::C(self.terminal, Counted::token(&self.text)),
            Type::Counted(_) => Own::Unique(self.terminal, Counted::token(&self.text)),
            Type::None | Type::Other => Own::Bare(self.terminal),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Input {
    pub start: usize,
    pub text: String,
    pub words: Vec<Word>,
    /// The predicate that is false.
    pub refusing: Option<usize>,
}

impl Input {
    /// About `count` of them, all different, the shortest first.
    pub fn sample(grammar: &Grammar, start: usize, count: usize, random: &mut Rng) -> Vec<Self> {
        let mut sentences = BTreeSet::from([Vec::new()]);
        for (is_damaged, share) in [(false, count * 2 / 3), (true, count / 3)] {
            let goal = sentences.len() + share;
            for _ in 0..count * 10 {
                let mut terminals = derive(grammar, start, random);
                if is_damaged {
                    damage(grammar, &mut terminals, random);
                }
                if terminals.len() <= LONGEST && sentences.len() < goal {
                    sentences.insert(terminals);
                }
            }
        }
        let mut sentences = Vec::from_iter(sentences);
        sentences.sort_by_key(Vec::len);
        sentences.iter().map(|terminals| Self::new(grammar, start, terminals, random)).collect()
    }

    fn new(grammar: &Grammar, start: usize, terminals: &[usize], random: &mut Rng) -> Self {
        let mut input = Self { start, text: String::new(), words: Vec::new(), refusing: None };
        for (number, &terminal) in terminals.iter().enumerate() {
            input.text += &" ".repeat(usize::from(number > 0) + random.usize(0..2));
            let word = Word::new(grammar, terminal, number, input.text.len());
            input.text += &word.text;
            input.words.push(word);
        }
        if random.u8(0..4) == 0 {
            input.text += " ";
        }
        // The manual does not say whether a keyword asks predicates before it falls back.
        if !input.has_keyword(grammar) && random.u8(0..3) == 0 {
            let all = 0..grammar.nonterminals.len();
            let predicates = all.filter(|&it| grammar.nonterminals[it].form == Form::Predicate);
            input.refusing = random.choice(predicates.collect::<Vec<_>>());
        }
        input
    }

    pub fn has_keyword(&self, grammar: &Grammar) -> bool {
        self.words.iter().any(|word| grammar.is_keyword(word.terminal))
    }

    /// Where the input ends for a parser that sees only its tokens.
    pub fn last_token_end(&self) -> usize {
        self.words.last().map_or(0, |word| word.span.end)
    }
}

impl fmt::Display for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.refusing {
            Some(predicate) => write!(formatter, "{:?} with holds({predicate}) false", self.text),
            None => write!(formatter, "{:?}", self.text),
        }
    }
}

/// Takes rules at random for a while, and then the first of each nonterminal, which ends.
fn derive(grammar: &Grammar, start: usize, random: &mut Rng) -> Vec<usize> {
    let (mut terminals, mut pending) = (Vec::new(), vec![Symbol::Nonterminal(start)]);
    let mut freedom = random.usize(1..24);
    while let Some(symbol) = pending.pop().filter(|_| terminals.len() <= LONGEST) {
        match symbol {
            Symbol::Terminal(terminal) if terminal == grammar.end() => break,
            Symbol::Terminal(0) if grammar.is_keyword(1) && random.u8(0..4) == 0 => {
                terminals.push(1)
            }
            Symbol::Terminal(terminal) => terminals.push(terminal),
            Symbol::Nonterminal(left) => {
                let rules: Vec<_> = grammar.rules_of(left).collect();
                let rule = rules[if freedom > 0 { random.usize(..rules.len()) } else { 0 }];
                freedom = freedom.saturating_sub(1);
                pending.extend(rule.right.iter().rev());
            }
            Symbol::Error => {
                terminals.extend((0..random.usize(0..3)).map(|_| random.usize(..grammar.end())));
            }
            Symbol::MidRule => {}
        }
    }
    terminals
}

fn damage(grammar: &Grammar, terminals: &mut Vec<usize>, random: &mut Rng) {
    for _ in 0..random.usize(1..3) {
        let at = random.usize(..=terminals.len());
        match random.u8(0..5) {
            0 => terminals.truncate(at),
            1 | 2 if at < terminals.len() => _ = terminals.remove(at),
            _ => terminals.insert(at, random.usize(..grammar.end())),
        }
    }
}
