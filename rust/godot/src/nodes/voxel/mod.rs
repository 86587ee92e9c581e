//! The `VoxelWorld` node.

mod layer;

use std::borrow::{Borrow, BorrowMut};
use std::sync::Arc;

use godot::prelude::*;
use worldloom_settings::{Presets, Problem};
use worldloom_voxel::settings::{DisplaySettings, GeneratorSettings, WorldSettings};
use worldloom_voxel::{EditedWorld, Reach, World, presets};

use crate::framework::editing::Editing;
use crate::framework::editing::api::declare_editable;
use crate::framework::generator::preparing::Preparations;
use crate::framework::generator::sampler::HasSampler;
use crate::framework::generator::{self, Generator};
use crate::framework::objects::Keeper;
use crate::framework::objects::api::with_object_signals;
use crate::framework::settings::Store;
use crate::render::voxel::{bounds_of, to_godot};

type State = generator::State<VoxelWorld>;

with_object_signals!(declare_editable!(
    /// A designer's edits to a [VoxelWorld], as its [member VoxelWorld.design] holds them.
    #[derive(GodotClass)]
    pub struct VoxelWorldDesign;

    impl VoxelWorld {
        /// An edit has changed blocks within [param bounds], which counts in blocks. It is sent
        /// before the edit's method returns.
        #[signal]
        pub fn blocks_changed(bounds: Aabb);

        /// A block whose type has [member VoxelWorldBlock.ticks] has been picked at random. Grow a crop here.
        #[signal]
        pub fn block_ticked(position: Vector3i, block: i64);

        /// The [param area] that [method prepare] was given is ready.
        #[signal]
        pub fn prepared(area: Aabb);
    }
));

// These add to the class, so they must follow it.
mod baking;
mod blocks;
mod bulk;
mod moving;
mod objects;
mod preparing;
mod previews;
mod queries;
mod simulation;
mod structure;
mod structures;

pub use structure::VoxelWorldStructure;

#[derive(Default)]
pub struct Own {
    simulating: simulation::Simulating,
    editing: Editing<VoxelWorld>,
    keeper: Keeper,
    preparations: Preparations<Aabb, World>,
}

impl Borrow<Editing<VoxelWorld>> for Own {
    fn borrow(&self) -> &Editing<VoxelWorld> {
        &self.editing
    }
}

impl BorrowMut<Editing<VoxelWorld>> for Own {
    fn borrow_mut(&mut self) -> &mut Editing<VoxelWorld> {
        &mut self.editing
    }
}

impl Generator for VoxelWorld {
    type Properties = GeneratorSettings;
    type Settings = WorldSettings;
    type View = crate::render::voxel::VoxelView;
    type Own = Own;

    const PRESETS: Presets<Self::Settings> = presets::PRESETS;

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

    fn live(&mut self) -> crate::framework::objects::Era {
        let own = &self.state.own;
        own.keeper.era(own.editing.saving.era)
    }

    fn warnings(world: &World) -> Vec<String> {
        world.warnings()
    }
}

impl VoxelWorld {
    fn on_frame(mut this: Gd<Self>) {
        this.bind_mut().collect_prepared();
        if autosave::update(&mut this) && simulation::update(&mut this) {
            generator::update::run_frame(this);
        }
    }

    /// The last good world, with the edits.
    fn edited_world(&mut self) -> Option<EditedWorld> {
        self.take_snapshot().ok()
    }
}
