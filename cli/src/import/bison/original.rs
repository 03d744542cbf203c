//! The Bison grammar as it was read.

use zubr::internals::grammar::Grammar;
use zubr::internals::source::Source;
use zubr::internals::syntax::ast::{Declaration, File};

pub struct Original<'a> {
    pub source: &'a Source,
    pub file: &'a File,
    pub grammar: &'a Grammar,
}

impl Original<'_> {
    /// The value of a `%define`, under any of its names.
    pub fn define(&self, names: &[&str]) -> Option<&str> {
        self.file.declarations.iter().find_map(|declaration| match &declaration.value {
            Declaration::Define { name, value } if names.contains(&&*name.value) => {
                value.as_ref().map(|value| &*value.value)
            }
            _ => None,
        })
    }
}
