//! Random grammars that are full of shorthands, and the same written out. The build script uses
//! this file too.

use fastrand::Rng;
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::pipeline::{self, Machine};
use zubr::internals::source::Source;

const TOKENS: [char; 6] = ['A', 'B', 'C', 'D', 'E', 'F'];

#[derive(Clone, Debug, PartialEq)]
enum Item {
    Token(char),
    Nonterminal(usize),
    /// `(A | B)`
    Choice(char, char),
    /// `(x y)`
    Pair(Box<Item>, Box<Item>),
    /// `x?`, `x*` or `x+`
    Repeat(Box<Item>, char),
}

/// The alternatives of each nonterminal.
pub struct Grammar(Vec<Vec<Vec<Item>>>);

/// What a parser must make of some text.
#[derive(Debug, Default)]
pub struct Sentence {
    pub text: String,
    pub value: String,
    /// The tree, with parentheses around each node.
    pub shape: String,
}

impl Item {
    fn random(later: &[usize], depth: usize, random: &mut Rng) -> Self {
        let token = random.usize(..TOKENS.len());
        let inner = |random: &mut Rng| Box::new(Self::random(later, depth - 1, random));
        match random.u8(if depth == 0 { 0..5 } else { 0..13 }) {
            0 if !later.is_empty() => Self::Nonterminal(later[random.usize(..later.len())]),
            0..5 => Self::Token(TOKENS[token]),
            5 => Self::Choice(TOKENS[token], TOKENS[(token + 1) % TOKENS.len()]),
            6 => Self::Pair(inner(random), inner(random)),
            mark => Self::Repeat(inner(random), ['?', '*', '?', '+', '?', '*'][mark as usize - 7]),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Token(token) => token.to_string(),
            Self::Nonterminal(number) => format!("n{number}"),
            Self::Choice(first, second) => format!("({first} | {second})"),
            Self::Pair(first, second) => format!("({} {})", first.text(), second.text()),
            Self::Repeat(inner, mark) => format!("{}{mark}", inner.text()),
        }
    }

    /// The sequences that it stands for. A list stays a nonterminal, with its place in `lists`.
    fn cases(&self, lists: &mut Vec<Item>) -> Vec<String> {
        match self {
            Self::Token(_) | Self::Nonterminal(_) => vec![self.text()],
            Self::Choice(first, second) => vec![first.to_string(), second.to_string()],
            Self::Pair(first, second) => cases(&[(**first).clone(), (**second).clone()], lists),
            Self::Repeat(inner, '?') => [vec![String::new()], inner.cases(lists)].concat(),
            Self::Repeat(inner, mark) => {
                if !lists.contains(inner) {
                    lists.push((**inner).clone());
                }
                let list = format!("list{}", lists.iter().take_while(|&it| it != &**inner).count());
                if *mark == '*' { vec![String::new(), list] } else { vec![list] }
            }
        }
    }
}

fn cases(items: &[Item], lists: &mut Vec<Item>) -> Vec<String> {
    let mut all = vec![String::new()];
    for item in items {
        let ends = item.cases(lists);
        all = all.iter().flat_map(|it| ends.iter().map(move |end| format!("{it} {end}"))).collect();
    }
    all
}

