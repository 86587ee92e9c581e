//! Many blocks in one call.

use glam::IVec3;
use godot::global::Error;
use godot::prelude::*;
use worldloom_voxel::edits::block_id;
use worldloom_voxel::{AIR, Block, BlockBox, MAX_BLOCK, Removed, Voxel};

use super::VoxelWorld;
use super::blocks::change;
use super::queries::{block_count, blocks_in, from_godot, in_blocks, side};
use crate::framework::editing::game_data;
use crate::framework::failure::Failure;
use crate::framework::generator::sampler::Sampled;
use crate::render::voxel::to_godot;

/// Stands for an argument that was left out.
const NONE: Vector3i = Vector3i::MIN;

#[godot_api(secondary)]
impl VoxelWorld {
    /// The ids of a box as a [PackedInt32Array], as [method get_blocks_in] gives them. With no arguments
    /// it gives [member blocks].
    #[func(gd_self)]
    fn get_blocks(
        this: Gd<Self>,
        #[opt(default = NONE)] from: Vector3i,
        #[opt(default = NONE)] size: Vector3i,
    ) -> Variant {
        if [from, size] == [NONE; 2] {
            return this.upcast::<Object>().get("blocks");
        }
        let blocks = Self::snapshot(&this)
            .and_then(|world| blocks_in(&world, from, size, |it| it.block.into()));
        PackedInt32Array::from(Self::logged(&this, blocks).unwrap_or_default()).to_variant()
    }

    /// Sets a box of up to 16 million blocks, which starts at the [Vector3i] [param from] and has [param size].
    /// [param blocks] are ids in the order of [method get_blocks_in], and -1 leaves a block as it is.
    /// [param states] may give as many states. With an array as its only argument, it sets [member blocks].
    #[func(gd_self)]
    fn set_blocks(
        mut this: Gd<Self>,
        from: Variant,
        #[opt(default = NONE)] size: Vector3i,
        #[opt(default = &PackedInt32Array::new())] blocks: PackedInt32Array,
        #[opt(default = &PackedByteArray::new())] states: PackedByteArray,
    ) -> Error {
        if size == NONE && from.get_type() == VariantType::ARRAY {
            this.upcast::<Object>().set("blocks", &from);
            return Error::OK;
        }
        let (blocks, states) = (blocks.as_slice(), states.as_slice());
        let first = match checked(&from, size, blocks, states) {
            Ok(first) => first,
            Err(failure) => return this.bind_mut().state.outcome(Err(failure)),
        };
        let voxel = |at: IVec3| {
            let IVec3 { x, y, z } = at - first;
            let index = (x + size.x * (y + size.y * z)) as usize;
            let block = Block::try_from(blocks[index]).ok()?;
            Some(Voxel::new(
                block,
                states
                    .get(index)
                    .copied()
                    .filter(|_| block != AIR)
                    .unwrap_or(0),
            ))
        };
        change(this, |world| {
            world.write(
                BlockBox::new(first, first.saturating_add(from_godot(size))),
                voxel,
            )
        })
    }

    /// Clears a sphere of up to 64 blocks in radius, but for the blocks with the ids in [param spared].
    /// [param center] and [param radius] are in metres. It returns what it removed, as `positions` with
    /// their `blocks` and `states`, and the `data` of those that had any, by position. That is empty if it is refused.
    #[func(gd_self)]
    fn explode(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        #[opt(default = &PackedInt32Array::new())] spared: PackedInt32Array,
    ) -> VarDictionary {
        let mut report = VarDictionary::new();
        let mut removed = None;
        change(this, |world| {
            let spared: Vec<Block> = spared
                .as_slice()
                .iter()
                .map(|id| block_id((*id).into()))
                .collect::<Result<_, _>>()?;
            let (area, taken) =
                world.explode(in_blocks(world, center), radius / side(world), &spared)?;
            removed = Some(taken);
            Ok(area)
        });
        if let Some(Removed { blocks, data }) = removed {
            let data = data.iter().map(|(at, bytes)| {
                (
                    to_godot(*at).to_variant(),
                    game_data::from_bytes(bytes)
                        .unwrap_or_default()
                        .to_variant(),
                )
            });
            report.set(
                "positions",
                &Array::from_iter(blocks.iter().map(|it| to_godot(it.0))),
            );
            report.set(
                "blocks",
                &PackedInt32Array::from_iter(blocks.iter().map(|it| it.1.block.into())),
            );
            report.set(
                "states",
                &PackedByteArray::from_iter(blocks.iter().map(|it| it.1.state)),
            );
            report.set("data", &data.collect::<VarDictionary>());
        }
        report
    }
}

fn checked(
    from: &Variant,
    size: Vector3i,
    blocks: &[i32],
    states: &[u8],
) -> Result<IVec3, Failure> {
    let first = from
        .try_to()
        .map_err(|_| Failure::invalid(format!("from: must be a Vector3i, but is {from}")))?;
    let count = block_count(size)?;
    let cause = if blocks.len() != count {
        format!(
            "blocks: must hold {count} ids for that size, but holds {}",
            blocks.len()
        )
    } else if !states.is_empty() && states.len() != count {
        format!(
            "states: must be empty or hold {count}, but holds {}",
            states.len()
        )
    } else if let Some(index) = blocks
        .iter()
        .position(|id| !(-1..=MAX_BLOCK.into()).contains(id))
    {
        format!(
            "blocks[{index}]: must be from -1 to {MAX_BLOCK}, but is {}",
            blocks[index]
        )
    } else {
        return Ok(from_godot(first));
    };
    Err(Failure::invalid(cause))
}
