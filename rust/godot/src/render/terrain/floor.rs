//! The bodies of one tile of ground: its heightfields and bridges, and the triangles of its volumes.

use std::sync::Arc;

use glam::DVec3;
use godot::classes::{ConcavePolygonShape3D, HeightMapShape3D, ProjectSettings, Shape3D};
use godot::prelude::*;
use worldloom_stream::Tile;
use worldloom_terrain::HeightField;
use worldloom_terrain::chunk::{Cutting, Sheet};
use worldloom_terrain::import::range_of;
use worldloom_volume::Space;
use worldloom_volume::chunk::Part;
use worldloom_volume::collision::{Block, Collider, Plain};

use super::tiles::{corner_of, position_of};
use super::{Plan, riders};
use crate::framework::generator::bodies::{Announced, Body};
use crate::framework::generator::held::Parent;
use crate::framework::generator::hits::Kind;
use crate::framework::generator::layer::{Event, Loaded};

pub struct Floor {
    tile: Tile,
    announced: Announced,
    /// Each with its corner. Empty while collision is off.
    shapes: Vec<([i64; 2], Gd<HeightMapShape3D>)>,
    /// Kept if it has blocks.
    collider: Option<Arc<Collider>>,
    blocks: Vec<(Arc<Part<Block>>, Body)>,
    /// Blocks of caves and volumes that have yet to get a body. All at once would take several frames' time.
    waiting: Vec<Arc<Part<Block>>>,
}

/// What suits the project's physics engine.
pub fn cutting() -> Cutting {
    let engine =
        ProjectSettings::singleton().get_setting_with_override("physics/3d/physics_engine");
    match engine.stringify().contains("Jolt") {
        true => Cutting::Overlapping,
        false => Cutting::Small,
    }
}

impl Floor {
    /// It takes over the bodies of `stale` that have not changed, and replaces the others in the same
    /// step, so that nothing falls through. If `is_edit`, what stands on it follows.
    pub fn new(
        root: &Parent<Node3D>,
        tile: Tile,
        collider: Arc<Collider>,
        (stale, is_edit): (Option<Self>, bool),
        plan: &Plan,
        events: &mut Vec<Event>,
    ) -> Self {
        let is_new = stale.is_none();
        let (old_blocks, old_waiting, announced, shapes) = match stale {
            Some(stale) if stale.has_plain_of(&collider) => {
                (stale.blocks, stale.waiting, stale.announced, stale.shapes)
            }
            stale => {
                stale
                    .iter()
                    .filter(|_| is_edit)
                    .for_each(|it| it.carry_riders(root, &collider.plain.content.field, plan));
                let (body, shapes) = plain_body(root, tile, &collider.plain.content, plan);
                let (blocks, waiting, old) = stale
                    .map(|it| (it.blocks, it.waiting, Some(it.announced)))
                    .unwrap_or_default();
                let bounds = bounds_of(tile, &collider.plain.content.field);
                (
                    blocks,
                    waiting,
                    Announced::new(body, bounds, old, events),
                    shapes,
                )
            }
        };
        let is_kept = |part: &Arc<Part<Block>>, body: &Body| {
            body.is_intact() && collider.blocks.iter().any(|it| Arc::ptr_eq(it, part))
        };
        let (blocks, gone): (Vec<_>, Vec<_>) = old_blocks
            .into_iter()
            .partition(|(part, body)| is_kept(part, body));
        let mut floor = Self {
            tile,
            announced,
            shapes,
            collider: None,
            blocks,
            waiting: Vec::new(),
        };
        let mut changed = gone
            .iter()
            .map(|it| it.0.content.space)
            .fold(Space::EMPTY, Space::union);
        gone.into_iter().for_each(|(_, body)| body.unload(events));
        let is_solid = plan.settings.display.collision.collision_enabled;
        for part in collider
            .blocks
            .iter()
            .filter(|it| is_solid && !it.content.faces.is_empty())
        {
            if floor.blocks.iter().any(|it| Arc::ptr_eq(&it.0, part)) {
                continue;
            }
            if !part.content.is_ground
                && (is_new || old_waiting.iter().any(|it| Arc::ptr_eq(it, part)))
            {
                floor.waiting.push(part.clone());
            } else {
                changed = changed.union(part.content.space);
                floor.add_block(root, part.clone(), plan);
            }
        }
        if is_edit && changed != Space::EMPTY {
            riders::unbury(root, corner_of(tile), changed, plan);
        }
        floor.collider = (!collider.blocks.is_empty()).then_some(collider);
        floor
    }

    pub fn has_blocks(&self) -> bool {
        self.collider.is_some()
    }

