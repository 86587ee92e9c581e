//! Temperature and moisture, and each biome's share of a place.

use worldloom_noise::{Noise2, NoiseKind, NoiseSpec, Seed};

use crate::math::smoothstep;
use crate::settings::GroundSettings;
use crate::sites::Sites;

pub struct Climate {
    /// Temperature and moisture.
    fields: [Noise2; 2],
    /// Makes the borders between surfaces and between plants ragged.
    patches: [Noise2; 2],
    /// Each biome's temperature and moisture.
    ideals: Vec<[f32; 2]>,
    blend: f32,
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
            .map(|biome| [biome.temperature, biome.moisture]);
        Self {
            fields: ["temperature", "moisture"].map(|purpose| noise(purpose, size, 3, 0.35)),
            patches: ["warm", "wet"].map(|purpose| noise(purpose, size / 24.0, 4, 0.6)),
            ideals: ideals.collect(),
            blend: settings.climate.biome_blend,
        }
    }

    /// For each biome, its share of the height at each site. These change gently.
    pub fn height_shares(&self, sites: &Sites) -> Vec<Vec<f32>> {
        self.shares(self.sample(sites), self.blend)
    }

    /// For each biome, its share of the surfaces and plants at each site. Half sand and half grass
    /// looks like neither, so these change quickly, in patches.
    pub fn cover_shares(&self, sites: &Sites) -> Vec<Vec<f32>> {
        if self.ideals.is_empty() {
            return Vec::new();
        }
        let mut climate = self.sample(sites);
        for (field, patches) in climate.iter_mut().zip(&self.patches) {
            for (value, patch) in field.iter_mut().zip(sites.noise(patches)) {
                *value += patch * self.blend * 0.5;
            }
        }
        self.shares(climate, self.blend * 0.15)
    }

    fn sample(&self, sites: &Sites) -> [Vec<f32>; 2] {
        // Fractal noise seldom leaves the middle of its range, so stretch that over 0 to 1.
        let stretch = |value: f32| 0.5 + value * 1.2;
        let field = |noise| sites.noise(noise).into_iter().map(stretch).collect();
        self.fields.each_ref().map(field)
    }

    /// The nearest biome has full weight, and another none once it is `blend` farther off.
    fn shares(&self, [temperatures, moistures]: [Vec<f32>; 2], blend: f32) -> Vec<Vec<f32>> {
        let distances = |[temperature, moisture]: &[f32; 2]| -> Vec<f32> {
            let climates = temperatures.iter().zip(&moistures);
            let offsets = climates.map(|(t, m)| (t - temperature, m - moisture));
            offsets.map(|(t, m)| (t * t + m * m).sqrt()).collect()
        };
        let mut shares: Vec<Vec<f32>> = self.ideals.iter().map(distances).collect();
        let mut nearest = vec![f32::MAX; temperatures.len()];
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
}
