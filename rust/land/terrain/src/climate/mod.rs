//! Temperature and moisture, and each biome's share of a place.

mod cells;
mod masks;

use worldloom_noise::{Noise2, NoiseKind, NoiseSpec, Seed};

use crate::height::Stack;
use crate::math::smoothstep;
use crate::settings::{BiomeShape, GroundSettings};
use crate::sites::Sites;
use cells::BiomeCells;
use masks::BiomeMasks;

pub struct Climate {
    /// Temperature and moisture.
    fields: [Noise2; 2],
    /// Makes the borders between surfaces and between plants ragged.
    patches: [Noise2; 2],
    /// The temperature and moisture of each biome that has no mask.
    ideals: Vec<[f32; 2]>,
    blend: f32,
    cells: Option<BiomeCells>,
    masks: Option<BiomeMasks>,
}

impl Climate {
    pub fn new(settings: &GroundSettings) -> Self {
        let seed = Seed::new(settings.seed).derive("climate");
        let size = f64::from(settings.climate.biome_size);
        let noise = |purpose, scale, octaves, persistence| {
            let spec = NoiseSpec {
                kind: NoiseKind::Perlin,
                scale: [scale; 2],
                octaves,
                persistence,
                ..NoiseSpec::default()
            };
            Noise2::new(&spec, seed.derive(purpose))
        };
        let ideals = settings
            .biomes
            .iter()
            .filter(|biome| biome.mask.is_none())
            .map(|biome| [biome.temperature, biome.moisture]);
        Self {
            fields: ["temperature", "moisture"].map(|purpose| noise(purpose, size, 3, 0.35)),
            patches: ["warm", "wet"].map(|purpose| noise(purpose, size / 24.0, 4, 0.6)),
            ideals: ideals.collect(),
            blend: settings.climate.biome_blend,
            cells: (settings.climate.biome_shape == BiomeShape::Cells)
                .then(|| BiomeCells::new(settings.climate.biome_cell_size, seed.derive("cells"))),
            masks: None,
        }
    }

    /// Adds the biomes that have masks, which see the ground of `base`.
    pub fn with_masks(self, settings: &GroundSettings, base: Stack) -> Self {
        Self {
            masks: Some(BiomeMasks::new(settings, base)),
            ..self
        }
    }

    /// For each biome, its share of the height at each site. These change gently.
    pub fn height_shares(&self, sites: &Sites) -> Vec<Vec<f32>> {
        self.shares(sites, self.blend, || self.sample(sites))
    }

    /// For each biome, its share of the surfaces and plants at each site. Half sand and half grass
    /// looks like neither, so these change quickly, in patches.
    pub fn cover_shares(&self, sites: &Sites) -> Vec<Vec<f32>> {
        self.shares(sites, self.blend * 0.15, || {
            let mut climate = self.sample(sites);
            for (field, patches) in climate.iter_mut().zip(&self.patches) {
                for (value, patch) in field.iter_mut().zip(sites.noise(patches)) {
                    *value += patch * self.blend * 0.5;
                }
            }
            climate
        })
    }

    fn shares(
        &self,
        sites: &Sites,
        blend: f32,
        climate: impl FnOnce() -> [Vec<f32>; 2],
    ) -> Vec<Vec<f32>> {
        let distances = match &self.cells {
            _ if self.ideals.is_empty() => Vec::new(),
            Some(cells) => cells.distances(sites, |middles| self.distances(self.sample(middles))),
            None => self.distances(climate()),
        };
        let shares = shares_by_distance(distances, blend);
        match &self.masks {
            Some(masks) => masks.lay_over(shares, sites),
            None => shares,
        }
    }

    fn sample(&self, sites: &Sites) -> [Vec<f32>; 2] {
        // Fractal noise seldom leaves the middle of its range, so stretch that over 0 to 1.
        let stretch = |value: f32| 0.5 + value * 1.2;
        let field = |noise| sites.noise(noise).into_iter().map(stretch).collect();
        self.fields.each_ref().map(field)
    }

    /// For each biome, how far each climate is from its own.
    fn distances(&self, [temperatures, moistures]: [Vec<f32>; 2]) -> Vec<Vec<f32>> {
        let distances = |[temperature, moisture]: &[f32; 2]| -> Vec<f32> {
            let climates = temperatures.iter().zip(&moistures);
            let offsets = climates.map(|(t, m)| (t - temperature, m - moisture));
            offsets.map(|(t, m)| (t * t + m * m).sqrt()).collect()
        };
        self.ideals.iter().map(distances).collect()
    }
}

/// The nearest biome has full weight, and another none once it is `blend` farther off.
fn shares_by_distance(mut shares: Vec<Vec<f32>>, blend: f32) -> Vec<Vec<f32>> {
    let mut nearest = vec![f32::MAX; shares.first().map_or(0, Vec::len)];
    for distances in &shares {
        for (nearest, distance) in nearest.iter_mut().zip(distances) {
            *nearest = nearest.min(*distance);
        }
    }
    let mut totals = vec![0.0; nearest.len()];
    for shares in &mut shares {
        for ((share, nearest), total) in shares.iter_mut().zip(&nearest).zip(&mut totals) {
            *share = smoothstep(1.0 - (*share - nearest) / blend);
            *total += *share;
        }
    }
    for shares in &mut shares {
        for (share, total) in shares.iter_mut().zip(&totals) {
            *share /= total;
        }
    }
    shares
}
