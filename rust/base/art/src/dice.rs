//! Random numbers for one piece of art, which is always made whole and in one order.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use worldloom_noise::Seed;

use crate::math::heading;

pub struct Dice {
    seed: Seed,
    rolls: i64,
}

impl Dice {
    pub fn new(purpose: &str) -> Self {
        Self {
            seed: Seed::new(0).derive(purpose),
            rolls: 0,
        }
    }

    pub fn seed(&mut self) -> Seed {
        self.rolls += 1;
        self.seed.with(self.rolls)
    }

    pub fn unit(&mut self) -> f32 {
        self.seed().unit()
    }

    pub fn signed(&mut self) -> f32 {
        self.seed().signed()
    }

    pub fn range(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }

    /// Mostly near `low` and rarely near `high`, like the sizes of stones.
    pub fn mostly_low(&mut self, low: f32, high: f32) -> f32 {
        let unit = self.unit();
        low + (high - low) * unit * unit * unit
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[(self.unit() * options.len() as f32) as usize]
    }

    pub fn angle(&mut self) -> f32 {
        self.unit() * TAU
    }

    pub fn heading(&mut self) -> Vec2 {
        heading(self.angle())
    }

    pub fn direction(&mut self) -> Vec3 {
        let y = self.signed();
        let around = self.heading() * (1.0 - y * y).sqrt();
        Vec3::new(around.x, y, around.y)
    }

    /// One point in each cell of a grid over a square, which leaves no clumps or holes.
    pub fn spread(&mut self, size: usize, [columns, rows]: [usize; 2]) -> Vec<Vec2> {
        let cell = size as f32 / Vec2::new(columns as f32, rows as f32);
        (0..columns * rows)
            .map(|index| {
                let corner = Vec2::new((index % columns) as f32, (index / columns) as f32);
                (corner + Vec2::new(self.unit(), self.unit())) * cell
            })
            .collect()
    }
}
