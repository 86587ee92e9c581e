//! Collision: a heightfield for each tile near a viewer, and the trunks and rocks that stand on it.

use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};
use godot::classes::{CollisionShape3D, HeightMapShape3D, PhysicsMaterial, StaticBody3D};
use godot::prelude::*;
use worldloom_stream::{Chunks, Extent, StreamerSettings, Tile, Workers, within_radius};
use worldloom_terrain::chunk::COLLISION_TILE;
use worldloom_terrain::import::range_of;
use worldloom_terrain::scatter::{Area, Instance, InstanceId};
use worldloom_terrain::{Changes, HeightField};

use super::own_models::{Shapes, shapes_of};
use super::stage::{Counts, Frame, Loaded, position_of};
use super::{Event, Plan};
use crate::convert;

/// Without a streamer, a world of up to this many square metres is solid all over.
const MAX_WHOLLY_SOLID: i64 = 2048 * 2048;
/// Puts collision ahead of everything else that is as near.
const URGENCY: f32 = 0.25;

pub struct Solid {
    root: Gd<Node3D>,
    floors: Chunks<Tile, HeightField, Floor>,
    obstacles: Chunks<Tile, Vec<Instance>, Body>,
    /// For each scatter rule.
    shapes: Vec<Shapes>,
    extent: Extent,
}

/// `None` where there is nothing to collide with.
struct Body(Option<Gd<StaticBody3D>>);

struct Floor {
    body: Body,
    /// As announced.
    bounds: Aabb,
}

impl Solid {
    pub fn new(root: &Gd<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            floors: Chunks::new(workers.clone()),
            obstacles: Chunks::new(workers.clone()),
            shapes: Vec::new(),
            extent: Extent::Endless,
        }
    }

    pub fn apply(&mut self, plan: &Plan, old: Option<&Plan>, changes: Changes) {
        self.extent = plan.extent();
        let is_toggled = old.is_some_and(|old| {
            old.world.display.collision_enabled != plan.world.display.collision_enabled
        });
        if changes.heights || is_toggled {
            let (terrain, extent) = (plan.world.terrain.clone(), plan.extent());
            self.floors
                .restart(move |tile, cancel| terrain.collision(*tile, extent, cancel));
        }
        if changes.plants || is_toggled {
            let rules = plan.world.terrain.scatter_rules().iter();
            self.shapes = rules
                .map(|rule| shapes_of(&rule.settings, &plan.world))
                .collect();
            self.set_obstacle_builder(plan);
            self.obstacles.invalidate(|_| true);
        }
        let floors = self.floors.iter_mut().map(|(_, floor)| &mut floor.body);
        for body in floors.chain(self.obstacles.iter_mut().map(|(_, body)| body)) {
            body.0.iter_mut().for_each(|body| configure(body, plan));
        }
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[InstanceId]) {
        self.set_obstacle_builder(plan);
        self.obstacles
            .invalidate(|tile| edited.iter().any(|id| id.is_in(*tile)));
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3]) {
        let radius = match (&plan.streaming, plan.extent()) {
            (Some(streaming), _) => streaming.collision_distance.into(),
            (None, Extent::Bounded([x, z])) if i64::from(x) * i64::from(z) <= MAX_WHOLLY_SOLID => {
                f64::INFINITY
            }
            (None, _) => (4.0 * StreamerSettings::default().collision_distance).into(),
        };
        let mut wishes = within_radius(COLLISION_TILE, plan.extent(), viewers, radius, |tile| {
            self.floors.get(tile).is_some()
        });
        wishes.iter_mut().for_each(|wish| wish.priority *= URGENCY);
        self.floors.want(&wishes);
        self.obstacles.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let (plan, root) = (frame.plan, &mut self.root);
        frame.step(&mut self.floors, |tile, field, stale, events| {
            let body = plan
                .world
                .display
                .collision_enabled
                .then(|| floor_body(&field));
            let body = Body::add(body, tile, root, plan);
            let bounds = bounds_of(tile, &field);
            // A game must hear that the old ground is gone before it hears of the new.
            stale.into_iter().for_each(|stale| stale.unload(events));
            events.push(Event::Loaded(bounds));
            Floor { body, bounds }
        });
        frame.step(&mut self.obstacles, |tile, instances, stale, events| {
            stale.into_iter().for_each(|stale| stale.unload(events));
            Body::add(
                obstacle_body(tile, &instances, &self.shapes),
                tile,
                root,
                plan,
            )
        });
    }

    pub fn is_ready_at(&self, position: DVec3) -> bool {
        let mut point = position.xz();
        if let Extent::Bounded(size) = self.extent {
            let size = glam::DVec2::from(size.map(f64::from));
            if point.cmpgt(size).any() {
                return false;
            }
            // The far edges belong to the tiles before them.
            point = point.min(size - 0.5);
        }
        let tile = Tile::containing(COLLISION_TILE, point);
        self.floors.is_current(&tile) && self.obstacles.get(&tile).is_some()
    }

    pub fn tile_count(&self) -> usize {
        self.floors.loaded_count()
    }

    pub fn counts(&self) -> Counts {
        Counts::of(&self.floors) + Counts::of(&self.obstacles)
    }

    fn set_obstacle_builder(&mut self, plan: &Plan) {
        let (terrain, extent, removed) = (
            plan.world.terrain.clone(),
            plan.extent(),
            plan.removed.clone(),
        );
        let rule_count = self
            .shapes
            .iter()
            .rposition(|shapes| !shapes.is_empty())
            .map_or(0, |last| last + 1);
        self.obstacles.set_builder(move |tile, cancel| {
            terrain.instances(Area::of(*tile, extent), rule_count, &removed, cancel)
        });
    }
}

