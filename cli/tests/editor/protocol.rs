//! What the protocol asks of any server.

use lsp_server::{Connection, ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

use crate::JSON;
use crate::client::{Client, URI};

#[test]
fn columns_are_in_the_encoding_that_was_agreed() {
    for (offered, agreed, column) in [
        (json!(["utf-8", "utf-16"]), "utf-8", 7),
        (json!(["utf-32"]), "utf-32", 4),
        (json!(["other"]), "utf-16", 5),
    ] {
        let mut client =
            Client::start(Some(JSON), json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(client.capabilities["positionEncoding"], agreed);
        client.open("[\"🦬\"]");
        let closer = client.at("zubr/partner", "[");
        assert_eq!(closer["start"]["character"], column);
        let change = json!({ "range": closer, "text": "\r]" });
        client.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [change] }),
        );
        assert_eq!(client.at("zubr/partner", "[")["start"], json!({ "line": 1, "character": 0 }));
    }
}

#[test]
fn wrong_requests_are_errors_and_shutdown_comes_before_exit() {
    for grammar in [None, Some(JSON)] {
        let mut client = Client::editing(grammar, "🦬");
        let code = |client: &mut Client, method: &str, parameters: Value| {
            client.request(method, parameters).unwrap_err().code
        };
        let document = json!({ "textDocument": { "uri": URI } });
        assert_eq!(code(&mut client, "unknown", Value::Null), ErrorCode::MethodNotFound as i32);
        assert_eq!(
            code(&mut client, "textDocument/hover", document.clone()),
            ErrorCode::InvalidParams as i32
        );
        for (line, character) in [(0, 1), (0, 99), (99, 0)] {
            let far = json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": character } });
            assert!(client.request("textDocument/completion", far).is_ok());
        }
        assert!(!client.diagnostics().is_empty());
        client.notify("textDocument/didClose", document.clone());
        assert_eq!(client.diagnostics(), []);
        assert_eq!(client.request("shutdown", Value::Null).unwrap(), Value::Null);
        assert_eq!(
            code(&mut client, "textDocument/documentSymbol", document),
            ErrorCode::InvalidRequest as i32
        );
        assert_eq!(client.exit(), Some(0));
        assert_eq!(Client::start(grammar, json!({})).exit(), Some(1));
    }
}

/// All the messages wait before the server starts, so their order alone decides.
#[test]
fn a_waiting_request_is_cancelled_and_no_reply_waits_for_the_analysis() {
    let request = |id: i32, method: &str, parameters: Value| {
        Message::from(Request::new(id.into(), method.to_owned(), parameters))
    };
    let note = |method: &str, parameters: Value| {
        Message::from(Notification::new(method.to_owned(), parameters))
    };
    let document = json!({ "textDocument": { "uri": URI, "languageId": "", "version": 1, "text": "%%\ne: e e | 'a';" } });
    let (server, client) = Connection::memory();
    let messages = [
        request(1, "textDocument/documentSymbol", document.clone()),
        request(2, "initialize", json!({ "capabilities": {} })),
        note("textDocument/didOpen", document.clone()),
        request(3, "textDocument/documentSymbol", document.clone()),
        request(4, "textDocument/documentSymbol", document),
        note("$/cancelRequest", json!({ "id": 4 })),
        request(5, "shutdown", Value::Null),
        note("exit", Value::Null),
    ];
    messages.into_iter().for_each(|message| client.sender.send(message).unwrap());
    zubr_cli::internals::serve(server, None, &[], &[]).unwrap();
    let outcome = |message: Message| match message {
        Message::Response(it) => {
            format!("{} {}", it.id, it.response_result.map_or_else(|error| error.code, |_| 0))
        }
        other => format!("{other:?}"),
    };
    assert_eq!(
        client.receiver.iter().map(outcome).collect::<Vec<_>>(),
        ["1 -32002", "2 0", "4 -32800", "3 0", "5 0"]
    );
}
