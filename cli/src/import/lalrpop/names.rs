//! The names of the symbols in the new grammar. Nearly all are the old ones.

use std::collections::{HashMap, HashSet};

use zubr::internals::rust;

use super::ast::{Grammar, Terminal};
use crate::import::port::{RESERVED, new_name};
use crate::import::result::Notes;

pub struct Names {
    pub taken: HashSet<String>,
    changed: HashMap<String, String>,
    /// The comments that say which have changed.
    pub marks: String,
}

impl Names {
    pub fn new(grammar: &Grammar, notes: &mut Notes<'_>) -> Self {
        let mut all: Vec<_> =
            grammar.nonterminals.iter().map(|it| (&it.name.value, it.name.span)).collect();
        for (terminal, span) in grammar.declared() {
            if let Terminal::Bare(name) = terminal {
                all.push((name, span));
            }
        }
        let parameters = grammar.nonterminals.iter().flat_map(|it| &it.parameters);
        let taken = all.iter().map(|it| it.0).chain(parameters).cloned().collect();
        let mut names = Self { taken, changed: HashMap::new(), marks: String::new() };
        for (name, span) in all {
            let identifier = rust::unraw(&rust::identifier(name)).to_owned();
            let is_kept = (identifier == *name || rust::is_keyword(name))
                && !RESERVED.contains(&name.as_str());
            if !is_kept && !names.changed.contains_key(name) {
                let new = names.invent(&identifier);
                names.marks += &notes
                    .add(span, &format!("`{name}` cannot be a symbol's name, and is now `{new}`"));
                names.changed.insert(name.clone(), new);
            }
        }
        names
    }

    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        self.changed.get(name).map_or(name, String::as_str)
    }

    pub fn invent(&mut self, wish: &str) -> String {
        new_name(wish, &mut self.taken)
    }
}
