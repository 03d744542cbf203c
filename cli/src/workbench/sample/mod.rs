//! Random sentences. Each is tried on the parser, because precedence declarations and the lexer
//! can refuse what the rules derive.

mod text;

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use fastrand::Rng;
use zubr::internals::automaton::Item;
use zubr::internals::collections::IndexVec;
use zubr::internals::grammar::{Grammar, Origin, RuleId, SymbolId};
use zubr::internals::lexer::Lexer;
use zubr::internals::tables::Convert;
use zubr_runtime::__private::RawTree;

use super::Budget;
use super::trees::Distances;
use crate::input::Input;
use crate::interpreter::Interpreter;
use text::Speller;

/// The derivations that are tried for one sentence, and for one rule.
const ATTEMPTS: usize = 200;
const ATTEMPTS_FOR_RULE: usize = 30;
/// The steps of one derivation, beyond those that its size allows.
const STEPS: usize = 1_000_000;

pub struct Sampler<'a> {
    interpreter: &'a Interpreter,
    grammar: &'a Grammar,
    distances: Distances<'a>,
    excesses: IndexVec<RuleId, Option<usize>>,
    /// `None` for sentences of terminals.
    speller: Option<Speller<'a>>,
    random: Rng,
    /// The rules that are in the tree of no sentence so far.
    pub uncovered: BTreeSet<RuleId>,
}

impl<'a> Sampler<'a> {
    /// The interpreter must have a lexer exactly if `lexer` is given.
    pub fn new(interpreter: &'a Interpreter, lexer: Option<&'a Lexer>, seed: u64) -> Self {
        let grammar = &interpreter.grammar;
        let speller = lexer
            .zip(interpreter.lexer.as_ref())
            .map(|(lexer, tables)| Speller::new(grammar, &lexer.dfa, tables));
        let distances = Distances::new(grammar, &grammar.starts[..1], |token| {
            token == SymbolId::END
                || !token.is_predefined() && speller.as_ref().is_none_or(|it| it.can_spell(token))
        });
        // No sentence has `error`, and no tree has a mid-rule action.
        let is_wanted = |&rule: &RuleId| {
            !grammar.is_accepting(rule)
                && !grammar.rules[rule].right.contains(&SymbolId::ERROR)
                && grammar.symbols[grammar.rules[rule].left].origin != Origin::MidRule
        };
        Self {
            interpreter,
            grammar,
            excesses: grammar.rules.ids().map(|rule| distances.excess(rule)).collect(),
            distances,
            speller,
            random: Rng::with_seed(seed),
            uncovered: grammar.rules.ids().filter(is_wanted).collect(),
        }
    }

    /// A sentence with up to `size` tokens more than the shortest.
    pub fn sentence(&mut self, size: usize) -> Result<Vec<u8>> {
        let shortest = self.distances.shortest[self.grammar.starts[0]];
        if shortest.is_some_and(|shortest| shortest.length >= STEPS) {
            bail!("even the shortest sentence is too long: it has {STEPS} tokens or more");
        }
        for attempt in 0..ATTEMPTS {
            // A shorter sentence has fewer places at which to be refused.
            let room = self.random.u64(0..=(size - size * attempt / ATTEMPTS) as u64) as usize;
            if let Some((sentence, tree)) = self.attempt(&[], room) {
                self.strike_off(&tree);
                return Ok(sentence);
            }
        }
        let advice = if self.speller.is_some() { "; --tokens leaves the lexer out" } else { "" };
        bail!("the parser accepts none of {ATTEMPTS} sentences that were tried{advice}")
    }

    /// A short sentence for each rule that the earlier ones leave out, after Purdom, "A Sentence
    /// Generator for Testing Parsers" (1972).
    pub fn cover(&mut self) -> Vec<Vec<u8>> {
        let mut sentences = Vec::new();
        for rule in self.uncovered.clone() {
            let ancestors = self.distances.ancestors(self.grammar.rules[rule].left);
            let Some(mut path) = ancestors.filter(|_| self.excesses[rule].is_some()) else {
                continue;
            };
            path.reverse();
            path.push(Item::new(rule, self.grammar.rules[rule].right.len()));
            for room in 0..ATTEMPTS_FOR_RULE {
                if !self.uncovered.contains(&rule) {
                    break;
                }
                if let Some((sentence, tree)) = self.attempt(&path, room)
                    && self.strike_off(&tree)
                {
                    sentences.push(sentence);
                }
            }
        }
        sentences
    }

