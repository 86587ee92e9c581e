//! Makes many layouts, repairs the best few, and keeps the winner.

use std::cmp::Reverse;

use super::cost::BROKEN;
use super::growth::Grown;
use super::seeding::{Doorway, Placed, Sketch};
use super::{Flat, Misfit, Task};
use crate::Rect;
use crate::programme::HALL;
use crate::shape::simple_polygon;

/// Layouts made from nothing in a round, for each room of the flat.
const FRESH_TRIES: usize = 5;
/// Repairs in a round, for each room, while this many layouts are still in the running.
const REPAIRS: [(usize, usize); 2] = [(4, 5), (1, 6)];
/// A search goes on for this many rounds while its best layout has a flaw, or breaks a rule.
const FLAWED_ROUNDS: usize = 3;
const MAX_ROUNDS: usize = 5;

struct Attempt {
    sketch: Sketch,
    grown: Grown,
    cost: f32,
}

/// What the attempts of one search share.
struct Workbench {
    by_priority: Vec<usize>,
    order: Vec<usize>,
    doorways: Vec<Doorway>,
}

impl Task<'_> {
    pub fn search(&self) -> Result<Flat, Misfit> {
        let count = self.wishes.len();
        let mut by_priority: Vec<usize> = (1..count).collect();
        by_priority.sort_by_key(|room| Reverse(self.spec(*room).settings.priority));
        let mut bench = Workbench {
            order: by_priority.clone(),
            by_priority,
            doorways: Vec::new(),
        };
        let mut best: Vec<Attempt> = Vec::new();
        for round in 1..=MAX_ROUNDS {
            for _ in 0..FRESH_TRIES * count {
                let sketch = Sketch {
                    hall: self.choose_hall(),
                    branches: Vec::new(),
                    rooms: vec![None; count],
                };
                best.extend(self.attempt(sketch, None, &mut bench));
            }
            for (kept, repairs) in REPAIRS {
                best.sort_by(|a, b| a.cost.total_cmp(&b.cost));
                best.truncate(kept);
                for turn in (0..best.len()).cycle().take(repairs * count) {
                    let repaired = self.repair(&best[turn], &mut bench);
                    if let Some(repaired) =
                        repaired.filter(|repaired| repaired.cost <= best[turn].cost)
                    {
                        best[turn] = repaired;
                    }
                }
            }
            let will_do = |winner: &&Attempt| {
                winner.cost < BROKEN && (round >= FLAWED_ROUNDS || !self.is_flawed(&winner.grown))
            };
            if let Some(winner) = best.first().filter(will_do) {
                return Ok(self.finish(&winner.grown));
            }
        }
        let rooms = &best.first().ok_or(Misfit::Room(HALL))?.sketch.rooms;
        let missing = self
            .wishes
            .iter()
            .zip(rooms)
            .find(|(wish, placed)| wish.is_required && placed.is_none());
        Err(missing.map_or(Misfit::Shape, |(wish, _)| Misfit::Room(wish.spec)))
    }

    /// Seeds the rooms that have no place, `first` before the others, and grows them all.
    fn attempt(
        &self,
        mut sketch: Sketch,
        first: Option<usize>,
        bench: &mut Workbench,
    ) -> Option<Attempt> {
        bench.order.clone_from(&bench.by_priority);

        let first = first.or_else(|| {
            self.dice
                .chance(0.5)
                .then(|| self.dice.below(self.wishes.len()))
        });
        if let Some(index) = bench.order.iter().position(|room| Some(*room) == first) {
            bench.order[..=index].rotate_right(1);
        }
        let board = self.seed(&mut sketch, &bench.order, &mut bench.doorways)?;
        let grown = self.grow(sketch.clone(), board, &bench.by_priority);
        let mut cost = self.cost(&grown);
        // It takes four rectangles to close a ring.
        let is_ring = |room: usize| {
            grown.tiles(room).count() > 3
                && simple_polygon(&grown.tiles(room).collect::<Vec<_>>()).is_none()
        };
        if cost < BROKEN && !grown.alcoves.is_empty() && (0..self.wishes.len()).any(is_ring) {
            cost += BROKEN;
        }
        Some(Attempt {
            sketch,
            grown,
            cost,
        })
    }

    /// Changes the hall, or clears some rooms away. A room that was boxed out then chooses first,
    /// so it takes its cells from its neighbours, which find new places around it.
    fn repair(&self, attempt: &Attempt, bench: &mut Workbench) -> Option<Attempt> {
        let (dice, count) = (&self.dice, self.wishes.len());
        let mut sketch = attempt.sketch.clone();
        if dice.chance(0.25) && self.swap_rooms(&mut sketch, &attempt.grown) {
            return self.attempt(sketch, None, bench);
        }
        let boxed_out = sketch
            .rooms
            .iter()
            .position(Option::is_none)
            .filter(|_| dice.chance(0.7));
        let changes_hall = dice.chance(0.35);
        if changes_hall {
            sketch.hall = self.vary_hall(sketch.hall);
        }
        if !changes_hall || dice.chance(0.3) {
            let cleared = attempt.grown.sketch.rooms[dice.below(count)].map(|placed| placed.rect);
            for (room, placed) in attempt.grown.sketch.rooms.iter().enumerate() {
                let is_near =
                    |rect: Rect| cleared.is_none_or(|cleared| cleared.contact(rect).is_some());
                if placed.is_some_and(|placed| {
                    Some(placed.rect) == cleared || is_near(placed.rect) && dice.chance(0.5)
                }) {
                    sketch.rooms[room] = None;
                }
            }
        }
        self.attempt(sketch, boxed_out, bench)
    }

    /// Lets two rooms change places, if each would then be nearer to its share and keep its rules.
    fn swap_rooms(&self, sketch: &mut Sketch, grown: &Grown) -> bool {
        let count = self.wishes.len();
        let moved = |room: usize, other: usize| {
            let place = grown.sketch.rooms[other].filter(|_| sketch.door_count(other) == 1)?;
            let parent = self.wishes[place.parent].spec;
            let entry = self
                .spec(room)
                .entries
                .iter()
                .position(|entry| entry.0 == parent)?;
            let fits = self.smallest_room(room, place.rect, &self.empty) == Some(place.rect);
            fits.then_some(Placed { entry, ..place })
        };
        let one = 1 + self.dice.below(count - 1);
        let is_misplaced = |other: &usize| {
            (self.shares[one] - self.shares[*other])
                * ((grown.area(one) - grown.area(*other)) as f32)
                < 0.0
        };
        let swap = (1..count)
            .filter(|_| one < count)
            .filter(is_misplaced)
            .find_map(|other| Some((other, moved(one, other)?, moved(other, one)?)));
        swap.inspect(|&(other, own, others)| {
            (sketch.rooms[one], sketch.rooms[other]) = (Some(own), Some(others))
        })
        .is_some()
    }

    fn finish(&self, grown: &Grown) -> Flat {
        let sketch = &grown.sketch;
        let present: Vec<_> = sketch
            .rooms
            .iter()
            .enumerate()
            .filter_map(|(room, placed)| Some((room, (*placed)?)))
            .collect();
        let mut doors: Vec<u32> = present
            .iter()
            .map(|(room, _)| sketch.door_count(*room))
            .collect();
        let mut ways = Vec::new();
        for (to, (room, placed)) in present.iter().enumerate().skip(1) {
            let from = present.partition_point(|(other, _)| *other < placed.parent);
            ways.push((from, to, self.spec(*room).entries[placed.entry].1));
        }
        for (to, &(room, placed)) in present.iter().enumerate().skip(1) {
            for &(from_spec, kind) in &self.spec(room).entries {
                for (from, &(other, _)) in present.iter().enumerate() {
                    let is_spare = |index: usize| {
                        doors[index] < self.spec(present[index].0).settings.max_doors
                    };
                    let is_new = !ways
                        .iter()
                        .any(|way| [(from, to), (to, from)].contains(&(way.0, way.1)));
                    if self.wishes[other].spec == from_spec
                        && is_new
                        && is_spare(from)
                        && is_spare(to)
                        && sketch.adjoins(other, placed.rect)
                    {
                        ways.push((from, to, kind));
                        doors[from] += 1;
                        doors[to] += 1;
                    }
                }
            }
        }
        let rooms = present
            .iter()
            .map(|(room, _)| (self.wishes[*room].spec, grown.tiles(*room).collect()));
        Flat {
            rooms: rooms.collect(),
            ways,
        }
    }
}
