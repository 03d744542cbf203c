//! Makes the grammar of a seed.
//!
//! Each grammar has about half of the features, so that every pair of them meets, and so that the
//! code which the generator writes for the lack of one is run too. The named nonterminals come
//! first. The first rule of each leads only to later ones, so all derive a sentence.

use fastrand::Rng;

use super::model::*;
use super::spelling::Spelling;
use crate::random::Symbol;

#[derive(Clone, Copy)]
struct Features {
    end: bool,
    mid_rules: bool,
    inline: bool,
    shorthands: bool,
    keywords: bool,
    errors: bool,
    predicates: bool,
    merges: bool,
    dprec: bool,
    inherited: bool,
    spans: bool,
    cycles: bool,
    /// It has many tokens, takes them in turn and puts one after each nonterminal, so that there
    /// are few conflicts or none. Without any, the generator writes other code.
    is_tame: bool,
}

impl Features {
    fn new(mode: Mode, random: &mut Rng) -> Self {
        let is_glr = mode == Mode::Glr;
        let mut percent = |chance: u8| random.u8(0..100) < chance;
        Self {
            end: percent(40),
            mid_rules: percent(50),
            inline: percent(50),
            shorthands: percent(55),
            keywords: percent(35),
            errors: percent(40),
            predicates: percent(35),
            merges: is_glr && percent(70),
            dprec: is_glr && percent(50),
            inherited: percent(50),
            spans: percent(55),
            cycles: percent(10),
            is_tame: percent(if mode == Mode::Yacc { 70 } else { 35 }),
        }
    }
}

impl Grammar {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mode = [Mode::Fallback, Mode::Glr, Mode::Yacc][(seed % 3) as usize];
        let features = Features::new(mode, &mut random);
        loop {
            let grammar = Maker::new(mode, features, random.fork()).finish();
            if features.cycles || !grammar.has_cycle() {
                return Self { spelling: Spelling::new(&grammar, &mut random), ..grammar };
            }
        }
    }
}

/// Where symbols are being chosen.
#[derive(Clone, Copy)]
struct Site {
    /// The named nonterminal whose rule it is, or holds the shorthand.
    owner: usize,
    may_recurse: bool,
    /// The number of shorthands around it.
    depth: usize,
}

struct Maker {
    grammar: Grammar,
    features: Features,
    named_count: usize,
    last_terminal: usize,
    random: Rng,
}

impl Maker {
    fn new(mode: Mode, features: Features, mut random: Rng) -> Self {
        let kinds = ["ielr", "ielr", "ielr", "lalr", "lalr", "canonical-lr", "slr", "lr0"];
        let has_lexer = random.u8(0..4) > 0;
        let grammar = Grammar {
            mode,
            table_kind: kinds[random.usize(..kinds.len())],
            default_reduction: ["most", "most", "consistent", "accepting"][random.usize(..4)],
            has_lexer,
            has_trees: has_lexer && random.bool(),
            terminals: Vec::new(),
            nonterminals: Vec::new(),
            rules: Vec::new(),
            starts: vec![0],
            spelling: Spelling::default(),
        };
        Self { grammar, features, named_count: random.usize(3..7), last_terminal: 0, random }
    }

    fn finish(mut self) -> Grammar {
        self.declare_terminals();
        self.declare_nonterminals();
        for left in 0..self.named_count {
            self.define(left);
        }
        self.grammar
    }

    fn percent(&mut self, chance: u8) -> bool {
        self.random.u8(0..100) < chance
    }

    fn counted_type(&mut self) -> Type {
        // What `%merge` shares must be `Clone`.
        let count = COUNTED.len() - usize::from(self.features.merges);
        Type::Counted(self.random.usize(..count))
    }

    fn declare_terminals(&mut self) {
        let count = self.random.usize(if self.features.is_tame { 12..24 } else { 3..6 });
        for index in 0..count {
            let is_keyword =
                self.features.keywords && (index == 1 || index == 2 && self.percent(50));
            let value = match self.random.u8(0..10) {
                _ if is_keyword && self.grammar.has_lexer => Type::None,
                _ if is_keyword => self.grammar.terminals[0].value,
                0..4 if index > 0 => Type::None,
                4 if self.grammar.has_lexer && index > 0 => Type::Other,
                _ => self.counted_type(),
            };
            let has_placeholder =
                matches!(value, Type::Counted(_)) && !self.features.errors && self.percent(50);
            self.grammar.terminals.push(Terminal { value, is_keyword, has_placeholder });
        }
    }

