//! Lays a block wherever an expression or a graph is above 0.

use std::ops::Range;

use worldloom_expression::{Interval, Places, Program};

use super::columns::Columns;
use super::stack::Trace;
use super::tile::{NO_GROUND, column_of, inner};
use crate::settings::{Filling, MAX_HEIGHT};
use crate::{AIR, Block, BlockBox, Grid, MAX_COORDINATE};

/// The height and the slope of the ground so far, over a wide square. Empty if they are not read.
pub type Fields = [Vec<f32>; 2];

pub struct Volume {
    pub block: Block,
    /// It lays nothing outside these.
    pub heights: Range<i32>,
    /// Below this, one height is like another.
    pub lowest_edge: i32,
    /// The height up to which every column is laid, if there is one.
    solid_to: Option<i32>,
    settings: Filling,
    program: Program,
}

impl Volume {
    /// `ground` is the lowest and the highest that the ground so far can be.
    pub fn new(settings: &Filling, program: Program, ground: Option<[f32; 2]>) -> Self {
        let is_endless = settings.min_height == i64::from(-MAX_HEIGHT);
        let start = if is_endless {
            -MAX_COORDINATE
        } else {
            settings.min_height as i32
        };
        let [low, high] = ground.unwrap_or_default();
        let fields = [
            Interval::new(low.floor().min(0.0), high.max(0.0)),
            Interval::new(0, 90),
        ];
        let anywhere = Interval::new(-MAX_COORDINATE - 64, MAX_COORDINATE + 64);
        let sign = |low: i32, high: i32| {
            program
                .bounds([anywhere, Interval::new(low, high), anywhere], fields)
                .is_positive()
        };
        let top = settings.max_height as i32;
        let end = first_where(start..top + 1, |y| sign(y, top) == Some(false));
        let edge = first_where(start..end, |y| sign(start, y).is_none());
        let is_solid = edge > start && sign(start, start) == Some(true);
        Self {
            block: settings.block as Block,
            heights: (if is_solid { start } else { edge })..end,
            lowest_edge: if is_solid && !is_endless { start } else { edge },
            solid_to: is_solid.then_some(edge),
            settings: settings.clone(),
            program,
        }
    }

    pub fn may_replace(&self, block: Block) -> bool {
        self.settings
            .replaces
            .allows(block, self.settings.host_block)
    }

    pub fn raises_ground(&self) -> bool {
        self.may_replace(AIR) && self.block != AIR && self.heights.end > -MAX_HEIGHT
    }

    pub fn surface_limits(&self) -> [f32; 2] {
        let low = self.solid_to.filter(|low| *low > -MAX_HEIGHT);
        [low.unwrap_or(NO_GROUND) as f32, self.heights.end as f32]
    }

    /// Its tops, if it raises the ground, and its fields.
    pub fn survey(&self, columns: Columns, ground: &[f32]) -> (Option<Vec<f32>>, Fields) {
        let side = columns.side;
        let height = |index: usize| {
            if ground[index] == NO_GROUND as f32 {
                0.0
            } else {
                ground[index]
            }
        };
        let slope = |index: usize| {
            let [dx, dz] = [(index % side, 1), (index / side, side)].map(|(place, stride)| {
                let (back, ahead) = (usize::from(place > 0), usize::from(place + 1 < side));
                (height(index + ahead * stride) - height(index - back * stride))
                    / ((back + ahead) as i32 * columns.step) as f32
            });
            libm::atanf((dx * dx + dz * dz).sqrt())
                .to_degrees()
                .min(90.0)
        };
        let [heights, slopes] = self
            .program
            .reads_fields()
            .map(|is_read| 0..ground.len() * usize::from(is_read));
        let fields: Fields = [
            heights.map(|it| height(it).floor()).collect(),
            slopes.map(slope).collect(),
        ];
        let tops = self.raises_ground().then(|| {
            let [xs, zs] = columns.axes();
            let places = Places::grid(&xs, &zs).with([&fields[0], &fields[1]]);
            let tops = self.program.tops(
                places,
                self.heights.start.max(-MAX_HEIGHT)..self.heights.end,
            );
            tops.into_iter()
                .map(|top| top.unwrap_or(NO_GROUND) as f32)
                .collect()
        });
        (tops, fields)
    }

    pub fn update_candidates(&self, trace: &Trace, part: BlockBox, blocks: &mut Vec<Block>) {
        let heights = self.heights_in(trace, part);
        if heights.is_empty() || !blocks.iter().any(|&block| self.may_replace(block)) {
            return;
        }
        let range = |field: &Vec<f32>| {
            Interval::around(&Vec::from_iter(field.iter().map(|it| f64::from(*it))))
        };
        let position = [
            part.min.x..part.max.x,
            heights.clone(),
            part.min.z..part.max.z,
        ];
        let position = position.map(|it| Interval::new(it.start, it.end - 1));
        let sign = self
            .program
            .bounds(position, trace.fields.each_ref().map(range))
            .is_positive();
        if sign == Some(true) && heights == part.heights() {
            blocks.retain(|&block| !self.may_replace(block));
        }
        blocks.extend((sign != Some(false)).then_some(self.block));
    }

    pub fn fill(&self, trace: &Trace, part: BlockBox, grid: &mut Grid) {
        let heights = self.heights_in(trace, part);
        if heights.is_empty() {
            return;
        }
        let (xs, zs) = (axis(part.min.x..part.max.x), axis(part.min.z..part.max.z));
        let fields = trace.fields.each_ref().map(|field| {
            Vec::from_iter(
                part.columns()
                    .map_while(|(x, z)| field.get(inner(column_of(x, z))).copied()),
            )
        });
        let places = Places::grid(&xs, &zs).with([&fields[0], &fields[1]]);
        self.program.for_each_solid(places, heights, |column, run| {
            let (x, z) = (xs[column % xs.len()] as i32, zs[column / xs.len()] as i32);
            for block in grid.column_mut(x, z, run) {
                *block = if self.may_replace(*block) {
                    self.block
                } else {
                    *block
                };
            }
        });
    }

    fn heights_in(&self, trace: &Trace, part: BlockBox) -> Range<i32> {
        let end = match self.raises_ground() {
            true => trace.surface.highest.max(-MAX_HEIGHT),
            false => self.heights.end,
        };
        part.min.y.max(self.heights.start)..part.max.y.min(end)
    }
}

fn axis(range: Range<i32>) -> Vec<f64> {
    range.map(f64::from).collect()
}

/// The first of `range` for which `holds`, which then holds for all after it; or else its end.
fn first_where(mut range: Range<i32>, holds: impl Fn(i32) -> bool) -> i32 {
    while !range.is_empty() {
        let middle = range.start + (range.end - range.start) / 2;
        range = if holds(middle) {
            range.start..middle
        } else {
            middle + 1..range.end
        };
    }
    range.end
}
