//! The `VoxelWorld` node.

mod saved_settings;
mod view;

use std::sync::Arc;

use godot::prelude::*;
use worldloom_settings::Problem;
use worldloom_voxel::edits::Edits;
use worldloom_voxel::settings::{DisplaySettings, GeneratorSettings, WorldSettings};
use worldloom_voxel::{BlockBox, EditedWorld, Reach, World, presets};

use crate::generator::api::declare_generator;
use crate::generator::{self, Generator};
use crate::saving::Saving;
use crate::settings::Store;

type State = generator::State<VoxelWorld>;

include!(concat!(env!("OUT_DIR"), "/VoxelWorld.rs"));
declare_generator!(VoxelWorld {
    /// An edit has changed blocks within [param bounds], which counts in blocks. It is sent before
    /// the edit's method returns.
    #[signal]
    fn blocks_changed(bounds: Aabb);

    /// A save of any kind is about to be made: the moment to call [method set_game_data].
    #[signal]
    fn about_to_save();

    /// A background save or an autosave has ended. Unless [param error] is [constant OK],
    /// [method get_last_error] has the cause, and the edits are still in memory.
    #[signal]
    fn world_saved(folder: GString, error: godot::global::Error);
});

// These add to the class, so they must follow it.
mod blocks;
mod previews;
mod saves;

impl Generator for VoxelWorld {
    type Properties = GeneratorSettings;
    type Settings = WorldSettings;
    type Display = DisplaySettings;
    type World = World;
    type Edits = Edits;
    type Edited = BlockBox;
    type View = view::VoxelView;
    type Own = Saving;

    fn parts(&mut self) -> (&mut Store, &mut State) {
        (&mut self.store, &mut self.state)
    }

    fn split(properties: GeneratorSettings) -> (WorldSettings, DisplaySettings) {
        (properties.world, properties.display)
    }

    fn settings_of(world: &World) -> &WorldSettings {
        world.settings()
    }

    fn build(
        settings: WorldSettings,
        is_endless: bool,
        previous: Option<&Arc<World>>,
    ) -> Result<Arc<World>, Problem> {
        let reach = if is_endless {
            Reach::Endless
        } else {
            Reach::Bounded
        };
        match previous {
            Some(previous) if *previous.settings() == settings && previous.reach() == reach => {
                Ok(previous.clone())
            }
            _ => World::new(settings, reach).map(Arc::new),
        }
    }

    fn preset_names() -> Vec<&'static str> {
        presets::names().collect()
    }

    fn preset(name: &str) -> Option<WorldSettings> {
        presets::find(name)
    }
}

impl VoxelWorld {
    fn on_frame(this: Gd<Self>) {
        Self::tend_saves(this.clone());
        // A handler of a save's signals may have freed it.
        if this.is_instance_valid() {
            generator::update::run_frame(this);
        }
    }

    /// The last good world, with the edits.
    fn edited_world(&mut self) -> Option<EditedWorld> {
        Some(with_edits(&self.world()?, &self.state.edits))
    }
}

fn with_edits(world: &Arc<World>, edits: &Edits) -> EditedWorld {
    EditedWorld {
        edits: edits.clone(),
        ..EditedWorld::new(world.clone())
    }
}

fn to_godot(position: glam::IVec3) -> Vector3i {
    Vector3i::from_array(position.to_array())
}

/// `area` in a space where a block has `side`.
fn bounds_of(area: BlockBox, side: f32) -> Aabb {
    let [position, size] = [area.min, area.size()].map(|part| to_godot(part).to_vector3() * side);
    Aabb::new(position, size)
}
