//! The server for the language that a grammar defines.

mod changing;
mod reading;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Error, Result};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use lsp_types::notification::ShowMessage;
use lsp_types::request::{self as requests, Request};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DocumentOnTypeFormattingOptions,
    Location, MessageType, OneOf, Range, ServerCapabilities, ShowMessageParams,
    TextDocumentPositionParams, Url,
};
use serde_json::Value;
use zubr::internals::diagnostic::{Diagnostics, Severity};
use zubr::internals::files;
use zubr::internals::grammar::Define;
use zubr::internals::source::{CfgOption, Source};

use super::session::{Answer, Client, Document, Documents, Handler, Service, typed};
use super::shapes;
use super::text::Text;
use crate::editor::{Language, Parsed, View};
use crate::interpreter;

/// How often the grammar is looked at. Not every client can watch files for a server.
const POLLING_INTERVAL: Duration = Duration::from_millis(200);

/// A language, or what is wrong with its grammar.
type Loaded = Result<Language, String>;

pub struct Server {
    /// From the last grammar that had no error.
    language: Option<Language>,
    loads: Receiver<Loaded>,
    /// The watcher ends when this is dropped.
    _is_running: Sender<()>,
    load_count: usize,
}

/// A document, as a request sees it.
struct Open<'a> {
    uri: &'a Url,
    text: &'a Text,
    view: View<'a>,
}

macro_rules! own_requests {
    ($($name:ident $method:literal -> $result:ty,)*) => {$(
        enum $name {}

        impl Request for $name {
            type Params = TextDocumentPositionParams;
            type Result = Option<$result>;
            const METHOD: &'static str = $method;
        }
    )*};
}

own_requests! {
    NextToken "zubr/nextToken" -> Range,
    PreviousToken "zubr/previousToken" -> Range,
    Partner "zubr/partner" -> Range,
    Tree "zubr/tree" -> String,
}

fn load(source: &Source, defines: &[Define]) -> Loaded {
    let mut diagnostics = Diagnostics::default();
    Language::new(source, defines, &mut diagnostics).map_err(|_| {
        let first = diagnostics.into_sorted().into_iter().find(|it| it.severity == Severity::Error);
        let span = first.as_ref().and_then(|it| it.span()).unwrap_or_default();
        let (file, line) = (source.file(span.file).name(), source.line_of(span) + 1);
        format!("{file}:{line}: {}", first.map(|it| it.message).unwrap_or_default())
    })
}

impl Server {
    pub fn start(path: &Path, defines: &[Define], cfg: &[CfgOption]) -> Result<Self> {
        let (path, cfg) = (PathBuf::from(path), cfg.to_vec());
        let read = move || {
            let mut source = files::read_grammar(&path, &path)?;
            source.cfg.clone_from(&cfg);
            Ok::<Source, String>(source)
        };
        let mut source = read().map_err(Error::msg)?;
        let ((loaded, loads), (is_running, stop)) =
            (crossbeam_channel::unbounded(), crossbeam_channel::bounded(0));
        let language = load(&source, defines).map_err(|message| _ = loaded.send(Err(message))).ok();
        let defines = defines.to_vec();
        std::thread::spawn(move || {
            while stop.recv_timeout(POLLING_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // While an editor saves the file, it can be missing for a moment.
                if let Some(new) = read().ok().filter(|it| !it.has_texts_of(&source)) {
                    source = new;
                    _ = loaded.send(load(&source, &defines));
                }
            }
        });
        Ok(Self { language, loads, _is_running: is_running, load_count: 0 })
    }

    fn open<'a>(&'a self, document: &'a mut Document<Option<Parsed>>) -> Option<Open<'a>> {
        let (language, text) = (self.language.as_ref()?, &document.text);
        let parsed = document.state.get_or_insert_with(|| language.parse(text.as_str()));
        Some(Open { uri: &document.uri, text, view: language.view(text.as_str(), parsed) })
    }

    fn answer<R: Request>(
        &self,
        document: &mut Document<Option<Parsed>>,
        parameters: Value,
        handler: impl FnOnce(&Open<'_>, R::Params) -> Result<R::Result, String>,
    ) -> Answer {
        self.open(document)
            .map_or(Ok(Value::Null), |open| typed::<R>(parameters, |it| handler(&open, it)))
    }
}

impl Service for Server {
    type State = Option<Parsed>;
    type Event = Loaded;

