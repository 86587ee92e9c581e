//! Collision: a heightfield for each tile near a viewer, and the trunks and rocks that stand on it.

use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};
use godot::classes::{ConcavePolygonShape3D, HeightMapShape3D};
use godot::prelude::*;
use worldloom_core::{Cancel, Cancelled};
use worldloom_landscape::scatter::Instance;
use worldloom_landscape::{Changes, Landscape};
use worldloom_stream::{Extent, Rounds, StreamerSettings, Tile, Workers, within_radius};
use worldloom_terrain::HeightField;
use worldloom_terrain::chunk::COLLISION_TILE;
use worldloom_terrain::edits::EditedArea;
use worldloom_terrain::import::range_of;

use super::own_models::{Shapes, shapes_of};
use super::tiles::position_of;
use super::{Frame, Plan, riders};
use crate::framework::convert;
use crate::framework::generator::bodies::{Announced, Body};
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};
use crate::framework::streamer::SLACK;

/// Without a streamer, a world of up to this many square metres is solid all over.
const MAX_WHOLLY_SOLID: i64 = 2048 * 2048;
/// Puts collision ahead of everything else that is as near.
const URGENCY: f32 = 0.25;
/// Edits that reach no more tiles than this in one frame are solid at once, so that a player who
/// digs never waits for the ground.
const MAX_INSTANT_TILES: usize = 4;

pub struct TerrainCollision {
    root: Parent<Node3D>,
    floors: ChunkLayer<Tile, Footing, Floor>,
    obstacles: ChunkLayer<Tile, Vec<Instance>, Body>,
    floor_rounds: Rounds<Tile, EditedArea>,
    obstacle_rounds: Rounds<Tile, EditedArea>,
    /// For each scatter rule.
    shapes: Vec<Shapes>,
    extent: Extent,
}

/// A tile's ground, and the triangles of its bridges.
type Footing = (HeightField, Vec<[f32; 3]>);

struct Floor {
    announced: Announced,
    /// `None` while collision is off.
    shape: Option<Gd<HeightMapShape3D>>,
}

impl Plan {
    /// How far from a viewer the world is solid.
    pub(super) fn collision_reach(&self) -> f64 {
        match (&self.streaming, self.extent()) {
            (Some(streaming), _) => f64::from(streaming.collision_distance) + SLACK,
            (None, Extent::Bounded([x, z])) if i64::from(x) * i64::from(z) <= MAX_WHOLLY_SOLID => {
                f64::INFINITY
            }
            (None, _) => (4.0 * StreamerSettings::default().collision_distance).into(),
        }
    }
}

impl TerrainCollision {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            floors: ChunkLayer::new(workers),
            obstacles: ChunkLayer::new(workers),
            floor_rounds: Rounds::default(),
            obstacle_rounds: Rounds::default(),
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
            self.set_floor_builder(plan);
            self.floors.invalidate(|_| true);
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
        let floors = self
            .floors
            .iter_mut()
            .map(|(_, floor)| &mut floor.announced.body);
        for body in floors.chain(self.obstacles.iter_mut().map(|(_, body)| body)) {
            body.configure(collision, assets);
        }
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[EditedArea], events: &mut Vec<Event>) {
        self.obstacle_rounds.add(edited.iter().copied());
        let is_reached = |tile: &Tile| edited.iter().any(|region| region.reaches_collision(*tile));
        let tiles: Vec<Tile> = self.floors.wanted().filter(is_reached).collect();
        if tiles.len() > MAX_INSTANT_TILES || !tiles.iter().all(|tile| self.floors.is_current(tile))
        {
            return self.floor_rounds.add(edited.iter().copied());
        }
        self.set_floor_builder(plan);
        self.floors.invalidate(is_reached);
        let terrain = plan.terrain();
        for tile in tiles {
            let built = Cancel::never(|cancel| footing(&terrain, tile, self.extent, cancel));
            self.floors.load_now(tile, |stale| {
                Floor::carry_riders(&stale, &self.root.get(), tile, &built.0, plan);
                Floor::new(&mut self.root.get(), tile, &built, stale, plan, events)
            });
        }
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3]) {
        let radius = plan.collision_reach();
        let mut wishes = within_radius(COLLISION_TILE, plan.extent(), viewers, radius, |tile| {
            self.floors.get(tile).is_some()
        });
        wishes.iter_mut().for_each(|wish| wish.priority *= URGENCY);
        self.floors.want(&wishes);
        self.obstacles.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let (plan, root) = (frame.plan, &mut self.root.get());
        let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
        self.floors.work(frame, |tile, built, stale, events| {
            if self.floor_rounds.awaits(&tile) {
                Floor::carry_riders(&stale, root, tile, &built.0, plan);
            }
            Floor::new(root, tile, &built, stale, plan, events)
        });
        self.obstacles
            .work(frame, |tile, instances, stale, events| {
                stale.unload(events);
                obstacle_body(tile, &instances, &self.shapes).enter(
                    root,
                    position_of(tile),
                    collision,
                    assets,
                )
            });
        if self.floor_rounds.is_due(&self.floors) {
            self.set_floor_builder(plan);
            let reaches = |region: &EditedArea, tile: &Tile| region.reaches_collision(*tile);
            self.floor_rounds
                .start(&mut self.floors, reaches, |_| false);
        }
        if self.obstacle_rounds.is_due(&self.obstacles) {
            self.set_obstacle_builder(plan);
            let reaches = |region: &EditedArea, tile: &Tile| {
                region.reaches_instances(*tile, plan.settings.world.widest_spacing())
            };
            self.obstacle_rounds
                .start(&mut self.obstacles, reaches, |_| false);
        }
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
        let mut waiting = self.floor_rounds.waiting().iter();
        !waiting.any(|region| region.reaches_collision(tile))
            && self.floors.is_current(&tile)
            && self.obstacles.get(&tile).is_some()
    }

    pub fn tile_count(&self) -> usize {
        self.floors.loaded_count()
    }

    pub fn counts(&self) -> Counts {
        self.floors
            .counts()
            .unless(!self.floor_rounds.waiting().is_empty())
            + self
                .obstacles
                .counts()
                .unless(!self.obstacle_rounds.waiting().is_empty())
    }

    fn set_floor_builder(&mut self, plan: &Plan) {
        let (terrain, extent) = (plan.terrain(), plan.extent());
        self.floors
            .set_builder(move |tile, cancel| footing(&terrain, *tile, extent, cancel));
    }

    fn set_obstacle_builder(&mut self, plan: &Plan) {
        let (terrain, extent) = (plan.terrain(), plan.extent());
        let rule_count = self
            .shapes
            .iter()
            .rposition(|shapes| !shapes.is_empty())
            .map_or(0, |last| last + 1);
        self.obstacles.set_builder(move |tile, cancel| {
            terrain.instances(extent.area_of(*tile), rule_count, cancel)
        });
    }
}

