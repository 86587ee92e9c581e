//! Spreads light through a box with a word for each column, so one operation moves a whole column.
//!
//! The blocks that have at least some level are those with one more, those beside them, and the lamps
//! of that level. Fifteen such rounds, from the brightest down, give every level.

use std::ops::Range;

use glam::{IVec2, IVec3, Vec3Swizzles, ivec2};

use super::digest::{Digest, Marked};
use super::{DIVIDED, FIELD, MAX_LEVEL, OPEN, REACH};
use crate::edits::CELL_SIDE;
use crate::{BlockBox, EditedWorld};

/// Columns have x fastest, and bit 0 is the lowest block.
pub struct Region {
    /// The lit box and its margins.
    area: BlockBox,
    width: usize,
    open: Vec<u64>,
    /// The blocks that see the sky straight above. Empty if it lights everything.
    sunlit: Vec<u64>,
    lamps: Vec<Source<[u8; 3]>>,
    /// For each axis, the blocks that light can leave for the next. Empty if no shape is in the way.
    gates: [Vec<u64>; 3],
    divided: Vec<Source<u8>>,
}

#[derive(Clone, Copy)]
struct Source<T> {
    column: usize,
    bits: u64,
    with: T,
}

/// For each byte, its bits as the lowest of eight bytes.
static SPREAD: [u64; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < 256 * 8 {
        table[index / 8] |= ((index / 8) as u64 >> (index % 8) & 1) << (8 * (index % 8));
        index += 1;
    }
    table
};

impl Region {
    pub fn gather(world: &EditedWorld, lit: BlockBox, has_sky: bool) -> Self {
        let area = lit.grown(REACH);
        let count = area.size().xz().element_product() as usize;
        let mut region = Self {
            area,
            width: area.size().x as usize,
            open: vec![0; count],
            sunlit: vec![0; count * usize::from(has_sky)],
            lamps: Vec::new(),
            gates: Default::default(),
            divided: Vec::new(),
        };
        area.cubes(CELL_SIDE)
            .columns()
            .for_each(|(x, z)| region.gather_stack(world, ivec2(x, z)));
        if !region.divided.is_empty() {
            region.shut_gates();
        }
        region
    }

    /// Takes in the cells that stand on one another.
    fn gather_stack(&mut self, world: &EditedWorld, place: IVec2) {
        let (area, key) = (self.area, |y| IVec3::new(place.x, y, place.y));
        let (levels, cube) = (
            area.cubes(CELL_SIDE).heights(),
            BlockBox::cube(key(0), CELL_SIDE),
        );
        let part = cube.between(area.heights()).intersection(area);
        let own = |x: i32, z: i32| ((z - cube.min.z) * CELL_SIDE + x - cube.min.x) as usize;
        let digests = Vec::from_iter(levels.clone().map(|y| world.digest(key(y))));
        let (below, whole) = (
            area.min.y - levels.start * CELL_SIDE,
            u64::MAX >> (64 - area.size().y),
        );
        let stacked = |bits: &dyn Fn(&Digest) -> u32| {
            digests
                .iter()
                .rev()
                .fold(0, |word, it| word << CELL_SIDE | u128::from(bits(it)))
                >> below
        };
        let mut uncovered = Vec::new();
        for (x, z) in part.columns() {
            let (column, number) = (self.column_of(ivec2(x, z)), own(x, z));
            self.open[column] = stacked(&|it| it.open[number]) as u64 & whole;
            if let Some(sunlit) = self.sunlit.get_mut(column) {
                let shade = u128::BITS - stacked(&|it| it.shading[number]).leading_zeros();
                *sunlit = (u128::MAX << shade) as u64 & whole;
                uncovered.extend((*sunlit != 0).then_some((column, number)));
            }
        }
        if !uncovered.is_empty() {
            let top = world
                .generated
                .generator
                .top_over(cube)
                .min(world.generated.bounds().max.y);
            let generated = levels.end..top.div_euclid(CELL_SIDE) + 1;
            let edited = [&world.designed, &world.edits]
                .into_iter()
                .flat_map(|it| it.levels(place.x, place.y));
            let mut above = generated
                .clone()
                .chain(edited.filter(|y| *y >= levels.end.max(generated.end)));
            while let Some(y) = above.next().filter(|_| !uncovered.is_empty()) {
                let digest = world.digest(key(y));
                let covered = uncovered.extract_if(.., |it| digest.shading[it.1] != 0);
                covered.for_each(|(column, _)| self.sunlit[column] = 0);
            }
        }
        for (y, digest) in levels.zip(&digests) {
            let corner = key(y) * CELL_SIDE;
            let (lamps, divided) = (
                self.placed(corner, &digest.lamps),
                self.placed(corner, &digest.shutters),
            );
            self.lamps.extend(lamps);
            self.divided.extend(divided);
        }
    }

