//! Goes through a world's cells a few at a time, and moves the far ones out of memory.

use std::io;
use std::sync::Arc;
use std::time::Instant;

use crate::channel::{pack, unpack};
use crate::{AnyCell, Edits, Hold, Key, Spill};

const CELLS_AT_A_TIME: usize = 64;
const FIRST: [i32; 3] = [i32::MIN; 3];

/// Knows which cells the last save has.
pub trait SavedCells {
    fn has(&self, key: &Key, cell: &Arc<dyn AnyCell>) -> bool;
    /// `cell` now stands for the saved one, and so need not be written again.
    fn rename(&mut self, key: &Key, cell: &Arc<dyn AnyCell>);
}

pub struct Sweep {
    viewers: Vec<[f64; 2]>,
    reach: f64,
    unit: f64,
    channel: usize,
    next: [i32; 3],
    has_moved_any: bool,
}

impl Sweep {
    /// Cells stay within `reach` of the `viewers`, along x and z.
    pub fn new(viewers: Vec<[f64; 2]>, reach: f64, unit: f64) -> Self {
        Self {
            viewers,
            reach,
            unit,
            channel: 0,
            next: FIRST,
            has_moved_any: false,
        }
    }

    pub fn has_moved_any(&self) -> bool {
        self.has_moved_any
    }

    /// Returns whether it has come to the end. With `saved`, the cells that it lacks stay.
    pub fn go_on(
        &mut self,
        edits: &mut impl Edits,
        spill: &Arc<Spill>,
        deadline: Instant,
        mut saved: Option<&mut dyn SavedCells>,
    ) -> io::Result<bool> {
        let mut channels = edits.channels_mut();
        while let Some(channel) = channels.get_mut(self.channel) {
            let holds = channel.holds_from(self.next, CELLS_AT_A_TIME);
            if holds.is_empty() {
                (self.channel, self.next) = (self.channel + 1, FIRST);
            }
            for (place, hold) in holds {
                // No cell lies at the very last place.
                self.next = unpack(pack(place) + 1);
                let distance = || channel.bounds(place, self.unit).distance_to(&self.viewers);
                if hold == Hold::File || distance() <= self.reach {
                    continue;
                }
                let key = Key::new(channel.name(), place);
                let is_saved = (saved.as_ref().zip(channel.cell(place)))
                    .is_none_or(|(saved, cell)| saved.has(&key, &cell));
                if is_saved || hold == Hold::Both {
                    channel.evict(place, spill)?;
                    self.has_moved_any = true;
                    if let Some((saved, cell)) = saved.as_mut().zip(channel.cell(place))
                        && is_saved
                    {
                        saved.rename(&key, &cell);
                    }
                }
                if Instant::now() >= deadline {
                    return Ok(false);
                }
            }
            if Instant::now() >= deadline {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
