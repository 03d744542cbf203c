//! What the importer writes is a grammar. The input is a file for flex or lrlex, and perhaps a form feed and
//! a grammar after it: for Bison, LALRPOP or grmtools. An input with neither a form feed nor a `%%` is C:
//! an action, and perhaps a vertical tab and the code that it can use.

#![no_main]

use zubr::internals::diagnostic::{Diagnostics, Severity};
use zubr::internals::pipeline;
use zubr::internals::source::Source;
use zubr_cli::internals::import;

const GRAMMAR: &str = include_str!("../../cli/tests/import/settings.y");

/// The action is that of a few rules, so that its variables and start conditions have some use.
fn lexer_around(text: &str) -> String {
    let (action, code) = text.split_once('\x0b').unwrap_or((text, ""));
    let patterns = ["[a-c]+", "<*>\"(\"|\")\"", "<P>a/b", "<Q><<EOF>>"];
    let rules = patterns.map(|pattern| format!("{pattern} %{{\n{action}\n%}}\n")).concat();
    format!("%s P\n%x Q\n%{{\n{code}\n%}}\n%%\n{rules}")
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (lexer, grammar) = text.split_once('\x0c').unwrap_or((text, GRAMMAR));
    let is_code = !text.contains('\x0c') && !text.contains("%%");
    let lexer = if is_code { lexer_around(text) } else { lexer.to_owned() };
    let Ok(imported) = import(grammar, Some(&lexer)) else { return };

    let (source, mut diagnostics) = (Source::new("new.y", &imported.text), Diagnostics::default());
    if let Ok((_, mut grammar)) = pipeline::read(&source, &[], &mut diagnostics) {
        // A lexer that is too large is not the importer's fault, so it need not be built in full.
        grammar.settings.max_lexer_states = 300;
        _ = zubr::internals::lexer::build(&source, &grammar, &mut diagnostics);
    }
    for diagnostic in diagnostics.into_sorted() {
        let shown = diagnostic.render(&source);
        let is_fault = diagnostic.severity == Severity::Error && !shown.contains("lex.max-states");
        assert!(!is_fault, "{shown}\n{}", imported.text);
    }
});
