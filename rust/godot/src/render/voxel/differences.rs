//! Finds out what the edits of a detailed world have changed: a few at once, and many on a worker.

use std::sync::Arc;

use worldloom_stream::{Task, Workers};
use worldloom_voxel::{BlockBox, Difference, EditedWorld};

use crate::framework::generator::layer::Event;

/// The most blocks that the main thread compares.
const MAX_AT_ONCE: u64 = 512;

pub struct Differences {
    workers: Arc<Workers>,
    /// The world before the next edits.
    seen: Option<EditedWorld>,
    tasks: Vec<Task<Difference>>,
}

impl Differences {
    pub fn new(workers: &Arc<Workers>) -> Self {
        Self {
            workers: workers.clone(),
            seen: None,
            tasks: Vec::new(),
        }
    }

    /// Call it in each frame, after [`find`](Self::find).
    pub fn follow(&mut self, world: Option<EditedWorld>) {
        self.seen = world;
    }

    /// `None` if it comes later, from [`collect`](Self::collect).
    pub fn find(&mut self, world: EditedWorld, edited: &[BlockBox]) -> Option<Difference> {
        let mut old = self
            .seen
            .clone()
            .unwrap_or_else(|| EditedWorld::new(world.generated.clone()));
        old.generated = world.generated.clone();
        if edited
            .iter()
            .map(|area| area.volume())
            .fold(0, u64::saturating_add)
            <= MAX_AT_ONCE
        {
            return Some(world.difference(&old, edited));
        }
        let edited = edited.to_vec();
        self.tasks
            .push(Task::start(self.workers.clone(), -1.0, move |_| {
                Ok(world.difference(&old, &edited))
            }));
        None
    }

    pub fn collect(&mut self, events: &mut Vec<Event>) -> Vec<Difference> {
        let mut found = Vec::new();
        self.tasks.retain_mut(|task| match task.finish() {
            Some(outcome) => {
                found.extend(outcome.map_err(|cause| events.push(Event::Failed(cause))));
                false
            }
            None => true,
        });
        found
    }

    pub fn is_busy(&self) -> bool {
        !self.tasks.is_empty()
    }
}
