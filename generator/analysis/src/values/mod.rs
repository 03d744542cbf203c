//! Gives each symbol its Rust type, and works out what each action reads.
//!
//! Afterwards each `$` and `@` in the code is a [`Variable`], and it is known which symbols need a
//! place on a value stack. This is the first pass that takes the grammar's code to be Rust.

mod body;
mod control;
mod evaluation;
mod inference;
mod inherited;
mod interface;
mod labels;
mod lifetimes;
mod lists;
mod missing_actions;
mod missing_types;
mod model;
mod names;
mod parameters;
mod pass;
mod patterns;
mod predicates;
mod reach;
mod recovery;
mod references;
mod rust_type;
mod sharing;
mod storage;
mod stream;
mod tokens;
mod types;

#[cfg(test)]
mod tests;

pub use body::{Body, Fragment, Label, Variable};
pub use control::Control;
pub use interface::Interface;
pub use model::{Evaluation, Pattern, Values};
pub use parameters::{Parameter, Passing};
pub use predicates::{Stretch, stretch};
pub use reach::reach;
pub use recovery::RecoveryNeeds;
pub use rust_type::{Form, RustType, TypeId, input_lifetime};

use crate::collections::{FastMap, IdMap, IndexVec};
use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::Grammar;
use crate::source::Source;
use crate::syntax::ast::File;
use pass::Pass;

pub fn check(
    source: &Source,
    file: &File,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Result<Values, Reported> {
    diagnostics.checked(|diagnostics| {
        let interface = Interface::read(source, file, grammar, diagnostics);
        let (types, type_of) = types::assign(source, grammar, &interface, diagnostics)?;
        let mut values = Values {
            interface,
            types,
            type_of,
            is_read: IndexVec::filled(false, grammar.symbols.len()),
            evaluations: IndexVec::filled(None, grammar.productions.len()),
            depths: FastMap::default(),
            open_lists: IdMap::new(),
            predicates: IdMap::new(),
            token_actions: IdMap::new(),
            placeholders: IdMap::new(),
            patterns: Vec::new(),
            initial_actions: Vec::new(),
            shared: IdMap::new(),
        };
        let mut pass = Pass { source, grammar, values: &mut values, diagnostics };
        pass.read_rule_actions();
        pass.read_token_code(file);
        pass.read_predicates();
        pass.find_read_symbols();
        pass.check_missing_actions();
        pass.warn_of_missing_types();
        pass.check_token_values();
        pass.warn_of_covered_patterns();
        pass.check_input();
        pass.check_stream();
        pass.locate_values_in_place();
        pass.find_open_lists();
        pass.find_shared_types();
        pass.find_hidden_lifetimes();
        pass.add_needed_bounds();
        Ok(values)
    })?
}
