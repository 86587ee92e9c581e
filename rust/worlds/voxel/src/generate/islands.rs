//! The shapes of floating islands.

use std::ops::Range;

use glam::{IVec2, Vec2, ivec2};
use worldloom_noise::{Noise2, Seed};

use super::columns::{Columns, level_for, plain_noise};
use super::island_sites::Sites;
use super::tile::{column_of, floor, overlaps};
use crate::settings::{IslandTier, Placement};
use crate::{Block, BlockBox, Grid};

/// The blocks under the top at the very rim.
const RIM_THICKNESS: f32 = 2.0;

pub struct Tier {
    /// Its place in the settings.
    pub index: usize,
    pub settings: IslandTier,
    sites: Sites,
    outline: Noise2,
    /// The height of merged land.
    swell: Noise2,
    hills: Noise2,
    crags: Noise2,
    points_seed: Seed,
}

/// What a tier fills of each column of a tile.
#[derive(Default)]
pub struct Spans {
    /// The bottom, the top of the stone, and the top. Empty if the tile has no island.
    columns: Vec<[i16; 3]>,
    /// Holds all of them.
    pub heights: Range<i32>,
}

impl Spans {
    #[inline]
    pub fn at(&self, column: usize) -> Range<i32> {
        self.columns
            .get(column)
            .map_or(0..0, |&[bottom, _, top]| bottom.into()..top.into())
    }
}

/// A column's place on an island.
#[derive(Clone, Copy, Default)]
struct Footing {
    /// From 0 at the rim to 1 in the middle. There is no island at 0 or less.
    inland: f32,
    rim_height: f32,
    /// The island's size relative to the largest.
    size: f32,
}

impl Tier {
    pub fn new(index: usize, settings: &IslandTier, seed: Seed) -> Self {
        let seed = seed.derive("islands").with(settings.seed_offset);
        let noise = |purpose, scale, octaves, persistence| {
            plain_noise(seed.derive(purpose), scale, octaves, persistence)
        };
        let outline = match settings.placement {
            Placement::Separate => noise("outline", 0.8 * settings.max_radius, 3, 0.5),
            Placement::Merged => noise(
                "outline",
                1.5 * settings.scale,
                5,
                0.25 + 0.3 * settings.raggedness,
            ),
        };
        Self {
            index,
            settings: settings.clone(),
            sites: Sites::new(settings, seed.derive("sites")),
            outline,
            swell: noise("swell", 2.0 * settings.scale, 1, 0.5),
            hills: noise("hills", 64.0, 3, 0.4),
            crags: noise("crags", 11.0, 2, 0.6),
            points_seed: seed.derive("points"),
        }
    }

    /// The top, the soil and the stone.
    pub fn blocks(&self) -> [Block; 3] {
        let tier = &self.settings;
        [tier.top_block, tier.soil_block, tier.stone_block].map(|id| id as Block)
    }

    /// Holds every island.
    pub fn heights(&self) -> Range<i32> {
        let tier = &self.settings;
        let low = tier.height - tier.height_variation - tier.depth - RIM_THICKNESS;
        floor(low) - 1..floor(tier.height + tier.height_variation + tier.hill_height) + 1
    }

    /// `below` is the top of what lies under each column, and is raised to the islands' tops.
    pub fn spans(&self, places: Columns, below: &mut [i32]) -> Spans {
        let footings = match self.settings.placement {
            Placement::Separate => self.separate_footings(places),
            Placement::Merged => self.merged_footings(places),
        };
        if footings.iter().all(|footing| footing.inland <= 0.0) {
            return Spans::default();
        }
        let tier = &self.settings;
        let [hills, crags] = [&self.hills, &self.crags].map(|noise| places.sample(noise));
        let mut columns = vec![[0; 3]; places.count()];
        let (mut lowest, mut highest) = (i32::MAX, i32::MIN);
        for (column, footing) in footings.iter().enumerate().filter(|(_, f)| f.inland > 0.0) {
            let Footing {
                inland,
                rim_height,
                size,
            } = *footing;
            let dome = inland * (2.0 - inland);
            let rise = tier.hill_height * size * dome * (0.55 + 0.45 * hills[column]);
            let top = floor(rim_height + rise);
            let point = self.hanging_point(places.at(column), size);
            // A bowl that ends in a keel, with points that grow longer away from the rim.
            let body = 0.2 * inland.sqrt() + 0.36 * inland;
            let roughness = (0.36 * point + 0.08 * crags[column]) * dome.sqrt();
            let hang = tier.depth * size * (body + roughness).clamp(0.0, 1.0);
            let bottom =
                floor(rim_height - RIM_THICKNESS - hang).max(below[column] + tier.clearance as i32);
            if bottom < top {
                let soil = floor(tier.soil_depth as f32 * (1.0 + 0.6 * crags[column]) + 0.5);
                columns[column] = [bottom, (top - 1 - soil).max(bottom), top].map(|y| y as i16);
                (lowest, highest, below[column]) = (lowest.min(bottom), highest.max(top), top);
            }
        }
        Spans {
            columns,
            heights: lowest..highest,
        }
    }

