//! The GDExtension: converts settings and owns engine objects. Algorithms live in the other crates.

mod bake;
mod building;
mod convert;
mod editing;
#[cfg(feature = "editor")]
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

use godot::prelude::*;

struct Worldloom;

// SAFETY: this is the library's only entry point, and workers never call the engine.
#[gdextension]
unsafe impl ExtensionLibrary for Worldloom {
    fn on_stage_deinit(stage: InitStage) {
        if stage == InitStage::Scene {
            workers::stop();
        }
    }
}
