//! Predicates on spans, in random ambiguous grammars, against a count of all readings.

use std::collections::HashMap;

use fastrand::Rng;
use zubr_cli::internals::Input;
use zubr_tests::random::{Options, RandomGrammar, Rule, Symbol};
use zubr_tests::text_interpreter;

/// `@n.start` or `@n.end`. Position 0 stands for `@$`.
#[derive(Clone, Copy)]
struct Offset {
    position: usize,
    is_end: bool,
}

/// `left + slack >= right`, or its opposite.
struct Predicate {
    left: Offset,
    slack: usize,
    right: Offset,
    is_negated: bool,
}

impl Predicate {
    fn random(visible: usize, random: &mut Rng) -> Self {
        let mut offset = || Offset { position: random.usize(0..=visible), is_end: random.bool() };
        let (left, right) = (offset(), offset());
        Self { left, slack: random.usize(0..6), right, is_negated: random.u8(0..4) == 0 }
    }

    fn text(&self) -> String {
        let [left, right] = [self.left, self.right].map(|Offset { position, is_end }| {
            let name = if position == 0 { "$".to_owned() } else { position.to_string() };
            format!("@{name}.{}", if is_end { "end" } else { "start" })
        });
        let sign = if self.is_negated { "<" } else { ">=" };
        format!("%?{{ {left} + {} {sign} {right} }}", self.slack)
    }

    /// `cuts` are the numbers of tokens before each symbol so far, and after the last.
    fn holds(&self, starts: &[usize], cuts: &[usize], is_last: bool) -> bool {
        let offset = |Offset { position, is_end }| {
            let here = cuts[cuts.len() - 1];
            let (from, to) = match position {
                0 => (if is_last { cuts[0] } else { here }, here),
                _ => (cuts[position - 1], cuts[position]),
            };
            let end = starts[..to].last().map_or(0, |start| start + 2);
            if is_end || from == to { end } else { starts[from] }
        };
        (offset(self.left) + self.slack >= offset(self.right)) != self.is_negated
    }
}

/// Each `MidRule` of the grammar is a predicate, by its rule and its index there.
struct Case {
    grammar: RandomGrammar,
    predicates: HashMap<(usize, usize), Predicate>,
    text: String,
}

/// The readings of a nonterminal between two cuts.
type Counts = HashMap<(usize, usize, usize), u64>;

impl Case {
    fn new(seed: u64, random: &mut Rng) -> Self {
        let mut grammar = RandomGrammar::new(seed, Options::default()).without_useless_rules();
        let (mut predicates, mut texts) = (HashMap::new(), Vec::new());
        for (index, Rule { right, .. }) in grammar.rules.iter_mut().enumerate() {
            for _ in 0..random.usize(0..3) {
                right.insert(random.usize(right.len().min(1)..=right.len()), Symbol::MidRule);
            }
            for place in (0..right.len()).filter(|&it| right[it] == Symbol::MidRule) {
                let predicate = Predicate::random(place, random);
                texts.push(predicate.text());
                predicates.insert((index, place), predicate);
            }
        }
        let outline = grammar.render("#", |_, _| String::new());
        let text = texts.iter().fold(outline, |text, it| text.replacen('#', it, 1));
        Self { grammar, predicates, text: format!("%skip / +/\n{text}") }
    }

    fn count(&self, tokens: &[usize], starts: &[usize]) -> u64 {
        let mut counts = Counts::new();
        loop {
            let mut next = Counts::new();
            for (rule, from) in (0..self.grammar.rules.len())
                .flat_map(|rule| (0..=tokens.len()).map(move |from| (rule, from)))
            {
                for (cuts, ways) in self.readings(rule, from, tokens, starts, &counts) {
                    let key = (self.grammar.rules[rule].left, from, cuts[cuts.len() - 1]);
                    *next.entry(key).or_default() += ways;
                }
            }
            if next == counts {
                return counts.get(&(0, 0, tokens.len())).copied().unwrap_or(0);
            }
            counts = next;
        }
    }

    /// Each way to cut the tokens from `from` on among the symbols of a rule, with its readings.
    fn readings(
        &self,
        rule: usize,
        from: usize,
        tokens: &[usize],
        starts: &[usize],
        counts: &Counts,
    ) -> Vec<(Vec<usize>, u64)> {
        let right = &self.grammar.rules[rule].right;
        let mut found = vec![(vec![from], 1)];
        for (place, &symbol) in right.iter().enumerate() {
            for (cuts, ways) in std::mem::take(&mut found) {
                let here = cuts[place];
                for to in here..=tokens.len() {
                    let more = match symbol {
                        Symbol::Terminal(it) => u64::from(to == here + 1 && tokens[here] == it),
                        Symbol::Nonterminal(it) => counts.get(&(it, here, to)).map_or(0, |&it| it),
                        _ => {
                            let (predicate, is_last) =
                                (&self.predicates[&(rule, place)], place + 1 == right.len());
                            u64::from(to == here && predicate.holds(starts, &cuts, is_last))
                        }
                    };
                    found.extend((more > 0).then(|| ([&cuts[..], &[to]].concat(), ways * more)));
                }
            }
        }
        found
    }
}

#[test]
fn a_fork_keeps_just_the_readings_whose_predicates_hold() {
    let (mut accepted, mut ambiguous) = (0, 0);
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let case = Case::new(seed, random);
        let ours = text_interpreter(&case.text, &[]);
        if ours.tables.features.cycles {
            continue;
        }
        let inputs = zubr_tests::Deriver::new(&ours.grammar).inputs(16, 8, random);
        for symbols in inputs.iter().filter(|it| it.len() < 8) {
            let tokens: Vec<usize> = symbols.iter().map(|it| it.0 as usize - 3).collect();
            let (mut text, mut starts) = (String::new(), Vec::new());
            for token in &tokens {
                text += &" ".repeat(random.usize(0..3));
                starts.push(text.len());
                text += &format!("t{token}");
            }
            let (wanted, input) = (case.count(&tokens, &starts), Input::from_text(&text));
            let lexed = ours.lex(&input);
            let found = (
                ours.forest(&lexed).map_or(Some(0), |(forest, _)| forest.count().to_u64()),
                ours.parse(&lexed, None).is_ok(),
                ours.parse_recovering(&lexed, None).1.is_empty(),
            );
            assert_eq!(found, (Some(wanted), wanted > 0, wanted > 0), "{text:?} in\n{}", case.text);
            accepted += usize::from(wanted > 0);
            ambiguous += usize::from(wanted > 1);
        }
    }
    assert!(accepted > 1000 && ambiguous > 100, "{accepted}, {ambiguous}");
}
