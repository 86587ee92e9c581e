//! Keeps bodies on top of ground that is edited under them. Its shapes have no inside, so
//! neither physics engine would push them out.

use glam::DVec3;
use godot::classes::PhysicsBody3D;
use godot::prelude::*;
use worldloom_terrain::HeightField;
use worldloom_volume::Space;

use super::Plan;
use crate::framework::convert;
use crate::framework::generator::held::Parent;
use crate::framework::generator::riders::{bodies_in, may_query, wake};

/// Bodies this near the changed ground are woken.
const MARGIN: f32 = 1.0;
/// A body that is buried deeper than this stays, or filling a cave would throw it onto the hill above.
const MAX_LIFT: f32 = 8.0;
/// How far above its feet a body is tested for being buried.
const ANKLE: f32 = 0.1;

/// The ground of a tile, whose corner is at `corner`, has gone from `old` to `new`.
pub fn carry(
    root: &Parent<Node3D>,
    corner: DVec3,
    old: &HeightField,
    new: &HeightField,
    layer: u32,
) {
    let Some(changed) = changed_space(old, new).filter(|_| may_query(&root.get())) else {
        return;
    };
    let to_world = root.global_at(corner);
    let to_tile = to_world.affine_inverse();
    let size = Vector2::new(new.xs.len() as f32 - 1.0, new.zs.len() as f32 - 1.0);
    for mut body in bodies_in(&root.get(), to_world * changed.grow(MARGIN), layer) {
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
        wake(body);
    }
}

/// The solid in `space`, which is measured from `corner`, has been dug or filled.
pub fn unbury(root: &Parent<Node3D>, corner: DVec3, space: Space, plan: &Plan) {
    if !may_query(&root.get()) {
        return;
    }
    let (to_world, layer) = (
        root.global_at(corner),
        plan.settings.display.collision.collision_layer,
    );
    let space = Aabb::new(
        convert::vector(space.min),
        convert::vector(space.max - space.min),
    );
    for mut body in bodies_in(&root.get(), to_world * space.grow(MARGIN), layer) {
        if let Some(bounds) = bounds_of(
            &body,
            to_world.affine_inverse() * body.get_global_transform(),
        ) {
            let foot = Vector3 {
                y: bounds.position.y + ANKLE,
                ..bounds.center()
            };
            let lift = plan
                .terrain()
                .field()
                .floor_height(corner + convert::point(foot))
                - bounds.position.y;
            if (ANKLE..MAX_LIFT).contains(&lift) {
                let position = body.get_global_position() + to_world.basis * Vector3::UP * lift;
                body.set_global_position(position);
                body.force_update_transform();
            }
        }
        wake(body);
    }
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
