//! Runs programs.
//!
//! A request is cut into blocks of places. Each instruction works out a whole block before the next
//! one starts, and only along the axes that its value depends on: `sin(x)` takes one row of a block.

mod interval;
mod kernels;
mod machine;
mod schedule;
mod volume;

use std::sync::Arc;

use fearless_simd::Level;
use worldloom_noise::SimdLevel;

use crate::compile::{Axes, Lookup, Operation, Term};
pub use interval::Interval;
use machine::Machine;
use schedule::Schedule;

/// A compiled expression or graph. Any thread may run it.
#[derive(Debug)]
pub struct Program {
    schedule: Schedule,
    lookups: Vec<Arc<Lookup>>,
    /// `None` is the scalar path.
    level: Option<Level>,
}

/// Where values are wanted, seen from above.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub xs: &'a [f64],
    pub zs: &'a [f64],
    /// Whether every x goes with every z, x fastest, or only with its own.
    pub is_grid: bool,
    /// A value for each place; see [`Domain`](crate::Domain). One that is empty is 0.
    pub fields: [&'a [f32]; 2],
}

impl<'a> Places<'a> {
    pub fn grid(xs: &'a [f64], zs: &'a [f64]) -> Self {
        Self {
            xs,
            zs,
            is_grid: true,
            fields: [&[]; 2],
        }
    }

    pub fn points(xs: &'a [f64], zs: &'a [f64]) -> Self {
        Self {
            is_grid: false,
            ..Self::grid(xs, zs)
        }
    }

    #[must_use]
    pub fn with(self, fields: [&'a [f32]; 2]) -> Self {
        Self { fields, ..self }
    }

    fn size(&self) -> [usize; 2] {
        [self.xs.len(), if self.is_grid { self.zs.len() } else { 1 }]
    }
}

impl Program {
    pub(crate) fn new(result: Term) -> Self {
        Self {
            schedule: Schedule::new(&result.builder.nodes(), result.index),
            lookups: result.builder.lookups(),
            level: SimdLevel::for_new_noise(),
        }
    }

    /// Whether the result depends on each of the two fields.
    pub fn reads_fields(&self) -> [bool; 2] {
        let all = &self.schedule.instructions;
        [0, 1].map(|index| all.iter().any(|it| it.operation == Operation::Field(index)))
    }

    pub fn depends_on_y(&self) -> bool {
        self.schedule
            .instructions
            .iter()
            .any(|it| it.axes.has(Axes::Y))
    }

    /// How many passes it makes over a block.
    pub fn instruction_count(&self) -> usize {
        self.schedule.instructions.len()
    }

    /// The value at each place, where y is 0. All are finite: NaN becomes 0.
    pub fn fill(&self, places: Places) -> Vec<f32> {
        self.fill_at(places, 0.0)
    }

    /// As [`fill`](Self::fill), at another y.
    pub fn fill_at(&self, places: Places, y: f64) -> Vec<f32> {
        // Noise is quickest in large blocks, and arithmetic in those that fit the first-level cache.
        let count = if self.schedule.has_lookups { 2048 } else { 512 };
        let [width, depth] = places.size();
        let columns = width.min(if depth == 1 { count } else { 64 }).max(1);
        let mut values = vec![0.0; width * depth];
        let size = [columns, (count / columns).min(depth).max(1), 1];
        let mut machine = Machine::new(self, places, size);
        machine.for_each_block(|machine| {
            machine.run_columns();
            machine.run_heights(&[y]);
            machine.store(&mut values);
        });
        values
    }

    /// The values at each of `ys` in each column of the grid `places`, with y fastest.
    pub fn fill_columns(&self, places: Places, ys: &[f64]) -> Vec<f32> {
        const BLOCK: [usize; 3] = [16, 16, 8];
        let [width, depth] = places.size();
        let mut values = vec![0.0; width * depth * ys.len()];
        if values.is_empty() {
            return values;
        }
        let limits = [0, 1, 2].map(|axis| BLOCK[axis].min([width, depth, ys.len()][axis]));
        Machine::new(self, places, limits).for_each_block(|machine| {
            machine.run_columns();
            for (slab, heights) in ys.chunks(limits[2]).enumerate() {
                machine.run_heights(heights);
                let ([left, top], [columns, rows, _]) = (machine.corner, machine.size);
                // A result that does not depend on y has one level.
                let levels = machine.result().chunks(columns * rows).cycle();
                for (level, found) in levels.take(heights.len()).enumerate() {
                    for (row, found) in found.chunks(columns).enumerate() {
                        let first = ((top + row) * width + left) * ys.len();
                        let row = values[first + slab * limits[2] + level..].iter_mut();
                        for (value, found) in row.step_by(ys.len()).zip(found) {
                            *value = (*found as f32).clamp(-1e30, 1e30);
                        }
                    }
                }
            }
        });
        let undefined = values.iter_mut().filter(|value| value.is_nan());
        undefined.for_each(|value| *value = 0.0);
        values
    }
}
