//! A terrain's edits, as scenes and saves hold them.

use std::sync::Arc;

use godot::prelude::*;
use worldloom_terrain::edits::{Cell, Region, Sheet};
use worldloom_terrain::settings::{DisplaySettings, TerrainSettings};

use super::{TerrainDesign, TerrainGenerator};
use crate::editing::{Editable, Layer};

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

impl Layer for Sheet {
    type Cell = Cell;
    type Edited = Region;
    const KIND: &str = "terrain";

    fn cells(&self) -> impl Iterator<Item = ([i32; 3], Arc<Cell>)> {
        self.cells().map(|([x, z], cell)| ([x, 0, z], cell))
    }

    fn replace(&mut self, [x, _, z]: [i32; 3], cell: Option<Arc<Cell>>) -> Option<Region> {
        let old = self.put([x, z], cell.clone());
        Cell::difference([x, z], old.as_deref(), cell.as_deref())
    }

    fn merged(a: Region, b: Region) -> Region {
        a.merged(b)
    }

    fn encode(cell: &Cell) -> Vec<u8> {
        cell.to_bytes()
    }

    fn decode([x, y, z]: [i32; 3], bytes: &[u8]) -> Result<Cell, String> {
        match y {
            0 => Cell::from_bytes([x, z], bytes).map_err(|error| error.to_string()),
            _ => Err("a terrain's cell must have a y of 0".into()),
        }
    }
}