    fn declare_nonterminals(&mut self) {
        let usual = self.counted_type();
        for index in 0..self.named_count {
            // Unit rules need no action only between nonterminals of one type.
            let value = match self.random.u8(0..10) {
                0 => Type::None,
                1..5 => usual,
                _ => self.counted_type(),
            };
            self.add(Form::Named, value);
            if index == 0 {
                continue;
            }
            if self.features.inline && self.percent(35) {
                self.grammar.nonterminals[index].is_inline = true;
            } else if self.features.inherited && self.percent(50) {
                let types = self.grammar.terminals.iter().map(|it| it.value);
                let types: Vec<Type> = types.filter(|it| matches!(it, Type::Counted(_))).collect();
                for _ in 0..1 + usize::from(self.percent(25)) {
                    self.grammar.nonterminals[index].context.extend(self.random.choice(&types));
                }
            } else if self.percent(25) {
                self.grammar.starts.push(index);
            }
        }
    }

    fn add(&mut self, form: Form, value: Type) -> usize {
        let nonterminal = Nonterminal { form, value, is_inline: false, context: Vec::new() };
        self.grammar.nonterminals.push(nonterminal);
        self.grammar.nonterminals.len() - 1
    }

    fn add_rule(&mut self, left: usize, right: &[Symbol], action: Action) {
        let rule = Rule { left, right: right.to_vec(), action, dprec: None, merges: false };
        self.grammar.rules.push(rule);
    }

    fn define(&mut self, left: usize) {
        let Nonterminal { value, is_inline, .. } = self.grammar.nonterminals[left];
        let merges = self.features.merges && !is_inline && value != Type::None && self.percent(85);
        let has_dprec = self.features.dprec && !is_inline && self.percent(60);
        let count = self.random.usize(2..5);
        for alternative in 0..count {
            let site = Site { owner: left, may_recurse: alternative > 0, depth: 0 };
            let mut right = Vec::new();
            let shortest = usize::from(self.features.is_tame && alternative > 0);
            let length = [0, 1, 1, 1, 2, 2, 2, 3, 3][self.random.usize(shortest..9)];
            if alternative > 0 && !is_inline && length > 0 && self.percent(20) {
                right.push(Symbol::Nonterminal(left));
            }
            let later = self.independent(Site { may_recurse: false, ..site });
            if alternative == 0 && !later.is_empty() && self.percent(30) {
                // The generator leads past chains of unit rules.
                right.push(later[0]);
            } else {
                if self.features.is_tame && length > 0 {
                    right.push(self.terminal());
                }
                for _ in right.len().min(1)..length {
                    self.extend(&mut right, site);
                }
            }
            // So that the start reaches every nonterminal.
            let next = left + 1;
            if alternative + 1 == count && next < self.named_count && !self.is_used(next, &right) {
                self.mention(next, &mut right, site);
                self.delimit(&mut right);
            }
            if self.features.errors && alternative > 0 && self.percent(25) {
                right.truncate(if alternative + 1 == count { right.len() } else { 1 });
                right.push(Symbol::Error);
                if self.percent(70) {
                    right.push(self.terminal());
                }
            }
            if self.features.end && self.percent(15) {
                right.push(Symbol::Terminal(self.grammar.end()));
            }
            let action = self.action(left, &right);
            let dprec = has_dprec.then(|| self.random.usize(1..4));
            let merges = merges && self.percent(95);
            self.grammar.rules.push(Rule { left, right, action, dprec, merges });
        }
    }

    fn is_used(&self, nonterminal: usize, right: &[Symbol]) -> bool {
        let symbol = Symbol::Nonterminal(nonterminal);
        let mut earlier = self.grammar.rules.iter().filter(|rule| rule.left < nonterminal);
        right.contains(&symbol) || earlier.any(|rule| rule.right.contains(&symbol))
    }

    fn terminal(&mut self) -> Symbol {
        let step = if self.features.is_tame { 1 } else { self.random.usize(..self.grammar.end()) };
        self.last_terminal = (self.last_terminal + step) % self.grammar.end();
        Symbol::Terminal(self.last_terminal)
    }

    fn delimit(&mut self, right: &mut Vec<Symbol>) {
        if self.features.is_tame
            && matches!(right.last(), Some(Symbol::Nonterminal(_)))
            && self.percent(90)
        {
            right.push(self.terminal());
        }
    }

    /// The named nonterminals that may stand at a site. An inlined one is never recursive.
    fn candidates(&self, site: Site) -> Vec<usize> {
        let is_inline = |it: usize| self.grammar.nonterminals[it].is_inline;
        let may_recurse = |it: usize| site.may_recurse && !(is_inline(it) && is_inline(site.owner));
        (0..self.named_count).filter(|&it| it > site.owner || may_recurse(it)).collect()
    }

