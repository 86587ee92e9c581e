//! Ledges on cliffs: the ground, pushed out sideways by more at some heights than at others.

use std::sync::Arc;

use glam::DVec3;
use worldloom_core::{Area, Cancel};
use worldloom_noise::{Noise3, Seed};
use worldloom_terrain::Terrain;
use worldloom_terrain::math::{range_of, smoothstep};

use super::{Found, Source, lumps};
use crate::features::Feature;
use crate::ground::Ground;
use crate::samples::{Tag, band};
use crate::settings::Overhangs;
use crate::{Samples, Space};

/// Where there is no ledge, its face lies this far inside the cliff.
const INSET: f32 = 0.7;
/// How far it goes on under the ground.
const ROOT: f32 = 2.0;

#[derive(Clone)]
pub struct Ledges {
    reach: f32,
    /// The least rise in a metre.
    min_rise: f32,
    beds: Noise3,
    knobs: Noise3,
    tag: Tag,
}

impl Ledges {
    pub fn new(settings: &Overhangs, tag: Tag, seed: Seed) -> Self {
        let spacing = f64::from(settings.ledge_spacing);
        Self {
            reach: settings.reach,
            min_rise: libm::tanf(settings.min_slope.to_radians()),
            beds: lumps(7.0 * spacing, 0.7 * spacing, 1, seed.derive("beds")),
            knobs: lumps(15.0, 22.0, 3, seed.derive("knobs")),
            tag,
        }
    }

    fn steps(&self, ground: &Ground) -> i64 {
        (self.reach / ground.step as f32).ceil() as i64
    }
}

impl Source for Ledges {
    fn gather(&self, _: Area, step: i64, _: &Terrain, _: &Cancel) -> Found {
        let is_seen = step as f32 <= 0.4 * self.reach.max(2.5);
        Ok(Vec::from_iter(is_seen.then(|| Arc::new(self.clone()) as _)))
    }

    fn influence(&self) -> f64 {
        self.reach.into()
    }
}

impl Feature for Ledges {
    fn bounds(&self) -> Space {
        Space::around([DVec3::NEG_INFINITY, DVec3::INFINITY])
    }

    fn span(&self, area: Area, ground: &Ground) -> Option<[f64; 2]> {
        let lattice = ground.columns(area).grown(self.steps(ground));
        let (heights, width) = (ground.heights(lattice), lattice.counts()[0]);
        // Ground that rises so much along a diagonal rises at least this much along an axis.
        let least = 0.5 * self.min_rise * ground.step as f32;
        let is_steep = |(a, b): (&f32, &f32)| (a - b).abs() > least;
        let along_x = heights
            .chunks(width)
            .flat_map(|row| row.iter().zip(&row[1..]));
        let has_cliff = along_x
            .chain(heights.iter().zip(&heights[width..]))
            .any(is_steep);
        let [low, high] = range_of(&heights);
        has_cliff.then(|| [low - ROOT, high].map(f64::from))
    }

    /// Little grows on a cliff, and testing the rest would be slow.
    fn displaces_plants(&self) -> bool {
        false
    }

    fn apply(&self, samples: &mut Samples, ground: &Ground) {
        let (lattice, steps, step) = (samples.lattice, self.steps(ground), ground.step as f32);
        let wide = lattice.grown(steps);
        let heights = ground.heights(wide);
        let highest_at = |[x, z]: [i64; 2], out: i64| {
            let slant = (out * 71 + 50) / 100;
            let ring = [[out, 0], [0, out], [slant, slant], [slant, -slant]].into_iter();
            let ring = ring.flat_map(|[dx, dz]| [[x + dx, z + dz], [x - dx, z - dz]]);
            ring.map(|[x, z]| heights[wide.column(x, z)])
                .fold(f32::MIN, f32::max)
        };
        let steepness = Vec::from_iter(lattice.columns().zip(&samples.heights).map(
            |(column, own)| {
                let rise = (highest_at(column, steps) - own) / (steps as f32 * step);
                smoothstep(2.0 * (rise / self.min_rise - 1.0))
            },
        ));
        if steepness.iter().all(|it| *it == 0.0) {
            return;
        }
        let (beds, knobs, levels) = (
            lattice.noise(&self.beds),
            lattice.noise(&self.knobs),
            lattice.levels(0.0),
        );
        let mut values = vec![-band(ground.step); lattice.count()];
        // The highest ground within each number of steps.
        let mut tops = Vec::new();
        for (number, column) in lattice
            .columns()
            .enumerate()
            .filter(|it| steepness[it.0] > 0.0)
        {
            tops.clear();
            tops.push(samples.heights[number]);
            (1..=steps)
                .for_each(|out| tops.push(highest_at(column, out).max(tops[tops.len() - 1])));
            let (last, mut ring) = (tops.len() - 1, 1);
            for (index, &y) in (number * levels.len()..).zip(&levels) {
                while ring < last && tops[ring] < y {
                    ring += 1;
                }
                let beyond = (y - tops[ring - 1]) / (tops[ring] - tops[ring - 1]).max(1e-3);
                let gap = (ring as f32 - 1.0 + beyond.clamp(0.0, 1.0)) * step;
                let ledge = 0.8 * smoothstep(0.4 + 2.0 * beds[index]) + 0.12 + 0.45 * knobs[index];
                let face = self.reach * steepness[number] * ledge.min(1.0) - INSET - gap;
                values[index] = face.min(tops[last] - y - 0.2).min(y - tops[0] + ROOT);
            }
        }
        samples.add(lattice, &values, self.tag);
    }
}
