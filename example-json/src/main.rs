//! `example-json FILE` says what the file holds, or what is wrong with it.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use example_json::Value;

fn main() -> Result<ExitCode> {
    let path = PathBuf::from(std::env::args_os().nth(1).context("usage: example-json FILE")?);
    let bytes = std::fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let text = String::from_utf8(bytes)
        .with_context(|| format!("{} is not UTF-8, as JSON must be", path.display()))?;
    let Ok(value) = example_json::parse(&text) else {
        // Valid input takes the fastest way. This one goes on to find the other errors too.
        for error in example_json::parse_recovering(&text).errors {
            eprintln!("{}:{error}", path.display());
        }
        return Ok(ExitCode::FAILURE);
    };
    match &value {
        Value::Array(elements) => println!("an array of length {}", elements.len()),
        Value::Object(members) => println!("an object of size {}", members.len()),
        scalar => println!("{scalar:?}"),
    }
    Ok(ExitCode::SUCCESS)
}
