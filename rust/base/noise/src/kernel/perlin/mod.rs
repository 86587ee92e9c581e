//! Classic and improved Perlin noise, and value noise on the same lattice.
//!
//! Corners are blended along x first. That leaves, for each cell edge along x, a linear function
//! of the other axes, which a grid reuses for all its rows in the cells beside that edge.

mod grid;

pub use grid::add_grid;

use super::gradient::{self, AXIS_MULTIPLIERS};
use crate::lanes::Lanes;
use crate::lattice::Coordinate;
use crate::sample::Sample;

/// What differs between the kinds of Perlin noise.
pub trait Variant {
    /// Whether corners have a level, which is the first part of their gradient, and no slope.
    const IS_LEVEL: bool = false;

    /// A gradient of the length that stretches the noise to ±1.
    fn gradient<L: Lanes, const D: usize>(lanes: L, key: L::Word) -> [L::Float; D];
    /// The blend weight at `t` and its derivative.
    fn fade<L: Lanes>(t: L::Float) -> (L::Float, L::Float);
}

/// Perlin, "An Image Synthesizer", 1985.
pub struct Classic;

/// Perlin, "Improving Noise", 2002.
pub struct Improved;

/// Value noise.
pub struct Levels;

impl Variant for Levels {
    const IS_LEVEL: bool = true;

    #[inline(always)]
    fn gradient<L: Lanes, const D: usize>(lanes: L, key: L::Word) -> [L::Float; D] {
        let mut parts = [lanes.float(0.0); D];
        parts[0] = gradient::level(lanes, key);
        parts
    }

    #[inline(always)]
    fn fade<L: Lanes>(t: L::Float) -> (L::Float, L::Float) {
        Improved::fade::<L>(t)
    }
}

impl Variant for Classic {
    #[inline(always)]
    fn gradient<L: Lanes, const D: usize>(lanes: L, key: L::Word) -> [L::Float; D] {
        let mut gradient = gradient::any_direction(lanes, key);
        for part in &mut gradient {
            *part = *part * if D == 2 { 1.333 } else { 1.3 };
        }
        gradient
    }

    #[inline(always)]
    fn fade<L: Lanes>(t: L::Float) -> (L::Float, L::Float) {
        let square = t * t;
        (square * (t * -2.0 + 3.0), (t - square) * 6.0)
    }
}

impl Variant for Improved {
    #[inline(always)]
    fn gradient<L: Lanes, const D: usize>(lanes: L, key: L::Word) -> [L::Float; D] {
        gradient::from_fixed_set(lanes, key, if D == 2 { 1.457 } else { 0.964 })
    }

    #[inline(always)]
    fn fade<L: Lanes>(t: L::Float) -> (L::Float, L::Float) {
        let square = t * t;
        let arch = t - square;
        (
            square * t * (t * (t * 6.0 - 15.0) + 10.0),
            arch * arch * 30.0,
        )
    }
}

/// The noise at unrelated points.
#[inline(always)]
pub fn sample<L: Lanes, V: Variant, const D: usize>(
    lanes: L,
    point: &[Coordinate<L>; D],
) -> Sample<L, D> {
    let mut places = [Place::new::<V>(lanes, &point[0], 0); D];
    for axis in 1..D {
        places[axis] = Place::new::<V>(lanes, &point[axis], axis);
    }
    let low = Edge::pair::<V>(lanes, &places, false);
    let high = Edge::pair::<V>(lanes, &places, true);
    Cell::between(&low, &high).sample(&places)
}

/// A coordinate along one axis, ready for hashing and blending.
#[derive(Clone, Copy)]
struct Place<L: Lanes> {
    /// This axis' part in the key of the cell's low corners.
    key: L::Word,
    fraction: L::Float,
    weight: L::Float,
    weight_slope: L::Float,
}

impl<L: Lanes> Place<L> {
    #[inline(always)]
    fn new<V: Variant>(lanes: L, coordinate: &Coordinate<L>, axis: usize) -> Self {
        let fraction = coordinate.fraction();
        let (weight, weight_slope) = V::fade::<L>(fraction);
        let key = coordinate.cell * lanes.word(AXIS_MULTIPLIERS[axis]);
        Self {
            key,
            fraction,
            weight,
            weight_slope,
        }
    }

    #[inline(always)]
    fn lerp(&self, low: L::Float, high: L::Float) -> L::Float {
        low + (high - low) * self.weight
    }

    /// Blends from `low` to `low + rise` along `axis`.
    #[inline(always)]
    fn blend<const D: usize>(
        &self,
        axis: usize,
        low: Sample<L, D>,
        rise: Sample<L, D>,
    ) -> Sample<L, D> {
        let mut sample = low.plus(rise.scaled(self.weight));
        sample.slope[axis] = sample.slope[axis] + rise.value * self.weight_slope;
        sample
    }
}

