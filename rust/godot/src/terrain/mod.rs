//! The `TerrainGenerator` node.

mod layer;
mod view;
pub mod works;

use std::borrow::{Borrow, BorrowMut};
use std::sync::Arc;

use godot::prelude::*;
use worldloom_settings::{Presets, Problem};
use worldloom_terrain::edits::{Region, Sheet};
use worldloom_landscape::settings::{DisplaySettings, GeneratorSettings, TerrainSettings};
use worldloom_landscape::{Landscape, presets};

use crate::editing::api::declare_editable;
use crate::editing::{Editing, Layers};
use crate::failure::Failure;
use crate::generator::{self, Generator};
use crate::settings::Store;

type State = generator::State<TerrainGenerator>;

declare_editable!(
    /// A designer's edits to a [TerrainGenerator], as its [member TerrainGenerator.design] holds them.
    #[derive(GodotClass)]
    pub struct TerrainDesign;

    impl TerrainGenerator {
        /// An edit has changed the ground or its plants within [param area], along x and z. Queries
        /// already answer for it; meshes follow within a few frames.
        #[signal]
        fn ground_changed(area: Rect2);

        /// The map that [method request_map] last asked for.
        #[signal]
        fn map_ready(image: Gd<godot::classes::Image>);
    }
);

// These add to the class, so they must follow it.
mod baking;
mod brushes;
mod heightmaps;
mod maps;
mod queries;
mod towns;

#[derive(Default)]
pub struct Own {
    editing: Editing<TerrainGenerator>,
    map: Option<maps::Request>,
    nodes: works::Tracker,
    towns: towns::Own,
}

impl Borrow<Editing<TerrainGenerator>> for Own {
    fn borrow(&self) -> &Editing<TerrainGenerator> {
        &self.editing
    }
}

impl BorrowMut<Editing<TerrainGenerator>> for Own {
    fn borrow_mut(&mut self) -> &mut Editing<TerrainGenerator> {
        &mut self.editing
    }
}

impl Generator for TerrainGenerator {
    type Properties = GeneratorSettings;
    type Settings = TerrainSettings;
    type Display = DisplaySettings;
    type World = Landscape;
    type Edits = Layers<Sheet>;
    type Edited = Region;
    type View = view::TerrainView;
    type Own = Own;

    const PRESETS: Presets<Self::Settings> = presets::PRESETS;

    fn parts(&mut self) -> (&mut Store, &mut State) {
        (&mut self.store, &mut self.state)
    }

    fn split(properties: GeneratorSettings) -> (TerrainSettings, DisplaySettings) {
        (properties.world, properties.display)
    }

    fn settings_of(terrain: &Landscape) -> &TerrainSettings {
        terrain.settings()
    }

    fn build(
        settings: TerrainSettings,
        _: bool,
        previous: Option<&Arc<Landscape>>,
    ) -> Result<Arc<Landscape>, Problem> {
        match previous {
            Some(previous) if *previous.settings() == settings => Ok(previous.clone()),
            _ => Landscape::new(settings, previous.map(Arc::as_ref)).map(Arc::new),
        }
    }

    fn read_children(&mut self) {
        self.read_frozen();
        self.read_shapers();
    }

    fn follow_children(&mut self, has_new_settings: bool) {
        self.follow_frozen(has_new_settings);
        self.follow_shapers();
    }

    fn warnings(terrain: &Landscape) -> Vec<String> {
        terrain.warnings()
    }
}

impl TerrainGenerator {
    fn on_frame(mut this: Gd<Self>) {
        this.bind_mut().collect_map();
        if autosave::tend(&mut this) {
            generator::update::run_frame(this);
        }
    }

    /// The last good world with the edits, or why there has been none.
    pub(crate) fn edited_world(&mut self) -> Result<Arc<Landscape>, Failure> {
        let generated = self.refresh().source.last_good()?;
        Ok(with_edits(generated, &self.state.edits))
    }
}

fn with_edits(
    generated: Arc<Landscape>,
    Layers { designed, played }: &Layers<Sheet>,
) -> Arc<Landscape> {
    if designed.is_empty() && played.is_empty() {
        return generated;
    }
    Arc::new(generated.with_edits([designed.clone(), played.clone()]))
}