    /// Says whether the tree has a rule that was not covered.
    fn strike_off(&mut self, tree: &RawTree) -> bool {
        let before = self.uncovered.len();
        for rule in tree.descendants(tree.root()).filter_map(|node| tree.rule(node)) {
            self.uncovered.remove(&rule.convert());
        }
        self.uncovered.len() < before
    }

    fn attempt(&mut self, path: &[Item], room: usize) -> Option<(Vec<u8>, RawTree)> {
        let tokens = self.derive(path, room)?;
        let bytes = match &mut self.speller {
            Some(speller) => speller.spell(&tokens, &mut self.random)?,
            None => {
                let names = tokens.iter().map(|&token| self.grammar.symbols[token].name.as_str());
                names.collect::<Vec<_>>().join(" ").into()
            }
        };
        let input = Input { bytes, ..Input::default() };
        let tree = self.interpreter.parse(&self.interpreter.lex(&input), None).ok()?;
        Some((input.bytes, tree))
    }

    /// Follows `path` down from the start symbol, and chooses all other rules at random. A rule
    /// shares its room among its nonterminals, and what one does not use goes to the next.
    fn derive(&mut self, path: &[Item], room: usize) -> Option<Vec<SymbolId>> {
        let grammar = self.grammar;
        let (mut tokens, mut spare) = (Vec::new(), 0);
        let (mut choices, mut steps) = (Budget(100 + 50 * room), Budget(STEPS + 100 * room));
        let mut pending = vec![(grammar.starts[0], path, room)];
        while let Some((symbol, path, share)) = pending.pop() {
            steps.spend(1).ok()?;
            self.distances.shortest[symbol].filter(|shortest| shortest.length < STEPS)?;
            spare += share;
            if grammar.is_terminal(symbol) {
                // A rule may have the end of the input, which needs no spelling.
                tokens.extend((symbol != SymbolId::END).then_some(symbol));
                continue;
            }
            let rule = match path.first() {
                Some(item) => item.rule,
                None if choices.spend(1).is_ok() => self.choose(symbol, &mut spare)?,
                None => self.distances.shortest_rule(symbol)?,
            };
            let (right, base) = (&grammar.rules[rule].right, pending.len());
            for (position, &child) in right.iter().enumerate().rev() {
                let is_on_path = path.first().is_some_and(|item| item.dot() == position);
                pending.push((child, if is_on_path { &path[1..] } else { &[] }, 0));
            }
            let mut heirs =
                pending[base..].iter_mut().filter(|it| !grammar.is_terminal(it.0)).peekable();
            while let Some((_, _, share)) = heirs.next() {
                *share = if heirs.peek().is_some() {
                    self.random.u64(0..=spare as u64) as usize
                } else {
                    spare
                };
                spare -= *share;
            }
        }
        Some(tokens)
    }

    /// With much room, a rule that has only terminals is less likely, since it would waste it.
    fn choose(&mut self, symbol: SymbolId, room: &mut usize) -> Option<RuleId> {
        let grammar = self.grammar;
        let fits = |&rule: &RuleId| self.excesses[rule].is_some_and(|excess| excess <= *room);
        let fitting: Vec<RuleId> = grammar.rules_of[symbol].iter().copied().filter(fits).collect();
        let mut rule = *self.random.choice(&fitting)?;
        for _ in 0..(*room / 4).min(4) {
            if grammar.rules[rule].right.iter().all(|&it| grammar.is_terminal(it)) {
                rule = *self.random.choice(&fitting)?;
            }
        }
        *room -= self.excesses[rule]?;
        Some(rule)
    }
}
