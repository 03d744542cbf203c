//! What a build script calls.

mod error;
#[allow(missing_docs)]
pub mod files;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub use error::Error;

use crate::diagnostic::{Diagnostics, Level, Levels, Severity};
use crate::grammar::Define;
use crate::pipeline;
use crate::rust::identifier;

/// Generates the parser for one grammar. Call it from `build.rs`.
///
/// ```no_run
/// fn main() -> Result<(), zubr::Error> {
///     zubr::generate("src/calc.y")
/// }
/// ```
///
/// # Errors
///
/// As for [`Builder::generate`].
pub fn generate(grammar: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new().grammar(grammar).generate()
}

/// Generates the parsers for several grammars, or with options.
///
/// ```no_run
/// fn main() -> Result<(), zubr::Error> {
///     zubr::Builder::new()
///         .directory("src/grammars")
///         .define("lr.type", "lalr")
///         .deny("conflicts")
///         .generate()
/// }
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is generated until `generate` is called"]
pub struct Builder {
    grammars: Vec<PathBuf>,
    directories: Vec<PathBuf>,
    defines: Vec<Define>,
    levels: Vec<(String, Level)>,
    out_dir: Option<PathBuf>,
}

impl Builder {
    /// A builder without grammars.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a grammar file. Its module is named after its stem, with `_` for a `-` or a `.`.
    pub fn grammar(mut self, path: impl AsRef<Path>) -> Self {
        self.grammars.push(path.as_ref().to_owned());
        self
    }

    /// Adds every `.y` file in and below a directory.
    ///
    /// Cargo reruns the build script when anything in the directory changes, so give grammars a
    /// directory of their own.
    pub fn directory(mut self, path: impl AsRef<Path>) -> Self {
        self.directories.push(path.as_ref().to_owned());
        self
    }

    /// Sets a variable in every grammar, over any `%define` of it there.
    pub fn define(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.defines.push(Define { name: name.into(), value: value.into() });
        self
    }

    /// Silences the warning with this name. `"warnings"` stands for all that are not named.
    pub fn allow(mut self, warning: impl Into<String>) -> Self {
        self.levels.push((warning.into(), Level::Allow));
        self
    }

    /// Makes the warning with this name an error. `"warnings"` stands for all that are not named.
    pub fn deny(mut self, warning: impl Into<String>) -> Self {
        self.levels.push((warning.into(), Level::Deny));
        self
    }

    /// Writes the modules here, and not into Cargo's `OUT_DIR`. That of `calc.y` is `calc.y.rs`.
    pub fn out_dir(mut self, path: impl AsRef<Path>) -> Self {
        self.out_dir = Some(path.as_ref().to_owned());
        self
    }

    /// Writes a module for each grammar, and tells Cargo of the warnings and of what to watch.
    ///
    /// # Errors
    ///
    /// If a grammar has a fault, or a file cannot be read or written. The error has every fault of
    /// every grammar, and a grammar with a fault is left without a module.
    ///
    /// # Examples
    ///
    /// With [`out_dir`](Self::out_dir) it works outside a build script too.
    ///
    /// ```
    /// let directory = std::env::temp_dir().join(format!("greeting-{}", std::process::id()));
    /// std::fs::create_dir_all(&directory)?;
    /// std::fs::write(directory.join("greeting.y"), r#"%% greeting: "hello" '!' ;"#)?;
    ///
    /// zubr::Builder::new().directory(&directory).out_dir(&directory).generate()?;
    /// assert!(directory.join("greeting.y.rs").exists());
    /// # std::fs::remove_dir_all(directory)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn generate(&self) -> Result<(), Error> {
        if cargo_out_dir().is_some() {
            for path in self.grammars.iter().chain(&self.directories) {
                cargo_emit::rerun_if_changed!(path.display());
            }
        }
        let out_dir = self.out_dir.clone().or_else(cargo_out_dir).ok_or_else(|| {
            Error::plain(
                "`OUT_DIR` is not set: call zubr from a build script, or give it `out_dir`",
            )
        })?;
        let mut levels = Levels::default();
        for (name, level) in &self.levels {
            levels.set(name, *level).map_err(Error::plain)?;
        }

        let mut reports = Vec::new();
        for (name, paths) in self.modules(&out_dir)? {
            let output = out_dir.join(format!("{name}.y.rs"));
            let module = match &paths[..] {
                [path] => self.compile(path, &levels),
                _ => Err(Error::same_stem(&name, &paths)),
            };
            let written =
                module.and_then(|text| files::write(&output, &text).map_err(Error::plain));
            if let Err(error) = written {
                // The last good module must not be compiled in place of this one.
                _ = std::fs::remove_file(&output);
                reports.push(error);
            }
        }
        Error::joined(reports).map_or(Ok(()), Err)
    }

    /// The grammars for each module name. It clears away the modules of grammars that are gone.
    fn modules(&self, out_dir: &Path) -> Result<BTreeMap<String, Vec<PathBuf>>, Error> {
        if self.grammars.is_empty() && self.directories.is_empty() {
            return Err(Error::plain(
                "there is nothing to generate: call `grammar` or `directory` first",
            ));
        }
        let mut modules: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
        let mut add = |path: &Path| {
            let name = identifier(&path.file_stem().unwrap_or_default().to_string_lossy());
            let paths = modules.entry(name.clone()).or_default();
            if !paths.iter().any(|other| files::are_same(other, path)) {
                paths.push(path.to_owned());
            }
            name
        };
        for path in &self.grammars {
            add(path);
        }
        for directory in &self.directories {
            let found = files::grammars_below(directory);
            let mut names = Vec::new();
            for path in found.iter().flatten() {
                names.push(add(path));
            }
            if self.out_dir.is_none() {
                files::remove_orphans(out_dir, directory, &names).map_err(Error::plain)?;
            }
            if found.map_err(Error::plain)?.is_empty() {
                warn(&format!("there is no `.y` file in {}", directory.display()));
            }
        }
        Ok(modules)
    }

    fn compile(&self, path: &Path, levels: &Levels) -> Result<String, Error> {
        let source = files::read_grammar(path).map_err(Error::plain)?;
        let mut diagnostics = Diagnostics::new(levels.clone());
        let module = pipeline::compile(&source, &self.defines, &mut diagnostics);
        let has_errors = diagnostics.has_errors();
        let (errors, warnings): (Vec<_>, Vec<_>) =
            diagnostics.into_sorted().into_iter().partition(|it| it.severity == Severity::Error);
        for warning in &warnings {
            warn(&warning.render(&source));
        }
        match module {
            Ok(module) if !has_errors => Ok(module),
            _ => Err(Error::in_grammar(&source, &errors)),
        }
    }
}

/// It is set if this is a build script.
fn cargo_out_dir() -> Option<PathBuf> {
    std::env::var_os("OUT_DIR").map(PathBuf::from)
}

fn warn(text: &str) {
    for line in text.lines() {
        if cargo_out_dir().is_some() {
            cargo_emit::warning!("{}", line)
        } else {
            eprintln!("{line}")
        }
    }
}
