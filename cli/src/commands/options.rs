//! The options that several subcommands have.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, ensure};
use zubr::internals::diagnostic::{Diagnostics, Level, Levels};
use zubr::internals::files;

use crate::failure::WrongCall;
use crate::input::is_standard_stream;

#[derive(clap::Args)]
pub struct BudgetOption {
    /// The steps that each analysis may take
    #[arg(long = "budget", value_name = "STEPS", default_value_t = 20_000_000)]
    pub steps: usize,
}

#[derive(clap::Args)]
pub struct Destination {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
}

impl Destination {
    /// `None` for standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|file| !is_standard_stream(file))
    }

    /// Fails if the file is one of those that the subcommand reads.
    pub fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        let is_overwritten = |input| self.file().is_some_and(|file| files::are_same(file, input));
        ensure!(
            !inputs.into_iter().map(PathBuf::as_path).any(is_overwritten),
            WrongCall("the output would overwrite a file that is being read")
        );
        Ok(())
    }

    /// Replaces the file in one step, or else writes to `output`.
    pub fn write(&self, text: &str, output: &mut dyn Write) -> Result<()> {
        match self.file() {
            Some(file) => files::write(file, text).map_err(Error::msg),
            None => Ok(output.write_all(text.as_bytes())?),
        }
    }
}

#[derive(clap::Args)]
pub struct Warnings {
    /// Silence the warning with this name; "warnings" stands for all
    #[arg(long, value_name = "WARNING", value_parser = name, value_delimiter = ',')]
    allow: Vec<String>,

    /// Make the warning with this name an error; "warnings" stands for all
    #[arg(long, value_name = "WARNING", value_parser = name, value_delimiter = ',')]
    deny: Vec<String>,
}

fn name(argument: &str) -> Result<String, String> {
    Levels::default().set(argument, Level::Warn).map(|()| argument.to_owned())
}

impl Warnings {
    pub fn diagnostics(&self) -> Diagnostics {
        let mut levels = Levels::default();
        for (names, level) in [(&self.allow, Level::Allow), (&self.deny, Level::Deny)] {
            // clap has checked the names.
            names.iter().for_each(|name| _ = levels.set(name, level));
        }
        Diagnostics::new(levels)
    }
}
