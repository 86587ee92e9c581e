//! Limits the number of a rule's spots in each block of the world.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use worldloom_core::Cancelled;

use super::Spot;
use worldloom_core::Area;

/// Blocks are at least this far apart, so that a tile never spans a great many.
const MIN_STRIDE: i64 = 256;
const MAX_REMEMBERED_BLOCKS: usize = 16_384;

/// Each spot has a random ticket, and the lowest tickets of each block win.
pub struct Cap {
    count: usize,
    size: [i64; 2],
    highest_winners: Mutex<FxHashMap<[i64; 2], u64>>,
}

impl Cap {
    pub fn new(count: u32, size: [i32; 2]) -> Self {
        Self {
            count: count as usize,
            size: size.map(i64::from),
            highest_winners: Mutex::default(),
        }
    }

    /// More candidates than this in a square metre would only make a block slow to count.
    pub fn useful_density(&self) -> f64 {
        32.0 * self.count as f64 / (self.size[0] * self.size[1]) as f64
    }

    pub fn apply(
        &self,
        spots: Vec<Spot>,
        spots_in: impl Fn(Area) -> Result<Vec<Spot>, Cancelled>,
    ) -> Result<Vec<Spot>, Cancelled> {
        let strides = self.size.map(|side| side.max(MIN_STRIDE));
        let mut winners = Vec::new();
        for spot in spots {
            let origin = [0, 1].map(|axis| {
                (spot.position[axis].floor() as i64).div_euclid(strides[axis]) * strides[axis]
            });
            if Area::sized(origin, self.size).contains_half_open(spot.position)
                && ticket(&spot) <= self.highest_winner(origin, &spots_in)?
            {
                winners.push(spot);
            }
        }
        Ok(winners)
    }

    fn highest_winner(
        &self,
        origin: [i64; 2],
        spots_in: impl Fn(Area) -> Result<Vec<Spot>, Cancelled>,
    ) -> Result<u64, Cancelled> {
        let remembered = || {
            self.highest_winners
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(highest) = remembered().get(&origin) {
            return Ok(*highest);
        }
        let mut tickets: Vec<u64> = spots_in(Area::sized(origin, self.size))?
            .iter()
            .map(ticket)
            .collect();
        tickets.sort_unstable();
        let highest = tickets.get(self.count - 1).copied().unwrap_or(u64::MAX);
        let mut remembered = remembered();
        if remembered.len() >= MAX_REMEMBERED_BLOCKS {
            remembered.clear();
        }
        remembered.insert(origin, highest);
        Ok(highest)
    }
}

fn ticket(spot: &Spot) -> u64 {
    spot.seed.derive("ticket").bits()
}
