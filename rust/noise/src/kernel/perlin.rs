//! Classic and improved Perlin noise.
//!
//! Corners are blended along x first. That leaves, for each cell edge along x, a linear function
//! of the other axes, which a grid reuses for all its rows in the cells beside that edge.

use super::gradient::{self, AXIS_MULTIPLIERS};
use super::{Sample, Samples};
use crate::lanes::Lanes;
use crate::lattice::Coordinate;
use crate::octave::Octave;
use crate::tile::ROWS;

/// What differs between the kinds of Perlin noise.
pub trait Variant {
    /// The factors that stretch 2D and 3D noise to ±1.
    const GAINS: [f32; 2];
    fn gradient<L: Lanes, const D: usize>(lanes: L, key: L::Word) -> [L::Float; D];
    /// The blend weight at `t` and its derivative.
    fn fade<L: Lanes>(t: L::Float) -> (L::Float, L::Float);
}

/// Perlin, "An Image Synthesizer", 1985.
pub struct Classic;

/// Perlin, "Improving Noise", 2002.
pub struct Improved;

impl Variant for Classic {
    const GAINS: [f32; 2] = [1.333, 1.3];

    #[inline(always)]
    fn gradient<L: Lanes, const D: usize>(lanes: L, key: L::Word) -> [L::Float; D] {
        gradient::any_direction(lanes, key)
    }

    #[inline(always)]
    fn fade<L: Lanes>(t: L::Float) -> (L::Float, L::Float) {
        let square = t * t;
        (square * (t * -2.0 + 3.0), (t - square) * 6.0)
    }
}

impl Variant for Improved {
    const GAINS: [f32; 2] = [1.48, 0.964];

    #[inline(always)]
    fn gradient<L: Lanes, const D: usize>(lanes: L, key: L::Word) -> [L::Float; D] {
        gradient::from_fixed_set(lanes, key)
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
    blend_edges::<L, V, D>(&low, &high, &places)
}

/// The same values as [`sample`] over a grid tile, hashing only when a row enters another cell.
#[inline(always)]
pub fn fill_grid<L: Lanes, V: Variant, const D: usize, const SLOPES: bool>(
    lanes: L,
    octave: &Octave<D>,
    xs: &[f64],
    rows: &[[f64; ROWS]; D],
    row_count: usize,
    out: &mut Samples<L, D>,
) {
    let mut places = [Place::new::<V>(lanes, &Coordinate::along(lanes, xs, octave, 0), 0); D];
    // One split serves as many rows as there are lanes.
    let mut packed = places;
    let mut low = [Edge::zero(lanes); 2];
    let mut high = low;
    let mut last_keys = [0; D];
    for row in 0..row_count.min(ROWS) {
        let lane = row % L::LEN;
        let mut keys = [0; D];
        for axis in 1..D {
            if lane == 0 {
                let coordinate = Coordinate::along(lanes, &rows[axis][row..], octave, axis);
                packed[axis] = Place::new::<V>(lanes, &coordinate, axis);
            }
            places[axis] = packed[axis].broadcast(lanes, lane);
            keys[axis] = L::word_in_lane(&packed[axis].key, lane);
        }
        if row == 0 || keys != last_keys {
            let mut next_along_y = last_keys;
            next_along_y[1] = last_keys[1].wrapping_add(AXIS_MULTIPLIERS[1]);
            low = if row > 0 && keys == next_along_y {
                high
            } else {
                Edge::pair::<V>(lanes, &places, false)
            };
            high = Edge::pair::<V>(lanes, &places, true);
            last_keys = keys;
        }
        out.store::<SLOPES>(row, blend_edges::<L, V, D>(&low, &high, &places));
    }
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
    fn broadcast(&self, lanes: L, lane: usize) -> Self {
        Self {
            key: lanes.word(L::word_in_lane(&self.key, lane)),
            fraction: lanes.float(L::floats(&self.fraction)[lane]),
            weight: lanes.float(L::floats(&self.weight)[lane]),
            weight_slope: lanes.float(L::floats(&self.weight_slope)[lane]),
        }
    }

    #[inline(always)]
    fn lerp(&self, low: L::Float, high: L::Float) -> L::Float {
        low + (high - low) * self.weight
    }

    #[inline(always)]
    fn blend<const D: usize>(
        &self,
        axis: usize,
        low: Sample<L, D>,
        high: Sample<L, D>,
    ) -> Sample<L, D> {
        let mut slope = low.slope;
        for (slope, high) in slope.iter_mut().zip(&high.slope) {
            *slope = self.lerp(*slope, *high);
        }
        slope[axis] = slope[axis] + (high.value - low.value) * self.weight_slope;
        Sample {
            value: self.lerp(low.value, high.value),
            slope,
        }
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
        let x_gradient = x.lerp(low[0], high[0]);
        low[0] = low[0] * x.fraction;
        high[0] = high[0] * (x.fraction - 1.0);
        let mut edge = Self::zero(lanes);
        for axis in 0..D {
            edge.terms[axis] = x.lerp(low[axis], high[axis]);
            edge.x_slopes[axis] = (high[axis] - low[axis]) * x.weight_slope;
        }
        edge.x_slopes[0] = edge.x_slopes[0] + x_gradient;
        edge
    }

    /// `corner` is 0 or 1 along each axis but x.
    #[inline(always)]
    fn sample(&self, places: &[Place<L>; D], corner: [f32; 3]) -> Sample<L, D> {
        let mut sample = Sample::<L, D> {
            value: self.terms[0],
            slope: self.terms,
        };
        sample.slope[0] = self.x_slopes[0];
        for axis in 1..D {
            let distance = places[axis].fraction - corner[axis];
            sample.value = sample.value + self.terms[axis] * distance;
            sample.slope[0] = sample.slope[0] + self.x_slopes[axis] * distance;
        }
        sample
    }
}

#[inline(always)]
fn blend_edges<L: Lanes, V: Variant, const D: usize>(
    low: &[Edge<L, D>; 2],
    high: &[Edge<L, D>; 2],
    places: &[Place<L>; D],
) -> Sample<L, D> {
    let mut sample = places[1].blend(
        1,
        low[0].sample(places, [0.0, 0.0, 0.0]),
        high[0].sample(places, [0.0, 1.0, 0.0]),
    );
    if D == 3 {
        let far = places[1].blend(
            1,
            low[1].sample(places, [0.0, 0.0, 1.0]),
            high[1].sample(places, [0.0, 1.0, 1.0]),
        );
        sample = places[D - 1].blend(D - 1, sample, far);
    }
    sample.scaled(V::GAINS[D - 2])
}
