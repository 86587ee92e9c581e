//! Keeps the values used most recently, and shares the work of making them between threads.

use std::hash::Hash;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Cancel, Cancelled};

/// The usual key: a region's column and row.
pub type Key = [i64; 2];

/// Cancelling wakes nobody, so a waiting thread looks this often.
const CANCEL_POLL: Duration = Duration::from_millis(2);

pub struct Cache<T, K = Key> {
    capacity: usize,
    state: Mutex<State<T, K>>,
    claim_ended: Condvar,
}

struct State<T, K> {
    ready: FxHashMap<K, Entry<T>>,
    claimed: FxHashSet<K>,
    clock: u64,
}

struct Entry<T> {
    value: Arc<T>,
    last_used: u64,
}

/// The sole right to make one value. Dropping it, even in a panic, lets another thread try.
struct Claim<'a, T, K: Copy + Eq + Hash> {
    cache: &'a Cache<T, K>,
    key: K,
}

enum Next<'a, T, K: Copy + Eq + Hash> {
    Ready(K, Arc<T>),
    Missing(Claim<'a, T, K>),
}

impl<T, K: Copy + Eq + Hash> Cache<T, K> {
    pub fn new(capacity: usize) -> Self {
        let state = State {
            ready: FxHashMap::default(),
            claimed: FxHashSet::default(),
            clock: 0,
        };
        Self {
            capacity,
            state: Mutex::new(state),
            claim_ended: Condvar::new(),
        }
    }

    /// A new cache with those of its values whose keys are `kept`.
    pub fn copy_of(&self, kept: impl Fn(&K) -> bool) -> Self {
        let copy = Self::new(self.capacity);
        let ready = Vec::from_iter(
            self.lock()
                .ready
                .iter()
                .map(|(key, it)| (*key, it.value.clone())),
        );
        for (key, value) in ready.into_iter().filter(|it| kept(&it.0)) {
            copy.lock().insert(key, value, self.capacity);
        }
        copy
    }

    /// `make` runs outside the lock, so only threads that want the same key wait for it.
    pub fn get(&self, key: K, make: impl FnOnce() -> T) -> Arc<T> {
        if let Some(value) = self.lock().get(&key) {
            return value;
        }
        match Cancel::never(|cancel| self.take_next(&mut vec![key], cancel)) {
            Next::Ready(_, value) => value,
            Next::Missing(claim) => claim.fulfil(make()),
        }
    }

    /// Calls `visit` once for each key, in no fixed order. Values that are ready go first, so
    /// that making the others cannot evict them unused.
    pub fn visit_all(
        &self,
        mut keys: Vec<K>,
        cancel: &Cancel,
        make: impl Fn(K) -> Result<T, Cancelled>,
        mut visit: impl FnMut(K, &Arc<T>),
    ) -> Result<(), Cancelled> {
        while !keys.is_empty() {
            match self.take_next(&mut keys, cancel)? {
                Next::Ready(key, value) => visit(key, &value),
                Next::Missing(claim) => {
                    let key = claim.key;
                    visit(key, &claim.fulfil(make(key)?));
                }
            }
        }
        Ok(())
    }

    /// The value of each key, in their order.
    pub fn get_all(
        &self,
        keys: &[K],
        cancel: &Cancel,
        make: impl Fn(K) -> Result<T, Cancelled>,
    ) -> Result<Vec<Arc<T>>, Cancelled> {
        let mut found = FxHashMap::default();
        self.visit_all(keys.to_vec(), cancel, make, |key, value| {
            found.insert(key, Arc::clone(value));
        })?;
        Ok(keys.iter().map(|key| Arc::clone(&found[key])).collect())
    }

