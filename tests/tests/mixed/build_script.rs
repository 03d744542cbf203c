//! The build script of a batch.
//!
//! Beside the module of each `grammars/SEED.y` it writes `SEED.rs`, an expression that runs the checks.
//! If the generator refuses the grammar, the expression only says why.

use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use zubr::Builder;

/// Generates the modules, and tells whether the grammar has conflicts.
fn generate(seed: &str) -> Result<bool, zubr::Error> {
    let builder =
        |stem: &str| Builder::new().grammar(format!("grammars/{stem}.y")).allow("warnings");
    if Path::new(&format!("grammars/twin_{seed}.y")).exists() {
        builder(&format!("twin_{seed}")).generate()?;
    }
    if builder(&format!("parser_{seed}")).deny("conflicts").generate().is_ok() {
        return Ok(false);
    }
    builder(&format!("parser_{seed}")).generate().map(|()| true)
}

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo runs this"));
    let seeds = fs::read_to_string("grammars/seeds").expect("a list of seeds");
    thread::scope(|scope| {
        for seed in seeds.lines() {
            let path = out_dir.join(format!("{seed}.rs"));
            scope.spawn(move || {
                let code = match generate(seed) {
                    Ok(has_conflicts) => {
                        let adapter = fs::read_to_string(format!("grammars/{seed}.rs"));
                        let adapter = adapter.expect("an adapter");
                        format!("checker::mixed::run::main({seed}, {has_conflicts}, {adapter})")
                    }
                    Err(error) => format!("print!(\"refused: {{}}\", {:?})", error.to_string()),
                };
                fs::write(path, code).expect("a writable directory");
            });
        }
    });
}
