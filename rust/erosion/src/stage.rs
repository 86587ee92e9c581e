//! What is simulated at each scale.

use worldloom_noise::Seed;
use worldloom_stream::{Cancel, Cancelled};

use crate::ErosionSettings;
use crate::land::Land;
use crate::layout::Layout;
use crate::region::{Plane, Region};
use crate::rivers::{RiverRules, Rivers};
use crate::slopes::{Slopes, crumble};

pub struct Stage {
    pub layout: Layout,
    pub seed: Seed,
    pub cached_regions: usize,
    is_finest: bool,
    rounds: usize,
    rivers: RiverRules,
    talus: f32,
    weathering: f32,
}

impl Stage {
    /// From the coarsest to the finest.
    pub fn all(settings: &ErosionSettings, seed: Seed) -> Vec<Self> {
        let stage = |scale: i64,
                     [stride, blend, margin]: [usize; 3],
                     rounds,
                     erodibility,
                     greatest_power,
                     cached_regions| Self {
            layout: Layout {
                cell: i64::from(settings.cell_size) * scale,
                stride,
                blend,
                margin,
            },
            seed: seed.with(scale),
            cached_regions,
            is_finest: scale == 1,
            rounds,
            rivers: RiverRules {
                erodibility,
                greatest_power,
                settling: settings.deposition * 0.5,
                base_level: settings.base_level,
            },
            talus: libm::tanf(settings.talus_angle.to_radians()),
            weathering: settings.weathering,
        };
        vec![
            stage(8, [64, 16, 16], 20, 0.05 * settings.valleys, 12.0, 25),
            stage(4, [80, 12, 12], 12, 0.05 * settings.valleys, 10.0, 36),
            stage(2, [112, 12, 12], 8, 0.06 * settings.gullies, 8.0, 36),
            stage(1, [128, 12, 10], 6, 0.06 * settings.gullies, 8.0, 180),
        ]
    }

    pub fn erode(&self, land: &mut Land, cancel: &Cancel) -> Result<(), Cancelled> {
        let (mut rivers, mut slopes) = (Rivers::default(), Slopes::default());
        for _ in 0..self.rounds {
            cancel.check()?;
            rivers.erode(land, &self.rivers);
            for _ in 0..3 {
                slopes.slide(land.side, &mut land.height, &mut land.alluvium, 0.0);
            }
            for _ in 0..2 {
                crumble(land, self.talus, self.weathering);
                slopes.slide(
                    land.side,
                    &mut land.height,
                    &mut land.scree,
                    self.talus.min(0.65) * land.cell,
                );
            }
        }
        Ok(())
    }

    pub fn finish(&self, land: &Land) -> Region {
        let mut region = Region::new(&self.layout);
        let mut store = |plane, values: &[f32]| region.store(plane, values, &self.layout);
        let change: Vec<f32> = land
            .height
            .iter()
            .zip(&land.ground)
            .map(|(h, g)| h - g)
            .collect();
        store(Plane::Change, &change);
        if self.is_finest {
            let flow: Vec<f32> = land.discharge.iter().map(|d| d / (d + 200.0)).collect();
            store(Plane::Flow, &flow);
            let cover: Vec<f32> = land
                .alluvium
                .iter()
                .zip(&land.scree)
                .map(|(a, s)| ((a + s) / 2.0).min(1.0))
                .collect();
            store(Plane::Sediment, &cover);
        } else {
            store(Plane::Surface, &land.height);
            store(
                Plane::Discharge,
                &land
                    .discharge
                    .iter()
                    .map(|d| (2.0 * d).min(30000.0))
                    .collect::<Vec<_>>(),
            );
            store(Plane::Alluvium, &land.alluvium);
            store(Plane::Scree, &land.scree);
        }
        region
    }
}
