//! Which way water runs from each cell.
//!
//! Cells are joined to the network from the lowest up. A cell with no way down waits until the
//! rising sweep finds the rim of its pit, and then drains over that rim along the lowest path, as
//! in Priority-Flood (Barnes, Lehman and Mulla, 2014). A pit that is too deep becomes a sink
//! instead, so that a basin does not depend on a rim that only some regions can see.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::f32::consts::FRAC_1_SQRT_2;

use crate::land::Land;

/// Marks in `Drainage::joined`, above any height.
const UNSEEN: f32 = 3e30;
const QUEUED: f32 = 2e30;
const WAITING: f32 = 1e30;

const D: f32 = FRAC_1_SQRT_2;
/// The reciprocal of the distance to each neighbour, in cells.
pub const NEARNESS: [f32; 8] = [D, 1.0, D, 1.0, 1.0, D, 1.0, D];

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
    /// The height of each cell that has joined, or a mark.
    joined: Vec<f32>,
    sorted: Vec<u64>,
    spare: Vec<u64>,
    flooding: BinaryHeap<Reverse<u64>>,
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
    pub fn route(&mut self, land: &Land, sea_floor: f32, deepest_pit: f32) {
        self.links.clear();
        self.sinks.clear();
        self.joined.clear();
        self.joined.resize(land.height.len(), UNSEEN);
        self.sort(&land.height);
        let mut pits = VecDeque::new();
        for rank in 0..self.sorted.len() {
            let at = self.sorted[rank] as u32 as usize;
            let height = land.height[at];
            while let Some(pit) =
                pits.pop_front_if(|pit: &mut usize| land.height[*pit] + deepest_pit < height)
            {
                if self.joined[pit] == WAITING {
                    self.sinks.push(pit as u32);
                    self.add_outlet(land, pit);
                }
            }
            let (x, z) = (at as u32 % land.side as u32, at as u32 / land.side as u32);
            let last = land.side as u32 - 1;
            if x == 0 || z == 0 || x == last || z == last || height < sea_floor {
                self.add_outlet(land, at);
            } else if self.join(land, at) {
                self.flood(land);
            } else {
                self.joined[at] = WAITING;
                pits.push_back(at);
            }
        }
    }

    fn add_outlet(&mut self, land: &Land, at: usize) {
        self.joined[at] = land.height[at];
        // At the edge some indices wrap to the far edge, where no cell ever waits.
        for neighbour in neighbours(at, land.side) {
            if self.joined.get(neighbour) == Some(&WAITING) {
                self.queue(land, neighbour);
            }
        }
        self.flood(land);
    }

    fn flood(&mut self, land: &Land) {
        while let Some(Reverse(entry)) = self.flooding.pop() {
            self.join(land, entry as u32 as usize);
        }
    }

    fn queue(&mut self, land: &Land, at: usize) {
        self.joined[at] = QUEUED;
        self.flooding.push(Reverse(sort_key(land.height[at], at)));
    }

    /// Links an inner cell to the network, unless none of its neighbours is in it yet.
    #[inline(always)]
    fn join(&mut self, land: &Land, at: usize) -> bool {
        let height = land.height[at];
        let cells = neighbours(at, land.side);
        let around = cells.map(|cell| self.joined[cell]);
        let chance = land.chance[at].to_le_bytes();
        let mut best = [(f32::MIN, 0); 2];
        for way in 0..8 {
            let pull = (height - around[way])
                * NEARNESS[way]
                * (1.0 + f32::from(chance[way]) * 0.6 / 255.0);
            if pull > best[0].0 {
                best = [(pull, way), best[0]];
            } else if pull > best[1].0 {
                best[1] = (pull, way);
            }
        }
        let [(first_pull, first), (second_pull, second)] = best;
        if around[first] >= WAITING {
            return false;
        }
        let (second, share) = if second_pull > 0.0 {
            let ratio = second_pull / first_pull;
            (second, 1.0 / (1.0 + ratio * ratio))
        } else {
            (first, 1.0)
        };
        self.links.push(Link {
            from: at as u32,
            to: [cells[first] as u32, cells[second] as u32],
            share,
            run: share / NEARNESS[first] + (1.0 - share) / NEARNESS[second],
        });
        self.joined[at] = height;
        if around.contains(&WAITING) {
            for (cell, mark) in cells.into_iter().zip(around) {
                if mark == WAITING {
                    self.queue(land, cell);
                }
            }
        }
        true
    }

    /// A radix sort, which is several times as fast here as a comparison sort.
    fn sort(&mut self, heights: &[f32]) {
        const BITS: usize = 11;
        let digit = |key: u64, pass: usize| (key >> (32 + pass * BITS)) as usize % (1 << BITS);
        self.sorted.clear();
        self.sorted.extend(
            heights
                .iter()
                .enumerate()
                .map(|(at, &height)| sort_key(height, at)),
        );
        self.spare.resize(heights.len(), 0);
        let mut counts = [[0_u32; 1 << BITS]; 3];
        for &key in &self.sorted {
            for (pass, counts) in counts.iter_mut().enumerate() {
                counts[digit(key, pass)] += 1;
            }
        }
        for (pass, starts) in counts.iter_mut().enumerate() {
            let mut total = 0;
            for start in starts.iter_mut() {
                total += std::mem::replace(start, total);
            }
            for &key in &self.sorted {
                let start = &mut starts[digit(key, pass)];
                self.spare[*start as usize] = key;
                *start += 1;
            }
            std::mem::swap(&mut self.sorted, &mut self.spare);
        }
    }
}

#[inline]
fn neighbours(at: usize, side: usize) -> [usize; 8] {
    let side = side as isize;
    [-side - 1, -side, -side + 1, -1, 1, side - 1, side, side + 1]
        .map(|step| at.wrapping_add_signed(step))
}

/// Orders cells by height and then by index, which is the low half.
#[inline]
fn sort_key(height: f32, at: usize) -> u64 {
    let bits = height.to_bits();
    let ordered = bits ^ (((bits as i32 >> 31) as u32) | 1 << 31);
    u64::from(ordered) << 32 | at as u64
}
