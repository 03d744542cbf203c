//! Passes on what Cargo itself says, without what a failed build script has said to Cargo.

use std::io::{self, BufRead, Write};

/// Cargo has shown the warnings among those lines already, and the others are for it alone.
pub fn copy(input: impl BufRead, output: &mut dyn Write) -> io::Result<()> {
    // The heading of the script's output waits for a line that is worth it.
    let (mut heading, mut is_inside) = (None, false);
    for line in input.split(b'\n') {
        let line = line?;
        match line.trim_ascii() {
            b"--- stdout" => {
                (heading, is_inside) = (Some(line), true);
                continue;
            }
            b"--- stderr" => (heading, is_inside) = (None, false),
            text if is_inside && (text.is_empty() || text.starts_with(b"cargo:")) => continue,
            _ => {}
        }
        for shown in heading.take().into_iter().chain([line]) {
            output.write_all(&[&shown[..], b"\n"].concat())?;
        }
    }
    Ok(())
}
