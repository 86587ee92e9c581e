//! Cuts squares out of a chunk's heightfield, so that what is left shares every vertex along the cut.

use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;
use worldloom_mesh::MeshData;
use worldloom_terrain::HeightField;
use worldloom_terrain::chunk::Chunk;
use worldloom_terrain::math::range_of;

use super::Job;
use crate::marching::crossing;
use crate::{Lattice, Space};

/// A square is split into at most this many along each side to follow a hole.
const MAX_SPLIT: i64 = 32;

/// The vertices of a chunk's heightfield, for reading between them.
pub struct Sheet {
    pub heights: HeightField,
    /// To each of the next two levels of detail.
    pub slides: [HeightField; 2],
}

/// What is taken out of a chunk's mesh.
#[derive(Hash)]
pub struct Cuts {
    /// For each of its squares, in rows.
    squares: Vec<bool>,
    width: usize,
    /// How many cells of the lattice lie along a square.
    ratio: usize,
    /// For each quad of its skirts: whether it would stand in the open.
    skirts: Vec<bool>,
    has_holes: bool,
    /// The corners of each skirt that a cap replaces, as bits.
    capped: Vec<[[u32; 3]; 2]>,
}

/// A mesh whose triangles take in every vertex that lies on their edges.
struct Quilt<'a> {
    mesh: MeshData,
    sheet: &'a Sheet,
    /// By the bits of their x and z.
    known: FxHashMap<[u32; 2], u32>,
    /// For each line along x or z, by the bits of the other coordinate: the vertices that were added on it.
    lines: [FxHashMap<u32, Vec<u32>>; 2],
}

impl Sheet {
    pub fn of(chunk: &Chunk) -> Self {
        let vertices = &chunk.mesh.positions[..chunk.skirts_start[0]];
        let width = vertices.iter().take_while(|it| it[2] == 0.0).count();
        let field = |value: &dyn Fn(usize) -> f32| HeightField {
            xs: vertices[..width].iter().map(|it| it[0]).collect(),
            zs: vertices.iter().step_by(width).map(|it| it[2]).collect(),
            heights: (0..vertices.len()).map(value).collect(),
        };
        Self {
            heights: field(&|index| vertices[index][1]),
            slides: [0, 1].map(|slide| field(&|index| chunk.mesh.uv2s[index][slide])),
        }
    }

    pub fn slide_at(&self, x: f32, z: f32) -> [f32; 2] {
        self.slides.each_ref().map(|it| it.height_at(x, z))
    }
}

impl Cuts {
    pub(super) fn new(job: &Job, base: &Chunk, sheet: &Sheet) -> Self {
        let (lattice, ratio) = (job.lattice, (1 << job.level) / job.ground.step);
        let [width, depth] = [&sheet.heights.xs, &sheet.heights.zs].map(|axis| axis.len() - 1);
        let is_cut = |square: usize| {
            let [x, z] = [
                lattice.first.x + (square % width) as i64 * ratio,
                lattice.first.z + (square / width) as i64 * ratio,
            ];
            let mut cells = (0..ratio * ratio).map(|cell| [x + cell % ratio, z + cell / ratio]);
            x < lattice.last.x && z < lattice.last.z && cells.any(|[x, z]| job.survey.is_cut(x, z))
        };
        let squares = match job.survey.cuts_anything() {
            true => (0..width * depth).map(is_cut).collect(),
            false => vec![false; width * depth],
        };
        let mut cuts = Self {
            squares,
            width,
            ratio: ratio as usize,
            skirts: Vec::new(),
            has_holes: !job.holes.is_empty(),
            capped: Vec::new(),
        };
        let corner = lattice.space().min.with_y(0.0);
        let near = job.features.over(lattice.space().area(), lattice.step);
        for quad in base.mesh.indices[base.skirts_start[1]..].chunks(6) {
            let own = Space::around(
                quad.iter()
                    .map(|it| Vec3::from(base.mesh.positions[*it as usize]).as_dvec3()),
            );
            let space = Space {
                min: own.min + corner,
                max: own.max + corner,
            };
            let mut face = Lattice::covering(space, lattice.step);
            face.last -= glam::I64Vec3::new(1, 0, 1);
            let is_capped = near
                .sample_if_reached(face, &job.ground)
                .is_some_and(|it| it.has_shaped());
            let beside = space.area().grown(1.0);
            let [from, size] =
                [beside.min, beside.max - beside.min].map(|it| it.as_i64vec2().into());
            cuts.skirts
                .push(is_capped || job.holes.count(from, size) > 0);
            cuts.capped.extend(
                is_capped.then(|| {
                    [own.min, own.max].map(|it| it.as_vec3().to_array().map(f32::to_bits))
                }),
            );
        }
        cuts
    }

