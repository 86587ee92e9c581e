//! Hollows out caverns and tunnels.
//!
//! A cavern is where one noise is high. A tunnel is where two others are both near zero: each is
//! zero on a winding sheet, and two sheets cross in a winding line. The noises are sampled at the
//! corners of small cells and blended between them, so most cells are ruled out by their corners.

use std::array;
use std::ops::Range;

use glam::{IVec3, ivec3};
use worldloom_noise::{Noise3, NoiseKind, NoiseSpec, Seed};

use super::tile::{Tile, column_of, overlaps};
use crate::settings::CaveSettings;
use crate::{AIR, Block, BlockBox, Grid};

const CELL: i32 = 4;

/// Caves are this much lower than wide, which gives them floors to walk on.
const FLATNESS: f64 = 0.6;

pub struct Caves {
    pub heights: Range<i32>,
    /// The caverns' noise, and the tunnels' two.
    noises: [Noise3; 3],
    cutoff: f32,
    tunnel_radius: f32,
    roof: i32,
    /// What fills them, and up to which height.
    pub liquid: (Block, i32),
}

/// The values at a cell's corners, with x fastest and z slowest.
type Corners = [f32; 8];

impl Caves {
    pub fn new(settings: &CaveSettings, seed: Seed) -> Option<Self> {
        let noise = |purpose, scale: f32, octaves, persistence| {
            let spec = NoiseSpec {
                kind: NoiseKind::Perlin,
                scale: [1.0, FLATNESS, 1.0].map(|share| share * f64::from(scale)),
                octaves,
                persistence,
                ..NoiseSpec::default()
            };
            Noise3::new(&spec, seed.derive(purpose))
        };
        settings.caves_enabled.then(|| Self {
            heights: settings.cave_min_height as i32..settings.cave_max_height as i32,
            noises: [
                noise("caverns", settings.cave_scale, settings.cave_octaves, 0.5),
                noise("tunnels", settings.tunnel_scale, 2, 0.35),
                noise("crossing tunnels", settings.tunnel_scale, 2, 0.35),
            ],
            cutoff: settings.cave_cutoff,
            // Near zero, the noise changes by about 1.4 over its scale.
            tunnel_radius: 0.7 * settings.tunnel_width / settings.tunnel_scale,
            roof: settings.cave_roof as i32,
            liquid: (
                settings.cave_liquid_block as Block,
                settings.cave_liquid_level as i32,
            ),
        })
    }

    pub fn may_open(&self, tile: &Tile, heights: &Range<i32>) -> bool {
        let heights = heights.start.max(self.heights.start)..heights.end.min(self.heights.end);
        overlaps(&(i32::MIN..tile.ground.highest), &heights)
            || tile
                .islands
                .iter()
                .any(|spans| overlaps(&spans.heights, &heights))
    }

    /// `parts` make up `area`.
    pub fn carve<'a>(
        &self,
        area: BlockBox,
        parts: impl Iterator<Item = (&'a Tile, BlockBox)>,
        grid: &mut Grid,
    ) {
        let mut lattice = None;
        for (tile, mut part) in parts.filter(|(tile, part)| self.may_open(tile, &part.heights())) {
            let lattice = lattice.get_or_insert_with(|| Lattice::new(&self.noises, area));
            let tops = tile.islands.iter().map(|spans| spans.heights.end);
            let top = tops.fold(tile.ground.highest, i32::max);
            part.min.y = part.min.y.max(self.heights.start);
            part.max.y = part.max.y.min(self.heights.end).min(top);
            for cell in part.cubes(CELL).positions() {
                let [cavern, first, second] = lattice.corners(cell);
                let has_cavern = cavern.iter().any(|&value| value > self.cutoff);
                let has_tunnel = self.nears_zero(&first) && self.nears_zero(&second);
                if has_cavern || has_tunnel {
                    let tunnel = has_tunnel.then_some([first, second]);
                    let blocks = BlockBox::cube(cell, CELL).intersection(part);
                    self.carve_cell(tile, blocks, has_cavern.then_some(cavern), tunnel, grid);
                }
            }
        }
    }