    /// Adds a symbol to a right side, with any that must come with it.
    fn extend(&mut self, right: &mut Vec<Symbol>, site: Site) {
        if self.features.mid_rules && self.percent(15) {
            let value = if self.percent(70) { self.counted_type() } else { Type::None };
            right.push(self.mid_rule(right, value, site));
        }
        let is_inline = self.grammar.nonterminals[site.owner].is_inline;
        if self.features.predicates && !is_inline && self.percent(12) {
            right.push(self.predicate());
        }
        let candidate = self.random.choice(self.candidates(site));
        match candidate {
            Some(nonterminal) if self.percent(35) => self.mention(nonterminal, right, site),
            _ => right.push(self.operand(site)),
        }
        self.delimit(right);
        if self.features.predicates && !is_inline && self.percent(5) {
            right.push(self.predicate());
        }
    }

    /// Adds a named nonterminal, after the values that it inherits.
    fn mention(&mut self, nonterminal: usize, right: &mut Vec<Symbol>, site: Site) {
        for value in self.grammar.nonterminals[nonterminal].context.clone() {
            let mut donors: Vec<Symbol> = (0..self.grammar.end()).map(Symbol::Terminal).collect();
            // Merged readings evaluate a subtree once, so they must agree on what is before it.
            if !self.features.merges {
                donors.extend(self.independent(site));
            }
            donors.retain(|&it| self.grammar.type_of(it) == value && !self.grammar.is_inline(it));
            if self.features.mid_rules && !self.features.merges && self.percent(40) {
                right.push(self.mid_rule(right, value, site));
            } else {
                right.extend(self.random.choice(donors));
            }
        }
        right.push(Symbol::Nonterminal(nonterminal));
    }

    /// The candidates that inherit nothing.
    fn independent(&self, site: Site) -> Vec<Symbol> {
        let candidates = self.candidates(site).into_iter();
        let independent = candidates.filter(|&it| self.grammar.nonterminals[it].context.is_empty());
        independent.map(Symbol::Nonterminal).collect()
    }

    /// A symbol that can stand alone, as the argument of a shorthand must.
    fn operand(&mut self, site: Site) -> Symbol {
        if self.features.shorthands && site.depth < 2 && self.percent([35, 15][site.depth]) {
            return Symbol::Nonterminal(self.shorthand(Site { depth: site.depth + 1, ..site }));
        }
        if self.features.end && self.percent(6) {
            return Symbol::Terminal(self.grammar.end());
        }
        match self.random.choice(self.independent(site)) {
            Some(nonterminal) if self.percent(if self.features.is_tame { 8 } else { 20 }) => {
                nonterminal
            }
            _ => self.terminal(),
        }
    }

    fn operand_with_value(&mut self, site: Site) -> Symbol {
        let symbol = self.operand(site);
        if self.grammar.type_of(symbol) == Type::None { Symbol::Terminal(0) } else { symbol }
    }

    fn predicate(&mut self) -> Symbol {
        let left = self.add(Form::Predicate, Type::None);
        self.add_rule(left, &[], Action::Default);
        Symbol::Nonterminal(left)
    }

    fn mid_rule(&mut self, before: &[Symbol], value: Type, site: Site) -> Symbol {
        let left = self.add(Form::MidRule(before.len()), value);
        let inherited =
            if site.depth == 0 { self.grammar.nonterminals[site.owner].context.len() } else { 0 };
        let hidden =
            before.iter().rposition(|&it| self.grammar.is_inline(it)).map_or(0, |it| it + 1);
        let record = self.record(before, hidden, inherited);
        self.add_rule(left, &[], Action::Record(record));
        Symbol::Nonterminal(left)
    }

    fn shorthand(&mut self, site: Site) -> usize {
        match self.random.u8(0..12) {
            0..2 => {
                let inner = self.operand(site);
                let left = self.add(Form::Repeat(inner, '?'), Type::Other);
                self.add_rule(left, &[], Action::List);
                self.add_rule(left, &[inner], Action::List);
                left
            }
            2..6 => self.list(site),
            6..9 => self.group(site),
            _ => self.instance(site),
        }
    }

    fn list(&mut self, site: Site) -> usize {
        let element = self.operand(site);
        let (tail, nonempty, any) = if self.percent(60) {
            (vec![element], Form::Repeat(element, '+'), Form::Repeat(element, '*'))
        } else {
            let tail = vec![self.terminal(), element];
            let nonempty = Form::Call("separated_nonempty_list", tail.clone());
            (tail.clone(), nonempty, Form::Call("separated_list", tail))
        };
        let list = self.add(nonempty, Type::Other);
        self.add_rule(list, &[element], Action::List);
        self.add_rule(list, &[vec![Symbol::Nonterminal(list)], tail].concat(), Action::Append);
        if self.percent(50) {
            return list;
        }
        let left = self.add(any, Type::Other);
        self.add_rule(left, &[], Action::List);
        self.add_rule(left, &[Symbol::Nonterminal(list)], Action::Default);
        left
    }

