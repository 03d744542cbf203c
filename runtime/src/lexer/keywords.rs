//! Keywords that some pattern matches too. They stay out of the DFA, and are looked up afterwards.
//!
//! So identifiers are scanned in one tight loop, however many keywords there are.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::runs;
use crate::tables::Numbers;

/// The first eight bytes, and then two each for the length, the mode, the code and the tail's offset.
const RECORD_SIZE: usize = 16;

/// A hash table with linear probing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Keywords {
    pub ignores_case: bool,
    pub multiplier: u64,
    /// A power of two of them. Each is 0, or one more than the index of a record.
    pub slots: Numbers,
    pub records: Cow<'static, [u8]>,
    /// What follows the first eight bytes of the long keywords.
    pub tails: Cow<'static, [u8]>,
}

/// A keyword for [`Keywords::new`], in lower case if case is ignored.
#[derive(Clone, Debug)]
pub struct Keyword {
    pub text: Vec<u8>,
    pub mode: u16,
    pub code: u16,
}

impl Keywords {
    /// The keywords' tails together must fit in 64 KiB.
    pub fn new(keywords: &[Keyword], ignores_case: bool) -> Self {
        let (mut records, mut tails) = (Vec::new(), Vec::new());
        for Keyword { text, mode, code } in keywords {
            records.extend(head(text, 0, text.len()).to_le_bytes());
            records.extend(
                [text.len() as u16, *mode, *code, tails.len() as u16]
                    .iter()
                    .flat_map(|it| it.to_le_bytes()),
            );
            tails.extend(text.iter().skip(8));
        }
        // Sparse slots let most identifiers miss at once.
        let size = (8 * keywords.len()).next_power_of_two().max(2);
        let fill = |multiplier: u64| {
            let (mut slots, mut collisions) = (alloc::vec![0; size], 0);
            for (index, Keyword { text, .. }) in keywords.iter().enumerate() {
                let mut slot = hash(head(text, 0, text.len()), text.len(), multiplier, size);
                while slots[slot] != 0 {
                    (slot, collisions) = ((slot + 1) % size, collisions + 1);
                }
                slots[slot] = index + 1;
            }
            (collisions, multiplier, slots)
        };
        let multipliers =
            (1..=16_u64).map(|seed| 0x9e37_79b9_7f4a_7c15_u64.wrapping_pow(seed as u32));
        let (_, multiplier, slots) = multipliers.map(fill).min().unwrap_or_default();
        Self {
            ignores_case,
            multiplier,
            slots: Numbers::pack(&slots),
            records: records.into(),
            tails: tails.into(),
        }
    }

    /// The code of the keyword that `bytes[start..end]` is, in this mode.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, mode: usize) -> Option<usize> {
        let (length, mut head) = (end - start, head(bytes, start, end - start));
        if self.ignores_case {
            // The bit of lower case is two below the high bit.
            head |= runs::in_range(head, b'A', b'Z') >> 2;
        }
        let size = self.slots.len();
        let mut slot = hash(head, length, self.multiplier, size);
        loop {
            let record =
                self.records.as_chunks::<RECORD_SIZE>().0[self.slots.get(slot).checked_sub(1)?];
            let record = u128::from_le_bytes(record);
            let field = |index: usize| (record >> (64 + 16 * index)) as u16 as usize;
            if record as u64 == head
                && field(0) == length
                && field(1) == mode
                && (length <= 8 || self.has_tail(field(3), &bytes[start + 8..end]))
            {
                return Some(field(2));
            }
            slot = (slot + 1) % size;
        }
    }

    fn has_tail(&self, offset: usize, text: &[u8]) -> bool {
        let tail = &self.tails[offset..offset + text.len()];
        if self.ignores_case { tail.eq_ignore_ascii_case(text) } else { tail == text }
    }
}

/// Up to eight bytes from `start`, as a little-endian word.
#[inline(always)]
fn head(bytes: &[u8], start: usize, length: usize) -> u64 {
    let rest = &bytes[start..];
    let word = match rest.first_chunk() {
        Some(word) => u64::from_le_bytes(*word),
        None => rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    word & u64::MAX >> (8 * (8 - length.clamp(1, 8)))
}

#[inline(always)]
fn hash(head: u64, length: usize, multiplier: u64, size: usize) -> usize {
    (head.wrapping_add(length as u64).wrapping_mul(multiplier) >> (64 - size.trailing_zeros()))
        as usize
}
