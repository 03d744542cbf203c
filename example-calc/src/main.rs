//! `example-calc "1 + 2 * 3"` prints 7. Without an argument it reads a statement from each line.

mod environment;

use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use environment::Environment;

zubr_runtime::include_parser!(calc);

fn main() -> Result<ExitCode> {
    let arguments = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned());
    let input = arguments.collect::<Vec<_>>().join(" ");
    let mut environment = Environment::new();
    let is_valid = if input.is_empty() {
        repl(&mut environment)?
    } else {
        evaluate(&input, &mut environment)?
    };
    Ok(if is_valid { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// An error does not end the REPL, and is no failure of it.
fn repl(environment: &mut Environment) -> Result<bool> {
    let mut lines = io::stdin().lock().lines();
    loop {
        if io::stdin().is_terminal() {
            print!("> ");
            io::stdout().flush()?;
        }
        match lines.next().transpose().context("cannot read a line as UTF-8")? {
            Some(line) if line.trim().is_empty() => {}
            Some(line) => _ = evaluate(&line, environment)?,
            None => return Ok(true),
        }
    }
}

/// Prints the value or the error, and returns whether it was the value.
fn evaluate(input: &str, environment: &mut Environment) -> Result<bool> {
    let error = match calc::parse(input, environment) {
        Ok(value) => return Ok(writeln!(io::stdout(), "{value}").map(|()| true)?),
        Err(error) => error,
    };
    let line = input.lines().nth(error.line().unwrap_or(1) - 1).unwrap_or_default();
    let indent = " ".repeat(error.column().unwrap_or(1) - 1);
    let carets = "^".repeat(input[error.span()].chars().count().max(1));
    eprintln!("error: {error}\n  {}\n  {indent}{carets}", line.replace('\t', " "));
    Ok(false)
}
