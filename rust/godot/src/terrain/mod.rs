//! The `TerrainGenerator` node.

mod view;

use std::sync::Arc;

use godot::prelude::*;
use worldloom_settings::Problem;
use worldloom_terrain::scatter::{InstanceId, Removed};
use worldloom_terrain::settings::{DisplaySettings, GeneratorSettings, TerrainSettings};
use worldloom_terrain::{Terrain, presets};

use crate::generator::api::declare_generator;
use crate::generator::{self, Generator};
use crate::settings::Store;

type State = generator::State<TerrainGenerator>;

include!(concat!(env!("OUT_DIR"), "/TerrainGenerator.rs"));
declare_generator!(TerrainGenerator {});

// These add to the class, so they must follow it.
mod heightmaps;
mod queries;

impl Generator for TerrainGenerator {
    type Properties = GeneratorSettings;
    type Settings = TerrainSettings;
    type Display = DisplaySettings;
    type World = Terrain;
    type Edits = Arc<Removed>;
    type Edited = InstanceId;
    type View = view::TerrainView;
    type Own = ();

    fn parts(&mut self) -> (&mut Store, &mut State) {
        (&mut self.store, &mut self.state)
    }

    fn split(properties: GeneratorSettings) -> (TerrainSettings, DisplaySettings) {
        (properties.world, properties.display)
    }

    fn settings_of(terrain: &Terrain) -> &TerrainSettings {
        terrain.settings()
    }

    fn build(
        settings: TerrainSettings,
        _: bool,
        previous: Option<&Arc<Terrain>>,
    ) -> Result<Arc<Terrain>, Problem> {
        match previous {
            Some(previous) if *previous.settings() == settings => Ok(previous.clone()),
            _ => Terrain::new(settings, previous.map(Arc::as_ref)).map(Arc::new),
        }
    }

    fn preset_names() -> Vec<&'static str> {
        presets::names().collect()
    }

    fn preset(name: &str) -> Option<TerrainSettings> {
        presets::find(name)
    }

    fn warnings(terrain: &Terrain) -> Vec<String> {
        terrain.warnings()
    }
}

impl TerrainGenerator {
    fn on_frame(this: Gd<Self>) {
        generator::update::run_frame(this);
    }
}
