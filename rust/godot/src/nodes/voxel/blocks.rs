//! Reading, editing and finding blocks. None of it needs a loaded chunk.

use glam::{DVec3, IVec2, IVec3};
use godot::global::Error;
use godot::prelude::*;
use worldloom_voxel::edits::{EditError, Shape, block_id};
use worldloom_voxel::{Block, BlockBox, EditedWorld};

use super::{VoxelWorld, to_godot};
use crate::framework::editing::{self, Editable};
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;
use crate::framework::generator::query::{self, snapshot};

#[godot_api(secondary)]
impl VoxelWorld {
    /// The id of the block at [param position], loaded or not. 0 is air.
    #[func(gd_self)]
    fn get_block(this: Gd<Self>, position: Vector3i) -> i64 {
        snapshot(&this, Self::edited_world)
            .map_or(0, |world| world.block(from_godot(position)).into())
    }

    /// Puts the block with this id at [param position], loaded or not; 0 digs. It shows, and is
    /// solid, from the next frame. Edits last as long as this node, and go into its saves.
    #[func(gd_self)]
    fn set_block(this: Gd<Self>, position: Vector3i, block: i64) -> Error {
        edit(this, block, |world, block| {
            world.set_block(from_godot(position), block)
        })
    }

    /// Sets every block from one corner to the other, both included, up to about 312 on each side.
    /// What lies outside a bounded world is left out.
    #[func(gd_self)]
    fn fill_box(this: Gd<Self>, from: Vector3i, to: Vector3i, block: i64) -> Error {
        edit(this, block, |world, block| {
            world.fill(box_between(from, to), block)
        })
    }

    /// Sets every block whose middle is within [param radius] of [param center]. Both are in metres.
    #[func(gd_self)]
    fn fill_sphere(this: Gd<Self>, center: Vector3, radius: f64, block: i64) -> Error {
        edit(this, block, |world, block| {
            world.fill(sphere(world, center, radius), block)
        })
    }

    /// As [method set_block], but air stays air.
    #[func(gd_self)]
    fn paint_block(this: Gd<Self>, position: Vector3i, block: i64) -> Error {
        edit(this, block, |world, block| {
            world.paint(world.one_block(from_godot(position))?, block)
        })
    }

    /// As [method fill_box], but air stays air.
    #[func(gd_self)]
    fn paint_box(this: Gd<Self>, from: Vector3i, to: Vector3i, block: i64) -> Error {
        edit(this, block, |world, block| {
            world.paint(box_between(from, to), block)
        })
    }

    /// As [method fill_sphere], but air stays air.
    #[func(gd_self)]
    fn paint_sphere(this: Gd<Self>, center: Vector3, radius: f64, block: i64) -> Error {
        edit(this, block, |world, block| {
            world.paint(sphere(world, center, radius), block)
        })
    }

    /// The first block along a ray of up to 4096 blocks; empty if there is none. It has the block's
    /// `position` and id `block`, the `point` and `distance` of the hit in metres, and the `normal`
    /// of the face, so `position + normal` is where a new block goes.
    #[func(gd_self)]
    fn raycast(
        this: Gd<Self>,
        origin: Vector3,
        direction: Vector3,
        max_distance: f64,
        #[opt(default = false)] hit_liquids: bool,
    ) -> VarDictionary {
        let Some(world) = snapshot(&this, Self::edited_world) else {
            return VarDictionary::new();
        };
        let hit = world.raycast(
            in_blocks(&world, origin),
            in_blocks(&world, direction),
            max_distance / side(&world),
            hit_liquids,
        );
        let Some(hit) = hit else {
            return VarDictionary::new();
        };
        let distance = (hit.distance * side(&world)) as f32;
        vdict! {
            "position" => to_godot(hit.position),
            "normal" => to_godot(hit.normal),
            "block" => i64::from(hit.block),
            "distance" => distance,
            "point" => origin + direction.normalized_or_zero() * distance,
        }
    }

    /// A place for a player's feet: on dry ground or an island, with room to stand, as close as may
    /// be to [param near] (x and z). The default is the middle of a bounded world and the origin of
    /// an endless one. Returns [constant Vector3.INF] if there is no land within 512 blocks.
    #[func(gd_self)]
    fn get_spawn_point(this: Gd<Self>, #[opt(default = Vector2::INF)] near: Vector2) -> Vector3 {
        let Some(world) = snapshot(&this, Self::edited_world) else {
            return Vector3::INF;
        };
        let bounds = world.generated.bounds();
        let near = match near.is_finite() {
            true => in_blocks(&world, Vector3::new(near.x, 0.0, near.y))
                .floor()
                .as_ivec3(),
            false => (bounds.min + bounds.max) / 2,
        };
        let feet = world.spawn_point(IVec2::new(near.x, near.z));
        feet.map_or(Vector3::INF, |feet| {
            (to_godot(feet).to_vector3() + Vector3::new(0.5, 0.0, 0.5)) * side(&world) as f32
        })
    }

    /// The block that holds a point of this node's local space.
    #[func(gd_self)]
    fn local_to_block(this: Gd<Self>, position: Vector3) -> Vector3i {
        let block = |world| to_godot(in_blocks(&world, position).floor().as_ivec3());
        snapshot(&this, Self::edited_world)
            .map(block)
            .unwrap_or_default()
    }

    /// The middle of a block, in this node's local space.
    #[func(gd_self)]
    fn block_to_local(this: Gd<Self>, position: Vector3i) -> Vector3 {
        let side = query::world(&this).map_or(1.0, |world| world.settings().block_size);
        (position.to_vector3() + Vector3::splat(0.5)) * side
    }

    /// The id of the first of [member blocks] with this name; 0 for `"air"`, and -1 if there is none.
    #[func(gd_self)]
    fn get_block_id(this: Gd<Self>, name: GString) -> i64 {
        let (name, world) = (name.to_string(), query::world(&this));
        let found = world
            .iter()
            .flat_map(|world| &world.settings().blocks)
            .find(|block| block.name == name);
        found.map_or(if name == "air" { 0 } else { -1 }, |block| block.id.into())
    }
}

fn edit(
    this: Gd<VoxelWorld>,
    block: i64,
    change: impl FnOnce(&mut EditedWorld, Block) -> Result<BlockBox, EditError>,
) -> Error {
    editing::run(this, |node| {
        let mut world = EditedWorld::new(node.refresh().source.last_good()?);
        // Moved, not cloned, or each edit would copy what it touches.
        world.edits = std::mem::take(node.active_layer());
        // Empty, if it was the design that moved: that never depends on what players have done.
        world.designed = node.state.edits.designed.clone();
        let changed = block_id(block).and_then(|block| change(&mut world, block));
        *node.active_layer() = world.edits;
        let area = changed.map_err(|error| Failure::invalid(error.to_string()))?;
        if !area.is_empty() {
            node.note_changes(&[area]);
        }
        Ok(())
    })
}

fn box_between(from: Vector3i, to: Vector3i) -> Shape {
    Shape::Box(BlockBox::spanning(from_godot(from), from_godot(to)))
}

fn sphere(world: &EditedWorld, center: Vector3, radius: f64) -> Shape {
    Shape::Sphere {
        centre: in_blocks(world, center),
        radius: radius / side(world),
    }
}

fn side(world: &EditedWorld) -> f64 {
    world.generated.settings().block_size.into()
}

fn in_blocks(world: &EditedWorld, metres: Vector3) -> DVec3 {
    DVec3::from(metres.to_array().map(f64::from)) / side(world)
}

fn from_godot(position: Vector3i) -> IVec3 {
    position.to_array().into()
}
