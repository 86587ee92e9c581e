//! Finds the faces in one direction and merges them into rectangles.

use super::Quad;
use super::masks::{Masks, OCCLUDERS};
use super::occlusion::Front;
use crate::Block;

#[derive(Default)]
pub struct Faces {
    /// The outer columns stay empty, which ends every run.
    columns: Vec<Column>,
    /// The columns that have faces.
    busy: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Column {
    /// The faces that are in no quad yet.
    open: u64,
    /// The faces whose shading lets them merge along u, and along v.
    even: [u64; 2],
}

impl Faces {
    pub fn merge<const AXIS: usize, const SHADED: bool>(
        &mut self,
        masks: &Masks,
        blocks: &[Block],
        is_positive: bool,
        quads: &mut Vec<Quad>,
    ) {
        self.find::<AXIS, SHADED>(masks, is_positive);
        let columns = &mut self.columns[..];
        for &busy in &self.busy {
            let column = busy as usize;
            let [x, z] = [busy % masks.width as u32, busy / masks.width as u32];
            let front = Front::of::<AXIS>(masks, column, is_positive);
            while columns[column].open != 0 {
                let bit = columns[column].open.trailing_zeros();
                let block = blocks[masks.block_index(column, bit)];
                let size = match AXIS {
                    0 => take_wall(columns, masks, blocks, column, bit, masks.width),
                    1 => take_floor(columns, masks, blocks, column, bit),
                    _ => take_wall(columns, masks, blocks, column, bit, 1),
                };
                let is_shaded = SHADED && masks.columns[column][OCCLUDERS] >> bit & 1 != 0;
                quads.push(Quad {
                    first: [x, masks.bottom as u32 + bit, z].map(|part| (part - 1) as u8),
                    face: 2 * AXIS as u8 + u8::from(is_positive),
                    size: size.map(|length| length as u8),
                    block,
                    darkness: if is_shaded {
                        front.darkness(bit)
                    } else {
                        [0; 4]
                    },
                });
            }
        }
    }

    fn find<const AXIS: usize, const SHADED: bool>(&mut self, masks: &Masks, is_positive: bool) {
        let (width, count) = (masks.width, masks.columns.len());
        // Merging leaves no face open, so there is nothing to clear.
        self.columns.resize(count, Column::default());
        self.busy.clear();
        for row in (width..count - width).step_by(width) {
            for column in row + 1..row + width - 1 {
                let own = masks.columns[column];
                let ahead = match (AXIS, is_positive) {
                    (0, true) => masks.columns[column + 1],
                    (0, false) => masks.columns[column - 1],
                    (1, true) => own.map(|mask| mask >> 1),
                    (1, false) => own.map(|mask| mask << 1),
                    (_, true) => masks.columns[column + width],
                    (_, false) => masks.columns[column - width],
                };
                let open =
                    (0..4).fold(0, |open, level| open | own[level] & !ahead[level]) & masks.inner;
                if open == 0 {
                    continue;
                }
                let mut even = [u64::MAX; 2];
                if SHADED {
                    let front = Front::of::<AXIS>(masks, column, is_positive);
                    // Liquids and glass are not shaded.
                    even = front.even_faces().map(|even| even | !own[OCCLUDERS]);
                }
                self.columns[column] = Column { open, even };
                self.busy.push(column as u32);
            }
        }
    }
}

/// Closes the largest upright rectangle that starts at a face: upwards, then `step` by `step`.
#[inline(always)]
fn take_wall(
    columns: &mut [Column],
    masks: &Masks,
    blocks: &[Block],
    column: usize,
    bit: u32,
    step: usize,
) -> [usize; 2] {
    let run_at = |column| &blocks[masks.block_index(column, bit)..];
    let (start, run) = (columns[column], run_at(column));
    let most = ((start.open & start.even[0]) >> bit).trailing_ones() as usize;
    let mut height = 1;
    while height < most && run[height] == run[0] {
        height += 1;
    }
    let bits = ((1 << height) - 1) << bit;
    columns[column].open &= !bits;
    let mut length = 1;
    loop {
        let next = column + length * step;
        if start.even[1] & columns[next].even[1] & columns[next].open & bits != bits
            || run_at(next)[..height].iter().any(|&block| block != run[0])
        {
            return [height, length];
        }
        columns[next].open &= !bits;
        length += 1;
    }
}

/// Closes the largest level rectangle that starts at a face: along x, then along z.
#[inline(always)]
fn take_floor(
    columns: &mut [Column],
    masks: &Masks,
    blocks: &[Block],
    column: usize,
    bit: u32,
) -> [usize; 2] {
    let (start, block) = (columns[column], blocks[masks.block_index(column, bit)]);
    let joins = |columns: &[Column], next: usize, axis: usize| {
        (start.even[axis] & columns[next].even[axis] & columns[next].open) >> bit & 1 != 0
            && blocks[masks.block_index(next, bit)] == block
    };
    let mut width = 1;
    while joins(columns, column + width, 0) {
        width += 1;
    }
    let (mut row, mut length) = (column, 0);
    loop {
        for column in &mut columns[row..row + width] {
            column.open &= !(1 << bit);
        }
        (row, length) = (row + masks.width, length + 1);
        if !(row..row + width).all(|next| joins(columns, next, 1)) {
            return [width, length];
        }
    }
}
