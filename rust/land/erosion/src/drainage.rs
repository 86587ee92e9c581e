//! Which way water runs from each cell.
//!
//! Cells are joined to the network from the lowest up. A cell with no way down waits until the
//! rising sweep finds the rim of its pit, and then drains over that rim along the lowest path, as
//! in Priority-Flood (Barnes, Lehman and Mulla, 2014). A pit that is too deep becomes a sink
//! instead, so that a basin does not depend on a rim that only some regions can see.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::descent::{DISTANCES, LEVEL, direction, fill_pulls, neighbour_offsets, strongest_pulls};
use crate::land::Land;
use crate::order::{Ranked, lowest_first};

/// In cells. A deeper pit is a sink.
const DEEPEST_PIT: f32 = 0.5;

/// Stands in for the height of a neighbour that cannot take water yet.
const WALL: f32 = 1e30;

/// A cell and the two neighbours that take its water.
#[derive(Clone, Copy)]
pub struct Link {
    pub from: u32,
    pub to: [u32; 2],
    /// The part of the water that goes to `to[0]`.
    pub share: f32,
    /// The distance, in cells, over which the water falls to the receivers' mean height.
    pub run: f32,
}

#[derive(Default)]
pub struct Drainage {
    /// Each comes after the links of its receivers.
    pub links: Vec<Link>,
    /// The bottoms of closed basins.
    pub sinks: Vec<u32>,
    spread: f32,
    offsets: [usize; 8],
    states: Vec<State>,
    pulls: Vec<[f32; 2]>,
    flooding: BinaryHeap<Reverse<Ranked>>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Above the sweep, and every lower neighbour has joined.
    Ahead,
    /// Above the sweep, and a lower neighbour may not have joined.
    BesidePit,
    /// Above the sweep, on the region's edge.
    Edge,
    Waiting,
    Flooding,
    Joined,
}

impl Link {
    #[inline]
    pub fn mean(&self, values: &[f32]) -> f32 {
        let [first, second] = self.to.map(|to| values[to as usize]);
        second + (first - second) * self.share
    }

    #[inline]
    pub fn pass_on(&self, amount: f32, values: &mut [f32]) {
        let first = amount * self.share;
        values[self.to[0] as usize] += first;
        values[self.to[1] as usize] += amount - first;
    }
}

impl Drainage {
    /// Water leaves at the region's edge and wherever the land is below `sea_floor`.
    ///
    /// A cell's second way down takes `spread (second slope / first slope)²` times as much water as
    /// its first.
    pub fn route(&mut self, land: &Land, sea_floor: f32, spread: f32) {
        self.reset(land, spread);
        let mut pits = VecDeque::new();
        for at in lowest_first(&land.height).into_iter().map(Ranked::cell) {
            let height = land.height[at];
            let too_deep = |pit: &mut usize| land.height[*pit] + DEEPEST_PIT * land.cell < height;
            while let Some(pit) = pits.pop_front_if(too_deep) {
                if self.states[pit] == State::Waiting {
                    self.sinks.push(pit as u32);
                    self.join(land, pit);
                }
            }
            if self.states[at] == State::Edge || height < sea_floor {
                self.join(land, at);
            } else if self.states[at] == State::Ahead && self.pulls[at][0] > LEVEL {
                self.link(land, at, self.pulls[at]);
                self.states[at] = State::Joined;
            } else if let Some(pulls) = self.pulls_to_network(land, at) {
                self.link(land, at, pulls);
                self.join(land, at);
            } else {
                self.wait(land, at);
                pits.push_back(at);
            }
        }
    }

    fn reset(&mut self, land: &Land, spread: f32) {
        self.links.clear();
        self.sinks.clear();
        self.spread = spread;
        self.offsets = neighbour_offsets(land.side);
        self.states.clear();
        self.states.resize(land.height.len(), State::Edge);
        for row in self
            .states
            .chunks_mut(land.side)
            .skip(1)
            .take(land.side - 2)
        {
            row[1..land.side - 1].fill(State::Ahead);
        }
        self.pulls.resize(land.height.len(), [0.0; 2]);
        fill_pulls(&mut self.pulls, &land.height, &land.chance, land.side);
    }

    fn wait(&mut self, land: &Land, at: usize) {
        self.states[at] = State::Waiting;
        for offset in self.offsets {
            let state = &mut self.states[at - land.side - 1 + offset];
            *state = if *state == State::Ahead {
                State::BesidePit
            } else {
                *state
            };
        }
    }

    /// Adds a cell to the network, and then every pit that can spill through it.
    fn join(&mut self, land: &Land, mut at: usize) {
        loop {
            self.states[at] = State::Joined;
            // At the edge some neighbours wrap to the far edge, where no cell ever waits.
            for offset in self.offsets {
                let cell = (at + offset).wrapping_sub(land.side + 1);
                if self.states.get(cell) == Some(&State::Waiting) {
                    self.states[cell] = State::Flooding;
                    self.flooding
                        .push(Reverse(Ranked::new(land.height[cell], cell)));
                }
            }
            let Some(Reverse(lowest)) = self.flooding.pop() else {
                return;
            };
            at = lowest.cell();
            let pulls = self
                .pulls_to_network(land, at)
                .expect("a neighbour has joined");
            self.link(land, at, pulls);
        }
    }

    /// Counts only neighbours that have joined, even if they are all uphill.
    fn pulls_to_network(&self, land: &Land, at: usize) -> Option<[f32; 2]> {
        let around = |way: usize| {
            let cell = at - land.side - 1 + self.offsets[way];
            let has_joined = self.states[cell] == State::Joined;
            std::hint::select_unpredictable(has_joined, land.height[cell], WALL)
        };
        let pulls = strongest_pulls(land.height[at], around, land.chance[at]);
        (around(direction(pulls[0])) < WALL).then_some(pulls)
    }

    #[inline(always)]
    fn link(&mut self, land: &Land, at: usize, [first, second]: [f32; 2]) {
        let splits = second > LEVEL;
        let ratio = std::hint::select_unpredictable(splits, second / first, 0.0);
        let share = 1.0 / (1.0 + self.spread * ratio * ratio);
        let main = direction(first);
        let other = std::hint::select_unpredictable(splits, direction(second), main);
        let cell = |way: usize| (at - land.side - 1 + self.offsets[way]) as u32;
        self.links.push(Link {
            from: at as u32,
            to: [cell(main), cell(other)],
            share,
            run: share * DISTANCES[main] + (1.0 - share) * DISTANCES[other],
        });
    }
}
