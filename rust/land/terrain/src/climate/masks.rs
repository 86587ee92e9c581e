//! Biomes that lie where their masks are open, over those that the climate chooses.

use worldloom_core::Cancel;

use crate::height::Stack;
use crate::mask::{Land, Mask};
use crate::math::slope_degrees;
use crate::settings::GroundSettings;
use crate::sites::Sites;

pub struct BiomeMasks {
    /// One for each biome.
    masks: Vec<Option<Mask>>,
    /// The layers that are applied before those of any biome. None of them is erosion, so none is slow.
    base: Stack,
}

impl BiomeMasks {
    pub fn new(settings: &GroundSettings, base: Stack) -> Self {
        let masks = settings.biomes.iter().map(|biome| biome.mask.as_ref());
        let masks = masks.map(|mask| Some(Mask::new(mask?, settings.seed)));
        Self {
            masks: masks.collect(),
            base,
        }
    }

    /// From the shares of the biomes without masks to those of all. If all have masks, one more
    /// list follows for the land that is in none.
    pub fn lay_over(&self, by_climate: Vec<Vec<f32>>, sites: &Sites) -> Vec<Vec<f32>> {
        let [heights, slopes] = self.ground(sites);
        let mut left = vec![1.0; sites.count()];
        let mut shares = vec![Vec::new(); self.masks.len()];
        for (mask, taken) in self.masks.iter().zip(&mut shares).rev() {
            if let Some(mask) = mask {
                taken.clone_from(&left);
                Cancel::never(|cancel| {
                    let layers = self.base.layers();
                    mask.apply(
                        Land {
                            sites,
                            heights: &heights,
                            slopes: &slopes,
                            layers,
                            cancel,
                        },
                        taken,
                    )
                });
                left.iter_mut()
                    .zip(taken)
                    .for_each(|(left, taken)| *left -= *taken);
            }
        }
        let has_gaps = by_climate.is_empty();
        let unmasked = self
            .masks
            .iter()
            .zip(&mut shares)
            .filter(|(mask, _)| mask.is_none());
        for ((_, shares), own) in unmasked.zip(by_climate) {
            shares.extend(own.iter().zip(&left).map(|(own, left)| own * left));
        }
        shares.extend(has_gaps.then_some(left));
        shares
    }

    /// The heights and the slopes at the whole metres under `sites`, if a mask reads them.
    fn ground(&self, sites: &Sites) -> [Vec<f32>; 2] {
        let needs = |test: fn(&Mask) -> bool| self.masks.iter().flatten().any(test);
        let step = sites.step as f64;
        let fill = |[dx, dz]: [f64; 2]| {
            let moved = |axis: &[f64], by: f64| axis.iter().map(|part| part.floor() + by).collect();
            let sites = Sites {
                xs: moved(&sites.xs, dx),
                zs: moved(&sites.zs, dz),
                ..*sites
            };
            Cancel::never(|cancel| self.base.fill(&sites, cancel))
        };
        let heights = if needs(Mask::needs_ground) {
            fill([0.0; 2])
        } else {
            Vec::new()
        };
        let mut slopes = Vec::new();
        if needs(Mask::needs_slopes) {
            let ahead = [fill([step, 0.0]), fill([0.0, step])];
            let rise = |site: usize| {
                ahead
                    .each_ref()
                    .map(|it| (it[site] - heights[site]) / step as f32)
            };
            slopes.extend((0..heights.len()).map(|site| slope_degrees(rise(site))));
        }
        [heights, slopes]
    }
}
