//! Editing blocks. None of it needs a loaded chunk.

use glam::IVec3;
use godot::global::Error;
use godot::prelude::*;
use worldloom_voxel::collision::PIECE_SIDE;
use worldloom_voxel::edits::{EditError, Shape, block_id, checked_voxel};
use worldloom_voxel::{AIR, Block, BlockBox, EditedWorld, Voxel, World, voxel};

use super::queries::{from_godot, in_blocks, side};
use super::{State, VoxelWorld};
use crate::framework::editing::{self, Editable, game_data};
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;
use crate::framework::generator::query::is_on_main_thread;
use crate::render::voxel::scenes;

#[godot_api(secondary)]
impl VoxelWorld {
    /// The bits of a state that count quarter turns, anticlockwise when seen from above.
    #[constant]
    const STATE_TURN: i32 = voxel::TURN as i32;
    /// A slab, stairs or mesh upside down, a pillar that lies, a torch on a wall, the upper half of a
    /// door, or a liquid that is falling.
    #[constant]
    const STATE_FLIPPED: i32 = voxel::FLIPPED as i32;
    /// A door that is open.
    #[constant]
    const STATE_OPEN: i32 = voxel::OPEN as i32;
    /// One of up to 15 steps of a plant's growth, or of a liquid's way from its source. One step moves
    /// a door's hinge to its other side.
    #[constant]
    const STATE_STAGE: i32 = voxel::STAGE as i32;

    /// Puts the block with this id at [param position], loaded or not; 0 digs. It shows, and is
    /// solid, within two frames. Edits last as long as this node, and go into its saves.
    #[func(gd_self)]
    fn set_block(
        mut this: Gd<Self>,
        position: Vector3i,
        block: i64,
        #[opt(default = 0)] state: i64,
    ) -> Error {
        let (position, voxel) = (from_godot(position), checked_voxel(block, state));
        if voxel.is_ok_and(|voxel| this.bind_mut().set_quickly(position, voxel)) {
            return Error::OK;
        }
        change(this, |world| world.set_voxel(position, voxel?))
    }

    /// Changes only the state of a block, to a number from 0 to 255. See [constant STATE_TURN].
    #[func(gd_self)]
    fn set_block_state(this: Gd<Self>, position: Vector3i, state: i64) -> Error {
        let position = from_godot(position);
        change(this, |world| {
            match world.one_block(position).map(|_| world.block(position))? {
                AIR => Err(EditError::Air),
                block => world.set_voxel(position, checked_voxel(block.into(), state)?),
            }
        })
    }

    /// Keeps a copy of up to 64 KiB of plain values with a block, such as what a chest holds. They are
    /// saved, undone and sent with it, and go when it becomes another type. An empty dictionary removes them.
    #[func(gd_self)]
    fn set_block_data(mut this: Gd<Self>, position: Vector3i, data: AnyDictionary) -> Error {
        match game_data::to_bytes(&data.iter_shared().collect(), "data:") {
            Ok(_) if data.is_empty() => {
                change(this, |world| world.set_data(from_godot(position), &[]))
            }
            Ok(bytes) => change(this, |world| {
                world.set_data(from_godot(position), bytes.as_slice())
            }),
            Err(failure) => this.bind_mut().state.outcome(Err(failure)),
        }
    }

    /// As [method set_block], but as a player would put it against the face with [param normal], while
    /// looking along [param facing]. Stairs rise away, a torch hangs on the wall, and a door gets both halves.
    #[func(gd_self)]
    fn place_block(
        this: Gd<Self>,
        position: Vector3i,
        block: i64,
        normal: Vector3i,
        facing: Vector3,
    ) -> Error {
        edit(this, block, |world, block| {
            world.place(
                from_godot(position),
                block,
                from_godot(normal),
                facing.to_array().into(),
            )
        })
    }

    /// Digs a block away, and with half of a door the other half too.
    #[func(gd_self)]
    fn remove_block(this: Gd<Self>, position: Vector3i) -> Error {
        change(this, |world| world.remove(from_godot(position)))
    }

    /// Opens or shuts both halves of the door at [param position].
    #[func(gd_self)]
    fn set_door_open(this: Gd<Self>, position: Vector3i, open: bool) -> Error {
        change(this, |world| {
            world.set_door_open(from_godot(position), open)
        })
    }

    /// The live [member VoxelWorldBlock.scene] of the block at [param position]; `null` if it has none now.
    #[func(gd_self)]
    fn get_block_scene(this: Gd<Self>, position: Vector3i) -> Option<Gd<Node3D>> {
        is_on_main_thread("VoxelWorld", "get_block_scene")
            .then(|| scenes::find(&this.upcast::<Node>(), position))?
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

impl VoxelWorld {
    /// Makes the edit if nothing else has to happen with it, since scripts call this in long loops.
    fn set_quickly(&mut self, position: IVec3, voxel: Voxel) -> bool {
        thread_local! {
            static SIGNAL: std::mem::ManuallyDrop<StringName> = std::mem::ManuallyDrop::new("blocks_changed".into());
        }
        let State {
            source, edits, own, ..
        } = &self.state;
        let is_simple = |world: &World| world.bounds().contains(position) && !world.has_data();
        let is_quick = !source.has_new_values()
            && source
                .good
                .as_ref()
                .is_some_and(|good| is_simple(&good.world))
            && !(edits.played.has_data() || edits.designed.has_data())
            && own.editing.sharing.steps.is_none()
            && !SIGNAL.with(|name| self.base().has_connections(&**name));
        if is_quick && self.active_layer().set(position, voxel) {
            let piece = BlockBox::cube(position >> PIECE_SIDE.ilog2(), PIECE_SIDE);
            match self
                .state
                .edited
                .last_mut()
                .filter(|last| piece.intersection(**last) == **last)
            {
                Some(last) => *last = last.union(BlockBox::of(position)),
                None => self.state.note_edit(BlockBox::of(position)),
            }
        }
        is_quick
    }
}

fn edit(
    this: Gd<VoxelWorld>,
    block: i64,
    with: impl FnOnce(&mut EditedWorld, Block) -> Result<BlockBox, EditError>,
) -> Error {
    change(this, |world| with(world, block_id(block)?))
}

/// Makes an edit in the layer that edits go to now.
pub(super) fn change(
    this: Gd<VoxelWorld>,
    with: impl FnOnce(&mut EditedWorld) -> Result<BlockBox, EditError>,
) -> Error {
    editing::run(this, |node| {
        let mut world = EditedWorld::new(node.refresh().source.last_good()?);
        // Moved, not cloned, or each edit would copy what it touches.
        world.edits = std::mem::take(node.active_layer());
        // Empty, if it was the design that moved: that never depends on what players have done.
        world.designed = node.state.edits.designed.clone();
        let changed = with(&mut world);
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
