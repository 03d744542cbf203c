//! Random grammars, and their languages by brute force.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use serde_json::Value;

use crate::{Grammar, strings};

pub const TERMINALS: &str = "abc";

/// Small grammars whose start symbol derives a sentence. `$ZUBR_CASES` multiplies their number.
pub fn grammars(seed: u64, count: usize) -> impl Iterator<Item = Grammar> {
    let factor = std::env::var("ZUBR_CASES").map_or(1, |it| it.parse().unwrap());
    let mut random = Rng::with_seed(seed);
    let texts = std::iter::repeat_with(move || text(&mut random));
    let grammars = texts.map(|text| Grammar::new(&text));
    grammars.filter(|it| it.run("stats", "").status != 1).take(count * factor)
}

fn text(random: &mut Rng) -> String {
    let names = &["s", "x", "y", "z"][..random.u8(1..=4).into()];
    let (shortest, terminal_odds) = (random.u8(0..=1), random.u8(4..=7));
    let mut text = "%token 'a' 'b' 'c'\n%%\n".to_owned();
    for name in names {
        for _ in 0..random.u8(1..=3) {
            text += &format!("{name}:");
            for _ in 0..random.u8(shortest..=3) {
                text += &match random.u8(0..10) < terminal_odds {
                    true => format!(" '{}'", random.char('a'..='c')),
                    false => format!(" {}", random.choice(names).unwrap()),
                };
            }
            text += ";\n";
        }
    }
    text
}

pub fn strings_of_length(alphabet: &str, length: usize) -> Vec<String> {
    (0..length).fold(vec![String::new()], |shorter, _| {
        shorter
            .iter()
            .flat_map(|start| alphabet.chars().map(move |it| format!("{start}{it}")))
            .collect()
    })
}

pub struct Rules {
    pub start: String,
    pub rules: Vec<(String, Vec<String>)>,
}

impl Rules {
    /// From what `zubr transform --json` prints.
    pub fn from_json(json: &Value) -> Self {
        let rule = |rule: &Value| {
            let right = strings(&rule["right"]).into_iter().map(str::to_owned).collect();
            (rule["left"].as_str().unwrap().to_owned(), right)
        };
        let rules = json["rules"].as_array().unwrap().iter().map(rule).collect();
        Self { start: strings(&json["starts"])[0].to_owned(), rules }
    }

    /// From the text of one of [`grammars`].
    pub fn of(grammar: &Grammar) -> Self {
        let lines =
            grammar.text.lines().filter_map(|line| line.trim_end_matches(';').split_once(':'));
        let rules = lines.map(|(left, right)| {
            (left.to_owned(), right.split_whitespace().map(str::to_owned).collect())
        });
        Self { start: "s".to_owned(), rules: rules.collect() }
    }

    /// The sentences of up to `longest` characters.
    pub fn language(&self, longest: usize) -> BTreeSet<String> {
        let mut derived: HashMap<String, BTreeSet<String>> =
            TERMINALS.chars().map(|it| (format!("'{it}'"), [it.to_string()].into())).collect();
        loop {
            let mut has_grown = false;
            for (left, right) in self.rules.iter().rev() {
                let sentences =
                    right.iter().fold(BTreeSet::from([String::new()]), |starts, symbol| {
                        let ends = derived.get(symbol).into_iter().flatten();
                        let pairs =
                            ends.flat_map(|end| starts.iter().map(move |start| (start, end)));
                        pairs
                            .filter(|(start, end)| start.len() + end.len() <= longest)
                            .map(|(start, end)| start.clone() + end)
                            .collect()
                    });
                for sentence in sentences {
                    has_grown |= derived.entry(left.clone()).or_default().insert(sentence);
                }
            }
            if !has_grown {
                return derived.remove(&self.start).unwrap_or_default();
            }
        }
    }
}
