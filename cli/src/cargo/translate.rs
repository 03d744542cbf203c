//! Changes the places and the names in a message of the compiler to those of the grammar.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticSpan, DiagnosticSpanLine};
use serde_json::json;
use zubr::internals::map::Map;
use zubr::internals::rust::{self, Kind};
use zubr::internals::source::{Source, Span};

use super::advice;
use super::module::Module;

/// Generated names, each with the reference that it stands for.
type Variables = [(String, String)];

pub struct Translator {
    root: PathBuf,
    /// By the canonical path of their modules. A module is loaded with its first message.
    maps: HashMap<PathBuf, Map>,
    modules: HashMap<String, Option<Rc<Module>>>,
}

impl Translator {
    pub fn new(root: PathBuf) -> Self {
        Self { root, maps: HashMap::new(), modules: HashMap::new() }
    }

    pub fn add_maps(&mut self, out_dir: &Path) {
        for (_, map) in Map::all_in(out_dir) {
            self.maps.extend(map.module.canonicalize().ok().map(|path| (path, map)));
        }
    }

    /// A file that a message names, with the line ends that a grammar has.
    pub fn read(&self, name: &str) -> Option<Source> {
        Source::decode(name, &fs::read(self.root.join(name)).ok()?).ok()
    }

    fn module(&mut self, name: &str) -> Option<Rc<Module>> {
        let load =
            || Module::load(self.maps.get(&self.root.join(name).canonicalize().ok()?)?, &self.root);
        self.modules.entry(name.to_owned()).or_insert_with(|| load().map(Rc::new)).clone()
    }

    /// Returns whether anything in it was about a grammar.
    pub fn translate(&mut self, diagnostic: &mut Diagnostic) -> bool {
        let mut variables = Vec::new();
        for span in diagnostic.spans.iter().flat_map(call_sites) {
            if let Some(module) = self.module(&span.file_name) {
                variables
                    .extend(module.variables(span.byte_start as usize..span.byte_end as usize));
            }
        }
        let help = self.help(diagnostic);
        let is_changed = self.translate_with(diagnostic, &variables);
        diagnostic.children.extend(help);
        is_changed
    }

    fn help(&mut self, diagnostic: &Diagnostic) -> Option<Diagnostic> {
        let primary = diagnostic.spans.iter().find(|span| span.is_primary)?;
        let (module, span) =
            call_sites(primary).find_map(|span| Some((self.module(&span.file_name)?, span)))?;
        let place = module.place(span.byte_start as usize..span.byte_end as usize)?;
        let message = advice::help(diagnostic, &module.source, place.span)?;
        // The type has no constructor.
        let fields = json!({ "message": message, "level": "help", "spans": [], "children": [] });
        serde_json::from_value(fields).ok()
    }

    fn translate_with(&mut self, diagnostic: &mut Diagnostic, variables: &Variables) -> bool {
        diagnostic.message = in_quotes(&diagnostic.message, variables);
        let mut is_changed = false;
        for span in &mut diagnostic.spans {
            span.label = span.label.as_ref().map(|label| in_quotes(label, variables));
            is_changed |= self.translate_span(span, variables);
        }
        // Advice to change what zubr has written could not be followed.
        diagnostic.children.retain(|child| child.spans.iter().all(|span| self.can_be_edited(span)));
        for child in &mut diagnostic.children {
            is_changed |= self.translate_with(child, variables);
        }
        is_changed
    }

    fn can_be_edited(&mut self, span: &DiagnosticSpan) -> bool {
        let range = span.byte_start as usize..span.byte_end as usize;
        span.suggested_replacement.is_none()
            || self
                .module(&span.file_name)
                .is_none_or(|it| it.place(range).is_some_and(|it| it.is_exact))
    }

    fn translate_span(&mut self, span: &mut DiagnosticSpan, variables: &Variables) -> bool {
        let mut is_changed = false;
        if let Some(mut expansion) = span.expansion.take() {
            is_changed = self.translate_span(&mut expansion.span, variables);
            let definition = expansion.def_site_span.as_mut();
            let is_runtimes =
                definition.as_ref().is_some_and(|it| it.file_name.ends_with("wrappers.rs"));
            if let Some(definition) = definition {
                self.translate_span(definition, variables);
            }
            let is_wrapper = is_runtimes || expansion.macro_decl_name.starts_with("__");
            if !is_wrapper || !is_changed && self.module(&span.file_name).is_none() {
                span.expansion = Some(expansion);
            } else if self.module(&span.file_name).is_none() {
                let (is_primary, label) = (span.is_primary, span.label.take());
                *span = expansion.span;
                (span.is_primary, span.label) = (is_primary, label);
                return true;
            }
        }
        if let Some(module) = self.module(&span.file_name)
            && let Some(place) = module.place(span.byte_start as usize..span.byte_end as usize)
        {
            move_to(span, &module, place.span);
            span.suggested_replacement =
                span.suggested_replacement.as_ref().map(|it| in_code(it, variables));
            return true;
        }
        is_changed
    }
}

/// A span, and then the call of each macro that it is in.
pub fn call_sites(span: &DiagnosticSpan) -> impl Iterator<Item = &DiagnosticSpan> {
    std::iter::successors(Some(span), |span| span.expansion.as_ref().map(|it| &it.span))
}

fn move_to(span: &mut DiagnosticSpan, module: &Module, place: Span) {
    let file = module.source.file(place.file);
    let position = |offset: usize| {
        let line = file.line_of(offset);
        (line + 1, file.text()[file.line_start(line)..offset].chars().count() + 1)
    };
    span.file_name = file.name().to_owned();
    span.byte_start = module.saved_offset(place) as u32;
    span.byte_end = module.saved_offset(place.after()) as u32;
    (span.line_start, span.column_start) = position(place.start);
    (span.line_end, span.column_end) = position(place.end);
    let line = |number: usize| -> Option<DiagnosticSpanLine> {
        let text = file.text()[file.line_start(number - 1)..file.line_start(number)]
            .trim_end_matches('\n');
        let start = if number == span.line_start { span.column_start } else { 1 };
        let end = if number == span.line_end { span.column_end } else { text.chars().count() + 1 };
        // The type has no constructor.
        serde_json::from_value(
            json!({ "text": text, "highlight_start": start, "highlight_end": end }),
        )
        .ok()
    };
    span.text = (span.line_start..=span.line_end).filter_map(line).collect();
}

/// A message with the grammar's names in its backticks. A field may have the name of a value.
fn in_quotes(message: &str, variables: &Variables) -> String {
    let parts: Vec<&str> = message.split('`').collect();
    let part = |(index, &text): (usize, &&str)| {
        let is_code =
            index % 2 == 1 && !parts[index - 1].ends_with("field ") && !text.starts_with('\'');
        if is_code { in_code(text, variables) } else { text.to_owned() }
    };
    parts.iter().enumerate().map(part).collect::<Vec<_>>().join("`")
}

fn in_code(code: &str, variables: &Variables) -> String {
    let mut written = String::new();
    for token in rust::tokens(code) {
        let is_variable = token.kind == Kind::Word
            && !written.ends_with(['.', ':', '$'])
            && !code[token.end()..].starts_with([':', '(', '!']);
        match variables.iter().find(|(name, _)| is_variable && name == token.text) {
            Some((_, reference)) => written += reference,
            None => written += token.text,
        }
    }
    written
}
