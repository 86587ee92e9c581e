//! A user's expression or graph as a volume.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use worldloom_core::{Area, Cancel};
use worldloom_expression::{Interval, Places, Program};
use worldloom_noise::Seed;
use worldloom_terrain::Terrain;
use worldloom_terrain::math::slope_degrees;

use super::{Found, Source};
use crate::features::{Feature, is_spanned};
use crate::ground::Ground;
use crate::samples::Tag;
use crate::settings::{Layer, Operation};
use crate::{Lattice, Samples, Space};

#[derive(Clone)]
pub struct Rule {
    program: Arc<Program>,
    layer: Layer,
    tag: Tag,
    seed: Seed,
}

impl Rule {
    pub fn new(program: Program, layer: &Layer, tag: Tag, seed: Seed) -> Self {
        Self {
            program: program.into(),
            layer: layer.clone(),
            tag: if layer.topsoil {
                tag.with(Tag::TOPSOIL)
            } else {
                tag
            },
            seed,
        }
    }

    /// Over ground of this height.
    fn limits(&self, ground: f32) -> [f32; 2] {
        let base = if self.layer.follows_ground {
            ground
        } else {
            0.0
        };
        [base + self.layer.min_height, base + self.layer.max_height]
    }

    fn raw(&self, lattice: Lattice, ground: &Ground) -> Vec<f32> {
        let heights = ground.heights(lattice);
        let slopes = match self.program.reads_fields()[1] {
            true => slopes(lattice, ground),
            false => Vec::new(),
        };
        let (xs, zs) = (lattice.axis(0), lattice.axis(2));
        let places = Places::grid(&xs, &zs).with([&heights, &slopes]);
        self.program.fill_columns(places, &lattice.axis(1))
    }

    /// Its value over its gradient, which is about a distance whatever units the user thought in.
    fn distances(&self, lattice: Lattice, ground: &Ground) -> Vec<f32> {
        let (wide, step) = (lattice.grown(1), ground.step as f32);
        let (raw, levels) = (self.raw(wide, ground), lattice.levels(0.0));
        let strides = [1, wide.height(), wide.height() * wide.counts()[0]];
        let mut values = Vec::with_capacity(lattice.count());
        for ([x, z], height) in lattice.columns().zip(ground.heights(lattice)) {
            let ([bottom, top], first) = (
                self.limits(height),
                wide.index(lattice.first.with_x(x).with_z(z)),
            );
            values.extend((first..).zip(&levels).map(|(index, y)| {
                // The steeper side counts, so that a ridge of the values is not taken for a plain.
                let rise = |by: usize| {
                    (raw[index + by] - raw[index])
                        .abs()
                        .max((raw[index - by] - raw[index]).abs())
                };
                let gradient = glam::Vec3::from(strides.map(rise))
                    .min(glam::Vec3::splat(1e18))
                    .length();
                let distance = raw[index] * step / gradient.max(1e-18);
                // Rules such as `y < 40` give 0 for air.
                let distance = if distance == 0.0 && gradient == 0.0 {
                    -1e6
                } else {
                    distance
                };
                distance.min(y - bottom).min(top - y)
            }));
        }
        values
    }

    fn top_near(&self, point: DVec2, y: f64, ground: &Ground) -> Option<[f32; 4]> {
        let square = ground
            .columns(Area::around([point]))
            .spanning([y - 2.0, y + 2.0]);
        let (values, levels) = (self.distances(square, ground), square.levels(0.0));
        let mut tops = values.chunks(levels.len()).map(|column| {
            let level = column
                .windows(2)
                .rposition(|pair| pair[0] > 0.0 && pair[1] <= 0.0)?;
            Some(levels[level] + column[level] / (column[level] - column[level + 1]))
        });
        Some([tops.next()??, tops.next()??, tops.next()??, tops.next()??])
    }
}

fn slopes(lattice: Lattice, ground: &Ground) -> Vec<f32> {
    let wide = lattice.grown(1);
    let heights = ground.heights(wide);
    let slope = |[x, z]: [i64; 2]| {
        let rise = |[dx, dz]: [i64; 2]| {
            heights[wide.column(x + dx, z + dz)] - heights[wide.column(x - dx, z - dz)]
        };
        slope_degrees([[1, 0], [0, 1]].map(|by| rise(by) / (2 * ground.step) as f32))
    };
    lattice.columns().map(slope).collect()
}

impl Source for Rule {
    fn gather(&self, _: Area, _: i64, _: &Terrain, _: &Cancel) -> Found {
        Ok(vec![Arc::new(self.clone())])
    }

    fn influence(&self) -> f64 {
        0.0
    }

    fn has_topsoil(&self) -> bool {
        self.storey().is_some()
    }
}

impl Feature for Rule {
    fn bounds(&self) -> Space {
        Space::around([DVec3::NEG_INFINITY, DVec3::INFINITY])
    }

    fn span(&self, area: Area, ground: &Ground) -> Option<[f64; 2]> {
        let [low, high] = ground.range(ground.columns(area));
        let span = [self.limits(low as f32)[0], self.limits(high as f32)[1]].map(f64::from);
        self.reaches(Space::over(area, span), ground)
            .then_some(span)
    }

    fn reaches(&self, space: Space, ground: &Ground) -> bool {
        let [low, high] = ground.range(ground.columns(space.area()));
        let span = [self.limits(low as f32)[0], self.limits(high as f32)[1]].map(f64::from);
        let sides = [0, 1, 2].map(|axis| Interval::new(space.min[axis], space.max[axis]));
        let fields = [Interval::new(low, high), Interval::new(0, 90)];
        is_spanned(Some(span), space)
            && self.program.bounds(sides, fields).is_positive() != Some(false)
    }

    fn carves(&self) -> bool {
        self.layer.operation == Operation::Carve
    }

    fn apply(&self, samples: &mut Samples, ground: &Ground) {
        let (lattice, values) = (samples.lattice, self.distances(samples.lattice, ground));
        match self.layer.operation {
            Operation::Add => samples.add(lattice, &values, self.tag),
            // What is exactly 0 is not carved.
            Operation::Carve => {
                let values = Vec::from_iter(values.iter().map(|it| it - 1e-3));
                samples.carve(lattice, &values, Tag::default());
            }
        }
    }

    fn storey(&self) -> Option<i64> {
        (self.layer.topsoil && !self.carves()).then(|| self.seed.bits() as i64)
    }

    fn tops(&self, points: &[DVec2], ground: &Ground) -> Vec<Option<[f32; 4]>> {
        let top = |&point: &DVec2| {
            let square = ground.columns(Area::around([point]));
            let column = Lattice {
                last: square.first,
                ..square
            };
            let column = column.spanning(self.span(column.space().area(), ground)?);
            let [_, limit] = self.limits(ground.heights(column)[0]);
            let levels = column.axis(1).into_iter().zip(self.raw(column, ground));
            let (y, _) = levels
                .rev()
                .find(|(y, value)| *value > 0.0 && *y < limit.into())?;
            self.top_near(point, y, ground)
        };
        points.iter().map(top).collect()
    }
}
