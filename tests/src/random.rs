//! Seeded random grammars. The build script uses this file too.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Terminal(usize),
    Nonterminal(usize),
    MidRule,
    Error,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub left: usize,
    pub right: Vec<Symbol>,
    pub precedence: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub precedence: bool,
    pub mid_rules: bool,
    pub errors: bool,
}

/// Nonterminal 0 is the start, and every nonterminal derives a sentence.
#[derive(Clone, Debug)]
pub struct RandomGrammar {
    pub terminal_count: usize,
    /// Each level of precedence: a directive and its terminals.
    pub levels: Vec<(&'static str, Vec<usize>)>,
    pub rules: Vec<Rule>,
}

use Symbol::{Nonterminal, Terminal};

impl RandomGrammar {
    /// Small and wild: it may have empty rules, cycles, useless rules and any conflict.
    pub fn new(seed: u64, options: Options) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (terminal_count, nonterminal_count) = (random.usize(2..6), random.usize(1..6));
        let mut grammar = Self { terminal_count, levels: Vec::new(), rules: Vec::new() };
        for terminal in (0..terminal_count).filter(|_| options.precedence) {
            match (random.u8(0..4), grammar.levels.last_mut()) {
                (0, _) => {}
                (1, Some((_, terminals))) => terminals.push(terminal),
                _ => {
                    let directive =
                        ["%left", "%right", "%nonassoc", "%precedence"][random.usize(0..4)];
                    grammar.levels.insert(
                        random.usize(0..=grammar.levels.len()),
                        (directive, vec![terminal]),
                    );
                }
            }
        }
        for left in 0..nonterminal_count {
            for alternative in 0..random.usize(1..5) {
                // The first alternative only leads to later nonterminals, so it ends.
                let nonterminals = if alternative == 0 { left + 1 } else { 0 }..nonterminal_count;
                let length = [0, 1, 1, 2, 2, 3, 3, 4][random.usize(0..8)];
                let symbol = |position: usize| match random.u8(0..20) {
                    0 if options.mid_rules && position + 1 < length => Symbol::MidRule,
                    1 | 2 if options.errors && alternative > 0 => Symbol::Error,
                    0..10 if !nonterminals.is_empty() => {
                        Nonterminal(random.usize(nonterminals.clone()))
                    }
                    _ => Terminal(random.usize(0..terminal_count)),
                };
                let right = (0..length).map(symbol).collect();
                let precedence = (options.precedence && random.u8(0..6) == 0)
                    .then(|| random.usize(0..terminal_count));
                grammar.rules.push(Rule { left, right, precedence });
            }
        }
        grammar
    }

    /// Levels of operators with unit rules between them, which is what shortcuts are for.
    pub fn layered(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let depth = random.usize(3..7);
        let mut rules = Vec::new();
        for left in 0..depth {
            let (this, next, operator) =
                (Nonterminal(left), Nonterminal(left + 1), Terminal(random.usize(3..depth + 5)));
            let shapes = [
                vec![this, operator, next],
                vec![next, operator, this],
                vec![operator, this],
                vec![next, Symbol::MidRule, operator],
            ];
            let extra = random.choice(shapes).filter(|_| random.u8(0..5) > 0);
            rules.extend([vec![next]].into_iter().chain(extra).map(|right| Rule {
                left,
                right,
                precedence: None,
            }));
        }
        let inner = if seed.is_multiple_of(2) { Symbol::Error } else { Nonterminal(1) };
        let atoms = [
            vec![Terminal(0)],
            vec![Terminal(1), Nonterminal(0), Terminal(2)],
            vec![Terminal(2), inner, Terminal(1)],
        ];
        rules.extend(atoms.map(|right| Rule { left: depth, right, precedence: None }));
        Self { terminal_count: depth + 5, levels: Vec::new(), rules }
    }

    /// Hundreds of statements, each with its own keyword, over a layered grammar.
    pub fn large(keywords: usize) -> Self {
        let (mut grammar, random) = (Self::layered(1), &mut Rng::with_seed(1));
        let (atom, first) =
            (grammar.rules.last().map_or(0, |rule| rule.left), grammar.terminal_count);
        grammar.terminal_count += keywords;
        for keyword in first..grammar.terminal_count {
            let closer = Terminal(random.usize(first..first + 40));
            let right = [Terminal(keyword), Nonterminal(random.usize(0..atom)), closer];
            grammar.rules.push(Rule {
                left: atom,
                right: right[..if keyword % 4 == 0 { 3 } else { 1 }].to_vec(),
                precedence: None,
            });
        }
        grammar
    }

    pub fn without_useless_rules(mut self) -> Self {
        let mut used = vec![0];
        while let Some(new) = self
            .rules
            .iter()
            .filter(|rule| used.contains(&rule.left))
            .flat_map(|rule| &rule.right)
            .find_map(|symbol| match symbol {
                Nonterminal(other) if !used.contains(other) => Some(*other),
                _ => None,
            })
        {
            used.push(new);
        }
        self.rules.retain(|rule| used.contains(&rule.left));
        self
    }

    pub fn without_precedence(mut self) -> Self {
        self.levels.clear();
        self.rules.iter_mut().for_each(|rule| rule.precedence = None);
        self
    }

    /// `action` gives the text after the symbols of a rule, by its index.
    pub fn render(&self, mid_rule: &str, action: impl Fn(usize, &Rule) -> String) -> String {
        let names = |terminals: &[usize]| {
            terminals.iter().map(|terminal| format!(" T{terminal}")).collect::<String>()
        };
        let mut text: String = (0..self.terminal_count)
            .map(|it| format!("%token T{it} {} \"t{it}\"\n", 300 + it))
            .collect();
        text.extend(
            self.levels
                .iter()
                .map(|(directive, terminals)| format!("{directive}{}\n", names(terminals))),
        );
        text += "%%\n";
        for (index, rule) in self.rules.iter().enumerate() {
            let right = rule.right.iter().map(|symbol| match symbol {
                Terminal(terminal) => format!(" T{terminal}"),
                Nonterminal(nonterminal) => format!(" n{nonterminal}"),
                Symbol::MidRule => format!(" {mid_rule}"),
                Symbol::Error => " error".to_owned(),
            });
            let precedence =
                rule.precedence.map(|terminal| format!(" %prec T{terminal}")).unwrap_or_default();
            text += &format!(
                "n{}:{}{precedence} {};\n",
                rule.left,
                right.collect::<String>(),
                action(index, rule)
            );
        }
        text
    }

    pub fn text(&self) -> String {
        self.render("{}", |_, _| String::new())
    }

    /// Each value is the rule's tree as a sexp. A unit rule has no action, and so no node.
    pub fn with_rust_actions(&self) -> String {
        let action = |_, rule: &Rule| {
            if matches!(rule.right[..], [Nonterminal(_)]) {
                return String::new();
            }
            let parts = rule.right.iter().zip(1..).map(|(symbol, position)| match symbol {
                Terminal(terminal) => format!(r#", " t{terminal}""#),
                Nonterminal(_) => format!(r#", " ", &${position}"#),
                Symbol::MidRule => String::new(),
                Symbol::Error => r#", " error""#.to_owned(),
            });
            format!(r#"{{ ["(n{}"{}, ")"].concat() }}"#, rule.left, parts.collect::<String>())
        };
        format!("%define api.value.type {{String}}\n%skip / +/\n{}", self.render("{}", action))
    }
}
