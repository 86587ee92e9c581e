//! The blocks of a box, in full and packed.

use std::ops::Range;

use glam::{IVec3, ivec3};

use crate::{Block, BlockBox};

/// Every block of a box, in the order of [`BlockBox::positions`], so that a column is a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    area: BlockBox,
    blocks: Vec<Block>,
}

impl Grid {
    pub fn filled(area: BlockBox, block: Block) -> Self {
        let blocks = vec![block; area.volume() as usize];
        Self { area, blocks }
    }

    pub fn from_fn(area: BlockBox, block: impl FnMut(IVec3) -> Block) -> Self {
        let blocks = area.positions().map(block).collect();
        Self { area, blocks }
    }

    pub fn area(&self) -> BlockBox {
        self.area
    }

    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// `position` must be in the box.
    #[inline]
    pub fn get(&self, position: IVec3) -> Block {
        self.blocks[self.index_of(position)]
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, position: IVec3) -> &mut Block {
        let index = self.index_of(position);
        &mut self.blocks[index]
    }

    /// The part of `heights` that is in the box, in one of the box's columns.
    #[inline]
    pub(crate) fn column_mut(&mut self, x: i32, z: i32, heights: Range<i32>) -> &mut [Block] {
        let low = heights.start.max(self.area.min.y);
        let high = heights.end.min(self.area.max.y);
        if low >= high {
            return &mut [];
        }
        let start = self.index_of(ivec3(x, low, z));
        &mut self.blocks[start..][..(high - low) as usize]
    }

    pub fn pack(&self) -> PackedGrid {
        let mut runs = Vec::new();
        let mut rest = &self.blocks[..];
        while let Some(&block) = rest.first() {
            let length = run_length(&rest[..rest.len().min(u16::MAX.into())]);
            runs.push((block, length as u16));
            rest = &rest[length..];
        }
        PackedGrid {
            area: self.area,
            runs: runs.into(),
        }
    }

    #[inline]
    fn index_of(&self, position: IVec3) -> usize {
        debug_assert!(self.area.contains(position));
        let (local, size) = (position - self.area.min, self.area.max - self.area.min);
        (local.z as usize * size.x as usize + local.x as usize) * size.y as usize + local.y as usize
    }
}

/// How many blocks equal the first.
pub(crate) fn run_length(blocks: &[Block]) -> usize {
    let first = blocks[0];
    let eights = blocks.as_chunks::<8>().0.iter();
    let whole = 8 * eights.take_while(|eight| **eight == [first; 8]).count();
    whole
        + blocks[whole..]
            .iter()
            .take_while(|block| **block == first)
            .count()
}

/// A [`Grid`] as runs of equal blocks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackedGrid {
    area: BlockBox,
    runs: Box<[(Block, u16)]>,
}

impl PackedGrid {
    pub fn unpack(&self) -> Grid {
        let mut blocks = Vec::with_capacity(self.area.volume() as usize);
        for &(block, length) in &self.runs {
            blocks.resize(blocks.len() + usize::from(length), block);
        }
        Grid {
            area: self.area,
            blocks,
        }
    }

    pub fn byte_count(&self) -> usize {
        size_of_val(&*self.runs)
    }
}
