//! The scales at which erosion is simulated, and what happens at each.

use worldloom_core::{Cancel, Cancelled};
use worldloom_noise::{Noise2, NoiseKind, NoiseSpec, Seed};

use crate::ErosionSettings;
use crate::float::min;
use crate::land::Land;
use crate::layout::Layout;
use crate::rivers::{RiverRules, Rivers};
use crate::slopes::{SlopeRules, Slopes};

/// The fixed part of a stage. Changing any of it changes users' worlds.
struct Recipe {
    /// The cell, in multiples of the finest.
    scale: i64,
    /// See [`Layout`].
    blend: usize,
    margin: usize,
    rounds: usize,
    erodibility: f32,
    roughness: f32,
    /// The most regions kept.
    cached: usize,
}

/// Coarse stages are cheap, so they get the most rounds and see the farthest.
#[rustfmt::skip]
const RECIPES: [Recipe; 5] = [
    Recipe { scale: 16, blend: 14, margin: 12, rounds: 8, erodibility: 0.14, roughness: 1.0, cached: 9 },
    Recipe { scale: 8, blend: 12, margin: 10, rounds: 7, erodibility: 0.09, roughness: 0.3, cached: 16 },
    Recipe { scale: 4, blend: 10, margin: 8, rounds: 5, erodibility: 0.07, roughness: 0.1, cached: 36 },
    Recipe { scale: 2, blend: 8, margin: 7, rounds: 4, erodibility: 0.09, roughness: 0.07, cached: 100 },
    Recipe { scale: 1, blend: 8, margin: 6, rounds: 3, erodibility: 0.12, roughness: 0.05, cached: 441 },
];

/// Stages up to this scale cut gullies, and the others valleys.
const GULLY_SCALE: i64 = 2;

/// The length of a bend in a valley, and the farthest it swings, in cells of the next finer stage.
const BEND_LENGTH: f64 = 6.3;
const BEND_SWING: f32 = 1.0;

pub struct Stage {
    pub layout: Layout,
    pub seed: Seed,
    pub cached_regions: usize,
    pub is_finest: bool,
    pub rivers: RiverRules,
    slopes: SlopeRules,
    rounds: usize,
    roughness: f32,
    /// From 0 to 1. Fades out the side effects of running water when there is little of it.
    wetness: f32,
}

impl Stage {
    /// From the coarsest to the finest.
    pub fn all(settings: &ErosionSettings, seed: Seed) -> impl Iterator<Item = Self> {
        RECIPES
            .iter()
            .map(move |recipe| Self::new(recipe, settings, seed))
    }

    fn new(recipe: &Recipe, settings: &ErosionSettings, seed: Seed) -> Self {
        let cell = i64::from(settings.cell_size) * recipe.scale;
        let cuts_gullies = recipe.scale <= GULLY_SCALE;
        let water = if cuts_gullies {
            settings.gullies
        } else {
            settings.valleys
        };
        let wetness = min(water, 1.0);
        Self {
            layout: Layout {
                cell,
                blend: recipe.blend,
                margin: recipe.margin,
            },
            seed: seed.with(recipe.scale),
            cached_regions: recipe.cached,
            is_finest: recipe.scale == 1,
            rivers: RiverRules {
                erodibility: recipe.erodibility * water,
                bed_load: 0.6 * settings.deposition * settings.deposition,
                bed_depth: 0.05 * wetness,
                base_level: settings.base_level,
            },
            slopes: SlopeRules {
                talus: libm::tanf(settings.talus_angle.to_radians()),
                weathering: settings.weathering,
            },
            rounds: recipe.rounds,
            roughness: recipe.roughness * wetness,
            wetness,
        }
    }

    pub fn erode(&self, land: &mut Land, cancel: &Cancel) -> Result<(), Cancelled> {
        let (mut rivers, mut slopes) = (Rivers::new(self.rivers), Slopes::new(self.slopes));
        land.roughen(self.roughness);
        for _ in 0..self.rounds {
            cancel.check()?;
            rivers.erode(land);
            slopes.settle(land);
        }
        rivers.cut_beds(land);
        Ok(())
    }

    /// The x and z at which the next finer stage reads this one, for each node of its grid.
    ///
    /// A valley runs straight from node to node. Reading it through a gentle warp makes it wind.
    pub fn bend(&self, xs: &[i64], zs: &[i64]) -> [Vec<i64>; 2] {
        let finer_cell = self.layout.cell / 2;
        let spec = NoiseSpec {
            kind: NoiseKind::ClassicPerlin,
            scale: [BEND_LENGTH * finer_cell as f64; 2],
            octaves: 1,
            ..NoiseSpec::default()
        };
        let swing = BEND_SWING * self.wetness * finer_cell as f32;
        let [noise_xs, noise_zs]: [Vec<f64>; 2] =
            [xs, zs].map(|axis| axis.iter().map(|&metres| metres as f64).collect());
        [0, 1].map(|axis| {
            let mut shifts = vec![0.0; xs.len() * zs.len()];
            let seed = self.seed.derive("bend").with(axis as i64);
            Noise2::new(&spec, seed).fill_grid(&noise_xs, &noise_zs, &mut shifts);
            let nodes = zs
                .iter()
                .flat_map(|&z| xs.iter().map(move |&x| [x, z][axis]));
            nodes
                .zip(shifts)
                .map(|(node, shift)| node + (swing * shift) as i64)
                .collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn full_caches_stay_under_the_documented_size() {
        let bytes = |stage: Stage| {
            let planes = if stage.is_finest { 4 } else { 5 };
            stage.cached_regions * planes * stage.layout.stored_side().pow(2) * size_of::<f32>()
        };
        let settings = ErosionSettings::default();
        let stages = Stage::all(&settings, Seed::new(0));
        assert!(stages.map(bytes).sum::<usize>() < 80_000_000);
    }
}
