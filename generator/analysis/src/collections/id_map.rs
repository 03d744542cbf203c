//! A map whose keys are ids, and so can be places in a vector.

use std::ops::Index;

use super::index::Id;

/// An [`IndexVec`](super::IndexVec) with gaps. It gives its entries in the order of their keys.
#[derive(Clone, Debug)]
pub struct IdMap<K, V>(Vec<Option<(K, V)>>);

impl<K: Id, V> IdMap<K, V> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        match self.0.get(key.index()) {
            Some(Some((_, value))) => Some(value),
            _ => None,
        }
    }

    pub fn contains_key(&self, key: &K) -> bool {
        self.get(key).is_some()
    }

    pub fn insert(&mut self, key: K, value: V) {
        *self.slot(key) = Some((key, value));
    }

    /// The key's value, which is `default` if it has had none.
    pub fn or_insert(&mut self, key: K, default: V) -> &mut V {
        &mut self.slot(key).get_or_insert((key, default)).1
    }

    fn slot(&mut self, key: K) -> &mut Option<(K, V)> {
        while self.0.len() <= key.index() {
            self.0.push(None);
        }
        &mut self.0[key.index()]
    }

    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter(&self.0)
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }
}

impl<K: Id, V> Default for IdMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Id, V> Index<&K> for IdMap<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key has a value")
    }
}

#[derive(Debug)]
pub struct Iter<'a, K, V>(&'a [Option<(K, V)>]);

impl<'a, K, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        while let [first, rest @ ..] = self.0 {
            self.0 = rest;
            if let Some((key, value)) = first {
                return Some((key, value));
            }
        }
        None
    }
}

impl<'a, K: Id, V> IntoIterator for &'a IdMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Iter<'a, K, V> {
        self.iter()
    }
}
