//! Which biome a column is in, and the ground and the plants that it gets from that.

use std::ops::Range;

use glam::{IVec2, IVec3, Vec2, Vec3, ivec3};
use worldloom_noise::{Noise2, Seed};

use super::columns::{Columns, plain_noise};
use super::tile::{COLUMNS, NO_GROUND, SIDE, Tile, WIDE, column_of, floor, inner, overlaps};
use crate::settings::{Biome, PlantRule, WorldSettings};
use crate::{AIR, Block, BlockBox, Grid};

/// Ground that rises faster than this is a cliff.
const STEEP: f32 = 1.15;
/// The most that a cliff's block reaches below the soil.
const MAX_CLIFF: i32 = 24;
pub const MAX_PLANT_SIZE: i32 = 8;

pub struct Biomes {
    /// Those that are on.
    pub all: Vec<Biome>,
    /// Warmth and rain, and a fine ripple on each that frays the borders.
    noises: [Noise2; 4],
    blend: f32,
    scale: f32,
    sea_level: i32,
    seed: Seed,
}

/// The noises over some columns.
pub struct Climate([Vec<f32>; 4]);

/// What the biomes make of a tile.
pub struct Cover {
    /// For each column.
    spots: Vec<Spot>,
    /// A bit for each biome that is here.
    pub present: u32,
    /// At the corners, with x fastest.
    tints: [Vec3; 4],
    /// Each with its column and its size.
    plants: Vec<(u16, Block, u8)>,
}

#[derive(Clone, Copy)]
pub struct Spot {
    pub biome: u8,
    /// How many blocks of cliff there are beyond the soil's depth, on steep ground.
    pub cliff: Option<u8>,
}

impl Biomes {
    pub fn new(settings: &WorldSettings, seed: Seed) -> Option<Self> {
        let (climate, seed) = (&settings.climate, seed.derive("biomes"));
        let all = Vec::from_iter(climate.biomes.iter().filter(|it| it.enabled).cloned());
        let wide = |purpose| plain_noise(seed.derive(purpose), climate.biome_scale * 1.6, 4, 0.42);
        let fine = |purpose| plain_noise(seed.derive(purpose), 11.0, 2, 0.7);
        (!all.is_empty()).then(|| Self {
            all,
            noises: [
                wide("warmth"),
                wide("rain"),
                fine("fray"),
                fine("more fray"),
            ],
            blend: climate.biome_blend,
            scale: climate.biome_scale,
            sea_level: if settings.sea.sea_enabled {
                settings.sea.sea_level as i32
            } else {
                NO_GROUND
            },
            seed,
        })
    }

    pub fn climate(&self, columns: Columns) -> Climate {
        Climate(self.noises.each_ref().map(|noise| columns.sample(noise)))
    }

    /// `ground` has a value for each of `columns`.
    pub fn spot(&self, climate: &Climate, columns: Columns, ground: &[f32], index: usize) -> Spot {
        let fray = Vec2::new(climate.0[2][index], climate.0[3][index]);
        let weather = climate.at(index) + fray * 1.5 * self.blend / self.scale;
        // Coasts stay sharp.
        let play = ((ground[index] - self.sea_level as f32) / 10.0).clamp(0.0, 0.7 * self.blend);
        let height = floor(ground[index] + fray.x * play);
        let misfits = self.all.iter().map(|biome| misfit(biome, weather, height));
        let best = (0..).zip(misfits).fold(
            (0, f32::MAX),
            |best, it| if it.1 < best.1 { it } else { best },
        );
        // The lesser of the slopes on both sides, so that the rim of a cliff keeps its soil.
        let sides = |stride: usize| {
            let [back, ahead] = [index.wrapping_sub(stride), index + stride]
                .map(|it| *ground.get(it).unwrap_or(&ground[index]));
            [ground[index] - back, ground[index] - ahead]
        };
        let [along_x, along_z] = [1, columns.side].map(sides);
        let slope =
            Vec2::from([along_x, along_z].map(|[a, b]| a.abs().min(b.abs()))) / columns.step as f32;
        // Far apart, columns miss the steepest parts.
        let limit = STEEP / (1.0 + 0.12 * columns.step.ilog2() as f32);
        let drop = along_x.into_iter().chain(along_z).fold(0.0, f32::max);
        let is_cliff = slope.length_squared() > limit * limit
            && self.all[usize::from(best.0)].cliff_block != 0;
        Spot {
            biome: best.0,
            cliff: is_cliff.then_some((drop as i32).min(MAX_CLIFF) as u8),
        }
    }

