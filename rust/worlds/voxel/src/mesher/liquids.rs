//! The height of a liquid's surface at a corner, which the four blocks around it agree on.

use glam::{IVec3, ivec3};

use super::detailed::Builder;
use crate::{AIR, Block};

/// The level of a block that is full to the top.
pub const FULL: u8 = 248;

impl Builder<'_> {
    /// At the least x and z of the block `at`.
    pub fn liquid_level(&self, at: IVec3, liquid: Block) -> u8 {
        let (kind, mut sum, mut count) = (self.palette.kind(liquid), 0.0, 0.0);
        let mut still = None;
        for index in
            [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[x, z]| self.index_of(at - ivec3(x, 0, z)))
        {
            let voxel = self.grid.voxel_at(index);
            if voxel.block == liquid {
                if self.grid.blocks()[index + 1] == liquid {
                    return FULL;
                }
                sum += kind.depth(voxel);
                still = still.or((voxel.stage() == 0).then(|| kind.depth(voxel)));
            }
            count += f32::from(u8::from(voxel.block == liquid || voxel.block == AIR));
        }
        // A lake stays level up to its edge.
        (still.unwrap_or(sum / count) * f32::from(FULL)).max(4.0) as u8
    }
}
