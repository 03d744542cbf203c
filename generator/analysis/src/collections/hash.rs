//! Hashing for keys made of small integers. Unoptimised, SipHash dominates the profile.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hash, Hasher};

pub type FastMap<K, V> = HashMap<K, V, BuildHasherDefault<MultiplyingHasher>>;
pub type FastSet<T> = HashSet<T, BuildHasherDefault<MultiplyingHasher>>;

/// Gives equal keys one number, in the order in which they first come.
pub fn number_distinct<Key: Eq + Hash>(keys: impl Iterator<Item = Key>) -> Vec<usize> {
    let mut numbers = FastMap::default();
    let number = |key: Key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    keys.map(number).collect()
}

#[derive(Default)]
pub struct MultiplyingHasher(u64);

impl Hasher for MultiplyingHasher {
    fn write(&mut self, mut bytes: &[u8]) {
        while let &[a, b, c, d, ref rest @ ..] = bytes {
            self.write_u32(a as u32 | (b as u32) << 8 | (c as u32) << 16 | (d as u32) << 24);
            bytes = rest;
        }
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
