//! Ore in bent lines that swell in the middle.

use std::ops::Range;

use glam::{IVec3, Vec3};
use worldloom_noise::Seed;

use super::tile::overlaps;
use crate::settings::VeinLayer;
use crate::{Block, BlockBox, Grid};

/// The side of the cubes that veins are counted in.
const CELL: i32 = 32;

pub struct Veins {
    pub heights: Range<i32>,
    settings: VeinLayer,
    seed: Seed,
}

impl Veins {
    pub fn new(settings: &VeinLayer, seed: Seed) -> Self {
        Self {
            heights: settings.min_height as i32..settings.max_height as i32 + 1,
            seed: seed
                .derive("veins")
                .with(settings.block.into())
                .with(settings.max_height),
            settings: settings.clone(),
        }
    }

    pub fn update_candidates(&self, heights: &Range<i32>, blocks: &mut Vec<Block>) {
        if overlaps(&self.heights, heights) && blocks.contains(&(self.settings.host_block as Block))
        {
            blocks.push(self.settings.block as Block);
        }
    }

    pub fn fill(&self, area: BlockBox, grid: &mut Grid) {
        let area = area.intersection(area.between(self.heights.clone()));
        let reach = (self.settings.length * 5 / 8 + self.settings.thickness + 1) as i32;
        for cell in area.grown(reach).cubes(CELL).positions() {
            let seed = self
                .seed
                .at(cell.x.into(), cell.z.into())
                .with(cell.y.into());
            for index in 0..(self.settings.frequency + seed.unit()) as i64 {
                let seed = seed.with(index);
                let [x, y, z, ..] = seed.bits().to_le_bytes().map(|byte| i32::from(byte) % CELL);
                let middle = cell * CELL + IVec3::new(x, y, z);
                if area.grown(reach).contains(middle) {
                    self.lay(middle, seed, area, grid);
                }
            }
        }
    }

    fn lay(&self, middle: IVec3, seed: Seed, area: BlockBox, grid: &mut Grid) {
        let vector =
            |first: i64| Vec3::from([0, 1, 2].map(|axis| seed.with(first + axis).signed()));
        let along = (vector(0) * Vec3::new(1.0, 0.5, 1.0)).normalize_or(Vec3::X);
        let length = self.settings.length as f32 * (0.5 + 0.5 * seed.with(6).unit());
        let [ore, host] = [self.settings.block, self.settings.host_block].map(|id| id as Block);
        for step in 0..=length as i32 {
            // From -1 to 1.
            let place = 2.0 * step as f32 / length.max(1.0) - 1.0;
            let offset = (along * 0.5 * place + vector(3) * 0.125 * place * place) * length;
            let width = (self.settings.thickness as f32 * (1.0 - 0.7 * place * place) + 0.5)
                .max(1.0) as i32;
            let first = middle + offset.as_ivec3() - width / 2;
            for at in BlockBox::new(first, first + width)
                .intersection(area)
                .positions()
            {
                let block = grid.get_mut(at);
                *block = if *block == host { ore } else { *block };
            }
        }
    }
}