    fn group(&mut self, site: Site) -> usize {
        if self.percent(50) {
            let right = [self.operand(site), self.operand(site)];
            let has_value = right.iter().any(|&it| self.grammar.type_of(it) != Type::None);
            let left = self.add(Form::Group, if has_value { Type::Other } else { Type::None });
            self.add_rule(left, &right, Action::Tuple);
            return left;
        }
        let value = self.counted_type();
        let left = self.add(Form::Group, value);
        for _ in 0..2 {
            let mut right = Vec::new();
            for _ in 0..self.random.usize(1..3) {
                self.extend(&mut right, site);
            }
            let record = self.record(&right, 0, 0);
            self.add_rule(left, &right, Action::Record(record));
        }
        left
    }

    /// An instance of one of the `%rule`s that `print` declares.
    fn instance(&mut self, site: Site) -> usize {
        let record = |label: usize, positions: &[isize]| {
            let reads = positions.iter().copied().map(Read::Value).collect();
            Action::Record(Record { label, reads, ..Record::default() })
        };
        let (x, token) = (self.operand_with_value(site), self.terminal());
        match self.random.u8(0..3) {
            0 if self.features.inline => {
                let left = self.add(Form::Call("either", vec![x, token]), Type::Counted(0));
                self.grammar.nonterminals[left].is_inline = true;
                self.add_rule(left, &[x], record(EITHER[0], &[1]));
                self.add_rule(left, &[token], record(EITHER[1], &[]));
                left
            }
            1 => {
                let left = self.add(Form::Call("chain", vec![x, token]), Type::Counted(1));
                self.add_rule(left, &[x], record(CHAIN[0], &[1]));
                self.add_rule(
                    left,
                    &[x, token, Symbol::Nonterminal(left)],
                    record(CHAIN[1], &[1, 3]),
                );
                left
            }
            _ => {
                let right = vec![token, x, self.terminal()];
                let left = self.add(Form::Call("between", right.clone()), self.grammar.type_of(x));
                self.add_rule(left, &right, Action::Pass(2));
                left
            }
        }
    }

    fn action(&mut self, left: usize, right: &[Symbol]) -> Action {
        let value = self.grammar.nonterminals[left].value;
        let alike: Vec<usize> = (1..=right.len())
            .filter(|&it| value != Type::None && self.grammar.type_of(right[it - 1]) == value)
            .collect();
        let keeps_first = alike.contains(&1);
        if (keeps_first || value == Type::None)
            && self.percent(if right.len() == 1 { 70 } else { 30 })
        {
            return Action::Default;
        }
        if let Some(position) = self.random.choice(alike).filter(|_| self.percent(30)) {
            return Action::Pass(position);
        }
        let mut record = self.record(right, 0, self.grammar.nonterminals[left].context.len());
        if keeps_first && self.percent(40) {
            record.reads.retain(|&read| read != Read::Value(1));
            record.reads.insert(0, Read::Value(1));
            record.is_in_place = true;
        }
        record.says_errok = right.contains(&Symbol::Error) && self.percent(40);
        Action::Record(record)
    }

    /// The action of the next rule. It reads most of `symbols`, but not the first `hidden`.
    fn record(&mut self, symbols: &[Symbol], hidden: usize, inherited: usize) -> Record {
        let mut reads = Vec::new();
        if !symbols.iter().any(|&it| self.grammar.is_inline(it)) && self.percent(80) {
            reads.extend((1 - inherited as isize..=0).map(Read::Value));
            if inherited > 0 && self.features.spans && self.percent(30) {
                reads.push(Read::Span(0));
            }
        }
        for (position, &symbol) in (1..).zip(symbols).skip(hidden) {
            if self.grammar.type_of(symbol) != Type::None && self.percent(80) {
                reads.push(Read::Value(position));
            }
            if self.features.spans && self.percent(30) {
                reads.push(Read::Span(position));
            }
        }
        if self.features.spans && self.percent(60) {
            reads.push(Read::WholeSpan);
        }
        // An action that can fail makes the parser keep spans.
        let can_fail = self.features.spans && self.percent(25);
        Record { label: self.grammar.rules.len(), reads, can_fail, ..Record::default() }
    }
}
