//! Marching cubes (Lorensen and Cline, 1987), over the three parts of the field at once.
//!
//! ```text
//! .   .   .   .   .      Each edge between a solid position (#) and one of air (.) gets a vertex.
//! .   .  _x___x__ .      The ground, `low` and `high` are each taken as straight along it, and
//! .  _x_/ #   #  \x      the vertex is where the one that decides crosses 0. So the ground's own
//! x_/ #   #   #   #      vertices lie exactly on the heightfield, whatever else is near.
//! ```
//!
//! Normals need one position of padding on every side. A lattice may be at most 64 positions high.

mod caps;
mod table;

use glam::{I64Vec3, Vec3};

use crate::Samples;
use crate::samples::Tag;
use table::{CASES, Edge};

/// The part of the field that put a vertex where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Maker {
    Ground,
    Added,
    Carved,
}

/// What is known of a vertex, besides its place.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub maker: Maker,
    pub tag: Tag,
    /// How far it is under the ground.
    pub depth: f32,
    /// The y of the ground's normal above it.
    pub flatness: f32,
}

/// Triangles that run clockwise when seen from the air.
#[derive(Default)]
pub struct Surface {
    /// In metres. Their x and z are from the origin that the marcher was given.
    pub positions: Vec<[f32; 3]>,
    /// Straight up, if there was no padding.
    pub normals: Vec<[f32; 3]>,
    pub marks: Vec<Mark>,
    pub indices: Vec<u32>,
}

pub struct Marcher<'a> {
    samples: &'a Samples,
    counts: [usize; 3],
    padding: usize,
    /// From the origin to the first position, in steps.
    first: [i32; 3],
    step: f32,
    /// For each column, a bit for each position: whether it is solid, and whether it is shaped.
    columns: Vec<[u64; 2]>,
}

impl Surface {
    pub fn triangles(&self) -> impl Iterator<Item = [Vec3; 3]> {
        let corners = self.indices.as_chunks().0.iter();
        corners.map(|corners: &[u32; 3]| corners.map(|it| self.positions[it as usize].into()))
    }

    pub fn push(&mut self, position: [f32; 3], normal: [f32; 3], mark: Mark) -> u32 {
        self.positions.push(position);
        self.normals.push(normal);
        self.marks.push(mark);
        self.positions.len() as u32 - 1
    }
}

/// How far from the first of two values the line through them crosses 0.
pub fn crossing(first: f32, second: f32) -> f32 {
    first / (first - second)
}

impl<'a> Marcher<'a> {
    /// `origin` is in steps, and `padding` is 0 or 1.
    pub fn new(samples: &'a Samples, origin: [i64; 2], padding: usize) -> Self {
        let (lattice, step) = (samples.lattice, samples.lattice.step as f32);
        let (counts, first) = (
            lattice.counts(),
            lattice.first - I64Vec3::new(origin[0], 0, origin[1]),
        );
        let [added, open] = [&samples.low, &samples.high].map(|values| signs(values));
        let (levels, all) = (lattice.levels(0.0), u64::MAX >> (64 - counts[1]));
        let column = |(number, height): (usize, &f32)| {
            let [added, open] =
                [&added, &open].map(|bits| bits_from(bits, number * counts[1]) & all);
            let buried = levels.partition_point(|y| y < height) as u32;
            let under = !u64::MAX.unbounded_shl(buried);
            [added | (open & under), added | (!open & all)]
        };
        let columns = samples.heights.iter().enumerate().map(column).collect();
        Self {
            samples,
            counts,
            padding,
            first: first.as_ivec3().into(),
            step,
            columns,
        }
    }

    /// Adds the triangles of each cell that has a shaped corner. In a square that `is_cut`, by its x
    /// and z from the origin, it adds those of the plain ground too.
    pub fn march(&self, is_cut: impl Fn(i32, i32) -> bool, surface: &mut Surface) {
        let ([width, height, depth], padding, cases) = (self.counts, self.padding, &*CASES);
        let inner = (u64::MAX >> (65 - height + 2 * padding)) << padding;
        // The vertices of two slices along z, plus 1. A number from before the last row is stale.
        let mut made = vec![[0u32; 3]; 2 * width * height];
        let mut row_starts = [surface.positions.len() as u32; 2];
        for z in padding..depth - 1 - padding {
            row_starts = [row_starts[1], surface.positions.len() as u32];
            for x in padding..width - 1 - padding {
                let corners = [0, 1, width, width + 1].map(|by| self.columns[z * width + x + by]);
                let (mut any, mut every, mut shaped) = (0, u64::MAX, 0);
                for [solid, is_shaped] in corners {
                    (any, every, shaped) = (any | solid, every & solid, shaped | is_shaped);
                }
                let mut crossed = (any | any >> 1) & !(every & every >> 1) & inner;
                let is_all_shaped = crossed & !(shaped | shaped >> 1) == 0;
                if !is_all_shaped && !is_cut(self.first[0] + x as i32, self.first[2] + z as i32) {
                    crossed &= shaped | shaped >> 1;
                }
                while crossed != 0 {
                    let y = crossed.trailing_zeros() as usize;
                    crossed &= crossed - 1;
                    let case = &cases[usize::from(self.case([x, y, z]))];
                    let mut vertices = [0; 16];
                    for (vertex, &edge @ [corner, bit]) in vertices.iter_mut().zip(case.edges()) {
                        let [x, y, at_z] = corner_of([x, y, z], corner);
                        let slot =
                            &mut made[((at_z & 1) * width + x) * height + y][usize::from(bit >> 1)];
                        if *slot <= row_starts[at_z - z] {
                            *slot = self.add_vertex([x, y, at_z], edge, surface) + 1;
                        }
                        *vertex = *slot - 1;
                    }
                    surface.indices.extend(
                        case.corners()
                            .iter()
                            .map(|it| vertices[usize::from(it & 15)]),
                    );
                }
            }
        }
    }

