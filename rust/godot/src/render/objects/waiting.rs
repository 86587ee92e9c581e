//! The objects that are in reach, and wait for their turn or for solid ground.

use std::collections::VecDeque;

use glam::DVec3;
use rustc_hash::FxHashMap;
use worldloom_objects::{Object, ObjectId};
use worldloom_stream::Budget;

use super::cast::Cast;
use super::{Host, distance};

/// How many that are not ready may be looked at in a frame: while the ground is busy, and afterwards.
const LOOKS: usize = 48;
const IDLE_LOOKS: usize = 4;

#[derive(Default)]
pub struct Waiting {
    objects: FxHashMap<ObjectId, Object>,
    /// May hold ids that no longer wait.
    queue: VecDeque<ObjectId>,
    /// Those whose ground was not solid. That of some never will be, so they are not waited for.
    parked: VecDeque<ObjectId>,
    /// Whether the ground has been busy since those were last looked at.
    is_stale: bool,
    looks_left: usize,
}

impl Waiting {
    pub fn add(&mut self, objects: Vec<Object>) {
        for object in objects {
            if self.objects.insert(object.id, object).is_none() {
                self.queue.push_back(object.id);
            }
        }
    }

    pub fn forget(&mut self, objects: &[Object]) {
        if !self.objects.is_empty() {
            objects
                .iter()
                .for_each(|it| _ = self.objects.remove(&it.id));
            for ids in [&mut self.queue, &mut self.parked] {
                ids.retain(|id| self.objects.contains_key(id));
            }
        }
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn look_again(&mut self) {
        self.is_stale = true;
    }

    pub fn start_frame(&mut self, is_ground_busy: bool) {
        self.looks_left = LOOKS;
        self.is_stale |= is_ground_busy;
        if self.queue.is_empty() {
            let is_stale = std::mem::replace(&mut self.is_stale, is_ground_busy);
            let count = if is_stale { usize::MAX } else { IDLE_LOOKS };
            self.queue
                .extend(self.parked.drain(..count.min(self.parked.len())));
        }
    }

    /// One that may enter now.
    pub fn next(
        &mut self,
        cast: &Cast,
        viewers: &[DVec3],
        host: &dyn Host,
        budget: &mut Budget,
    ) -> Option<Object> {
        while !self.queue.is_empty() && self.looks_left > 0 && budget.has_time() {
            let id = self.queue.pop_front()?;
            let Some(object) = self.objects.remove(&id) else {
                continue;
            };
            let position = object.pose.position * cast.census.unit;
            let reach = cast.known_part(object.kind).map(|part| part.leaves);
            if reach.is_none_or(|reach| distance(position, viewers, cast.is_flat) > reach)
                || cast.census.population.is_removed(id)
            {
                continue;
            }
            if host.is_solid_under(&object, position) && host.holds(&object, position) {
                return Some(object);
            }
            self.looks_left -= 1;
            self.objects.insert(id, object);
            self.parked.push_back(id);
        }
        None
    }

    pub fn is_busy(&self) -> bool {
        !self.queue.is_empty() || (self.is_stale && !self.parked.is_empty())
    }
}