    pub fn fill(&self, spans: &Spans, part: BlockBox, grid: &mut Grid) {
        if !overlaps(&spans.heights, &part.heights()) {
            return;
        }
        let [turf, soil, stone] = self.blocks();
        for (x, z) in part.columns() {
            let [bottom, stone_top, top] = spans.columns[column_of(x, z)].map(i32::from);
            if bottom < top {
                for (block, low, high) in [
                    (stone, bottom, stone_top),
                    (soil, stone_top, top - 1),
                    (turf, top - 1, top),
                ] {
                    grid.column_mut(x, z, low.max(part.min.y)..high.min(part.max.y))
                        .fill(block);
                }
            }
        }
    }

    fn separate_footings(&self, places: Columns) -> Vec<Footing> {
        let tier = &self.settings;
        let sites = self
            .sites
            .near(places.origin.as_dvec2(), places.end().as_dvec2());
        if sites.is_empty() {
            return Vec::new();
        }
        let outline = places.sample(&self.outline);
        let mut footings = vec![Footing::default(); places.count()];
        for site in sites {
            let rim_height = tier.height + tier.height_variation * site.seed.with(1).signed();
            let size = site.radius as f32 / tier.max_radius;
            let [first, last] = [-site.radius - 1.0, site.radius + 1.0]
                .map(|reach| places.nearest((site.centre + reach).as_ivec2()));
            let rows = (first..=last).step_by(places.side);
            for column in rows.flat_map(|start| start..=start + (last - first) % places.side) {
                let (position, footing) = (places.at(column).as_dvec2(), &mut footings[column]);
                let outward = (position.distance(site.centre) / site.radius) as f32;
                // Bays only ever take land away, so the gap between sites holds.
                let bay = 0.7 * tier.raggedness * (0.45 + 1.1 * outline[column]).clamp(0.0, 1.0);
                let inland = 1.0 - outward / (1.0 - bay);
                if inland > 0.0 {
                    *footing = Footing {
                        inland,
                        rim_height,
                        size,
                    };
                }
            }
        }
        footings
    }

    fn merged_footings(&self, places: Columns) -> Vec<Footing> {
        let tier = &self.settings;
        let shoreline = level_for(tier.coverage);
        let [outline, swell] = [&self.outline, &self.swell].map(|noise| places.sample(noise));
        let footing = |(outline, swell): (f32, f32)| Footing {
            inland: ((outline - shoreline) / 0.5).min(1.0),
            rim_height: tier.height + tier.height_variation * swell,
            size: 1.0,
        };
        outline.into_iter().zip(swell).map(footing).collect()
    }

    /// From 0 to 1: a field of cones, one in each cell of a lattice.
    fn hanging_point(&self, position: IVec2, size: f32) -> f32 {
        let side = 5 + (0.16 * self.settings.depth * size) as i32;
        let home = position.div_euclid(IVec2::splat(side));
        let within = (position - home * side).as_vec2() / side as f32;
        let cone = |index: i32| {
            let step = ivec2(index % 3 - 1, index / 3 - 1);
            let cell = home + step;
            let bytes = self
                .points_seed
                .at(cell.x.into(), cell.y.into())
                .bits()
                .to_le_bytes();
            let [x, z, length] = [0, 1, 2].map(|byte| f32::from(bytes[byte]) / 255.0);
            let slope = (1.0 - within.distance(step.as_vec2() + Vec2::new(x, z)) / 0.8).max(0.0);
            slope * (0.5 + 0.5 * slope) * (0.45 + 0.55 * length)
        };
        (0..9).map(cone).fold(0.0, f32::max)
    }
}
