//! Standard error: diagnostics in colour, and a sign of life during long work.

use std::convert::Infallible;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use codespan_reporting::diagnostic::Diagnostic as Rendered;
use codespan_reporting::files::{Files, SimpleFile};
use codespan_reporting::term;
use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use indicatif::ProgressBar;
use zubr::internals::diagnostic::Diagnostic;
use zubr::internals::source::Source;
use zubr_runtime::Span;

use crate::failure::AlreadyShown;
use crate::input::Input;

/// An error in a longer line is shown without it.
const LONGEST_LINE: usize = 500;
/// Work that is done sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

/// Shows a diagnostic with the lines of `files` that it points at.
pub fn show<'a, F: Files<'a>>(files: &'a F, diagnostic: &Rendered<F::FileId>) {
    let choice = match anstream::AutoStream::choice(&io::stderr()) {
        anstream::ColorChoice::Never => ColorChoice::Never,
        _ => ColorChoice::Always,
    };
    // There is nowhere to report that standard error cannot be written.
    _ = term::emit_to_write_style(
        &mut BufferedStandardStream::stderr(choice),
        &Diagnostic::style(),
        files,
        diagnostic,
    );
}

pub fn show_diagnostics(source: &Source, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        show(source, &diagnostic.to_codespan());
    }
}

/// Shows an error of a parser, with its lines if those are text and are short.
pub fn show_parse_error(input: &Input, error: &zubr_runtime::Error<Infallible>) {
    // A lexer of bytes knows no lines, but its input may have some.
    let text =
        str::from_utf8(&input.bytes).ok().filter(|it| error.line().is_some() || it.contains('\n'));
    // It can also stop inside a character.
    let fits = |text: &str, span: Span| {
        text.get(span.range()).is_some_and(|inside| {
            let before = text[..span.start].rsplit('\n').next();
            let parts = [before, Some(inside), text[span.end..].split('\n').next()];
            parts.iter().flatten().all(|part| part.len() <= LONGEST_LINE)
        })
    };
    let mut spans = error.notes().map(|(span, _)| span).chain([error.span()]);
    match text {
        Some(text) if spans.all(|span| fits(text, span)) => {
            show(&SimpleFile::new(&input.name, text), &error.to_diagnostic(()));
        }
        Some(text) => show_message(&format!("{}:{:#}", input.name, error.clone().locate(text))),
        None => show_message(&format!("{}:{error:#}", input.name)),
    }
}

pub fn show_note(note: &str) {
    show(&SimpleFile::new("", ""), &Rendered::note().with_message(note));
}

/// Shows an error that has no place, unless it has been shown.
pub fn show_failure(error: &anyhow::Error) {
    if !error.is::<AlreadyShown>() {
        show_message(&format!("{error:#}"));
    }
}

fn show_message(message: &str) {
    show(&SimpleFile::new("", ""), &Rendered::error().with_message(message));
}

/// Runs `work`, with a spinner if it takes long and someone is watching.
pub fn with_progress<T>(activity: &'static str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        let (is_working, signal) = mpsc::channel::<()>();
        scope.spawn(move || {
            if signal.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                let spinner = ProgressBar::new_spinner().with_message(activity);
                while signal.recv_timeout(PATIENCE / 4) == Err(RecvTimeoutError::Timeout) {
                    spinner.tick();
                }
                spinner.finish_and_clear();
            }
        });
        let output = work();
        drop(is_working);
        output
    })
}
