//! Takes each tile from collision shapes to a region of the navigation map.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use glam::{DVec2, DVec3, Vec2};
use godot::classes::node::InternalMode;
use godot::prelude::*;
use worldloom_core::Area;
use worldloom_landscape::Landscape;
use worldloom_navigation::{Baked, NavigationSettings, Patch, Square, Triangle, gather, zero_near};
use worldloom_stream::{Budget, Chunks, Extent, Step, Task, Tile, Workers, within_radius};

use super::baker::{self, Baking};
use super::colliders::{Colliders, Scope, Shapes};
use super::footing::Footing;
use crate::framework::generator::Generator;
use crate::framework::generator::held::{self, Held};
use crate::framework::origin;
use crate::nodes::terrain::TerrainGenerator;

/// The exponent of a tile's side.
const TILE: u8 = 5;
const SIDE: f32 = (1 << TILE) as f32;
const FRAME_BUDGET: Duration = Duration::from_millis(1);
/// Navigation waits for the collision that it is made from.
const PRIORITY_PENALTY: f32 = 50.0;

pub struct Tiles {
    root: Gd<Node3D>,
    terrain: Gd<TerrainGenerator>,
    settings: NavigationSettings,
    /// Tells where the water is.
    world: Option<Arc<Landscape>>,
    colliders: Colliders,
    chunks: Chunks<Tile, Vec<Triangle>, NavigationTile>,
    /// The engine bakes one at a time, which leaves the other cores to the world.
    baking: Option<(Tile, Baking, Vec<Triangle>)>,
    finishing: VecDeque<(Tile, Task<Patch>)>,
    workers: Arc<Workers>,
    waiting: VecDeque<(Tile, Vec<Triangle>)>,
    unstitched: VecDeque<Tile>,
    footing: Footing,
}

#[derive(Default)]
struct NavigationTile {
    node: Option<Held<Node3D>>,
    baked: Option<Patch>,
    shown: Option<Patch>,
    /// What the vertices of `shown` are measured from.
    zero: DVec2,
}

impl Tiles {
    pub fn new(root: Gd<Node3D>, terrain: Gd<TerrainGenerator>, workers: Arc<Workers>) -> Self {
        let mut colliders = Colliders::default();
        let window = root.get_tree().get_root();
        window
            .into_iter()
            .for_each(|window| colliders.add_all_under(&window.upcast()));
        Self {
            root,
            terrain,
            settings: NavigationSettings::default(),
            world: None,
            colliders,
            chunks: Chunks::new(workers.clone()),
            baking: None,
            finishing: VecDeque::new(),
            workers,
            waiting: VecDeque::new(),
            unstitched: VecDeque::new(),
            footing: Footing::default(),
        }
    }

    pub fn terrain(&self) -> &Gd<TerrainGenerator> {
        &self.terrain
    }

    pub fn clear(mut self) {
        self.chunks
            .take_all()
            .into_iter()
            .for_each(NavigationTile::free);
    }

    pub fn follow(
        &mut self,
        settings: NavigationSettings,
        bodies: Vec<InstanceId>,
        viewers: &[DVec3],
    ) {
        self.colliders.add(bodies);
        self.follow_origin();
        let world = self.terrain.bind_mut().world();
        let water = |world: &Option<Arc<Landscape>>| Some(world.as_ref()?.settings().water.level());
        let is_stale = settings != self.settings || water(&world) != water(&self.world);
        (self.settings, self.world) = (settings, world);
        if is_stale {
            self.set_builder();
            self.chunks.invalidate(|_| true);
        }
        let is_loaded = |tile: &Tile| self.chunks.get(tile).is_some();
        let distance = self.settings.distance.into();
        let mut wishes = within_radius(TILE, Extent::Endless, viewers, distance, is_loaded);
        wishes
            .iter_mut()
            .for_each(|wish| wish.priority += PRIORITY_PENALTY);
        self.chunks.want(&wishes);
    }