/// Two corners blended along x: `terms[0] + terms[1] * dy + terms[2] * dz`.
#[derive(Clone, Copy)]
struct Edge<L: Lanes, const D: usize> {
    terms: [L::Float; D],
    /// The derivative of each term along x.
    x_slopes: [L::Float; D],
}

impl<L: Lanes, const D: usize> Edge<L, D> {
    #[inline(always)]
    fn zero(lanes: L) -> Self {
        Self {
            terms: [lanes.float(0.0); D],
            x_slopes: [lanes.float(0.0); D],
        }
    }

    /// The edges at low and high z on one side of the cell along y. In 2D they are one edge.
    #[inline(always)]
    fn pair<V: Variant>(lanes: L, places: &[Place<L>; D], high_y: bool) -> [Self; 2] {
        let y_key = places[1].key + lanes.word(if high_y { AXIS_MULTIPLIERS[1] } else { 0 });
        if D == 2 {
            return [Self::new::<V>(lanes, &places[0], y_key); 2];
        }
        let z_key = places[D - 1].key;
        [
            Self::new::<V>(lanes, &places[0], y_key ^ z_key),
            Self::new::<V>(
                lanes,
                &places[0],
                y_key ^ (z_key + lanes.word(AXIS_MULTIPLIERS[2])),
            ),
        ]
    }

    #[inline(always)]
    fn new<V: Variant>(lanes: L, x: &Place<L>, key: L::Word) -> Self {
        let mut low = V::gradient::<L, D>(lanes, key ^ x.key);
        let mut high = V::gradient::<L, D>(lanes, key ^ (x.key + lanes.word(AXIS_MULTIPLIERS[0])));
        let mut x_gradient = lanes.float(0.0);
        if !V::IS_LEVEL {
            x_gradient = x.lerp(low[0], high[0]);
            low[0] = low[0] * x.fraction;
            high[0] = high[0] * (x.fraction - 1.0);
        }
        let mut edge = Self::zero(lanes);
        for axis in 0..D {
            edge.terms[axis] = x.lerp(low[axis], high[axis]);
            edge.x_slopes[axis] = (high[axis] - low[axis]) * x.weight_slope;
        }
        edge.x_slopes[0] = edge.x_slopes[0] + x_gradient;
        edge
    }

    /// What the edge one cell further along y adds to this one, as a function of the same `dy`.
    #[inline(always)]
    fn rise_to(&self, high: &Self) -> Self {
        let mut rise = *high;
        for axis in 0..D {
            rise.terms[axis] = high.terms[axis] - self.terms[axis];
            rise.x_slopes[axis] = high.x_slopes[axis] - self.x_slopes[axis];
        }
        rise.terms[0] = rise.terms[0] - high.terms[1];
        rise.x_slopes[0] = rise.x_slopes[0] - high.x_slopes[1];
        rise
    }

    /// `distances[0]` is unused.
    #[inline(always)]
    fn sample(&self, distances: &[L::Float; D]) -> Sample<L, D> {
        let mut sample = Sample::<L, D> {
            value: self.terms[0],
            slope: self.terms,
        };
        sample.slope[0] = self.x_slopes[0];
        for (axis, &distance) in distances.iter().enumerate().skip(1) {
            sample.value = sample.value + self.terms[axis] * distance;
            sample.slope[0] = sample.slope[0] + self.x_slopes[axis] * distance;
        }
        sample
    }
}

/// All that the points of a cell with the same x have in common, at low and high z.
struct Cell<L: Lanes, const D: usize> {
    low: [Edge<L, D>; 2],
    rise: [Edge<L, D>; 2],
}

impl<L: Lanes, const D: usize> Cell<L, D> {
    #[inline(always)]
    fn between(low: &[Edge<L, D>; 2], high: &[Edge<L, D>; 2]) -> Self {
        Self {
            low: *low,
            rise: [low[0].rise_to(&high[0]), low[1].rise_to(&high[1])],
        }
    }

    #[inline(always)]
    fn sample(&self, places: &[Place<L>; D]) -> Sample<L, D> {
        let mut distances = [places[1].fraction; D];
        distances[D - 1] = places[D - 1].fraction;
        let near = self.face(0, &places[1], &distances);
        if D == 2 {
            return near;
        }
        distances[D - 1] = distances[D - 1] - 1.0;
        let far = self.face(1, &places[1], &distances);
        places[D - 1].blend(D - 1, near, far.minus(near))
    }

    #[inline(always)]
    fn face(&self, z: usize, y: &Place<L>, distances: &[L::Float; D]) -> Sample<L, D> {
        y.blend(
            1,
            self.low[z].sample(distances),
            self.rise[z].sample(distances),
        )
    }
}