    fn nears_zero(&self, corners: &Corners) -> bool {
        corners.iter().any(|&value| value < self.tunnel_radius)
            && corners.iter().any(|&value| value > -self.tunnel_radius)
    }

    fn carve_cell(
        &self,
        tile: &Tile,
        blocks: BlockBox,
        cavern: Option<Corners>,
        tunnel: Option<[Corners; 2]>,
        grid: &mut Grid,
    ) {
        let squared_radius = self.tunnel_radius * self.tunnel_radius;
        for (x, z) in blocks.columns() {
            let column = column_of(x, z);
            let cavern = cavern.map(|corners| blend(&corners, x, z));
            let tunnel = tunnel.map(|pair| pair.map(|corners| blend(&corners, x, z)));
            let ceiling = tile.tunnel_ceiling.top(column);
            let cavern_ceiling = ceiling.min(tile.ground.top(column) - self.roof);
            let is_in_island = |y: i32, skin: i32| {
                let mut spans = tile.islands.iter().map(|spans| spans.at(column));
                spans.any(|span| (span.start + skin..span.end - skin).contains(&y))
            };
            for (y, block) in blocks
                .heights()
                .zip(grid.column_mut(x, z, blocks.heights()))
            {
                let step = y.rem_euclid(CELL) as usize;
                let is_cavern = cavern.is_some_and(|values| values[step] > self.cutoff)
                    && (y < cavern_ceiling || is_in_island(y, self.roof));
                let is_tunnel = tunnel
                    .is_some_and(|[a, b]| a[step] * a[step] + b[step] * b[step] < squared_radius)
                    && (y < ceiling || is_in_island(y, 0));
                if is_cavern || is_tunnel {
                    *block = if y < self.liquid.1 {
                        self.liquid.0
                    } else {
                        AIR
                    };
                }
            }
        }
    }
}

/// The values up one column of a cell.
#[inline]
fn blend(corners: &Corners, x: i32, z: i32) -> [f32; CELL as usize] {
    let mix = |a: f32, b: f32, at: i32| a + (b - a) * (at.rem_euclid(CELL) as f32 / CELL as f32);
    let along_x = |first: usize| mix(corners[first], corners[first + 1], x);
    let [low, high] = [0, 2].map(|first| mix(along_x(first), along_x(first + 4), z));
    array::from_fn(|y| mix(low, high, y as i32))
}

/// The noises at the corners of every cell that a box overlaps.
struct Lattice {
    first: IVec3,
    counts: IVec3,
    values: [Vec<f32>; 3],
}

impl Lattice {
    fn new(noises: &[Noise3; 3], area: BlockBox) -> Self {
        let cells = area.cubes(CELL);
        let [xs, ys, zs] = [0, 1, 2].map(|axis| {
            let corners = cells.min[axis]..=cells.max[axis];
            corners
                .map(|corner| f64::from(corner * CELL))
                .collect::<Vec<_>>()
        });
        let sample = |noise: &Noise3| {
            let mut values = vec![0.0; xs.len() * ys.len() * zs.len()];
            noise.fill_grid(&xs, &ys, &zs, &mut values);
            values
        };
        Self {
            first: cells.min,
            counts: cells.size() + 1,
            values: noises.each_ref().map(sample),
        }
    }

    #[inline]
    fn corners(&self, cell: IVec3) -> [Corners; 3] {
        let strides = ivec3(1, self.counts.x, self.counts.x * self.counts.y);
        let first = (cell - self.first).dot(strides) as usize;
        let (y, z) = (strides.y as usize, strides.z as usize);
        let offsets = [0, 1, y, y + 1, z, z + 1, z + y, z + y + 1];
        (self.values.each_ref()).map(|values| offsets.map(|offset| values[first + offset]))
    }
}
