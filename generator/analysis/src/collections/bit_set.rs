//! Sets of small integers.

/// A set with a fixed capacity.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitSet {
    words: Box<[u64]>,
}

/// A borrowed set: a [`BitSet`], or a row of a [`BitMatrix`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BitRow<'a> {
    words: &'a [u64],
}

/// Many sets of one capacity, in one allocation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BitMatrix {
    words: Box<[u64]>,
    width: usize,
}

/// Returns whether `target` grew.
#[inline]
fn union(target: &mut [u64], source: &[u64]) -> bool {
    let (mut added, mut index, length) = (0, 0, source.len());
    while index < length {
        added |= source[index] & !target[index];
        target[index] |= source[index];
        index += 1;
    }
    added != 0
}

impl<'a> BitRow<'a> {
    #[inline(always)]
    pub fn contains(self, member: usize) -> bool {
        self.words[member / 64] >> (member % 64) & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn len(self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn intersects(self, other: BitRow<'_>) -> bool {
        self.words.iter().zip(other.words).any(|(ours, theirs)| ours & theirs != 0)
    }

    /// The members, in rising order.
    pub fn iter(self) -> impl Iterator<Item = usize> + 'a {
        let (mut next_word, mut bits) = (0, 0_u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                if next_word == self.words.len() {
                    return None;
                }
                bits = self.words[next_word];
                next_word += 1;
            }
            let member = (next_word - 1) * 64 + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(member)
        })
    }

    pub fn to_set(self) -> BitSet {
        BitSet { words: self.words.into() }
    }
}

impl BitSet {
    pub fn new(capacity: usize) -> Self {
        Self { words: vec![0; capacity.div_ceil(64)].into() }
    }

    #[inline(always)]
    pub fn as_row(&self) -> BitRow<'_> {
        BitRow { words: &self.words }
    }

    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.as_row().contains(member)
    }

    /// Returns whether the member is new.
    #[inline(always)]
    pub fn insert(&mut self, member: usize) -> bool {
        let new = !self.contains(member);
        self.words[member / 64] |= 1 << (member % 64);
        new
    }

    pub fn remove(&mut self, member: usize) {
        self.words[member / 64] &= !(1 << (member % 64));
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Returns whether the set grew.
    pub fn union_with(&mut self, other: BitRow<'_>) -> bool {
        union(&mut self.words, other.words)
    }

    pub fn intersect_with(&mut self, other: BitRow<'_>) {
        self.words.iter_mut().zip(other.words).for_each(|(word, other)| *word &= other);
    }

    pub fn is_empty(&self) -> bool {
        self.as_row().is_empty()
    }

    pub fn len(&self) -> usize {
        self.as_row().len()
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.as_row().iter()
    }
}

impl BitMatrix {
    pub fn new(rows: usize, capacity: usize) -> Self {
        let width = capacity.div_ceil(64);
        Self { words: vec![0; rows * width].into(), width }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> BitRow<'_> {
        BitRow { words: self.words.split_at(row * self.width).1.split_at(self.width).0 }
    }

    #[inline(always)]
    pub fn contains(&self, row: usize, member: usize) -> bool {
        self.words[row * self.width + member / 64] >> (member % 64) & 1 != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, row: usize, member: usize) {
        self.words[row * self.width + member / 64] |= 1 << (member % 64);
    }

    /// Returns whether the row grew.
    pub fn union_with(&mut self, row: usize, other: BitRow<'_>) -> bool {
        union(self.words.split_at_mut(row * self.width).1, other.words)
    }

    pub fn union_rows(&mut self, target: usize, source: usize) {
        let (mut target, mut source) = (target * self.width, source * self.width);
        let end = target + self.width;
        while target < end {
            self.words[target] |= self.words[source];
            target += 1;
            source += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_cross_word_boundaries() {
        let mut matrix = BitMatrix::new(3, 130);
        for member in [0, 63, 64, 129] {
            matrix.insert(1, member);
        }
        matrix.union_rows(2, 1);
        assert!(matrix.row(0).is_empty());
        assert_eq!(matrix.row(2).iter().collect::<Vec<_>>(), [0, 63, 64, 129]);

        let mut set = BitSet::new(130);
        assert!(set.union_with(matrix.row(2)));
        assert!(!set.union_with(matrix.row(1)));
        assert_eq!(set.len(), 4);
    }
}
