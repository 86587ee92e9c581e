//! One layer, ready to run: its values, where they apply, and how they blend.

use worldloom_core::{Cancel, Cancelled};
use worldloom_erosion::{Channel, Erosion};
use worldloom_noise::Seed;

use super::kinds::{script, smooth};
use super::{LayerContext, Operation, Stack};
use crate::mask::{Land, Mask};
use crate::math::lerp;
use crate::settings::{self, Blend, MAX_HEIGHT, Mix};
use crate::sites::Sites;
use crate::stamps::Stamps;

pub struct Layer {
    pub settings: settings::Layer,
    pub biome: Option<usize>,
    pub operation: Operation,
    mask: Option<Mask>,
    /// The stamps that it stands for, if it is none of the user's layers.
    pub stamps: Option<Stamps>,
}

impl Layer {
    pub fn new(
        layer: &settings::Layer,
        biome: Option<usize>,
        world_seed: i64,
        size: [i32; 2],
        below: &Stack,
    ) -> Self {
        let seed = Seed::new(world_seed);
        let operation = layer.kind().operation(LayerContext {
            seed,
            world_seed,
            size,
            below,
        });
        Self {
            settings: layer.clone(),
            biome,
            stamps: None,
            operation,
            mask: layer
                .mix()
                .mask
                .as_ref()
                .map(|mask| Mask::new(mask, world_seed)),
        }
    }

    pub fn of_stamps(stamps: &Stamps) -> Self {
        let own = stamps.clone();
        let stamped = move |land: Land| {
            let mut heights = land.heights.to_vec();
            own.apply(land.sites, &mut heights);
            heights
        };
        Self {
            settings: settings::ScriptLayer::default().into(),
            biome: None,
            operation: Operation::values(stamped),
            mask: None,
            stamps: Some(stamps.clone()),
        }
    }

    pub fn needs_slopes(&self) -> bool {
        matches!(&self.operation, Operation::Program(program) if program.reads_fields()[1])
            || self.mask.as_ref().is_some_and(Mask::needs_slopes)
    }

    /// Whether the heights so far make no difference to those after it.
    pub fn hides_ground(&self) -> bool {
        let is_whole = *self.settings.mix() == Mix::new(Blend::Replace) && self.biome.is_none();
        is_whole
            && matches!(
                self.operation,
                Operation::Erosion {
                    kept_detail: 0.0,
                    ..
                }
            )
    }

    /// How many steps away it looks at the ground so far.
    pub fn reach(&self, step: i64) -> usize {
        let passes = match self.operation {
            Operation::Smooth(passes) => smooth::passes_at(passes, step),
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
        if let Operation::Heightmap(map) = &self.operation {
            map.limit(land.sites, &mut weights);
        }
        if let Some(mask) = &self.mask {
            mask.apply(land, &mut weights)?;
        }
        Ok(weights)
    }

    /// Its value at each site, if it has any. Smoothing needs more than `land`, and here has no passes.
    pub fn values(&self, land: Land) -> Result<Option<Vec<f32>>, Cancelled> {
        let sites = land.sites;
        Ok(Some(match &self.operation {
            Operation::Nothing => return Ok(None),
            Operation::Script(it) => return Ok(script::fill(&**it, sites, land.heights)),
            Operation::Program(program) => land.run(program),
            Operation::Values(values) => values(land),
            Operation::Smooth(_) => land.heights.to_vec(),
            Operation::Heightmap(map) => map.fill(sites),
            Operation::Erosion {
                erosion,
                kept_detail,
            } => {
                let read = |channel| {
                    if land.layers.precision == super::Precision::Exact {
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
        }))
    }

    pub fn blend(&self, heights: &mut [f32], values: &[f32], weights: &[f32]) {
        blend(self.settings.mix().blend, heights, values, weights);
    }
}

pub fn blend(how: Blend, heights: &mut [f32], values: &[f32], weights: &[f32]) {
    match how {
        Blend::Add => fade(heights, values, weights, |height, value| height + value),
        Blend::Subtract => fade(heights, values, weights, |height, value| height - value),
        Blend::Multiply => fade(heights, values, weights, |height, value| height * value),
        Blend::Min => fade(heights, values, weights, f32::min),
        Blend::Max => fade(heights, values, weights, f32::max),
        Blend::Replace => fade(heights, values, weights, |_, value| value),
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