    /// Returns the area of a tile that has just been baked.
    pub fn work(&mut self) -> Option<Rect2> {
        let mut budget = Budget::new(FRAME_BUDGET);
        self.follow_colliders(false, &mut budget);
        let is_lost = |node: &Held<Node3D>| !node.is_intact();
        self.chunks.repair(held::exits(), |region| {
            region.node.as_ref().is_some_and(is_lost)
        });
        while let Some(step) = self.chunks.next_step() {
            match step {
                Step::Load { key, built, stale } => {
                    let stale = stale.filter(|region| !region.node.as_ref().is_some_and(is_lost));
                    self.chunks.insert(key, stale.unwrap_or_default());
                    match self.waiting.iter_mut().find(|(tile, _)| *tile == key) {
                        Some((_, triangles)) => *triangles = built,
                        None => self.waiting.push_back((key, built)),
                    }
                }
                Step::Unload { loaded, .. } => loaded.free(),
                Step::Failed(message) => godot_error!("TerrainNavigation: {message}"),
            }
        }
        self.bake();
        let baked = self.collect();
        while !self.unstitched.is_empty() && budget.has_time() {
            budget.begin_step();
            self.stitch_next();
        }
        Some(Rect2::new(
            Vector2::from_array(corner_of(baked?).as_vec2().into()),
            Vector2::splat(SIDE),
        ))
    }

    pub fn is_idle(&mut self) -> bool {
        self.follow_colliders(true, &mut Budget::new(Duration::ZERO));
        let is_baked =
            self.baking.is_none() && self.waiting.is_empty() && self.finishing.is_empty();
        self.colliders.is_settled()
            && self.chunks.is_idle()
            && is_baked
            && self.unstitched.is_empty()
    }

    fn follow_origin(&mut self) {
        let (terrain, zero) = (self.terrain.clone().upcast(), self.footing.zero);
        if !self.footing.follow(&terrain) {
            return;
        }
        for (tile, region) in self.chunks.iter_mut() {
            if let Some(node) = &mut region.node {
                self.footing.place(node, region.zero);
            }
            if self.footing.zero != zero && !self.unstitched.contains(tile) {
                self.unstitched.push_back(*tile);
            }
        }
    }

    fn follow_colliders(&mut self, all_at_once: bool, budget: &mut Budget) {
        let terrain = &self.terrain.clone().upcast();
        let scope = Scope {
            terrain,
            inverse: origin::exact_inverse(terrain),
            mask: self.settings.collision_mask,
        };
        self.colliders.check(&scope, all_at_once);
        self.colliders.read(&scope, budget);
        let changed = std::mem::take(&mut self.colliders.changed);
        if !changed.is_empty() {
            self.set_builder();
            let border = baker::border(&self.settings, SIDE);
            let is_reached = |area: Area| changed.iter().any(|other| other.overlaps(area));
            self.chunks
                .invalidate(|tile| is_reached(area_of(*tile, border)));
        }
    }

    fn set_builder(&mut self) {
        let (bodies, terrain) = (
            self.colliders.snapshot(),
            self.terrain.bind_mut().edited_world().ok(),
        );
        let (border, max_depth) = (
            baker::border(&self.settings, SIDE),
            self.settings.max_water_depth,
        );
        self.chunks.set_builder(move |tile, _| {
            let (area, zero) = (area_of(*tile, border), zero_of(*tile));
            let measured = |body: &Shapes| {
                let by = (body.zero - zero).as_vec2();
                Vec::from_iter(body.placed.iter().map(|shape| shape.moved(by)))
            };
            let near = bodies.iter().filter(|body| body.area.overlaps(area));
            let shapes = Vec::from_iter(near.flat_map(measured));
            let is_flooded = |at: Vec2| {
                let at = zero + at.as_dvec2();
                let depth = |terrain: &Arc<Landscape>| terrain.water_depth(at.x, at.y);
                terrain
                    .as_ref()
                    .is_some_and(|terrain| depth(terrain) > max_depth)
            };
            Ok(gather(shapes.iter(), square_of(*tile, border), is_flooded))
        });
    }

