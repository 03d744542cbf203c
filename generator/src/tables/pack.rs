//! Lays a sparse table out in memory: dense if that is small, else by row displacement.

use std::cmp::Reverse;

use zubr_runtime::__private::{Matrix, Numbers};

use crate::collections::{FastMap, sort_by_key};

/// Up to so many bytes, one load for a cell is worth more than a smaller table.
const LARGEST_DENSE: usize = 96 << 10;

#[derive(Clone, Debug)]
pub struct Row {
    /// The columns and values of the cells that differ from the default, by column.
    pub cells: Vec<(u32, u32)>,
    pub default: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Dense,
    Packed,
}

/// What each step leaves of a table.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub rows: usize,
    pub columns: usize,
    pub cells_without_defaults: usize,
    pub cells_in_distinct_rows: usize,
    pub layout: Layout,
    pub cells_stored: usize,
    pub bytes: usize,
}

impl Row {
    /// For a row whose other cells are never read.
    pub(super) fn with_commonest_default(mut cells: Vec<(usize, usize)>) -> Self {
        let mut values: Vec<usize> = cells.iter().map(|&(_, value)| value).collect();
        values.sort_unstable();
        let default = values
            .chunk_by(|first, second| first == second)
            .max_by_key(|run| run.len())
            .map_or(0, |run| run[0]);
        cells.retain(|&(_, value)| value != default);
        cells.sort_unstable();
        Self {
            cells: cells.into_iter().map(|(column, value)| (column as u32, value as u32)).collect(),
            default,
        }
    }
}

/// Gives equal columns one number, and returns the new number of each. It returns none, and leaves
/// the rows alone, unless that makes a large table much narrower: the look-up costs a load.
pub(super) fn merge_columns(rows: &mut [Row], columns: usize) -> Vec<usize> {
    if rows.len() * columns * 2 <= LARGEST_DENSE {
        return Vec::new();
    }
    // Each row splits the classes whose columns it tells apart.
    let (mut classes, mut next_class) = (vec![0; columns], 1);
    for row in &*rows {
        let mut parts: FastMap<(u32, u32), u32> = FastMap::default();
        for &(column, value) in row.cells.iter().filter(|it| it.1 as usize != row.default) {
            let class = &mut classes[column as usize];
            *class = *parts.entry((*class, value)).or_insert_with(|| {
                next_class += 1;
                next_class - 1
            });
        }
    }
    let mut numbers = FastMap::default();
    let renumber = |&class: &u32| {
        let next = numbers.len();
        *numbers.entry(class).or_insert(next)
    };
    let merged: Vec<usize> = classes.iter().map(renumber).collect();
    if 4 * numbers.len() > 3 * columns {
        return Vec::new();
    }
    for Row { cells, default } in rows {
        cells.retain(|&(_, value)| value as usize != *default);
        for (column, _) in cells.iter_mut() {
            *column = merged[*column as usize] as u32;
        }
        cells.sort_unstable();
        cells.dedup();
    }
    merged
}

pub(super) fn matrix(rows: &[Row], columns: usize) -> (Matrix, Sizes) {
    let (mut distinct, mut numbers): (Vec<&[(u32, u32)]>, _) = (Vec::new(), FastMap::default());
    let mut number_of_row = Vec::new();
    for row in rows {
        let number = *numbers.entry(&row.cells[..]).or_insert(distinct.len());
        if number == distinct.len() {
            distinct.push(&row.cells);
        }
        number_of_row.push(number);
    }
    let values = distinct.iter().flat_map(|cells| cells.iter()).map(|&(_, value)| value as usize);
    let width =
        Numbers::pack(&[values.chain(rows.iter().map(|row| row.default)).max().unwrap_or(0)]).width;

    // A row whose length is a power of two is found with a shift.
    let stride = [columns.next_power_of_two(), columns]
        .into_iter()
        .find(|stride| rows.len() * stride * width <= LARGEST_DENSE);
    let (matrix, layout, cells_stored, bytes) = if let Some(stride) = stride {
        let mut cells = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            cells.resize((index + 1) * stride, row.default);
            for &(column, value) in &row.cells {
                cells[index * stride + column as usize] = value as usize;
            }
        }
        (
            Matrix::Dense { columns: stride, cells: Numbers::pack(&cells) },
            Layout::Dense,
            cells.len(),
            cells.len() * width,
        )
    } else {
        let offsets = displace(&distinct);
        // Any column of any row can be read without a bounds error.
        let length = offsets.iter().max().unwrap_or(&0) + columns;
        let (mut checks, mut cells) = (vec![columns; length], vec![0; length]);
        for (row, offset) in distinct.iter().zip(&offsets) {
            for &(column, value) in *row {
                (checks[offset + column as usize], cells[offset + column as usize]) =
                    (column as usize, value as usize);
            }
        }
        let offsets = number_of_row.iter().map(|&number| offsets[number]).collect();
        let parts = [offsets, rows.iter().map(|row| row.default).collect(), checks, cells]
            .map(|part: Vec<_>| Numbers::pack(&part));
        let bytes = parts.iter().map(|part| part.bytes.len()).sum();
        let [offsets, defaults, checks, cells] = parts;
        (Matrix::Packed { offsets, defaults, checks, cells }, Layout::Packed, length, bytes)
    };
    let sizes = Sizes {
        rows: rows.len(),
        columns,
        cells_without_defaults: rows.iter().map(|row| row.cells.len()).sum(),
        cells_in_distinct_rows: distinct.iter().map(|cells| cells.len()).sum(),
        layout,
        cells_stored,
        bytes,
    };
    (matrix, sizes)
}

/// An offset for each row, so that no two cells and no two offsets meet: first fit, fullest first.
fn displace(rows: &[&[(u32, u32)]]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    sort_by_key(&mut order, |&row| Reverse(rows[row].len()));
    let (mut taken_cells, mut taken_offsets, mut offsets) =
        (Bits::default(), Bits::default(), vec![0; rows.len()]);
    // Rows with the same columns fit in the same places, so each search goes on from the last.
    let mut progress: FastMap<Vec<u32>, usize> = FastMap::default();
    for row in order {
        let cells = rows[row];
        let start = progress.entry(cells.iter().map(|&(column, _)| column).collect()).or_insert(0);
        let offset = loop {
            // Tries 64 offsets at once.
            let (mut free, mut tried) = (!taken_offsets.word_at(*start), 0);
            while free != 0 && tried < cells.len() {
                free &= !taken_cells.word_at(*start + cells[tried].0 as usize);
                tried += 1;
            }
            if free != 0 {
                break *start + free.trailing_zeros() as usize;
            }
            *start += 64;
        };
        taken_offsets.insert(offset);
        for &(column, _) in cells {
            taken_cells.insert(offset + column as usize);
        }
        offsets[row] = offset;
    }
    offsets
}

/// A set without an upper bound.
#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, member: usize) {
        if self.0.len() < member / 64 + 2 {
            self.0.resize(member / 64 + 2, 0);
        }
        self.0.as_mut_slice()[member / 64] |= 1 << (member % 64);
    }

    /// The 64 bits from `first` on.
    #[inline(always)]
    fn word_at(&self, first: usize) -> u64 {
        let (words, index) = (self.0.as_slice(), first / 64);
        if index + 1 >= words.len() {
            return 0;
        }
        (((words[index + 1] as u128) << 64 | words[index] as u128) >> (first % 64)) as u64
    }
}
