//! The working memory of one request, and the running of instructions on it.

use std::ops::Range;

use super::kernels::{self, Input, LANES};
use super::schedule::{Instruction, Operand};
use super::{Places, Program};
use crate::compile::{Axes, Lookup, Noise, Operation};

pub struct Machine<'a> {
    pub program: &'a Program,
    pub places: Places<'a>,
    /// The most columns, rows and heights of a block.
    limits: [usize; 3],
    /// The first column and row of the present block.
    pub corner: [usize; 2],
    /// Its columns, rows and heights. Points are one row.
    pub size: [usize; 3],
    /// The registers, `stride` apart from `start` on.
    memory: Vec<f64>,
    start: usize,
    stride: usize,
    noise: Vec<f32>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, places: Places<'a>, limits: [usize; 3]) -> Self {
        // One group more, or all registers would compete for the same lines of the cache.
        let stride = limits.iter().product::<usize>().next_multiple_of(LANES) + LANES;
        let memory = vec![0.0; stride * program.schedule.register_count + LANES];
        Self {
            program,
            places,
            limits,
            corner: [0; 2],
            size: [1; 3],
            start: memory.as_ptr().align_offset(64).min(LANES),
            memory,
            stride,
            noise: Vec::new(),
        }
    }

    pub fn for_each_block(&mut self, mut work: impl FnMut(&mut Self)) {
        let ([width, depth], [columns, rows, _]) = (self.places.size(), self.limits);
        for row in (0..depth).step_by(rows) {
            for column in (0..width).step_by(columns) {
                self.corner = [column, row];
                self.size = [columns.min(width - column), rows.min(depth - row), 1];
                work(self);
            }
        }
    }

    /// Works out all that does not depend on y.
    pub fn run_columns(&mut self) {
        self.run(0..self.program.schedule.first_of_heights, &[]);
    }

    /// Works out the rest, at each of `ys`.
    pub fn run_heights(&mut self, ys: &[f64]) {
        let schedule = &self.program.schedule;
        self.size[2] = ys.len();
        self.run(schedule.first_of_heights..schedule.instructions.len(), ys);
    }

    /// The block's values, with x fastest and y slowest.
    pub fn result(&self) -> &[f64] {
        let last = self.program.schedule.instructions.last();
        last.map_or(&[], |last| self.register(last.target, last.axes))
    }

    pub fn register(&self, index: usize, axes: Axes) -> &[f64] {
        &self.memory[self.start + index * self.stride..][..self.shape(axes).iter().product()]
    }

    /// Writes the result to its part of the values of all places.
    pub fn store(&self, values: &mut [f32]) {
        let stride = self.places.xs.len();
        let part = &mut values[self.corner[1] * stride + self.corner[0]..];
        kernels::store(
            self.program.level,
            self.result(),
            self.size[0],
            stride,
            part,
        );
    }

    /// How many values lie along each axis.
    fn shape(&self, axes: Axes) -> [usize; 3] {
        // Along a list of points, z changes just as x does.
        let is_listed = !self.places.is_grid && axes.has(Axes::Z);
        let axes = if is_listed { axes.with(Axes::X) } else { axes };
        [0, 1, 2].map(|axis| {
            if axes.has(Axes::ORDER[axis]) {
                self.size[axis]
            } else {
                1
            }
        })
    }

    fn run(&mut self, instructions: Range<usize>, ys: &[f64]) {
        for instruction in &self.program.schedule.instructions[instructions] {
            self.execute(instruction, ys);
        }
    }

    fn execute(&mut self, instruction: &Instruction, ys: &[f64]) {
        let (shape, first_shape) = (
            self.shape(instruction.axes),
            self.shape(instruction.arguments[0].1),
        );
        let (count, stride, target) = (shape.iter().product(), self.stride, instruction.target);
        let (before, rest) = self.memory[self.start..].split_at_mut(target * stride);
        let (out, after) = rest.split_at_mut(stride);
        let (program, places, [column, row]) = (self.program, self.places, self.corner);
        let inputs = instruction.arguments.map(|(operand, _)| match operand {
            Operand::Constant(index) => Input::constant(&program.schedule.constants[index]),
            Operand::Register(it) if it < target => {
                Input::register(&before[it * stride..][..stride])
            }
            Operand::Register(it) if it > target => {
                Input::register(&after[(it - target - 1) * stride..][..stride])
            }
            Operand::Register(_) => Input::register(&[]),
        });
        match instruction.operation {
            Operation::Position(axis) => {
                let all = match axis {
                    0 => &places.xs[column..],
                    1 => &places.zs[if places.is_grid { row } else { column }..],
                    _ => ys,
                };
                out[..count].copy_from_slice(&all[..count]);
            }
            Operation::Field(index) => match places.fields[usize::from(index)] {
                [] => out[..count].fill(0.0),
                field => {
                    let rows = field[row * places.xs.len() + column..].chunks(places.xs.len());
                    out[..count]
                        .chunks_mut(shape[0])
                        .zip(rows)
                        .for_each(|(out, row)| widen(row, out));
                }
            },
            Operation::Spread => spread(inputs[0].values(), first_shape, shape, &mut out[..count]),
            Operation::Lookup(index, arity) => {
                let is_apart = instruction.arguments[0].1 != instruction.axes;
                let grid = (is_apart && places.is_grid).then_some(shape);
                // Points have one y for all, where they have an x and a z each.
                let level = (is_apart && !places.is_grid && arity == 3)
                    .then(|| vec![inputs[2].values()[0]; stride]);
                let inputs = [
                    inputs[0],
                    inputs[1],
                    level.as_deref().map_or(inputs[2], Input::register),
                ];
                let lookup = &program.lookups[usize::from(index)];
                look_up(
                    lookup,
                    inputs,
                    arity,
                    grid,
                    &mut self.noise,
                    &mut out[..count],
                );
            }
            operation => kernels::apply(program.level, operation, inputs, count, out),
        }
    }
}