    fn placed<T: Copy>(&self, corner: IVec3, all: &[Marked<T>]) -> Vec<Source<T>> {
        let place = |it: &Marked<T>| {
            let at =
                corner.xz() + ivec2(it.column as i32 % CELL_SIDE, it.column as i32 / CELL_SIDE);
            let bits = (u128::from(it.bits) << (CELL_SIDE + corner.y - self.area.min.y)
                >> CELL_SIDE) as u64;
            let bits = bits & u64::MAX >> (64 - self.area.size().y);
            let is_inside =
                bits != 0 && self.area.contains(IVec3::new(at.x, self.area.min.y, at.y));
            is_inside.then(|| Source {
                column: self.column_of(at),
                bits,
                with: it.with,
            })
        };
        all.iter().filter_map(place).collect()
    }

    #[inline]
    fn column_of(&self, at: IVec2) -> usize {
        let local = at - self.area.min.xz();
        local.y as usize * self.width + local.x as usize
    }

    fn shut_gates(&mut self) {
        self.gates = [(); 3].map(|()| vec![u64::MAX; self.open.len()]);
        for &Source { column, bits, with } in &self.divided {
            for side in (0..6).filter(|side| with >> side & 1 != 0) {
                // A block's low side is the high one of the block before it.
                let (back, bits) = match side {
                    0 => (1, bits),
                    2 => (0, bits >> 1),
                    4 => (self.width, bits),
                    _ => (0, bits),
                };
                if let Some(before) = column.checked_sub(back) {
                    self.gates[side / 2][before] &= !bits;
                }
            }
        }
    }

    /// The cells of the lit box.
    pub fn spread(&self) -> Vec<u32> {
        let lit = self.area.grown(-REACH);
        let columns = Vec::from_iter(lit.columns().map(|(x, z)| self.column_of(ivec2(x, z))));
        let (mut cells, height) = (vec![0; lit.volume() as usize], lit.size().y as usize);
        let mut add = |planes: &[[u64; 4]], shift: u32| {
            for (planes, cells) in planes
                .iter()
                .zip(cells.chunks_exact_mut(height))
                .filter(|it| *it.0 != [0; 4])
            {
                let byte = |first: usize| {
                    let spread = |bit: usize| {
                        SPREAD[(planes[bit] >> (REACH as usize + 8 * first)) as u8 as usize] << bit
                    };
                    (0..4).fold(0, |word, bit| word | spread(bit)).to_le_bytes()
                };
                let levels: [[u8; 8]; 5] = std::array::from_fn(byte);
                cells
                    .iter_mut()
                    .zip(levels.as_flattened())
                    .for_each(|(cell, level)| *cell |= u32::from(*level) << shift);
            }
        };
        for part in 0..3 {
            let of_part = |it: &Source<[u8; 3]>| Source {
                column: it.column,
                bits: it.bits,
                with: it.with[part],
            };
            let lamps = Vec::from_iter(self.lamps.iter().map(of_part).filter(|it| it.with > 0));
            add(&self.levels(&lamps, &[], &columns), part as u32 * FIELD);
        }
        let open = |bits: usize| {
            Vec::from_iter(
                columns
                    .iter()
                    .map(|it| std::array::from_fn(|bit| self.open[*it] * u64::from(bit < bits))),
            )
        };
        add(
            &if self.sunlit.is_empty() {
                open(4)
            } else {
                self.levels(&[], &self.sunlit, &columns)
            },
            3 * FIELD,
        );
        add(&open(1), OPEN.ilog2());
        for source in &self.divided {
            let Ok(place) = columns.binary_search(&source.column) else {
                continue;
            };
            let heights = (0..height).filter(|y| source.bits >> (REACH as usize + y) & 1 != 0);
            heights.for_each(|y| cells[place * height + y] |= DIVIDED);
        }
        cells
    }

