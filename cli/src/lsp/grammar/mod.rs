//! The server for `.y` files. Replies need only the passes that take linear time; the automaton
//! and the search for counterexamples run on another thread.

mod checking;
mod describing;
mod index;
mod navigation;
mod reading;

use crossbeam_channel::{Receiver, Sender};
use lsp_types::request::{self as requests, Request};
use lsp_types::{CompletionOptions, OneOf, ServerCapabilities, Url};
use serde_json::Value;
use zubr::internals::grammar::Define;
use zubr::internals::source::CfgOption;

use super::session::{Answer, Client, Document, Documents, Handler, Service, route, typed};
use super::shapes;
use checking::{Job, Report};
use reading::{Meaning, Reading};

pub struct Server {
    defines: Vec<Define>,
    cfg: Vec<CfgOption>,
    jobs: Sender<Job>,
    reports: Receiver<Report>,
}

#[derive(Default)]
pub struct State {
    reading: Option<Reading>,
    /// From the last text that had one, so that hovering goes on working in a half-typed file.
    meaning: Option<Meaning>,
}

/// A document, as a request sees it.
struct Open<'a> {
    uri: &'a Url,
    line_end: &'static str,
    reading: &'a Reading,
    meaning: Option<&'a Meaning>,
}

impl Server {
    pub fn start(defines: &[Define], cfg: &[CfgOption]) -> Self {
        let (jobs, reports) = checking::spawn(defines.to_vec());
        Self { defines: defines.to_vec(), cfg: cfg.to_vec(), jobs, reports }
    }

    fn open<'a>(&self, document: &'a mut Document<State>) -> Open<'a> {
        let State { reading, meaning } = &mut document.state;
        let reading = reading.get_or_insert_with(|| {
            let (reading, new) =
                Reading::new(&document.uri, &document.text, &self.defines, &self.cfg);
            *meaning = new.or(meaning.take());
            reading
        });
        Open {
            uri: &document.uri,
            line_end: document.text.line_end(),
            reading,
            meaning: meaning.as_ref(),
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
            && reading.source.has_texts_of(&source)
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
