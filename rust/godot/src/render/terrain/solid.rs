//! Collision: the ground of each tile near a viewer, and the trunks and rocks that stand on it.

use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};
use godot::prelude::*;
use rustc_hash::FxHashSet;
use worldloom_core::{Cancel, Cancelled};
use worldloom_landscape::Changes;
use worldloom_landscape::scatter::{Instance, InstanceId};
use worldloom_stream::{Extent, Rounds, StreamerSettings, Tile, Workers, within_radius};
use worldloom_terrain::chunk::COLLISION_TILE;
use worldloom_terrain::edits::{Change, EditedArea};
use worldloom_volume::collision::Collider;

use super::drafts::{Draft, Drafts};
use super::floor::{Floor, cutting};
use super::own_models::shapes_of;
use super::tiles::{box_over, corner_of};
use super::{Frame, Plan};
use crate::framework::convert;
use crate::framework::generator::bodies::Body;
use crate::framework::generator::held::Parent;
use crate::framework::generator::hits::{Kind, Label};
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};
use crate::framework::generator::riders::wake_all_in;
use crate::framework::streamer::SLACK;
use crate::render::scene::Shapes;

/// Without a streamer, a world of up to this many square metres is solid all over.
const MAX_WHOLLY_SOLID: i64 = 2048 * 2048;
/// No body is looked for farther above or below the origin.
const MAX_HEIGHT: f32 = 20_000.0;
/// Puts collision ahead of everything else that is as near.
const URGENCY: f32 = 0.25;
/// Edits that reach no more tiles than this in one frame are solid at once, so that a player who
/// digs never waits for the ground.
const MAX_INSTANT_TILES: usize = 4;
/// The width of the area that a dig of 10 m radius changes.
const MAX_SMALL_DIG: f64 = 25.0;

