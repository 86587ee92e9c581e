//! The GDExtension: converts settings and owns engine objects. Algorithms live in the other crates.

mod bake;
mod building;
mod classes;
mod convert;
mod editing;
mod editor;
mod failure;
mod files;
mod generator;
mod navigation;
mod settings;
mod streamer;
mod terrain;
mod track;
mod voxel;
mod workers;

use godot::classes::Engine;
use godot::prelude::*;

use classes::{Registry, add_resource_property};
use terrain::works::nodes::{TerrainPad, TerrainRiver, TerrainRoad};
use terrain::{TerrainDesign, TerrainGenerator};
use voxel::{VoxelWorld, VoxelWorldDesign};

struct Worldloom;

// SAFETY: this is the library's only entry point, and workers never call the engine.
#[gdextension]
unsafe impl ExtensionLibrary for Worldloom {
    fn on_stage_init(stage: InitStage) {
        if stage == InitStage::Scene {
            registry().register();
            add_resource_property::<TerrainGenerator, TerrainDesign>("Edits", "design");
            add_resource_property::<VoxelWorld, VoxelWorldDesign>("Edits", "design");
        } else if stage == InitStage::Editor && Engine::singleton().is_editor_hint() {
            registry().register_help();
        }
    }

    fn on_stage_deinit(stage: InitStage) {
        if stage == InitStage::Scene {
            workers::stop();
            registry().unregister();
        }
    }
}

fn registry() -> Registry {
    Registry::default()
        .with::<TerrainGenerator>()
        .with::<TerrainPad>()
        .with::<TerrainRoad>()
        .with::<TerrainRiver>()
        .with::<VoxelWorld>()
        .with::<building::BuildingGenerator>()
        .with::<track::TrackGenerator2D>()
        .with::<navigation::TerrainNavigation>()
        .with::<streamer::ChunkStreamer>()
}
