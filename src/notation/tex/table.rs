//! A map whose copies share all that they have not changed.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

const BITS: u32 = 4;
const FAN_OUT: usize = 1 << BITS;

type Level<T> = [Option<Arc<T>>; FAN_OUT];
/// In order of name, so that equal maps have equal buckets.
type Bucket<V> = Vec<Arc<(Arc<str>, V)>>;

/// A hash trie of three levels. A change copies one node of each level and one bucket.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Table<V: Eq>(Arc<Level<Level<Level<Bucket<V>>>>>);

impl<V: Eq> Table<V> {
    pub fn get(&self, name: &str) -> Option<&V> {
        let [first, second, third] = path(name);
        let bucket = self.0[first].as_ref()?[second].as_ref()?[third].as_ref()?;
        Some(&bucket[position(bucket, name).ok()?].1)
    }

    pub fn insert(&mut self, name: Arc<str>, value: V) {
        let [first, second, third] = path(&name);
        let bucket = own(&mut own(&mut own(&mut Arc::make_mut(&mut self.0)[first])[second])[third]);
        match position(bucket, &name) {
            Ok(index) => bucket[index] = Arc::new((name, value)),
            Err(index) => bucket.insert(index, Arc::new((name, value))),
        }
    }
}

fn path(name: &str) -> [usize; 3] {
    let hash = FxBuildHasher.hash_one(name) as usize;
    [0, 1, 2].map(|level| (hash >> (level * BITS)) % FAN_OUT)
}

fn position<V>(bucket: &Bucket<V>, name: &str) -> Result<usize, usize> {
    bucket.binary_search_by(|entry| (*entry.0).cmp(name))
}

fn own<T: Clone + Default>(child: &mut Option<Arc<T>>) -> &mut T {
    Arc::make_mut(child.get_or_insert_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(numbers: impl Iterator<Item = usize>) -> Table<usize> {
        let mut table = Table::default();
        numbers.for_each(|number| table.insert(number.to_string().into(), number));
        table
    }

    #[test]
    fn a_change_leaves_copies_alone_and_order_does_not_matter() {
        let original = filled(0..9_000);
        let mut changed = original.clone();
        changed.insert("7".into(), 0);
        assert_eq!((original.get("7"), changed.get("7")), (Some(&7), Some(&0)));
        assert_eq!((changed.get("8999"), changed.get("9000")), (Some(&8_999), None));
        assert!(original == filled((0..9_000).rev()) && original != changed);
    }
}
