//! A block world's edits, as scenes and saves hold them.

use glam::IVec3;
use godot::prelude::*;
use worldloom_edits::Swap;
use worldloom_sync::Mark;
use worldloom_sync::Sender;
use worldloom_voxel::edits::Edits;
use worldloom_voxel::settings::{DisplaySettings, WorldSettings};
use worldloom_voxel::{BlockBox, MAX_COORDINATE};

use super::{VoxelWorld, VoxelWorldDesign, bounds_of};
use crate::framework::editing::Editable;
use crate::framework::objects::peers;

impl Editable for VoxelWorld {
    type Layer = Edits;
    type Resource = VoxelWorldDesign;

    fn emit_change(this: Gd<Self>, area: BlockBox) {
        this.signals().blocks_changed().emit(bounds_of(area, 1.0));
    }

    fn autosave_interval(display: &DisplaySettings) -> f32 {
        display.autosave_interval
    }

    fn is_like_preset(settings: &WorldSettings, preset: &WorldSettings) -> bool {
        settings.layers == preset.layers && settings.islands == preset.islands
    }

    fn admit_cells(&mut self, swaps: &mut [Swap], sender: Sender) -> Result<(), String> {
        peers::admit::<_, BlockBox>(self, swaps, sender)
    }

    fn nowhere() -> BlockBox {
        let corner = IVec3::splat(MAX_COORDINATE + 1024);
        BlockBox::spanning(corner, corner)
    }

    fn unit(settings: &WorldSettings) -> f64 {
        settings.block_size.into()
    }

    fn marks(&mut self) -> Vec<Mark> {
        let is_endless = self.state.source.is_endless();
        vec![("ChunkStreamer.endless".into(), is_endless.into())]
    }

    fn complete_saved(saved: &mut WorldSettings, game: &WorldSettings) {
        let is_gained = |id| saved.blocks.iter().all(|block| block.id != id);
        let gained = game.blocks.iter().filter(|block| is_gained(block.id));
        saved.blocks.extend(gained.cloned().collect::<Vec<_>>());
    }
}
