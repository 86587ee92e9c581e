//! Looks along the ground for the squares that features disturb, and for the openings that let daylight in.

use std::ops::Range;

use glam::{DVec3, I64Vec3};
use worldloom_core::Area;
use worldloom_terrain::math::range_of;

use crate::features::{Features, hull};
use crate::ground::Ground;
use crate::{Lattice, Space};

/// The ground is surveyed in patches of this many columns a side.
const PATCH: i64 = 8;
/// The farthest that daylight reaches from an opening, in steps.
const REACH: f64 = 24.0;
/// How far beyond a place the ground has a say in its daylight, in steps.
pub const LIGHT_MARGIN: i64 = REACH as i64 + 2 * PATCH;

pub struct Survey {
    columns: Lattice,
    /// For each of `columns`: whether anything is added or taken away next to the ground.
    are_touched: Vec<bool>,
    pub openings: Vec<Opening>,
    /// Each column whose ground is gone, with the depth of the air under it.
    pub pits: Vec<([i64; 2], f32)>,
}

/// The air in one patch that is open to the sky.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub space: Space,
    patch: [i64; 2],
    column_count: usize,
    /// About how wide the whole opening is, of which this may be a part.
    pub width: f64,
    pub reach: f64,
}

impl Survey {
    /// It finds the openings that light `columns` if it is `for_light`, and otherwise some that are among them.
    pub fn new(features: &Features, ground: &Ground, columns: Lattice, for_light: bool) -> Self {
        let are_touched = vec![false; columns.count() / columns.height()];
        let mut survey = Self {
            columns,
            are_touched,
            openings: Vec::new(),
            pits: Vec::new(),
        };
        let margin = if for_light && features.carves() {
            LIGHT_MARGIN - PATCH
        } else {
            0
        };
        let patches = |lattice: Lattice| {
            let [first, last] =
                [lattice.first, lattice.last].map(|it| it.div_euclid(I64Vec3::splat(PATCH)));
            Lattice {
                first,
                last,
                step: PATCH * ground.step,
            }
        };
        let (own, all) = (patches(columns), patches(columns.grown(margin)));
        for z in all.first.z..=all.last.z {
            let row = Lattice {
                first: all.first.with_z(z),
                last: all.last.with_z(z),
                ..all
            };
            let in_row = features.over(row.space().area().grown(all.step as f64), ground.step);
            for [x, z] in row
                .columns()
                .filter(|_| !in_row.is_empty() && ground.cancel.check().is_ok())
            {
                let first = I64Vec3::new(x, 0, z) * PATCH;
                let patch = Lattice {
                    first,
                    last: first + (PATCH - 1),
                    step: ground.step,
                };
                let near = in_row.over(patch.space().area(), ground.step);
                let is_own = (own.first.x..=own.last.x).contains(&x)
                    && (own.first.z..=own.last.z).contains(&z);
                if is_own || near.carves() {
                    survey.look_at(patch, &near, ground, is_own);
                }
            }
        }
        survey.measure_openings(ground.step as f64);
        survey
    }

    /// Whether the square from this column on is not the plain ground.
    pub fn is_cut(&self, x: i64, z: i64) -> bool {
        let (first, width) = (self.columns.column(x, z), self.columns.counts()[0]);
        [0, 1, width, width + 1]
            .iter()
            .any(|by| self.are_touched[first + by])
    }

    pub fn cuts_anything(&self) -> bool {
        self.are_touched.contains(&true)
    }

    fn look_at(
        &mut self,
        patch: Lattice,
        features: &Features,
        ground: &Ground,
        is_own: bool,
    ) -> Option<()> {
        let ([bottom, top], step) = (
            hull(features.spans(patch.space().area(), ground))?,
            ground.step as f32,
        );
        let wide = patch.grown(1);
        let heights = ground.heights(wide);
        let [low, high] = range_of(&heights);
        let span = [
            f64::from(low - step).max(bottom),
            f64::from(high + step).min(top),
        ];
        let lattice = patch.spanning(Some(span).filter(|it| it[0] <= it[1])?);
        let near = features.reaching(lattice.space(), ground);
        if near.is_empty() || !(is_own || near.carves()) {
            return None;
        }
        let (samples, levels) = (near.sample(lattice, ground), lattice.levels(0.0));
        let (mut open, mut column_count, mut shafts) = (Space::EMPTY, 0, Vec::new());
        for (number, ([x, z], point)) in patch.columns().zip(patch.points()).enumerate() {
            let around = heights_around(wide, &heights, [x, z]);
            let beside = beside_ground(&levels, range_of(&around), step);
            let first = number * levels.len();
            if !beside.clone().any(|level| samples.is_shaped(first + level)) {
                continue;
            }
            if self.columns.space().area().contains(point) {
                self.are_touched[self.columns.column(x, z)] = true;
            }
            // Air that was carved, and has air that was not beside it or above it.
            let lowest_sky = [1, 3, 5, 7]
                .map(|n| around[n])
                .into_iter()
                .fold(around[4] - step, f32::min);
            let mut exposed = beside
                .filter(|level| levels[*level] >= lowest_sky && samples.high[first + level] <= 0.0);
            let Some(lowest) = exposed.next() else {
                continue;
            };
            let ends = [lowest, exposed.next_back().unwrap_or(lowest)];
            open = open.union(Space::around(
                ends.map(|level| DVec3::new(point.x, levels[level].into(), point.y)),
            ));
            column_count += 1;
            if levels[lowest] < around[4] {
                shafts.push(([x, z], lattice.first.y + lowest as i64, around[4]));
            }
        }
        open.min.y = open.min.y.min(self.sound(patch, shafts, features, ground));
        let place = [patch.first.x, patch.first.z].map(|it| it.div_euclid(PATCH));
        let opening = Opening {
            space: open,
            patch: place,
            column_count,
            width: 0.0,
            reach: 0.0,
        };
        self.openings.extend((column_count > 0).then_some(opening));
        Some(())
    }

