//! Continents, ranges, cliffs and rivers, as one surface.
//!
//! A cliff is a jump in the surface where it crosses certain heights. The columns just above the jump
//! are hollow under a cap, so that the edge overhangs and the surface stays one height for each column:
//!
//! ```text
//!          ___________
//!         |___
//!             \
//! _____________|
//! ```

use std::ops::Range;

use glam::Vec2;
use worldloom_noise::{Fractal, Noise2, NoiseSpec, Seed};

use super::columns::{Columns, ease, level_for, plain_noise};
use super::stack::Trace;
use super::tile::{column_of, floor, inner};
use super::volume::Fields;
use crate::settings::LandLayer;
use crate::{Block, BlockBox, Grid};

const SEA_DEPTH: f32 = 28.0;
/// How far the middle of a continent lies above its coast.
const PLATEAU: f32 = 22.0;
const RIVER_DEPTH: f32 = 4.5;
/// The length of the rivers' bends, as a share of the scale.
const RIVER_SCALE: f32 = 0.6;
/// The rise from one cliff to the next, in cliff heights.
const CLIFF_PERIOD: f32 = 1.7;
/// How far an edge overhangs.
const UNDERCUT: f32 = 5.0;

pub struct Land {
    pub block: Block,
    pub surface_limits: [f32; 2],
    settings: LandLayer,
    /// Continents, hills, how hilly, ranges, ridges, rivers and crags.
    noises: [Noise2; 7],
}

impl Land {
    pub fn new(settings: &LandLayer, seed: Seed) -> Self {
        let (seed, scale) = (
            seed.derive("land").with(settings.seed_offset),
            settings.scale,
        );
        let noise = |purpose, scale, octaves, persistence| {
            plain_noise(seed.derive(purpose), scale, octaves, persistence)
        };
        let ridges = NoiseSpec {
            fractal: Fractal::Ridged,
            scale: [(0.42 * scale).into(); 2],
            octaves: 8,
            persistence: 0.5,
            ..NoiseSpec::default()
        };
        let (level, cliffs) = (settings.water_level as f32, settings.cliff_height);
        let highest =
            PLATEAU + 4.0 + 1.3 * settings.hill_height + settings.mountain_height + cliffs;
        Self {
            block: settings.block as Block,
            surface_limits: [
                level - SEA_DEPTH - 4.0 - settings.hill_height,
                level + highest,
            ],
            settings: settings.clone(),
            noises: [
                noise("continents", 1.5 * scale, 6, 0.5),
                noise("hills", 300.0, 6, 0.47),
                noise("hilliness", 0.3 * scale, 1, 0.5),
                noise("ranges", 0.9 * scale, 2, 0.4),
                Noise2::new(&ridges, seed.derive("ridges")),
                noise("rivers", RIVER_SCALE * scale, 5, 0.44),
                noise("crags", 330.0, 2, 0.4),
            ],
        }
    }

    /// Its surface, and the floor and the roof of the hollow in each column.
    pub fn survey(&self, columns: Columns) -> (Option<Vec<f32>>, Fields) {
        let samples = self.noises.each_ref().map(|noise| columns.sample(noise));
        let smooth = Vec::from_iter(
            (0..columns.count()).map(|index| self.column(samples.each_ref().map(|it| it[index]))),
        );
        let (mut heights, mut hollows) = (Vec::with_capacity(columns.count()), Fields::default());
        let (level, period) = (
            self.settings.water_level as f32,
            CLIFF_PERIOD * self.settings.cliff_height,
        );
        for (index, &(mut height, jump)) in smooth.iter().enumerate() {
            if jump > 0.0 {
                let rise = height / period - floor(height / period) as f32;
                let at = |other: usize| smooth.get(other).map_or(height, |it| it.0);
                let slope = Vec2::from(
                    [1, columns.side].map(|it| at(index + it) - at(index.wrapping_sub(it))),
                )
                .length()
                    / 2.0;
                // How far it is from the edge. A summit has no slope, and so keeps its pillar.
                let within = (rise - 0.5) * period / (slope * UNDERCUT);
                height += jump * (f32::from(u8::from(rise >= 0.5)) - rise);
                if jump > 6.0 && (0.0..1.0).contains(&within) {
                    hollows
                        .iter_mut()
                        .for_each(|field| field.resize(columns.count(), 0.0));
                    hollows[0][index] = level + height - jump;
                    hollows[1][index] = level + height - 4.0 - within * within * (jump - 4.0);
                }
            }
            heights.push((level + height).clamp(self.surface_limits[0], self.surface_limits[1]));
        }
        (Some(heights), hollows)
    }

    /// Its height over the water without cliffs, and how high those are there.
    #[inline]
    fn column(
        &self,
        [continent, hill, hilliness, range, ridge, river, crag]: [f32; 7],
    ) -> (f32, f32) {
        let land = &self.settings;
        let inland = continent - level_for(land.land_share);
        let shelf = match inland < 0.0 {
            true => SEA_DEPTH * inland / (0.12 - inland),
            false => 4.0 * inland / (0.02 + inland) + PLATEAU * ease(0.0, 0.9, inland),
        };
        let hills = land.hill_height * (0.3 + hill) * (0.25 + 0.75 * ease(-0.4, 0.6, hilliness));
        let range = ease(0.0, 0.62, range) * ease(0.0, 0.25, inland);
        let ridge = 0.5 + 0.5 * ridge;
        let mountains = land.mountain_height * range * (0.05 + 0.95 * ridge * ridge);
        let mut height = shelf + hills * (0.15 + 0.85 * ease(0.0, 0.15, inland)) + mountains;
        if land.river_width > 0.0 {
            // Near zero, the noise changes by about 2.4 over its scale. Rivers end in the ranges.
            let distance =
                river.abs() * RIVER_SCALE * land.scale / 2.4 + 260.0 * ease(0.3, 0.9, range);
            let across = (2.0 * distance / land.river_width).min(1.2);
            let bed = RIVER_DEPTH * (across * across - 1.0);
            let valley = ease(
                0.0,
                24.0 + 2.6 * height.max(0.0),
                distance - land.river_width / 2.0,
            );
            height = height.min(bed + (height - bed) * valley);
        }
        let jump = land.cliff_height
            * ease(0.0, 0.3, crag)
            * ease(0.03, 0.2, range)
            * ease(12.0, 30.0, height);
        (height, jump)
    }

    pub fn update_candidates(&self, trace: &Trace, heights: &Range<i32>, blocks: &mut Vec<Block>) {
        let undercut = self.settings.cliff_height as i32 + 1;
        if heights.end <= trace.surface.lowest - undercut * i32::from(!trace.fields[0].is_empty()) {
            blocks.clear();
        }
        blocks.extend((heights.start < trace.surface.highest).then_some(self.block));
    }

    pub fn fill(&self, trace: &Trace, part: BlockBox, grid: &mut Grid) {
        for (x, z) in part
            .columns()
            .take_while(|_| part.min.y < trace.surface.highest)
        {
            let (column, wide) = (column_of(x, z), inner(column_of(x, z)));
            let top = trace.surface.top(column).min(part.max.y);
            let [low, high] = trace
                .fields
                .each_ref()
                .map(|field| field.get(wide).map_or(0, |it| floor(*it)));
            grid.column_mut(x, z, part.min.y..low.min(top))
                .fill(self.block);
            grid.column_mut(x, z, high.max(part.min.y)..top)
                .fill(self.block);
        }
    }
}
