//! A slab of a grid as bits.

use crate::{Block, Grid, Palette};

/// The most blocks of a column that fit a word.
pub const MAX_HEIGHT: usize = u64::BITS as usize;

/// The mask of the blocks that darken corners: cut-out and opaque ones.
pub const OCCLUDERS: usize = 2;

#[derive(Default)]
pub struct Masks {
    /// For each column, with x fastest: the blocks that are at least liquid, glass, cut-out and
    /// opaque. Bit 0 is the lowest block.
    pub columns: Vec<[u64; 4]>,
    /// The number of columns along x.
    pub width: usize,
    /// The bits of the blocks to mesh.
    pub inner: u64,
    /// The height of bit 0 in the grid.
    pub bottom: usize,
    grid_height: usize,
}

impl Masks {
    pub fn read(&mut self, grid: &Grid, palette: &Palette, bottom: usize, height: usize) {
        let size = grid.area().size();
        (self.width, self.grid_height, self.bottom) = (size.x as usize, size.y as usize, bottom);
        self.inner = ((1 << (height - 2)) - 1) << 1;
        let columns = grid.blocks().chunks_exact(self.grid_height);
        self.columns.clear();
        self.columns
            .extend(columns.map(|column| read_column(&column[bottom..][..height], palette)));
    }

    /// Where a bit's block is in the grid.
    #[inline]
    pub fn block_index(&self, column: usize, bit: u32) -> usize {
        column * self.grid_height + self.bottom + bit as usize
    }
}

#[inline]
fn read_column(blocks: &[Block], palette: &Palette) -> [u64; 4] {
    const LOW_BITS: u64 = 0x0101_0101_0101_0101;
    // Multiplying by this moves the lowest bit of each byte into the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut masks = [0; 4];
    let (eights, rest) = blocks.as_chunks::<8>();
    for (index, eight) in eights.iter().enumerate() {
        let bytes = u64::from_le_bytes(eight.map(|block| palette.opacity(block) as u8));
        for (level, mask) in masks.iter_mut().enumerate() {
            *mask |= ((bytes >> level & LOW_BITS).wrapping_mul(GATHER) >> 56) << (8 * index);
        }
    }
    for (bit, &block) in (8 * eights.len()..).zip(rest) {
        for (level, mask) in masks.iter_mut().enumerate() {
            *mask |= (palette.opacity(block) as u64 >> level & 1) << bit;
        }
    }
    masks
}
