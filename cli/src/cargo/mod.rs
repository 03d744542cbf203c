//! Runs Cargo, and moves the compiler's messages from generated modules into their grammars.
//!
//! | Module | Job |
//! |---|---|
//! | `call` | Reads the user's arguments, and asks Cargo for JSON. |
//! | `module` | A generated module, and the way from a place in it to one in the grammar. |
//! | `advice` | Adds what the grammar knows about a message. |
//! | `translate` | Changes a message's places and names. |
//! | `render` | Shows the changed message. |
//! | `log` | Passes on Cargo's own lines. |

mod advice;
mod call;
mod log;
mod module;
mod render;
mod translate;

use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, Write};
use std::process::Stdio;
use std::thread;

use anyhow::{Context, Result};
use cargo_metadata::Message;
use cargo_metadata::diagnostic::Diagnostic;
use serde_json::Value;

pub use call::Call;
use translate::Translator;

use crate::failure::Status;

pub fn run(call: &Call, output: &mut dyn Write) -> Result<()> {
    let mut cargo = call.command().stdout(Stdio::piped()).spawn().context("cannot run cargo")?;
    let logger = cargo
        .stderr
        .take()
        .map(|said| thread::spawn(|| log::copy(BufReader::new(said), &mut io::stderr())));
    let mut printer =
        Printer { call, translator: Translator::new(call.workspace_root()), shown: HashSet::new() };
    let copied = cargo.stdout.take().map(|it| printer.copy(BufReader::new(it), output));
    let status = cargo.wait()?;
    // There is nowhere to report that standard error cannot be written.
    _ = logger.map(thread::JoinHandle::join);
    copied.transpose()?;
    match status.code() {
        Some(0) => Ok(()),
        code => Err(Status(code.and_then(|it| it.try_into().ok()).unwrap_or(1)).into()),
    }
}

struct Printer<'a> {
    call: &'a Call,
    translator: Translator,
    /// A library and its tests say the same, and so do the instances of a `%rule`.
    shown: HashSet<String>,
}

impl Printer<'_> {
    fn copy(&mut self, mut input: impl BufRead, output: &mut dyn Write) -> Result<()> {
        let (mut line, mut is_building) = (Vec::new(), true);
        while is_building && input.read_until(b'\n', &mut line)? > 0 {
            let message = serde_json::from_slice(&line).ok();
            let is_passed_on = self.call.wants_json || message.is_none();
            match message {
                Some(Message::CompilerMessage(it)) => self.show(it.message, &line, output)?,
                other => {
                    if let Some(Message::BuildScriptExecuted(script)) = &other {
                        self.translator.add_maps(script.out_dir.as_std_path());
                    }
                    is_building = !matches!(other, Some(Message::BuildFinished(_)));
                    output.write_all(if is_passed_on { &line } else { &[] })?;
                }
            }
            output.flush()?;
            line.clear();
        }
        // The rest is what the tests or the program print, perhaps without a line end.
        while let chunk @ [_, ..] = input.fill_buf()? {
            let length = chunk.len();
            output.write_all(chunk).and_then(|()| output.flush())?;
            input.consume(length);
        }
        Ok(())
    }

    /// `line` is the message as Cargo wrote it.
    fn show(
        &mut self,
        mut diagnostic: Diagnostic,
        line: &[u8],
        output: &mut dyn Write,
    ) -> Result<()> {
        let is_changed = self.translator.translate(&mut diagnostic);
        if is_changed {
            diagnostic.rendered =
                Some(render::render(&diagnostic, &self.translator, self.call.style));
        }
        if !self.call.wants_json_diagnostics {
            let text = diagnostic.rendered.unwrap_or(diagnostic.message);
            if self.shown.insert(text.clone()) {
                io::stderr().write_all(text.as_bytes())?;
            }
        } else if is_changed {
            // Fields that are newer than `cargo_metadata` stay as they are.
            let (mut whole, changed): (Value, _) =
                (serde_json::from_slice(line)?, serde_json::to_value(diagnostic)?);
            for field in ["message", "spans", "children", "rendered"] {
                whole["message"][field] = changed[field].clone();
            }
            writeln!(output, "{whole}")?;
        } else {
            output.write_all(line)?;
        }
        Ok(())
    }
}
