//! A box of blocks that is apart from any world.

mod pasting;
mod text;
mod vox;

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::IVec3;
pub use vox::MAX_VOX_BYTES;

use crate::voxel::Orientation;
use crate::{AIR, Block, BlockBox, Voxel};

pub const MAX_SIDE: i32 = 512;
pub const MAX_VOLUME: u64 = 1 << 24;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Structure {
    size: IVec3,
    entries: Vec<Entry>,
    /// The entry of each block, in the order of [`BlockBox::positions`].
    cells: Vec<u16>,
    /// By the index of a block.
    data: BTreeMap<usize, Arc<[u8]>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Entry {
    voxel: Voxel,
    /// Its number in a MagicaVoxel palette, from 1, and its colour there.
    color: Option<(u8, [u8; 3])>,
}

/// Where a structure lies in a world.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    pub area: BlockBox,
    pub orientation: Orientation,
    /// Where its own least block is.
    start: IVec3,
}

impl Pose {
    /// `corner` is the least one of the box that it then fills.
    pub fn new(size: IVec3, corner: IVec3, orientation: Orientation) -> Self {
        let turned = BlockBox::spanning(IVec3::ZERO, orientation.apply(size - 1));
        let start = corner.saturating_sub(turned.min);
        Self {
            area: turned.moved(start),
            orientation,
            start,
        }
    }

    #[inline]
    pub fn inside(self, world: IVec3) -> IVec3 {
        self.orientation.inverse().apply(world - self.start)
    }

    pub fn outside(self, own: IVec3) -> IVec3 {
        self.start.saturating_add(self.orientation.apply(own))
    }
}

fn check_size(size: glam::I64Vec3) -> Result<(), String> {
    let fits = size.max_element() <= MAX_SIDE.into() && size.element_product() as u64 <= MAX_VOLUME;
    fits.then_some(()).ok_or_else(|| {
        let [x, y, z] = size.to_array();
        format!("is {x} × {y} × {z} blocks, but a structure may have at most {MAX_SIDE} along a side and {MAX_VOLUME} in all")
    })
}

impl Structure {
    pub fn size(&self) -> IVec3 {
        self.size
    }

    pub fn area(&self) -> BlockBox {
        BlockBox::new(IVec3::ZERO, self.size)
    }

    /// Air outside it.
    #[inline]
    pub fn voxel(&self, at: IVec3) -> Voxel {
        match self.area().contains(at) {
            true => self.entries[usize::from(self.cells[self.index_of(at)])].voxel,
            false => Voxel::AIR,
        }
    }

    /// Those that are not air.
    pub fn block_count(&self) -> usize {
        self.cells
            .iter()
            .filter(|it| self.entries[usize::from(**it)].voxel.block != AIR)
            .count()
    }

    pub fn has_data(&self) -> bool {
        !self.data.is_empty()
    }

    pub fn data(&self) -> impl Iterator<Item = (IVec3, &Arc<[u8]>)> {
        let position = |index: i32| {
            IVec3::new(
                index / self.size.y % self.size.x,
                index % self.size.y,
                index / self.size.y / self.size.x,
            )
        };
        self.data
            .iter()
            .map(move |(index, data)| (position(*index as i32), data))
    }

    /// The number and the colour of each entry of a MagicaVoxel palette that it uses, and its block.
    pub fn colors(&self) -> impl Iterator<Item = (u8, [u8; 3], Block)> {
        self.entries.iter().filter_map(|entry| {
            entry
                .color
                .map(|(number, color)| (number, color, entry.voxel.block))
        })
    }

    /// Gives each colour the block that `choose` has for it, if any.
    pub fn map_colors(&mut self, mut choose: impl FnMut(u8, [u8; 3]) -> Option<Block>) {
        for entry in &mut self.entries {
            let chosen = entry
                .color
                .and_then(|(number, color)| choose(number, color));
            entry.voxel = chosen.map_or(entry.voxel, Voxel::from);
        }
    }

    #[inline]
    fn index_of(&self, at: IVec3) -> usize {
        ((at.z * self.size.x + at.x) * self.size.y + at.y) as usize
    }
}
