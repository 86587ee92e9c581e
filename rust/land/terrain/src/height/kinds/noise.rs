//! Heights from fractal noise.

use worldloom_noise::{Noise2, Seed};

use crate::height::{LayerContext, LayerKind, Operation};
use crate::math::{lerp, rise};
use crate::settings::NoiseLayer;
use crate::sites::Sites;

impl LayerKind for NoiseLayer {
    fn operation(&self, context: LayerContext) -> Operation {
        let noise = NoiseHeights::new(self, context.seed);
        Operation::values(move |land| noise.fill(land.sites))
    }
}

pub struct NoiseHeights {
    settings: NoiseLayer,
    noise: Noise2,
}

impl NoiseHeights {
    pub fn new(settings: &NoiseLayer, world_seed: Seed) -> Self {
        let seed = world_seed
            .derive("noise layer")
            .with(settings.noise.seed_offset);
        Self {
            settings: settings.clone(),
            noise: Noise2::new(&settings.noise.spec(), seed),
        }
    }

    pub fn fill(&self, sites: &Sites) -> Vec<f32> {
        let layer = &self.settings;
        let mut values = sites.noise(&self.noise);
        values
            .iter_mut()
            .for_each(|value| *value = *value * 0.5 + 0.5);
        if let Some(curve) = &layer.curve {
            values
                .iter_mut()
                .for_each(|value| *value = curve.sample(*value));
        }
        if layer.terraces > 0 {
            let (count, sharpness) = (layer.terraces as f32, layer.terrace_sharpness);
            values
                .iter_mut()
                .for_each(|value| *value = terrace(*value * count, sharpness) / count);
        }
        values
            .iter_mut()
            .for_each(|value| *value = layer.base_height + *value * layer.height);
        values
    }
}

/// Flattens `value` around each whole number.
fn terrace(value: f32, sharpness: f32) -> f32 {
    let step = value.floor();
    let stepped = step + rise(value - step, 0.5, 1.0 - sharpness);
    // Treads keep some slope until the sharpness is nearly full, so they do not look machined.
    lerp(value, stepped, sharpness * (2.0 - sharpness))
}
