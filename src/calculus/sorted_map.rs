//! A map in one sorted vector. Most maps in calculus have one or two entries, and a `BTreeMap`
//! takes several times as long to build and to drop at that size.

/// No key occurs twice. Two maps compare as their lists of entries do.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct SortedMap<K, V>(Vec<(K, V)>);

impl<K, V> SortedMap<K, V> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn single(key: K, value: V) -> Self {
        Self(vec![(key, value)])
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> Iter<'_, K, V> {
        self.0.iter().map(|(key, value)| (key, value))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&K, &mut V)> {
        self.0.iter_mut().map(|(key, value)| (&*key, value))
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.0.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.0.iter().map(|(_, value)| value)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&K, &V) -> bool) {
        self.0.retain(|(key, value)| keep(key, value));
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    fn search(&self, key: &K) -> Result<usize, usize> {
        self.0.binary_search_by(|(other, _)| other.cmp(key))
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.search(key).ok().map(|index| &self.0[index].1)
    }

    pub fn insert(&mut self, key: K, value: V) {
        self.combine(key, value, |_, new| Some(new));
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        self.search(key).ok().map(|index| self.0.remove(index).1)
    }

    /// Inserts `value`. If the key has one already, `merge` gives its new value, or removes it.
    pub fn combine(&mut self, key: K, value: V, merge: impl FnOnce(&V, V) -> Option<V>) {
        match self.search(&key) {
            Err(index) => self.0.insert(index, (key, value)),
            Ok(index) => match merge(&self.0[index].1, value) {
                Some(merged) => self.0[index].1 = merged,
                None => drop(self.0.remove(index)),
            },
        }
    }
}

pub type Iter<'a, K, V> = std::iter::Map<std::slice::Iter<'a, (K, V)>, fn(&(K, V)) -> (&K, &V)>;

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Ord, V> Extend<(K, V)> for SortedMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|(key, value)| self.insert(key, value));
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for SortedMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<K, V> IntoIterator for SortedMap<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, K, V> IntoIterator for &'a SortedMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn behaves_as_a_tree_does(entries: Vec<(u8, u8)>, removed: Vec<u8>) {
            let mut ours = SortedMap::from_iter(entries.clone());
            let mut tree = BTreeMap::from_iter(entries);
            for key in &removed {
                prop_assert_eq!(ours.remove(key), tree.remove(key));
            }
            prop_assert!(ours.iter().eq(&tree));
        }
    }
}
