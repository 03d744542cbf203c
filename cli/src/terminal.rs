//! Standard error: diagnostics in colour, and a sign of life during long work.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use codespan_reporting::diagnostic::Diagnostic as Rendered;
use codespan_reporting::files::Files;
use codespan_reporting::term;
use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use indicatif::ProgressBar;
use zubr::internals::diagnostic::{Diagnostic, SourceFile};
use zubr::internals::source::Source;

/// Work that is done sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

/// Whether to colour what goes to `stream`.
pub fn wants_color(stream: &impl IsTerminal) -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    !is_set("NO_COLOR") && (is_set("CLICOLOR_FORCE") || stream.is_terminal() && !is_dumb)
}

/// Shows a diagnostic with the lines of `file` that it points at.
pub fn show<'a>(file: &'a impl Files<'a, FileId = ()>, diagnostic: &Rendered<()>) {
    let choice = if wants_color(&io::stderr()) { ColorChoice::Always } else { ColorChoice::Never };
    // There is nowhere to report that standard error cannot be written.
    _ = term::emit_to_write_style(
        &mut BufferedStandardStream::stderr(choice),
        &Diagnostic::style(),
        file,
        diagnostic,
    );
}

pub fn show_diagnostics(source: &Source, diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(|diagnostic| show(&SourceFile(source), &diagnostic.to_codespan()));
}

/// Shows an error that has no place.
pub fn show_error(message: &str) {
    show(&SourceFile(&Source::new("", "")), &Rendered::error().with_message(message));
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
