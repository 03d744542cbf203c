//! Skips the bytes on which a state of the DFA loops, sixteen at a time.
//!
//! Tokens are short, so a few inlined instructions beat a call into `memchr`. The loop over a
//! chunk has the shape that the compiler turns into vector comparisons, on any target that has them.

const CHUNK: usize = 16;

/// The bytes in some ranges, or all but those.
#[derive(Clone, Copy, Debug)]
pub struct ByteSet<const RANGES: usize> {
    pub ranges: [(u8, u8); RANGES],
    pub is_negated: bool,
}

impl<const RANGES: usize> ByteSet<RANGES> {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        let (mut is_listed, mut index) = (false, 0);
        while index < RANGES {
            let (low, high) = self.ranges[index];
            is_listed |= byte.wrapping_sub(low) <= high - low;
            index += 1;
        }
        is_listed != self.is_negated
    }

    /// The first position from `position` on whose byte is not in the set, or the end.
    #[inline(always)]
    pub fn skip(self, bytes: &[u8], position: usize) -> usize {
        // Unoptimised, a chunk would cost sixteen single bytes.
        if cfg!(debug_assertions) {
            self.skip_bytes(bytes, position)
        } else {
            self.skip_chunks(bytes, position)
        }
    }

    #[inline(always)]
    fn skip_chunks(self, bytes: &[u8], mut position: usize) -> usize {
        while let Some(chunk) = bytes.get(position..).and_then(<[u8]>::first_chunk::<CHUNK>) {
            let (mut outsiders, mut index) = ([0; CHUNK], 0);
            while index < CHUNK {
                outsiders[index] = if self.contains(chunk[index]) { 0 } else { 0xff };
                index += 1;
            }
            let outsiders = u128::from_le_bytes(outsiders);
            if outsiders != 0 {
                return position + outsiders.trailing_zeros() as usize / 8;
            }
            position += CHUNK;
        }
        self.skip_bytes(bytes, position)
    }

    #[inline(always)]
    fn skip_bytes(self, bytes: &[u8], mut position: usize) -> usize {
        while position < bytes.len() && self.contains(bytes[position]) {
            position += 1;
        }
        position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_stop_at_the_first_outsider() {
        for is_negated in [false, true] {
            let set = ByteSet { ranges: [(0, 0), (b'0', b'9'), (b'~', 0xff)], is_negated };
            for (byte, at) in (0..=255).flat_map(|byte| (0..35).map(move |at| (byte, at))) {
                let mut bytes = [if is_negated { b'a' } else { b'5' }; 35];
                bytes[at] = byte;
                let is_inside = matches!(byte, 0 | b'0'..=b'9' | b'~'..) != is_negated;
                assert_eq!(set.skip_chunks(&bytes, 0), if is_inside { 35 } else { at });
            }
        }
    }
}