    /// The four bits of the level in each of `columns`. It is empty if all is dark.
    fn levels(&self, lamps: &[Source<u8>], sunlit: &[u64], columns: &[usize]) -> Vec<[u64; 4]> {
        if lamps.is_empty() && sunlit.iter().all(|it| *it == 0) {
            return Vec::new();
        }
        let (mut reached, size) = (sunlit.to_vec(), self.area.size().xz());
        reached.resize(self.open.len(), 0);
        let (mut next, mut planes) = (reached.clone(), vec![[0; 4]; columns.len()]);
        // No light is outside this.
        let [mut min, mut max] = if sunlit.is_empty() {
            [size, IVec2::ZERO]
        } else {
            [IVec2::ZERO, size]
        };
        let mut is_moving = false;
        for level in (1..=MAX_LEVEL).rev() {
            if is_moving {
                // What is farther out can no longer reach the lit box.
                let margin = IVec2::splat((MAX_LEVEL - level).into());
                (min, max) = ((min - 1).max(margin), (max + 1).min(size - margin));
                let rows = (min.y..max.y)
                    .filter(|_| min.x < max.x)
                    .map(|z| z as usize * self.width);
                is_moving = rows.fold(false, |has_moved, row| {
                    self.step(
                        &reached,
                        &mut next,
                        row + min.x as usize..row + max.x as usize,
                    ) | has_moved
                });
                std::mem::swap(&mut reached, &mut next);
            }
            is_moving |= level == MAX_LEVEL && !sunlit.is_empty();
            for lamp in lamps.iter().filter(|lamp| lamp.with == level) {
                let at = ivec2(
                    (lamp.column % self.width) as i32,
                    (lamp.column / self.width) as i32,
                );
                reached[lamp.column] |= lamp.bits;
                (min, max, is_moving) = (min.min(at), max.max(at + 1), true);
            }
            // A level's bit n says whether it is at least an odd number of multiples of 2ⁿ.
            for bit in 0..=level.trailing_zeros() as usize {
                let bits = columns
                    .iter()
                    .map(|column| reached[*column] & self.open[*column]);
                planes
                    .iter_mut()
                    .zip(bits)
                    .for_each(|(planes, bits)| planes[bit] ^= bits);
            }
        }
        planes
    }

    /// Moves the light into a part of a row. Returns whether any is new.
    #[inline]
    fn step(&self, from: &[u64], to: &mut [u64], row: Range<usize>) -> bool {
        let (width, count) = (self.width, row.len());
        let part = |all, offset: isize| -> &[u64] {
            &<[u64]>::split_at(all, row.start.wrapping_add_signed(offset)).1[..count]
        };
        let [own, left, right, back, front] =
            [0, -1, 1, -(width as isize), width as isize].map(|it| part(from, it));
        let (open, to, mut new) = (part(&self.open, 0), &mut to[row.clone()], 0);
        if self.divided.is_empty() {
            for at in 0..count {
                to[at] = own[at]
                    | (left[at] | right[at] | back[at] | front[at] | own[at] << 1 | own[at] >> 1)
                        & open[at];
                new |= to[at] ^ own[at];
            }
            return new != 0;
        }
        let [along_x, along_y, along_z] = self.gates.each_ref().map(|it| part(it, 0));
        let (from_left, from_back) = (
            part(&self.gates[0], -1),
            part(&self.gates[2], -(width as isize)),
        );
        for at in 0..count {
            let level = left[at] & from_left[at]
                | right[at] & along_x[at]
                | back[at] & from_back[at]
                | front[at] & along_z[at];
            to[at] = own[at]
                | (level | (own[at] & along_y[at]) << 1 | own[at] >> 1 & along_y[at]) & open[at];
            new |= to[at] ^ own[at];
        }
        new != 0
    }
}