    /// Waits only while other threads are making every one of `keys`.
    fn take_next(&self, keys: &mut Vec<K>, cancel: &Cancel) -> Result<Next<'_, T, K>, Cancelled> {
        let mut state = self.lock();
        loop {
            cancel.check()?;
            let ready = keys
                .iter()
                .enumerate()
                .find_map(|(at, key)| Some((at, state.get(key)?)));
            if let Some((at, value)) = ready {
                return Ok(Next::Ready(keys.remove(at), value));
            }
            if let Some(at) = keys.iter().position(|key| !state.claimed.contains(key)) {
                let key = keys.remove(at);
                state.claimed.insert(key);
                return Ok(Next::Missing(Claim { cache: self, key }));
            }
            let woken = self.claim_ended.wait_timeout(state, CANCEL_POLL);
            state = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn lock(&self) -> MutexGuard<'_, State<T, K>> {
        // No caller's code runs under the lock, so the state is always whole.
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T, K: Copy + Eq + Hash> State<T, K> {
    fn get(&mut self, key: &K) -> Option<Arc<T>> {
        let entry = self.ready.get_mut(key)?;
        self.clock += 1;
        entry.last_used = self.clock;
        Some(Arc::clone(&entry.value))
    }

    fn insert(&mut self, key: K, value: Arc<T>, capacity: usize) {
        if self.ready.len() >= capacity.max(1) {
            // A large cache drops several at once, so that it seldom has to look at them all.
            let mut ages = Vec::from_iter(self.ready.values().map(|entry| entry.last_used));
            let (_, &mut newest_dropped, _) = ages.select_nth_unstable(capacity / 64);
            self.ready.retain(|_, it| it.last_used > newest_dropped);
        }
        self.clock += 1;
        let last_used = self.clock;
        self.ready.insert(key, Entry { value, last_used });
    }
}

impl<T, K: Copy + Eq + Hash> Claim<'_, T, K> {
    fn fulfil(self, value: T) -> Arc<T> {
        let (cache, value) = (self.cache, Arc::new(value));
        cache.lock().insert(self.key, value.clone(), cache.capacity);
        value
    }
}

impl<T, K: Copy + Eq + Hash> Drop for Claim<'_, T, K> {
    fn drop(&mut self) {
        self.cache.lock().claimed.remove(&self.key);
        self.cache.claim_ended.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::sync::mpsc::channel;

    use super::*;

    /// Returns the columns that had to be made.
    fn visit(cache: &Cache<i64>, columns: impl IntoIterator<Item = i64>) -> Vec<i64> {
        let keys: Vec<Key> = columns.into_iter().map(|column| [column, 0]).collect();
        let (made, mut seen) = (RefCell::new(Vec::new()), Vec::new());
        let make = |[column, _]: Key| {
            made.borrow_mut().push(column);
            Ok(column)
        };
        let see = |_, column: &Arc<i64>| seen.push([**column, 0]);
        cache
            .visit_all(keys.clone(), &Cancel::default(), make, see)
            .unwrap();
        seen.sort_unstable();
        assert_eq!(seen, keys);
        made.into_inner()
    }

    #[test]
    fn the_least_recently_used_value_goes_first() {
        let cache = Cache::new(2);
        for column in [0, 1, 0, 2] {
            visit(&cache, [column]);
        }
        assert_eq!(visit(&cache, [0, 1, 2]), [1]);
    }

    #[test]
    fn a_query_larger_than_the_cache_makes_each_value_once() {
        let cache = Cache::new(4);
        assert_eq!(visit(&cache, 0..10), Vec::from_iter(0..10));
        assert_eq!(visit(&cache, 0..10), Vec::from_iter(0..6));
        assert_eq!(cache.lock().ready.len(), 4);
    }

    #[test]
    fn a_thread_makes_a_free_value_before_it_waits() {
        let cache = &Cache::new(4);
        let claim = cache
            .take_next(&mut vec![[0, 0]], &Cancel::default())
            .unwrap();
        let (tell, made) = channel();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let make = |key| tell.send(key).map(|()| 0).map_err(|_| Cancelled);
                cache.visit_all(vec![[0, 0], [1, 0]], &Cancel::default(), make, |_, _| ())
            });
            let first = made.recv();
            drop(claim);
            assert_eq!([first, made.recv()], [Ok([1, 0]), Ok([0, 0])]);
        });
    }

    #[test]
    fn a_waiting_thread_can_be_cancelled() {
        let (cache, cancel) = (Cache::new(4), Cancel::default());
        let _claim = cache.take_next(&mut vec![[0, 0]], &cancel).unwrap();
        std::thread::scope(|scope| {
            let waiter =
                scope.spawn(|| cache.visit_all(vec![[0, 0]], &cancel, |_| Ok(0), |_, _| ()));
            std::thread::sleep(5 * CANCEL_POLL);
            cancel.cancel();
            assert_eq!(waiter.join().unwrap(), Err(Cancelled));
        });
    }
}
