//! The `BuildingGenerator` node.

pub mod known;
mod site;

use std::sync::Arc;

use godot::prelude::*;
use worldloom_building::settings::{BuildingSettings, DisplaySettings, GeneratorSettings};
use worldloom_building::{Building, Cut, presets};
use worldloom_settings::{Presets, Problem};

use crate::framework::generator::api::declare_generator;
use crate::framework::generator::{self, Generator};
use crate::framework::objects::api::with_object_signals;
use crate::framework::settings::Store;

type State = generator::State<BuildingGenerator>;

with_object_signals!(declare_generator!(impl BuildingGenerator {
    /// [method set_door_open] has opened or shut a door. It is sent before that method returns.
    #[signal]
    pub fn door_moved(door: i64, is_open: bool);

    /// The rooms are there, and solid: the moment to add residents and loot.
    #[signal]
    pub fn interior_loaded();

    /// The rooms that [signal interior_loaded] announced are about to go, or to be replaced.
    #[signal]
    pub fn interior_unloading();
}));

// These add to the class, so they must follow it.
mod baking;
mod doors;
mod objects;
mod plan;
mod roof;

use crate::render::building::plan::{describe, from_node};
use crate::render::building::{Change, Live};

impl Generator for BuildingGenerator {
    type Properties = GeneratorSettings;
    type Settings = BuildingSettings;
    type View = crate::render::building::BuildingView;
    type Own = objects::Own;

    const PRESETS: Presets<Self::Settings> = presets::PRESETS;

    fn parts(&mut self) -> (&mut Store, &mut State) {
        (&mut self.store, &mut self.state)
    }

    fn split(properties: GeneratorSettings) -> (BuildingSettings, DisplaySettings) {
        (properties.building, properties.display)
    }

    fn settings_of(building: &Building) -> &BuildingSettings {
        building.settings()
    }

    fn build(
        settings: BuildingSettings,
        _is_endless: bool,
        previous: Option<&Arc<Building>>,
    ) -> Result<Arc<Building>, Problem> {
        match previous {
            Some(previous) if *previous.settings() == settings => Ok(previous.clone()),
            Some(previous) => previous.changed(settings).map(Arc::new),
            None => known::find_or_make(settings),
        }
    }

    fn host_of(node: &Node) -> Option<Gd<Node>> {
        let mut above = std::iter::successors(node.get_parent(), |node| node.get_parent());
        let settlement = above.find(|it| it.is_class("TerrainFrozenSettlement"))?;
        settlement
            .get_parent()
            .filter(|it| it.is_class("TerrainGenerator"))
    }

    fn live(&mut self) -> Live {
        let (host, own) = (self.state.source.host(), &self.state.own);
        Live {
            detail_distance: host.and_then(|it| it.get("building_detail_distance").try_to().ok()),
            era: own.keeper.era(own.era),
        }
    }

    fn warnings(building: &Building) -> Vec<String> {
        building.warnings()
    }
}

#[godot_api(secondary)]
impl BuildingGenerator {
    /// Cuts away the ceiling of [param floor] and all above it, to show its rooms from the air.
    /// Collision stays whole, and the cut is not saved.
    #[func]
    fn show_floors_up_to(&mut self, floor: i64) {
        let top_floor = Some(floor.clamp(-1, i16::MAX.into()) as i32);
        self.cut(Cut { top_floor });
    }

    /// Undoes [method show_floors_up_to].
    #[func]
    fn show_all_floors(&mut self) {
        self.cut(Cut::default());
    }
}

impl BuildingGenerator {
    fn on_frame(this: Gd<Self>) {
        generator::update::run_frame(this);
    }

    fn cut(&mut self, cut: Cut) {
        if std::mem::replace(&mut self.state.edits.cut, cut) != cut {
            self.state.note_edit(Change::Cut);
        }
    }
}
