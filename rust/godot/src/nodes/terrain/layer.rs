//! A terrain's edits, as scenes and saves hold them.

use godot::prelude::*;
use worldloom_core::{Area, WORLD_LIMIT};
use worldloom_edits::Swap;
use worldloom_landscape::settings::{DisplaySettings, TerrainSettings};
use worldloom_sync::Mark;
use worldloom_sync::Sender;
use worldloom_terrain::edits::{Change, EditedArea, GroundEdits};

use super::{TerrainDesign, TerrainGenerator};
use crate::framework::editing::Editable;
use crate::framework::objects::peers;

impl Editable for TerrainGenerator {
    type Layer = GroundEdits;
    type Resource = TerrainDesign;

    fn emit_change(this: Gd<Self>, EditedArea { area, .. }: EditedArea) {
        let [min, max] = [area.min, area.max].map(|it| Vector2::from_array(it.as_vec2().into()));
        this.signals()
            .ground_changed()
            .emit(Rect2::from_position_end(min, max));
    }

    fn autosave_interval(display: &DisplaySettings) -> f32 {
        display.autosave_interval
    }

    fn is_like_preset(settings: &TerrainSettings, preset: &TerrainSettings) -> bool {
        settings.layers == preset.layers
    }

    fn admit_cells(&mut self, swaps: &mut [Swap], sender: Sender) -> Result<(), String> {
        peers::admit::<_, EditedArea>(self, swaps, sender)
    }

    fn nowhere() -> EditedArea {
        EditedArea {
            area: Area::sized([4 * WORLD_LIMIT as i64; 2], [1, 1]),
            change: Change::Instances,
        }
    }

    fn marks(&mut self) -> Vec<Mark> {
        self.shaper_marks()
    }
}
