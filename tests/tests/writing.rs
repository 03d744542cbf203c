//! What becomes of the file that a module replaces.
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use anyhow::Result;
use zubr::internals::files;

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

#[test]
fn a_new_file_has_the_usual_mode_and_an_old_one_keeps_its_own() -> Result<()> {
    let directory = tempfile::tempdir()?;
    let [usual, module] = ["usual", "module"].map(|name| directory.path().join(name));
    fs::write(&usual, "")?;
    files::write(&module, "first").unwrap();
    assert_eq!(mode(&module), mode(&usual));

    fs::set_permissions(&module, Permissions::from_mode(0o440))?;
    files::write(&module, "second").unwrap();
    assert_eq!((mode(&module), fs::read_to_string(&module)?.as_str()), (0o440, "second"));
    assert_eq!(fs::read_dir(&directory)?.count(), 2, "no temporary file is left");
    Ok(())
}

#[test]
fn a_link_is_written_through() -> Result<()> {
    let directory = tempfile::tempdir()?;
    let [target, link] = ["target", "link"].map(|name| directory.path().join(name));
    fs::write(&target, "old")?;
    symlink(&target, &link)?;
    files::write(&link, "new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target)?, "new");
    Ok(())
}

#[test]
fn a_reader_of_the_old_file_sees_none_of_the_new() -> Result<()> {
    let directory = tempfile::tempdir()?;
    let module = directory.path().join("module");
    fs::write(&module, "old")?;
    let reader = fs::File::open(&module)?;
    files::write(&module, "new").unwrap();
    assert_eq!(std::io::read_to_string(reader)?, "old");
    Ok(())
}
