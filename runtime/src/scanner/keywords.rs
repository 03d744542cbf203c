//! Keywords that some pattern matches too. They stay out of the DFA, and are looked up afterwards.
//!
//! So identifiers are scanned in one tight loop, however many keywords there are.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::runs;
use crate::index::{Code, Mode};
use crate::tables::Numbers;

/// The first eight bytes, and then two each for the length, the mode, the code and the tail's offset.
const RECORD_SIZE: usize = 16;

/// A hash table with linear probing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Keywords {
    pub ignores_case: bool,
    pub multiplier: u64,
    /// Whether each keyword is in the first slot that is tried for it.
    pub is_perfect: bool,
    /// A power of two of them. Each is the index of a record. The first record matches nothing.
    pub slots: Numbers,
    pub records: Cow<'static, [u8]>,
    /// What follows the first eight bytes of the long keywords.
    pub tails: Cow<'static, [u8]>,
}

struct Record {
    head: u64,
    length: usize,
    mode: Mode,
    code: Code,
    tail: usize,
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
        let (mut records, mut tails) = (alloc::vec![0; RECORD_SIZE], Vec::new());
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
        let (collisions, multiplier, slots) = multipliers.map(fill).min().unwrap_or_default();
        Self {
            ignores_case,
            multiplier,
            is_perfect: collisions == 0,
            slots: Numbers::pack(&slots),
            records: records.into(),
            tails: tails.into(),
        }
    }

    /// The code of the keyword that `bytes[start..end]` is in this mode, or else `other`.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, mode: Mode, other: Code) -> Code {
        let (length, mut head) = (end - start, head(bytes, start, end - start));
        if self.ignores_case {
            // The bit of lower case is two below the high bit.
            head |= runs::in_range(head, b'A', b'Z') >> 2;
        }
        let slot = hash(head, length, self.multiplier, self.slots.len());
        let index = self.slots.get(slot);
        if index == 0 {
            return other;
        }
        let record = self.record(index);
        let is_same = (record.head == head) & (record.length == length) & (record.mode == mode);
        if (self.is_perfect && self.tails.is_empty()) || (is_same && length <= 8) {
            return if is_same { record.code } else { other };
        }
        self.probe(&bytes[start..end], head, slot, mode).unwrap_or(other)
    }

    /// The length of the longest, in bytes.
    pub(super) fn longest(&self) -> usize {
        (0..self.records.len() / RECORD_SIZE).map(|it| self.record(it).length).max().unwrap_or(0)
    }

    #[inline(always)]
    fn record(&self, index: usize) -> Record {
        let bytes = &self.records.as_chunks::<RECORD_SIZE>().0[index];
        let field = |index: usize| u16::from_le_bytes(bytes.as_chunks().0[index]).into();
        Record {
            head: u64::from_le_bytes(bytes.as_chunks().0[0]),
            length: field(4),
            mode: Mode::new(field(5)),
            code: Code::new(field(6)),
            tail: field(7),
        }
    }

    #[inline(never)]
    fn probe(&self, text: &[u8], head: u64, mut slot: usize, mode: Mode) -> Option<Code> {
        while let index @ 1.. = self.slots.get(slot) {
            let record = self.record(index);
            if (record.head, record.length, record.mode) == (head, text.len(), mode)
                && self.has_tail(record.tail, text.get(8..).unwrap_or_default())
            {
                return Some(record.code);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        None
    }

    fn has_tail(&self, offset: usize, text: &[u8]) -> bool {
        let tail = &self.tails[offset..offset + text.len()];
        if self.ignores_case { tail.eq_ignore_ascii_case(text) } else { tail == text }
    }
}

/// Up to eight bytes from `start`, as a little-endian word.
#[inline(always)]
fn head(bytes: &[u8], start: usize, length: usize) -> u64 {
    let word = match bytes.get(start..).and_then(<[u8]>::first_chunk) {
        Some(word) => u64::from_le_bytes(*word),
        None => last_word(bytes, start),
    };
    // No token is empty, so the shift is less than 64.
    word & u64::MAX >> (64_usize.saturating_sub(8 * length) % 64)
}

#[cold]
fn last_word(bytes: &[u8], start: usize) -> u64 {
    bytes[start..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}

#[inline(always)]
fn hash(head: u64, length: usize, multiplier: u64, size: usize) -> usize {
    (head.wrapping_add(length as u64).wrapping_mul(multiplier) >> (64 - size.trailing_zeros()))
        as usize
}
