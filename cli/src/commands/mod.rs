//! The command line: a module for each subcommand, with its arguments and what it does.

mod cargo;
mod check;
mod classify;
mod generate;
mod highlight;
mod import;
mod indent;
mod lsp;
mod manual;
mod new;
mod options;
mod parse;
mod report;
mod sample;
mod sets;
mod stats;
mod transform;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use zubr::internals::grammar::Define;
use zubr::internals::rust;
use zubr::internals::source::CfgOption;

use crate::failure::{Status, WrongCall};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  zubr check calc.y                     Explain each mistake and each conflict
  echo '1 + 2' | zubr parse calc.y -    Try the grammar without compiling it
  zubr stats calc.y -D lr.type=lalr     Count states and conflicts

The exit status is 0 for success, 1 for a fault in the grammar or the input, and 2 for a wrong call.";

/// Bison for Rust: checks, runs and explains .y grammars
#[derive(Parser)]
#[command(name = "zubr", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// Set a variable, over any %define of it
    #[arg(short = 'D', long = "define", global = true, value_name = "NAME=VALUE", value_parser = define)]
    defines: Vec<Define>,

    /// Set an option for #[cfg], such as unix or feature="x"
    #[arg(long, global = true, value_name = "NAME[=VALUE]", value_parser = cfg_option)]
    cfg: Vec<CfgOption>,
}

#[derive(Subcommand)]
enum Command {
    New(new::New),
    Check(check::Check),
    Generate(generate::Generate),
    Cargo(cargo::Cargo),
    Stats(stats::Stats),
    Parse(parse::Parse),
    Report(report::Report),
    Import(import::Import),
    Classify(classify::Classify),
    Sets(sets::Sets),
    Transform(transform::Transform),
    Sample(sample::Sample),
    Lsp(lsp::Lsp),
    Highlight(highlight::Highlight),
    Indent(indent::Indent),
    Completions(manual::Completions),
    Man(manual::Manual),
}

pub fn main() -> ExitCode {
    let Arguments { command, defines, cfg } = Arguments::parse();
    let output = &mut BufWriter::new(io::stdout());
    let outcome = match command {
        Command::New(command) => command.run(),
        Command::Completions(command) => command.run(output),
        Command::Man(command) => command.run(output),
        Command::Cargo(command) => command.run(output),
        Command::Check(command) => command.run(&defines, output),
        Command::Generate(command) => command.run(&defines, output),
        Command::Stats(command) => command.run(&defines, output),
        Command::Parse(command) => command.run(&defines, output),
        Command::Report(command) => command.run(&defines, output),
        Command::Import(command) => command.run(&defines, output),
        Command::Classify(command) => command.run(&defines, output),
        Command::Sets(command) => command.run(&defines, output),
        Command::Transform(command) => command.run(&defines, output),
        Command::Sample(command) => command.run(&defines, output),
        Command::Lsp(command) => command.run(&defines, &cfg),
        Command::Highlight(command) => command.run(&defines, output),
        Command::Indent(command) => command.run(&defines, output),
    };
    let flushed = output.flush();
    let Err(error) = outcome.and(flushed.map_err(Into::into)) else { return ExitCode::SUCCESS };
    // A reader such as `head` has all that it wants.
    if error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    if let Some(&Status(status)) = error.downcast_ref() {
        return ExitCode::from(status);
    }
    terminal::show_failure(&error);
    ExitCode::from(if error.is::<WrongCall>() { 2 } else { 1 })
}

fn define(argument: &str) -> Result<Define, String> {
    let (name, value) = argument.split_once('=').unwrap_or((argument, ""));
    let define = Define { name: name.to_owned(), value: value.to_owned() };
    define.check().map(|()| define)
}

/// A shell takes away the quotes that rustc would need, so they are optional.
fn cfg_option(argument: &str) -> Result<CfgOption, &'static str> {
    let (name, value) = match argument.split_once('=') {
        Some((name, value)) => (name.trim(), Some(value.trim().trim_matches('"').to_owned())),
        None => (argument.trim(), None),
    };
    if name.is_empty() || rust::word_length(name) < name.len() {
        return Err("an option is a name, or a name with =VALUE after it");
    }
    Ok(CfgOption { name: name.to_owned(), value })
}
