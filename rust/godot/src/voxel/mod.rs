//! The `VoxelWorld` node.

mod layer;
mod view;

use std::sync::Arc;

use godot::prelude::*;
use worldloom_settings::{Presets, Problem};
use worldloom_voxel::edits::Edits;
use worldloom_voxel::settings::{DisplaySettings, GeneratorSettings, WorldSettings};
use worldloom_voxel::{BlockBox, EditedWorld, Reach, World, presets};

use crate::editing::api::declare_editable;
use crate::editing::{Editing, Layers};
use crate::generator::{self, Generator};
use crate::settings::Store;

type State = generator::State<VoxelWorld>;

declare_editable!(
    /// A designer's edits to a [VoxelWorld], as its [member VoxelWorld.design] holds them.
    #[derive(GodotClass)]
    pub struct VoxelWorldDesign;

    impl VoxelWorld {
        /// An edit has changed blocks within [param bounds], which counts in blocks. It is sent
        /// before the edit's method returns.
        #[signal]
        fn blocks_changed(bounds: Aabb);
    }
);

// These add to the class, so they must follow it.
mod baking;
mod blocks;
mod previews;

impl Generator for VoxelWorld {
    type Properties = GeneratorSettings;
    type Settings = WorldSettings;
    type Display = DisplaySettings;
    type World = World;
    type Edits = Layers<Edits>;
    type Edited = BlockBox;
    type View = view::VoxelView;
    type Own = Editing<Self>;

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
}

impl VoxelWorld {
    fn on_frame(mut this: Gd<Self>) {
        if autosave::tend(&mut this) {
            generator::update::run_frame(this);
        }
    }

    /// The last good world, with the edits.
    fn edited_world(&mut self) -> Option<EditedWorld> {
        Some(with_edits(&self.world()?, &self.state.edits))
    }
}

fn with_edits(world: &Arc<World>, layers: &Layers<Edits>) -> EditedWorld {
    EditedWorld {
        generated: world.clone(),
        designed: layers.designed.clone(),
        edits: layers.played.clone(),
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
