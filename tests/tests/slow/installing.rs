//! zubr as a user gets it: packaged, from git, and installed.

use std::fs;
use std::path::Path;
use std::process::Command;

use zubr_tests::scratch::{Ran, repository};

const PACKAGES: [&str; 5] = ["zubr", "zubr-analysis", "zubr-runtime", "zubr-templates", "zubr-cli"];

fn run(directory: &Path, program: impl AsRef<std::ffi::OsStr>, arguments: &[&str]) -> Ran {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("installing");
    Ran::of(
        Command::new(program)
            .args(arguments)
            .current_dir(directory)
            .env("CARGO_TARGET_DIR", target),
    )
    .succeeded()
}

#[test]
#[ignore = "needs git, tar and the network, and builds everything again"]
fn a_new_crate_works_from_the_packages_and_from_git() {
    let (directory, cargo) = (tempfile::tempdir().unwrap(), env!("CARGO"));
    let (outside, checkout) = (directory.path(), repository());
    let packages = PACKAGES.map(|package| format!("--package={package}"));
    run(
        &checkout,
        cargo,
        &[
            &["package", "--allow-dirty", "--no-verify"],
            &packages.each_ref().map(String::as_str)[..],
        ]
        .concat(),
    );
    let mut patches = String::from("[patch.crates-io]\n");
    for package in PACKAGES {
        let name = format!("{package}-{}", env!("CARGO_PKG_VERSION"));
        run(
            outside,
            "tar",
            &["xzf", &format!("{}/installing/package/{name}.crate", env!("CARGO_TARGET_TMPDIR"))],
        );
        assert!(
            ["README.md", "LICENSE-MIT", "LICENSE-APACHE"]
                .iter()
                .all(|file| outside.join(&name).join(file).is_file())
        );
        patches += &format!("{package}.path = {:?}\n", outside.join(name));
    }
    fs::write(outside.join("patches.toml"), patches).unwrap();

    // Built from its package, the command has no checkout, and so asks for the published version.
    let command = concat!("zubr-cli-", env!("CARGO_PKG_VERSION"));
    let patches = outside.join("patches.toml").display().to_string();
    run(
        outside,
        cargo,
        &["install", "--debug", "--root", "installed", "--path", command, "--config", &patches],
    );
    let zubr = outside.join("installed/bin/zubr");
    run(outside, &zubr, &["new", "packaged"]);
    assert!(
        run(&outside.join("packaged"), cargo, &["test", "--config", &patches])
            .stdout
            .contains("1 passed")
    );

    run(outside, &zubr, &["new", "cloned", "--git", &format!("file://{}", checkout.display())]);
    assert!(run(&outside.join("cloned"), cargo, &["test"]).stdout.contains("1 passed"));
    assert_eq!(run(&outside.join("cloned"), cargo, &["run", "--quiet"]).stdout, "7\n");
}
