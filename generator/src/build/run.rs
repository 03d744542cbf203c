//! What all calls in one run of a build script have in common.

use std::fs;
use std::path::{self, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::files;
use super::map::Map;

static RUN: Mutex<Run> = Mutex::new(Run { modules: Vec::new(), cleared: Vec::new() });

pub(super) struct Run {
    /// Each with its grammar.
    modules: Vec<(PathBuf, PathBuf)>,
    /// The directories from which the last run's modules have been taken.
    cleared: Vec<PathBuf>,
}

impl Run {
    pub fn current() -> MutexGuard<'static, Self> {
        RUN.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Puts the modules of the last run aside, since no call can know which the later ones will
    /// ask for. Outside `out_dir` they are the user's files, and only go if their grammar has.
    pub fn clear(&mut self, out_dir: &Path) {
        if self.cleared.iter().any(|cleared| cleared == out_dir) {
            return;
        }
        self.cleared.push(out_dir.to_owned());
        for (path, map) in Map::all_in(out_dir) {
            if map.module.starts_with(out_dir) {
                _ = fs::rename(&map.module, aside(&map.module));
            } else if map.files.first().is_some_and(|grammar| !grammar.exists()) {
                _ = fs::remove_file(&map.module);
            }
            _ = fs::remove_file(path);
        }
    }

    /// Gives the module to a grammar, and returns its number. The error is another grammar that has it.
    pub fn claim(&mut self, module: &Path, grammar: &Path) -> Result<usize, PathBuf> {
        let [module, grammar] = [module, grammar].map(|it| path::absolute(it).unwrap_or_default());
        if self.cleared.iter().any(|directory| module.starts_with(directory)) {
            // If it comes out the same, it then keeps its time.
            _ = fs::rename(aside(&module), &module);
        }
        let Some(number) = self.modules.iter().position(|(other, _)| *other == module) else {
            self.modules.push((module, grammar));
            return Ok(self.modules.len() - 1);
        };
        let owner = &mut self.modules[number].1;
        if owner.exists() && !files::are_same(owner, &grammar) {
            return Err(owner.clone());
        }
        *owner = grammar;
        Ok(number)
    }
}

fn aside(module: &Path) -> PathBuf {
    module.with_extension("aside")
}
