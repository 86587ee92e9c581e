//! Builds edited chunks again, a round at a time.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use crate::Chunks;

/// Edits `E` wait while the chunks of earlier ones are built. If each cancelled that work, a brush
/// that is held down would show nothing until it was let go.
pub struct Rounds<K, E> {
    waiting: Vec<E>,
    /// The chunks that the next round waits for.
    running: FxHashSet<K>,
}

impl<K, E> Default for Rounds<K, E> {
    fn default() -> Self {
        Self {
            waiting: Vec::new(),
            running: FxHashSet::default(),
        }
    }
}

impl<K: Copy + Eq + Hash + Send + 'static, E> Rounds<K, E> {
    pub fn add(&mut self, edits: impl IntoIterator<Item = E>) {
        self.waiting.extend(edits);
    }

    /// The edits whose round has yet to start.
    pub fn waiting(&self) -> &[E] {
        &self.waiting
    }

    /// Whether the chunk is one that the next round waits for.
    pub fn awaits(&self, key: &K) -> bool {
        self.running.contains(key)
    }

    /// How many chunks the next round waits for.
    pub fn running_count(&self) -> usize {
        self.running.len()
    }

    /// How many chunks it is until all edits show. `None` if more edits wait for another round.
    pub fn chunks_left(&self) -> Option<usize> {
        self.waiting.is_empty().then_some(self.running.len())
    }

    /// Whether the last round is over.
    pub fn is_over<B: Send + 'static, L>(&mut self, chunks: &Chunks<K, B, L>) -> bool {
        self.running.retain(|key| chunks.is_missing(key));
        self.running.is_empty()
    }

    /// Whether to [`start`](Self::start) a round now.
    pub fn is_due<B: Send + 'static, L>(&mut self, chunks: &Chunks<K, B, L>) -> bool {
        self.is_over(chunks) && !self.waiting.is_empty()
    }

    /// Builds the chunks that a waiting edit `reaches`. Their builder must already have the edits.
    /// The next round does not wait for a loaded chunk that `is_hidden`.
    pub fn start<B: Send + 'static, L>(
        &mut self,
        chunks: &mut Chunks<K, B, L>,
        reaches: impl Fn(&E, &K) -> bool,
        is_hidden: impl Fn(&K) -> bool,
    ) {
        let edits = std::mem::take(&mut self.waiting);
        let is_stale = |key: &K| edits.iter().any(|edit| reaches(edit, key));
        let is_awaited = |key: &K| is_stale(key) && !(is_hidden(key) && chunks.get(key).is_some());
        self.running = chunks.wanted().filter(is_awaited).collect();
        chunks.invalidate(is_stale);
    }
}
