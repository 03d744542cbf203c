//! Random LALRPOP grammars, and sentences of them.

use fastrand::Rng;

const KEYWORDS: [&str; 16] =
    ["a", "b", "c", "d", "e", "f", "if", "in", "+", "-", "*", "(", ")", ",", ";", "=="];

const MACROS: &str = r#"
Comma<T>: Vec<T> = {
    <mut all:(<T> ",")*> <last:T?> => { all.extend(last); all }
};
#[inline] Placed<T> = <@L> <T> <@R>;
Between<Open, T, Close> = Open <T> Close;
Separated<T, Separator>: Vec<T> = <mut all:(<T> Separator)*> <last:T> => { all.push(last); all };
Choice<Which>: V = {
    "if" <Name> if Which == "short" => V(format!("short {<>}")),
    "if" <Name> "in" if Which != "short" => V::of(<>),
    "==" <n:Number> if Which ~~ "^lo" => V::of(n),
};
Sum: V = {
    #[precedence(level="0")]
    Number => V::of(<>),
    "(" <Sum> ")",
    #[precedence(level="1")] #[assoc(side="right")]
    Sum "*" Sum => V::of((<>)),
    #[precedence(level="2")]
    "-" <Sum> => V::of(("minus", <>)),
    #[precedence(level="3")] #[assoc(side="left")]
    <l:@L> <a:Sum> "+" <b:Sum> <r:@R> => V::of((l, a, b, r)),
    #[precedence(level="4")] #[assoc(side="none")]
    Sum "==" Sum => V::of((<>)),
};
"#;