    pub fn changes_anything(&self) -> bool {
        self.has_holes || self.squares.contains(&true) || self.skirts.contains(&true)
    }

    /// Whether the cell with this x and z in its chunk is in a square that is cut out.
    pub fn has(&self, x: i32, z: i32) -> bool {
        let [x, z] = [x, z].map(|it| it as usize / self.ratio);
        x < self.width && self.squares.get(z * self.width + x) == Some(&true)
    }

    /// Boxes that hold all the ground and the skirts that are cut out over `columns`.
    pub(super) fn spans(&self, job: &Job, columns: Lattice) -> Vec<Space> {
        let ([left, top], heights) = (job.origin(), job.ground.heights(columns));
        let cut = columns.columns().filter(|[x, z]| {
            *x < columns.last.x
                && *z < columns.last.z
                && self.has((x - left) as i32, (z - top) as i32)
        });
        let square = |[x, z]: [i64; 2]| {
            let corners = [[x, z], [x + 1, z], [x, z + 1], [x + 1, z + 1]];
            let [low, high] = range_of(&corners.map(|[x, z]| heights[columns.column(x, z)]));
            let at = |[x, z]: [i64; 2], y: f32| {
                DVec3::new(
                    (x * columns.step) as f64,
                    y.into(),
                    (z * columns.step) as f64,
                )
            };
            Space::around([
                at(corners[0], low - columns.step as f32),
                at(corners[3], high),
            ])
        };
        let corner = job.lattice.space().min.with_y(0.0);
        let skirt = |ends: &[[u32; 3]; 2]| {
            Space::around(ends.map(|it| Vec3::from(it.map(f32::from_bits)).as_dvec3() + corner))
        };
        let skirts = self
            .capped
            .iter()
            .map(skirt)
            .filter(|it| it.area().overlaps(columns.space().area()));
        cut.map(square)
            .reduce(Space::union)
            .into_iter()
            .chain(skirts)
            .collect()
    }

    pub(super) fn apply(&self, job: &Job, base: &Chunk, sheet: &Sheet) -> MeshData {
        let mesh = MeshData {
            indices: Vec::new(),
            ..base.mesh.clone()
        };
        let mut quilt = Quilt {
            mesh,
            sheet,
            known: FxHashMap::default(),
            lines: Default::default(),
        };
        self.add_rims(job, &mut quilt);
        let (xs, zs, mut leaves) = (&sheet.heights.xs, &sheet.heights.zs, Vec::new());
        for (square, _) in self.squares.iter().enumerate().filter(|it| !*it.1) {
            let (x, z) = (square % self.width, square / self.width);
            let [corner, end] = [0, 1].map(|by| [xs[x + by] as i64, zs[z + by] as i64]);
            let least = ((1 << job.level) / MAX_SPLIT).max(1);
            quilt.split(
                job,
                corner,
                [end[0] - corner[0], end[1] - corner[1]],
                least,
                &mut leaves,
            );
        }
        for [a, b, c, d] in leaves {
            quilt.add_triangle(a, b, c);
            quilt.add_triangle(d, c, b);
        }
        let quads = base.mesh.indices[base.skirts_start[1]..]
            .chunks(6)
            .zip(&self.skirts);
        quilt
            .mesh
            .indices
            .extend(quads.filter(|it| !*it.1).flat_map(|it| it.0));
        quilt.mesh
    }

    /// Adds the vertices that marching cubes puts on the borders of the squares that are cut out.
    fn add_rims(&self, job: &Job, quilt: &mut Quilt) {
        let (lattice, step) = (job.lattice, job.ground.step as f32);
        let heights = job.ground.heights(lattice);
        for ([x, z], [dx, dz]) in lattice
            .columns()
            .flat_map(|column| [(column, [1, 0]), (column, [0, 1])])
        {
            let [column, row] = [(x - lattice.first.x) as i32, (z - lattice.first.z) as i32];
            let is_inside = x + dx <= lattice.last.x && z + dz <= lattice.last.z;
            let beside = [column - dz as i32, row - dx as i32];
            let is_cut_beside = beside[0] >= 0 && beside[1] >= 0 && self.has(beside[0], beside[1]);
            if !is_inside || self.has(column, row) == is_cut_beside {
                continue;
            }
            let ends = [
                heights[lattice.column(x, z)],
                heights[lattice.column(x + dx, z + dz)],
            ];
            let place = |share: f32, y: f32| {
                [
                    (column as f32 + dx as f32 * share) * step,
                    y,
                    (row as f32 + dz as f32 * share) * step,
                ]
            };
            quilt.vertex(place(0.0, ends[0]));
            quilt.vertex(place(1.0, ends[1]));
            let [low, high] = range_of(&ends).map(|it| (it / step).ceil() as i32);
            for y in (low..high).map(|level| level as f32 * step) {
                quilt.vertex(place(crossing(ends[0] - y, ends[1] - y), y));
            }
        }
    }
}

