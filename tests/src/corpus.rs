//! Real inputs, which are other projects' and so are not in the repository. The tests of other
//! packages include this file by its path.

use std::path::{Path, PathBuf};

/// The files of a folder in `$ZUBR_CORPUS`, sorted. Without that folder, it says that the test is
/// skipped and gives none.
pub fn files(folder: &str) -> Vec<PathBuf> {
    let directory = std::env::var_os("ZUBR_CORPUS").map(|corpus| Path::new(&corpus).join(folder));
    let Some(Ok(entries)) = directory.map(|it| std::path::absolute(it)?.read_dir()) else {
        eprintln!("skipped: there is no $ZUBR_CORPUS/{folder}");
        return Vec::new();
    };
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.expect("an entry").path()).collect();
    assert!(!paths.is_empty(), "$ZUBR_CORPUS/{folder} is empty");
    paths.sort();
    paths
}
