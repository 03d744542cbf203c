//! The user's call of Cargo, changed so that its messages come as JSON.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, io};

use anyhow::Result;
use cargo_metadata::MetadataCommand;

use super::render::Style;
use crate::failure::WrongCall;

/// Those that compile, with Cargo's own short names for them.
const SUBCOMMANDS: [&str; 13] =
    ["check", "build", "test", "clippy", "run", "bench", "doc", "rustc", "c", "b", "t", "r", "d"];

/// Those that run no program of the user's, which would want the terminal for itself.
const ONLY_COMPILING: [&str; 5] = ["check", "build", "clippy", "c", "b"];

pub struct Call {
    only_compiles: bool,
    arguments: Vec<OsString>,
    manifest: Option<PathBuf>,
    /// Whether the user has asked for JSON, and whether the compiler's messages are to be in it.
    pub wants_json: bool,
    pub wants_json_diagnostics: bool,
    pub style: Style,
}

impl Call {
    pub fn new(given: &[OsString]) -> Result<Self> {
        let own_count = given.iter().position(|it| it == "--").unwrap_or(given.len());
        let mut arguments = given[..own_count].to_vec();
        let formats = take_option(&mut arguments, "--message-format").join(",");
        let formats: Vec<&str> = formats.split(',').filter(|it| !it.is_empty()).collect();
        if formats.iter().any(|it| !matches!(*it, "human" | "short") && !it.starts_with("json")) {
            return Err(WrongCall(
                "--message-format is human, short, or one of Cargo's kinds of json",
            )
            .into());
        }
        let wants_json = formats.iter().any(|it| it.starts_with("json"));
        let wants_json_diagnostics = wants_json && !formats.contains(&"json-render-diagnostics");
        let colour = take_option(&mut arguments.clone(), "--color").pop();
        let is_coloured = match colour.or_else(|| env::var("CARGO_TERM_COLOR").ok()).as_deref() {
            _ if wants_json_diagnostics => formats.contains(&"json-diagnostic-rendered-ansi"),
            Some("always") => true,
            Some("never") => false,
            _ => anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never,
        };
        let style = Style { is_coloured, is_short: formats.iter().any(|it| it.ends_with("short")) };

        let mut format = "--message-format=json".to_owned();
        format += if style.is_short { ",json-diagnostic-short" } else { "" };
        format += if is_coloured { ",json-diagnostic-rendered-ansi" } else { "" };
        let subcommand = arguments.iter().position(|it| SUBCOMMANDS.iter().any(|name| it == name));
        let subcommand = subcommand
            .ok_or(WrongCall("name what Cargo is to do: check, build, test or clippy"))?;
        let only_compiles =
            !wants_json && ONLY_COMPILING.iter().any(|it| arguments[subcommand] == *it);
        arguments.insert(subcommand + 1, format.into());
        let manifest =
            take_option(&mut arguments.clone(), "--manifest-path").pop().map(PathBuf::from);
        arguments.extend_from_slice(&given[own_count..]);
        Ok(Self { only_compiles, arguments, manifest, wants_json, wants_json_diagnostics, style })
    }

    pub fn command(&self) -> Command {
        // Only rustup's `cargo` knows `+nightly`.
        let names_toolchain = self.arguments[0].as_encoded_bytes().starts_with(b"+");
        let program = env::var_os("CARGO").filter(|_| !names_toolchain);
        let mut command = Command::new(program.unwrap_or("cargo".into()));
        // Cargo would not know to clear its progress bar before a message.
        command.args(&self.arguments).env("CARGO_TERM_PROGRESS_WHEN", "never");
        if self.only_compiles {
            let colour = if self.style.is_coloured { "always" } else { "never" };
            command.stderr(Stdio::piped()).env("CARGO_TERM_COLOR", colour);
        }
        command
    }

    /// The compiler's paths are from there. If there is none, Cargo will say so itself.
    pub fn workspace_root(&self) -> PathBuf {
        let mut command = MetadataCommand::new();
        if let Some(manifest) = &self.manifest {
            command.manifest_path(manifest);
        }
        command.no_deps().exec().map(|it| it.workspace_root.into()).unwrap_or_default()
    }
}

/// Removes each `name value` and `name=value`, and gives the values.
fn take_option(arguments: &mut Vec<OsString>, name: &str) -> Vec<String> {
    let (mut values, mut rest) = (Vec::new(), std::mem::take(arguments).into_iter());
    while let Some(argument) = rest.next() {
        match argument.to_str().and_then(|it| it.strip_prefix(name)) {
            Some("") => values.extend(rest.next().map(|it| it.to_string_lossy().into_owned())),
            Some(value) if value.starts_with('=') => values.push(value[1..].to_owned()),
            _ => arguments.push(argument),
        }
    }
    values
}
