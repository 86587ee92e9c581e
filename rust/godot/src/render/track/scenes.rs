//! The copies of users' scenes that stand along the track.

use std::sync::Arc;

use glam::DVec3;
use godot::prelude::*;
use worldloom_settings::Asset;
use worldloom_stream::Workers;
use worldloom_track::placement::{self, Placed};

use super::{Frame, Plan};
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};
use crate::render::track::taken::Taken;
use crate::render::track::vector;

pub struct Scenes {
    /// Behind the ground, and in front of it.
    layers: [Parent<Node2D>; 2],
    chunks: ChunkLayer<i64, Vec<Placed>, Copies>,
    /// The rules whose scenes have been refused, so that each is reported once.
    refused: Vec<usize>,
}

struct Copies {
    ids: Vec<i64>,
    taken: Taken,
}

impl Scenes {
    pub fn new(layers: [Parent<Node2D>; 2], workers: &Arc<Workers>) -> Self {
        Self {
            layers,
            chunks: ChunkLayer::new(workers),
            refused: Vec::new(),
        }
    }

    pub fn apply(&mut self, plan: &Plan, old: Option<&Plan>, events: &mut Vec<Event>) {
        let track = plan.settings.world.clone();
        if old.is_some_and(|old| Arc::ptr_eq(&old.settings.world, &track)) {
            return;
        }
        // A copy may now belong to another chunk, which must not find it still standing.
        self.chunks.unload_all(events);
        self.refused.clear();
        self.chunks.restart(move |&chunk, _| {
            let [from, to] = track.layout().span(chunk);
            Ok(placement::place(&track, from, to))
        });
    }

    pub fn place_anew(&mut self) {
        self.chunks.invalidate(|_| true);
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3], radius: f64) {
        let has_rules = !plan.settings.world.settings().placement_rules.is_empty();
        let wishes = plan.wishes(&self.chunks, if has_rules { viewers } else { &[] }, radius);
        self.chunks.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        let (rules, taken) = (&plan.settings.world.settings().placement_rules, &plan.edits);
        self.chunks.work(frame, |_, all, stale, events| {
            stale.unload(events);
            let mut ids = Vec::new();
            for placed in all.iter().filter(|placed| taken.is_due(placed.id)) {
                let rule = &rules[placed.rule];
                if self.refused.contains(&placed.rule) {
                    continue;
                }
                let name = || format!("placement_rules[{}].scene", placed.rule);
                let Some(mut node) = instantiate(plan, &rule.scene, name, events) else {
                    self.refused.push(placed.rule);
                    continue;
                };
                node.set_position(vector(placed.position));
                node.rotate(placed.rotation as f32);
                node.apply_scale(Vector2::splat(placed.scale));
                let mut layer = self.layers[usize::from(rule.in_front)].get();
                taken.note_placed(placed.id, node.instance_id(), layer.instance_id());
                ids.push(placed.id);
                layer.add_child(&node);
            }
            let taken = taken.clone();
            Copies { ids, taken }
        });
    }

    pub fn counts(&self) -> Counts {
        self.chunks.counts()
    }
}

impl Loaded for Copies {
    fn unload(self, _: &mut Vec<Event>) {
        let nodes = self
            .ids
            .into_iter()
            .filter_map(|id| self.taken.withdraw(id));
        nodes.for_each(discard);
    }

    fn is_intact(&self) -> bool {
        !self.ids.iter().any(|id| self.taken.has_lost_its_layer(*id))
    }
}

/// Frees a user's node later, since its own script may be what called us.
pub fn discard(mut node: Gd<Node>) {
    if let Ok(mut item) = node.clone().try_cast::<Node2D>() {
        item.hide();
    }
    node.queue_free();
}

/// `None` if there is no scene, or if it is not 2D, which is reported under `name`.
pub fn instantiate(
    plan: &Plan,
    scene: &Option<Asset>,
    name: impl FnOnce() -> String,
    events: &mut Vec<Event>,
) -> Option<Gd<Node2D>> {
    let scene = plan.settings.assets.get::<PackedScene>(scene)?;
    let root = scene
        .can_instantiate()
        .then(|| scene.instantiate())
        .flatten();
    let found = match root.map(Gd::try_cast) {
        Some(Ok(node)) => return Some(node),
        Some(Err(other)) => {
            let class = other.get_class();
            other.free();
            format!("a {class}")
        }
        None => "missing".into(),
    };
    let message = format!("{}: its root must be a Node2D, but is {found}", name());
    events.push(Event::Failed(message));
    None
}
