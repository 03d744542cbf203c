//! Runs other programs, and finds files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// Something that the user has to install or fetch.
#[derive(Debug)]
pub struct Missing(pub String);

impl std::fmt::Display for Missing {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "it needs {}", self.0)
    }
}

impl std::error::Error for Missing {}

pub struct Finished {
    pub stdout: String,
    pub seconds: f64,
    pub peak_megabytes: f64,
}

pub fn require(program: &str) -> Result<()> {
    let paths = std::env::var_os("PATH").unwrap_or_default();
    ensure!(
        std::env::split_paths(&paths).any(|directory| directory.join(program).is_file()),
        Missing(format!("the program `{program}`"))
    );
    Ok(())
}

/// Runs a command line in `directory`, under GNU time for its memory.
pub fn run(directory: impl AsRef<Path>, words: &[&str]) -> Result<Finished> {
    ["time", words[0]]
        .into_iter()
        .filter(|program| !program.contains('/'))
        .try_for_each(require)?;
    let start = Instant::now();
    let output =
        Command::new("time").args(["-f", "%M"]).args(words).current_dir(directory).output()?;
    let (seconds, stderr) =
        (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
    ensure!(output.status.success(), "`{}` failed:\n{stderr}", words.join(" "));
    let kilobytes: f64 = stderr.lines().last().context("no figure from `time`")?.parse()?;
    Ok(Finished {
        stdout: String::from_utf8(output.stdout)?,
        seconds,
        peak_megabytes: kilobytes / 1024.0,
    })
}

/// A directory for what the benchmarks make.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let directory = std::env::current_dir()?.join("target/scratch").join(name);
    fs::create_dir_all(&directory)?;
    Ok(directory)
}

pub fn corpus(path: &str) -> Result<String> {
    let found = std::env::var_os("ZUBR_CORPUS")
        .and_then(|corpus| fs::canonicalize(Path::new(&corpus).join(path)).ok());
    Ok(found.ok_or_else(|| Missing(format!("$ZUBR_CORPUS/{path}")))?.display().to_string())
}

/// The files in and below a directory, sorted.
pub fn files_below(directory: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(directory)? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_below(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}