/// Makes all of `tiles` solid at once, under `root`.
pub fn add_bodies(plan: &Plan, tiles: &[Tile], root: &mut Gd<Node3D>) {
    let (terrain, extent) = (plan.terrain(), plan.extent());
    let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
    let rules = terrain.scatter_rules().iter();
    let shapes: Vec<_> = rules
        .map(|rule| shapes_of(&rule.settings, assets))
        .collect();
    for &tile in tiles.iter().filter(|_| collision.collision_enabled) {
        let built = Cancel::never(|cancel| footing(&terrain, tile, extent, cancel));
        Floor::new(root, tile, &built, None, plan, &mut Vec::new());
        let area = extent.area_of(tile);
        let instances = Cancel::never(|cancel| terrain.instances(area, shapes.len(), cancel));
        let obstacles = obstacle_body(tile, &instances, &shapes);
        let _ = obstacles.enter(root, position_of(tile), collision, assets);
    }
}

fn footing(
    terrain: &Landscape,
    tile: Tile,
    extent: Extent,
    cancel: &Cancel,
) -> Result<Footing, Cancelled> {
    let faces = terrain.structure_faces(tile, cancel)?;
    Ok((terrain.collision(tile, extent, cancel)?, faces))
}

fn bounds_of(tile: Tile, field: &HeightField) -> Aabb {
    let [low, high] = range_of(&field.heights);
    let [width, depth] = [&field.xs, &field.zs].map(|axis| (axis.len() - 1) as f32);
    Aabb::new(
        position_of(tile) + Vector3::UP * low,
        Vector3::new(width, high - low, depth),
    )
}

impl Floor {
    fn new(
        root: &mut Gd<Node3D>,
        tile: Tile,
        (field, faces): &Footing,
        stale: Option<Self>,
        plan: &Plan,
        events: &mut Vec<Event>,
    ) -> Self {
        let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
        let (width, depth) = (field.xs.len(), field.zs.len());
        let mut body = Body::default();
        let shape = collision.collision_enabled.then(|| {
            let mut shape = HeightMapShape3D::new_gd();
            shape.set_map_width(width as i32);
            shape.set_map_depth(depth as i32);
            shape.set_map_data(&PackedFloat32Array::from(field.heights.as_slice()));
            let middle = Vector3::new((width - 1) as f32, 0.0, (depth - 1) as f32) / 2.0;
            body.add_shape(
                &shape.clone().upcast(),
                Transform3D::IDENTITY.translated(middle),
            );
            if !faces.is_empty() {
                let mut decks = ConcavePolygonShape3D::new_gd();
                decks.set_faces(&faces.iter().copied().map(Vector3::from_array).collect());
                body.add_shape(&decks.upcast(), Transform3D::IDENTITY);
            }
            shape
        });
        let body = body.enter(root, position_of(tile), collision, assets);
        let stale = stale.map(|stale| stale.announced);
        let announced = Announced::new(body, bounds_of(tile, field), stale, events);
        Self { announced, shape }
    }

    fn carry_riders(
        stale: &Option<Self>,
        root: &Gd<Node3D>,
        tile: Tile,
        new: &HeightField,
        plan: &Plan,
    ) {
        let shape = stale.as_ref().and_then(|stale| stale.shape.as_ref());
        let heights = shape.map(|shape| shape.get_map_data().to_vec());
        if let Some(heights) = heights.filter(|heights| heights.len() == new.heights.len()) {
            let old = HeightField {
                heights,
                ..new.clone()
            };
            let layer = plan.settings.display.collision.collision_layer;
            riders::carry(root, position_of(tile), &old, new, layer);
        }
    }
}

impl Loaded for Floor {
    fn unload(self, events: &mut Vec<Event>) {
        self.announced.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.announced.is_intact()
    }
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
