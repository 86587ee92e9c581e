//! Meshes with light, tints, shapes and flowing liquids.
//!
//! Cubes still come from the greedy mesher. Its quads are only split where something changes across them.

use glam::{IVec3, Vec2, Vec3, Vec3Swizzles, ivec3};

use super::{Mesher, Meshes, Quad};
use crate::light::Light;
use crate::{Grid, Kind, Palette, Voxel};

// Flags in a vertex's code.
pub const LIQUID: u32 = 1 << 7;
pub const MODEL: u32 = 1 << 8;
/// A model sways, and a cube has its texture on its side.
pub const VARIANT: u32 = 1 << 9;
pub const GLOW: u32 = 1 << 10;
const DIRECTION: u32 = 11;
/// A model's UV has 12 bits for each part, from 0 to 4.
const UV_STEPS: f32 = 1024.0;

/// The light where there is none to work out.
const DAYLIGHT: [u8; 4] = [0, 0, 0, 255];

/// All positions count from the first meshed block, as a quad's do.
pub struct Builder<'a> {
    pub grid: &'a Grid,
    pub palette: &'a Palette,
    light: Option<Light>,
    tints: &'a dyn Fn(Vec2) -> Vec3,
    /// From one block of the grid to the next, along each axis.
    pub strides: IVec3,
    pub has_models: bool,
    /// Added to each position.
    offset: Vec3,
    meshes: &'a mut Meshes,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: Vec3,
    pub code: u32,
    pub light: [u8; 4],
    pub uv: Vec2,
}

impl Mesher {
    /// Adds a grid of up to 36 blocks a side to `meshes`, moved by `offset`. `light` is that of the whole
    /// grid, and is asked for only if there are faces. `tints` counts from the first meshed block.
    pub fn add_detailed(
        &mut self,
        grid: &Grid,
        palette: &Palette,
        light: impl FnOnce() -> Option<Light>,
        tints: &dyn Fn(Vec2) -> Vec3,
        offset: IVec3,
        meshes: &mut Meshes,
    ) {
        self.find::<true>(grid, palette);
        let (area, mut models) = (grid.area(), Vec::new());
        if palette.any(|kind| kind.flow.is_some()) {
            self.add_covered_liquids(grid, palette);
        }
        if palette.any(Kind::has_model) {
            grid.find(
                area,
                |block| palette.kind(block).has_model(),
                |at, _| models.push(at),
            );
        }
        let has_models = !models.is_empty();
        models.retain(|at| area.grown(-1).contains(*at));
        if self.quads.is_empty() && models.is_empty() {
            return;
        }
        let (size, offset) = (area.size(), offset.as_vec3());
        let strides = ivec3(size.y, 1, size.x * size.y);
        let mut builder = Builder {
            grid,
            palette,
            light: light(),
            tints,
            strides,
            has_models,
            offset,
            meshes,
        };
        let mut lattice = super::cubes::Lattice::default();
        self.quads
            .iter()
            .for_each(|quad| builder.add_cubes(quad, &mut lattice));
        models
            .into_iter()
            .for_each(|at| builder.add_model(at - area.min - 1));
    }

    /// A liquid's surface lies under the top of its block, and so shows even under a ceiling.
    fn add_covered_liquids(&mut self, grid: &Grid, palette: &Palette) {
        let (masks, size) = (&self.masks, grid.area().size());
        for (x, z) in (1..size.z - 1).flat_map(|z| (1..size.x - 1).map(move |x| (x, z))) {
            let column = (z * size.x + x) as usize;
            let [filled, denser, ..] = masks.columns[column];
            let mut covered = filled & !denser & denser >> 1 & masks.inner;
            while covered != 0 {
                let bit = covered.trailing_zeros();
                covered &= covered - 1;
                let (block, first) = (
                    grid.blocks()[masks.block_index(column, bit)],
                    [x, bit as i32, z].map(|it| (it - 1) as u8),
                );
                let top = Quad {
                    first,
                    face: 3,
                    size: [1; 2],
                    block,
                    darkness: [0; 4],
                };
                self.quads.extend(palette.kind(block).flow.map(|_| top));
            }
        }
    }
}

impl Builder<'_> {
    #[inline]
    pub fn index_of(&self, at: IVec3) -> usize {
        (at + 1).dot(self.strides) as usize
    }

    #[inline]
    pub fn voxel(&self, at: IVec3) -> Voxel {
        self.grid.voxel_at(self.index_of(at))
    }

    #[inline]
    pub fn flat_light(&self, index: usize) -> [u8; 4] {
        self.light
            .as_ref()
            .map_or(DAYLIGHT, |light| light.flat(index))
    }

    /// At the corner of a cell that is towards both `steps`.
    #[inline]
    pub fn corner_light(&self, index: usize, steps: [i32; 2]) -> [u8; 4] {
        self.light.as_ref().map_or(DAYLIGHT, |light| {
            light.smooth(index, steps.map(|it| it as isize))
        })
    }

    #[inline]
    pub fn push(&mut self, kind: &Kind, layer: u16, vertices: &[Vertex], triangles: &[u32]) {
        let mesh = &mut self.meshes[kind.pass];
        let first = mesh.next_index();
        mesh.indices
            .extend(triangles.iter().map(|corner| first + corner));
        for vertex in vertices {
            let tint = if kind.is_tinted {
                (self.tints)(vertex.position.xz())
            } else {
                Vec3::ONE
            };
            let [u, v] = (vertex.uv * UV_STEPS + 0.5)
                .to_array()
                .map(|it| (it as u32).min(4095));
            mesh.positions.push((vertex.position + self.offset).into());
            mesh.uvs.push([
                layer.into(),
                (vertex.code | if kind.glows() { GLOW } else { 0 }) as f32,
            ]);
            mesh.uv2s.push([packed_tint(tint), (u | v << 12) as f32]);
            mesh.colors
                .push(vertex.light.map(|part| f32::from(part) / 255.0));
        }
    }
}

/// A byte for each part, of which 128 is 1.
#[inline]
pub fn packed_tint(tint: Vec3) -> f32 {
    let [red, green, blue] = (tint * 128.0 + 0.5)
        .to_array()
        .map(|part| u32::from(part as u8));
    (red | green << 8 | blue << 16) as f32
}

/// The bits of a code for a model's normal, or for the way that a liquid moves.
#[inline]
pub fn packed_direction(direction: Vec3) -> u32 {
    let [x, y, z] = (direction * 7.0 + 8.5).to_array().map(|part| part as u32);
    (x | y << 4 | z << 8) << DIRECTION
}

/// The way back from a vertex's second UV and its code: its tint, and a model's UV and normal.
pub fn unpacked([tint, uv]: [f32; 2], code: u32) -> (Vec3, Option<(Vec2, Vec3)>) {
    let parts = |bits: u32, width: u32| {
        Vec3::from([0, 1, 2].map(|it| (bits >> (it * width) & ((1 << width) - 1)) as f32))
    };
    let model = || {
        (
            parts(uv as u32, 12).xy() / UV_STEPS,
            (parts(code >> DIRECTION, 4) - 8.0).normalize_or(Vec3::Y),
        )
    };
    (
        parts(tint as u32, 8) / 128.0,
        (code & MODEL != 0).then(model),
    )
}
