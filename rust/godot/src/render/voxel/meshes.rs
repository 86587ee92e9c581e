//! The chunks of blocks that are drawn.

use std::sync::Arc;

use glam::{DVec3, IVec3};
use godot::classes::Material;
use godot::prelude::*;
use worldloom_stream::{Wish, Workers};
use worldloom_voxel::{BlockBox, Changes, Chunk, PackedGrid};

use super::horizon::Horizon;
use super::surfaces::{Drawn, Format, Style, Surfaces, Uploaded};
use super::{Frame, Plan, Redoing, redo_edited, start_round};
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};

/// An edit's chunks are taken beyond the frame's budget if there are no more than a torch can light.
const MAX_URGENT_CHUNKS: usize = 27;

pub struct Meshes {
    chunks: ChunkLayer<IVec3, Built, Piece>,
    redoing: Redoing,
    /// The chunks whose new meshes wait for the rest of their round.
    staged: Vec<IVec3>,
    horizon: Horizon,
    style: Style,
    format: Format,
}

struct Built {
    surfaces: Surfaces,
    digest: Option<u64>,
    generated: Option<PackedGrid>,
}

#[derive(Default)]
struct Piece {
    drawn: Drawn,
    next: Option<Uploaded>,
    /// Of the newest meshes.
    digest: Option<u64>,
    generated: Option<PackedGrid>,
}

