//! One layer, ready to run: its values, where they apply, and how they blend.

use std::convert::Infallible;

use worldloom_erosion::{Channel, Erosion};
use worldloom_noise::Seed;
use worldloom_core::{Cancel, Cancelled};

use super::diamond_square::DiamondSquare;
use super::heightmap::PlacedMap;
use super::noise::NoiseHeights;
use super::peaks::Peaks;
use super::{Stack, smooth};
use crate::mask::{Land, Mask};
use crate::math::lerp;
use crate::settings::{self, Blend, MAX_HEIGHT, Mix};
use crate::sites::Sites;

/// Erosion works on cells metres wide, so it need not see finer smoothing or slopes.
const EROSION_STEP: i64 = 8;

pub struct Layer {
    pub settings: settings::Layer,
    pub biome: Option<usize>,
    pub source: Source,
    mask: Option<Mask>,
}

pub enum Source {
    Noise(NoiseHeights),
    Peaks(Peaks),
    DiamondSquare(DiamondSquare),
    Smooth(u32),
    Heightmap(PlacedMap),
    Erosion { erosion: Erosion, kept_detail: f32 },
}

impl Layer {
    pub fn new(
        layer: &settings::Layer,
        biome: Option<usize>,
        seed: Seed,
        size: [i32; 2],
        below: &Stack,
    ) -> Self {
        let source = match layer {
            settings::Layer::Noise(layer) => Source::Noise(NoiseHeights::new(layer, seed)),
            settings::Layer::Voronoi(layer) => Source::Peaks(Peaks::new(layer, seed, size)),
            settings::Layer::DiamondSquare(layer) => {
                Source::DiamondSquare(DiamondSquare::new(layer, seed))
            }
            settings::Layer::Smooth(layer) => Source::Smooth(layer.passes),
            settings::Layer::Heightmap(layer) => Source::Heightmap(PlacedMap::new(layer)),
            settings::Layer::Erosion(layer) => {
                let below = below.clone();
                let ground = move |xs: &[i64], zs: &[i64], cancel: &Cancel| {
                    let [xs, zs] =
                        [xs, zs].map(|axis| axis.iter().map(|&part| part as f64).collect());
                    below.fill(&Sites::grid(xs, zs, EROSION_STEP), cancel)
                };
                Source::Erosion {
                    erosion: Erosion::new(&layer.erosion, seed.derive("erosion"), Box::new(ground)),
                    kept_detail: layer.kept_detail,
                }
            }
        };
        Self {
            settings: layer.clone(),
            biome,
            source,
            mask: layer.mix().mask.as_ref().map(|mask| Mask::new(mask, seed)),
        }
    }

    pub fn needs_slopes(&self) -> bool {
        self.mask.as_ref().is_some_and(Mask::needs_slopes)
    }

    /// Whether the heights so far make no difference to those after it.
    pub fn hides_ground(&self) -> bool {
        let is_whole = *self.settings.mix() == Mix::new(Blend::Replace) && self.biome.is_none();
        is_whole
            && matches!(
                self.source,
                Source::Erosion {
                    kept_detail: 0.0,
                    ..
                }
            )
    }

    /// How many steps away it looks at the ground so far.
    pub fn reach(&self, step: i64) -> usize {
        let passes = match self.source {
            Source::Smooth(passes) => smooth::passes_at(passes, step),
            _ => 0,
        };
        passes.max(self.needs_slopes().into())
    }

    /// How strongly it applies at each site.
    pub fn weights<'a>(
        &self,
        land: Land,
        biome_shares: impl FnOnce() -> &'a Vec<Vec<f32>>,
    ) -> Result<Vec<f32>, Cancelled> {
        let strength = self.settings.mix().strength;
        let mut weights = match self.biome {
            Some(biome) => biome_shares()[biome]
                .iter()
                .map(|share| share * strength)
                .collect(),
            None => vec![strength; land.sites.count()],
        };
        if let Source::Heightmap(map) = &self.source {
            map.limit(land.sites, &mut weights);
        }
        if let Some(mask) = &self.mask {
            mask.apply(land, &mut weights)?;
        }
        Ok(weights)
    }

    /// Its value at each site. Smoothing needs more than `land`, and here has no passes.
    pub fn values(&self, land: Land) -> Result<Vec<f32>, Cancelled> {
        let sites = land.sites;
        let by_grids = |fill: &dyn Fn(&Sites) -> Vec<f32>| {
            let Ok(values) = sites.through_grids(|grid| Ok::<_, Infallible>(fill(grid)));
            values
        };
        Ok(match &self.source {
            Source::Noise(noise) => noise.fill(sites),
            Source::Peaks(peaks) => by_grids(&|grid| peaks.fill(grid)),
            Source::DiamondSquare(squares) => by_grids(&|grid| squares.fill(grid)),
            Source::Smooth(_) => land.heights.to_vec(),
            Source::Heightmap(map) => map.fill(sites),
            Source::Erosion {
                erosion,
                kept_detail,
            } => {
                let read = |channel| {
                    if !land.layers.is_rough {
                        return read_erosion(erosion, channel, sites, land.cancel);
                    }
                    let [xs, zs] = sites.whole_metres();
                    erosion.fill_rough_grid(channel, sites.step, [&xs, &zs], land.cancel)
                };
                let mut worn = read(Channel::Surface)?;
                if *kept_detail > 0.0 {
                    let changes = read(Channel::Change)?;
                    for ((worn, height), change) in worn.iter_mut().zip(land.heights).zip(changes) {
                        *worn = lerp(*worn, height + change, *kept_detail);
                    }
                }
                worn
            }
        })
    }

    pub fn blend(&self, heights: &mut [f32], values: &[f32], weights: &[f32]) {
        match self.settings.mix().blend {
            Blend::Add => fade(heights, values, weights, |height, value| height + value),
            Blend::Subtract => fade(heights, values, weights, |height, value| height - value),
            Blend::Multiply => fade(heights, values, weights, |height, value| height * value),
            Blend::Min => fade(heights, values, weights, f32::min),
            Blend::Max => fade(heights, values, weights, f32::max),
            Blend::Replace => fade(heights, values, weights, |_, value| value),
        }
    }
}

fn fade(heights: &mut [f32], values: &[f32], weights: &[f32], blend: impl Fn(f32, f32) -> f32) {
    for ((height, &value), &weight) in heights.iter_mut().zip(values).zip(weights) {
        let blended = blend(*height, value);
        // Both ends are exact: 0 must equal skipping the layer, and 1 keeps imported heights whole.
        let faded = match weight {
            0.0 => *height,
            1.0 => blended,
            _ => *height + (blended - *height) * weight,
        };
        *height = if faded.is_nan() {
            0.0
        } else {
            faded.clamp(-MAX_HEIGHT, MAX_HEIGHT)
        };
    }
}

pub fn read_erosion(
    erosion: &Erosion,
    channel: Channel,
    sites: &Sites,
    cancel: &Cancel,
) -> Result<Vec<f32>, Cancelled> {
    let [xs, zs] = sites.whole_metres();
    if sites.is_grid {
        erosion.fill_grid(channel, &xs, &zs, cancel)
    } else {
        erosion.fill_points(channel, &xs, &zs, cancel)
    }
}