impl Grammar {
    /// Only a rule between two tokens leads back, so every nonterminal derives a sentence.
    pub fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (count, mut nonterminals) = (random.usize(1..4), Vec::new());
        for left in 0..count {
            let later: Vec<usize> = (left + 1..count).collect();
            let mut alternatives = Vec::new();
            for _ in 0..random.usize(2..4) {
                let length = random.usize(1..4);
                let mut items: Vec<Item> =
                    (0..length).map(|_| Item::random(&later, random.usize(1..3), random)).collect();
                items.extend(random.choice(TOKENS).map(Item::Token));
                alternatives.push(items);
            }
            if random.u8(0..3) == 0 {
                let inner = Item::Repeat(Item::Nonterminal(0).into(), '?');
                alternatives.push(vec![Item::Token('F'), inner, Item::Token('E')]);
            }
            nonterminals.push(alternatives);
        }
        Self(nonterminals)
    }

    /// Each action shows its values with their spans.
    pub fn text(&self) -> String {
        let mut text = "%define api.tree\n%define api.value.type {Shown}\n\
            %code { use crate::shorthands::Shown; }\n"
            .to_owned();
        text.extend(TOKENS.map(|token| format!("%token {token} /{token}/\n")));
        text += "%%\n";
        for (left, alternatives) in self.0.iter().enumerate() {
            for items in alternatives {
                let symbols: Vec<String> = items.iter().map(Item::text).collect();
                let reads: String =
                    (1..=items.len()).map(|it| format!("(&${it}, @{it}), ")).collect();
                text += &format!("n{left}: {} {{ Shown::new(&[{reads}]) }} ;\n", symbols.join(" "));
            }
        }
        text
    }

    pub fn written_out(&self) -> String {
        let mut text = format!("%token {}\n%%\n", TOKENS.map(String::from).join(" "));
        let mut lists = Vec::new();
        for (left, alternatives) in self.0.iter().enumerate() {
            for items in alternatives {
                text += &format!("n{left}: {} ;\n", cases(items, &mut lists).join(" | "));
            }
        }
        let mut done = 0;
        while let Some(element) = lists.get(done).cloned() {
            for case in element.cases(&mut lists) {
                text += &format!("list{done}: {case} | list{done} {case} ;\n");
            }
            done += 1;
        }
        text
    }

    pub fn sentence(&self, random: &mut Rng) -> Sentence {
        let mut sentence = Sentence::default();
        sentence.value = self.derive(&Item::Nonterminal(0), &mut sentence, random);
        sentence
    }

    /// Adds to the text and the shape, and gives the value.
    fn derive(&self, item: &Item, so_far: &mut Sentence, random: &mut Rng) -> String {
        if let Item::Token(token) = item {
            so_far.text.push(*token);
            so_far.shape.push(*token);
            return format!("\"{token}\"");
        }
        so_far.shape.push('(');
        let value = match item {
            Item::Token(_) => unreachable!("it has no node"),
            &Item::Choice(first, second) => self.derive(
                &Item::Token(if random.bool() { first } else { second }),
                so_far,
                random,
            ),
            Item::Pair(first, second) => {
                let values = [first, second].map(|it| self.derive(it, so_far, random));
                format!("({})", values.join(", "))
            }
            Item::Nonterminal(left) => {
                let mut parts = String::new();
                for item in &self.0[*left][random.usize(..self.0[*left].len())] {
                    let (start, value) = (so_far.text.len(), self.derive(item, so_far, random));
                    parts += &format!("{value}@{start}..{} ", so_far.text.len());
                }
                format!("<{parts}>")
            }
            Item::Repeat(_, '?') if random.bool() => "None".to_owned(),
            Item::Repeat(inner, '?') => format!("Some({})", self.derive(inner, so_far, random)),
            Item::Repeat(_, '*') if random.bool() => "[]".to_owned(),
            Item::Repeat(inner, '*') => {
                self.derive(&Item::Repeat(inner.clone(), '+'), so_far, random)
            }
            Item::Repeat(inner, _) => {
                let (count, mut elements) = (random.usize(1..4), Vec::new());
                so_far.shape += &"(".repeat(count - 1);
                for rest in (0..count).rev() {
                    elements.push(self.derive(inner, so_far, random));
                    so_far.shape.extend((rest > 0).then_some(')'));
                }
                format!("[{}]", elements.join(", "))
            }
        };
        so_far.shape.push(')');
        value
    }
}

/// The automaton of a grammar, and whether shorthands were written out for it.
pub fn machine(text: &str) -> Machine {
    let (source, diagnostics) = (Source::new("test.y", text), &mut Diagnostics::default());
    let machine = pipeline::read(&source, &[], diagnostics)
        .and_then(|(_, grammar)| Machine::build(&source, &grammar, diagnostics));
    machine.unwrap_or_else(|_| panic!("this is refused:\n{text}"))
}