    fn capabilities() -> ServerCapabilities {
        // A closing word can end in any letter, and the grammar can change.
        let triggers = ('a'..='z').chain('A'..='Z').chain(")]}>".chars()).map(String::from);
        ServerCapabilities {
            completion_provider: Some(Default::default()),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
                first_trigger_character: "\n".to_owned(),
                more_trigger_character: Some(triggers.collect()),
            }),
            ..shapes::common_capabilities()
        }
    }

    fn events(&self) -> Receiver<Loaded> {
        self.loads.clone()
    }

    fn forget(state: &mut Self::State) {
        *state = None;
    }

    fn diagnose(&self, document: &mut Document<Self::State>, client: &Client) {
        let uri = document.uri.clone();
        let Some(Open { text, view, .. }) = self.open(document) else { return };
        let diagnostic = |error: &interpreter::Error| {
            // A note on the error's own place is part of its message.
            let (own, others): (Vec<_>, Vec<_>) =
                error.notes().partition(|it| it.0 == error.span());
            let lines =
                [error.message()].into_iter().chain(own.into_iter().map(|it| it.1.to_owned()));
            let related = others.into_iter().map(|(span, note)| DiagnosticRelatedInformation {
                location: Location::new(uri.clone(), text.range(span.range())),
                message: note.to_owned(),
            });
            let message = lines.collect::<Vec<_>>().join("\n");
            Diagnostic {
                severity: Some(DiagnosticSeverity::ERROR),
                source: Some("zubr".to_owned()),
                related_information: Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty()),
                ..Diagnostic::new_simple(text.range(error.span().range()), message)
            }
        };
        let diagnostics = view.errors.iter().map(diagnostic).collect();
        client.publish(document, diagnostics);
    }

    fn receive(&mut self, loaded: Loaded, documents: &mut Documents<Self::State>, client: &Client) {
        match loaded {
            Ok(language) => self.language = Some(language),
            Err(message) => {
                return client
                    .notify::<ShowMessage>(ShowMessageParams { typ: MessageType::ERROR, message });
            }
        }
        documents.values_mut().for_each(|it| (it.state, it.needs_diagnosis) = (None, true));
        self.load_count += 1;
        let tokens =
            client.capabilities.workspace.as_ref().and_then(|it| it.semantic_tokens.as_ref());
        if tokens.is_some_and(|it| it.refresh_support == Some(true)) {
            let (id, method) =
                (format!("reload {}", self.load_count), requests::SemanticTokensRefresh::METHOD);
            client.send(lsp_server::Request::new(id.into(), method.to_owned(), ()));
        }
    }

    fn handler(method: &str) -> Option<Handler<Self>> {
        use requests::*;
        super::session::route!(method {
            SemanticTokensFullRequest => |open, _| Ok(Some(open.tokens(None).into())),
            SemanticTokensRangeRequest => |open, it| Ok(Some(open.tokens(Some(it.range)).into())),
            FoldingRangeRequest => |open, _| Ok(Some(open.folds())),
            SelectionRangeRequest => |open, it| Ok(it.positions.into_iter().map(|it| open.selection(it)).collect()),
            DocumentSymbolRequest => |open, _| Ok(Some(open.outline().into())),
            DocumentHighlightRequest => |open, it| Ok(open.pair(it.text_document_position_params.position)),
            HoverRequest => |open, it| Ok(Some(open.hover(it.text_document_position_params.position))),
            Completion => |open, it| Ok(Some(open.completions(it.text_document_position.position).into())),
            NextToken => |open, it| Ok(open.motion(it.position, View::next_token)),
            PreviousToken => |open, it| Ok(open.motion(it.position, View::previous_token)),
            Partner => |open, it| Ok(open.motion(it.position, |view, at| view.partner(view.token_at(at)?))),
            Tree => |open, it| Ok(Some(open.view.show_tree(open.text.offset(it.position)))),
            Formatting => |open, it| Ok(open.indent(&it.options, None)),
            RangeFormatting => |open, it| Ok(open.indent(&it.options, Some(it.range))),
            OnTypeFormatting => |open, it| Ok(open.indent_while_typing(&it)),
            CodeActionRequest => |open, it| Ok(Some(open.tree_edits(&it))),
            PrepareRenameRequest => |open, it| Ok(open.renamable(it.position)),
            Rename => |open, it| open.set_text(it.text_document_position.position, &it.new_name).map(Some),
        })
    }
}
