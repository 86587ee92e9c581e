//! The objects of a landscape: the scenes of its spawn rules, its plants, and its buildings' doors
//! and contents.
//!
//! Which objects there are does not depend on edits, so sculpting never takes a chest away. Only
//! their heights follow the edited ground.

mod nearness;
mod places;
mod sites;
mod source;

use std::sync::Arc;

use worldloom_building::RoomRules;
use worldloom_building::presets::PRESETS;
use worldloom_objects::settings::Reach;
use worldloom_objects::{Kind, KindKey, Role, Spacing};
use worldloom_settlement::settings::Style;

use crate::scatter::{Placer, Rules};
use crate::settings::{Siting, TerrainSettings};
pub(crate) use sites::SitePlanner;
pub use source::LandObjects;

/// The rules that are on.
pub(crate) struct Spawns {
    /// Those for sites are not among them.
    loose: Vec<Arc<Rule>>,
    sites: Vec<Arc<Rule>>,
    rooms: RoomRules,
    /// For each scatter rule.
    plants: Vec<KindKey>,
    kinds: Vec<Kind>,
}

struct Rule {
    key: KindKey,
    siting: Siting,
    spacing: Spacing,
    placer: Placer,
}

impl Spawns {
    pub fn new(settings: &TerrainSettings, rules: &Rules) -> Self {
        let (mut all, mut kinds) = (Vec::new(), Vec::new());
        let keyed = keyed(settings).filter(|(_, rule)| rule.identity.enabled);
        for (key, rule) in keyed {
            let kind = Kind::new(key, &rule.identity, rule.reach.clone(), rule.density());
            kinds.push(kind.placed_if(rule.for_placing));
            let (siting, seed) = (rule.siting.clone(), key.seed(settings.seed));
            all.extend((!rule.for_placing).then(|| {
                Arc::new(Rule {
                    key,
                    spacing: Spacing::new(siting.spacing, siting.chance, seed),
                    placer: rules.placer_for(&siting),
                    siting,
                })
            }));
        }
        let rooms = RoomRules::new(&settings.room_spawns);
        kinds.extend(rooms.kinds());
        let scatter = || rules.scatter().iter().map(|rule| &rule.settings);
        let plants = KindKey::all("plant", scatter().map(|rule| &rule.name));
        kinds.extend(scatter().enumerate().map(|(index, rule)| Kind {
            key: plants[index],
            name: rule.name.clone(),
            scene: rule.live_scene.clone(),
            reach: Reach::live_within(rule.live_distance),
            role: Role::Plant(index),
            density: f64::from(rule.density) / 1e4,
        }));
        let (sites, loose) = all.into_iter().partition(|it| it.siting.site_enabled);
        Self {
            loose,
            sites,
            rooms,
            plants,
            kinds,
        }
    }
}

fn keyed(
    settings: &TerrainSettings,
) -> impl Iterator<Item = (KindKey, &crate::settings::SpawnRule)> {
    let names = settings.spawns.iter().map(|rule| &rule.identity.name);
    KindKey::all("spawn", names)
        .into_iter()
        .zip(&settings.spawns)
}

impl crate::Landscape {
    /// Names the room types that no building of a settlement has.
    pub(crate) fn room_warnings(&self) -> Vec<String> {
        let Some(planner) = self
            .planner()
            .filter(|_| self.spawns.rooms.has_any(&|_| true))
        else {
            return Vec::new();
        };
        let styles = planner.settlements.settings().styles.iter();
        let preset = |style: &Style| PRESETS.find(style.preset.name());
        let buildings = styles.filter_map(|style| style.building.clone().or_else(|| preset(style)));
        self.spawns.rooms.warnings(&Vec::from_iter(buildings))
    }
}