    /// Hands the tile that the engine has baked to the workers, and starts the next.
    fn bake(&mut self) -> Option<()> {
        if let Some((_, baking, _)) = &self.baking {
            let baked = baking.result()?;
            let (tile, _, solids) = self.baking.take()?;
            self.finish(tile, baked, solids);
        }
        while self.baking.is_none() {
            let (tile, solids) = self.waiting.pop_front()?;
            // A tile that has changed again will be back.
            if !self.chunks.is_current(&tile) {
                continue;
            }
            match Baking::start(&solids, square_of(tile, 0.0), &self.settings) {
                Some(baking) => self.baking = Some((tile, baking, solids)),
                None => self.finish(tile, Baked(Vec::new()), solids),
            }
        }
        Some(())
    }

    fn finish(&mut self, tile: Tile, baked: Baked, solids: Vec<Triangle>) {
        let settings = self.settings.clone();
        let task = Task::start(self.workers.clone(), PRIORITY_PENALTY, move |_| {
            Ok(baked.finish(&solids, square_of(tile, 0.0), &settings))
        });
        self.finishing.push_back((tile, task));
    }

    /// Returns a tile that the workers have finished.
    fn collect(&mut self) -> Option<Tile> {
        let result = self.finishing.front_mut()?.1.finish()?;
        let (tile, _) = self.finishing.pop_front()?;
        let patch = result.inspect_err(|message| godot_error!("TerrainNavigation: {message}"));
        self.keep(tile, patch.ok()?)
    }

    fn keep(&mut self, tile: Tile, patch: Patch) -> Option<Tile> {
        self.chunks.get_mut(&tile)?.baked = Some(patch);
        for tile in [tile].into_iter().chain(neighbours_of(tile)) {
            if !self.unstitched.contains(&tile) {
                self.unstitched.push_back(tile);
            }
        }
        Some(tile)
    }

    fn stitch_next(&mut self) -> Option<()> {
        let tile = self.unstitched.pop_front()?;
        let baked = |other| {
            let patch = self.chunks.get(&other)?.baked.as_ref()?;
            Some(match (zero_of(other) - self.footing.zero).as_vec2() {
                Vec2::ZERO => Cow::Borrowed(patch),
                by => Cow::Owned(patch.moved(by)),
            })
        };
        let neighbours = Vec::from_iter(neighbours_of(tile).filter_map(baked));
        let patch = baked(tile)?.stitched(&Vec::from_iter(neighbours.iter().map(Cow::as_ref)));
        let region = self.chunks.get_mut(&tile)?;
        if region.node.is_none() {
            let mut node = baker::new_region(&self.root)?;
            node.set_transform(self.root.get_transform().affine_inverse());
            self.footing.place(&mut node, self.footing.zero);
            let mut node = Held::new(node);
            node.enter_as(&self.root, InternalMode::BACK);
            region.node = Some(node);
        }
        let node = region.node.as_mut()?;
        if std::mem::replace(&mut region.zero, self.footing.zero) != region.zero {
            self.footing.place(node, region.zero);
        }
        node.set(
            "navigation_layers",
            &self.settings.navigation_layers.to_variant(),
        );
        if region.shown.as_ref() != Some(&patch) {
            baker::show(node, region.shown.insert(patch));
        }
        Some(())
    }
}

impl NavigationTile {
    fn free(self) {
        self.node.into_iter().for_each(Held::free);
    }
}

fn corner_of(tile: Tile) -> DVec2 {
    tile.origin().map(|part| part as f64).into()
}

/// What a tile is measured from until it is shown.
fn zero_of(tile: Tile) -> DVec2 {
    zero_near(corner_of(tile))
}

fn area_of(tile: Tile, border: f32) -> Area {
    Extent::Endless.area_of(tile).grown(border.into())
}

fn square_of(tile: Tile, border: f32) -> Square {
    let corner = (corner_of(tile) - zero_of(tile)).as_vec2();
    Square {
        min: corner - border,
        max: corner + SIDE + border,
    }
}

fn neighbours_of(tile: Tile) -> impl Iterator<Item = Tile> {
    let around = (0..9).map(move |n| Tile {
        x: tile.x + n % 3 - 1,
        z: tile.z + n / 3 - 1,
        ..tile
    });
    around.filter(move |other| *other != tile)
}
