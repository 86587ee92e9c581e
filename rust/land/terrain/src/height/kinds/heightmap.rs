//! Heights from a placed image.

use worldloom_settings::HeightGrid;

use crate::height::{LayerContext, LayerKind, Operation};
use crate::math::smoothstep;
use crate::settings::{Edge, HeightmapLayer, Interpolation};
use crate::sites::Sites;

impl LayerKind for HeightmapLayer {
    fn operation(&self, _: LayerContext) -> Operation {
        Operation::Heightmap(PlacedMap::new(self))
    }
}

pub struct PlacedMap {
    settings: HeightmapLayer,
    sin: f64,
    cos: f64,
}

impl PlacedMap {
    pub fn new(settings: &HeightmapLayer) -> Self {
        let (sin, cos) = libm::sincos(f64::from(settings.rotation).to_radians());
        Self {
            settings: settings.clone(),
            sin,
            cos,
        }
    }

    /// Scales down `weights` where the layer does not apply in full.
    pub fn limit(&self, sites: &Sites, weights: &mut [f32]) {
        let Some(image) = &self.settings.image else {
            return weights.fill(0.0);
        };
        if self.settings.edge != Edge::Fade {
            return;
        }
        let fades = sites.map(|x, z| {
            let pixel = self.pixel_at(x, z);
            let fade = |axis: usize, count: usize| {
                let inside = pixel[axis].min((count - 1) as f64 - pixel[axis]) as f32;
                match self.settings.fade_width {
                    0.0 => f32::from(inside >= 0.0),
                    width => smoothstep(inside * self.settings.pixel_size[axis] / width),
                }
            };
            fade(0, image.width) * fade(1, image.height)
        });
        weights
            .iter_mut()
            .zip(fades)
            .for_each(|(weight, fade)| *weight *= fade);
    }

    pub fn fill(&self, sites: &Sites) -> Vec<f32> {
        let Some(image) = &self.settings.image else {
            return vec![0.0; sites.count()];
        };
        let [low, high] = [self.settings.min_height, self.settings.max_height].map(f64::from);
        sites.map(|x, z| (low + (high - low) * self.sample(image, self.pixel_at(x, z))) as f32)
    }

    fn pixel_at(&self, x: f64, z: f64) -> [f64; 2] {
        let [left, top] = self.settings.position.map(f64::from);
        let [width, depth] = self.settings.pixel_size.map(f64::from);
        let (x, z) = (x - left, z - top);
        [
            (x * self.cos - z * self.sin) / width,
            (x * self.sin + z * self.cos) / depth,
        ]
    }

    fn sample(&self, image: &HeightGrid, [u, v]: [f64; 2]) -> f64 {
        let columns = self.taps(u, image.width);
        let mut sum = 0.0;
        for (row, row_weight) in self.taps(v, image.height) {
            for (column, column_weight) in columns {
                let weight = row_weight * column_weight;
                if weight != 0.0 {
                    sum += weight * f64::from(image.samples[row * image.width + column]);
                }
            }
        }
        sum
    }

    /// The four pixels around `place` on an axis of `count`, with their weights.
    fn taps(&self, place: f64, count: usize) -> [(usize, f64); 4] {
        let first = place.floor();
        let t = place - first;
        let weights = match self.settings.interpolation {
            Interpolation::Nearest => [0.0, f64::from(t < 0.5), f64::from(t >= 0.5), 0.0],
            Interpolation::Linear => [0.0, 1.0 - t, t, 0.0],
            // Catmull-Rom.
            Interpolation::Cubic => [
                t * (t * (1.0 - 0.5 * t) - 0.5),
                t * t * (1.5 * t - 2.5) + 1.0,
                t * (t * (2.0 - 1.5 * t) + 0.5),
                t * t * (0.5 * t - 0.5),
            ],
        };
        let last = count as i64 - 1;
        let wrap = |index: i64| match self.settings.edge {
            Edge::Clamp | Edge::Fade => index.clamp(0, last),
            Edge::Repeat => index.rem_euclid(last + 1),
            Edge::Mirror => last - (index.rem_euclid((2 * last).max(1)) - last).abs(),
        };
        std::array::from_fn(|tap| (wrap(first as i64 + tap as i64 - 1) as usize, weights[tap]))
    }
}
