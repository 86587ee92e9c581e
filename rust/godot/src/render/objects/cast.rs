//! The scene of each kind of object, and how far it reaches.

use glam::DVec3;
use godot::classes::Engine;
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_objects::settings::Reach;
use worldloom_objects::{Kind, KindKey, Object, Role};
use worldloom_stream::Tile;

use super::{Setup, distance};
use crate::framework::objects::{Census, scenes};
use crate::framework::settings::Assets;
use crate::framework::streamer::SLACK;

/// A scene stays until it is this much farther away than where it enters.
const KEPT_FOR: f64 = 8.0;

pub struct Cast {
    pub census: Census,
    pub assets: Assets,
    pub is_flat: bool,
    pub view_distance: f64,
    pub render_layers: u32,
    solid_reach: f64,
    /// `None` for a kind that has no scene.
    parts: FxHashMap<KindKey, Option<Part>>,
    struck: FxHashSet<KindKey>,
}

#[derive(Clone)]
pub struct Part {
    pub scene: Gd<PackedScene>,
    pub role: Role,
    /// The distances at which it enters and leaves, in metres.
    pub enters: f64,
    pub leaves: f64,
}

impl Cast {
    pub fn new(setup: Setup) -> Self {
        let mut cast = Self {
            census: setup.census,
            assets: setup.assets,
            is_flat: setup.is_flat,
            view_distance: setup.view_distance,
            render_layers: setup.render_layers,
            solid_reach: setup.solid_reach,
            parts: FxHashMap::default(),
            struck: FxHashSet::default(),
        };
        let kinds = cast.kinds().iter();
        cast.parts = kinds
            .map(|kind| (kind.key, cast.part_of_rule(kind)))
            .collect();
        cast
    }

    pub fn kinds(&self) -> &[Kind] {
        self.census.population.source.kinds()
    }

    /// Those that are generated, and have a scene.
    pub fn generated_kinds(&self) -> impl Iterator<Item = KindKey> {
        let generated = self.kinds().iter().filter(|it| it.role != Role::ForPlacing);
        let keys = generated.map(|kind| kind.key);
        keys.filter(|key| matches!(self.parts.get(key), Some(Some(_))))
    }

    /// `None` if there can be no scenes.
    pub fn greatest_reach(&self) -> Option<f64> {
        let has_records = !self.census.population.ledgers.is_empty();
        let placed = has_records.then(|| self.distances(&Reach::default())[0]);
        let parts = self.parts.values().flatten();
        let parts = parts.filter(|it| has_records || it.role != Role::ForPlacing);
        parts.map(|it| it.enters).chain(placed).reduce(f64::max)
    }

    /// Warns, once, of a placed scene that cannot be found.
    pub fn part(&mut self, object: &Object) -> Option<&Part> {
        let is_found_now =
            || !self.struck.contains(&object.kind) && scenes::placed_before(object.kind).is_some();
        if self
            .parts
            .get(&object.kind)
            .is_none_or(|it| it.is_none() && is_found_now())
        {
            let part = self.part_of_placed(object);
            self.parts.insert(object.kind, part);
        }
        self.parts.get(&object.kind)?.as_ref()
    }

    /// Of a kind that has been met before.
    pub fn known_part(&self, kind: KindKey) -> Option<&Part> {
        self.parts.get(&kind)?.as_ref()
    }

    /// Those of `objects`, which are in `tile`, that a viewer is near enough to. The nearest come first.
    pub fn in_reach<'a>(
        &mut self,
        objects: impl Iterator<Item = &'a Object>,
        tile: Tile,
        viewers: &[DVec3],
    ) -> Vec<Object> {
        let (unit, is_flat) = (self.census.unit, self.is_flat);
        let is_near = |it: &DVec3| tile.distance(&[it / unit], None) * unit <= self.solid_reach;
        let viewers = Vec::from_iter(viewers.iter().copied().filter(is_near));
        let mut near = Vec::from_iter(objects.filter_map(|object| {
            let distance = distance(object.pose.position * unit, &viewers, is_flat);
            (distance <= self.part(object)?.enters).then_some((distance, *object))
        }));
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        near.into_iter().map(|(_, object)| object).collect()
    }

    /// A kind whose scene cannot be used is not tried again.
    pub fn strike(&mut self, kind: KindKey) {
        self.parts.insert(kind, None);
        self.struck.insert(kind);
    }

    fn part_of_rule(&self, kind: &Kind) -> Option<Part> {
        // A plant looks the same without its scene, whose scripts would not run there.
        let is_needless =
            matches!(kind.role, Role::Plant(_)) && Engine::singleton().is_editor_hint();
        let scene = self.assets.get(&kind.scene).filter(|_| !is_needless)?;
        Some(self.part_with(scene, kind.role, &kind.reach))
    }

    fn part_of_placed(&self, object: &Object) -> Option<Part> {
        if let Some(rule) = scenes::rule_for(self.kinds(), object.kind) {
            return self.part_of_rule(rule);
        }
        let placement = self
            .census
            .population
            .ledgers
            .record(object.id)?
            .placement
            .as_ref()?;
        let scene = scenes::find(self.kinds(), placement);
        if scene.is_none() && placement.is_placed {
            godot_warn!(
                "Worldloom: the scene of object {}{} is unknown, so such objects are kept but not \
                 shown; give it a spawn rule with for_placing",
                object.id.0,
                placement
                    .path
                    .as_ref()
                    .map_or_else(String::new, |it| format!(", {it:?},"))
            );
        }
        Some(self.part_with(scene?, Role::ForPlacing, &Reach::default()))
    }

    fn part_with(&self, scene: Gd<PackedScene>, role: Role, reach: &Reach) -> Part {
        let [enters, leaves] = self.distances(reach);
        Part {
            scene,
            role,
            enters,
            leaves,
        }
    }

    /// Viewers are known only to within their slack, which a short reach must make up for.
    fn distances(&self, reach: &Reach) -> [f64; 2] {
        let enters = (f64::from(reach.live_distance) + SLACK).min(self.solid_reach - SLACK);
        [enters, (enters + KEPT_FOR).min(self.solid_reach)]
    }
}