    /// Follows each shaft, a column with a level of air and the ground's height, down to its floor. Returns the lowest.
    fn sound(
        &mut self,
        patch: Lattice,
        mut shafts: Vec<([i64; 2], i64, f32)>,
        features: &Features,
        ground: &Ground,
    ) -> f64 {
        let mut lowest = f64::MAX;
        while let Some(top) = shafts.iter().map(|it| it.1).max() {
            let slab = patch.between([top - 2 * PATCH, top]);
            let samples = features.sample_if_reached(slab, ground);
            shafts.retain_mut(|([x, z], level, height)| {
                let is_air = |y: i64| {
                    samples
                        .as_ref()
                        .is_some_and(|it| it.high[slab.index(I64Vec3::new(*x, y, *z))] <= 0.0)
                };
                while *level > slab.first.y && is_air(*level - 1) {
                    *level -= 1;
                }
                let has_landed = *level > slab.first.y;
                if has_landed {
                    let floor = (*level * ground.step) as f64;
                    lowest = lowest.min(floor);
                    self.pits.push(([*x, *z], *height - floor as f32));
                }
                !has_landed
            });
        }
        lowest
    }

    fn measure_openings(&mut self, step: f64) {
        for index in 0..self.openings.len() {
            let own = self.openings[index].patch;
            let is_beside =
                |it: &&Opening| (0..2).all(|axis| (it.patch[axis] - own[axis]).abs() <= 1);
            let count = self
                .openings
                .iter()
                .filter(is_beside)
                .map(|it| it.column_count)
                .sum::<usize>() as f64;
            // One that fills its neighbours may be of any width.
            let width = count.sqrt() * (1.0 + count / 100.0) * step;
            let reach = (4.0 * step + 2.0 * width).min(REACH + (step - 1.0) * 3.0);
            (self.openings[index].width, self.openings[index].reach) = (width, reach);
        }
    }
}

/// The area whose features the daylight over `area` depends on.
pub fn lit_from(area: Area, step: i64) -> Area {
    area.grown(((LIGHT_MARGIN + 1) * step) as f64)
}

/// From 0 to 1, for a point under the ground whose normal has this `up`. Rock between it and an opening does not count.
pub fn daylight(openings: &[Opening], point: DVec3, up: f32, step: i64) -> f32 {
    // A roof sees no sky, even at the very mouth.
    let shelter = f64::from(worldloom_terrain::math::smoothstep(0.1 - 1.5 * up));
    let light = |opening: &Opening| {
        let gap = (opening.space.distance(point) - 1.5 * step as f64).max(0.0);
        let nearness = (1.0 - gap / (opening.reach - 1.5 * step as f64)).max(0.0);
        let depth = (opening.space.max.y - point.y).max(0.0) / (3.0 * opening.width);
        let spread = nearness * nearness;
        spread * (1.0 - shelter * (1.0 - 0.45 * spread)) / (1.0 + depth * depth)
    };
    openings.iter().map(light).fold(0.0, f64::max) as f32
}

/// Those of a column's `levels` that cells share with ground between these heights.
pub fn beside_ground(levels: &[f32], [low, high]: [f32; 2], step: f32) -> Range<usize> {
    levels.partition_point(|y| *y < low - step)..levels.partition_point(|y| *y <= high + step)
}

/// Of the `heights` of `lattice`, those of a column and of the eight around it, in rows.
pub fn heights_around(lattice: Lattice, heights: &[f32], [x, z]: [i64; 2]) -> [f32; 9] {
    std::array::from_fn(|n| heights[lattice.column(x + n as i64 % 3 - 1, z + n as i64 / 3 - 1)])
}
