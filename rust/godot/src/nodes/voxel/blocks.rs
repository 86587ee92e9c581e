//! Editing blocks. None of it needs a loaded chunk.

use godot::global::Error;
use godot::prelude::*;
use worldloom_voxel::edits::{EditError, Shape, block_id};
use worldloom_voxel::{Block, BlockBox, EditedWorld};

use super::VoxelWorld;
use super::queries::{from_godot, in_blocks, side};
use crate::framework::editing::{self, Editable};
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;

#[godot_api(secondary)]
impl VoxelWorld {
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
