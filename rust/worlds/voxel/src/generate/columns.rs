//! Squares of columns, which are dense for chunks and sparse for the horizon.

use glam::{IVec2, ivec2};
use worldloom_noise::{Noise2, NoiseSpec, Seed};

/// `side` × `side` columns, `step` blocks apart. They are numbered with x fastest.
#[derive(Clone, Copy, Debug)]
pub struct Columns {
    pub origin: IVec2,
    pub step: i32,
    pub side: usize,
}

impl Columns {
    pub fn new(origin: IVec2, step: i32, side: usize) -> Self {
        Self { origin, step, side }
    }

    pub fn count(self) -> usize {
        self.side * self.side
    }

    #[inline]
    pub fn at(self, index: usize) -> IVec2 {
        self.origin + ivec2((index % self.side) as i32, (index / self.side) as i32) * self.step
    }

    /// The index of the column that is nearest to `position`.
    #[inline]
    pub fn nearest(self, position: IVec2) -> usize {
        let place = ((position - self.origin + self.step / 2) / self.step)
            .clamp(IVec2::ZERO, IVec2::splat(self.side as i32 - 1));
        place.y as usize * self.side + place.x as usize
    }

    /// The corner beyond the last column.
    pub fn end(self) -> IVec2 {
        self.origin + self.step * self.side as i32
    }

    /// The values of x, and those of z.
    pub fn axes(self) -> [Vec<f64>; 2] {
        let axis = |start: i32| {
            (0..self.side as i32)
                .map(|it| f64::from(start + it * self.step))
                .collect()
        };
        self.origin.to_array().map(axis)
    }

    pub fn sample(self, noise: &Noise2) -> Vec<f32> {
        let ([xs, zs], mut values) = (self.axes(), vec![0.0; self.count()]);
        noise.fill_grid(&xs, &zs, &mut values);
        values
    }
}

pub fn plain_noise(seed: Seed, scale: f32, octaves: u32, persistence: f32) -> Noise2 {
    let scale = [scale.into(); 2];
    Noise2::new(
        &NoiseSpec {
            scale,
            octaves,
            persistence,
            ..NoiseSpec::default()
        },
        seed,
    )
}

/// From 0 at `low` smoothly to 1 at `high`.
#[inline]
pub fn ease(low: f32, high: f32, value: f32) -> f32 {
    let share = ((value - low) / (high - low)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// The level above which about `share` of a noise lies. Most of a noise is near zero.
pub fn level_for(share: f32) -> f32 {
    let spare = 1.0 - 2.0 * share;
    spare * (0.42 + 0.58 * (spare * spare) * (spare * spare))
}
