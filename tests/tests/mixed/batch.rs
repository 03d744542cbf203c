//! Compiles some grammars as a user's crate, with a binary for each core, and runs their checks.

use std::env::consts::EXE_SUFFIX;
use std::process::Command;
use std::thread;

use zubr_tests::mixed::model::Grammar;
use zubr_tests::mixed::{adapter, calls};
use zubr_tests::scratch::{Crate, Ran, repository};

pub enum Verdict {
    /// With a line for each thing that the checks met on each input.
    Passed(String),
    Refused(String),
    Failed(String),
}

pub struct Workshop {
    user: Crate,
    cores: usize,
}

impl Workshop {
    /// The checks are a crate of their own, which is compiled once for all batches.
    pub fn new() -> Self {
        let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), "mixed", "2024");
        let (runtime, sources) = (repository().join("runtime"), repository().join("tests/src"));
        let module = |name: &str, file: &str| {
            format!("#[path = {:?}]\npub mod {name};\n", sources.join(file))
        };
        let modules = [
            module("chart", "chart.rs"),
            module("mixed", "mixed/mod.rs"),
            module("random", "random.rs"),
        ];
        user.write("checker/src/lib.rs", &modules.concat());
        user.write(
            "checker/Cargo.toml",
            &format!(
                "[package]\nname = \"checker\"\nedition = \"2024\"\n\
                 [dependencies]\nfastrand = \"2\"\nzubr-runtime = {{ path = {runtime:?} }}\n"
            ),
        );
        // The other packages keep the default profile, and so share their build with other tests.
        user.add_to_manifest(
            "[dependencies.checker]\npath = \"checker\"\n\
             [profile.dev.package.checker]\ndebug = false\nincremental = false\n\
             [profile.dev.package.mixed]\ndebug = false\nincremental = false\n",
        );
        user.write("build.rs", include_str!("build_script.rs"));
        Self { user, cores: thread::available_parallelism().map_or(1, |it| it.get().min(8)) }
    }

    pub fn try_batch(&self, seeds: &[u64]) -> Vec<(u64, Verdict)> {
        let shares: Vec<&[u64]> = seeds.chunks(seeds.len().div_ceil(self.cores)).collect();
        self.write(seeds, &shares);
        let built = self.user.cargo(&["build", "--quiet", "--bins"]);
        match seeds {
            _ if built.is_success => thread::scope(|scope| {
                let shares = shares.iter().enumerate();
                let runs: Vec<_> = shares
                    .map(|(index, share)| scope.spawn(move || self.run(index, share)))
                    .collect();
                runs.into_iter().flat_map(|run| run.join().expect("the binary starts")).collect()
            }),
            [seed] => vec![(*seed, Verdict::Failed(built.stderr))],
            _ => {
                let (first, second) = seeds.split_at(seeds.len() / 2);
                [first, second].into_iter().flat_map(|half| self.try_batch(half)).collect()
            }
        }
    }

    fn write(&self, seeds: &[u64], shares: &[&[u64]]) {
        self.user.remove("grammars").remove("src");
        for &seed in seeds {
            let grammar = Grammar::new(seed);
            let mut modules = format!(
                "zubr_runtime::include_parser!(parser_{seed}); use parser_{seed} as parser;\n"
            );
            let mut files = grammar.files(&format!("parser_{seed}"));
            if let Some(twin) = adapter::twin(&grammar) {
                modules += &format!(
                    "zubr_runtime::include_parser!(twin_{seed}); use twin_{seed} as twin;\n"
                );
                files.extend(twin.files(&format!("twin_{seed}")));
            }
            for (name, text) in files {
                self.user.write(&format!("grammars/{name}"), &text);
            }
            let adapter = calls::adapter(&grammar);
            self.user.write(&format!("grammars/{seed}.rs"), &format!("{{ {modules}{adapter} }}"));
        }
        self.user
            .write("grammars/seeds", &seeds.iter().map(|it| format!("{it}\n")).collect::<String>());
        for (index, share) in shares.iter().enumerate() {
            let arm = |seed| {
                format!("\"{seed}\" => include!(concat!(env!(\"OUT_DIR\"), \"/{seed}.rs\")),\n")
            };
            let arms: String = share.iter().map(arm).collect();
            let main = format!(
                "#![allow(warnings)]\nuse checker::mixed::adapter::*;\n\
                 fn main() {{ match &*std::env::args().nth(1).unwrap() {{\n{arms}_ => panic!(), }} }}\n"
            );
            self.user.write(&format!("src/bin/mixed_{index}.rs"), &main);
        }
    }

    fn run(&self, index: usize, seeds: &[u64]) -> Vec<(u64, Verdict)> {
        let binary = self.user.built(&format!("mixed_{index}{EXE_SUFFIX}"));
        let verdict = |seed: u64| {
            let ran = Ran::of(Command::new(&binary).arg(seed.to_string()));
            match ran.stdout.strip_prefix("refused: ") {
                _ if !ran.is_success => Verdict::Failed(ran.stderr),
                Some(why) => Verdict::Refused(why.to_owned()),
                None => Verdict::Passed(ran.stdout),
            }
        };
        seeds.iter().map(|&seed| (seed, verdict(seed))).collect()
    }
}
