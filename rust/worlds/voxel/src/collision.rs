//! Solid blocks as a few boxes, in pieces small enough to rebuild after every edit.

use std::hash::{DefaultHasher, Hash, Hasher};

use glam::{DVec3, IVec3, Vec3, ivec3};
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

/// All that is solid in a piece, counted from its corner.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solids {
    /// They do not overlap, and hold every cube that a body can touch. Those that are buried on all
    /// sides are left out.
    pub cubes: Vec<SolidBox>,
    /// The boxes of other shapes, each as two corners.
    pub boxes: Vec<[Vec3; 2]>,
    /// Convex shapes, each with the corner of its block.
    pub hulls: Vec<(IVec3, Vec<Vec3>)>,
}

impl Solids {
    /// `grid` holds a piece, and one block around it.
    pub(crate) fn of(grid: &Grid, palette: &Palette) -> Self {
        let (mut solids, inside) = (
            Self {
                cubes: boxes(grid, palette),
                ..Self::default()
            },
            grid.area().grown(-1),
        );
        let is_shape = |block| palette.is_solid(block) && !palette.is_solid_cube(block);
        if palette.any(|kind| kind.is_solid && kind.has_model()) {
            grid.find(inside, is_shape, |at, voxel| {
                match palette.model(voxel, |offset| grid.get(at + offset)) {
                    Some(model) if model.hull.is_empty() => {
                        solids.boxes.extend(
                            model
                                .boxes
                                .iter()
                                .map(|ends| ends.map(|end| end + (at - inside.min).as_vec3())),
                        );
                    }
                    model => solids
                        .hulls
                        .extend(model.map(|it| (at - inside.min, it.hull.clone()))),
                }
            });
        }
        [0, 2, 1]
            .into_iter()
            .for_each(|axis| solids.join_boxes(axis));
        solids
    }

    /// Equal solids have the same one, and others all but never.
    pub fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.cubes
            .iter()
            .for_each(|it| (it.area.min, it.area.max, it.lips).hash(&mut hasher));
        self.hulls.iter().for_each(|it| it.0.hash(&mut hasher));
        let points = self
            .boxes
            .as_flattened()
            .iter()
            .chain(self.hulls.iter().flat_map(|it| &it.1));
        points.for_each(|point| point.to_array().map(f32::to_bits).hash(&mut hasher));
        hasher.finish()
    }

    /// Makes one box of those that go on from each other, so that a floor of slabs has no seams.
    fn join_boxes(&mut self, axis: usize) {
        let section = |ends: &[Vec3; 2]| {
            ends.map(|end| [1, 2].map(|other| end[(axis + other) % 3].to_bits()))
        };
        self.boxes.sort_by(|a, b| {
            section(a)
                .cmp(&section(b))
                .then(a[0][axis].total_cmp(&b[0][axis]))
        });
        self.boxes.dedup_by(|next, kept| {
            let goes_on = section(next) == section(kept) && next[0][axis] == kept[1][axis];
            kept[1][axis] = if goes_on {
                next[1][axis]
            } else {
                kept[1][axis]
            };
            goes_on
        });
    }

    pub(crate) fn add(&mut self, other: Self, shift: IVec3) {
        self.cubes
            .extend(other.cubes.into_iter().map(|it| SolidBox {
                area: it.area.moved(shift),
                ..it
            }));
        self.boxes.extend(
            other
                .boxes
                .into_iter()
                .map(|ends| ends.map(|end| end + shift.as_vec3())),
        );
        self.hulls.extend(
            other
                .hulls
                .into_iter()
                .map(|(corner, points)| (corner + shift, points)),
        );
    }
}

/// A bit for each solid block of a column, by z and x, with a margin of one block all round.
struct Columns([[u32; PADDED]; PADDED]);

impl EditedWorld {
    pub fn solids(&self, piece: IVec3) -> Solids {
        let area = BlockBox::cube(piece, PIECE_SIDE).grown(1);
        let palette = self.generated.palette();
        if self.is_uniform(area, |block| palette.is_solid(block)) {
            return Solids::default();
        }
        Solids::of(&self.blocks(area), palette)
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

fn boxes(grid: &Grid, palette: &Palette) -> Vec<SolidBox> {
    // A bit for each block of a column, by z and x.
    let mut solid = [[0u32; PADDED]; PADDED];
    for (bits, column) in solid
        .as_flattened_mut()
        .iter_mut()
        .zip(grid.blocks().chunks(PADDED))
    {
        *bits = column.iter().rev().fold(0, |bits, &block| {
            bits << 1 | u32::from(palette.is_solid_cube(block))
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