    pub fn is_whole(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The distance from the nearest of `viewers` to the nearest block that has no body yet, and its index.
    pub fn nearest_waiting(&self, viewers: &[DVec3]) -> Option<(f64, usize)> {
        let corner = corner_of(self.tile);
        let distance = |it: &Arc<Part<Block>>| {
            viewers
                .iter()
                .map(|at| it.content.space.distance(at - corner))
                .fold(f64::MAX, f64::min)
        };
        self.waiting
            .iter()
            .map(distance)
            .zip(0..)
            .min_by(|a, b| a.0.total_cmp(&b.0))
    }

    pub fn add_waiting(&mut self, index: usize, root: &Parent<Node3D>, plan: &Plan) {
        let part = self.waiting.swap_remove(index);
        self.add_block(root, part, plan);
    }

    pub fn bodies(&mut self) -> impl Iterator<Item = &mut Body> {
        [&mut self.announced.body]
            .into_iter()
            .chain(self.blocks.iter_mut().map(|it| &mut it.1))
    }

    fn has_plain_of(&self, new: &Collider) -> bool {
        self.announced.is_intact()
            && self
                .collider
                .as_ref()
                .is_some_and(|old| Arc::ptr_eq(&old.plain, &new.plain))
    }

    fn add_block(&mut self, root: &Parent<Node3D>, part: Arc<Part<Block>>, plan: &Plan) {
        let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
        let mut body = Body::default();
        body.add_shape(
            &triangles(&part.content.faces),
            Transform3D::IDENTITY,
            Kind::Ground,
        );
        self.blocks.push((
            part,
            body.enter_at(root, corner_of(self.tile), collision, assets),
        ));
    }

    /// Keeps the bodies that stand on it on top of the `new` ground.
    fn carry_riders(&self, root: &Parent<Node3D>, new: &HeightField, plan: &Plan) {
        let mut old = self
            .collider
            .as_ref()
            .map_or(new, |it| &it.plain.content.field)
            .clone();
        for (corner, shape) in self.shapes.iter().filter(|_| self.collider.is_none()) {
            let sheet = Sheet {
                corner: *corner,
                counts: [shape.get_map_width(), shape.get_map_depth()].map(|it| it as usize),
                heights: shape.get_map_data().to_vec(),
            };
            sheet.copy_to(&mut old);
        }
        let layer = plan.settings.display.collision.collision_layer;
        riders::carry(root, corner_of(self.tile), &old, new, layer);
    }
}

impl Loaded for Floor {
    fn unload(self, events: &mut Vec<Event>) {
        self.blocks
            .into_iter()
            .for_each(|(_, body)| body.unload(events));
        self.announced.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.announced.is_intact() && self.blocks.iter().all(|it| it.1.is_intact())
    }
}

/// A height map, and the corner at which it starts.
type SheetShape = ([i64; 2], Gd<HeightMapShape3D>);

fn plain_body(
    root: &Parent<Node3D>,
    tile: Tile,
    plain: &Plain,
    plan: &Plan,
) -> (Body, Vec<SheetShape>) {
    let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
    let (mut body, mut shapes) = (Body::default(), Vec::new());
    for sheet in plain.sheets.iter().filter(|_| collision.collision_enabled) {
        let mut shape = HeightMapShape3D::new_gd();
        shape.set_map_width(sheet.counts[0] as i32);
        shape.set_map_depth(sheet.counts[1] as i32);
        shape.set_map_data(&PackedFloat32Array::from(sheet.heights.as_slice()));
        let [x, z] = [0, 1].map(|it| sheet.corner[it] as f32 + (sheet.counts[it] - 1) as f32 / 2.0);
        let placement = Transform3D::IDENTITY.translated(Vector3::new(x, 0.0, z));
        body.add_shape(&shape.clone().upcast(), placement, Kind::Ground);
        shapes.push((sheet.corner, shape));
    }
    if collision.collision_enabled && !plain.decks.is_empty() {
        body.add_shape(
            &triangles(&plain.decks),
            Transform3D::IDENTITY,
            Kind::Bridge,
        );
    }
    (
        body.enter_at(root, corner_of(tile), collision, assets),
        shapes,
    )
}

fn triangles(faces: &[[f32; 3]]) -> Gd<Shape3D> {
    let corners = Vec::from_iter(faces.iter().copied().map(Vector3::from_array));
    let mut shape = ConcavePolygonShape3D::new_gd();
    shape.set_faces(&corners.as_slice().into());
    shape.upcast()
}

fn bounds_of(tile: Tile, field: &HeightField) -> Aabb {
    let [low, high] = range_of(&field.heights);
    let [width, depth] = [&field.xs, &field.zs].map(|axis| (axis.len() - 1) as f32);
    Aabb::new(
        position_of(tile) + Vector3::UP * low,
        Vector3::new(width, high - low, depth),
    )
}
