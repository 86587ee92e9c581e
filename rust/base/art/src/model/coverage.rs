//! Keeps alpha-tested foliage as dense in the distance as it is nearby.
//!
//! Averaging pulls thin shapes under the alpha test. So each mipmap's opacity is scaled until the
//! same share of it passes as of the full picture.

use super::atlas::{AtlasRect, Texel};
use crate::math::{floor, mix};

const ALPHA_TEST: f32 = 0.5;
/// Narrower pictures are sampled between their texels too, as the graphics card will.
const FEWEST_SAMPLES_ACROSS: usize = 32;

pub struct Cutout {
    region: AtlasRect,
    coverage: f32,
}

impl Cutout {
    pub fn measure(region: AtlasRect, size: usize, texels: &[Texel]) -> Self {
        let [_, [width, height]] = region.in_texels(size);
        let passing = indices(region, size).filter(|&index| texels[index].opacity >= ALPHA_TEST);
        Self {
            region,
            coverage: passing.count() as f32 / (width * height) as f32,
        }
    }

    /// Calls `set` with the index and new opacity of each of its texels in one mipmap.
    pub fn restore(&self, size: usize, texels: &[Texel], mut set: impl FnMut(usize, f32)) {
        let mut samples = self.samples(size, texels);
        if samples.is_empty() {
            return;
        }
        let last_passing = ((samples.len() as f32 * self.coverage) as usize).min(samples.len() - 1);
        let (_, faintest, _) = samples.select_nth_unstable_by(last_passing, |a, b| b.total_cmp(a));
        let gain = (ALPHA_TEST + 0.005) / faintest.max(0.02);
        for index in indices(self.region, size) {
            set(index, texels[index].opacity * gain);
        }
    }

    fn samples(&self, size: usize, texels: &[Texel]) -> Vec<f32> {
        let [[left, top], [width, height]] = self.region.in_texels(size);
        if width == 0 || width >= FEWEST_SAMPLES_ACROSS {
            return indices(self.region, size)
                .map(|index| texels[index].opacity)
                .collect();
        }
        let opacity = |x: i32, y: i32| {
            let x = left + x.clamp(0, width as i32 - 1) as usize;
            let y = top + y.clamp(0, height as i32 - 1) as usize;
            texels[y * size + x].opacity
        };
        let per_texel = FEWEST_SAMPLES_ACROSS / width;
        (0..FEWEST_SAMPLES_ACROSS * height * per_texel)
            .map(|sample| {
                let [x, y] = [
                    sample % FEWEST_SAMPLES_ACROSS,
                    sample / FEWEST_SAMPLES_ACROSS,
                ]
                .map(|step| (step as f32 + 0.5) / per_texel as f32 - 0.5);
                let (column, row) = (floor(x), floor(y));
                let along = |row| {
                    mix(
                        opacity(column, row),
                        opacity(column + 1, row),
                        x - column as f32,
                    )
                };
                mix(along(row), along(row + 1), y - row as f32)
            })
            .collect()
    }
}

fn indices(region: AtlasRect, size: usize) -> impl Iterator<Item = usize> {
    let [[left, top], [width, height]] = region.in_texels(size);
    (top..top + height).flat_map(move |y| (left..left + width).map(move |x| y * size + x))
}
