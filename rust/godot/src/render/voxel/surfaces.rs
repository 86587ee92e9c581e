//! A chunk's meshes on their way to the engine, and the node that shows them.

use std::hash::{Hash, Hasher};

use glam::DVec3;
use godot::classes::{ArrayMesh, Material, MeshInstance3D};
use godot::prelude::*;
use rustc_hash::FxHasher;
use worldloom_mesh::{MeshData, PackedSurface};
use worldloom_voxel::mesher::standard_mesh;

use super::Plan;
use crate::framework::convert;
use crate::framework::generator::held::{Held, Parent};

/// For each material that is not a shader, and so needs ordinary vertices: the ambient occlusion.
pub type Format = [Option<f32>; 3];

/// Made by a worker. Those with no triangles are left out.
pub struct Surfaces {
    /// The material of each.
    passes: Vec<usize>,
    packed: Vec<PackedSurface>,
    /// In place of `packed`, if any material is not a shader.
    unpacked: Vec<MeshData>,
}

/// A mesh that the engine has, with the material of each surface.
#[derive(Default)]
pub struct Uploaded(Option<Gd<ArrayMesh>>, Vec<usize>);

/// It has no node while there are no faces.
#[derive(Default)]
pub struct Drawn {
    pub node: Option<Held<MeshInstance3D>>,
    passes: Vec<usize>,
}

/// How the nodes of one kind are set up.
pub struct Style {
    pub root: Parent<Node3D>,
    pub materials: Vec<Gd<Material>>,
    pub may_cast_shadows: bool,
}

impl Surfaces {
    pub fn new(meshes: impl IntoIterator<Item = MeshData>, format: Format) -> Self {
        let (mut passes, mut packed, mut unpacked) = (Vec::new(), Vec::new(), Vec::new());
        for (pass, mesh) in meshes
            .into_iter()
            .enumerate()
            .filter(|it| !it.1.indices.is_empty())
        {
            passes.push(pass);
            match format[pass] {
                Some(occlusion) => unpacked.push(standard_mesh(&mesh, occlusion)),
                None if format != [None; 3] => unpacked.push(mesh),
                None => packed.push(PackedSurface::of(&mesh)),
            }
        }
        Self {
            passes,
            packed,
            unpacked,
        }
    }

    /// Tells whether a chunk has come out as before. `None` if that is not known.
    pub fn digest(&self) -> Option<u64> {
        let mut hasher = FxHasher::default();
        self.passes.hash(&mut hasher);
        (self.packed.iter())
            .for_each(|it| [&it.positions, &it.attributes, &it.indices].hash(&mut hasher));
        self.unpacked.is_empty().then(|| hasher.finish())
    }

    pub fn upload(self) -> Uploaded {
        let upload = || {
            let mut mesh = convert::packed_mesh(self.packed.iter());
            self.unpacked
                .iter()
                .for_each(|data| convert::add_surface(&mut mesh, data));
            mesh
        };
        Uploaded((!self.passes.is_empty()).then(upload), self.passes)
    }
}

impl Drawn {
    /// `corner` is in blocks. A new node starts as `is_visible` says.
    pub fn show(
        &mut self,
        Uploaded(mesh, passes): Uploaded,
        corner: DVec3,
        is_visible: bool,
        style: &Style,
        plan: &Plan,
    ) {
        self.passes = passes;
        let Some(mesh) = mesh else {
            return self.node.take().into_iter().for_each(Held::free);
        };
        self.node.take_if(|node| !node.is_intact());
        let is_new = self.node.is_none();
        let make = || Held::new(MeshInstance3D::new_alloc());
        self.node.get_or_insert_with(make).set_mesh(&mesh);
        self.configure(style, plan);
        if let Some(node) = self.node.as_mut().filter(|_| is_new) {
            node.set_basis(Basis::from_scale(Vector3::splat(plan.block_size())));
            node.set_visible(is_visible);
            style
                .root
                .place(node, corner * f64::from(plan.block_size()));
            node.enter(&style.root.get());
        }
    }

    pub fn set_visible(&mut self, is_visible: bool) {
        self.node
            .iter_mut()
            .for_each(|node| node.set_visible(is_visible));
    }

    pub fn configure(&mut self, style: &Style, plan: &Plan) {
        let Some(node) = &mut self.node else { return };
        let display = &plan.settings.display;
        node.set_layer_mask(display.render_layers);
        node.set_cast_shadows_setting(convert::shadows(
            display.cast_shadows && style.may_cast_shadows,
        ));
        for (surface, &pass) in (0..).zip(&self.passes) {
            let mesh = node.get_mesh().zip(style.materials.get(pass));
            mesh.into_iter()
                .for_each(|(mut mesh, material)| mesh.surface_set_material(surface, material));
        }
    }
}