fn widen(values: &[f32], out: &mut [f64]) {
    out.iter_mut()
        .zip(values)
        .for_each(|(out, value)| *out = f64::from(*value));
}

fn spread(values: &[f64], from: [usize; 3], to: [usize; 3], out: &mut [f64]) {
    let step = |axis: usize| from[..axis].iter().product::<usize>() * usize::from(from[axis] > 1);
    for (level, out) in out.chunks_mut(to[0] * to[1]).enumerate() {
        for (row, out) in out.chunks_mut(to[0]).enumerate() {
            let values = &values[level * step(2) + row * step(1)..][..from[0]];
            match values {
                [only] => out.fill(*only),
                _ => out.copy_from_slice(values),
            }
        }
    }
}

/// With a `grid`, each input has only its own axis.
fn look_up(
    lookup: &Lookup,
    inputs: [Input; 3],
    arity: u8,
    grid: Option<[usize; 3]>,
    scratch: &mut Vec<f32>,
    out: &mut [f64],
) {
    let lengths = grid.unwrap_or([out.len(); 3]);
    let [a, b, c] = [0, 1, 2].map(|axis| match axis < usize::from(arity) {
        true => &inputs[axis].values()[..lengths[axis]],
        false => &[],
    });
    let Some(noise) = &lookup.noise else {
        for (index, out) in out.iter_mut().enumerate() {
            let place = grid.map_or([index; 3], |[width, depth, _]| {
                [
                    index % width,
                    index / width % depth,
                    index / (width * depth),
                ]
            });
            let part =
                |values: &[f64], axis: usize| values.get(place[axis]).copied().unwrap_or(0.0);
            *out = lookup.at([part(a, 0), part(b, 1), part(c, 2)]);
        }
        return;
    };
    scratch.resize(out.len(), 0.0);
    match (noise, grid) {
        (Noise::Plane(noise), Some(_)) => noise.fill_grid(a, b, scratch),
        (Noise::Plane(noise), None) => noise.fill_points(a, b, scratch),
        (Noise::Space(noise), Some(_)) => noise.fill_grid(a, b, c, scratch),
        (Noise::Space(noise), None) => noise.fill_points(a, b, c, scratch),
    }
    widen(scratch, out);
}