    /// The top block and the soil.
    pub fn blocks(&self, spot: Spot) -> [Block; 2] {
        let biome = &self.all[usize::from(spot.biome)];
        let ids = spot.cliff.map_or([biome.top_block, biome.soil_block], |_| {
            [biome.cliff_block; 2]
        });
        ids.map(|id| id as Block)
    }

    pub fn tint(&self, climate: &Climate, index: usize, ground: f32) -> Vec3 {
        // The sea has no grass, and must not pale that of its shores.
        let (weather, height) = (climate.at(index), floor(ground).max(self.sea_level + 2));
        let (mut sum, mut total) = (Vec3::ZERO, 0.0);
        for biome in &self.all {
            let nearness = 1.0 / (misfit(biome, weather, height) + 0.002);
            let weight = (nearness * nearness) * (nearness * nearness);
            (sum, total) = (sum + Vec3::from(biome.tint.0) * weight, total + weight);
        }
        sum / total
    }

    /// `ground` is that of the tile's wide square.
    pub fn cover(&self, origin: IVec2, ground: &[f32]) -> Cover {
        let columns = Tile::wide_columns(origin);
        let climate = self.climate(columns);
        let spots =
            Vec::from_iter((0..COLUMNS).map(|it| self.spot(&climate, columns, ground, inner(it))));
        let plant = |(column, spot): (usize, &Spot)| {
            let is_open = spot.cliff.is_none()
                && floor(ground[inner(column)]) >= self.sea_level.max(NO_GROUND + 1);
            let (block, size) =
                is_open.then(|| self.plant_at(*spot, columns.at(inner(column))))??;
            Some((column as u16, block, size))
        };
        let corners = [0, 1, WIDE, WIDE + 1].map(|step| inner(0) + step * SIDE as usize);
        Cover {
            present: spots.iter().fold(0, |bits, spot| bits | 1 << spot.biome),
            tints: corners.map(|index| self.tint(&climate, index, ground[index])),
            plants: spots.iter().enumerate().filter_map(plant).collect(),
            spots,
        }
    }

    fn plant_at(&self, spot: Spot, column: IVec2) -> Option<(Block, u8)> {
        /// The share of the ground that patches cover.
        const PATCHES: f32 = 0.2;
        let seed = self.seed.at(column.x.into(), column.y.into());
        let grows = |(index, rule): &(i64, &PlantRule)| {
            let (size, seed) = (rule.patch_size as i32, seed.with(*index));
            let share = if size > 0 {
                (rule.density / PATCHES).min(1.0)
            } else {
                rule.density
            };
            let is_in_patch = || {
                // The offset frays the squares of the lattice.
                let offset =
                    IVec2::from([1, 2].map(|it| (seed.with(it).unit() * size as f32) as i32));
                let patch = (column + offset).div_euclid(IVec2::splat(size));
                self.seed
                    .with(rule.block.into())
                    .at(patch.x.into(), patch.y.into())
                    .unit()
                    < rule.density / share
            };
            seed.unit() < share && (size == 0 || is_in_patch())
        };
        let (_, rule) = (0..)
            .zip(&self.all[usize::from(spot.biome)].plants)
            .find(grows)?;
        Some((
            rule.block as Block,
            1 + (seed.bits() % u64::from(rule.max_size)) as u8,
        ))
    }