    fn case(&self, [x, y, z]: [usize; 3]) -> u8 {
        let width = self.counts[0];
        let pair = |by: usize| (self.columns[z * width + x + by][0] >> y & 3) as u8;
        pair(0) | pair(1) << 2 | pair(width) << 4 | pair(width + 1) << 6
    }

    fn position(&self, at: [usize; 3], offset: [f32; 3]) -> [f32; 3] {
        [0, 1, 2]
            .map(|axis| ((self.first[axis] + at[axis] as i32) as f32 + offset[axis]) * self.step)
    }

    /// `start` is the first corner of the edge.
    #[inline]
    fn add_vertex(&self, start: [usize; 3], [_, bit]: Edge, surface: &mut Surface) -> u32 {
        let (
            Samples {
                low,
                high,
                heights,
                tags,
                ..
            },
            [width, height, _],
        ) = (self.samples, self.counts);
        let way = corner_of([0; 3], bit);
        let first = start[2] * width + start[0];
        let columns = [first, first + way[2] * width + way[0]];
        let [a, b] = [
            columns[0] * height + start[1],
            columns[1] * height + start[1] + way[1],
        ];
        let y = (self.first[1] + start[1] as i32) as f32 * self.step;
        let ground = [
            heights[columns[0]] - y,
            heights[columns[1]] - (y + way[1] as f32 * self.step),
        ];

        // Counted from the solid end, a part that is not above 0 there has ended before the edge begins.
        let starts_solid = self.columns[first][0] >> start[1] & 1 == 1;
        let sign = if starts_solid { 1.0 } else { -1.0 };
        let end_of = |[first, second]: [f32; 2]| {
            let (solid, air) = if starts_solid {
                (first, second)
            } else {
                (second, first)
            };
            let crossed = if air > 0.0 {
                f32::INFINITY
            } else {
                sign * crossing(first, second)
            };
            if solid > 0.0 {
                crossed
            } else {
                f32::NEG_INFINITY
            }
        };
        let [added, carved, plain] = [[low[a], low[b]], [high[a], high[b]], ground].map(end_of);
        let (native, maker) = if carved < plain {
            (carved, Maker::Carved)
        } else {
            (plain, Maker::Ground)
        };
        let (end, maker) = if added > native {
            (added, Maker::Added)
        } else {
            (native, maker)
        };
        let share = sign * end;

        let mut position = self.position(start, way.map(|it| it as f32 * share));
        if maker == Maker::Ground && bit == 1 {
            position[1] = heights[first];
        }
        let solid = if starts_solid { a } else { b };
        let mut mark = Mark {
            maker,
            tag: if low[solid] > 0.0 {
                tags[solid]
            } else {
                tags[solid].native()
            },
            depth: ground[0] + (ground[1] - ground[0]) * share,
            flatness: 1.0,
        };
        let mut normal = Vec3::Y;
        if self.padding > 0 {
            let fall = |by: usize| heights[first - by] - heights[first + by];
            let upward = Vec3::new(fall(1), 2.0 * self.step, fall(width));
            mark.flatness = upward.y / upward.length();
            let values = if maker == Maker::Added { low } else { high };
            let outward = |at: usize| {
                Vec3::from([height, 1, width * height].map(|by| values[at - by] - values[at + by]))
            };
            normal = match maker {
                Maker::Ground => upward,
                // A trace of the edge itself settles it where the field is level.
                _ => {
                    outward(a).lerp(outward(b), share)
                        + Vec3::from(way.map(|it| it as f32)) * (1e-3 * sign)
                }
            };
        }
        surface.push(position, (normal / normal.length().max(1e-12)).into(), mark)
    }
}

fn corner_of([x, y, z]: [usize; 3], corner: u8) -> [usize; 3] {
    let corner = usize::from(corner);
    [x + (corner >> 1 & 1), y + (corner & 1), z + (corner >> 2)]
}

/// A bit for each value that is above 0, and some spare bytes.
fn signs(values: &[f32]) -> Vec<u8> {
    let mut flags = Vec::with_capacity(values.len() + 8);
    flags.extend(values.iter().map(|value| u8::from(*value > 0.0)));
    flags.extend([0; 7]);
    // The product gathers the lowest bit of each byte in the highest byte.
    let pack = |flags: &[u8; 8]| {
        (u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    };
    flags
        .as_chunks()
        .0
        .iter()
        .map(pack)
        .chain([0; 16])
        .collect()
}

fn bits_from(bytes: &[u8], first: usize) -> u64 {
    let window = bytes[first / 8..]
        .first_chunk()
        .copied()
        .unwrap_or_default();
    (u128::from_le_bytes(window) >> (first % 8)) as u64
}
