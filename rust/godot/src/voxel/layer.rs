//! A block world's edits, as scenes and saves hold them.

use std::sync::Arc;

use godot::prelude::*;
use worldloom_voxel::BlockBox;
use worldloom_voxel::edits::{Cell, Edits};
use worldloom_voxel::settings::{DisplaySettings, WorldSettings};

use super::{VoxelWorld, VoxelWorldDesign, bounds_of};
use crate::editing::{Editable, Layer};

impl Editable for VoxelWorld {
    type Layer = Edits;
    type Resource = VoxelWorldDesign;
    const CHANGED: &str = "blocks_changed";

    fn describe_change(area: BlockBox) -> Variant {
        bounds_of(area, 1.0).to_variant()
    }

    fn autosave_interval(display: &DisplaySettings) -> f32 {
        display.autosave_interval
    }

    fn is_like_preset(settings: &WorldSettings, preset: &WorldSettings) -> bool {
        settings.layers == preset.layers && settings.islands == preset.islands
    }

    fn complete_saved(saved: &mut WorldSettings, game: &WorldSettings) {
        let is_gained = |id| saved.blocks.iter().all(|block| block.id != id);
        let gained = game.blocks.iter().filter(|block| is_gained(block.id));
        saved.blocks.extend(gained.cloned().collect::<Vec<_>>());
    }
}

impl Layer for Edits {
    type Cell = Cell;
    type Edited = BlockBox;
    const KIND: &str = "voxels";

    fn cells(&self) -> impl Iterator<Item = ([i32; 3], Arc<Cell>)> {
        self.cells().map(|(key, cell)| (key.into(), cell.clone()))
    }

    fn replace(&mut self, key: [i32; 3], cell: Option<Arc<Cell>>) -> Option<BlockBox> {
        let old = self.put(key.into(), cell.clone());
        Cell::difference(key.into(), old.as_deref(), cell.as_deref())
    }

    fn merged(a: BlockBox, b: BlockBox) -> BlockBox {
        a.union(b)
    }

    fn encode(cell: &Cell) -> Vec<u8> {
        cell.to_bytes()
    }

    fn decode(key: [i32; 3], bytes: &[u8]) -> Result<Cell, String> {
        Cell::from_bytes(key.into(), bytes).map_err(|error| error.to_string())
    }
}
