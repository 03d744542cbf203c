//! Skips the bytes on which a state of the DFA loops, eight at a time.
//!
//! Tokens are short, so a word in a register beats a call into a vector routine.

const LOW_BITS: u64 = 0x0101_0101_0101_0101;
pub(super) const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// Sets the high bit of each byte whose low seven bits are in the range. Other bits are noise.
#[inline(always)]
pub(super) fn in_range(word: u64, low: u8, high: u8) -> u64 {
    let word = word & !HIGH_BITS;
    let from_low = word + LOW_BITS * (0x80 - low as u64);
    let past_high = word + LOW_BITS * (0x7f - high as u64);
    from_low & !past_high
}

/// A set of bytes: some ranges of ASCII or all but those, and all other bytes or none.
#[derive(Clone, Copy, Debug)]
pub struct ByteSet<const RANGES: usize> {
    pub ranges: [(u8, u8); RANGES],
    pub is_negated: bool,
    pub has_non_ascii: bool,
}

impl<const RANGES: usize> ByteSet<RANGES> {
    /// Sets the high bit of each byte that is not in the set, and no other.
    #[inline(always)]
    fn outsiders(self, word: u64) -> u64 {
        let (mut listed, mut index) = (0, 0);
        while index < RANGES {
            listed |= in_range(word, self.ranges[index].0, self.ranges[index].1);
            index += 1;
        }
        let outside = if self.is_negated { listed } else { !listed };
        HIGH_BITS & if self.has_non_ascii { outside & !word } else { outside | word }
    }

    /// The first position from `position` on whose byte is not in the set, or the end.
    #[inline(always)]
    pub fn skip(self, bytes: &[u8], mut position: usize) -> usize {
        while let Some(word) = bytes.get(position..).and_then(<[u8]>::first_chunk) {
            let outsiders = self.outsiders(u64::from_le_bytes(*word));
            if outsiders != 0 {
                return position + outsiders.trailing_zeros() as usize / 8;
            }
            position += 8;
        }
        while bytes.get(position).is_some_and(|&byte| self.outsiders(byte.into()) & 0x80 == 0) {
            position += 1;
        }
        position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_agree_with_single_bytes() {
        for (is_negated, has_non_ascii) in
            [(false, false), (false, true), (true, false), (true, true)]
        {
            let set =
                ByteSet { ranges: [(0, 0), (b'0', b'9'), (b'~', 0x7f)], is_negated, has_non_ascii };
            let contains = |byte: u8| match byte {
                0x80.. => has_non_ascii,
                _ => matches!(byte, 0 | b'0'..=b'9' | b'~'..) != is_negated,
            };
            for (byte, at) in (0..=255).flat_map(|byte| (0..19).map(move |at| (byte, at))) {
                let mut bytes = [if is_negated { b'a' } else { b'5' }; 19];
                bytes[at] = byte;
                assert_eq!(set.skip(&bytes, 0), if contains(byte) { 19 } else { at });
            }
        }
    }
}
