//! The life cycle of one kind of chunk: wanted, built, loaded, stale, unloaded.

use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Workers;
use crate::jobs::Jobs;
use worldloom_core::{Cancel, Cancelled};

/// A wanted chunk. Lower priorities are built sooner; they are distances, so that different kinds
/// of chunk compare fairly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wish<K> {
    pub key: K,
    pub priority: f32,
}

/// One piece of main-thread work.
#[derive(Debug)]
pub enum Step<K, B, L> {
    /// Hand `built` to the engine and pass the result to [`Chunks::insert`]. It replaces `stale`.
    Load {
        key: K,
        built: B,
        stale: Option<L>,
    },
    Unload {
        key: K,
        loaded: L,
    },
    /// Building panicked. The chunk is not tried again while it stays wanted and unchanged.
    Failed(String),
}

/// Chunks known by a key `K`, which workers build into a `B` and the main thread loads as an `L`.
pub struct Chunks<K: Copy + Eq + Hash, B, L> {
    workers: Arc<Workers>,
    jobs: Arc<Jobs<K>>,
    loaded: FxHashMap<K, L>,
    wanted: FxHashMap<K, f32>,
    /// Built from the current settings, or failed with them.
    current: FxHashSet<K>,
    /// How many of `wanted` are not `current`.
    missing: usize,
    unwanted: Vec<K>,
    is_unloading_turn: bool,
    repaired_at: u64,
    built: PhantomData<fn() -> B>,
}

impl<K: Copy + Eq + Hash + Send + 'static, B: Send + 'static, L> Chunks<K, B, L> {
    /// Builds nothing until [`restart`](Self::restart).
    pub fn new(workers: Arc<Workers>) -> Self {
        let jobs = Arc::new(Jobs::new());
        workers.add_queue(Arc::downgrade(&jobs) as _);
        Self {
            workers,
            jobs,
            loaded: FxHashMap::default(),
            wanted: FxHashMap::default(),
            current: FxHashSet::default(),
            missing: 0,
            unwanted: Vec::new(),
            is_unloading_turn: false,
            repaired_at: 0,
            built: PhantomData,
        }
    }

    /// Builds every chunk anew with `build`. Loaded ones stay until they are replaced.
    pub fn restart(
        &mut self,
        build: impl Fn(&K, &Cancel) -> Result<B, Cancelled> + Send + Sync + 'static,
    ) {
        self.set_builder(build);
        self.invalidate(|_| true);
    }

    /// Uses `build` for jobs that have yet to start. Follow it by invalidating the chunks that it
    /// would build differently.
    pub fn set_builder(
        &mut self,
        build: impl Fn(&K, &Cancel) -> Result<B, Cancelled> + Send + Sync + 'static,
    ) {
        let boxed = move |key: &K, cancel: &Cancel| Ok(Box::new(build(key, cancel)?) as _);
        self.jobs.set_builder(Arc::new(boxed));
    }

    /// Builds some chunks anew. Loaded ones stay until they are replaced.
    pub fn invalidate(&mut self, is_stale: impl Fn(&K) -> bool) {
        self.invalidate_where(&is_stale);
    }

    /// Compiled once, whatever the closure.
    fn invalidate_where(&mut self, is_stale: &dyn Fn(&K) -> bool) {
        self.jobs.discard(is_stale);
        self.current.retain(|key| !is_stale(key));
        self.request_missing();
    }

    /// Builds anew the loaded chunks that are damaged. It looks only when `epoch` has changed.
    pub fn repair(&mut self, epoch: u64, is_damaged: impl Fn(&L) -> bool) {
        if std::mem::replace(&mut self.repaired_at, epoch) == epoch {
            return;
        }
        // One that is already being built must not start over.
        let is_due = |key: &&K| self.loaded.get(key).is_some_and(&is_damaged);
        let damaged: FxHashSet<K> = self.current.iter().filter(is_due).copied().collect();
        if !damaged.is_empty() {
            self.invalidate(|key| damaged.contains(key));
        }
    }

    /// Drops every loaded chunk, for when none can stand in for its replacement.
    pub fn take_all(&mut self) -> Vec<L> {
        self.unwanted.clear();
        self.invalidate(|_| true);
        self.loaded.drain().map(|(_, loaded)| loaded).collect()
    }

