//! Finds where a program is above 0 in a box of whole positions.
//!
//! What does not depend on y is worked out once for a patch of columns. Its true least and greatest
//! values then bound the rest tightly, so most heights are settled without being sampled.

use std::ops::{ControlFlow, Range};

use super::machine::Machine;
use super::schedule::Operand;
use super::{Interval, Places, Program};
use crate::compile::Axes;

const PATCH: usize = 16;
/// A stretch of this many heights or fewer is sampled, and a longer one halved.
const SLAB: usize = 8;

impl Program {
    /// Calls `visit` with a column's index in the grid `places` and some `heights` in it that are
    /// above 0, until it has been given all.
    pub fn for_each_solid(
        &self,
        places: Places,
        heights: Range<i32>,
        mut visit: impl FnMut(usize, Range<i32>),
    ) {
        self.scan(places, heights, |column, run| {
            visit(column, run);
            false
        });
    }

    /// For each column of the grid `places`, the y just above the highest of `heights` that is above 0.
    pub fn tops(&self, places: Places, heights: Range<i32>) -> Vec<Option<i32>> {
        let mut tops = vec![None; places.xs.len() * places.zs.len()];
        self.scan(places, heights, |column, run| {
            let is_first = tops[column].is_none();
            tops[column].get_or_insert(run.end);
            is_first
        });
        tops
    }

    /// Goes down each column. `visit` says when it has heard enough of one, which it says once.
    fn scan(
        &self,
        places: Places,
        heights: Range<i32>,
        mut visit: impl FnMut(usize, Range<i32>) -> bool,
    ) {
        let limits = [
            PATCH.min(places.xs.len()),
            PATCH.min(places.zs.len()),
            SLAB.min(heights.len()),
        ];
        if limits.contains(&0) {
            return;
        }
        Machine::new(self, places, limits).for_each_block(|machine| {
            machine.run_columns();
            let mut patch = Patch {
                bounds: column_bounds(machine),
                open_columns: machine.size[0] * machine.size[1],
                machine,
                visit: &mut visit,
            };
            _ = patch.descend(heights.clone());
        });
    }
}

/// The bounds of each register that the heights read from the columns.
fn column_bounds(machine: &Machine) -> Vec<Interval> {
    let schedule = &machine.program.schedule;
    let mut bounds = vec![Interval::ANY; schedule.register_count];
    for instruction in &schedule.instructions[schedule.first_of_heights..] {
        for &(operand, axes) in &instruction.arguments[..instruction.operation.arity()] {
            if let (Operand::Register(index), false) = (operand, axes.has(Axes::Y)) {
                bounds[index] = Interval::around(machine.register(index, axes));
            }
        }
    }
    bounds
}

struct Patch<'a, 'b, F> {
    machine: &'b mut Machine<'a>,
    bounds: Vec<Interval>,
    open_columns: usize,
    visit: F,
}

impl<F: FnMut(usize, Range<i32>) -> bool> Patch<'_, '_, F> {
    fn descend(&mut self, heights: Range<i32>) -> ControlFlow<()> {
        let (program, [width, depth, _]) = (self.machine.program, self.machine.size);
        let rest = &program.schedule.instructions[program.schedule.first_of_heights..];
        let position = [Interval::new(heights.start, heights.end - 1); 3];
        let sign = program
            .narrow(rest, position, [Interval::ANY; 2], &mut self.bounds)
            .is_positive();
        if sign.is_some() || rest.is_empty() {
            for column in 0..width * depth {
                if sign.unwrap_or_else(|| self.machine.result()[column] > 0.0) {
                    self.report(column, heights.clone());
                }
            }
        } else if heights.len() > SLAB {
            let middle = heights.start + (heights.len() / 2).next_multiple_of(SLAB) as i32;
            self.descend(middle..heights.end)?;
            self.descend(heights.start..middle)?;
        } else {
            self.sample(heights);
        }
        match self.open_columns {
            0 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }

    fn sample(&mut self, heights: Range<i32>) {
        let ys: [f64; SLAB] = std::array::from_fn(|index| f64::from(heights.start) + index as f64);
        self.machine.run_heights(&ys[..heights.len()]);
        let count = self.machine.size[0] * self.machine.size[1];
        let mut solids = [0_u8; PATCH * PATCH];
        for (level, values) in self.machine.result().chunks(count).enumerate() {
            for (solid, value) in solids.iter_mut().zip(values) {
                *solid |= u8::from(*value > 0.0) << level;
            }
        }
        for (column, mut solid) in solids.into_iter().enumerate().take(count) {
            while solid != 0 {
                let end = u8::BITS - solid.leading_zeros();
                let start = end - (solid << solid.leading_zeros()).leading_ones();
                self.report(
                    column,
                    heights.start + start as i32..heights.start + end as i32,
                );
                solid &= (1 << start) - 1;
            }
        }
    }

    fn report(&mut self, column: usize, run: Range<i32>) {
        let Machine {
            corner,
            size,
            places,
            ..
        } = *self.machine;
        let index = (corner[1] + column / size[0]) * places.xs.len() + corner[0] + column % size[0];
        self.open_columns -= usize::from((self.visit)(index, run));
    }
}
