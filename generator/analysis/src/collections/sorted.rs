//! A set and a sort that compile quickly. Each further type in a `BTreeSet` or in a sort of the
//! standard library adds as much code as a whole file of the generator, which every user builds.

use std::cmp::Ordering;
use std::ops::Deref;

/// An insertion moves all that is greater, so this is for sets that are small or grow in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SortedSet<T>(Vec<T>);

impl<T: Ord> SortedSet<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Returns whether it is new.
    pub fn insert(&mut self, value: T) -> bool {
        let Err(index) = self.0.binary_search(&value) else { return false };
        self.0.insert(index, value);
        true
    }

    pub fn contains(&self, value: &T) -> bool {
        self.0.binary_search(value).is_ok()
    }
}

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for SortedSet<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Ord> Extend<T> for SortedSet<T> {
    fn extend<All: IntoIterator<Item = T>>(&mut self, all: All) {
        for value in all {
            self.insert(value);
        }
    }
}

impl<T: Ord> FromIterator<T> for SortedSet<T> {
    fn from_iter<All: IntoIterator<Item = T>>(all: All) -> Self {
        let mut set = Self::new();
        set.extend(all);
        set
    }
}

impl<T> IntoIterator for SortedSet<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a SortedSet<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

/// A stable sort.
pub fn sort_by_key<T, Key: Ord>(items: &mut [T], key: impl Fn(&T) -> Key) {
    sort_by(items, |first, second| key(first).cmp(&key(second)));
}

pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    if items.len() > 1 {
        for (first, second) in swaps(items.len(), &|a, b| compare(&items[a], &items[b])) {
            items.swap(first, second);
        }
    }
}

/// What sorts so many items. It is not generic, and so is compiled once.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_unstable_by(|&first, &second| compare(first, second).then(first.cmp(&second)));
    let mut swaps = Vec::new();
    for start in 0..count {
        // The item from `start` is carried round its cycle.
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        for count in 0..60 {
            let items: Vec<(usize, usize)> =
                (0..count).map(|it| (it * it * count % 11, it)).collect();
            let (mut ours, mut theirs) = (items.clone(), items.clone());
            sort_by_key(&mut ours, |it| it.0);
            theirs.sort_by_key(|it| it.0);
            assert_eq!(ours, theirs);

            let keys = || items.iter().map(|it| it.0);
            let wanted = keys().collect::<std::collections::BTreeSet<_>>();
            assert!(keys().collect::<SortedSet<_>>().into_iter().eq(wanted));
        }
    }
}
