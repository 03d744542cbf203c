//! What both servers do alike: start, keep documents, cancel requests, and shut down.

use std::collections::{HashMap, VecDeque};

use anyhow::{Result, ensure};
use crossbeam_channel::{Receiver, Sender, select};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{
    self, Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit,
    Notification as _, PublishDiagnostics,
};
use lsp_types::{
    ClientCapabilities, Diagnostic, NumberOrString, PublishDiagnosticsParams, ServerCapabilities,
    TextDocumentSyncKind, Url, request,
};
use serde_json::{Value, json};

use super::text::{Encoding, Text};

pub type Answer = Result<Value, (ErrorCode, String)>;
pub type Documents<State> = HashMap<Url, Document<State>>;

pub struct Document<State> {
    pub uri: Url,
    pub version: i32,
    pub text: Text,
    pub state: State,
    pub needs_diagnosis: bool,
}

pub struct Client {
    sender: Sender<Message>,
    pub capabilities: ClientCapabilities,
}

pub trait Service {
    /// What is known about a document.
    type State: Default;
    /// The result of work on another thread.
    type Event;

    fn capabilities() -> ServerCapabilities;
    fn events(&self) -> Receiver<Self::Event>;
    /// The document's text has changed.
    fn forget(state: &mut Self::State);
    /// Runs when no message is waiting, so that a burst of keystrokes is diagnosed once.
    fn diagnose(&self, document: &mut Document<Self::State>, client: &Client);
    fn receive(
        &mut self,
        event: Self::Event,
        documents: &mut Documents<Self::State>,
        client: &Client,
    );
    /// The handler for a method, if it has one.
    fn handler(method: &str) -> Option<Handler<Self>>;
}

pub type Handler<S> = fn(&S, &mut Document<<S as Service>::State>, Value) -> Answer;

/// Gives a handler its parameters with their type. Its error is for the user to read.
pub fn typed<R: request::Request>(
    parameters: Value,
    handler: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Answer {
    let parameters = serde_json::from_value(parameters)
        .map_err(|it| (ErrorCode::InvalidParams, it.to_string()))?;
    let result = handler(parameters).map_err(|message| (ErrorCode::RequestFailed, message))?;
    serde_json::to_value(result).map_err(|error| (ErrorCode::InternalError, error.to_string()))
}

impl Client {
    /// A client that has gone is noticed when its next message does not come.
    pub fn send(&self, message: impl Into<Message>) {
        _ = self.sender.send(message.into());
    }

    pub fn notify<N: notification::Notification>(&self, parameters: N::Params) {
        self.send(Notification::new(N::METHOD.to_owned(), parameters));
    }

    pub fn publish<State>(&self, document: &Document<State>, diagnostics: Vec<Diagnostic>) {
        let (uri, version) = (document.uri.clone(), Some(document.version));
        self.notify::<PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics, version });
    }

    fn reply(&self, id: RequestId, answer: Answer) {
        self.send(match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err((code, message)) => Response::new_err(id, code as i32, message),
        });
    }
}

struct Session<S: Service> {
    service: S,
    client: Client,
    encoding: Encoding,
    documents: Documents<S::State>,
    /// Messages that have been read ahead, so that a cancellation can overtake its request.
    queue: VecDeque<Message>,
    is_shut_down: bool,
}

pub fn run<S: Service>(connection: Connection, service: S) -> Result<()> {
    let (id, mut parameters) = connection.initialize_start()?;
    let offered = parameters.get_mut("capabilities").map(Value::take).unwrap_or_default();
    let capabilities: ClientCapabilities = serde_json::from_value(offered).unwrap_or_default();
    let encodings = capabilities.general.as_ref().and_then(|it| it.position_encodings.as_deref());
    let encoding = Encoding::choose(encodings.unwrap_or_default());
    let client = Client { sender: connection.sender, capabilities };
    let capabilities = ServerCapabilities {
        position_encoding: Some(encoding.kind()),
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        ..S::capabilities()
    };
    let info = json!({ "name": "zubr", "version": env!("CARGO_PKG_VERSION") });
    client.reply(id, Ok(json!({ "capabilities": capabilities, "serverInfo": info })));

    let (documents, queue) = (Documents::new(), VecDeque::new());
    let mut session = Session { service, client, encoding, documents, queue, is_shut_down: false };
    session.serve(&connection.receiver);
    ensure!(session.is_shut_down, "the client left without asking for a shutdown");
    Ok(())
}

