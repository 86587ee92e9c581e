//! Boxes of space, and the positions in them at which the field is known.

use glam::{DVec2, DVec3, I64Vec3, Vec3Swizzles};
use worldloom_core::Area;
use worldloom_noise::{Noise2, Noise3};

/// A box that includes its faces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space {
    pub min: DVec3,
    pub max: DVec3,
}

/// Positions at multiples of `step` metres. Their values are listed with y fastest, then x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lattice {
    /// In steps.
    pub first: I64Vec3,
    /// It is one of the positions.
    pub last: I64Vec3,
    pub step: i64,
}

impl Space {
    pub const EMPTY: Self = Self {
        min: DVec3::INFINITY,
        max: DVec3::NEG_INFINITY,
    };

    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        let boxes = points.into_iter().map(|at| Self { min: at, max: at });
        boxes.fold(Self::EMPTY, Self::union)
    }

    pub fn over(area: Area, [low, high]: [f64; 2]) -> Self {
        Self {
            min: DVec3::new(area.min.x, low, area.min.y),
            max: DVec3::new(area.max.x, high, area.max.y),
        }
    }

    pub fn area(self) -> Area {
        Area::new(self.min.xz(), self.max.xz())
    }

    pub fn heights(self) -> [f64; 2] {
        [self.min.y, self.max.y]
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    #[must_use]
    pub fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    pub fn distance(self, point: DVec3) -> f64 {
        point.max(self.min).min(self.max).distance(point)
    }
}

impl Lattice {
    /// The least one whose cells hold all of `space`.
    pub fn covering(space: Space, step: i64) -> Self {
        let first = (space.min / step as f64).floor().as_i64vec3();
        let last = (space.max / step as f64).floor().as_i64vec3() + 1;
        Self { first, last, step }
    }

    /// Those of its positions that are in `space`, if any are.
    pub fn within(self, space: Space) -> Option<Self> {
        let step = self.step as f64;
        let first = self.first.max((space.min / step).ceil().as_i64vec3());
        let last = self.last.min((space.max / step).floor().as_i64vec3());
        first.cmple(last).all().then_some(Self {
            first,
            last,
            ..self
        })
    }

    #[must_use]
    pub fn grown(self, steps: i64) -> Self {
        Self {
            first: self.first - steps,
            last: self.last + steps,
            ..self
        }
    }

    /// The same columns, between other levels.
    #[must_use]
    pub fn between(self, [first, last]: [i64; 2]) -> Self {
        Self {
            first: self.first.with_y(first),
            last: self.last.with_y(last),
            ..self
        }
    }

    /// The same columns, at the levels that cover these heights.
    #[must_use]
    pub fn spanning(self, heights: [f64; 2]) -> Self {
        let [low, high] = heights.map(|it| (it / self.step as f64).floor() as i64);
        self.between([low, high + 1])
    }

    pub fn space(self) -> Space {
        let [min, max] = [self.first, self.last].map(|it| (it * self.step).as_dvec3());
        Space { min, max }
    }

    /// Along x, y and z.
    pub fn counts(self) -> [usize; 3] {
        (self.last - self.first + 1)
            .to_array()
            .map(|it| it as usize)
    }

    pub fn count(self) -> usize {
        self.counts().iter().product()
    }

    pub fn height(self) -> usize {
        self.counts()[1]
    }

    /// The index of the column at this x and z, in steps.
    pub fn column(self, x: i64, z: i64) -> usize {
        ((z - self.first.z) * (self.last.x - self.first.x + 1) + x - self.first.x) as usize
    }

    /// `position` is in steps.
    pub fn index(self, position: I64Vec3) -> usize {
        self.column(position.x, position.z) * self.height() + (position.y - self.first.y) as usize
    }

    /// The x and z of each column, in steps.
    pub fn columns(self) -> impl Iterator<Item = [i64; 2]> {
        let row = move |z| (self.first.x..=self.last.x).map(move |x| [x, z]);
        (self.first.z..=self.last.z).flat_map(row)
    }

    /// The x and z of each column, in metres.
    pub fn points(self) -> impl Iterator<Item = DVec2> {
        self.columns()
            .map(move |column| column.map(|it| (it * self.step) as f64).into())
    }

    /// In metres.
    pub fn axis(self, axis: usize) -> Vec<f64> {
        let steps = self.first[axis]..=self.last[axis];
        steps.map(|it| (it * self.step) as f64).collect()
    }

    /// The height of each level above `base`.
    pub fn levels(self, base: f64) -> Vec<f32> {
        self.axis(1).iter().map(|y| (y - base) as f32).collect()
    }

    /// The first axis of `noise` is y.
    pub fn noise(self, noise: &Noise3) -> Vec<f32> {
        let mut values = vec![0.0; self.count()];
        noise.fill_grid(&self.axis(1), &self.axis(0), &self.axis(2), &mut values);
        values
    }

    /// A value for each column.
    pub fn flat_noise(self, noise: &Noise2) -> Vec<f32> {
        let mut values = vec![0.0; self.count() / self.height()];
        noise.fill_grid(&self.axis(0), &self.axis(2), &mut values);
        values
    }
}
