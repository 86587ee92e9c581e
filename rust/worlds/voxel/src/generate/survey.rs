//! The surface of some columns, worked out without tiles or blocks.

use glam::{IVec2, Vec3};

use super::Generator;
use super::biomes::{Climate, Spot};
use super::columns::Columns;
use super::islands::Spans;
use super::tile::{NO_GROUND, floor};
use crate::{AIR, Block};

/// It leaves out caves, hollows, scattered layers and scripts.
pub struct Survey<'a> {
    pub columns: Columns,
    generator: &'a Generator,
    ground: Vec<f32>,
    /// For each layer, if it has one.
    surfaces: Vec<Option<Vec<f32>>>,
    /// One for each tier.
    pub islands: Vec<Spans>,
    climate: Option<Climate>,
}

impl Generator {
    pub fn survey(&self, columns: Columns) -> Survey<'_> {
        let mut ground = vec![NO_GROUND as f32; columns.count()];
        let surfaces = self
            .steps
            .iter()
            .map(|step| step.kind.raise(columns, &mut ground).0)
            .collect();
        Survey {
            islands: self.islands_over(columns, ground.iter().map(|it| floor(*it))),
            climate: self.biomes.as_ref().map(|biomes| biomes.climate(columns)),
            generator: self,
            columns,
            ground,
            surfaces,
        }
    }
}

impl Survey<'_> {
    /// The height just above what the layers lay, if they lay anything.
    #[inline]
    pub fn ground(&self, index: usize) -> Option<i32> {
        Some(floor(self.ground[index])).filter(|top| *top != NO_GROUND)
    }

    /// The top of the highest island or else of the ground, unless that is under the sea.
    pub fn dry_top(&self, column: IVec2) -> Option<i32> {
        let index = self.columns.nearest(column);
        let island = self
            .islands
            .iter()
            .map(|spans| spans.at(index))
            .rfind(|span| !span.is_empty());
        let is_dry = |top: &i32| {
            self.generator
                .sea
                .as_ref()
                .is_none_or(|sea| *top > sea.level)
        };
        island
            .map(|span| span.end)
            .or(self.ground(index))
            .filter(is_dry)
    }

    pub fn spot(&self, index: usize) -> Option<Spot> {
        let (biomes, climate) = self.generator.biomes.as_ref().zip(self.climate.as_ref())?;
        Some(biomes.spot(climate, self.columns, &self.ground, index))
    }

    pub fn tint(&self, index: usize) -> Vec3 {
        let biomes = self.generator.biomes.as_ref().zip(self.climate.as_ref());
        biomes.map_or(Vec3::ONE, |(biomes, climate)| {
            biomes.tint(climate, index, self.ground[index])
        })
    }

    /// The top block of the ground, and one from well under it.
    pub fn blocks(&self, index: usize, spot: Option<Spot>) -> [Block; 2] {
        let top = floor(self.ground[index]);
        let laid = |y: i32| {
            let layers = self.generator.steps.iter().zip(&self.surfaces);
            let surfaces =
                layers.filter_map(|(step, heights)| Some((step, floor(heights.as_ref()?[index]))));
            surfaces.fold(AIR, |block, (step, top)| step.kind.laid_over(block, y, top))
        };
        let mut blocks = match self.generator.biomes.as_ref().zip(spot) {
            Some((biomes, spot)) => {
                let cliff = Spot {
                    cliff: Some(0),
                    ..spot
                };
                [biomes.blocks(spot)[0], biomes.blocks(cliff)[1]]
            }
            None => [laid(top - 1), laid(top - 6)],
        };
        if let Some((sand, _)) = self
            .generator
            .sea
            .as_ref()
            .and_then(|it| it.shore)
            .filter(|it| top <= it.1)
        {
            blocks = [sand; 2];
        }
        blocks.map(|block| if block == AIR { blocks[0] } else { block })
    }
}
