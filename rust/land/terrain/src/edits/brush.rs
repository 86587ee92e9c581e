//! Where an edit applies, and how strongly.

use std::ops::RangeInclusive;

use glam::DVec2;
use worldloom_core::WORLD_LIMIT;
use worldloom_settings::{HeightGrid, Problem};

use super::cell::{CELL_SIDE, SIDE};
use crate::field::height_in_cell;
use crate::math::{lerp, smoothstep};
use worldloom_core::Area;

/// The greatest radius of a brush, in metres.
pub const MAX_RADIUS: f64 = 512.0;

/// A disc that fades towards its rim.
#[derive(Clone, Copy, Debug)]
pub struct Brush<'a> {
    center: [f64; 2],
    radius: f64,
    falloff: f64,
    /// A picture that fills the disc's square, and the way that its x points.
    shape: Option<(&'a HeightGrid, DVec2)>,
}

/// A metre under a brush.
pub(super) struct Dab {
    pub metre: [i64; 2],
    /// In its cell's grids.
    pub index: usize,
    pub weight: f32,
}

impl<'a> Brush<'a> {
    /// `falloff` is the share of the radius over which it fades. A radius under a metre is taken as
    /// a metre, or the brush could fall between the heights.
    pub fn new(center: [f64; 2], radius: f64, falloff: f64) -> Result<Self, Problem> {
        for part in center {
            check("center", part, -WORLD_LIMIT..=WORLD_LIMIT)?;
        }
        if !(radius > 0.0 && radius <= MAX_RADIUS) {
            let cause = format!("must be above 0 and at most {MAX_RADIUS}, but is {radius}");
            return Err(Problem::new(cause).within("radius"));
        }
        check("falloff", falloff, 0.0..=1.0)?;
        Ok(Self {
            center,
            radius: radius.max(1.0),
            falloff,
            shape: None,
        })
    }

    /// It is weaker where `picture`, turned by some degrees as a node turns about y, is below 1.
    pub fn shaped(self, picture: &'a HeightGrid, rotation: f64) -> Self {
        let (sin, cos) = libm::sincos(rotation.to_radians());
        Self {
            shape: Some((picture, DVec2::new(cos, -sin))),
            ..self
        }
    }

    /// The whole metres that it can touch.
    pub fn area(&self) -> Area {
        let center = DVec2::from(self.center);
        Area::new(
            (center - self.radius).floor(),
            (center + self.radius).floor() + 1.0,
        )
    }

    pub(super) fn radius(&self) -> f64 {
        self.radius
    }

    /// The metres of a cell that it touches, each weighed at `inset` from its first corner.
    pub(super) fn dabs(&self, key: [i32; 2], inset: f64) -> Vec<Dab> {
        let [left, top] = key.map(|part| i64::from(part) * CELL_SIDE);
        let dab = |index: usize| {
            let metre = [left + (index % SIDE) as i64, top + (index / SIDE) as i64];
            let point = metre.map(|part| part as f64 + inset);
            let weight = self.weight(point) * self.shade(point);
            (weight > 0.0).then_some(Dab {
                metre,
                index,
                weight,
            })
        };
        (0..SIDE * SIDE).filter_map(dab).collect()
    }

    /// How far the ground at the centre moves if each height moves by its weight.
    pub(super) fn weight_at_center(&self) -> f32 {
        let [x, z] = self.center.map(f64::floor);
        let corners = [[x, z], [x + 1.0, z], [x, z + 1.0], [x + 1.0, z + 1.0]];
        let [u, v] = self.center.map(|part| (part - part.floor()) as f32);
        height_in_cell(corners.map(|corner| self.weight(corner)), u, v)
    }

    fn shade(&self, point: [f64; 2]) -> f32 {
        let Some((picture, right)) = self.shape else {
            return 1.0;
        };
        let offset = (DVec2::from(point) - DVec2::from(self.center)) / self.radius;
        let last = DVec2::new(picture.width as f64, picture.height as f64) - 1.0;
        let share = (DVec2::new(offset.dot(right), offset.dot(right.perp())) + 1.0) / 2.0;
        let pixel = share.clamp(DVec2::ZERO, DVec2::ONE) * last;
        let ([low, high], part) = ([pixel.floor(), pixel.ceil()], pixel.fract().as_vec2());
        let at = |x: f64, z: f64| {
            picture.samples[z as usize * picture.width + x as usize].clamp(0.0, 1.0)
        };
        let row = |z: f64| lerp(at(low.x, z), at(high.x, z), part.x);
        lerp(row(low.y), row(high.y), part.y)
    }

    fn weight(&self, point: [f64; 2]) -> f32 {
        let [dx, dz] = [0, 1].map(|axis| point[axis] - self.center[axis]);
        let depth = self.radius - (dx * dx + dz * dz).sqrt();
        smoothstep((depth / (self.radius * self.falloff).max(1e-9)) as f32)
    }
}

pub fn check(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), Problem> {
    if range.contains(&value) {
        return Ok(());
    }
    let (min, max) = range.into_inner();
    Err(Problem::new(format!("must be from {min} to {max}, but is {value}")).within(name))
}
