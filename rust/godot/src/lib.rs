//! The GDExtension: converts settings and owns engine objects. Algorithms live in the other crates.
//!
//! [`nodes`] use [`render`], and both use [`framework`]. Nothing points the other way.

mod framework;
mod nodes;
mod render;

use godot::classes::Engine;
use godot::prelude::*;

struct Worldloom;

// SAFETY: this is the library's only entry point, and workers never call the engine.
#[allow(unsafe_code)]
#[gdextension]
unsafe impl ExtensionLibrary for Worldloom {
    fn on_stage_init(stage: InitStage) {
        if stage == InitStage::Scene {
            nodes::register();
        } else if stage == InitStage::Editor && Engine::singleton().is_editor_hint() {
            nodes::registry().register_help();
        }
    }

    fn on_stage_deinit(stage: InitStage) {
        if stage == InitStage::Scene {
            framework::workers::stop();
            nodes::registry().unregister();
        }
    }
}
