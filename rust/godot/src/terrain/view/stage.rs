//! What every kind of chunk does alike on the main thread.

use std::hash::Hash;
use std::ops::Add;

use glam::DVec3;
use godot::prelude::*;
use rustc_hash::FxHashSet;
use worldloom_stream::{Budget, Chunks, Step, Tile, Wish};

use super::{Event, Plan};

/// Art is made after the ground underfoot, and before the ground farther than this.
const ART_PRIORITY: f32 = 70.0;

/// One frame's work.
pub struct Frame<'a> {
    pub budget: &'a mut Budget,
    pub events: &'a mut Vec<Event>,
    pub plan: &'a Plan,
    pub looking: &'a [DVec3],
}

#[derive(Clone, Copy)]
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
}

impl Frame<'_> {
    /// Loads and unloads while there is time. `load` is also given the stale chunk that the new one
    /// replaces. Returns whether anything was loaded.
    pub fn step<K: Copy + Eq + Hash + Send + 'static, B: Send + 'static, L: Loaded>(
        &mut self,
        chunks: &mut Chunks<K, B, L>,
        mut load: impl FnMut(K, B, Option<L>, &mut Vec<Event>) -> L,
    ) -> bool {
        let mut has_loaded = false;
        while !chunks.is_idle() && self.budget.has_time() {
            let Some(step) = chunks.next_step() else {
                break;
            };
            self.budget.begin_step();
            match step {
                Step::Load { key, built, stale } => {
                    chunks.insert(key, load(key, built, stale, self.events));
                    has_loaded = true;
                }
                Step::Unload { loaded, .. } => loaded.unload(self.events),
                Step::Failed(message) => self.events.push(Event::Failed(message)),
            }
        }
        has_loaded
    }
}

impl Counts {
    pub fn of<K: Copy + Eq + Hash + Send + 'static, B: Send + 'static, L>(
        chunks: &Chunks<K, B, L>,
    ) -> Self {
        Self {
            loaded: chunks.loaded_count(),
            wanted: chunks.wanted_count(),
            missing: chunks.missing_count(),
            is_idle: chunks.is_idle(),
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

/// Makes `shown` the tiles in `next`, calling `show` on those that change.
pub fn swap_shown<K: Eq + Hash>(
    shown: &mut FxHashSet<K>,
    next: impl IntoIterator<Item = K>,
    mut show: impl FnMut(&K, bool),
) {
    let next = FxHashSet::from_iter(next);
    for tile in shown.symmetric_difference(&next) {
        show(tile, next.contains(tile));
    }
    *shown = next;
}

pub fn position_of(tile: Tile) -> Vector3 {
    let [x, z] = tile.origin();
    Vector3::new(x as f32, 0.0, z as f32)
}

/// The box over a tile, from its own origin.
pub fn box_over(tile: Tile, [low, high]: [f32; 2]) -> Aabb {
    let side = tile.side() as f32;
    Aabb::new(Vector3::UP * low, Vector3::new(side, high - low, side))
}
