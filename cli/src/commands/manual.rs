//! `zubr completions` and `zubr man`: the command's description of itself.

use std::io::Write;

use anyhow::Result;
use clap::CommandFactory;
use clap_mangen::Man;

use super::Arguments;
use crate::failure::WrongCall;

/// Print a shell's completions for this command
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  zubr completions bash > ~/.local/share/bash-completion/completions/zubr"
)]
pub struct Completions {
    shell: clap_complete::Shell,
}

/// Print the man page of this command, or of a subcommand
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  zubr man > ~/.local/share/man/man1/zubr.1\n  zubr man parse | man -l -"
)]
pub struct Manual {
    subcommand: Option<String>,
}

impl Completions {
    pub fn run(&self, output: &mut dyn Write) -> Result<()> {
        // The generator would panic on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "zubr", &mut script);
        Ok(output.write_all(&script)?)
    }
}

impl Manual {
    pub fn run(&self, output: &mut dyn Write) -> Result<()> {
        let mut command = Arguments::command();
        command.build();
        let page = match &self.subcommand {
            Some(name) => {
                command.find_subcommand(name).ok_or(WrongCall("there is no such subcommand"))?
            }
            None => &command,
        };
        Ok(Man::new(page.clone()).render(output)?)
    }
}
