//! Arrays and matrices of numbers, each stored in as few bytes as it needs.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

/// Numbers of one width, little-endian. rustc reads a byte string far faster than an array.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Numbers {
    pub bytes: Cow<'static, [u8]>,
    /// 1, 2 or 4 bytes.
    pub width: usize,
}

impl Numbers {
    pub const EMPTY: Self = Self::new(&[], 1);

    pub const fn new(bytes: &'static [u8], width: usize) -> Self {
        Self { bytes: Cow::Borrowed(bytes), width }
    }

    /// Stores `values` in the narrowest width that holds them all.
    pub fn pack(values: &[usize]) -> Self {
        let width = match values.iter().max() {
            None | Some(..=0xff) => 1,
            Some(..=0xffff) => 2,
            Some(_) => 4,
        };
        let mut bytes = Vec::with_capacity(values.len() * width);
        for value in values {
            bytes.extend_from_slice(value.to_le_bytes().split_at(width).0);
        }
        Self { bytes: Cow::Owned(bytes), width }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        let bytes: &[u8] = match &self.bytes {
            Cow::Borrowed(bytes) => bytes,
            Cow::Owned(bytes) => bytes,
        };
        match self.width {
            1 => bytes[index] as usize,
            2 => u16::from_le_bytes(bytes.as_chunks().0[index]) as usize,
            _ => u32::from_le_bytes(bytes.as_chunks().0[index]) as usize,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len() / self.width.max(1)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// For a table that is left empty where all its numbers would be 0.
    #[inline(always)]
    pub fn get_or_zero(&self, index: usize) -> usize {
        if self.is_empty() { 0 } else { self.get(index) }
    }

    /// For a table of where each of several things ends: the range of one of them.
    pub fn range(&self, index: usize) -> Range<usize> {
        let start = if index == 0 { 0 } else { self.get(index - 1) };
        start..self.get(index)
    }

    /// For a table of sorted pairs: the second number of each whose first is `key`.
    pub(crate) fn paired_with(&self, key: usize) -> impl Iterator<Item = usize> {
        let count = self.len() / 2;
        let (mut low, mut high) = (0, count);
        while low < high {
            let middle = (low + high) / 2;
            if self.get(2 * middle) < key { low = middle + 1 } else { high = middle }
        }
        let pairs = (low..count).take_while(move |pair| self.get(2 * pair) == key);
        pairs.map(|pair| self.get(2 * pair + 1))
    }
}

/// A table with rows and columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matrix {
    Dense {
        columns: usize,
        cells: Numbers,
    },
    /// Row displacement (Tarjan and Yao, "Storing a Sparse Table", 1979). The cells that differ
    /// from their row's default lie at `offsets[row] + column`, and `checks` has their column.
    Packed {
        offsets: Numbers,
        defaults: Numbers,
        checks: Numbers,
        cells: Numbers,
    },
}

impl Matrix {
    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> usize {
        match self {
            Self::Dense { columns, cells } => cells.get(row * columns + column),
            Self::Packed { offsets, defaults, checks, cells } => {
                let index = offsets.get(row) + column;
                core::hint::select_unpredictable(
                    checks.get(index) == column,
                    cells.get(index),
                    defaults.get(row),
                )
            }
        }
    }
}
