//! The engine objects of one track: meshes, collision, placed scenes and the finish.

mod drawn;
mod finish;
mod scenes;
mod solid;
pub mod taken;

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec3;
use godot::prelude::*;
use worldloom_stream::{Wish, Workers};
use worldloom_track::{Layout, MAX_X};

use crate::framework::generator::held::{Parent, count_exits_of};
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{self, Counts, Event, Loaded};
use crate::framework::generator::{self, View};
use crate::framework::streamer::Viewers;
use drawn::Drawn;
use finish::Finish;
use scenes::Scenes;
use solid::TrackCollision;
use worldloom_track::Track;
use worldloom_track::settings::DisplaySettings;

pub type Plan = generator::Plan<TrackView>;
type Frame<'a> = layer::Frame<'a, TrackView>;

/// A view that is zoomed out farther than this on each side is not filled.
const MAX_HALF_WIDTH: f64 = 65_536.0;
/// Loaded beyond each side of a wide view, so that what scrolls in is already there.
const VIEW_MARGIN: f64 = 1024.0;
/// A loaded chunk stays until it is this much farther away than the distance that loads it.
const HYSTERESIS: f64 = 256.0;

/// In the order that they are drawn.
const LAYERS: [&str; 5] = ["Behind", "Finish", "Fills", "Edges", "InFront"];

pub struct TrackView {
    solid: TrackCollision,
    drawn: Drawn,
    scenes: Scenes,
    finish: Finish,
}

impl Plan {
    fn layout(&self) -> Layout {
        self.settings.world.layout()
    }

    /// The chunks within `radius` of a viewer.
    fn wishes<B: Send + 'static, L: layer::Loaded>(
        &self,
        chunks: &ChunkLayer<i64, B, L>,
        viewers: &[DVec3],
        radius: f64,
    ) -> Vec<Wish<i64>> {
        let (layout, reach) = (self.layout(), radius + HYSTERESIS);
        let xs = viewers.iter().map(|viewer| viewer.x.clamp(-MAX_X, MAX_X));
        let near = xs.clone().flat_map(|x| layout.chunks(x - reach, x + reach));
        let wish = |key| {
            let [from, to] = layout.span(key);
            let distances = xs.clone().map(|x| (x - x.clamp(from, to)).abs());
            let distance = distances.fold(f64::INFINITY, f64::min);
            let priority = (distance / worldloom_track::PIXELS_PER_METER) as f32;
            (distance <= radius || chunks.get(&key).is_some()).then_some(Wish { key, priority })
        };
        let keys: BTreeSet<i64> = near.collect();
        keys.into_iter().filter_map(wish).collect()
    }

    /// Whether the ground differs from that of `old`, in its shape or its depth.
    fn has_other_ground(&self, old: &Self) -> bool {
        !Arc::ptr_eq(&self.settings.world, &old.settings.world)
            || self.settings.display.looks.depth != old.settings.display.looks.depth
    }
}

impl View for TrackView {
    type Space = Node2D;
    type Display = DisplaySettings;
    type World = Track;
    type Edits = taken::Taken;
    type Edited = ();
    type Live = ();

    fn new(root: &Parent<Node2D>, workers: &Arc<Workers>) -> Self {
        let [behind, finish, fills, edges, in_front] = LAYERS.map(|name| {
            let root = root.clone();
            Parent::new(move || add_layer(root.get(), name))
        });
        Self {
            solid: TrackCollision::new(root, workers),
            drawn: Drawn::new([fills, edges], workers),
            scenes: Scenes::new([behind, in_front], workers),
            finish: Finish::new(finish),
        }
    }

    fn apply(&mut self, plan: &Plan, old: Option<&Plan>, events: &mut Vec<Event>) {
        self.solid.apply(plan, old, events);
        self.drawn.apply(plan, old, events);
        self.scenes.apply(plan, old, events);
        self.finish.apply(plan, old);
    }

    fn edit(&mut self, _: &Plan, _: &[()], _: &mut Vec<Event>) {
        self.scenes.place_anew();
    }

    fn select(&mut self, plan: &Plan, viewers: &Viewers) {
        let screen = viewers.half_width.min(MAX_HALF_WIDTH) + VIEW_MARGIN;
        let seen = plan.view_distance().max(screen);
        // Collision is cheap in 2D, and a streamer's default reach for it is meant for metres.
        let streaming = plan.streaming.as_ref();
        let solid = streaming.map_or(seen, |it| seen.max(it.collision_distance.into()));
        self.solid.select(plan, &viewers.standing, solid);
        self.drawn.select(plan, &viewers.looking, seen);
        self.scenes.select(plan, &viewers.standing, solid);
    }

    fn work(&mut self, frame: &mut Frame) {
        self.solid.work(frame);
        self.drawn.work(frame);
        self.scenes.work(frame);
        self.finish.work(frame);
    }

    fn counts(&self) -> Counts {
        let chunks = self.solid.counts() + self.drawn.counts() + self.scenes.counts();
        chunks.unless(self.finish.is_stale())
    }

    fn is_solid_at(&self, position: DVec3) -> bool {
        self.solid.is_ready_at(position.x)
    }

    fn describe(&self, stats: &mut VarDictionary) {
        stats.set("mesh_chunks", self.drawn.chunk_count() as i64);
        stats.set("collision_chunks", self.solid.counts().loaded as i64);
    }
}

fn add_layer(mut root: Gd<Node2D>, name: &str) -> Gd<Node2D> {
    let mut layer = Node2D::new_alloc();
    layer.set_name(name);
    layer.set_use_parent_material(true);
    count_exits_of(&mut layer.clone().upcast());
    root.set_use_parent_material(true);
    root.add_child(&layer);
    for name in LAYERS {
        if let Some(other) = root.get_node_or_null(name) {
            root.move_child(&other, -1);
        }
    }
    layer
}

/// Drops all chunks if their keys now mean other places.
fn clear_if_recut<B: Send + 'static, L: Loaded>(
    chunks: &mut ChunkLayer<i64, B, L>,
    plan: &Plan,
    old: Option<&Plan>,
    events: &mut Vec<Event>,
) {
    if old.is_some_and(|old| old.layout().chunk_width != plan.layout().chunk_width) {
        chunks.unload_all(events);
    }
}

pub fn vector(point: glam::DVec2) -> Vector2 {
    Vector2::from_array(point.as_vec2().to_array())
}
