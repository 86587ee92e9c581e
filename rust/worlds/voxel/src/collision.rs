//! Solid blocks as a few boxes, in pieces small enough to rebuild after every edit.

use glam::{IVec3, ivec3};

use crate::{BlockBox, EditedWorld, Grid, Palette};

/// The side of a piece in blocks, whatever the size of chunks.
pub const PIECE_SIDE: i32 = 16;

const SIDE: usize = PIECE_SIDE as usize;
const PADDED: usize = SIDE + 2;

impl EditedWorld {
    /// Boxes of solid blocks that do not overlap, counted from the piece's corner. They hold every
    /// solid block that a body can touch; boxes that are buried on all sides are left out.
    pub fn collision_boxes(&self, piece: IVec3) -> Vec<BlockBox> {
        let area = BlockBox::cube(piece, PIECE_SIDE).grown(1);
        let palette = self.generated.palette();
        if self.is_uniform(area, |block| palette.is_solid(block)) {
            return Vec::new();
        }
        boxes(&self.blocks(area), palette)
    }
}

pub(crate) fn boxes(grid: &Grid, palette: &Palette) -> Vec<BlockBox> {
    // A bit for each block of a column, by z and x.
    let mut solid = [[0u32; PADDED]; PADDED];
    for (bits, column) in solid
        .as_flattened_mut()
        .iter_mut()
        .zip(grid.blocks().chunks(PADDED))
    {
        *bits = column.iter().rev().fold(0, |bits, &block| {
            bits << 1 | u32::from(palette.is_solid(block))
        });
    }
    let exposed = |x: usize, z: usize| {
        let beside = solid[z][x - 1] & solid[z][x + 1] & solid[z - 1][x] & solid[z + 1][x];
        !(beside & solid[z][x] << 1 & solid[z][x] >> 1)
    };
    let mut open = solid.map(|row| row.map(|bits| bits & ((1 << SIDE) - 1) << 1));
    let mut boxes = Vec::new();
    for (x, z) in (1..=SIDE).flat_map(|z| (1..=SIDE).map(move |x| (x, z))) {
        while open[z][x] != 0 {
            let bottom = open[z][x].trailing_zeros();
            let height = (open[z][x] >> bottom).trailing_ones();
            let bits = ((1 << height) - 1) << bottom;
            let holds = |column: &u32| column & bits == bits;
            let width = open[z][x..=SIDE]
                .iter()
                .take_while(|column| holds(column))
                .count();
            let rows = open[z..=SIDE].iter();
            let length = rows
                .take_while(|row| row[x..x + width].iter().all(holds))
                .count();
            let mut is_exposed = false;
            for (x, z) in (z..z + length).flat_map(|z| (x..x + width).map(move |x| (x, z))) {
                open[z][x] &= !bits;
                is_exposed |= exposed(x, z) & bits != 0;
            }
            if is_exposed {
                let min = ivec3(x as i32, bottom as i32, z as i32) - 1;
                boxes.push(BlockBox::new(
                    min,
                    min + ivec3(width as i32, height as i32, length as i32),
                ));
            }
        }
    }
    boxes
}
