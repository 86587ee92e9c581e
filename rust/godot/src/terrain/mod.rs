//! The `TerrainGenerator` node: what scripts can call.

mod update;
mod view;
mod world;

use std::sync::Arc;

use godot::classes::node::{InternalMode, PhysicsInterpolationMode};
use godot::global::Error;
use godot::prelude::*;
use godot::register::info::PropertyInfo;
use worldloom_settings::{Record, Settings};
use worldloom_terrain::settings::{GeneratorSettings, TerrainSettings};
use worldloom_terrain::{Terrain, presets};

use crate::failure::Failure;
use crate::frame;
use crate::settings::{self, Store};
use update::State;

include!(concat!(env!("OUT_DIR"), "/TerrainGenerator.rs"));

declare_class! {
    /// [param ratio] of the current generation is done. It rises from above 0 to 1.
    #[signal]
    fn generation_progress(ratio: f32);

    /// Everything in view is built for the current settings. Chunks that stream in as a viewer moves
    /// do not send it again.
    #[signal]
    fn generation_finished();

    /// The settings were refused, for the reason in [param message]. The last good world stays.
    #[signal]
    fn generation_failed(message: GString);
}

// These add to the class, so they must follow it.
mod heightmaps;
mod queries;

#[godot_api(secondary)]
impl TerrainGenerator {
    /// Reads the settings again, and builds what has changed in the background. This happens by
    /// itself after any change but one: to the pixels of a heightmap's image.
    #[func]
    fn generate(&mut self) {
        self.state.restart();
    }

    /// Like [method generate], but returns when everything in view is built.
    #[func(gd_self)]
    fn generate_now(mut this: Gd<Self>) -> Error {
        this.bind_mut().state.restart();
        update::finish(this)
    }

    /// The cause of the last [enum Error] that a method returned, or of the last
    /// [signal generation_failed].
    #[func]
    fn get_last_error(&self) -> GString {
        GString::from(&self.state.last_error)
    }

    /// The names that [method apply_preset] takes.
    #[func]
    fn get_preset_names(&self) -> PackedStringArray {
        presets::names().map(GString::from).collect()
    }

    /// Replaces the layers, surfaces, vegetation, biomes and water with new copies of ready-made
    /// ones. The seed, the size, rendering and collision stay as they are.
    #[func]
    fn apply_preset(&mut self, name: GString) -> Error {
        let Some(preset) = presets::find(&name.to_string()) else {
            let names = presets::names().collect::<Vec<_>>().join(", ");
            let message = format!("there is no preset \"{name}\"; the presets are {names}");
            return self.outcome(Err(Failure::new(Error::ERR_DOES_NOT_EXIST, message)));
        };
        let (seed, size) = (self.get_seed(), self.get_size());
        self.assign(&preset.to_record());
        self.set_seed(seed);
        self.set_size(size);
        Error::OK
    }

    /// Writes the seed, the size and all that a preset holds to a JSON file. Textures, meshes and
    /// scenes are referred to by their paths, so each needs a file of its own under `res://`.
    #[func]
    fn save_settings(&mut self, path: GString) -> Error {
        let terrain = self.state.world.current(&self.store);
        let saved =
            terrain.and_then(|terrain| settings::save_file(&path, &terrain.settings().to_record()));
        self.outcome(saved)
    }

    /// Reads a file that [method save_settings] wrote, or one written by hand: a key that is left
    /// out takes its default. If anything in it is wrong, nothing changes.
    #[func]
    fn load_settings(&mut self, path: GString) -> Error {
        let check =
            |record: &Record| Terrain::new(TerrainSettings::from_record(record)?, None).map(drop);
        let loaded = settings::load_file(&path, TerrainSettings::class(), check);
        let assigned = loaded.map(|record| self.assign(&record));
        self.outcome(assigned)
    }

    #[func(gd_self)]
    fn _on_tree_entered(this: Gd<Self>) {
        frame::start(&this.upcast());
    }

    #[func(gd_self)]
    fn _update(this: Gd<Self>) {
        if this.is_inside_tree() {
            update::run_frame(this);
        }
    }
}

#[godot_api]
impl INode3D for TerrainGenerator {
    fn init(base: Base<Node3D>) -> Self {
        let mut node = base.to_init_gd();
        frame::hook(node.clone().upcast());
        // Internal and without an owner, so that no chunk is listed, saved or duplicated.
        let mut root = Node3D::new_alloc();
        root.set_name("Chunks");
        root.set_physics_interpolation_mode(PhysicsInterpolationMode::OFF);
        node.add_child_ex(&root)
            .internal(InternalMode::FRONT)
            .done();
        let mut generator = Self::with_store(base, Store::new(GeneratorSettings::class()));
        generator.state.root = Some(root);
        generator
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        self.store.hide_if_unused(property);
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.state.warnings.iter().map(GString::from).collect()
    }
}

impl TerrainGenerator {
    /// The world of the current settings, or the last good one.
    fn terrain(&mut self) -> Option<Arc<Terrain>> {
        self.state.world.refresh(&self.store);
        self.state
            .world
            .good
            .as_ref()
            .map(|good| good.terrain.clone())
    }

    fn assign(&mut self, record: &Record) {
        self.store.assign(record);
        self.base_mut().notify_property_list_changed();
    }

    /// The code of `result`, with its message kept for `get_last_error`.
    fn outcome(&mut self, result: Result<(), Failure>) -> Error {
        let Err(failure) = result else {
            return Error::OK;
        };
        self.state.last_error = failure.message;
        failure.code
    }

    fn after_change(&mut self) {}
}
