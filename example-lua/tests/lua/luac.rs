//! Agreement with Lua's own compiler, on real files and on damaged copies of them.

use std::path::{Path, PathBuf};
use std::process::Command;

const DAMAGED_COPIES: usize = 1_000;

/// What luac says when it stops at a check that is not one of syntax.
const OTHER_CHECKS: [&str; 9] = [
    "break outside a loop",
    "break outside loop",
    "no visible label",
    "jumps into the scope",
    "already defined",
    "attempt to assign to const",
    "outside a vararg function",
    "multiple to-be-closed",
    "(limit is",
];

const INSERTIONS: &str = r#"end do then ( ) { } [ ] [[ ]] [=[ -- --[[ " ' \ , ; . .. ... : :: = == ~ # < > - 0x 1e 9 x not local function return goto <const>"#;

fn lua_files(directory: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(directory).expect("nmap-common is not installed");
    let mut files = Vec::new();
    for path in entries.map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(lua_files(&path));
        } else if path.extension().is_some_and(|it| it == "lua" || it == "nse" || it == "luadoc") {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// Asserts that both agree, and returns whether the file is valid. `None` if luac did not get as
/// far as to say.
fn compare(path: &Path, description: &str) -> Option<bool> {
    let luac =
        Command::new("luac5.4").arg("-p").arg(path).output().expect("lua5.4 is not installed");
    let complaint = String::from_utf8_lossy(&luac.stderr);
    let bytes = std::fs::read(path).unwrap();
    let (error, errors) =
        (example_lua::parse(&bytes).err(), example_lua::parse_recovering(&bytes).errors);
    assert_eq!(error.is_none(), errors.is_empty(), "{description}");
    if OTHER_CHECKS.iter().any(|check| complaint.contains(check)) {
        return None;
    }
    assert_eq!(error.is_none(), luac.status.success(), "{description}: {error:?}, {complaint}");
    Some(error.is_none())
}

fn damage(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    // Much of these files is comments, where damage seldom shows.
    let is_code = |&at: &usize| matches!(bytes[at], b'(' | b')' | b'=' | b',' | b'"' | b'\n');
    let start = random.usize(..=bytes.len());
    let start = (start..bytes.len()).find(is_code).unwrap_or(start);
    let end = bytes.len().min(start + random.usize(1..8));
    let insertions: Vec<&str> = INSERTIONS.split(' ').collect();
    let (range, new) = match random.u8(..8) {
        0..=1 => (start..end, Vec::new()),
        2 => (start..start, bytes[start..end].to_vec()),
        3 => (start..start, vec![random.u8(..)]),
        4 => (start..bytes.len(), Vec::new()),
        _ => (start..start, format!(" {}", random.choice(insertions).unwrap()).into_bytes()),
    };
    bytes.splice(range, new);
}

#[test]
#[ignore = "needs Debian's nmap-common and lua5.4"]
fn agrees_on_the_files_of_nmap() {
    let files = lua_files(Path::new("/usr/share/nmap"));
    let verdicts: Vec<_> = files.iter().map(|it| compare(it, &it.display().to_string())).collect();
    let valid = verdicts.iter().filter(|&&verdict| verdict == Some(true)).count();
    println!("{} files, of which {valid} are valid", files.len());
    assert!(valid > 500);
}

#[test]
#[ignore = "needs Debian's nmap-common and lua5.4"]
fn agrees_on_damaged_copies() {
    let (files, directory) =
        (lua_files(Path::new("/usr/share/nmap")), tempfile::tempdir().unwrap());
    let (copy, mut verdicts) = (directory.path().join("damaged.lua"), Vec::new());
    let mut seed = 0;
    while verdicts.len() < DAMAGED_COPIES {
        seed += 1;
        let mut random = fastrand::Rng::with_seed(seed);
        let original = random.choice(&files).unwrap();
        let mut bytes = std::fs::read(original).unwrap();
        damage(&mut bytes, &mut random);
        std::fs::write(&copy, bytes).unwrap();
        verdicts.extend(compare(&copy, &format!("{} with seed {seed}", original.display())));
    }
    let valid = verdicts.iter().filter(|&&is_valid| is_valid).count();
    let left_aside = seed as usize - DAMAGED_COPIES;
    println!("{valid} valid, {} invalid, {left_aside} left aside", DAMAGED_COPIES - valid);
    assert!((100..900).contains(&valid));
}