fn read<N: notification::Notification>(notification: &mut Notification) -> Option<N::Params> {
    (notification.method == N::METHOD)
        .then(|| serde_json::from_value(notification.params.take()).ok())?
}

impl<S: Service> Session<S> {
    fn serve(&mut self, messages: &Receiver<Message>) {
        let mut events = self.service.events();
        loop {
            messages.try_iter().for_each(|message| self.enqueue(message));
            match self.queue.pop_front() {
                Some(Message::Notification(it)) if it.method == Exit::METHOD => return,
                Some(Message::Notification(notification)) => self.note(notification),
                Some(Message::Request(Request { id, method, params })) => {
                    let answer = self.answer(&method, params);
                    self.client.reply(id, answer);
                }
                Some(Message::Response(_)) => {}
                None => match self.documents.values_mut().find(|it| it.needs_diagnosis) {
                    Some(document) => {
                        document.needs_diagnosis = false;
                        self.service.diagnose(document, &self.client);
                    }
                    None => select! {
                        recv(messages) -> message => match message {
                            Ok(message) => self.enqueue(message),
                            Err(_) => return,
                        },
                        recv(events) -> event => match event {
                            Ok(event) => self.service.receive(event, &mut self.documents, &self.client),
                            Err(_) => events = crossbeam_channel::never(),
                        },
                    },
                },
            }
        }
    }

    fn enqueue(&mut self, mut message: Message) {
        let Message::Notification(notification) = &mut message else {
            return self.queue.push_back(message);
        };
        let id = match read::<Cancel>(notification).map(|it| it.id) {
            Some(NumberOrString::Number(id)) => RequestId::from(id),
            Some(NumberOrString::String(id)) => RequestId::from(id),
            None => return self.queue.push_back(message),
        };
        let is_cancelled =
            |message: &Message| matches!(message, Message::Request(it) if it.id == id);
        if let Some(index) = self.queue.iter().position(is_cancelled) {
            self.queue.remove(index);
            self.client.reply(id, Err((ErrorCode::RequestCanceled, "cancelled".to_owned())));
        }
    }

    fn answer(&mut self, method: &str, parameters: Value) -> Answer {
        if self.is_shut_down {
            return Err((ErrorCode::InvalidRequest, "the server has been shut down".to_owned()));
        }
        if method == "shutdown" {
            self.is_shut_down = true;
            self.documents.clear();
            return Ok(Value::Null);
        }
        let handler = S::handler(method)
            .ok_or((ErrorCode::MethodNotFound, format!("unknown method {method}")))?;
        let uri = parameters["textDocument"]["uri"].as_str().and_then(|uri| Url::parse(uri).ok());
        let document = uri.and_then(|uri| self.documents.get_mut(&uri));
        let document =
            document.ok_or((ErrorCode::InvalidParams, "the document is not open".to_owned()))?;
        handler(&self.service, document, parameters)
    }

    fn note(&mut self, mut notification: Notification) {
        if let Some(opened) = read::<DidOpenTextDocument>(&mut notification) {
            let lsp_types::TextDocumentItem { uri, version, text, .. } = opened.text_document;
            let (text, state) = (Text::new(text, self.encoding), S::State::default());
            self.documents
                .insert(uri.clone(), Document { uri, version, text, state, needs_diagnosis: true });
        } else if let Some(changed) = read::<DidChangeTextDocument>(&mut notification)
            && let Some(document) = self.documents.get_mut(&changed.text_document.uri)
        {
            changed.content_changes.into_iter().for_each(|change| document.text.change(change));
            (document.version, document.needs_diagnosis) = (changed.text_document.version, true);
            S::forget(&mut document.state);
        } else if let Some(closed) = read::<DidCloseTextDocument>(&mut notification)
            && let Some(document) = self.documents.remove(&closed.text_document.uri)
        {
            self.client.publish(&document, Vec::new());
        }
    }
}

/// The body of [`Service::handler`], for a service with a method `answer` for typed handlers.
macro_rules! route {
    ($method:ident { $($request:ty => $handler:expr,)* }) => {
        match $method {
            $(<$request>::METHOD => Some(|service, document, parameters| {
                service.answer::<$request>(document, parameters, $handler)
            }),)*
            _ => None,
        }
    };
}
pub(super) use route;
