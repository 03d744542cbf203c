//! The passes in their order, from a grammar's text to its module.

pub use crate::machine::Machine;

use crate::conflicts::{self, Detail};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::emit::{self, Compiled};
use crate::grammar::{self, Define, Grammar};
use crate::lexer::{self, Lexer};
use crate::messages::{self, Message};
use crate::source::Source;
use crate::syntax::{self, Dialect, ast};
use crate::values::{self, Control, RecoveryNeeds, Values};
use crate::{advice, tables};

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
    pub machine: Machine,
    pub lexer: Option<Lexer>,
    pub messages: Vec<Message>,
    /// `None` if its code is not Rust.
    pub values: Option<Values>,
}

/// Runs every pass that can find a fault. One that fails does not keep the others from running.
pub fn check(
    source: &Source,
    file: &ast::File,
    written: &Grammar,
    detail: Detail,
    diagnostics: &mut Diagnostics,
) -> Result<Checked, Reported> {
    let machine = Machine::build(source, written, diagnostics);
    let grammar = machine.as_ref().map_or(written, |machine| machine.grammar(written));
    let values = match file.dialect {
        Dialect::Rust => Some(values::check(source, file, grammar, diagnostics)),
        Dialect::C => None,
    };
    let lexer = lexer::build(source, grammar, diagnostics);
    let machine = machine?;
    let grammar = machine.grammar(written);
    let mut findings = conflicts::find(source, grammar, &machine.automaton, detail, diagnostics);
    let subject = advice::Subject { source, file, grammar, automaton: &machine.automaton };
    advice::add(subject, matches!(values, Some(Ok(_))), detail, &mut findings);
    findings.report(diagnostics)?;
    let lexer = lexer?;
    if let Some(lexer) = &lexer {
        lexer::shadows::warn(source, grammar, &machine.automaton, lexer, diagnostics);
    }
    let messages = messages::resolve(grammar, &machine.automaton, lexer.as_ref(), diagnostics)?;
    Ok(Checked { machine, lexer, messages, values: values.transpose()? })
}

/// The Rust module for a grammar.
pub fn compile(
    source: &Source,
    defines: &[Define],
    diagnostics: &mut Diagnostics,
) -> Result<Compiled, Reported> {
    let (file, written) = read(source, defines, diagnostics)?;
    if file.dialect != Dialect::Rust
        && let Some(last) = file.errors_as_rust.last()
    {
        for error in &file.errors_as_rust {
            diagnostics.push(error.clone());
        }
        return Err(diagnostics.fail(last.clone()));
    }
    let Checked { machine, lexer, messages, values } =
        check(source, &file, &written, Detail::FirstFew, diagnostics)?;
    let values = values.ok_or_else(|| {
        let error = Diagnostic::error(format!("the code in {} is not Rust", source.name()));
        diagnostics
            .fail(error.help(format!("`zubr import {} -o NEW.y` starts a port", source.name())))
    })?;
    let (grammar, traces) = (machine.grammar(&written), written.settings.trace);
    let options = tables::Options {
        does_nothing: &|rule| values.does_nothing(grammar, rule),
        has_predicates: !values.predicates.is_empty(),
        accepts_early: values.uses(Control::Accept),
        has_trees: grammar.settings.trees,
        traces,
        messages: &messages,
        recovery: &RecoveryNeeds::new(source, grammar, &values),
    };
    let tables = tables::build(grammar, &machine.automaton, options);
    let passes = emit::Passes {
        written: &written,
        grammar,
        values: &values,
        lexer: lexer.as_ref(),
        tables: &tables,
    };
    emit::module(source, passes, diagnostics)
}
