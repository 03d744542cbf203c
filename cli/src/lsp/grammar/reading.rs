//! What is known about one version of a document, from the passes that take linear time.

use lsp_types::Url;
use zubr::internals::collections::{Id, IndexVec};
use zubr::internals::diagnostic::{Diagnostic, Diagnostics};
use zubr::internals::files;
use zubr::internals::grammar::{self, Define, Grammar};
use zubr::internals::source::{CfgOption, FileId, Source, Span};
use zubr::internals::syntax::{self, scanner};
use zubr::internals::values::{self, Values};

use super::index::Index;
use crate::includer;
use crate::lsp::text::Text;

pub struct Reading {
    /// The whole grammar. The files other than the document are as they were saved.
    pub source: Source,
    /// The document. It is not the first file if it is included.
    pub file: FileId,
    /// The source's texts. Their line ends may differ from the editor's, but no position does.
    pub texts: IndexVec<FileId, Text>,
    /// Those of the document.
    pub tokens: Vec<scanner::Token>,
    pub index: Index,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether it is worth building the automaton.
    pub is_sound: bool,
}

pub struct Meaning {
    pub grammar: Grammar,
    /// They are only worked out if a type is inferred.
    pub values: Option<Values>,
}

impl Reading {
    pub fn new(
        uri: &Url,
        text: &Text,
        defines: &[Define],
        cfg: &[CfgOption],
    ) -> (Self, Option<Meaning>) {
        let (mut source, file) = assemble(uri, text.as_str());
        source.cfg = cfg.to_vec();
        let mut diagnostics = Diagnostics::default();
        let tree = syntax::parse(&source, &mut diagnostics);
        let has_parsed = !diagnostics.has_errors();
        // What follows from a syntax error is not worth showing.
        let unshown = &mut Diagnostics::default();
        let lowered =
            grammar::lower(&tree, defines, if has_parsed { &mut diagnostics } else { unshown });
        let meaning = lowered.ok().map(|grammar| {
            let infers = grammar.symbols.iter().any(|symbol| symbol.is_inferred);
            let values = infers.then(|| values::check(&source, &tree, &grammar, unshown).ok());
            Meaning { values: values.flatten(), grammar }
        });

        let scan = |file| scanner::scan(file, tree.dialect, &mut Vec::new());
        let mut tokens: Vec<Vec<scanner::Token>> = source.files().iter().map(scan).collect();
        let reading = Self {
            file,
            texts: source
                .files()
                .iter()
                .map(|it| Text::new(it.text().to_owned(), text.encoding))
                .collect(),
            index: Index::new(&source, &tokens),
            tokens: tokens.swap_remove(file.index()),
            diagnostics: diagnostics.into_sorted(),
            is_sound: has_parsed && meaning.is_some(),
            source,
        };
        (reading, meaning)
    }

    /// The document's text.
    pub fn text(&self) -> &Text {
        &self.texts[self.file]
    }

    /// Where the document shows a place: there, or at the `%include` that leads to it.
    pub fn nearest(&self, mut span: Span) -> Option<Span> {
        // A file is first included by an earlier one, so this ends.
        while span.file > self.file {
            span = self.source.includes.iter().find(|(_, file)| *file == Ok(span.file))?.0;
        }
        (span.file == self.file).then_some(span)
    }
}

/// The grammar that a document is or belongs to, and which of its files the document is.
fn assemble(uri: &Url, text: &str) -> (Source, FileId) {
    // A source drops a byte-order mark. This space is as wide in every encoding.
    let spaced = text.strip_prefix('\u{feff}').map(|rest| format!("\u{3000}{rest}"));
    let text = spaced.as_deref().unwrap_or(text);
    let mut source = Source::new(uri.path().rsplit('/').next().unwrap_or_default(), text);
    let Ok(path) = uri.to_file_path() else { return (source, FileId::GRAMMAR) };
    if let Some(found) = includer::find(&path, text) {
        return found;
    }
    files::read_includes(&mut source, &path, None);
    (source, FileId::GRAMMAR)
}
