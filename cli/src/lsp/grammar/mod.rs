//! The server for `.y` files. Replies need only the passes that take linear time; the automaton
//! and the search for counterexamples run on another thread.

mod checking;
mod describing;
mod index;
mod navigation;

use crossbeam_channel::{Receiver, Sender};
use lsp_types::request::{self as requests, Request};
use lsp_types::{CompletionOptions, OneOf, ServerCapabilities, Url};
use serde_json::Value;
use zubr::internals::diagnostic::{Diagnostic, Diagnostics};
use zubr::internals::grammar::{self, Define, Grammar};
use zubr::internals::source::Source;
use zubr::internals::syntax::{self, scanner};

use super::session::{Answer, Client, Document, Documents, Handler, Service, route, typed};
use super::shapes;
use super::text::Text;
use checking::{Job, Report};
use index::Index;

pub struct Server {
    defines: Vec<Define>,
    jobs: Sender<Job>,
    reports: Receiver<Report>,
}

#[derive(Default)]
pub struct State {
    reading: Option<Reading>,
    /// From the last text that had one, so that hovering goes on working in a half-typed file.
    grammar: Option<Grammar>,
}

/// What is known about one version of the text.
struct Reading {
    source: Source,
    /// The source's text. Its line ends may differ from the document's, but no position does.
    text: Text,
    tokens: Vec<scanner::Token>,
    index: Index,
    diagnostics: Vec<Diagnostic>,
    /// Whether it is worth building the automaton.
    is_sound: bool,
}

/// A document, as a request sees it.
struct Open<'a> {
    uri: &'a Url,
    line_end: &'static str,
    reading: &'a Reading,
    grammar: Option<&'a Grammar>,
}

impl Server {
    pub fn start(defines: &[Define]) -> Self {
        let (jobs, reports) = checking::spawn(defines.to_vec());
        Self { defines: defines.to_vec(), jobs, reports }
    }

    fn open<'a>(&self, document: &'a mut Document<State>) -> Open<'a> {
        let State { reading, grammar } = &mut document.state;
        let reading = reading.get_or_insert_with(|| {
            let name = document.uri.path().rsplit('/').next().unwrap_or_default();
            // A source drops a byte-order mark. This space is as wide in every encoding.
            let text = document.text.as_str();
            let spaced = text.strip_prefix('\u{feff}').map(|rest| format!("\u{3000}{rest}"));
            let source = Source::new(name, spaced.as_deref().unwrap_or(text));
            let mut diagnostics = Diagnostics::default();
            let file = syntax::parse(&source, &mut diagnostics);
            let has_parsed = !diagnostics.has_errors();
            // What follows from a syntax error is not worth showing.
            let unshown = &mut Diagnostics::default();
            let lowered = grammar::lower(
                &file,
                &self.defines,
                if has_parsed { &mut diagnostics } else { unshown },
            );
            let is_sound = has_parsed && lowered.is_ok();
            *grammar = lowered.ok().or(grammar.take());
            let tokens = scanner::scan(source.grammar(), file.dialect, &mut Vec::new());
            let (text, index) = (
                Text::new(source.text().to_owned(), document.text.encoding),
                Index::new(&source, &tokens),
            );
            Reading {
                source,
                text,
                tokens,
                index,
                diagnostics: diagnostics.into_sorted(),
                is_sound,
            }
        });
        Open {
            uri: &document.uri,
            line_end: document.text.line_end(),
            reading,
            grammar: grammar.as_ref(),
        }
    }

    fn answer<R: Request>(
        &self,
        document: &mut Document<State>,
        parameters: Value,
        handler: impl FnOnce(&Open<'_>, R::Params) -> Result<R::Result, String>,
    ) -> Answer {
        typed::<R>(parameters, |parameters| handler(&self.open(document), parameters))
    }

    fn publish(&self, document: &mut Document<State>, client: &Client) {
        let diagnostics = self.open(document).diagnostics();
        client.publish(document, diagnostics);
    }
}

impl Service for Server {
    type State = State;
    type Event = Report;

    fn capabilities() -> ServerCapabilities {
        let trigger_characters = Some(vec!["%".to_owned()]);
        ServerCapabilities {
            completion_provider: Some(CompletionOptions {
                trigger_characters,
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            ..shapes::common_capabilities()
        }
    }

    fn events(&self) -> Receiver<Report> {
        self.reports.clone()
    }

    fn forget(state: &mut State) {
        state.reading = None;
    }

    fn diagnose(&self, document: &mut Document<State>, client: &Client) {
        let Open { uri, reading, .. } = self.open(document);
        if reading.is_sound {
            _ = self.jobs.send((uri.clone(), reading.source.clone()));
        } else {
            self.publish(document, client);
        }
    }

    fn receive(&mut self, report: Report, documents: &mut Documents<State>, client: &Client) {
        let ((uri, source), diagnostics) = report;
        if let Some(document) = documents.get_mut(&uri)
            && let Some(reading) = &mut document.state.reading
            && reading.source.text() == source.text()
        {
            reading.diagnostics = diagnostics;
            self.publish(document, client);
        }
    }

    fn handler(method: &str) -> Option<Handler<Self>> {
        use requests::*;
        route!(method {
            GotoDefinition => |open, it| Ok(open.definitions(it.text_document_position_params.position).map(Into::into)),
            References => |open, it| Ok(open.references(it.text_document_position.position, it.context.include_declaration)),
            DocumentHighlightRequest => |open, it| Ok(open.highlights(it.text_document_position_params.position)),
            PrepareRenameRequest => |open, it| Ok(open.renamable(it.position)),
            Rename => |open, it| open.rename(it.text_document_position.position, &it.new_name).map(Some),
            DocumentSymbolRequest => |open, _| Ok(Some(open.outline().into())),
            Completion => |open, it| Ok(Some(open.completions(it.text_document_position.position).into())),
            HoverRequest => |open, it| Ok(open.hover(it.text_document_position_params.position)),
            SemanticTokensFullRequest => |open, _| Ok(Some(open.tokens(None).into())),
            SemanticTokensRangeRequest => |open, it| Ok(Some(open.tokens(Some(it.range)).into())),
            CodeActionRequest => |open, it| Ok(Some(open.quick_fixes(it.range))),
        })
    }
}