impl Meshes {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            chunks: ChunkLayer::new(workers),
            redoing: Redoing::default(),
            staged: Vec::new(),
            horizon: Horizon::new(root, workers),
            style: Style {
                root: root.clone(),
                materials: Vec::new(),
                may_cast_shadows: true,
            },
            format: [None; 3],
        }
    }

    /// `materials` are those of the three passes, and then any of the horizon.
    pub fn apply(&mut self, plan: &Plan, changes: Changes, mut materials: Vec<Gd<Material>>) {
        let occlusion = plan.settings.display.ambient_occlusion;
        let format = [0, 1, 2]
            .map(|pass| (!materials[pass].is_class("ShaderMaterial")).then_some(occlusion));
        let is_reformatted = std::mem::replace(&mut self.format, format) != format;
        let changes = Changes {
            layout: changes.layout || is_reformatted,
            ..changes
        };
        self.horizon.apply(plan, changes, materials.split_off(3));
        self.style.materials = materials;
        self.set_builder(plan);
        if changes.layout {
            self.chunks.unload_all(&mut Vec::new());
        } else if changes.chunks {
            self.chunks.invalidate(|_| true);
        }
        (self.chunks.iter_mut()).for_each(|(_, piece)| piece.drawn.configure(&self.style, plan));
    }

    /// Builds a few chunks of a plain world at once, and more on the workers.
    pub fn edit(&mut self, plan: &Plan, edited: &[BlockBox]) {
        self.set_builder(plan);
        let world = plan.edited_world();
        let spans = edited
            .iter()
            .map(|area| area.cubes_showing(world.generated.chunk_size()));
        redo_edited(
            &mut self.chunks,
            &mut self.redoing,
            spans,
            |key, old, is_current| {
                let mut piece = old.unwrap_or_default();
                let meshes = match &piece.generated {
                    Some(generated) if is_current => world.remesh(generated),
                    _ => {
                        let chunk = world.build_chunk(key);
                        piece.generated = chunk.generated;
                        chunk.meshes
                    }
                };
                let surfaces = Surfaces::new(meshes, self.format);
                if piece.is_replaced_by(surfaces.digest()) {
                    piece.next = Some(surfaces.upload());
                    piece.swap(key, &self.horizon, &self.style, plan);
                }
                piece
            },
        );
    }

    /// Has the workers build what a detailed world's `blocks` and their `looks` reach.
    pub fn edit_in_detail(&mut self, plan: &Plan, blocks: &[BlockBox], looks: &[BlockBox]) {
        self.set_builder(plan);
        self.horizon.edit(plan, blocks);
        let side = plan.settings.world.chunk_size();
        self.redoing
            .add(looks.iter().map(|area| area.cubes_showing(side)));
    }

    /// Whether the edit is in a chunk that the horizon has not asked for.
    pub fn lacks(&self, plan: &Plan, edited: BlockBox) -> bool {
        let keys = edited.cubes_showing(plan.settings.world.chunk_size());
        let is_lacking = |key| !self.chunks.is_wanted(&key) && self.horizon.is_in_detail(key, plan);
        self.horizon.is_on() && (keys.volume() > 512 || keys.positions().any(is_lacking))
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3]) {
        self.horizon.aim(plan, viewers);
        let mut wishes = self
            .horizon
            .select(plan, |key| self.chunks.get(key).is_some())
            .unwrap_or_else(|| {
                let side = plan.settings.world.chunk_size();
                plan.wishes(side, viewers, plan.full_view_distance(), |key| {
                    self.chunks.get(key).is_some()
                })
            });
        self.want(plan, &mut wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        let urgent = self.redoing.running_count();
        let overtime = if urgent <= MAX_URGENT_CHUNKS {
            urgent
        } else {
            0
        };
        let has_loaded = self
            .chunks
            .work_with_overtime(frame, overtime, |key, built, stale, _| {
                let (mut piece, is_staged) = (
                    stale.unwrap_or_default(),
                    self.redoing.awaits(&key) && plan.settings.world.is_detailed(),
                );
                piece.generated = built.generated;
                if piece.is_replaced_by(built.digest) {
                    piece.next = Some(built.surfaces.upload());
                    match is_staged {
                        true => self.staged.push(key),
                        false => piece.swap(key, &self.horizon, &self.style, plan),
                    }
                }
                piece
            });
        // A round's chunks appear together, so that no crack opens between old and new.
        if self.redoing.is_over(&self.chunks) {
            for key in self.staged.drain(..) {
                self.chunks
                    .get_mut(&key)
                    .into_iter()
                    .for_each(|it| it.swap(key, &self.horizon, &self.style, plan));
            }
        }
        start_round(&mut self.chunks, &mut self.redoing);
        if self.horizon.work(frame)
            && let Some(mut wishes) = self
                .horizon
                .select(plan, |key| self.chunks.get(key).is_some())
        {
            self.want(plan, &mut wishes);
        } else if has_loaded {
            self.reveal(plan);
        }
    }

    pub fn counts(&self) -> Counts {
        let is_busy = !(self.redoing.waiting().is_empty() && self.staged.is_empty());
        self.chunks.counts().unless(is_busy) + self.horizon.counts()
    }

    pub fn describe(&self, stats: &mut VarDictionary) {
        stats.set("mesh_chunks", self.chunks.loaded_count() as i64);
        stats.set("horizon_tiles", self.horizon.counts().loaded as i64);
    }

    fn want(&mut self, plan: &Plan, wishes: &mut Vec<Wish<IVec3>>) {
        plan.keep_visited(&self.chunks, wishes);
        self.chunks.want(wishes);
        self.reveal(plan);
    }

    /// Swaps chunks and the horizon, where all of either is there.
    fn reveal(&mut self, plan: &Plan) {
        if self
            .horizon
            .reveal(|key| self.chunks.get(key).is_some() || !self.chunks.is_missing(key))
        {
            let pieces = self.chunks.iter_mut();
            pieces.for_each(|(key, piece)| piece.drawn.set_visible(self.horizon.shows(*key, plan)));
        }
    }

    fn set_builder(&mut self, plan: &Plan) {
        let (world, format) = (plan.edited_world(), self.format);
        self.chunks.set_builder(move |key, _| {
            let Chunk { meshes, generated } = world.build_chunk(*key);
            let surfaces = Surfaces::new(meshes, format);
            let digest = surfaces.digest();
            Ok(Built {
                surfaces,
                digest,
                generated,
            })
        });
    }
}

impl Piece {
    /// Takes the digest of new meshes, and says whether they must be uploaded.
    fn is_replaced_by(&mut self, digest: Option<u64>) -> bool {
        std::mem::replace(&mut self.digest, digest) != digest
            || digest.is_none()
            || !self.is_intact()
    }

    fn swap(&mut self, key: IVec3, horizon: &Horizon, style: &Style, plan: &Plan) {
        if let Some(next) = self.next.take() {
            self.drawn.show(
                next,
                corner_of(key, plan),
                horizon.shows(key, plan),
                style,
                plan,
            );
        }
    }
}

impl Loaded for Piece {
    fn unload(self, events: &mut Vec<Event>) {
        self.drawn.node.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.drawn.node.is_intact()
    }
}

fn corner_of(key: IVec3, plan: &Plan) -> DVec3 {
    BlockBox::cube(key, plan.settings.world.chunk_size())
        .min
        .as_dvec3()
}
