//! Hands a box of blocks to a user's script.

use std::ops::Range;
use std::sync::Arc;

use glam::ivec3;
use worldloom_settings::{Script, SharedScript};

use super::tile::overlaps;
use crate::settings::ScriptLayer;
use crate::{AIR, Block, BlockBox, Grid, MAX_BLOCK};

pub struct Scripted {
    pub heights: Range<i32>,
    script: Arc<dyn Script>,
}

impl Scripted {
    pub fn new(layer: &ScriptLayer) -> Option<Self> {
        Some(Self {
            heights: layer.min_height as i32..layer.max_height as i32 + 1,
            script: SharedScript::of(&layer.script)
                .filter(|it| layer.enabled && it.fault().is_none())?,
        })
    }

    /// A script may lay anything. Air and an id that no type can have stand for all.
    pub fn update_candidates(&self, heights: &Range<i32>, blocks: &mut Vec<Block>) {
        if overlaps(&self.heights, heights) {
            blocks.extend([AIR, Block::MAX]);
        }
    }

    pub fn fill(&self, mut area: BlockBox, grid: &mut Grid) {
        area.min.y = area.min.y.max(self.heights.start);
        area.max.y = area.max.y.min(self.heights.end);
        if area.is_empty() {
            return;
        }
        let rows = (area.min.z..area.max.z).flat_map(|z| area.heights().map(move |y| (y, z)));
        let positions =
            rows.flat_map(|(y, z)| (area.min.x..area.max.x).map(move |x| ivec3(x, y, z)));
        let given = Vec::from_iter(positions.clone().map(|at| i32::from(grid.get(at))));
        let made = self.script.blocks(
            area.min.into(),
            area.size().into(),
            &given,
            MAX_BLOCK.into(),
        );
        for (at, block) in positions.zip(made.unwrap_or_default()) {
            *grid.get_mut(at) = block as Block;
        }
    }
}
