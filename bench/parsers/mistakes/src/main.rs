//! `with-mistakes GRAMMAR INPUT TOKEN…` deletes one token at a time, and counts the good messages.
//!
//! The input has valid texts between form feeds. If its name ends in `.lua`, `luac5.4` judges the
//! notes. With `MISSES` in the environment, each poor message is shown.

use std::io::Write;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, bail, ensure};
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::pipeline;
use zubr::internals::source::Source;
use zubr::internals::tables::Convert;
use zubr_cli::internals::{Input, Interpreter};
use zubr_runtime::Span;

const DELETIONS: usize = 100;

#[derive(Clone, Copy, Default)]
struct Counts {
    mistakes: usize,
    one_error: usize,
    named: usize,
    /// Those for which luac names an opener's line, and of these those for which zubr does too.
    with_opener: usize,
    same_opener: usize,
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [grammar, input, tokens @ ..] = &arguments[..] else { bail!("GRAMMAR INPUT TOKEN…") };
    let interpreter = interpreter(grammar)?;
    let whole = std::fs::read_to_string(input)?;
    let texts: Vec<&str> = whole.split('\x0c').collect();
    let mut total = Counts::default();
    for token in tokens {
        let (before, places) = (total, places(&interpreter, &texts, token));
        let (mut random, mut tries) = (fastrand::Rng::with_seed(1), 0);
        while total.mistakes < before.mistakes + DELETIONS {
            tries += 1;
            ensure!(tries <= 100 * DELETIONS, "a text is seldom wrong without {token}");
            let &(text, span) =
                random.choice(&places).with_context(|| format!("no text has {token}"))?;
            let damaged = [&text[..span.start], &text[span.end..]].concat();
            judge(&interpreter, &damaged, (token, span), input.ends_with(".lua"), &mut total)?;
        }
        let (one_error, named) = (total.one_error - before.one_error, total.named - before.named);
        println!("  {token:8} {one_error:3} give one error, {named:3} name it");
    }
    let share =
        |part: usize, all: usize| format!("{:.1}% of {all}", 100.0 * part as f64 / all as f64);
    println!("  one error: {}", share(total.one_error, total.mistakes));
    println!("  the deleted token is named: {}", share(total.named, total.mistakes));
    if total.with_opener > 0 {
        println!("  the opener's line is luac's: {}", share(total.same_opener, total.with_opener));
    }
    Ok(())
}

fn interpreter(path: &str) -> Result<Interpreter> {
    let (source, diagnostics) =
        (Source::new(path, &std::fs::read_to_string(path)?), &mut Diagnostics::default());
    let built = pipeline::read(&source, &[], diagnostics)
        .and_then(|(_, grammar)| Interpreter::new(&source, grammar, true, diagnostics));
    built.map_err(|_| anyhow!("{path} is faulty"))
}

/// Each occurrence of the token with this text.
fn places<'a>(interpreter: &Interpreter, texts: &[&'a str], wanted: &str) -> Vec<(&'a str, Span)> {
    let grammar = &interpreter.grammar;
    let terminal =
        grammar.terminals().find(|&it| grammar.literal_text(it).is_some_and(|it| it == wanted));
    let mut places = Vec::new();
    for &text in texts {
        let input = Input::from_text(text);
        let lexed = interpreter.lex(&input);
        let own = lexed
            .tokens()
            .flatten()
            .filter(|it| Some(it.terminal) == terminal.map(Convert::convert));
        places.extend(own.map(|token| (text, token.span)));
    }
    places
}

/// Counts a text, unless it is still valid.
fn judge(
    interpreter: &Interpreter,
    text: &str,
    (token, span): (&str, Span),
    is_lua: bool,
    counts: &mut Counts,
) -> Result<()> {
    let input = Input::from_text(text);
    let (_, errors) = interpreter.parse_recovering(&interpreter.lex(&input), None);
    let Some(first) = errors.first() else { return Ok(()) };
    let line_of = |offset: usize| 1 + text[..offset].matches('\n').count();
    let is_named = first.message().split(" before ").next().is_some_and(|it| {
        !it.starts_with("unexpected")
            && it
                .rsplit("insert")
                .next()
                .is_some_and(|it| !it.starts_with("remove") && it.contains(&format!("'{token}'")))
    });
    let opener = if is_lua { opener_by_luac(text)? } else { None };
    let is_same =
        first.notes().any(|(at, _)| at != first.span() && Some(line_of(at.start)) == opener);
    counts.mistakes += 1;
    counts.one_error += usize::from(errors.len() == 1);
    counts.named += usize::from(is_named);
    counts.with_opener += usize::from(opener.is_some());
    counts.same_opener += usize::from(is_same);
    if std::env::var_os("MISSES").is_some()
        && (errors.len() > 1 || !is_named || opener.is_some() && !is_same)
    {
        let (before, after) = text.split_at(span.start);
        let (before, after) = (before.rsplit('\n').next(), after.lines().next());
        println!("{}: {}▯{}", line_of(span.start), before.unwrap_or(""), after.unwrap_or(""));
        for error in errors {
            println!("    {:#}", error.locate(text));
        }
    }
    Ok(())
}

/// The 3 of "'end' expected (to close 'if' at line 3)".
fn opener_by_luac(text: &str) -> Result<Option<usize>> {
    let mut command = Command::new("luac5.4");
    let mut luac =
        command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // It stops reading at the error.
    _ = luac.stdin.take().context("a pipe")?.write_all(text.as_bytes());
    let message = String::from_utf8_lossy(&luac.wait_with_output()?.stderr).into_owned();
    let line = message.split_once("(to close ").and_then(|(_, rest)| rest.split_once(" at line "));
    Ok(line.and_then(|(_, rest)| rest.split(')').next()?.parse().ok()))
}