    /// Replaces the list of wanted chunks. Work on any other is cancelled.
    pub fn want(&mut self, wishes: &[Wish<K>]) {
        self.wanted.clear();
        self.wanted
            .extend(wishes.iter().map(|wish| (wish.key, wish.priority)));
        let (wanted, loaded) = (&self.wanted, &self.loaded);
        self.current
            .retain(|key| wanted.contains_key(key) || loaded.contains_key(key));
        self.unwanted.clear();
        self.unwanted
            .extend(loaded.keys().filter(|key| !wanted.contains_key(key)));
        self.request_missing();
    }

    /// The next piece of main-thread work. Loading and unloading take turns, so that neither the
    /// nearest chunk nor freed memory has to wait for the other.
    pub fn next_step(&mut self) -> Option<Step<K, B, L>> {
        self.is_unloading_turn = !self.is_unloading_turn;
        if self.is_unloading_turn {
            self.next_unload().or_else(|| self.next_load())
        } else {
            self.next_load().or_else(|| self.next_unload())
        }
    }

    /// Loads a wanted chunk without the workers. `load` is given the one that it replaces.
    pub fn load_now(&mut self, key: K, load: impl FnOnce(Option<L>) -> L) {
        if !self.wanted.contains_key(&key) {
            return self.invalidate(|other| *other == key);
        }
        if self.current.insert(key) {
            self.jobs.discard(&|other| *other == key);
            self.missing -= 1;
        }
        let loaded = load(self.loaded.remove(&key));
        self.loaded.insert(key, loaded);
    }

    /// Completes a [`Step::Load`].
    pub fn insert(&mut self, key: K, loaded: L) {
        self.loaded.insert(key, loaded);
    }

    /// A loaded chunk, even a stale one.
    pub fn get(&self, key: &K) -> Option<&L> {
        self.loaded.get(key)
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut L> {
        self.loaded.get_mut(key)
    }

    /// Every loaded chunk, in no useful order.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &L)> {
        self.loaded.iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&K, &mut L)> {
        self.loaded.iter_mut()
    }

    /// Whether the chunk is loaded and built from the current settings.
    pub fn is_current(&self, key: &K) -> bool {
        self.current.contains(key) && self.loaded.contains_key(key)
    }

    /// Whether the chunk is wanted, and has yet to be loaded or replaced.
    pub fn is_missing(&self, key: &K) -> bool {
        self.wanted.contains_key(key) && !self.current.contains(key)
    }

    pub fn is_wanted(&self, key: &K) -> bool {
        self.wanted.contains_key(key)
    }

    /// In no useful order.
    pub fn wanted(&self) -> impl Iterator<Item = K> {
        self.wanted.keys().copied()
    }

    pub fn loaded_count(&self) -> usize {
        self.loaded.len()
    }

    pub fn wanted_count(&self) -> usize {
        self.wanted.len()
    }

    /// How many wanted chunks have yet to be loaded or replaced.
    pub fn missing_count(&self) -> usize {
        self.missing
    }

    pub fn is_idle(&self) -> bool {
        self.missing == 0 && self.unwanted.is_empty()
    }

    fn request_missing(&mut self) {
        let missing = self
            .wanted
            .iter()
            .filter(|(key, _)| !self.current.contains(key));
        let needed: FxHashMap<K, f32> = missing.map(|(key, priority)| (*key, *priority)).collect();
        self.missing = needed.len();
        self.workers.wake(self.jobs.request(needed));
    }

    fn next_load(&mut self) -> Option<Step<K, B, L>> {
        if self.missing == 0 {
            return None;
        }
        let (key, result) = self.jobs.take_finished()?;
        self.current.insert(key);
        self.missing -= 1;
        Some(match result {
            Ok(built) => Step::Load {
                key,
                built: *built.downcast().expect("every builder gives a `B`"),
                stale: self.loaded.remove(&key),
            },
            Err(message) => Step::Failed(message),
        })
    }

    fn next_unload(&mut self) -> Option<Step<K, B, L>> {
        let key = self.unwanted.pop()?;
        self.current.remove(&key);
        let loaded = self.loaded.remove(&key)?;
        Some(Step::Unload { key, loaded })
    }
}

impl<K: Copy + Eq + Hash, B, L> Drop for Chunks<K, B, L> {
    fn drop(&mut self) {
        self.jobs.discard(&|_| true);
    }
}
