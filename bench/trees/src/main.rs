//! Times the tree of a 10,000-line Lua file against tree-sitter's, and the language server's
//! replies after a keystroke in that file.

#[allow(dead_code)]
#[path = "../../../example-lua/src/ast.rs"]
mod ast;
#[path = "../../../example-lua/src/literal.rs"]
mod literal;
mod server;

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

zubr_runtime::include_parser!(
    #[allow(dead_code)]
    lua
);

const LINES: usize = 10_000;
const RUNS: usize = 31;

fn main() -> Result<ExitCode> {
    // With arguments this program is `zubr`, so that the server is of the same build.
    if std::env::args().len() > 1 {
        return Ok(zubr_cli::internals::main());
    }
    let text = input()?;
    let mut peer = tree_sitter::Parser::new();
    peer.set_language(&tree_sitter_lua::LANGUAGE.into())?;
    let (tree, peer_tree) = (lua::parse_tree(&text), peer.parse(&text, None).context("no tree")?);
    ensure!(tree.errors().is_empty() && !peer_tree.root_node().has_error(), "the input has errors");
    println!(
        "{} lines, {} bytes; best and median of {RUNS} runs",
        text.lines().count(),
        text.len()
    );

    // The two take turns, so that they meet the same load.
    let (mut own, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..RUNS {
        own.push(time(|| lua::parse_tree(&text)));
        theirs.push(time(|| peer.parse(&text, None)));
    }
    let (own, theirs) = (report("parse_tree", own), report("tree-sitter, a full parse", theirs));
    println!("parse_tree is {:.1} times as fast", theirs.div_duration_f64(own));
    server::measure(&text)?;
    Ok(ExitCode::SUCCESS)
}

/// The libraries of nmap that fit, in the order of their names, each as a block.
fn input() -> Result<String> {
    let entries = std::fs::read_dir("/usr/share/nmap/nselib").context("nmap-common is missing")?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "lua"));
    paths.sort();
    let mut text = String::new();
    for path in paths {
        let block = format!("do\n{}\nend\n", std::fs::read_to_string(path)?);
        if text.lines().count() + block.lines().count() <= LINES {
            text += &block;
        }
    }
    let missing = LINES - text.lines().count();
    Ok(text + &"\n".repeat(missing))
}

/// The result is dropped after the clock has stopped.
fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _result = black_box(work());
    start.elapsed()
}

/// Returns the best time.
fn report(work: &str, mut times: Vec<Duration>) -> Duration {
    times.sort();
    println!("{work:<50} {:>8.1?} {:>8.1?}", times[0], times[times.len() / 2]);
    times[0]
}
