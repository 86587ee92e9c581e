//! Keeps bodies on top of ground that is edited under them. A heightfield has no inside, so
//! neither physics engine would push them out.

use godot::classes::{
    BoxShape3D, Engine, PhysicsBody3D, PhysicsShapeQueryParameters3D, ProjectSettings, RigidBody3D,
};
use godot::prelude::*;
use worldloom_terrain::HeightField;

/// Jolt counts each triangle of the ground as a hit, so a query takes a few hits, and the next one
/// leaves out their bodies.
const HITS_IN_A_QUERY: i32 = 32;
const MAX_QUERIES: usize = 256;
/// Bodies this near the changed ground are woken.
const MARGIN: f32 = 1.0;

/// The ground of a tile, whose corner is at `corner` under `root`, has gone from `old` to `new`.
pub fn carry(root: &Gd<Node3D>, corner: Vector3, old: &HeightField, new: &HeightField, layer: u32) {
    let Some(changed) = changed_space(old, new).filter(|_| may_query(root)) else {
        return;
    };
    let to_world = root.get_global_transform().translated_local(corner);
    let to_tile = to_world.affine_inverse();
    let size = Vector2::new(new.xs.len() as f32 - 1.0, new.zs.len() as f32 - 1.0);
    for mut body in bodies_in(root, to_world * changed.grow(MARGIN), layer) {
        let placement = to_tile * body.get_global_transform();
        let Vector3 { x, z, .. } = placement.origin;
        // A body on a border is lifted by one tile only.
        if (0.0..size.x).contains(&x)
            && (0.0..size.y).contains(&z)
            && let Some(bounds) = bounds_of(&body, placement)
        {
            let [before, after] = [old, new].map(|ground| ground.height_at(x, z));
            let lift = (after - before).min(after - bounds.position.y);
            if lift > 0.0 && bounds.end().y > before {
                let position = body.get_global_position() + to_world.basis * Vector3::UP * lift;
                body.set_global_position(position);
                body.force_update_transform();
            }
        }
        if let Ok(mut body) = body.try_cast::<RigidBody3D>() {
            body.set_sleeping(false);
        }
    }
}

/// The editor must not move the designer's nodes, and threaded physics answers only in its own frames.
fn may_query(root: &Gd<Node3D>) -> bool {
    let is_threaded = ProjectSettings::singleton().get_setting("physics/3d/run_on_separate_thread");
    let engine = Engine::singleton();
    root.is_inside_tree()
        && !engine.is_editor_hint()
        && (!is_threaded.booleanize() || engine.is_in_physics_frame())
}

fn changed_space(old: &HeightField, new: &HeightField) -> Option<Aabb> {
    let pairs = old.heights.iter().zip(&new.heights).enumerate();
    let column = |(index, (&before, &after)): (usize, (&f32, &f32))| {
        let (x, z) = (new.xs[index % new.xs.len()], new.zs[index / new.xs.len()]);
        let foot = Vector3::new(x, before.min(after), z);
        (before != after).then(|| Aabb::new(foot, Vector3::UP * (after - before).abs()))
    };
    pairs.filter_map(column).reduce(Aabb::merge)
}

/// Those that move by physics and stand on `layer`, each once.
fn bodies_in(root: &Gd<Node3D>, space: Aabb, layer: u32) -> Vec<Gd<PhysicsBody3D>> {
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

fn bounds_of(body: &Gd<PhysicsBody3D>, placement: Transform3D) -> Option<Aabb> {
    let owners = body.get_shape_owners();
    let owners = owners.as_slice().iter().map(|owner| *owner as u32);
    let boxes = owners
        .filter(|owner| !body.is_shape_owner_disabled(*owner))
        .flat_map(|owner| {
            let placement = placement * body.shape_owner_get_transform(owner);
            (0..body.shape_owner_get_shape_count(owner)).filter_map(move |index| {
                let outline = body.shape_owner_get_shape(owner, index)?.get_debug_mesh()?;
                Some(placement * outline.get_aabb())
            })
        });
    boxes.reduce(Aabb::merge)
}
