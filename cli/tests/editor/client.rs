//! An editor, for the tests. It counts columns in UTF-16, and does so by itself.

use std::io::BufReader;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

pub const URI: &str = "file:///document";
/// Only so that a server that hangs fails its test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub uri: String,
    server: Child,
    input: ChildStdin,
    messages: Receiver<Message>,
    notifications: Vec<Notification>,
    pub capabilities: Value,
    pub text: String,
    version: i32,
}

impl Client {
    pub fn start(grammar: Option<&str>, capabilities: Value) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zubr"));
        command.arg("lsp").args(grammar.into_iter().flat_map(|path| ["--grammar", path]));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut output) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).ok()?)
                .try_for_each(|it| sender.send(it).ok())
        });
        let (notifications, text) = (Vec::new(), String::new());
        let mut client = Self {
            server,
            input,
            messages,
            notifications,
            capabilities: Value::Null,
            text,
            version: 0,
            uri: URI.to_owned(),
        };
        client.capabilities = client
            .request("initialize", json!({ "capabilities": capabilities }))
            .unwrap()["capabilities"]
            .take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn editing(grammar: Option<&str>, text: &str) -> Self {
        let mut client = Self::start(grammar, json!({}));
        client.open(text);
        client
    }

    pub fn open(&mut self, text: &str) {
        (self.text, self.version) = (text.to_owned(), self.version + 1);
        let document =
            json!({ "uri": self.uri, "languageId": "", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.to_owned(), parameters))
            .write(&mut self.input)
            .unwrap();
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, ResponseError> {
        Message::from(Request::new(1.into(), method.to_owned(), parameters))
            .write(&mut self.input)
            .unwrap();
        loop {
            match self.messages.recv_timeout(PATIENCE).unwrap() {
                Message::Response(response) => return response.response_result,
                Message::Notification(notification) => self.notifications.push(notification),
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    /// A request about the `‸` in `place`, which is a piece of the text.
    pub fn try_at(
        &mut self,
        method: &str,
        place: &str,
        mut parameters: Value,
    ) -> Result<Value, ResponseError> {
        let position = self.place(place);
        parameters["textDocument"] = json!({ "uri": self.uri });
        parameters["positions"] = json!([position]);
        if parameters["range"].is_null() {
            parameters["range"] = json!({ "start": position, "end": position });
        }
        parameters["position"] = position;
        let prefix = if method.starts_with("zubr/") { "" } else { "textDocument/" };
        self.request(&format!("{prefix}{method}"), parameters)
    }

    pub fn at(&mut self, method: &str, place: &str) -> Value {
        let options = json!({ "tabSize": 2, "insertSpaces": true });
        let context = json!({ "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 });
        self.try_at(method, place, json!({ "options": options, "context": context, "ch": "\n" }))
            .unwrap()
    }

    /// The next notification of this method that `is_wanted`.
    pub fn wait_for(&mut self, method: &str, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            match self
                .notifications
                .iter()
                .position(|it| it.method == method && is_wanted(&it.params))
            {
                Some(index) => return self.notifications.remove(index).params,
                None => match self.messages.recv_timeout(PATIENCE).unwrap() {
                    Message::Notification(notification) => self.notifications.push(notification),
                    other => panic!("{other:?}"),
                },
            }
        }
    }

    /// The text under each diagnostic of the current version, and its message.
    pub fn diagnostics(&mut self) -> Vec<(String, String)> {
        let version = self.version;
        let published =
            self.wait_for("textDocument/publishDiagnostics", |it| it["version"] == version);
        let pair = |it: &Value| {
            (self.slice(&it["range"]).to_owned(), it["message"].as_str().unwrap().to_owned())
        };
        items(&published["diagnostics"]).map(pair).collect()
    }

    pub fn place(&self, place: &str) -> Value {
        let start = self.text.find(&place.replace('‸', "")).unwrap_or_else(|| panic!("no {place}"));
        let before = &self.text[..start + place.find('‸').unwrap_or(0)];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        json!({ "line": before.matches('\n').count(), "character": column })
    }

    fn offset(&self, position: &Value) -> usize {
        let [line, column] =
            ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
        let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
        let units: Vec<u16> = self.text[start..].encode_utf16().take(column).collect();
        start + String::from_utf16(&units).unwrap().len()
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// The text under the `range` of each item.
    pub fn slices(&self, list: &Value) -> Vec<&str> {
        items(list).map(|item| self.slice(&item["range"])).collect()
    }

    /// The text after a list of edits, or after those of a workspace.
    pub fn edited(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in items(if edits.is_object() { &edits["changes"][URI] } else { edits }).rev() {
            let range = self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// Replaces the first `old`, by an incremental change.
    pub fn replace(&mut self, old: &str, new: &str) {
        let range = json!({ "start": self.place(old), "end": self.place(&format!("{old}‸")) });
        (self.text, self.version) = (self.text.replacen(old, new, 1), self.version + 1);
        let (document, change) = (
            json!({ "uri": self.uri, "version": self.version }),
            json!({ "range": range, "text": new }),
        );
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// The text after the code action with this title, if it is offered.
    pub fn after_action(&mut self, place: &str, title: &str) -> Option<String> {
        let actions = self.at("codeAction", place);
        items(&actions).find(|it| it["title"] == title).map(|it| self.edited(&it["edit"]))
    }

    pub fn renamed(&mut self, place: &str, name: &str) -> Result<String, String> {
        let edit = self
            .try_at("rename", place, json!({ "newName": name }))
            .map_err(|error| error.message)?;
        Ok(self.edited(&edit))
    }

    pub fn labels(&mut self, place: &str) -> Vec<String> {
        items(&self.at("completion", place))
            .map(|it| it["label"].as_str().unwrap().to_owned())
            .collect()
    }

    /// Each semantic token, as `class text`.
    pub fn classes(&self, tokens: &Value) -> Vec<String> {
        let legend = &self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
        let numbers: Vec<usize> =
            items(&tokens["data"]).map(|it| it.as_u64().unwrap() as usize).collect();
        let (mut line, mut column) = (0, 0);
        let token = |token: &[usize]| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let [start, end] =
                [column, column + token[2]].map(|it| json!({ "line": line, "character": it }));
            format!(
                "{} {}",
                legend[token[3]].as_str().unwrap(),
                self.slice(&json!({ "start": start, "end": end }))
            )
        };
        numbers.chunks(5).map(token).collect()
    }

    pub fn all_classes(&mut self) -> Vec<String> {
        let tokens = self.at("semanticTokens/full", "");
        self.classes(&tokens)
    }

    /// Returns the exit status.
    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub fn items(list: &Value) -> std::slice::Iter<'_, Value> {
    list.as_array().unwrap_or_else(|| panic!("{list} is no list")).iter()
}

#[track_caller]
pub fn assert_has(found: &[String], wanted: &[&str]) {
    for wanted in wanted {
        assert!(found.iter().any(|it| it == wanted), "no {wanted} in {found:?}");
    }
}
