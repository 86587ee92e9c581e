//! The blocks of a box, in full and packed.

use std::ops::Range;

use glam::{IVec3, ivec3};

use crate::{Block, BlockBox, Voxel};

/// Every block of a box, in the order of [`BlockBox::positions`], so that a column is a slice.
#[derive(Clone, Debug)]
pub struct Grid {
    area: BlockBox,
    blocks: Vec<Block>,
    /// Empty until one is not 0.
    states: Vec<u8>,
}

impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        (self.area, &self.blocks) == (other.area, &other.blocks) && self.stated().eq(other.stated())
    }
}

impl Grid {
    pub fn filled(area: BlockBox, block: Block) -> Self {
        let blocks = vec![block; area.volume() as usize];
        Self {
            area,
            blocks,
            states: Vec::new(),
        }
    }

    pub fn from_fn(area: BlockBox, block: impl FnMut(IVec3) -> Block) -> Self {
        let blocks = area.positions().map(block).collect();
        Self {
            area,
            blocks,
            states: Vec::new(),
        }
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

    /// `position` must be in the box.
    #[inline]
    pub fn voxel(&self, position: IVec3) -> Voxel {
        self.voxel_at(self.index_of(position))
    }

    #[inline]
    pub fn set(&mut self, position: IVec3, voxel: Voxel) {
        self.set_at(self.index_of(position), voxel);
    }

    pub(crate) fn has_states(&self) -> bool {
        !self.states.is_empty()
    }

    #[inline]
    pub(crate) fn voxel_at(&self, index: usize) -> Voxel {
        Voxel::new(
            self.blocks[index],
            self.states.get(index).copied().unwrap_or(0),
        )
    }

    #[inline]
    pub(crate) fn set_at(&mut self, index: usize, voxel: Voxel) {
        self.blocks[index] = voxel.block;
        if voxel.state != 0 && self.states.is_empty() {
            self.states = vec![0; self.blocks.len()];
        }
        if let Some(state) = self.states.get_mut(index) {
            *state = voxel.state;
        }
    }

    /// What lies outside the box is left out.
    pub(crate) fn fill(&mut self, area: BlockBox, voxel: Voxel) {
        (area.intersection(self.area).positions()).for_each(|at| self.set(at, voxel));
    }

    /// Calls `visit` with each position in `within` whose block `is_wanted`.
    pub(crate) fn find(
        &self,
        within: BlockBox,
        is_wanted: impl Fn(Block) -> bool,
        mut visit: impl FnMut(IVec3, Voxel),
    ) {
        for (x, z) in within.columns() {
            let first = self.index_of(ivec3(x, within.min.y, z));
            let (column, mut done) = (&self.blocks[first..][..within.size().y as usize], 0);
            while done < column.len() {
                let run = done..done + run_length(&column[done..]);
                done = run.end;
                if is_wanted(column[run.start]) {
                    run.for_each(|y| {
                        visit(
                            ivec3(x, within.min.y + y as i32, z),
                            self.voxel_at(first + y),
                        )
                    });
                }
            }
        }
    }

    /// The index and the state of each block that has one.
    pub(crate) fn stated(&self) -> impl Iterator<Item = (u32, u8)> {
        (0..)
            .zip(self.states.iter().copied())
            .filter(|it| it.1 != 0)
    }

    /// It leaves the state as it is.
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
            states: self.stated().collect(),
        }
    }

    #[inline]
    pub(crate) fn index_of(&self, position: IVec3) -> usize {
        debug_assert!(self.area.contains(position));
        let (local, size) = (position - self.area.min, self.area.max - self.area.min);
        (local.z as usize * size.x as usize + local.x as usize) * size.y as usize + local.y as usize
    }
}

/// How many blocks equal the first.
pub(crate) fn run_length<T: Copy + PartialEq>(blocks: &[T]) -> usize {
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
    states: Box<[(u32, u8)]>,
}

impl PackedGrid {
    pub fn unpack(&self) -> Grid {
        let mut blocks = Vec::with_capacity(self.area.volume() as usize);
        for &(block, length) in &self.runs {
            blocks.resize(blocks.len() + usize::from(length), block);
        }
        let (area, states) = (self.area, Vec::new());
        let mut grid = Grid {
            area,
            blocks,
            states,
        };
        for &(index, state) in &self.states {
            grid.set_at(
                index as usize,
                Voxel::new(grid.blocks[index as usize], state),
            );
        }
        grid
    }

    pub fn byte_count(&self) -> usize {
        size_of_val(&*self.runs)
    }
}
