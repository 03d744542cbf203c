//! Skips the bytes on which a state of the DFA loops, eight at a time.
//!
//! Tokens are short, and the next one cannot start until this one's end is known. So latency counts
//! for more than width: a word in a register measured faster than vector instructions.

const ONES: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = 0x80 * ONES;

/// Sets the high bit of each byte that is in the range, and no other bit.
#[inline(always)]
pub(super) fn in_range(word: u64, low: u8, high: u8) -> u64 {
    // Adding to seven bits carries into the eighth just if they are at least the bound.
    let is_at_least = |bound: u64| (word & !HIGH_BITS) + (0x80 - bound) * ONES;
    let within = |low: u8, high: u8| is_at_least(low.into()) & !is_at_least(u64::from(high) + 1);
    let below = if low < 0x80 { within(low, high.min(0x7f)) & !word } else { 0 };
    let above = if high >= 0x80 { within(low.max(0x80) - 0x80, high - 0x80) & word } else { 0 };
    (below | above) & HIGH_BITS
}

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
    pub fn skip(self, bytes: &[u8], mut position: usize) -> usize {
        // Many runs are empty, and a branch that is predicted has no latency at all.
        while position < bytes.len() && self.contains(bytes[position]) {
            position += 1;
            while let Some(word) = bytes[position..].first_chunk() {
                let (word, mut listed, mut index) = (u64::from_le_bytes(*word), 0, 0);
                while index < RANGES {
                    listed |= in_range(word, self.ranges[index].0, self.ranges[index].1);
                    index += 1;
                }
                let outsiders = if self.is_negated { listed } else { listed ^ HIGH_BITS };
                if outsiders != 0 {
                    return position + outsiders.trailing_zeros() as usize / 8;
                }
                position += 8;
            }
        }
        position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_ends_at_the_first_outsider() {
        for is_negated in [false, true] {
            let set = ByteSet { ranges: [(0, 0), (b'0', b'9'), (b'~', 0xf0)], is_negated };
            for (byte, at) in (0..=255).flat_map(|byte| (0..35).map(move |at| (byte, at))) {
                let mut bytes = [if is_negated { b'a' } else { b'5' }; 35];
                bytes[at] = byte;
                let is_inside = matches!(byte, 0 | b'0'..=b'9' | b'~'..=0xf0) != is_negated;
                assert_eq!(set.skip(&bytes, 0), if is_inside { 35 } else { at });
            }
        }
    }
}
