//! Fills the low ground with water and lines it with sand.

use std::ops::Range;

use super::tile::{NO_GROUND, Tile, column_of, overlaps};
use crate::settings::SeaSettings;
use crate::{AIR, Block, BlockBox, Grid};

/// How many blocks deep the sand lies.
pub const SHORE_DEPTH: i32 = 3;

pub struct Sea {
    pub level: i32,
    pub water: Block,
    /// The sand, and the highest ground that it covers.
    pub shore: Option<(Block, i32)>,
}

impl Sea {
    pub fn new(settings: &SeaSettings) -> Option<Self> {
        let (level, sand) = (settings.sea_level as i32, settings.shore_block as Block);
        settings.sea_enabled.then(|| Self {
            level,
            water: settings.sea_block as Block,
            shore: (sand != AIR).then_some((sand, level + settings.shore_height as i32)),
        })
    }

    pub fn update_candidates(&self, tile: &Tile, heights: &Range<i32>, blocks: &mut Vec<Block>) {
        if let Some((sand, _)) = self.shore_in(tile, heights) {
            blocks.push(sand);
        }
        if heights.start < self.level && blocks.contains(&AIR) {
            blocks.push(self.water);
            blocks.retain(|&block| block != AIR || heights.end > self.level);
        }
    }

    pub fn fill(&self, tile: &Tile, part: BlockBox, grid: &mut Grid) {
        if let Some((sand, limit)) = self.shore_in(tile, &part.heights()) {
            for (x, z) in part.columns() {
                let top = tile.ground.top(column_of(x, z));
                if top <= limit {
                    let heights = (top - SHORE_DEPTH).max(part.min.y)..top.min(part.max.y);
                    let blocks = grid.column_mut(x, z, heights).iter_mut();
                    blocks
                        .filter(|block| **block != AIR)
                        .for_each(|block| *block = sand);
                }
            }
        }
        if part.min.y < self.level {
            for (x, z) in part.columns() {
                for block in grid.column_mut(x, z, part.min.y..self.level.min(part.max.y)) {
                    *block = if *block == AIR { self.water } else { *block };
                }
            }
        }
    }

    fn shore_in(&self, tile: &Tile, heights: &Range<i32>) -> Option<(Block, i32)> {
        let ground = &tile.ground;
        self.shore.filter(|&(_, limit)| {
            let sandy = ground.lowest - SHORE_DEPTH..ground.highest.min(limit);
            ground.lowest != NO_GROUND && overlaps(&sandy, heights)
        })
    }
}
