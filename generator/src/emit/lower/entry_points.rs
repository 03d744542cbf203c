//! The public functions that parse, and their names.

use std::collections::HashSet;

use crate::collections::IndexVec;
use crate::diagnostic::Diagnostic;
use crate::emit::model::{EntryPoint, Job};
use crate::grammar::{Grammar, SymbolId};
use crate::rust;

pub(super) fn entry_points(
    grammar: &Grammar,
    identifiers: &IndexVec<SymbolId, String>,
) -> Result<Vec<EntryPoint>, Diagnostic> {
    let settings = &grammar.settings;
    let named: Vec<(usize, String)> = (grammar.starts.iter().enumerate())
        .map(|(start, &symbol)| (start, format!("parse_{}", rust::unraw(&identifiers[symbol]))))
        .collect();
    let first = [(0, "parse".to_owned())];
    let of_several = if named.len() > 1 { &named[..] } else { &[] };
    let stems = [&first[..], of_several].concat();

    let mut list = List { entry_points: Vec::new(), names: HashSet::new() };
    if settings.trees {
        list.add_trees(&first);
    }
    if let Some((start, name)) = list.add_values(grammar, &stems, false) {
        let error = Diagnostic::error(format!("two generated functions would be named `{name}`"));
        let span = grammar.symbols[grammar.starts[start]].span;
        return Err(error.label(span, "this start symbol needs another name"));
    }
    // A released grammar may have start symbols such as `a` and `a_tree`, so these give way.
    if settings.trees {
        list.add_trees(&named);
    }
    if settings.trace {
        list.add_values(grammar, &stems, true);
    }
    for (start, stem) in stems.iter().filter(|_| settings.partial) {
        list.add(stem, *start, Job::Partial);
    }
    Ok(list.entry_points)
}

struct List {
    entry_points: Vec<EntryPoint>,
    names: HashSet<String>,
}

impl List {
    /// Returns whether the name was free.
    fn add(&mut self, stem: &str, start: usize, job: Job) -> bool {
        let name = stem.to_owned() + &job.ending();
        let is_free = self.names.insert(name.clone());
        if is_free {
            self.entry_points.push(EntryPoint { name, start, job });
        }
        is_free
    }

    fn add_trees(&mut self, stems: &[(usize, String)]) {
        for (start, stem) in stems {
            self.add(stem, *start, Job::Tree);
            self.add(stem, *start, Job::Forest);
        }
    }

    /// Returns the first that it had to leave out.
    fn add_values(
        &mut self,
        grammar: &Grammar,
        stems: &[(usize, String)],
        traces: bool,
    ) -> Option<(usize, String)> {
        let mut left_out = None;
        for (start, stem) in stems {
            for (takes_tokens, recovers) in
                [(false, false), (false, true), (true, false), (true, true)]
            {
                let job = Job::Value { takes_tokens, recovers, traces };
                if (takes_tokens || grammar.lexicon.has_lexer) && !self.add(stem, *start, job) {
                    left_out.get_or_insert((*start, stem.clone() + &job.ending()));
                }
            }
        }
        left_out
    }
}
