//! The passes in their order, from a grammar's text to its module.

use crate::automaton::{self, Automaton};
use crate::conflicts::{self, Detail};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{self, Define, Grammar};
use crate::lexer::{self, Lexer};
use crate::source::Source;
use crate::syntax::{self, Dialect, ast};
use crate::values::{self, Control, Values};
use crate::{emit, tables};

/// Reads a grammar as far as its rules. Its code may be in any language.
pub fn read(
    source: &Source,
    defines: &[Define],
    diagnostics: &mut Diagnostics,
) -> Result<(ast::File, Grammar), Reported> {
    let file = diagnostics.checked(|diagnostics| syntax::parse(source, diagnostics))?;
    let grammar = grammar::lower(&file, defines, diagnostics)?;
    Ok((file, grammar))
}

/// A grammar in which no pass has found an error.
pub struct Checked {
    pub automaton: Automaton,
    pub lexer: Option<Lexer>,
    /// `None` if its code is not Rust.
    pub values: Option<Values>,
}

/// Runs every pass that can find a fault. One that fails does not keep the others from running.
pub fn check(
    source: &Source,
    file: &ast::File,
    grammar: &Grammar,
    detail: Detail,
    diagnostics: &mut Diagnostics,
) -> Result<Checked, Reported> {
    let values = match file.dialect {
        Dialect::Rust => Some(values::check(source, file, grammar, diagnostics)),
        Dialect::C => None,
    };
    let lexer = lexer::build(source, grammar, diagnostics);
    let automaton = automaton::build(grammar, diagnostics)?;
    conflicts::report(source, grammar, &automaton, detail, diagnostics)?;
    Ok(Checked { automaton, lexer: lexer?, values: values.transpose()? })
}

/// The Rust module for a grammar.
pub fn compile(
    source: &Source,
    defines: &[Define],
    diagnostics: &mut Diagnostics,
) -> Result<String, Reported> {
    let (file, grammar) = read(source, defines, diagnostics)?;
    if file.dialect != Dialect::Rust
        && let Some(last) = file.errors_as_rust.last()
    {
        for error in &file.errors_as_rust {
            diagnostics.push(error.clone());
        }
        return Err(diagnostics.fail(last.clone()));
    }
    let Checked { automaton, lexer, values } =
        check(source, &file, &grammar, Detail::FirstFew, diagnostics)?;
    let values = values.ok_or_else(|| {
        let error = Diagnostic::error(format!("the code in {} is not Rust", source.name()));
        diagnostics
            .fail(error.help(format!("`zubr import {} -o NEW.y` starts a port", source.name())))
    })?;
    let options = tables::Options {
        does_nothing: &|rule| values.does_nothing(&grammar, rule),
        has_predicates: !values.predicates.is_empty(),
        accepts_early: values.uses(Control::Accept),
        has_trees: grammar.settings.trees,
        forks_always: false,
    };
    let tables = tables::build(&grammar, &automaton, options);
    emit::module(source, &grammar, &values, lexer.as_ref(), &tables, diagnostics)
}
