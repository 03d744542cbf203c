//! Skips the bytes on which a state of the DFA loops, eight at a time.
//!
//! Tokens are short, and the next one cannot start until this one's end is known. So latency counts
//! for more than width: a word in a register measured faster than vector instructions.

use crate::hint::rarely;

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

/// The bytes in some ranges, or all but those. The ranges are apart, and in rising order.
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

    /// Sets the high bit of the first byte that is not in the set, and of none before it. So a
    /// carry or a borrow out of such a byte does no harm, and need not be masked.
    #[inline(always)]
    fn outsiders(self, word: u64) -> u64 {
        let spread = |byte: u8| u64::from(byte) * ONES;
        let is_ascii = RANGES == 0 || self.ranges[RANGES - 1].1 < 0x80;
        let has_both_cases = self.has_range(b'A', b'Z') && self.has_range(b'a', b'z');
        // The high bits of the listed bytes. Those in `quick` only hold for ASCII.
        let (mut quick, mut exact, mut index) = (0, 0, 0);
        while index < RANGES {
            let (low, high) = self.ranges[index];
            match self.is_negated {
                _ if !is_ascii => exact |= in_range(word, low, high),
                true if low == high => quick |= (word ^ spread(low)).wrapping_sub(ONES),
                true if low == 0 => quick |= word.wrapping_sub(spread(high + 1)),
                true => exact |= in_range(word, low, high),
                false if has_both_cases && low == b'A' => {}
                false => {
                    let word = word | spread(if has_both_cases && low == b'a' { 0x20 } else { 0 });
                    // A byte in a range has passed an odd number of bounds.
                    quick ^= word.wrapping_add(spread(0x80 - low));
                    quick ^= word.wrapping_add(spread(0x7f - high));
                }
            }
            index += 1;
        }
        let listed = quick & !word | exact;
        (if self.is_negated { listed } else { !listed }) & HIGH_BITS
    }

    #[inline(always)]
    fn has_range(self, low: u8, high: u8) -> bool {
        let (mut has, mut index) = (false, 0);
        while index < RANGES {
            has |= self.ranges[index].0 == low && self.ranges[index].1 == high;
            index += 1;
        }
        has
    }

    /// The first position from `position` on whose byte is not in the set, or the end.
    #[inline(always)]
    pub fn skip(self, bytes: &[u8], mut position: usize) -> usize {
        // Many runs are empty, and a predicted branch has no latency at all. The rest of a name
        // seldom is, and its test is the longest.
        if self.is_negated || !self.contains(b'a') {
            match bytes.get(position) {
                Some(&byte) if self.contains(byte) => position += 1,
                _ => return position,
            }
        }
        let mut rest = &bytes[position..];
        while let Some((word, after)) = rest.split_first_chunk() {
            let outsiders = self.outsiders(u64::from_le_bytes(*word));
            if outsiders != 0 {
                return bytes.len() - rest.len() + outsiders.trailing_zeros() as usize / 8;
            }
            // Taken for a hot loop, this would get the registers that the parser needs more.
            rarely();
            rest = after;
        }
        position = bytes.len() - rest.len();
        rarely();
        while position < bytes.len() && self.contains(bytes[position]) {
            position += 1;
        }
        position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<const RANGES: usize>(ranges: [(u8, u8); RANGES]) {
        for is_negated in [false, true] {
            let set = ByteSet { ranges, is_negated };
            let is_inside = |byte: u8| {
                ranges.iter().any(|&(low, high)| (low..=high).contains(&byte)) != is_negated
            };
            // A carry out of the first or the last member is the likeliest to spoil its neighbour.
            for filler in
                [(0..=255).find(|&it| is_inside(it)), (0..=255).rfind(|&it| is_inside(it))]
            {
                for (byte, at) in (0..=255).flat_map(|byte| (0..21).map(move |at| (byte, at))) {
                    let mut bytes = [filler.unwrap(); 21];
                    bytes[at] = byte;
                    let end = if is_inside(byte) { 21 } else { at };
                    assert_eq!(set.skip(&bytes, 0), end, "{set:?} on {bytes:?}");
                }
            }
        }
    }

    #[test]
    fn a_run_ends_at_the_first_outsider() {
        check([(b'0', b'9')]);
        check([(b'\n', b'\n'), (0x7f, 0x7f)]);
        check([(0, 0x1f), (b'"', b'"'), (b'\\', b'\\')]);
        check([(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);
        check([(b'A', b'Z'), (b'a', b'z'), (0xc0, 0xff)]);
        check([(0, 0), (b'0', b'9'), (b'~', 0xf0)]);
        check([(0, 0x7f)]);
    }
}
