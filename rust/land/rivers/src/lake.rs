//! Fills a hollow of the true ground with water, to find what level it holds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::f64::consts::TAU;

use glam::{DVec2, I64Vec2};
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_core::Cancelled;
use worldloom_earthworks::Lake;

use crate::Context;
use crate::window::{AROUND, rank};

/// The distance between the points at which the ground is measured.
pub const SPACING: i64 = 8;
/// Points are fetched in squares of this many a side.
const BLOCK: i64 = 16;
/// A shore is at least this far above its water, which allows for dips between the points.
pub const FREEBOARD: f32 = 0.6;
/// Fewer points under water make a puddle.
const FEWEST_POINTS: usize = 24;
const POND_CORNERS: usize = 32;

pub struct Basin {
    /// May be lowered, never raised.
    pub level: f32,
    form: Form,
}

enum Form {
    Hollow {
        /// For each point, the level at which water from the bottom reaches it.
        spills: FxHashMap<I64Vec2, f32>,
    },
    /// Dug where a river ends with no hollow to fill.
    Pond { middle: DVec2, outline: Vec<DVec2> },
}

impl Basin {
    /// Raises water from `bottom` up to `level`, unless it first covers `max_area` square metres or
    /// comes to a place that it may not flood.
    pub fn fill(
        bottom: DVec2,
        level: f32,
        max_area: f32,
        may_flood: impl Fn(DVec2) -> bool,
        context: Context,
    ) -> Result<Self, Cancelled> {
        let mut blocks = FxHashMap::default();
        let mut height = |point: I64Vec2| {
            let corner = point.div_euclid(I64Vec2::splat(BLOCK)) * BLOCK;
            let block: &Vec<f32> = match blocks.entry(corner) {
                Entry::Occupied(block) => block.into_mut(),
                Entry::Vacant(place) => {
                    let (origin, counts) = ((corner * SPACING).into(), [BLOCK as usize; 2]);
                    place.insert((context.ground).grid(
                        origin,
                        counts,
                        SPACING,
                        1,
                        context.cancel,
                    )?)
                }
            };
            Ok(block[((point.y - corner.y) * BLOCK + point.x - corner.x) as usize])
        };
        let most = max_area as usize / (SPACING * SPACING) as usize;
        let start = (bottom / SPACING as f64).round().as_i64vec2();
        let mut front = BinaryHeap::from([Reverse((0, start.to_array()))]);
        let (mut seen, mut spills) = (FxHashSet::from_iter([start]), FxHashMap::default());
        let mut top = f32::MIN;
        while let Some(Reverse((_, point))) = front.pop() {
            let point = I64Vec2::from(point);
            top = top.max(height(point)?);
            if top >= level + FREEBOARD || spills.len() >= most || !may_flood(position(point)) {
                break;
            }
            spills.insert(point, top);
            for other in AROUND.map(|step| point + I64Vec2::from(step)) {
                if seen.insert(other) {
                    front.push(Reverse((rank(height(other)?), other.to_array())));
                }
            }
        }
        // Rounding must not let in the points beyond the sill, which were reached at `top`.
        spills.retain(|_, spill| *spill < top);
        Ok(Self {
            level: level.min(top - FREEBOARD),
            form: Form::Hollow { spills },
        })
    }

    /// A pond that is just under the lowest ground on its shore.
    pub fn dig(middle: DVec2, radius: f64, context: Context) -> Result<Self, Cancelled> {
        let seed = context.seed.at(middle.x as i64, middle.y as i64);
        let corner = |n: usize| {
            let angle = TAU * n as f64 / POND_CORNERS as f64;
            let lobe = |count: i64| {
                libm::sin(count as f64 * angle + TAU * f64::from(seed.with(count).unit()))
            };
            let (sin, cos) = libm::sincos(angle);
            middle + DVec2::new(cos, sin) * radius * (1.0 + 0.2 * lobe(2) + 0.1 * lobe(3))
        };
        let outline: Vec<DVec2> = (0..POND_CORNERS).map(corner).collect();
        let shore = context.ground.heights(&outline, context.cancel)?;
        Ok(Self {
            level: shore.into_iter().fold(f32::MAX, f32::min) - FREEBOARD,
            form: Form::Pond { middle, outline },
        })
    }

    pub fn is_dug(&self) -> bool {
        matches!(self.form, Form::Pond { .. })
    }

    /// Whether it is large enough to be a lake.
    pub fn holds_water(&self) -> bool {
        let Form::Hollow { spills } = &self.form else {
            return true;
        };
        let wet = spills.values().filter(|spill| **spill < self.level - 0.3);
        wet.take(FEWEST_POINTS).count() == FEWEST_POINTS
    }

    /// Whether a place is inside the outline.
    pub fn covers(&self, place: DVec2) -> bool {
        match &self.form {
            Form::Hollow { .. } => self.has_square((place / SPACING as f64).floor().as_i64vec2()),
            Form::Pond { middle, outline } => {
                let nearest =
                    crate::course::least(0..outline.len(), |n| outline[n].distance(place));
                middle.distance(place) <= middle.distance(outline[nearest])
            }
        }
    }

    pub fn shape(&self) -> Lake {
        let (outline, depth, bank) = match &self.form {
            Form::Hollow { spills } => {
                let inside = spills.keys().filter(|point| self.has_point(**point));
                let first = inside.min_by_key(|point| (point.y, point.x));
                let outline = first.map(|first| self.outline(*first - 1));
                (outline.unwrap_or_default(), 0.0, 2.0)
            }
            Form::Pond { outline, .. } => (outline.clone(), 2.0, 9.0),
        };
        Lake {
            outline,
            level: self.level,
            depth,
            bank,
        }
    }

    fn has_point(&self, point: I64Vec2) -> bool {
        let is_low = |spill: &f32| *spill < self.level + FREEBOARD;
        matches!(&self.form, Form::Hollow { spills } if spills.get(&point).is_some_and(is_low))
    }

    /// Whether the square that starts at `point` has a corner that is too low to be shore.
    fn has_square(&self, point: I64Vec2) -> bool {
        (0..4).any(|n| self.has_point(point + I64Vec2::new(n % 2, n / 2)))
    }

    /// Walks around the squares from the first corner of the first, so all its corners are shore.
    fn outline(&self, start: I64Vec2) -> Vec<DVec2> {
        let (mut corners, mut point, mut heading) = (Vec::new(), start, I64Vec2::X);
        loop {
            point += heading;
            let has = |side: I64Vec2| self.has_square(point + (heading + side - 1) / 2);
            let inward = heading.perp();
            let turned = match (has(-inward), has(inward)) {
                (true, _) => -inward,
                (false, true) => heading,
                (false, false) => inward,
            };
            if turned != heading {
                corners.push(position(point));
            }
            heading = turned;
            if point == start {
                return corners;
            }
        }
    }
}

fn position(point: I64Vec2) -> DVec2 {
    (point * SPACING).as_dvec2()
}