impl Quilt<'_> {
    /// The vertex at this x and z, which is made if there is none.
    fn vertex(&mut self, position @ [x, _, z]: [f32; 3]) -> u32 {
        let (xs, zs) = (&self.sheet.heights.xs, &self.sheet.heights.zs);
        let [(column, is_on_column), (row, is_on_row)] = [(xs, x), (zs, z)].map(|(axis, part)| {
            let index = ((part / axis[1]).ceil() as usize).min(axis.len() - 1);
            (index, axis[index] == part)
        });
        let nearest = row * xs.len() + column;
        if is_on_column && is_on_row {
            return nearest as u32;
        }
        *self
            .known
            .entry([x, z].map(f32::to_bits))
            .or_insert_with(|| {
                let (index, mesh) = (self.mesh.next_index(), &mut self.mesh);
                mesh.positions.push(position);
                mesh.normals.push(mesh.normals[nearest]);
                mesh.uvs.push([mesh.uvs[0][0] + x, mesh.uvs[0][1] + z]);
                mesh.uv2s.push(self.sheet.slide_at(x, z));
                self.lines[0].entry(z.to_bits()).or_default().push(index);
                self.lines[1].entry(x.to_bits()).or_default().push(index);
                index
            })
    }

    /// Adds the corners of each part of a rectangle that is not a hole to `leaves`.
    fn split(
        &mut self,
        job: &Job,
        corner: [i64; 2],
        size: [i64; 2],
        least: i64,
        leaves: &mut Vec<[u32; 4]>,
    ) {
        let origin = job.origin().map(|it| it * job.ground.step);
        let (area, holes) = (
            size[0] * size[1],
            job.holes
                .count([origin[0] + corner[0], origin[1] + corner[1]], size),
        );
        if area == 0 || holes == area {
            return;
        }
        if holes > 0 && size[0].max(size[1]) > least {
            let half = size.map(|side| (side + 1) / 2);
            for quarter in [[0, 0], [1, 0], [0, 1], [1, 1]] {
                let corner = [0, 1].map(|axis| corner[axis] + quarter[axis] * half[axis]);
                let size = [0, 1].map(|axis| {
                    if quarter[axis] == 0 {
                        half[axis]
                    } else {
                        size[axis] - half[axis]
                    }
                });
                self.split(job, corner, size, least, leaves);
            }
        } else if 2 * holes <= area {
            leaves.push([[0, 0], [1, 0], [0, 1], [1, 1]].map(|end| {
                let [x, z] = [0, 1].map(|axis| (corner[axis] + end[axis] * size[axis]) as f32);
                self.vertex([x, self.sheet.heights.height_at(x, z), z])
            }));
        }
    }

    /// The vertices after `from` on the way to `to`, along x or z.
    fn between(&self, from: u32, to: u32) -> Vec<u32> {
        let [start, end] = [from, to].map(|it| self.mesh.positions[it as usize]);
        let (line, along, across) = if start[2] == end[2] {
            (0, 0, 2)
        } else {
            (1, 2, 0)
        };
        let place = |index: &u32| self.mesh.positions[*index as usize][along];
        let is_inside = |it: &u32| (place(it) - start[along]) * (end[along] - place(it)) > 0.0;
        let on_line = self.lines[line]
            .get(&start[across].to_bits())
            .into_iter()
            .flatten();
        let mut found = Vec::from_iter(on_line.copied().filter(is_inside));
        found.sort_by(|a, b| place(a).total_cmp(&place(b)));
        if end[along] < start[along] {
            found.reverse();
        }
        found
    }

    /// `apex` is at its right angle. The triangles climb its two short sides as a ladder does.
    fn add_triangle(&mut self, apex: u32, first: u32, second: u32) {
        let [left, right] =
            [first, second].map(|end| self.between(apex, end).into_iter().chain([end]));
        let (mut left, mut right) = (left.peekable(), right.peekable());
        let (mut a, mut b) = (left.next().unwrap_or(first), right.next().unwrap_or(second));
        self.mesh.indices.extend([apex, a, b]);
        while left.peek().is_some() || right.peek().is_some() {
            if let Some(next) = left.next() {
                self.mesh
                    .indices
                    .extend([std::mem::replace(&mut a, next), next, b]);
            }
            if let Some(next) = right.next() {
                self.mesh
                    .indices
                    .extend([a, next, std::mem::replace(&mut b, next)]);
            }
        }
    }
}
