//! Where regions lie, and how they fade into each other. Both axes are alike.
//!
//! ```text
//!            |<-------- stride -------->|
//! | margin   | blend  |   weight 1      | blend  | margin   |     region k
//!                            | margin   | blend  |   weight 1 ... region k + 1
//! ```
//!
//! The margins are simulated and thrown away.

use std::ops::{Range, RangeInclusive};

/// In cells. With one stride at every scale, no border lies near a border of the next coarser
/// scale, so a point needs at most four regions of each.
const STRIDE: usize = 72;

/// Zero nodes at each end of a stored row, so that the spline fades out inside the region.
pub const PADDING: usize = 3;

/// Lengths are in cells.
#[derive(Clone, Copy)]
pub struct Layout {
    /// In metres.
    pub cell: i64,
    pub blend: usize,
    pub margin: usize,
}

impl Layout {
    pub fn simulated_side(&self) -> usize {
        STRIDE + self.blend + 2 * self.margin
    }

    pub fn stored_side(&self) -> usize {
        STRIDE + self.blend + 2 * PADDING
    }

    /// The world's indices of a region's simulated nodes.
    pub fn simulated_nodes(&self, region: i64) -> Range<i64> {
        let first = self.first_kept_node(region) - self.margin as i64;
        first..first + self.simulated_side() as i64
    }

    /// The metres to which a region contributes. The spline of the first reads stored nodes 0 to 3.
    pub fn reach(&self, region: i64) -> Range<i64> {
        let start = (self.first_kept_node(region) - PADDING as i64 + 1) * self.cell;
        start..start + (self.stored_side() as i64 - 3) * self.cell
    }

    /// The one or two regions that reach a position.
    pub fn regions_at(&self, metres: i64) -> RangeInclusive<i64> {
        let (reach, pitch) = (self.reach(0), STRIDE as i64 * self.cell);
        (metres - reach.end).div_euclid(pitch) + 1..=(metres - reach.start).div_euclid(pitch)
    }

    /// The weight of each kept node. Those of overlapping regions add up to 1.
    pub fn weights(&self) -> Vec<f32> {
        let rise = |node: usize| {
            let t = ((node as f32 + 0.5) / self.blend as f32).min(1.0);
            t * t * (3.0 - 2.0 * t)
        };
        let kept = STRIDE + self.blend;
        (0..kept)
            .map(|node| rise(node).min(rise(kept - 1 - node)))
            .collect()
    }

    /// Region 0 is centred on the origin, where most games start.
    fn first_kept_node(&self, region: i64) -> i64 {
        region * STRIDE as i64 - (STRIDE + self.blend) as i64 / 2
    }
}
