//! Both servers, through the set-up in `editors/neovim`, from a real editor.

use std::process::{Command, Stdio};

#[test]
#[ignore = "needs Neovim"]
fn neovim_drives_both_servers() {
    let (here, directory) = (env!("CARGO_MANIFEST_DIR"), tempfile::tempdir().unwrap());
    let output = Command::new("nvim")
        .args(["--headless", "--clean", "-n", "-S", &format!("{here}/tests/editor/neovim.lua")])
        .envs([("ZUBR", env!("CARGO_BIN_EXE_zubr")), ("REPOSITORY", &format!("{here}/.."))])
        .envs(["XDG_CACHE_HOME", "XDG_STATE_HOME"].map(|name| (name, directory.path())))
        .current_dir(&directory)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && said.contains("all passed") && !said.contains("Error"),
        "{said}"
    );
}
