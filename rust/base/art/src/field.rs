//! Square images of one number that wrap at their edges, so that whatever is made of them tiles.

use std::ops::Index;

use glam::Vec2;
use worldloom_noise::Seed;

use crate::math::{floor, mix};

#[derive(Clone)]
pub struct Field {
    /// A power of two.
    pub size: usize,
    pub values: Vec<f32>,
}

impl Field {
    pub fn filled(size: usize, value: f32) -> Self {
        Self {
            size,
            values: vec![value; size * size],
        }
    }

    /// Calls `value` with each texel's index and position.
    pub fn from_fn(size: usize, mut value: impl FnMut(usize, Vec2) -> f32) -> Self {
        let mut values = Vec::with_capacity(size * size);
        for y in 0..size {
            let position = |x| Vec2::new(x as i32 as f32, y as f32);
            values.extend((0..size).map(|x| value(y * size + x, position(x))));
        }
        Self { size, values }
    }

    /// Gradient noise of about -1 to 1. The first octave has `cells` across and down; each further
    /// one is about twice as fine and `gain` times as strong.
    pub fn noise(seed: Seed, size: usize, mut cells: [usize; 2], octaves: i64, gain: f32) -> Self {
        let mut field = Self::filled(size, 0.0);
        let mut strength = 1.6;
        for octave in 0..octaves {
            field.add_octave(seed.with(octave), cells, strength);
            // Odd counts keep the octaves' lattices from lining up.
            cells = cells.map(|count| count * 2 + 1);
            strength *= gain;
        }
        field
    }

    pub fn index_of(&self, x: i32, y: i32) -> usize {
        let mask = self.size - 1;
        (y as usize & mask) * self.size + (x as usize & mask)
    }

    pub fn at(&self, x: i32, y: i32) -> f32 {
        self.values[self.index_of(x, y)]
    }

    pub fn nearest(&self, point: Vec2) -> f32 {
        self.at(floor(point.x + 0.5), floor(point.y + 0.5))
    }

    pub fn bilinear(&self, point: Vec2) -> f32 {
        let (x, y) = (floor(point.x), floor(point.y));
        let row = |y| mix(self.at(x, y), self.at(x + 1, y), point.x - x as f32);
        mix(row(y), row(y + 1), point.y - y as f32)
    }

    /// The rise for each texel to the right and down.
    pub fn slope(&self, x: i32, y: i32) -> Vec2 {
        Vec2::new(
            self.at(x + 1, y) - self.at(x - 1, y),
            self.at(x, y + 1) - self.at(x, y - 1),
        ) * 0.5
    }

    pub fn mean(&self) -> f32 {
        let rows = self.values.chunks(self.size);
        rows.map(|row| row.iter().sum::<f32>()).sum::<f32>() / self.values.len() as f32
    }

    /// The mean of the square that reaches `radius` texels from each one.
    pub fn blurred(&self, radius: usize) -> Self {
        let (size, mask) = (self.size, self.size - 1);
        let row = |y: usize| &self.values[(y & mask) * size..][..size];
        let scale = 1.0 / ((2 * radius + 1) * (2 * radius + 1)) as f32;
        let mut columns = vec![0.0; size];
        for y in size - radius..=size + radius {
            columns
                .iter_mut()
                .zip(row(y))
                .for_each(|(sum, value)| *sum += value);
        }
        let mut values = Vec::with_capacity(size * size);
        for y in size..2 * size {
            let mut sum: f32 = (size - radius..=size + radius)
                .map(|x| columns[x & mask])
                .sum();
            values.extend((size..2 * size).map(|x| {
                let mean = sum * scale;
                sum += columns[(x + radius + 1) & mask] - columns[(x - radius) & mask];
                mean
            }));
            let changes = row(y + radius + 1).iter().zip(row(y - radius));
            for (sum, (entering, leaving)) in columns.iter_mut().zip(changes) {
                *sum += entering - leaving;
            }
        }
        Self { size, values }
    }

    fn add_octave(&mut self, seed: Seed, [columns, rows]: [usize; 2], strength: f32) {
        let gradients: Vec<Vec2> = (0..columns * rows)
            .map(|index| {
                let corner = seed.with(index as i64);
                Vec2::new(corner.signed(), corner.with(0).signed()) * strength
            })
            .collect();
        let across = lattice_steps(seed.derive("across"), self.size, columns);
        let down = lattice_steps(seed.derive("down"), self.size, rows);
        // Along one row, each lattice column contributes a line: (slope, offset).
        let mut lines = Vec::with_capacity(columns + 1);
        for (row, y) in self.values.chunks_mut(self.size).zip(&down) {
            let upper = &gradients[y.cell * columns..][..columns];
            let lower = &gradients[(y.cell + 1) % rows * columns..][..columns];
            lines.clear();
            lines.extend(upper.iter().zip(lower).map(|(upper, lower)| {
                let offset = mix(upper.y * y.within, lower.y * (y.within - 1.0), y.eased);
                (mix(upper.x, lower.x, y.eased), offset)
            }));
            lines.push(lines[0]);
            for (value, x) in row.iter_mut().zip(&across) {
                let (left, right) = (lines[x.cell], lines[x.cell + 1]);
                let from_right = right.0 * (x.within - 1.0) + right.1;
                *value += mix(left.0 * x.within + left.1, from_right, x.eased);
            }
        }
    }
}

impl Index<usize> for Field {
    type Output = f32;

    fn index(&self, index: usize) -> &f32 {
        &self.values[index]
    }
}

struct LatticeStep {
    cell: usize,
    within: f32,
    eased: f32,
}

fn lattice_steps(seed: Seed, size: usize, cells: usize) -> Vec<LatticeStep> {
    (0..size)
        .map(|texel| {
            let position = (texel * cells) as f32 / size as f32 + seed.unit();
            let within = position.fract();
            let eased = within * within * within * (within * (within * 6.0 - 15.0) + 10.0);
            LatticeStep {
                cell: position as usize % cells,
                within,
                eased,
            }
        })
        .collect()
}
