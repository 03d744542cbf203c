//! `example-lua FILE…` reports the syntax errors in Lua files.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};

fn main() -> Result<ExitCode> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    ensure!(!paths.is_empty(), "usage: example-lua FILE…");
    let mut status = ExitCode::SUCCESS;
    for message in paths
        .iter()
        .flat_map(|path| errors(path).unwrap_or_else(|error| vec![format!("{error:#}")]))
    {
        eprintln!("{message}");
        status = ExitCode::FAILURE;
    }
    Ok(status)
}

fn errors(path: &Path) -> Result<Vec<String>> {
    let name = path.display();
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {name}"))?;
    let is_utf16 =
        matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..]);
    ensure!(!is_utf16, "{name} is in UTF-16, which Lua cannot read; save it as UTF-8");
    // An error in bytes has only a span, until it is told that they are text.
    let text: String = String::from_utf8(bytes.clone()).unwrap_or_else(|_| {
        bytes.iter().map(|&byte| if byte < 0x80 { byte.into() } else { '?' }).collect()
    });
    let errors = example_lua::parse_recovering(&bytes).errors;
    Ok(errors.into_iter().map(|error| format!("{name}:{}", error.locate(&text))).collect())
}