    pub fn update_candidates(
        &self,
        tile: &Tile,
        cover: &Cover,
        heights: &Range<i32>,
        blocks: &mut Vec<Block>,
    ) {
        let here = self
            .all
            .iter()
            .enumerate()
            .filter(|it| cover.present >> it.0 & 1 != 0);
        for (_, biome) in here {
            let depth = 1 + biome.soil_depth as i32 + MAX_CLIFF;
            if overlaps(&(tile.ground.lowest - depth..tile.ground.highest), heights) {
                let ids = [biome.top_block, biome.soil_block, biome.cliff_block];
                blocks.extend(ids.into_iter().filter(|id| *id != 0).map(|id| id as Block));
            }
            if overlaps(
                &(tile.ground.lowest..tile.ground.highest + MAX_PLANT_SIZE),
                heights,
            ) {
                blocks.extend(biome.plants.iter().map(|rule| rule.block as Block));
            }
        }
    }

    /// Turns the top of the ground into that of its biome.
    pub fn dress(&self, tile: &Tile, cover: &Cover, part: BlockBox, grid: &mut Grid) {
        for (x, z) in part
            .columns()
            .take_while(|_| part.min.y < tile.ground.highest)
        {
            let (spot, top) = (
                cover.spots[column_of(x, z)],
                tile.ground.top(column_of(x, z)),
            );
            let depth = self.all[usize::from(spot.biome)].soil_depth as i32
                + i32::from(spot.cliff.unwrap_or(0));
            let heights = (top - 1 - depth).max(part.min.y)..top.min(part.max.y);
            let [turf, soil] = self.blocks(spot);
            for (y, block) in heights.clone().zip(grid.column_mut(x, z, heights)) {
                if *block != AIR {
                    *block = if y == top - 1 { turf } else { soil };
                }
            }
        }
    }

    /// Plants take only air. `land_at` gives a block under `part`, before anything grew.
    pub fn plant(
        &self,
        tile: &Tile,
        cover: &Cover,
        part: BlockBox,
        land_at: impl Fn(IVec3) -> Block,
        grid: &mut Grid,
    ) {
        let corner = part.min.div_euclid(IVec3::splat(SIDE)) * SIDE;
        for &(column, plant, size) in &cover.plants {
            let (top, place) = (tile.ground.top(column.into()), i32::from(column));
            let root = ivec3(corner.x + place % SIDE, top, corner.z + place / SIDE);
            let stem = BlockBox::of(root)
                .between(top..top + i32::from(size))
                .intersection(part);
            if stem.is_empty() {
                continue;
            }
            let under = root - IVec3::Y;
            let ground = if part.contains(under) {
                grid.get(under)
            } else {
                land_at(under)
            };
            if ground == self.blocks(cover.spots[usize::from(column)])[0] {
                let free = grid.column_mut(root.x, root.z, stem.heights()).iter_mut();
                free.filter(|block| **block == AIR)
                    .for_each(|block| *block = plant);
            }
        }
    }
}

impl Climate {
    #[inline]
    fn at(&self, index: usize) -> Vec2 {
        Vec2::new(self.0[0][index], self.0[1][index]) * 0.72 + 0.5
    }
}

impl Cover {
    pub fn biome(&self, x: i32, z: i32) -> usize {
        self.spots[column_of(x, z)].biome.into()
    }

    /// At a point that counts from the tile's corner.
    #[inline]
    pub fn tint(&self, point: Vec2) -> Vec3 {
        let (share, [a, b, c, d]) = (point / SIDE as f32, self.tints);
        a.lerp(b, share.x).lerp(c.lerp(d, share.x), share.y)
    }
}

/// A height that it does not allow counts for more than any climate.
#[inline]
fn misfit(biome: &Biome, weather: Vec2, height: i32) -> f32 {
    let gap = (biome.min_height - i64::from(height))
        .max(i64::from(height) - biome.max_height)
        .max(0);
    weather.distance_squared(Vec2::new(biome.temperature, biome.moisture))
        + 8.0 * gap.min(1000) as f32
}
