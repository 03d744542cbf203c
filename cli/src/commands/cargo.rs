//! `zubr cargo`

use std::ffi::OsString;
use std::io::Write;

use anyhow::Result;

use crate::cargo::{self, Call};

/// Run Cargo, and show the compiler's messages about actions in the .y file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zubr cargo check
  zubr cargo clippy --all-targets -- --deny warnings
  zubr cargo check --message-format json

The exit status is Cargo's.")]
pub struct Cargo {
    /// check, build, test or clippy, and its arguments
    #[arg(
        value_name = "COMMAND",
        required = true,
        trailing_var_arg = true,
        allow_hyphen_values = true
    )]
    arguments: Vec<OsString>,
}

impl Cargo {
    pub fn run(&self, output: &mut dyn Write) -> Result<()> {
        cargo::run(&Call::new(&self.arguments)?, output)
    }
}
