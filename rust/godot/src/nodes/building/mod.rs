//! The `BuildingGenerator` node.

pub mod known;
mod site;

use std::sync::Arc;

use godot::prelude::*;
use worldloom_building::settings::{BuildingSettings, DisplaySettings, GeneratorSettings};
use worldloom_building::{Building, presets};
use worldloom_settings::{Presets, Problem};

use crate::framework::generator::api::declare_generator;
use crate::framework::generator::planning::Job;
use crate::framework::generator::{self, Generator};
use crate::framework::objects::api::with_object_signals;
use crate::framework::settings::Store;
use crate::nodes::rooms::api::declare_rooms;
use crate::nodes::rooms::{self, Housing};
use crate::render::building::Live;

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
declare_rooms!(BuildingGenerator);
mod doors;
mod plan;
mod roof;

impl Housing for BuildingGenerator {
    fn describe(building: &Building) -> VarDictionary {
        crate::render::building::plan::describe(building)
    }
}

impl Generator for BuildingGenerator {
    type Properties = GeneratorSettings;
    type Settings = BuildingSettings;
    type View = crate::render::building::BuildingView;
    type Own = rooms::Own;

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

    fn build_later(
        settings: &BuildingSettings,
        previous: Option<&Arc<Building>>,
    ) -> Option<Job<Self>> {
        let has_plan = match previous {
            Some(previous) => previous.has_plan_of(settings),
            None => known::find(settings).is_some(),
        };
        let settings = (!has_plan).then(|| settings.clone())?;
        Some(Box::new(move || known::find_or_make(settings.clone())))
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

impl BuildingGenerator {
    fn on_frame(this: Gd<Self>) {
        generator::update::run_frame(this);
    }
}
