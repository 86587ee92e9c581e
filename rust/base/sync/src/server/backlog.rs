//! The cells in which one client is behind.
//!
//! Joining, loading another world, a slow line and a single edit are all the same to it. However often
//! a cell changes while it waits, it is sent once.

use std::collections::BTreeMap;
use std::time::Duration;

use worldloom_edits::{Edits, Shared};

use crate::batch::{Channels, Id};

/// More new edits than this take their turn by distance, like old ones.
const MAX_FRESH: usize = 256;
const SORTING_INTERVAL: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct Backlog {
    /// What the client has of each cell.
    held: BTreeMap<Id, Shared>,
    /// These go first. Like the queue, it may name cells that have gone out of turn.
    fresh: Vec<Id>,
    /// With their distances, the nearest last.
    queue: Vec<(f32, Id)>,
    focus: Vec<[f64; 2]>,
    order: Order,
    sorted_at: Duration,
}

#[derive(Default, PartialEq)]
enum Order {
    #[default]
    Good,
    /// The client has moved.
    Stale,
    /// The queue lacks cells.
    Lost,
}

impl Backlog {
    pub fn len(&self) -> usize {
        self.held.len()
    }

    /// The cell has changed from `old`.
    pub fn note(&mut self, id: Id, old: &Shared) {
        self.held.entry(id).or_insert_with(|| old.clone());
        if self.order != Order::Lost {
            self.fresh.push(id);
        }
        if self.fresh.len() > MAX_FRESH {
            self.requeue();
        }
    }

    /// Has every cell take its turn by distance.
    pub fn requeue(&mut self) {
        self.fresh.clear();
        self.order = Order::Lost;
    }

    pub fn set_focus(&mut self, focus: Vec<[f64; 2]>) {
        self.focus = focus;
        if self.order == Order::Good && !self.queue.is_empty() {
            self.order = Order::Stale;
        }
    }

    pub fn sort<E: Edits>(&mut self, channels: &Channels<E>, unit: f64, now: Duration) {
        let is_due = now >= self.sorted_at + SORTING_INTERVAL;
        if self.order == Order::Lost || (self.order == Order::Stale && is_due) {
            self.queue = channels.by_distance(self.held.keys().copied(), &self.focus, unit);
            (self.order, self.sorted_at) = (Order::Good, now);
        }
    }

    /// What the client has of the cell, if it is behind. The caller must then send it.
    pub fn take(&mut self, id: Id) -> Option<(Id, Shared)> {
        self.held.remove_entry(&id)
    }

    pub fn take_fresh(&mut self) -> Option<(Id, Shared)> {
        std::iter::from_fn(|| self.fresh.pop()).find_map(|id| self.held.remove_entry(&id))
    }

    pub fn take_nearest(&mut self) -> Option<(Id, Shared)> {
        let mut nearest = std::iter::from_fn(|| self.queue.pop());
        let found = nearest.find_map(|(_, id)| self.held.remove_entry(&id));
        if found.is_none() {
            self.queue = Vec::new();
        }
        found
    }

    pub fn has_any_within(&self, distance: f64) -> bool {
        let is_near = |(away, _): &(f32, Id)| f64::from(*away) <= distance;
        !self.held.is_empty()
            && (self.order == Order::Lost || self.queue.last().is_some_and(is_near))
    }
}
