//! What a build script calls.

mod cargo;
mod error;
#[allow(missing_docs)]
pub mod files;
#[allow(missing_docs)]
pub mod map;
mod run;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub use error::Error;
use map::Map;
use run::Run;

use crate::diagnostic::{Diagnostics, Level, Levels, Lint, Severity};
use crate::emit::Compiled;
use crate::grammar::Define;
use crate::pipeline;
use crate::rust::identifier;
use crate::source::Source;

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

    /// Adds every `.y` file in and below a directory, but for those that another of them includes.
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
        for path in self.grammars.iter().chain(&self.directories) {
            cargo::watch(path);
        }
        let out_dir = self.out_dir.clone().or_else(cargo::out_dir).ok_or_else(|| {
            Error::plain(
                "`OUT_DIR` is not set: call zubr from a build script, or give it `out_dir`",
            )
        })?;
        let mut levels = Levels::default();
        for (name, level) in &self.levels {
            levels.set(name, *level).map_err(Error::plain)?;
        }
        if let Some(directory) = self.map_directory() {
            Run::current().clear(&directory);
        }

        let mut reports = Vec::new();
        for (name, paths) in self.modules()? {
            let output = out_dir.join(format!("{name}.y.rs"));
            let claimed = Run::current().claim(&output, &paths[0]);
            let written = match (&paths[..], claimed) {
                ([path], Ok(number)) => self.write(path, &output, number, &levels),
                ([path], Err(other)) => Err(Error::same_stem(&name, &[other, path.clone()])),
                _ => Err(Error::same_stem(&name, &paths)),
            };
            if let Err(error) = written {
                // The last good module must not be compiled in place of this one.
                _ = std::fs::remove_file(&output);
                reports.push(error);
            }
        }
        Error::joined(reports).map_or(Ok(()), Err)
    }

    /// Cargo's `OUT_DIR`, if this call is a part of a build.
    fn map_directory(&self) -> Option<PathBuf> {
        cargo::out_dir().filter(|_| self.out_dir.is_none() || cargo::is_build_script())
    }

    /// The grammars for each module name.
    fn modules(&self) -> Result<BTreeMap<String, Vec<PathBuf>>, Error> {
        if self.grammars.is_empty() && self.directories.is_empty() {
            return Err(Error::plain(
                "there is nothing to generate: call `grammar` or `directory` first",
            ));
        }
        let mut grammars = self.grammars.clone();
        for directory in &self.directories {
            let found = files::grammars_below(directory).map_err(Error::plain)?;
            if found.is_empty() {
                let directory = cargo::shown_path(directory);
                cargo::warn(&format!("there is no `.y` file in {}", directory.display()));
            }
            grammars.extend(files::without_included(found));
        }
        let mut modules: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
        for path in grammars {
            let name = identifier(&path.file_stem().unwrap_or_default().to_string_lossy());
            let paths = modules.entry(name).or_default();
            if !paths.iter().any(|other| files::are_same(other, &path)) {
                paths.push(path);
            }
        }
        Ok(modules)
    }

    /// `number` tells the module from the others of this run.
    fn write(
        &self,
        path: &Path,
        output: &Path,
        number: usize,
        levels: &Levels,
    ) -> Result<(), Error> {
        let mut source =
            files::read_grammar(path, &cargo::shown_path(path)).map_err(Error::plain)?;
        source.cfg = cargo::cfg();
        for included in &source.files()[1..] {
            cargo::watch(included.path());
        }
        let Compiled { text, marks } = self.compile(&source, levels)?;
        files::write(output, &text).map_err(Error::plain)?;
        let Some(directory) = self.map_directory() else { return Ok(()) };
        let map = Map::new(output, &source, marks);
        files::write(&Map::path(&directory, number), map.to_string()).map_err(Error::plain)
    }

    fn compile(&self, source: &Source, levels: &Levels) -> Result<Compiled, Error> {
        let mut diagnostics = Diagnostics::new(levels.clone());
        let module = pipeline::compile(source, &self.defines, &mut diagnostics);
        let has_errors = diagnostics.has_errors();
        let (errors, warnings): (Vec<_>, Vec<_>) =
            diagnostics.into_sorted().into_iter().partition(|it| it.severity == Severity::Error);
        let is_about_conflicts = errors.iter().any(|it| it.explained_by == Some(Lint::Conflicts));
        // Cargo shows a failed script's warnings twice, and the long ones would bury its errors.
        for warning in warnings
            .iter()
            .filter(|it| !has_errors || it.lint != Some(Lint::Conflicts) || is_about_conflicts)
        {
            cargo::warn(&warning.render(source));
        }
        match module {
            Ok(module) if !has_errors => Ok(module),
            _ => Err(Error::in_grammar(source, &errors)),
        }
    }
}
