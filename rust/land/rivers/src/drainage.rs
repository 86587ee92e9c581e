//! Where the rain on each cell of a region goes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f32::consts::FRAC_1_SQRT_2;

use worldloom_noise::Seed;

use crate::DrainageSettings;
use crate::window::{RIM, Window, is_in_square, is_usable, neighbours, rank, steps};

/// Rivers run on through sea shallower than this, which may be dry on the true ground.
const SHALLOWS: f32 = 1.0;
/// Gives level ground a way to drain.
const UNEVENNESS: f32 = 0.01;

pub struct Drainage {
    /// The region's own cells, each after the one that it drains to.
    pub order: Vec<usize>,
    /// The cell that each drains to. A mouth drains to itself.
    pub next: Vec<usize>,
    pub heights: Vec<f32>,
}

struct Land {
    heights: Vec<f32>,
    /// Lower cells are sea.
    coast: f32,
}

/// Cells that rising water has joined.
#[derive(Clone, Copy)]
struct Pool {
    parent: usize,
    /// The level at which it would spill into another region's land.
    leak: f32,
}

impl Drainage {
    pub fn new(
        window: Window,
        mut heights: Vec<f32>,
        sea: Option<f32>,
        settings: &DrainageSettings,
        seed: Seed,
    ) -> Self {
        for (cell, height) in heights.iter_mut().enumerate() {
            let place = window.place(cell);
            *height += UNEVENNESS * seed.at(place.x, place.y).unit();
        }
        let coast = sea.map_or(f32::MIN, |level| level - SHALLOWS);
        let land = Land { heights, coast };
        let mut rising: Vec<usize> = (0..land.heights.len()).collect();
        rising.retain(|&cell| is_usable(cell));
        rising.sort_by_cached_key(|&cell| rank(land.heights[cell]));
        let is_own = land.owned(&rising, settings.river_cut_depth);
        rising.retain(|&cell| is_own[cell]);
        let mouths = land.mouths(&rising, &is_own, settings);
        land.flood(&mouths, &is_own)
    }
}

impl Land {
    fn is_sea(&self, cell: usize) -> bool {
        self.heights[cell] < self.coast
    }

    /// Of the neighbours that are `allowed`, the one with the steepest way down or the gentlest up.
    fn steepest(&self, cell: usize, allowed: impl Fn(usize) -> bool) -> Option<usize> {
        let mut best = (f32::MIN, None);
        for (way, other) in neighbours(cell).into_iter().enumerate() {
            let fall = self.heights[cell] - self.heights[other];
            let slope = if way < 4 { fall } else { fall * FRAC_1_SQRT_2 };
            if slope > best.0 && allowed(other) {
                best = (slope, Some(other));
            }
        }
        best.1
    }

    /// Whether each cell's rain first stops in the region's square. Every region that sees a cell
    /// finds the same way down from it, so no two own it.
    fn owned(&self, rising: &[usize], cut_depth: f32) -> Vec<bool> {
        let mut is_own = vec![false; self.heights.len()];
        for &cell in rising {
            let is_lower = |other: usize| self.heights[other] < self.heights[cell];
            let below =
                || (self.steepest(cell, is_lower)).or_else(|| self.way_out(cell, cut_depth));
            is_own[cell] = match (!self.is_sea(cell)).then(below).flatten() {
                Some(below) => is_own[below],
                None => is_in_square(cell),
            };
        }
        is_own
    }

    /// Lower ground near a pit, beyond no more than a low sill. Without this, each dimple in a
    /// valley's floor would end a river at the region's border.
    fn way_out(&self, pit: usize, cut_depth: f32) -> Option<usize> {
        let (mut seen, mut front) = (vec![pit], BinaryHeap::from([Reverse((0, pit))]));
        while let Some(Reverse((_, cell))) = front.pop() {
            let rise = self.heights[cell] - self.heights[pit];
            if rise < 0.0 {
                return Some(cell);
            }
            if rise > cut_depth || steps(pit, cell) == RIM {
                break;
            }
            for other in neighbours(cell) {
                if !seen.contains(&other) {
                    seen.push(other);
                    front.push(Reverse((rank(self.heights[other]), other)));
                }
            }
        }
        None
    }

    /// The sea, and the bottom of each basin that is too deep to overflow. Water rises everywhere,
    /// and where two pools meet, the one with the higher bottom must drain into the other.
    fn mouths(&self, rising: &[usize], is_own: &[bool], settings: &DrainageSettings) -> Vec<usize> {
        // A pool goes by its lowest cell.
        let mut pools: Vec<Option<Pool>> = vec![None; self.heights.len()];
        let mut mouths = Vec::new();
        for &cell in rising {
            let level = self.heights[cell];
            let foreign = neighbours(cell).into_iter().filter(|&other| !is_own[other]);
            let leak = foreign.fold(f32::MAX, |leak, other| leak.min(self.heights[other]));
            let mut own = Pool {
                parent: cell,
                leak: leak.max(level),
            };
            pools[cell] = Some(own);
            for other in neighbours(cell) {
                let Some(other) = root(&mut pools, other).filter(|it| it.parent != own.parent)
                else {
                    continue;
                };
                let is_lower = self.heights[own.parent] < self.heights[other.parent];
                let (low, high) = if is_lower { (own, other) } else { (other, own) };
                let full = (high.leak).min(self.heights[high.parent] + settings.lake_depth);
                if level - full > settings.river_cut_depth && !self.is_sea(high.parent) {
                    mouths.push(high.parent);
                }
                own = Pool {
                    parent: low.parent,
                    leak: low.leak.min(high.leak),
                };
                (pools[low.parent], pools[high.parent]) = (Some(own), Some(own));
            }
        }
        let is_root = |cell: usize| pools[cell].is_some_and(|pool| pool.parent == cell);
        mouths.extend((rising.iter()).filter(|&&cell| self.is_sea(cell) || is_root(cell)));
        mouths
    }

    /// Spreads up from the mouths, always to the lowest cell in reach, so that ways out of a hollow
    /// keep to its floor and cross its lowest sill (Metz, Mitasova and Harmon, 2011).
    fn flood(self, mouths: &[usize], is_own: &[bool]) -> Drainage {
        let count = self.heights.len();
        let (mut is_waiting, mut is_done) = (is_own.to_vec(), vec![false; count]);
        let (mut order, mut next) = (Vec::new(), vec![usize::MAX; count]);
        let entry = |cell: usize| Reverse(u64::from(rank(self.heights[cell])) << 32 | cell as u64);
        for &mouth in mouths {
            (is_waiting[mouth], next[mouth]) = (false, mouth);
        }
        let mut front: BinaryHeap<_> = mouths.iter().map(|&mouth| entry(mouth)).collect();
        while let Some(Reverse(lowest)) = front.pop() {
            let cell = lowest as u32 as usize;
            if next[cell] != cell {
                next[cell] = self.steepest(cell, |other| is_done[other]).unwrap_or(cell);
            }
            is_done[cell] = true;
            order.push(cell);
            for other in neighbours(cell) {
                if std::mem::take(&mut is_waiting[other]) {
                    front.push(entry(other));
                }
            }
        }
        Drainage {
            order,
            next,
            heights: self.heights,
        }
    }
}

/// The pool that holds a cell, if the water has reached it.
fn root(pools: &mut [Option<Pool>], mut cell: usize) -> Option<Pool> {
    loop {
        let pool = pools[cell]?;
        if pool.parent == cell {
            return Some(pool);
        }
        pools[cell] = pools[pool.parent];
        cell = pool.parent;
    }
}
