//! The jobs of one kind of chunk: waiting, running and finished. Shared with the workers.

use std::any::Any;
use std::hash::Hash;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::workers::{Queue, lock};
use crate::{Wish, panic_message};
use worldloom_core::{Cancel, Cancelled};

/// Of any type, so that this code is compiled once for each kind of key.
pub type Built = Box<dyn Any + Send>;
pub type Build<K> = Arc<dyn Fn(&K, &Cancel) -> Result<Built, Cancelled> + Send + Sync>;

pub struct Jobs<K>(Mutex<State<K>>);

struct State<K> {
    build: Option<Build<K>>,
    /// The most urgent comes last.
    waiting: Vec<Wish<K>>,
    running: Vec<(K, Cancel)>,
    /// The most urgent comes last.
    finished: Vec<(Wish<K>, Result<Built, String>)>,
}

impl<K: Copy + Eq + Hash> Jobs<K> {
    pub fn new() -> Self {
        Self(Mutex::new(State {
            build: None,
            waiting: Vec::new(),
            running: Vec::new(),
            finished: Vec::new(),
        }))
    }

    pub fn set_builder(&self, build: Build<K>) {
        lock(&self.0).build = Some(build);
    }

    pub fn discard(&self, is_stale: &dyn Fn(&K) -> bool) {
        lock(&self.0).discard(is_stale);
    }

    /// Makes `needed` the only jobs, keeping the work already done on them. Returns how many wait.
    pub fn request(&self, mut needed: FxHashMap<K, f32>) -> usize {
        let mut state = lock(&self.0);
        state.waiting.clear();
        state.discard(&|key| !needed.contains_key(key));
        for (key, _) in &state.running {
            needed.remove(key);
        }
        for (wish, _) in &state.finished {
            needed.remove(&wish.key);
        }
        let wishes = needed
            .into_iter()
            .map(|(key, priority)| Wish { key, priority });
        state.waiting.extend(wishes);
        state
            .waiting
            .sort_unstable_by(|a, b| b.priority.total_cmp(&a.priority));
        state.waiting.len()
    }

    pub fn take_finished(&self) -> Option<(K, Result<Built, String>)> {
        let (wish, result) = lock(&self.0).finished.pop()?;
        Some((wish.key, result))
    }
}

impl<K> State<K> {
    fn discard(&mut self, is_stale: &dyn Fn(&K) -> bool) {
        self.waiting.retain(|wish| !is_stale(&wish.key));
        self.finished.retain(|(wish, _)| !is_stale(&wish.key));
        for (_, cancel) in self.running.extract_if(.., |(key, _)| is_stale(key)) {
            cancel.cancel();
        }
    }
}

impl<K: Copy + Eq + Send> Queue for Jobs<K> {
    fn waiting(&self) -> Option<(f32, usize)> {
        let waiting = &lock(&self.0).waiting;
        Some((waiting.last()?.priority, waiting.len()))
    }

    fn run_next(&self) {
        let cancel = Cancel::default();
        let mut state = lock(&self.0);
        let Some((wish, build)) = state.waiting.pop().zip(state.build.clone()) else {
            return;
        };
        state.running.push((wish.key, cancel.clone()));
        drop(state);

        let result = match catch_unwind(AssertUnwindSafe(|| build(&wish.key, &cancel))) {
            Ok(Ok(built)) => Ok(built),
            Ok(Err(Cancelled)) => Err("internal error: a chunk gave up".into()),
            Err(payload) => Err(panic_message(&*payload)),
        };

        let mut state = lock(&self.0);
        // Checked under the lock that cancelling takes, so a stale result is never kept.
        if cancel.check().is_ok() {
            state.running.retain(|(key, _)| *key != wish.key);
            let place = state
                .finished
                .partition_point(|(other, _)| other.priority > wish.priority);
            state.finished.insert(place, (wish, result));
        }
    }
}
