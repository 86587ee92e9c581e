//! A layer of chunks: all that the kinds of chunk do alike on the main thread.

use std::hash::Hash;
use std::ops::{Add, Deref, DerefMut};
use std::sync::Arc;

use glam::DVec3;
use godot::prelude::*;
use worldloom_stream::{Budget, Chunks, Step, Wish, Workers};

use super::{Plan, View, held};
use crate::framework::failure::Failure;

/// Art is made after the ground underfoot, and before the ground farther than this.
const ART_PRIORITY: f32 = 70.0;

pub enum Event {
    Loaded(Aabb),
    Unloaded(Aabb),
    Failed(String),
}

/// One frame's work.
pub struct Frame<'a, V: View> {
    pub budget: &'a mut Budget,
    pub events: &'a mut Vec<Event>,
    pub plan: &'a Plan<V>,
    pub looking: &'a [DVec3],
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub loaded: usize,
    pub wanted: usize,
    pub missing: usize,
    pub is_idle: bool,
}

/// A loaded chunk.
pub trait Loaded {
    /// Takes it out of the world.
    fn unload(self, events: &mut Vec<Event>);

    /// Whether the game has left its nodes where they were.
    fn is_intact(&self) -> bool;
}

impl Loaded for () {
    fn unload(self, _: &mut Vec<Event>) {}

    fn is_intact(&self) -> bool {
        true
    }
}

impl<L: Loaded> Loaded for Option<L> {
    fn unload(self, events: &mut Vec<Event>) {
        if let Some(loaded) = self {
            loaded.unload(events);
        }
    }

    fn is_intact(&self) -> bool {
        self.as_ref().is_none_or(L::is_intact)
    }
}

impl<T: held::Plain> Loaded for held::Held<T> {
    fn unload(self, _: &mut Vec<Event>) {
        self.free();
    }

    fn is_intact(&self) -> bool {
        Self::is_intact(self)
    }
}

impl<L: Loaded> Loaded for Vec<L> {
    fn unload(self, events: &mut Vec<Event>) {
        self.into_iter().for_each(|loaded| loaded.unload(events));
    }

    fn is_intact(&self) -> bool {
        self.iter().all(L::is_intact)
    }
}

/// What a layer knows its chunks by.
pub trait ChunkKey: Copy + Eq + Hash + Send + 'static {}

impl<K: Copy + Eq + Hash + Send + 'static> ChunkKey for K {}

/// Chunks known by a `K`, which workers build into a `B` and the main thread loads as an `L`.
///
/// Its owner says how to build a chunk, which ones are wanted, and how to load one. The layer
/// cancels stale work, keeps to the frame's budget and rebuilds what a game has freed.
pub struct ChunkLayer<K: ChunkKey, B, L>(Chunks<K, B, L>);

impl<K: ChunkKey, B: Send + 'static, L: Loaded> ChunkLayer<K, B, L> {
    pub fn new(workers: &Arc<Workers>) -> Self {
        Self(Chunks::new(workers.clone()))
    }

    /// Loads and unloads while there is time. `load` is also given the stale chunk that the new one
    /// replaces. Returns whether anything was loaded.
    pub fn work<V: View>(
        &mut self,
        frame: &mut Frame<V>,
        load: impl FnMut(K, B, Option<L>, &mut Vec<Event>) -> L,
    ) -> bool {
        self.work_with_overtime(frame, 0, load)
    }

    /// As [`work`](Self::work), but its first `steps` are taken whatever is left of the budget.
    pub fn work_with_overtime<V: View>(
        &mut self,
        frame: &mut Frame<V>,
        mut steps: usize,
        mut load: impl FnMut(K, B, Option<L>, &mut Vec<Event>) -> L,
    ) -> bool {
        let mut has_loaded = false;
        self.repair(held::exits(), |loaded| !loaded.is_intact());
        while !self.is_idle() && (frame.budget.has_time() || steps > 0) {
            steps = steps.saturating_sub(1);
            let Some(step) = self.next_step() else {
                break;
            };
            frame.budget.begin_step();
            match step {
                Step::Load { key, built, stale } => {
                    self.insert(key, load(key, built, stale, frame.events));
                    has_loaded = true;
                }
                Step::Unload { loaded, .. } => loaded.unload(frame.events),
                Step::Failed(message) => frame.events.push(Event::Failed(message)),
            }
        }
        has_loaded
    }

    /// Takes every chunk out of the world at once, for when none can stand in for its replacement.
    pub fn unload_all(&mut self, events: &mut Vec<Event>) {
        self.take_all().unload(events);
    }

    pub fn counts(&self) -> Counts {
        Counts {
            loaded: self.loaded_count(),
            wanted: self.wanted_count(),
            missing: self.missing_count(),
            is_idle: self.is_idle(),
        }
    }
}

impl<K: ChunkKey, B, L> Deref for ChunkLayer<K, B, L> {
    type Target = Chunks<K, B, L>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K: ChunkKey, B, L> DerefMut for ChunkLayer<K, B, L> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl Counts {
    /// 1 only when idle.
    pub fn progress(self) -> f32 {
        match self.is_idle {
            true => 1.0,
            false => (self.wanted - self.missing) as f32 / (self.wanted + 1) as f32,
        }
    }

    pub fn describe(self) -> VarDictionary {
        vdict! {
            "loaded" => self.loaded as i64,
            "wanted" => self.wanted as i64,
            "pending" => self.missing as i64,
            "progress" => self.progress(),
        }
    }

    /// Not idle while there is `other_work`.
    pub fn unless(mut self, other_work: bool) -> Self {
        self.is_idle &= !other_work;
        self
    }
}

impl Add for Counts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            loaded: self.loaded + other.loaded,
            wanted: self.wanted + other.wanted,
            missing: self.missing + other.missing,
            is_idle: self.is_idle && other.is_idle,
        }
    }
}

/// Wishes for art, if anyone is looking.
pub fn art_wishes<K>(keys: impl Iterator<Item = K>, is_seen: bool) -> Vec<Wish<K>> {
    let wish = |key| Wish {
        key,
        priority: ART_PRIORITY,
    };
    keys.filter(|_| is_seen).map(wish).collect()
}

pub fn first_failure(events: &[Event]) -> Result<(), Failure> {
    events.iter().try_for_each(|event| match event {
        Event::Failed(message) => Err(Failure::new(godot::global::Error::FAILED, message)),
        _ => Ok(()),
    })
}
