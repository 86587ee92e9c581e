//! Finds the game's bodies on ground that changes. Neither physics engine wakes them by itself.

use glam::DVec3;
use godot::classes::{
    BoxShape3D, Engine, PhysicsBody3D, PhysicsShapeQueryParameters3D, ProjectSettings, RigidBody3D,
};
use godot::prelude::*;

use super::held::Parent;

/// Jolt counts each triangle of the ground as a hit, so a query takes a few hits, and the next one
/// leaves out their bodies.
const HITS_IN_A_QUERY: i32 = 32;
const MAX_QUERIES: usize = 256;

/// `space` is measured from `corner`, in the generator's space.
pub fn wake_all_in(root: &Parent<Node3D>, corner: DVec3, space: Aabb, layer: u32) {
    if may_query(&root.get()) {
        let bodies = bodies_in(&root.get(), root.global_at(corner) * space, layer);
        bodies.into_iter().for_each(wake);
    }
}

pub fn wake(body: Gd<PhysicsBody3D>) {
    if let Ok(mut body) = body.try_cast::<RigidBody3D>() {
        body.set_sleeping(false);
    }
}

/// The editor must not move the designer's nodes, and threaded physics answers only in its own frames.
pub fn may_query(root: &Gd<Node3D>) -> bool {
    let is_threaded = ProjectSettings::singleton().get_setting("physics/3d/run_on_separate_thread");
    let engine = Engine::singleton();
    root.is_inside_tree()
        && !engine.is_editor_hint()
        && (!is_threaded.booleanize() || engine.is_in_physics_frame())
}

/// Those that move by physics and stand on `layer`, each once.
pub fn bodies_in(root: &Gd<Node3D>, space: Aabb, layer: u32) -> Vec<Gd<PhysicsBody3D>> {
    let mut shape = BoxShape3D::new_gd();
    shape.set_size(space.size);
    let mut query = PhysicsShapeQueryParameters3D::new_gd();
    query.set_shape(&shape);
    query.set_transform(Transform3D::IDENTITY.translated(space.center()));
    let world = root.get_world_3d();
    let Some(mut state) = world.and_then(|world| world.get_direct_space_state()) else {
        return Vec::new();
    };
    let (mut seen, mut bodies) = (Array::new(), Vec::new());
    for _ in 0..MAX_QUERIES {
        let hits = state
            .intersect_shape_ex(&query)
            .max_results(HITS_IN_A_QUERY)
            .done();
        for hit in hits.iter_shared() {
            let rid = hit.get_or_nil("rid").try_to().unwrap_or(Rid::Invalid);
            if !seen.contains(rid) {
                seen.push(rid);
                bodies.extend(hit.get_or_nil("collider").try_to::<Gd<PhysicsBody3D>>());
            }
        }
        if hits.len() < HITS_IN_A_QUERY as usize {
            break;
        }
        query.set_exclude(&seen);
    }
    bodies.retain(|body| {
        let is_fixed = body.is_class("StaticBody3D") || body.get("freeze").booleanize();
        !is_fixed && body.get_collision_mask() & layer != 0
    });
    bodies
}
