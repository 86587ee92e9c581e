//! Keeps recent results for all threads.

use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

type Entries<K, V> = FxHashMap<K, Arc<OnceLock<Arc<V>>>>;

/// Holds the last `capacity` keys used, and at most as many again.
pub struct Cache<K, V> {
    capacity: usize,
    /// The recent entries, and those that were recent before them.
    generations: Mutex<[Entries<K, V>; 2]>,
}

impl<K: Copy + Eq + Hash, V> Cache<K, V> {
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity,
            generations: Mutex::default(),
        }
    }

    /// `make` runs outside the lock, so only threads that want the same key wait for it.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        let mut generations = self
            .generations
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let [recent, old] = &mut *generations;
        let mut evicted = None;
        let entry = match recent.get(&key) {
            Some(entry) => entry.clone(),
            None => {
                let entry = old.remove(&key).unwrap_or_default();
                if recent.len() >= self.capacity {
                    evicted = Some(std::mem::replace(old, std::mem::take(recent)));
                }
                recent.insert(key, entry.clone());
                entry
            }
        };
        drop(generations);
        drop(evicted);
        entry.get_or_init(|| Arc::new(make())).clone()
    }
}
