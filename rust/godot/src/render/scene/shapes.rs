//! Finds what is solid in a scene.

use godot::classes::{CollisionObject3D, CollisionShape3D, Mesh, Shape3D};
use godot::prelude::*;

use super::{Placed, bake_csg, visit};

/// Shapes, each with its place in the model.
pub type Shapes = Vec<(Gd<Shape3D>, Transform3D)>;

#[derive(Default)]
pub struct Solid {
    pub shapes: Shapes,
    /// The top of its meshes. A server export keeps their boxes, even where it strips them.
    pub height: f32,
}

impl Solid {
    pub fn of(scene: &Gd<PackedScene>) -> Self {
        let mut solid = Self::default();
        visit(scene, &mut |placed| {
            let shapes = shapes_of(placed.node).unwrap_or_default().into_iter();
            solid.shapes.extend(shapes.map(|it| (it, placed.placement)));
            solid.height = solid.height.max(top_of(placed).unwrap_or(0.0));
        });
        solid
    }
}

fn shapes_of(node: &Gd<Node>) -> Option<Vec<Gd<Shape3D>>> {
    if node.get("use_collision").booleanize() {
        return Some(vec![bake_csg(node, "bake_collision_shape")?]);
    }
    let parent = node.get_parent();
    let is_sensor = parent.as_ref().is_some_and(|it| it.is_class("Area3D"));
    if is_sensor || node.get("disabled").booleanize() {
        return None;
    }
    if let Ok(holder) = node.clone().try_cast::<CollisionShape3D>() {
        return Some(vec![holder.get_shape()?]);
    }
    // A CollisionPolygon3D has given its convex pieces to its body.
    let body = parent?.try_cast::<CollisionObject3D>().ok()?;
    let owners = body.get_shape_owners().to_vec().into_iter();
    let is_own = |owner: &u32| body.shape_owner_get_owner(*owner) == Some(node.clone().upcast());
    let owner = owners.map(|owner| owner as u32).find(is_own)?;
    (0..body.shape_owner_get_shape_count(owner))
        .map(|index| body.shape_owner_get_shape(owner, index))
        .collect()
}

fn top_of(placed: &Placed) -> Option<f32> {
    let node = placed.is_visible.then_some(placed.node)?;
    let own = || node.get("mesh").try_to::<Gd<Mesh>>().ok();
    let mesh = bake_csg(node, "bake_static_mesh").or_else(own)?;
    Some((placed.placement * mesh.get_aabb()).end().y)
}
