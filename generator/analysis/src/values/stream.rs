//! Refuses what needs more of the input than a stream holds.

use super::body::{Fragment, Variable};
use super::pass::Pass;
use super::rust_type::input_lifetime;
use crate::diagnostic::Diagnostic;
use crate::rust;
use crate::source::Span;

impl Pass<'_> {
    pub(super) fn check_stream(&mut self) {
        let Some(setting) = self.grammar.settings.stream else { return };
        let mut errors = Vec::new();
        if !self.grammar.lexicon.has_lexer {
            let error = Diagnostic::error("a grammar without a lexer cannot read a stream");
            errors
                .push(error.at(setting).help("`Parser::push` takes your own tokens one at a time"));
        }
        let with_setting = |error: Diagnostic| match setting == Span::default() {
            true => error.note("`api.stream` is defined"),
            false => error.label(setting, "a stream holds only its unfinished token"),
        };

        let types = self.values.types.iter().chain(self.values.interface.types());
        let borrowing = types.filter(|it| it.generics.has_lifetime(&input_lifetime()));
        for span in borrowing.filter_map(|it| it.span()) {
            let error =
                Diagnostic::error("in a stream, nothing can borrow from the input").at(span);
            errors
                .push(with_setting(error).help("use a type that owns its data, such as `String`"));
        }
        for body in self.values.bodies() {
            for fragment in &body.fragments {
                let written = self.source.slice(fragment.span);
                let after = self.source.slice(fragment.span.after().to(body.code.span));
                let method = rust::significant_tokens(after).nth(1).map_or("", |it| it.text);
                let what = match (fragment.value, method) {
                    (Fragment::Variable(Variable::Input | Variable::Lines), _) => {
                        written.to_owned()
                    }
                    (Fragment::Variable(Variable::Lexer), "rest" | "consume") => {
                        format!("{written}.{method}")
                    }
                    _ => continue,
                };
                let error = Diagnostic::error(format!("in a stream, there is no `{what}`"));
                errors.push(with_setting(error.at(fragment.span)));
            }
        }
        for error in errors {
            self.diagnostics.push(error);
        }
    }
}
