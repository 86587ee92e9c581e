//! Solid blocks as a few boxes, in pieces small enough to rebuild after every edit.

use glam::{DVec3, IVec3, ivec3};
use worldloom_mesh::Lips;

use crate::{BlockBox, EditedWorld, Grid, Palette};

/// The side of a piece in blocks, whatever the size of chunks.
pub const PIECE_SIDE: i32 = 16;

const SIDE: usize = PIECE_SIDE as usize;
const PADDED: usize = SIDE + 2;

/// How far a lip reaches into its neighbour, in blocks.
pub const LIP_REACH: f32 = 0.5;

/// Solid blocks, with lips where their top goes on in another box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SolidBox {
    pub area: BlockBox,
    pub lips: Lips,
}

/// A bit for each solid block of a column, by z and x, with a margin of one block all round.
struct Columns([[u32; PADDED]; PADDED]);

impl EditedWorld {
    /// Boxes of solid blocks that do not overlap, counted from the piece's corner. They hold every
    /// solid block that a body can touch; boxes that are buried on all sides are left out.
    pub fn collision_boxes(&self, piece: IVec3) -> Vec<SolidBox> {
        let area = BlockBox::cube(piece, PIECE_SIDE).grown(1);
        let palette = self.generated.palette();
        if self.is_uniform(area, |block| palette.is_solid(block)) {
            return Vec::new();
        }
        boxes(&self.blocks(area), palette)
    }

    /// The solid block that a contact at `point` is with, and the face that `normal` is nearest to.
    /// A contact on an edge may lie just outside its block.
    pub fn block_touched(&self, point: DVec3, normal: DVec3) -> (IVec3, IVec3) {
        let (axis, mut face) = (normal.abs().max_position(), IVec3::ZERO);
        face[axis] = normal[axis].round().clamp(-1.0, 1.0) as i32;
        let inside = point - normal * 0.05;
        let own = inside.floor().as_ivec3();
        let distance = |block: &IVec3| {
            let corner = block.as_dvec3();
            inside.distance_squared(inside.clamp(corner, corner + 1.0))
        };
        let around = BlockBox::spanning(own, own).grown(1).positions();
        let solid = around.filter(|at| self.generated.palette().is_solid(self.block(*at)));
        let nearest = solid.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        (nearest.unwrap_or(own), face)
    }
}

pub(crate) fn boxes(grid: &Grid, palette: &Palette) -> Vec<SolidBox> {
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
    let (columns, mut boxes) = (Columns(solid), Vec::new());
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
                let size = ivec3(width as i32, height as i32, length as i32);
                columns.add_with_lips(BlockBox::new(min, min + size), &mut boxes);
            }
        }
    }
    boxes
}

impl Columns {
    /// How many solid blocks there are from under `top` downwards.
    fn depth(&self, at: IVec3, top: i32) -> i32 {
        (self.column(at) << (31 - top)).leading_ones() as i32
    }

    fn is_floor(&self, at: IVec3, top: i32) -> bool {
        self.column(at) >> top & 0b11 == 0b01
    }

    fn column(&self, at: IVec3) -> u32 {
        self.0[(at.z + 1) as usize][(at.x + 1) as usize]
    }

    /// A lip needs solid blocks against all of its side, so `area` is split until it has them.
    fn add_with_lips(&self, area: BlockBox, boxes: &mut Vec<SolidBox>) {
        let (top, height) = (area.max.y, area.size().y);
        let (within, beyond) = ([area.min, area.max - 1], [area.min - 1, area.max]);
        let mut sides = [[false; 2]; 2];
        for [side, end] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let (across, along) = (2 * side, 2 - 2 * side);
            let row = |line: [IVec3; 2]| {
                (area.min[along]..area.max[along]).map(move |step| {
                    let mut at = IVec3::splat(step);
                    at[across] = line[end][across];
                    at
                })
            };
            let is_join = |(own, next)| self.is_floor(own, top) && self.is_floor(next, top);
            if !row(within).zip(row(beyond)).any(is_join) {
                continue;
            }
            let depths = || row(beyond).map(|at| self.depth(at, top));
            let starts_backed = depths().next() > Some(0);
            let cut = match depths().position(|depth| (depth > 0) != starts_backed) {
                Some(step) => Some((along, area.min[along] + step as i32)),
                None => depths()
                    .min()
                    .filter(|it| *it < height)
                    .map(|it| (1, top - it)),
            };
            if let Some((axis, line)) = cut {
                let [mut low, mut high] = [area; 2];
                (low.max[axis], high.min[axis]) = (line, line);
                self.add_with_lips(low, boxes);
                return self.add_with_lips(high, boxes);
            }
            sides[side][end] = true;
        }
        let is_filled =
            |[x, z]: [usize; 2]| self.depth(ivec3(beyond[x].x, 0, beyond[z].z), top) >= height;
        let lips = Lips::new(sides, is_filled);
        boxes.push(SolidBox { area, lips });
    }
}
