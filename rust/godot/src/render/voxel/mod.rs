//! The engine objects of one block world: meshes, their materials, and collision.

mod looks;
mod meshes;
pub mod objects;
pub mod solid;

use std::sync::Arc;

use glam::{DVec2, DVec3, IVec3};
use godot::prelude::*;
use rustc_hash::FxHashSet;
use worldloom_objects::Ledgers;
use worldloom_stream::{Rounds, Wish, Workers};
use worldloom_voxel::{BlockBox, Changes, EditedWorld};

use crate::framework::editing::Layers;
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{self, Counts, Event};
use crate::framework::generator::{self, View};
use crate::framework::objects::Era;
use crate::framework::streamer::Viewers;
use crate::render::objects::Objects;
use looks::Looks;
use meshes::Meshes;
use solid::BlockCollision;
use worldloom_voxel::World;
use worldloom_voxel::edits::Edits;
use worldloom_voxel::settings::DisplaySettings;

pub type Plan = generator::Plan<VoxelView>;
type Frame<'a> = layer::Frame<'a, VoxelView>;

/// Edits that touch no more cubes than this in one frame are redone on the main thread, so that they
/// show at once and all together. It is the most that a small sphere can touch.
const MAX_INSTANT_CUBES: u64 = 27;

pub struct VoxelView {
    solid: BlockCollision,
    looks: Looks,
    meshes: Meshes,
    objects: Objects,
}

impl Plan {
    pub fn edited_world(&self) -> EditedWorld {
        with_edits(&self.settings.world, &self.edits)
    }

    fn block_size(&self) -> f32 {
        self.settings.world.settings().block_size
    }

    /// The cubes of `side` blocks near the viewers that can hold anything.
    fn wishes(
        &self,
        side: i32,
        viewers: &[DVec3],
        radius: f64,
        is_loaded: impl Fn(&IVec3) -> bool,
    ) -> Vec<Wish<IVec3>> {
        let world = self.edited_world();
        world
            .generated
            .cubes(side)
            .within_radius(viewers, radius, world.outliers(side), is_loaded)
    }
}

impl View for VoxelView {
    type Space = Node3D;
    type Display = DisplaySettings;
    type World = World;
    type Edits = Layers<Edits>;
    type Edited = BlockBox;
    type Live = Era;

    const IS_WIDE: bool = true;

    fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            solid: BlockCollision::new(root, workers),
            looks: Looks::new(workers),
            meshes: Meshes::new(root, workers),
            objects: Objects::new(root, workers),
        }
    }

    fn apply(&mut self, plan: &Plan, old: Option<&Plan>, events: &mut Vec<Event>) {
        let everything = Changes {
            layout: true,
            chunks: true,
            textures: true,
        };
        let changes = old.map_or(everything, |old| {
            plan.settings.world.changes_since(&old.settings.world)
        });
        self.solid.apply(plan, old, changes, events);
        self.looks.apply(plan, old, changes, events);
        self.meshes.apply(plan, changes, self.looks.materials());
        self.objects.apply(plan.object_setup(), events);
    }

    fn edit(&mut self, plan: &Plan, edited: &[BlockBox], events: &mut Vec<Event>) {
        self.solid.edit(plan, edited, events);
        self.meshes.edit(plan, edited);
    }

    fn follow(&mut self, plan: &Plan) {
        let ledgers = Ledgers::new(&plan.edits.played.objects, &plan.edits.designed.objects);
        self.objects.follow(ledgers, &plan.live);
    }

    fn select(&mut self, plan: &Plan, viewers: &Viewers) {
        self.solid.select(plan, &viewers.standing);
        self.looks.select(!viewers.looking.is_empty());
        self.meshes.select(plan, &viewers.looking);
        self.objects.select(viewers);
    }

    fn work(&mut self, frame: &mut Frame) {
        self.objects.work_on_leaving(frame, &mut self.solid);
        self.solid.work(frame);
        self.objects.work(frame, &mut self.solid);
        self.looks.work(frame);
        self.meshes.work(frame);
    }

    fn counts(&self) -> Counts {
        self.solid.counts() + self.looks.counts() + self.meshes.counts() + self.objects.counts()
    }

    fn is_solid_at(&self, position: DVec3) -> bool {
        self.solid.is_ready_at(position)
    }

    fn level_at(&self, plan: &Plan, point: DVec2) -> f64 {
        let side = f64::from(plan.block_size());
        let column = (point / side).floor().as_ivec2();
        f64::from(plan.settings.world.surface_height(column)) * side
    }

    fn describe(&self, stats: &mut VarDictionary) {
        self.objects.describe(stats);
        stats.set("mesh_chunks", self.meshes.counts().loaded as i64);
        stats.set("collision_chunks", self.solid.counts().loaded as i64);
    }
}

/// The keys of edited cubes, on their way through the workers.
type Redoing = Rounds<IVec3, BlockBox>;

/// Brings the cubes whose keys are in `spans` up to date: a few at once, and the rest
/// through the workers, whose builder must already have the new edits. `redo` is given the loaded
/// cube, and whether that was built from the current settings.
fn redo_edited<B: Send + 'static, L: layer::Loaded>(
    chunks: &mut ChunkLayer<IVec3, B, L>,
    later: &mut Redoing,
    spans: impl Iterator<Item = BlockBox>,
    mut redo: impl FnMut(IVec3, Option<L>, bool) -> L,
) {
    let (small, large): (Vec<BlockBox>, Vec<BlockBox>) =
        spans.partition(|span| span.volume() <= MAX_INSTANT_CUBES);
    let mut touched: FxHashSet<IVec3> = small.into_iter().flat_map(BlockBox::positions).collect();
    let wanted: Vec<IVec3> = touched.extract_if(|key| chunks.is_wanted(key)).collect();
    if !touched.is_empty() {
        chunks.invalidate(|key| touched.contains(key));
    }
    later.add(large);
    if wanted.len() as u64 > MAX_INSTANT_CUBES {
        return later.add(wanted.into_iter().map(|key| BlockBox::cube(key, 1)));
    }
    for key in wanted {
        let is_current = chunks.is_current(&key);
        chunks.load_now(key, |old| redo(key, old, is_current));
    }
}

fn start_round<B: Send + 'static, L: layer::Loaded>(
    chunks: &mut ChunkLayer<IVec3, B, L>,
    later: &mut Redoing,
) {
    if later.is_due(chunks) {
        later.start(chunks, |span, key| span.contains(*key), |_| false);
    }
}

pub fn with_edits(world: &Arc<World>, layers: &Layers<Edits>) -> EditedWorld {
    EditedWorld {
        generated: world.clone(),
        designed: layers.designed.clone(),
        edits: layers.played.clone(),
    }
}

pub fn to_godot(position: glam::IVec3) -> Vector3i {
    Vector3i::from_array(position.to_array())
}

/// The least corner of `area`, in a space where a block has `side`.
fn corner_of(area: BlockBox, side: f32) -> DVec3 {
    area.min.as_dvec3() * f64::from(side)
}

/// `area` in a space where a block has `side`.
pub fn bounds_of(area: BlockBox, side: f32) -> Aabb {
    let [position, size] = [area.min, area.size()].map(|part| to_godot(part).to_vector3() * side);
    Aabb::new(position, size)
}
