//! A terrain's edits, as scenes and saves hold them.

use godot::prelude::*;
use worldloom_terrain::edits::{Region, Sheet};
use worldloom_landscape::settings::{DisplaySettings, TerrainSettings};

use super::{TerrainDesign, TerrainGenerator};
use crate::editing::Editable;

impl Editable for TerrainGenerator {
    type Layer = Sheet;
    type Resource = TerrainDesign;
    const CHANGED: &str = "ground_changed";

    fn describe_change(Region { area, .. }: Region) -> Variant {
        let [min, max] = [area.min, area.max].map(|[x, z]| Vector2::new(x as f32, z as f32));
        Rect2::from_position_end(min, max).to_variant()
    }

    fn autosave_interval(display: &DisplaySettings) -> f32 {
        display.autosave_interval
    }

    fn is_like_preset(settings: &TerrainSettings, preset: &TerrainSettings) -> bool {
        settings.layers == preset.layers
    }
}