#[derive(Clone)]
enum Item {
    Keyword(usize),
    Name,
    Number,
    Sum,
    Nonterminal(usize),
    Repeat(Box<Item>, char),
    /// Each with whether it is selected.
    Group(Vec<(Item, bool)>),
    Call(&'static str, Vec<Item>),
    Choice(&'static str),
    Marker(&'static str),
    Error,
}

struct Nonterminal {
    is_inline: bool,
    /// It has one alternative, without an action.
    is_inferred: bool,
    alternatives: Vec<Vec<Item>>,
}

pub struct Grammar {
    random: Rng,
    /// That of the caller's tokens, if the grammar has no lexer.
    pub location: Option<&'static str>,
    recovers: bool,
    nonterminals: Vec<Nonterminal>,
    keywords_used: usize,
}

impl Grammar {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let location = random.choice([None, None, Some("usize"), Some("Place")]).unwrap();
        let (recovers, count) = (random.u8(..3) == 0, random.usize(2..6));
        let mut grammar =
            Self { random, location, recovers, nonterminals: Vec::new(), keywords_used: 0 };
        for index in 0..count {
            let is_inferred = index > 0 && grammar.percent(20);
            let is_inline = index > 0 && grammar.percent(25);
            let mut alternatives = Vec::new();
            for number in 0..if is_inferred { 1 } else { grammar.random.usize(1..4) } {
                // The first ends the recursion, and what is inferred or inline has none.
                let first = if number == 0 || is_inline { index + 1 } else { 0 };
                let is_empty = number == 1 && grammar.percent(30);
                alternatives.push(if is_empty {
                    Vec::new()
                } else {
                    grammar.sequence(first..count)
                });
            }
            grammar.nonterminals.push(Nonterminal { is_inline, is_inferred, alternatives });
        }
        grammar
    }

    fn percent(&mut self, chance: u8) -> bool {
        self.random.u8(..100) < chance
    }

    /// In turn, so that most choices are made by their first token.
    fn keyword(&mut self) -> Item {
        self.keywords_used += if self.percent(90) { 1 } else { 5 };
        Item::Keyword(self.keywords_used % KEYWORDS.len())
    }

    fn sequence(&mut self, others: std::ops::Range<usize>) -> Vec<Item> {
        let mut items = Vec::new();
        for _ in 0..self.random.usize(1..3) {
            if self.percent(75) {
                items.push(self.keyword());
            }
            let is_error = self.recovers && self.percent(25);
            items.push(if is_error { Item::Error } else { self.item(others.clone(), 2) });
        }
        if self.percent(60) {
            items.push(self.keyword());
        }
        for _ in 0..self.random.usize(..4) {
            let marker = Item::Marker(self.random.choice(["@L", "@R"]).unwrap());
            items.insert(self.random.usize(..=items.len()), marker);
        }
        items
    }

    fn item(&mut self, others: std::ops::Range<usize>, depth: usize) -> Item {
        let inner = |this: &mut Self| this.item(others.clone(), depth.saturating_sub(1));
        match self.random.u8(..if depth == 0 { 8 } else { 19 }) {
            0 => Item::Name,
            1 => Item::Number,
            2 => self.keyword(),
            3..8 if !others.is_empty() => Item::Nonterminal(self.random.usize(others.clone())),
            3..8 => Item::Name,
            8 => Item::Sum,
            9..13 => {
                Item::Repeat(inner(self).into(), self.random.choice(['?', '?', '*', '+']).unwrap())
            }
            13 | 14 => {
                let parts = [self.keyword(), inner(self), self.keyword()];
                let group = Item::Group(parts.map(|part| (part, self.percent(40))).into());
                Item::Repeat(group.into(), self.random.choice(['?', '*', '+']).unwrap())
            }
            15 => Item::Call(self.random.choice(["Comma", "Placed"]).unwrap(), vec![inner(self)]),
            16 => Item::Call("Between", vec![self.keyword(), inner(self), self.keyword()]),
            17 => Item::Call("Separated", vec![inner(self), self.keyword()]),
            _ => Item::Choice(self.random.choice(["short", "long"]).unwrap()),
        }
    }

    /// If it `is_old`, `_` comes last and no format string has a `<>`, as 0.19 needs it.
    pub fn text(&mut self, is_old: bool) -> String {
        let mut text = "use crate::{Place, Tok, V};\nuse lalrpop_util::ParseError;\n".to_owned();
        let (lexer, tokens) = match self.location {
            Some(location) => {
                let keywords: String =
                    KEYWORDS.iter().map(|it| format!("{it:?} => Tok::Word({it:?}),\n")).collect();
                let named = "NAME => Tok::Name { text: <&'input str>, .. }, DIGITS => Tok::Digits(<&'input str>)";
                (
                    format!(
                        "extern {{ type Location = {location}; type Error = u8;\nenum Tok<'input> {{ {keywords} {named} }} }}"
                    ),
                    "<'input>",
                )
            }
            None => {
                let skipping =
                    if self.percent(50) { r##"r"\s*" => { }, r"#[a-z]*" => { },"## } else { "" };
                let listed = KEYWORDS.map(|it| format!("{it:?}")).join(", ");
                let (first, last) = if is_old { (&*listed, ", _") } else { ("_", "") };
                let rungs = format!(
                    r#"match {{ r"[0-9]+" => DIGITS, {skipping} {first} }} else {{ r"[a-z0-9]+" => NAME{last} }}"#
                );
                (format!("extern {{ type Error = u8; }}\n{rungs}"), "")
            }
        };
        let macros = if is_old { &MACROS.replace("{<>}\"", "{}\", <>") } else { MACROS };
        text += &format!(
            "grammar{tokens}(log: &mut Vec<V>, limit: u32);\n{lexer}\n{macros}Name = NAME;\n"
        );
        text += "Number: u32 = DIGITS =>? <>.parse().ok().filter(|it| *it < limit).ok_or(ParseError::User { error: 1 });\n";
        for index in 0..self.nonterminals.len() {
            let Nonterminal { is_inline, is_inferred, ref alternatives } = self.nonterminals[index];
            let head = if is_inline {
                "#[inline] "
            } else if index == 0 || index == 1 && !is_inferred {
                "pub "
            } else {
                ""
            };
            text += &format!("{head}N{index}{} = {{\n", if is_inferred { "" } else { ": V" });
            for items in alternatives.clone() {
                text += &format!("    {},\n", self.alternative(index, &items, is_inferred));
            }
            text += "};\n";
        }
        text
    }

    fn alternative(&mut self, index: usize, items: &[Item], is_inferred: bool) -> String {
        let is_named = !is_inferred && self.percent(60);
        let (mut symbols, mut names) = (Vec::new(), String::new());
        for (position, item) in items.iter().enumerate() {
            let is_selected =
                !matches!(item, Item::Keyword(_)) && self.percent(90) || self.percent(15);
            symbols.push(match (is_selected, is_named) {
                (false, _) => spell(item),
                (true, false) => format!("<{}>", spell(item)),
                (true, true) => format!("<v{position}:{}>", spell(item)),
            });
            names.extend(is_selected.then(|| format!("v{position}, ")));
        }
        let value = format!("V::of(({index}, {}))", if is_named { &names } else { "<>" });
        let action = match self.random.u8(..10) {
            _ if is_inferred => String::new(),
            0 => format!(" =>? Ok({value})"),
            1 => format!(" => {{ if limit > 0 {{ return {value}; }} V::of(()) }}"),
            2 => format!(" => {{ log.push(V::of({index})); {value} }}"),
            _ => format!(" => {value}"),
        };
        symbols.join(" ") + &action
    }

    /// The words of a sentence, in which an error rule has any words.
    fn derive(&mut self, item: &Item, depth: usize, words: &mut Vec<&'static str>) {
        let count = |this: &mut Self, least: usize| {
            if depth > 6 { least } else { this.random.usize(least..3) }
        };
        match item {
            Item::Keyword(index) => words.push(KEYWORDS[*index]),
            Item::Name => words.extend(self.random.choice(["x", "ifs", "7up"])),
            Item::Number => words.push(if self.percent(4) { "500" } else { "42" }),
            Item::Sum => {
                let sums = ["1", "1 + 2 + 3", "- 1 * 2 * 3 + 4", "( 1 == 2 ) == - - 3"];
                words.extend(self.random.choice(sums).unwrap().split(' '));
            }
            Item::Nonterminal(index) => {
                let alternatives = &self.nonterminals[*index].alternatives;
                let items = alternatives
                    [if depth > 6 { 0 } else { self.random.usize(..alternatives.len()) }]
                .clone();
                items.iter().for_each(|item| self.derive(item, depth + 1, words));
            }
            Item::Repeat(inner, operator) => {
                let count = count(self, usize::from(*operator == '+')).min(if *operator == '?' {
                    1
                } else {
                    2
                });
                (0..count).for_each(|_| self.derive(inner, depth + 1, words));
            }
            Item::Group(parts) => {
                parts.iter().for_each(|part| self.derive(&part.0, depth + 1, words))
            }
            Item::Call(name @ ("Comma" | "Separated"), arguments) => {
                for number in 0..count(self, usize::from(*name == "Separated")) {
                    if number > 0 {
                        self.derive(arguments.get(1).unwrap_or(&Item::Keyword(13)), depth, words);
                    }
                    self.derive(&arguments[0], depth + 1, words);
                }
            }
            Item::Call(_, arguments) => {
                arguments.iter().for_each(|it| self.derive(it, depth + 1, words))
            }
            Item::Choice("short") => words.extend(["if", "x"]),
            Item::Choice(_) => {
                words.extend(self.random.choice([&["if", "x", "in"][..], &["==", "1"]]).unwrap())
            }
            Item::Marker(_) => {}
            Item::Error => words
                .extend((0..self.random.usize(..3)).map(|_| self.random.choice(KEYWORDS).unwrap())),
        }
    }

    /// Every other one is damaged.
    pub fn inputs(&mut self, count: usize) -> Vec<String> {
        let input = |number: usize| {
            let mut words = Vec::new();
            self.derive(&Item::Nonterminal(0), 0, &mut words);
            for _ in 0..number % 2 * self.random.usize(1..4) {
                let place = self.random.usize(..=words.len());
                let other = self.random.choice(
                    KEYWORDS.into_iter().chain(["x", "500", "?", "#c"]).collect::<Vec<_>>(),
                );
                match self.random.u8(..5) {
                    0 => words.truncate(place),
                    1 | 2 if place < words.len() => _ = words.remove(place),
                    _ => words.insert(place, other.unwrap()),
                }
            }
            words.iter().map(|word| " ".repeat(self.random.usize(1..3)) + word).collect::<String>()
                + " "
        };
        (0..count).map(input).collect()
    }
}

fn spell(item: &Item) -> String {
    match item {
        Item::Keyword(index) => format!("{:?}", KEYWORDS[*index]),
        Item::Name => "Name".to_owned(),
        Item::Number => "Number".to_owned(),
        Item::Sum => "Sum".to_owned(),
        Item::Nonterminal(index) => format!("N{index}"),
        Item::Repeat(inner, operator) => format!("{}{operator}", spell(inner)),
        Item::Group(parts) => {
            let part = |(item, is_selected): &(Item, bool)| {
                if *is_selected { format!("<{}>", spell(item)) } else { spell(item) }
            };
            format!("({})", parts.iter().map(part).collect::<Vec<_>>().join(" "))
        }
        Item::Call(name, arguments) => {
            format!("{name}<{}>", arguments.iter().map(spell).collect::<Vec<_>>().join(", "))
        }
        Item::Choice(which) => format!("Choice<{which:?}>"),
        Item::Marker(marker) => (*marker).to_owned(),
        Item::Error => "!".to_owned(),
    }
}
