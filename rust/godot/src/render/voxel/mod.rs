//! The engine objects of one block world: meshes, their materials, and collision.

mod differences;
mod horizon;
mod looks;
mod meshes;
pub mod objects;
pub mod scenes;
pub mod solid;
mod surfaces;

use std::sync::Arc;

use glam::{DVec2, DVec3, IVec3};
use godot::prelude::*;
use rustc_hash::FxHashSet;
use worldloom_objects::Ledgers;
use worldloom_stream::{Rounds, Wish, Workers};
use worldloom_voxel::{BlockBox, Changes, Difference, EditedWorld};

use crate::framework::editing::Layers;
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{self, Counts, Event};
use crate::framework::generator::{self, View};
use crate::framework::objects::Era;
use crate::framework::streamer::Viewers;
use crate::render::objects::Objects;
use differences::Differences;
use looks::Looks;
use meshes::Meshes;
use scenes::Scenes;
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
    scenes: Scenes,
    differences: Differences,
    /// Those that chunks were last chosen for.
    viewers: Viewers,
}

impl Plan {
    pub fn edited_world(&self) -> EditedWorld {
        with_edits(&self.settings.world, &self.edits)
    }

    fn block_size(&self) -> f32 {
        self.settings.world.settings().block_size
    }

    /// The width or the depth of the world without a streamer, whichever is greater, in blocks.
    fn width(&self) -> f64 {
        let [width, _, depth] = self.settings.world.settings().size;
        width.max(depth).into()
    }

    fn has_horizon(&self) -> bool {
        let detail = f64::from(self.settings.display.detail_distance);
        let reach = self.view_distance() / f64::from(self.block_size());
        self.settings.world.settings().horizon_enabled
            && reach > detail
            && (self.is_endless() || self.width() > 2.0 * detail)
    }

    /// How far chunks are drawn without a horizon.
    fn full_view_distance(&self) -> f64 {
        let limit = f64::from(self.settings.display.max_view_distance);
        // A world that fits within the limit is drawn whole, wherever the camera is.
        match self.streaming.is_none() && self.width() <= 2.0 * limit {
            true => f64::INFINITY,
            false => self
                .view_distance()
                .min(limit * f64::from(self.block_size())),
        }
    }

    /// Adds wishes for the chunks that are loaded, if those are to stay.
    fn keep_visited<B: Send + 'static, L>(
        &self,
        chunks: &ChunkLayer<IVec3, B, L>,
        wishes: &mut Vec<Wish<IVec3>>,
    ) {
        if self.settings.display.keep_visited_chunks {
            // Of two wishes for one chunk, the later counts.
            wishes.splice(
                ..0,
                chunks.iter().map(|(key, _)| Wish {
                    key: *key,
                    priority: 4096.0,
                }),
            );
        }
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
            scenes: Scenes::new(root, workers),
            differences: Differences::new(workers),
            viewers: Viewers::default(),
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
        self.scenes.apply(plan, old, changes);
    }

    /// Only [`edit`](Self::edit) can tell.
    fn changes_selection(_: &BlockBox) -> bool {
        false
    }

    fn edit(&mut self, plan: &Plan, edited: &[BlockBox], events: &mut Vec<Event>) {
        let (world, whole) = (
            &plan.settings.world,
            edited
                .iter()
                .copied()
                .fold(BlockBox::default(), BlockBox::including),
        );
        let whole = whole.grown(1).intersection(world.bounds());
        let is_outlying = !whole.is_empty() && world.occupied().intersection(whole) != whole;
        if is_outlying || edited.iter().any(|area| self.meshes.lacks(plan, *area)) {
            self.select(plan, &self.viewers.clone());
        }
        self.scenes.edit(plan, edited);
        if !world.is_detailed() {
            self.solid.edit(plan, edited, events);
            return self.meshes.edit(plan, edited);
        }
        let found = self.differences.find(plan.edited_world(), edited);
        self.take_on(&found.unwrap_or_default(), plan, events);
    }

    fn follow(&mut self, plan: &Plan) {
        let ledgers = Ledgers::new(&plan.edits.played.objects, &plan.edits.designed.objects);
        self.objects.follow(ledgers, &plan.live);
        self.differences.follow(
            plan.settings
                .world
                .is_detailed()
                .then(|| plan.edited_world()),
        );
    }

    fn select(&mut self, plan: &Plan, viewers: &Viewers) {
        self.viewers = viewers.clone();
        self.solid.select(plan, &viewers.standing);
        self.looks.select(!viewers.looking.is_empty());
        self.meshes.select(plan, &viewers.looking);
        self.objects.select(viewers);
        self.scenes.select(plan, &viewers.standing);
    }

    fn work(&mut self, frame: &mut Frame) {
        for difference in self.differences.collect(frame.events) {
            self.take_on(&difference, frame.plan, frame.events);
        }
        self.objects.work_on_leaving(frame, &mut self.solid);
        self.solid.work(frame);
        self.objects.work(frame, &mut self.solid);
        self.scenes.work(frame);
        self.looks.work(frame);
        self.meshes.work(frame);
    }

    fn counts(&self) -> Counts {
        let drawn = self.looks.counts() + self.meshes.counts();
        (drawn + self.solid.counts() + self.objects.counts() + self.scenes.counts())
            .unless(self.differences.is_busy())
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
        self.meshes.describe(stats);
        stats.set("collision_chunks", self.solid.counts().loaded as i64);
    }
}

impl VoxelView {
    fn take_on(&mut self, difference: &Difference, plan: &Plan, events: &mut Vec<Event>) {
        self.solid.edit(plan, &difference.solids, events);
        self.meshes
            .edit_in_detail(plan, &difference.blocks, &difference.looks);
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
