//! Collision: a body of convex pieces for each chunk.

use std::sync::Arc;

use glam::DVec3;
use godot::classes::{ConvexPolygonShape2D, StaticBody2D};
use godot::prelude::*;
use worldloom_stream::Workers;
use worldloom_track::{Layout, collision};

use super::{Frame, Plan, clear_if_recut};
use crate::framework::generator::held::{Held, Parent};
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};

/// A position is ready once the ground is solid this far on each side of it.
const FOOTING: f64 = 256.0;

pub struct TrackCollision {
    root: Parent<Node2D>,
    chunks: ChunkLayer<i64, collision::SolidGround, Ground>,
    layout: Option<Layout>,
}

struct Ground {
    body: Held<StaticBody2D>,
    bounds: Aabb,
}

impl TrackCollision {
    pub fn new(root: &Parent<Node2D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            chunks: ChunkLayer::new(workers),
            layout: None,
        }
    }

    pub fn apply(&mut self, plan: &Plan, old: Option<&Plan>, events: &mut Vec<Event>) {
        let is_enabled = |plan: &Plan| plan.settings.display.collision.collision_enabled;
        clear_if_recut(&mut self.chunks, plan, old, events);
        self.layout = Some(plan.layout());
        if old.is_none_or(|old| plan.has_other_ground(old) || is_enabled(old) != is_enabled(plan)) {
            let (track, depth) = (
                plan.settings.world.clone(),
                plan.settings.display.looks.depth,
            );
            self.chunks
                .restart(move |&chunk, _| Ok(collision::build(&track, chunk, depth)));
        }
        for (_, ground) in self.chunks.iter_mut() {
            configure(&mut ground.body, plan);
        }
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3], radius: f64) {
        let wishes = plan.wishes(&self.chunks, viewers, radius);
        self.chunks.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        self.chunks.work(frame, |chunk, solid, stale, events| {
            let mut ground = Ground::new(chunk, &solid, plan);
            ground.body.enter(&self.root.get());
            match stale {
                Some(stale) if stale.bounds == ground.bounds => stale.body.free(),
                stale => {
                    stale.unload(events);
                    events.push(Event::Loaded(ground.bounds));
                }
            }
            ground
        });
    }

    pub fn is_ready_at(&self, x: f64) -> bool {
        self.layout.is_some_and(|layout| {
            let mut chunks = layout.chunks(x - FOOTING, x + FOOTING);
            (layout.ends[0]..=layout.ends[1]).contains(&x)
                && chunks.all(|chunk| self.chunks.is_current(&chunk))
        })
    }

    pub fn counts(&self) -> Counts {
        self.chunks.counts()
    }
}

impl Ground {
    fn new(chunk: i64, solid: &collision::SolidGround, plan: &Plan) -> Self {
        let (track, display) = (&plan.settings.world, &plan.settings.display);
        let [from, to] = track.layout().span(chunk);
        let mut body = StaticBody2D::new_alloc();
        body.set_position(Vector2::new(from as f32, 0.0));
        configure(&mut body, plan);
        let object = body.clone();
        let owner = body.create_shape_owner(&object);
        for piece in (solid.pieces.iter()).filter(|_| display.collision.collision_enabled) {
            let mut shape = ConvexPolygonShape2D::new_gd();
            shape.set_points(&piece.iter().copied().map(Vector2::from_array).collect());
            body.shape_owner_add_shape(owner, &shape);
        }
        let corner = |x: f64, y: f64| Vector3::new(x as f32, y as f32, 0.0);
        let bounds = Aabb::from_position_end(
            corner(from, solid.top),
            corner(to, track.floor(display.looks.depth)),
        );
        Self {
            body: Held::new(body),
            bounds,
        }
    }
}

impl Loaded for Ground {
    fn unload(self, events: &mut Vec<Event>) {
        self.body.free();
        events.push(Event::Unloaded(self.bounds));
    }

    fn is_intact(&self) -> bool {
        self.body.is_intact()
    }
}

fn configure(body: &mut Gd<StaticBody2D>, plan: &Plan) {
    let settings = &plan.settings.display.collision;
    body.set_collision_layer(settings.collision_layer);
    body.set_collision_mask(settings.collision_mask);
    let material: Option<Gd<Resource>> = plan.settings.assets.get(&settings.physics_material);
    body.set("physics_material_override", &material.to_variant());
}
