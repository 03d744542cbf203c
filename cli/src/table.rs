//! Text in aligned columns.

use std::io::{self, Write};

/// Writes rows with two spaces between columns, and nothing after the last cell of a row.
pub fn write(output: &mut dyn Write, indent: usize, rows: &[Vec<String>]) -> io::Result<()> {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        widths
            .iter_mut()
            .zip(row)
            .for_each(|(width, cell)| *width = cell.chars().count().max(*width));
    }
    for row in rows {
        let padded = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count()));
        writeln!(output, "{}{}", " ".repeat(indent), padded.collect::<String>().trim_end())?;
    }
    Ok(())
}
