//! Takes meshes and collision shapes from a rule's mesh or scene.

use godot::classes::{
    ArrayMesh, CollisionShape3D, ConvexPolygonShape3D, CylinderShape3D, Mesh, MeshInstance3D,
    Shape3D, SurfaceTool,
};
use godot::prelude::*;
use worldloom_landscape::settings::ScatterRule;

use crate::framework::settings::Assets;

/// Shapes, each with its place in the model.
pub type Shapes = Vec<(Gd<Shape3D>, Transform3D)>;

/// The user's mesh, or the meshes of their scene joined into one.
pub fn mesh_of(rule: &ScatterRule, assets: &Assets) -> Option<Gd<Mesh>> {
    let Some(scene) = assets.get(&rule.scene) else {
        return assets.get(&rule.mesh);
    };
    let mut joined = ArrayMesh::new_gd();
    visit_scene(&scene, &mut |node, placement| {
        let Ok(part) = node.clone().try_cast::<MeshInstance3D>() else {
            return;
        };
        // A part with a visibility range that starts far away stands in for another.
        let Some(mesh) = part
            .get_mesh()
            .filter(|_| part.is_visible() && part.get_visibility_range_begin() == 0.0)
        else {
            return;
        };
        for surface in 0..mesh.get_surface_count() {
            let mut tool = SurfaceTool::new_gd();
            tool.append_from(&mesh, surface, placement);
            part.get_active_material(surface)
                .iter()
                .for_each(|material| tool.set_material(material));
            joined = tool
                .commit_ex()
                .existing(&joined)
                .done()
                .unwrap_or(joined.clone());
        }
    });
    (joined.get_surface_count() > 0).then(|| joined.upcast())
}

/// The scene's own shapes or a built-in rock's hulls, and otherwise a cylinder.
pub fn shapes_of(rule: &ScatterRule, assets: &Assets) -> Shapes {
    let mut shapes = Shapes::new();
    if !rule.collision_enabled {
        return shapes;
    }
    if let Some(scene) = assets.get(&rule.scene) {
        visit_scene(&scene, &mut |node, placement| {
            let Ok(holder) = node.clone().try_cast::<CollisionShape3D>() else {
                return;
            };
            let is_sensor = holder
                .get_parent()
                .is_some_and(|parent| parent.is_class("Area3D"));
            shapes.extend(
                holder
                    .get_shape()
                    .filter(|_| !holder.is_disabled() && !is_sensor)
                    .map(|shape| (shape, placement)),
            );
        });
    }
    let hulls = rule.built_in_model().map(|model| model.hulls());
    shapes.extend(hulls.iter().flatten().map(|corners| hull(corners)));
    if shapes.is_empty() {
        let (radius, height) = match rule.built_in_model().map(|model| model.shape()) {
            Some(shape) => (shape.trunk_radius, shape.height),
            None => (
                rule.foot_radius,
                mesh_of(rule, assets).map_or(0.0, |mesh| mesh.get_aabb().end().y),
            ),
        };
        shapes.extend((radius > 0.0 && height > 0.0).then(|| cylinder(radius, height)));
    }
    shapes
}

fn hull(corners: &[glam::Vec3]) -> (Gd<Shape3D>, Transform3D) {
    let points = corners.iter().map(|at| Vector3::from_array(at.to_array()));
    let mut shape = ConvexPolygonShape3D::new_gd();
    shape.set_points(&points.collect());
    (shape.upcast(), Transform3D::IDENTITY)
}

fn cylinder(radius: f32, height: f32) -> (Gd<Shape3D>, Transform3D) {
    let mut shape = CylinderShape3D::new_gd();
    shape.set_radius(radius);
    shape.set_height(height);
    (
        shape.upcast(),
        Transform3D::IDENTITY.translated(Vector3::UP * height / 2.0),
    )
}

/// Visits each node of a copy of `scene`, with its transform in the scene.
fn visit_scene(scene: &Gd<PackedScene>, visit: &mut dyn FnMut(&Gd<Node>, Transform3D)) {
    fn walk(node: &Gd<Node>, parent: Transform3D, visit: &mut dyn FnMut(&Gd<Node>, Transform3D)) {
        let placement = node
            .clone()
            .try_cast::<Node3D>()
            .map_or(parent, |node| parent * node.get_transform());
        visit(node, placement);
        node.get_children()
            .iter_shared()
            .for_each(|child| walk(&child, placement, visit));
    }
    if let Some(root) = scene
        .can_instantiate()
        .then(|| scene.instantiate())
        .flatten()
    {
        walk(&root, Transform3D::IDENTITY, visit);
        root.free();
    }
}