pub struct TerrainCollision {
    root: Parent<Node3D>,
    floors: ChunkLayer<Tile, Draft<Collider>, Floor>,
    drafts: Drafts<Tile, Collider>,
    obstacles: ChunkLayer<Tile, Vec<Instance>, Body>,
    floor_rounds: Rounds<Tile, EditedArea>,
    obstacle_rounds: Rounds<Tile, EditedArea>,
    /// For each scatter rule.
    shapes: Vec<Shapes>,
    /// The plants whose live scenes are solid in their place.
    live: FxHashSet<InstanceId>,
    extent: Extent,
    viewers: Vec<DVec3>,
    /// Tiles that wait only for small digs and fills. They count as ready, or each blow would halt the digger.
    dug: FxHashSet<Tile>,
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
            live: FxHashSet::default(),
            extent: Extent::Endless,
            drafts: Drafts::default(),
            viewers: Vec::new(),
            dug: FxHashSet::default(),
        }
    }

    pub fn apply(&mut self, plan: &Plan, old: Option<&Plan>, changes: Changes) {
        self.extent = plan.extent();
        let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
        let is_toggled = old.is_some_and(|old| {
            old.settings.display.collision.collision_enabled != collision.collision_enabled
        });
        if changes.heights || is_toggled {
            self.dug.clear();
            self.drafts.outdate();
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
        let floors = self.floors.iter_mut().flat_map(|(_, floor)| floor.bodies());
        for body in floors.chain(self.obstacles.iter_mut().map(|(_, body)| body)) {
            body.configure(collision, assets);
        }
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[EditedArea], events: &mut Vec<Event>) {
        self.obstacle_rounds.add(edited.iter().copied());
        let is_reached = |tile: &Tile| edited.iter().any(|region| region.reaches_collision(*tile));
        let tiles: Vec<Tile> = self.floors.wanted().filter(is_reached).collect();
        if edited.iter().any(|it| it.change >= Change::Heights) {
            self.drafts.outdate();
        }
        let is_small = |it: &EditedArea| {
            it.change == Change::Volume
                && (it.area.max - it.area.min).max_element() <= MAX_SMALL_DIG
        };
        let are_small = tiles.len() <= MAX_INSTANT_TILES
            && edited
                .iter()
                .all(|it| it.change < Change::Volume || is_small(it));
        for &tile in &tiles {
            match are_small && self.has_floor(tile) {
                true => self.dug.insert(tile),
                false => self.dug.remove(&tile),
            };
        }
        // Volumes take too long for the main thread.
        let is_slow = edited
            .iter()
            .any(|it| matches!(it.change, Change::Land | Change::Volume));
        let is_plain = |tile: &Tile| {
            self.floors.is_current(tile) && !self.floors.get(tile).is_some_and(Floor::has_blocks)
        };
        if is_slow || tiles.len() > MAX_INSTANT_TILES || !tiles.iter().all(is_plain) {
            self.floor_rounds.add(edited.iter().copied());
            return self.advance_floor_rounds(plan);
        }
        self.set_floor_builder(plan);
        self.floors.invalidate(is_reached);
        let build = self.floor_builder(plan);
        for tile in tiles {
            let built = Cancel::never(|cancel| build(&tile, cancel)).content;
            self.floors.load_now(tile, |stale| {
                Floor::new(&self.root, tile, built, (stale, true), plan, events)
            });
        }
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3]) {
        self.viewers = viewers.to_vec();
        let radius = plan.collision_reach();
        let mut wishes = within_radius(COLLISION_TILE, plan.extent(), viewers, radius, |tile| {
            self.floors.get(tile).is_some()
        });
        wishes.iter_mut().for_each(|wish| wish.priority *= URGENCY);
        self.floors.want(&wishes);
        self.obstacles.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let (plan, root) = (frame.plan, &self.root);
        let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
        let overtime = self
            .floor_rounds
            .chunks_left()
            .map_or(0, |it| it.min(self.dug.len()));
        self.floors
            .work_with_overtime(frame, overtime, |tile, draft, stale, events| {
                if !draft.content.blocks.is_empty() {
                    self.drafts.keep(tile, &draft);
                }
                let is_edit = stale.is_some() && self.floor_rounds.awaits(&tile);
                Floor::new(root, tile, draft.content, (stale, is_edit), plan, events)
            });
        self.obstacles
            .work(frame, |tile, instances, stale, events| {
                // Something may have slept on a rock that is gone.
                if stale.is_some() && self.obstacle_rounds.awaits(&tile) {
                    let space = box_over(tile, [-MAX_HEIGHT, MAX_HEIGHT]);
                    wake_all_in(root, corner_of(tile), space, collision.collision_layer);
                }
                stale.unload(events);
                let body = obstacle_body(tile, &instances, &self.shapes);
                let mut body = body.enter_at(root, corner_of(tile), collision, assets);
                for plant in instances.iter().filter(|it| self.live.contains(&it.id)) {
                    body.set_plant_disabled(plant.id.0, true);
                }
                body
            });
        self.advance_floor_rounds(plan);
        self.add_waiting_blocks(frame);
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
        self.has_floor(tile) && self.obstacles.get(&tile).is_some()
    }

    pub fn shapes_of(&self, rule: usize) -> &[(Gd<godot::classes::Shape3D>, Transform3D)] {
        self.shapes.get(rule).map_or(&[], Vec::as_slice)
    }

    pub fn set_live(&mut self, plant: InstanceId, is_live: bool) {
        match is_live {
            true => self.live.insert(plant),
            false => self.live.remove(&plant),
        };
        let tile = Tile::containing(COLLISION_TILE, plant.area().min);
        if let Some(body) = self.obstacles.get_mut(&tile) {
            body.set_plant_disabled(plant.0, is_live);
        }
    }

    pub fn tile_count(&self) -> usize {
        self.floors.loaded_count()
    }

    pub fn counts(&self) -> Counts {
        self.floors.counts().unless(
            !self.floor_rounds.waiting().is_empty()
                || !self.floors.iter().all(|it| it.1.is_whole()),
        ) + self
            .obstacles
            .counts()
            .unless(!self.obstacle_rounds.waiting().is_empty())
    }

    fn has_floor(&self, tile: Tile) -> bool {
        let mut waiting = self.floor_rounds.waiting().iter();
        let is_current =
            !waiting.any(|region| region.reaches_collision(tile)) && self.floors.is_current(&tile);
        let floor = self.floors.get(&tile);
        floor.is_some_and(|it| {
            it.is_whole() && (is_current || (self.dug.contains(&tile) && it.is_intact()))
        })
    }

    fn advance_floor_rounds(&mut self, plan: &Plan) {
        if self.floor_rounds.waiting().is_empty() {
            self.dug.retain(|tile| self.floors.is_missing(tile));
        }
        if self.floor_rounds.is_due(&self.floors) {
            self.set_floor_builder(plan);
            let reaches = |region: &EditedArea, tile: &Tile| region.reaches_collision(*tile);
            self.floor_rounds
                .start(&mut self.floors, reaches, |_| false);
        }
    }

    /// The tile that is nearest to a viewer goes first, since it is not ready until it has them all.
    fn add_waiting_blocks(&mut self, frame: &mut Frame) -> Option<()> {
        loop {
            let unfinished = self.floors.iter_mut().filter(|it| !it.1.is_whole());
            let distance = |tile: &Tile| tile.distance(&self.viewers, None);
            let (_, floor) = unfinished.min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))?;
            while let Some((_, index)) = floor.nearest_waiting(&self.viewers) {
                frame.budget.has_time().then(|| frame.budget.begin_step())?;
                floor.add_waiting(index, &self.root, frame.plan);
            }
        }
    }

    fn floor_builder(
        &self,
        plan: &Plan,
    ) -> impl Fn(&Tile, &Cancel) -> Result<Draft<Collider>, Cancelled> + use<> {
        let (terrain, extent, cutting) = (plan.terrain(), plan.extent(), cutting());
        self.drafts.builder(move |tile, previous, cancel| {
            terrain
                .field()
                .collider(*tile, extent, cutting, previous, cancel)
        })
    }

    fn set_floor_builder(&mut self, plan: &Plan) {
        let build = self.floor_builder(plan);
        self.floors.set_builder(build);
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
    let (rules, root) = (terrain.scatter_rules().iter(), &Parent::fixed(root));
    let shapes: Vec<_> = rules
        .map(|rule| shapes_of(&rule.settings, assets))
        .collect();
    for &tile in tiles.iter().filter(|_| collision.collision_enabled) {
        let built = Cancel::never(|cancel| {
            terrain
                .field()
                .collider(tile, extent, cutting(), None, cancel)
        });
        let mut floor = Floor::new(
            root,
            tile,
            built.into(),
            (None, false),
            plan,
            &mut Vec::new(),
        );
        while !floor.is_whole() {
            floor.add_waiting(0, root, plan);
        }
        let area = extent.area_of(tile);
        let instances = Cancel::never(|cancel| terrain.instances(area, shapes.len(), cancel));
        let obstacles = obstacle_body(tile, &instances, &shapes);
        let _ = obstacles.enter_at(root, corner_of(tile), collision, assets);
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
                Label(Kind::Plant, instance.id.0),
            );
        }
    }
    body
}
