//! Gives the alternatives that begin with a start token to a start symbol of their own.

use zubr::internals::grammar::SymbolId;
use zubr::internals::source::Span;
use zubr::internals::syntax::ast::{Alternative, Declaration, ElementKind, SymbolName};
use zubr::internals::syntax::scanner;

use super::{Original, Rewriter};
use crate::import::bison::starts::Starts;
use crate::import::comment;

impl Rewriter<'_> {
    /// Returns the `%start` for the result.
    pub(super) fn split_start(&mut self, original: &Original<'_>, starts: &Starts) -> String {
        if starts.tokens.is_empty() {
            return String::new();
        }
        let (grammar, file) = (original.grammar, original.file);
        let old = &grammar.symbols[grammar.starts[0]].name;
        let groups = || file.rules.iter().filter(|group| group.name.value == *old);
        let token_of = |alternative: &Alternative| {
            let ElementKind::Symbol(name) = &alternative.elements.first()?.kind else {
                return None;
            };
            starts.tokens.iter().copied().find(|&token| is_called(original, token, name))
        };
        // `None` is the alternatives without such a token. The first of these keeps the old name.
        let mut entries: Vec<Option<SymbolId>> =
            groups().flat_map(|it| &it.alternatives).map(token_of).collect();
        entries.sort_by_key(|&it| (it != starts.usual, it.is_some()));
        let name_of = |entry: Option<SymbolId>| {
            let mut name = old.clone();
            if entry != entries[0] {
                name += &format!(
                    "_{}",
                    entry.map_or("plain", |it| &grammar.symbols[it].name).to_lowercase()
                );
                while grammar.symbols.iter().any(|symbol| symbol.name == name) {
                    name.push('_');
                }
            }
            name
        };

        let tokens = scanner::scan(self.source.grammar(), file.dialect, &mut Vec::new());
        let bars: Vec<Span> =
            tokens.iter().map(|it| it.span).filter(|&it| self.source.slice(it) == "|").collect();
        for group in groups() {
            let mut previous = None;
            for alternative in &group.alternatives {
                let (entry, start) = (token_of(alternative), alternative.span.start);
                match (previous.replace(entry), bars.iter().rfind(|bar| bar.start <= start)) {
                    (None, _) => self.replace(group.name.span, name_of(entry)),
                    (Some(other), Some(&bar)) if other != entry => {
                        self.replace(bar, format!(";\n{}:", name_of(entry)))
                    }
                    _ => {}
                }
                if entry.is_some() {
                    self.remove_first(alternative, &name_of(entry));
                }
            }
        }
        for declaration in
            file.declarations.iter().filter(|it| matches!(it.value, Declaration::Start(_)))
        {
            self.replace(declaration.span, comment::anywhere(self.source.slice(declaration.span)));
        }
        let mut names: Vec<String> = Vec::new();
        for name in entries.iter().map(|&entry| name_of(entry)) {
            names.extend((!names.contains(&name)).then_some(name));
        }
        format!("%start {}\n", names.join(" "))
    }

    fn remove_first(&mut self, alternative: &Alternative, symbol: &str) {
        let first = &alternative.elements[0];
        let span = first.reference.as_ref().map_or(first.span, |it| first.span.to(it.span));
        let token = self.source.slice(first.span);
        self.note(
            span,
            format!("the start token `{token}` has become the start symbol `{symbol}`"),
        );
        self.replace(span, comment::anywhere(self.source.slice(span)));
        self.shortened.insert(alternative.span.start);
    }
}

fn is_called(original: &Original<'_>, token: SymbolId, name: &SymbolName) -> bool {
    let (symbol, name) = (&original.grammar.symbols[token], name.to_string());
    symbol.name == name || symbol.alias.as_ref() == Some(&name)
}
