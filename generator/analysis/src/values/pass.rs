//! The state that the steps of the pass share. Each step is a method, in a file of its own.

use super::model::Values;
use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::source::Source;

pub(super) struct Pass<'a> {
    pub source: &'a Source,
    pub grammar: &'a Grammar,
    pub values: &'a mut Values,
    pub diagnostics: &'a mut Diagnostics,
}
