//! `zubr lsp`

use std::path::PathBuf;

use anyhow::{Result, bail};
use lsp_server::Connection;
use zubr::internals::grammar::Define;
use zubr::internals::source::CfgOption;

use crate::failure::WrongCall;
use crate::input::is_standard_stream;
use crate::lsp;

/// Run a language server on standard input and output: for .y files, or for a grammar's language
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  zubr lsp\n  zubr lsp --grammar lua.y")]
pub struct Lsp {
    /// Serve the language of this grammar, and reload it when it changes
    #[arg(long, value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    grammar: Option<PathBuf>,

    /// Some editors always pass this
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn run(&self, defines: &[Define], cfg: &[CfgOption]) -> Result<()> {
        if self.grammar.as_deref().is_some_and(is_standard_stream) {
            bail!(WrongCall("standard input is for the protocol, so the grammar must be a file"));
        }
        let (connection, threads) = Connection::stdio();
        lsp::serve(connection, self.grammar.as_deref(), defines, cfg)?;
        Ok(threads.join()?)
    }
}
