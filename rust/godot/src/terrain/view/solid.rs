//! Collision: a heightfield for each tile near a viewer, and the trunks and rocks that stand on it.

use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};
use godot::classes::HeightMapShape3D;
use godot::prelude::*;
use worldloom_stream::{Chunks, Extent, StreamerSettings, Tile, Workers, within_radius};
use worldloom_terrain::chunk::COLLISION_TILE;
use worldloom_terrain::import::range_of;
use worldloom_terrain::scatter::{Area, Instance, InstanceId};
use worldloom_terrain::{Changes, HeightField};

use super::own_models::{Shapes, shapes_of};
use super::tiles::position_of;
use super::{Frame, Plan};
use crate::convert;
use crate::generator::bodies::{Announced, Body};
use crate::generator::stage::{Counts, Loaded};
use crate::streamer::SLACK;

/// Without a streamer, a world of up to this many square metres is solid all over.
const MAX_WHOLLY_SOLID: i64 = 2048 * 2048;
/// Puts collision ahead of everything else that is as near.
const URGENCY: f32 = 0.25;

pub struct Solid {
    root: Gd<Node3D>,
    floors: Chunks<Tile, HeightField, Announced>,
    obstacles: Chunks<Tile, Vec<Instance>, Body>,
    /// For each scatter rule.
    shapes: Vec<Shapes>,
    extent: Extent,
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
        let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
        let is_toggled = old.is_some_and(|old| {
            old.settings.display.collision.collision_enabled != collision.collision_enabled
        });
        if changes.heights || is_toggled {
            let (terrain, extent) = (plan.settings.world.clone(), plan.extent());
            self.floors
                .restart(move |tile, cancel| terrain.collision(*tile, extent, cancel));
        }
        if changes.plants || is_toggled {
            let rules = plan
                .settings
                .world
                .scatter_rules()
                .iter()
                .filter(|_| collision.collision_enabled);
            self.shapes = rules
                .map(|rule| shapes_of(&rule.settings, assets))
                .collect();
            self.set_obstacle_builder(plan);
            self.obstacles.invalidate(|_| true);
        }
        let floors = self.floors.iter_mut().map(|(_, floor)| &mut floor.body);
        for body in floors.chain(self.obstacles.iter_mut().map(|(_, body)| body)) {
            body.configure(collision, assets);
        }
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[InstanceId]) {
        self.set_obstacle_builder(plan);
        self.obstacles
            .invalidate(|tile| edited.iter().any(|id| id.is_in(*tile)));
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3]) {
        let radius = match (&plan.streaming, plan.extent()) {
            (Some(streaming), _) => f64::from(streaming.collision_distance) + SLACK,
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
        let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
        frame.step(&mut self.floors, |tile, field, stale, events| {
            let body = if collision.collision_enabled {
                floor_body(&field)
            } else {
                Body::default()
            };
            let body = body.enter(root, position_of(tile), collision, assets);
            Announced::new(body, bounds_of(tile, &field), stale, events)
        });
        frame.step(&mut self.obstacles, |tile, instances, stale, events| {
            stale.unload(events);
            obstacle_body(tile, &instances, &self.shapes).enter(
                root,
                position_of(tile),
                collision,
                assets,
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
            plan.settings.world.clone(),
            plan.extent(),
            plan.edits.clone(),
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

fn bounds_of(tile: Tile, field: &HeightField) -> Aabb {
    let [low, high] = range_of(&field.heights);
    let [width, depth] = [&field.xs, &field.zs].map(|axis| (axis.len() - 1) as f32);
    Aabb::new(
        position_of(tile) + Vector3::UP * low,
        Vector3::new(width, high - low, depth),
    )
}

fn floor_body(field: &HeightField) -> Body {
    let (width, depth) = (field.xs.len(), field.zs.len());
    let mut shape = HeightMapShape3D::new_gd();
    shape.set_map_width(width as i32);
    shape.set_map_depth(depth as i32);
    shape.set_map_data(&PackedFloat32Array::from(field.heights.as_slice()));
    let middle = Vector3::new((width - 1) as f32, 0.0, (depth - 1) as f32) / 2.0;
    let mut body = Body::default();
    body.add_shape(&shape.upcast(), Transform3D::IDENTITY.translated(middle));
    body
}

fn obstacle_body(tile: Tile, instances: &[Instance], shapes: &[Shapes]) -> Body {
    let origin = tile.origin().map(|part| part as f64);
    let mut body = Body::default();
    for instance in instances {
        for (shape, placement) in &shapes[instance.rule] {
            body.add_shape(
                shape,
                convert::transform(instance.transform_from(origin)) * *placement,
            );
        }
    }
    body
}
