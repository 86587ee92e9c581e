//! Dungeons and caves, with loops, levels, locks and keys.
//!
//! ```
//! use worldloom_dungeon::{Dungeon, settings::DungeonSettings};
//!
//! let building = Dungeon::build(DungeonSettings::default()).unwrap();
//! let dungeon = Dungeon::of(&building);
//! assert!(building.plan().rooms[dungeon.goal].floor < building.plan().rooms[dungeon.start].floor);
//! ```
//!
//! `grammar` grows a graph on a lattice, with one room to a square. `halls` gives it rooms and corridors,
//! or `caves` gives it caves, and `assembly` makes a floor plan of those. A dungeon is then meshed,
//! furnished and peopled as any [`Building`] is.

#![forbid(unsafe_code)]

mod assembly;
mod caves;
mod grammar;
mod halls;
pub mod presets;
pub mod settings;

use std::collections::BTreeMap;

use worldloom_building::settings::BuildingSettings;
use worldloom_building::{Building, Setting};
use worldloom_noise::Seed;
use worldloom_settings::Problem;

use settings::{DungeonSettings, Kind};

/// What a dungeon has besides its building. Rooms and links are indices into the plan's.
#[derive(Clone, Debug, PartialEq)]
pub struct Dungeon {
    pub settings: DungeonSettings,
    pub start: usize,
    pub goal: usize,
    /// The number of the lock on each locked link. They count from 0, in the order in which they are met.
    pub locks: BTreeMap<usize, u32>,
    /// The number of the lock whose key is in each of these rooms.
    pub keys: BTreeMap<usize, u32>,
}

impl Dungeon {
    /// Plans it. Nothing is meshed yet.
    pub fn build(settings: DungeonSettings) -> Result<Building, Problem> {
        let seed = Seed::new(settings.seed).derive("dungeon");
        let graph = grammar::grow(&settings, seed);
        let (layout, setting) = match settings.kind {
            Kind::Rooms => (halls::lay_out(&graph, &settings, seed), Setting::Dungeon),
            Kind::Caves => (caves::lay_out(&graph, &settings, seed), Setting::Cave),
        };
        let look = BuildingSettings {
            seed: settings.seed,
            style: Some(
                settings
                    .style
                    .clone()
                    .unwrap_or_else(|| presets::style_of(settings.kind)),
            ),
            furnished: settings.furnished,
            furniture: settings.furniture.clone(),
            ..BuildingSettings::default()
        };
        let (plan, dungeon) = assembly::assemble(&graph, layout, settings, seed);
        Ok(Building::from_plan(look, plan.into(), setting).made_from(dungeon))
    }

    /// # Panics
    /// If [`build`](Self::build) did not make `building`.
    pub fn of(building: &Building) -> &Self {
        building.origin().expect("it is a dungeon")
    }
}
