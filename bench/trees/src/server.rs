//! Types into `zubr lsp --grammar lua.y`, over its standard input and output.

use std::io::BufReader;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::{LINES, RUNS, report};

const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../example-lua/src/lua.y");
const URI: &str = "file:///large.lua";

fn request(method: &str, parameters: Value) -> Message {
    Request::new(0.into(), method.to_owned(), parameters).into()
}

fn notification(method: &str, parameters: Value) -> Message {
    Notification::new(method.to_owned(), parameters).into()
}

pub fn measure(text: &str) -> Result<()> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["lsp", "--grammar", GRAMMAR]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut server = command.spawn()?;
    let mut input = server.stdin.take().context("no pipe")?;
    let mut output = BufReader::new(server.stdout.take().context("no pipe")?);
    let mut exchange = |message: Message| -> Result<Message> {
        message.write(&mut input)?;
        let reply = Message::read(&mut output)?.context("the server has gone")?;
        ensure!(
            !matches!(&reply, Message::Response(it) if it.response_result.is_err()),
            "{reply:?}"
        );
        Ok(reply)
    };
    exchange(request("initialize", json!({ "capabilities": {} })))?;
    let document = json!({ "uri": URI, "languageId": "lua", "version": 0, "text": text });
    exchange(notification("textDocument/didOpen", json!({ "textDocument": document })))?;

    let at = |line: usize, character: usize| json!({ "line": line, "character": character });
    let line =
        (LINES / 2..).zip(text.lines().skip(LINES / 2)).find(|(_, it)| it.starts_with("local "));
    let line = line.context("no line to type in")?.0;
    let screen = json!({ "start": at(line, 0), "end": at(line + 60, 0) });
    let parameters =
        json!({ "textDocument": { "uri": URI }, "position": at(line, 0), "range": screen });
    let requests = [
        ("keystroke, diagnostics", None),
        ("keystroke, diagnostics, completion", Some("textDocument/completion")),
        ("keystroke, diagnostics, tokens of 60 lines", Some("textDocument/semanticTokens/range")),
        ("keystroke, diagnostics, all tokens", Some("textDocument/semanticTokens/full")),
    ];
    let mut version = 0;
    for (work, method) in requests {
        let mut times = Vec::new();
        for _ in 0..RUNS {
            // By turns, a stray bracket comes and goes.
            version += 1;
            let (typed, length) = if version % 2 == 1 { ("(", 0) } else { ("", 1) };
            let change = json!({ "range": { "start": at(line, 0), "end": at(line, length) }, "text": typed });
            let changed = json!({ "textDocument": { "uri": URI, "version": version }, "contentChanges": [change] });
            let start = Instant::now();
            exchange(notification("textDocument/didChange", changed))?;
            method.map(|method| exchange(request(method, parameters.clone()))).transpose()?;
            times.push(start.elapsed());
        }
        report(work, times);
    }
    exchange(request("shutdown", Value::Null))?;
    notification("exit", Value::Null).write(&mut input)?;
    ensure!(server.wait()?.success(), "the server failed");
    Ok(())
}
