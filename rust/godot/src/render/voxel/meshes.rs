//! The chunks of blocks that are drawn.

use std::sync::Arc;

use glam::{DVec3, IVec3};
use godot::classes::{ArrayMesh, Material, MeshInstance3D};
use godot::prelude::*;
use worldloom_stream::Workers;
use worldloom_voxel::mesher::{self, standard_mesh};
use worldloom_voxel::{BlockBox, Changes, Chunk, PackedGrid};

use super::{Frame, Plan, Redoing, redo_edited, start_round};
use crate::framework::convert;
use crate::framework::generator::held::{Held, Parent};
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};
use crate::render::voxel::corner_of;

pub struct Meshes {
    chunks: ChunkLayer<IVec3, Chunk, Piece>,
    redoing: Redoing,
    maker: Maker,
}

/// Makes the nodes.
struct Maker {
    root: Parent<Node3D>,
    /// Opaque, cut-out and blended.
    materials: Vec<Gd<Material>>,
    format: Format,
}

/// For each material that is not a shader, and so needs ordinary vertices: the ambient occlusion.
type Format = [Option<f32>; 3];

#[derive(Default)]
struct Piece {
    /// `None` if it has no faces.
    node: Option<Held<MeshInstance3D>>,
    /// The material of each of its surfaces.
    passes: Vec<usize>,
    generated: Option<PackedGrid>,
}

impl Meshes {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            chunks: ChunkLayer::new(workers),
            redoing: Redoing::default(),
            maker: Maker {
                root: root.clone(),
                materials: Vec::new(),
                format: [None; 3],
            },
        }
    }

    pub fn apply(&mut self, plan: &Plan, changes: Changes, materials: Vec<Gd<Material>>) {
        let occlusion = plan.settings.display.ambient_occlusion;
        let format = [0, 1, 2]
            .map(|pass| (!materials[pass].is_class("ShaderMaterial")).then_some(occlusion));
        let is_reformatted = std::mem::replace(&mut self.maker.format, format) != format;
        self.maker.materials = materials;
        self.set_builder(plan);
        if changes.layout || is_reformatted {
            self.chunks.unload_all(&mut Vec::new());
        } else if changes.chunks {
            self.chunks.invalidate(|_| true);
        }
        self.chunks
            .iter_mut()
            .for_each(|(_, piece)| self.maker.configure(piece, plan));
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[BlockBox]) {
        self.set_builder(plan);
        let world = plan.edited_world();
        redo_edited(
            &mut self.chunks,
            &mut self.redoing,
            edited
                .iter()
                .map(|area| area.cubes_showing(world.generated.chunk_size())),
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
                self.maker
                    .show(&mut piece, key, &formatted(meshes, self.maker.format), plan);
                piece
            },
        );
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3]) {
        let limit = f64::from(plan.settings.display.max_view_distance as f32 * plan.block_size());
        let [width, _, depth] = plan
            .settings
            .world
            .settings()
            .size
            .map(|side| f64::from(side) * f64::from(plan.block_size()));
        // A world that fits within the limit is drawn whole, wherever the camera is.
        let is_small = plan.streaming.is_none() && width.max(depth) <= 2.0 * limit;
        let radius = if is_small {
            f64::INFINITY
        } else {
            plan.view_distance().min(limit)
        };
        let wishes = plan.wishes(plan.settings.world.chunk_size(), viewers, radius, |key| {
            self.chunks.get(key).is_some()
        });
        self.chunks.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        self.chunks.work(frame, |key, chunk, stale, _| {
            let mut piece = stale.unwrap_or_default();
            piece.generated = chunk.generated;
            self.maker.show(&mut piece, key, &chunk.meshes, plan);
            piece
        });
        start_round(&mut self.chunks, &mut self.redoing);
    }

    pub fn counts(&self) -> Counts {
        self.chunks
            .counts()
            .unless(!self.redoing.waiting().is_empty())
    }

    fn set_builder(&mut self, plan: &Plan) {
        let (world, format) = (plan.edited_world(), self.maker.format);
        self.chunks.set_builder(move |key, _| {
            let Chunk { meshes, generated } = world.build_chunk(*key);
            let meshes = formatted(meshes, format);
            Ok(Chunk { meshes, generated })
        });
    }
}

impl Maker {
    fn show(&mut self, piece: &mut Piece, key: IVec3, meshes: &mesher::Meshes, plan: &Plan) {
        piece.passes = (0..meshes.len())
            .filter(|&pass| !meshes[pass].indices.is_empty())
            .collect();
        if piece.passes.is_empty() {
            return piece.node.take().into_iter().for_each(Held::free);
        }
        let mut mesh = ArrayMesh::new_gd();
        piece
            .passes
            .iter()
            .for_each(|&pass| convert::add_surface(&mut mesh, &meshes[pass]));
        piece.node.take_if(|node| !node.is_intact());
        let is_new = piece.node.is_none();
        let make = || Held::new(MeshInstance3D::new_alloc());
        piece.node.get_or_insert_with(make).set_mesh(&mesh);
        self.configure(piece, plan);
        if let Some(node) = piece.node.as_mut().filter(|_| is_new) {
            let cube = BlockBox::cube(key, plan.settings.world.chunk_size());
            node.set_basis(Basis::from_scale(Vector3::splat(plan.block_size())));
            self.root.place(node, corner_of(cube, plan.block_size()));
            node.enter(&self.root.get());
        }
    }

    fn configure(&self, piece: &mut Piece, plan: &Plan) {
        let Some(node) = &mut piece.node else { return };
        let display = &plan.settings.display;
        node.set_layer_mask(display.render_layers);
        node.set_cast_shadows_setting(convert::shadows(display.cast_shadows));
        for (surface, &pass) in (0..).zip(&piece.passes) {
            node.get_mesh()
                .into_iter()
                .for_each(|mut mesh| mesh.surface_set_material(surface, &self.materials[pass]));
        }
    }
}

impl Loaded for Piece {
    fn unload(self, events: &mut Vec<Event>) {
        self.node.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.node.is_intact()
    }
}

fn formatted(mut meshes: mesher::Meshes, format: Format) -> mesher::Meshes {
    for (mesh, occlusion) in meshes.iter_mut().zip(format) {
        if let Some(strength) = occlusion {
            *mesh = standard_mesh(mesh, strength);
        }
    }
    meshes
}
