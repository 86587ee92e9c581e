//! Makes the nodes that draw a building.

use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::classes::{ArrayMesh, GeometryInstance3D, Mesh};
use godot::prelude::*;
use worldloom_building::{Material, Model};
use worldloom_mesh::PackedSurface;

use super::Plan;
use super::materials::Materials;
use crate::framework::convert;
use crate::framework::generator::held::Held;
use crate::framework::generator::layer::{Event, Loaded};

/// Nodes that are freed together.
#[derive(Default)]
pub struct Nodes(Vec<Held<Node3D>>);

impl Nodes {
    pub fn add(&mut self, root: &mut Gd<Node3D>, node: Gd<Node3D>) {
        self.0.push(Held::under(root, node));
    }

    pub fn set_visible(&mut self, is_visible: bool) {
        self.0
            .iter_mut()
            .for_each(|node| node.set_visible(is_visible));
    }
}

impl Loaded for Nodes {
    fn unload(self, events: &mut Vec<Event>) {
        self.0.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.0.is_intact()
    }
}

pub fn mesh(model: &Model, plan: &Plan, materials: &mut Materials) -> Gd<Mesh> {
    let mut mesh = ArrayMesh::new_gd();
    for (material, data) in model
        .surfaces
        .iter()
        .filter(|(_, data)| !data.indices.is_empty())
    {
        convert::add_surface(&mut mesh, data);
        let surface = mesh.get_surface_count() - 1;
        mesh.surface_set_material(surface, materials.get(*material, plan).as_ref());
    }
    mesh.upcast()
}

/// Takes a model's surfaces out of it, in the form that costs the main thread least.
pub fn pack(model: &mut Model) -> Vec<(Material, PackedSurface)> {
    let drawn = model
        .surfaces
        .drain(..)
        .filter(|(_, data)| !data.indices.is_empty());
    drawn
        .map(|(material, data)| (material, PackedSurface::with_normals(&data)))
        .collect()
}

pub fn packed_mesh(
    surfaces: &[(Material, PackedSurface)],
    plan: &Plan,
    materials: &mut Materials,
) -> Gd<Mesh> {
    let mut mesh = convert::packed_mesh(surfaces.iter().map(|it| &it.1));
    for (index, (material, _)) in (0..).zip(surfaces) {
        mesh.surface_set_material(index, materials.get(*material, plan).as_ref());
    }
    mesh.upcast()
}

/// Applies the display settings. With a `reach`, it is hidden unless a camera is about that near.
pub fn dress(node: &mut GeometryInstance3D, plan: &Plan, reach: Option<f32>, bounds: Aabb) {
    let display = &plan.settings.display;
    node.set_layer_mask(display.render_layers);
    if !display.cast_shadows {
        if node.get_cast_shadows_setting() == ShadowCastingSetting::SHADOWS_ONLY {
            node.set_layer_mask(0);
        }
        node.set_cast_shadows_setting(ShadowCastingSetting::OFF);
    }
    // The engine measures to the middle.
    if let Some(reach) = reach.filter(|_| node.get_visibility_range_end() == 0.0) {
        node.set_visibility_range_end(reach + bounds.size.length() / 2.0);
    }
}