impl Body {
    fn add(
        mut body: Option<Gd<StaticBody3D>>,
        tile: Tile,
        root: &mut Gd<Node3D>,
        plan: &Plan,
    ) -> Self {
        if let Some(body) = &mut body {
            configure(body, plan);
            body.set_position(position_of(tile));
            root.add_child(&*body);
        }
        Self(body)
    }
}

impl Loaded for Body {
    fn unload(self, _: &mut Vec<Event>) {
        self.0.into_iter().for_each(Gd::free);
    }
}

impl Loaded for Floor {
    fn unload(self, events: &mut Vec<Event>) {
        self.body.unload(events);
        events.push(Event::Unloaded(self.bounds));
    }
}

fn configure(body: &mut Gd<StaticBody3D>, plan: &Plan) {
    let display = &plan.world.display;
    body.set_collision_layer(display.collision_layer);
    body.set_collision_mask(display.collision_mask);
    let material = plan
        .world
        .assets
        .get::<PhysicsMaterial>(&display.physics_material);
    if body.get_physics_material_override() != material {
        body.set("physics_material_override", &material.to_variant());
    }
}

fn bounds_of(tile: Tile, field: &HeightField) -> Aabb {
    let [low, high] = range_of(&field.heights);
    let [width, depth] = [&field.xs, &field.zs].map(|axis| (axis.len() - 1) as f32);
    Aabb::new(
        position_of(tile) + Vector3::UP * low,
        Vector3::new(width, high - low, depth),
    )
}

fn floor_body(field: &HeightField) -> Gd<StaticBody3D> {
    let (width, depth) = (field.xs.len(), field.zs.len());
    let mut shape = HeightMapShape3D::new_gd();
    shape.set_map_width(width as i32);
    shape.set_map_depth(depth as i32);
    shape.set_map_data(&PackedFloat32Array::from(field.heights.as_slice()));
    let mut holder = CollisionShape3D::new_alloc();
    holder.set_shape(&shape);
    holder.set_position(Vector3::new((width - 1) as f32, 0.0, (depth - 1) as f32) / 2.0);
    let mut body = StaticBody3D::new_alloc();
    body.add_child(&holder);
    body
}

fn obstacle_body(
    tile: Tile,
    instances: &[Instance],
    shapes: &[Shapes],
) -> Option<Gd<StaticBody3D>> {
    let origin = tile.origin().map(|part| part as f64);
    let mut body = None;
    for instance in instances {
        for (shape, placement) in &shapes[instance.rule] {
            let body = body.get_or_insert_with(StaticBody3D::new_alloc);
            let object = body.clone();
            let owner = body.create_shape_owner(&object);
            body.shape_owner_set_transform(
                owner,
                convert::transform(instance.transform_from(origin)) * *placement,
            );
            body.shape_owner_add_shape(owner, shape);
        }
    }
    body
}
