//! The curve through a stretch of samples.
//!
//! A cubic can be half as steep again as the samples it joins. So between two samples the slope is
//! a trapezoid instead: it goes straight from the first tangent to a plateau, and from that to the
//! second tangent. The plateau has no width unless it would otherwise pass the limit.

use glam::{DVec2, dvec2};

/// The farthest that an outline is from the curve, in pixels along y.
pub const OUTLINE_TOLERANCE: f64 = 0.125;
/// An interval is halved at most this often for an outline.
const MAX_HALVINGS: u32 = 6;

pub struct Spline {
    /// The index of the first sample.
    pub(crate) first: i64,
    pub(crate) spacing: f64,
    pub(crate) max_slope: f64,
    pub(crate) heights: Vec<f64>,
    pub(crate) tangents: Vec<f64>,
}

/// A piece of a parabola.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub x: f64,
    pub height: f64,
    pub width: f64,
    /// At its two ends.
    pub slopes: [f64; 2],
}

impl Arc {
    /// The height and the slope at `x`.
    pub fn at(&self, x: f64) -> (f64, f64) {
        let ([from, to], along) = (self.slopes, x - self.x);
        let share = match self.width > 0.0 {
            true => (along / self.width).clamp(0.0, 1.0),
            false => 0.0,
        };
        let slope = from + (to - from) * share;
        (self.height + along * (from + slope) / 2.0, slope)
    }

    pub fn end(&self) -> f64 {
        self.x + self.width
    }
}

impl Spline {
    /// The height and the slope at an `x` within the stretch.
    pub fn at(&self, x: f64) -> (f64, f64) {
        let index = ((x / self.spacing).floor() as i64 - self.first).max(0) as usize;
        evaluate(&self.interval(index.min(self.heights.len() - 2)), x)
    }

    /// The arcs from `from` to `to`, cut to fit.
    pub fn arcs(&self, from: f64, to: f64) -> impl Iterator<Item = Arc> {
        let whole = (0..self.heights.len() - 1).flat_map(|index| self.interval(index));
        whole.filter_map(move |arc| {
            let (x, end) = (arc.x.max(from), arc.end().min(to));
            let (height, slope) = arc.at(x);
            (end > x).then(|| Arc {
                x,
                height,
                width: end - x,
                slopes: [slope, arc.at(end).1],
            })
        })
    }

    /// Points of the whole stretch, with x counted from `origin`: every sample, and more on bends.
    pub fn outline(&self, origin: f64) -> Vec<DVec2> {
        let sample = |index: usize| dvec2(self.x_of(index), self.heights[index]);
        let mut points = vec![sample(0)];
        for index in 0..self.heights.len() - 1 {
            let ends = [sample(index), sample(index + 1)];
            subdivide(&self.interval(index), ends, MAX_HALVINGS, &mut points);
        }
        for point in &mut points {
            *point = dvec2(point.x - origin, -point.y);
        }
        points
    }

    fn x_of(&self, index: usize) -> f64 {
        (self.first + index as i64) as f64 * self.spacing
    }

    fn interval(&self, index: usize) -> [Arc; 3] {
        let (from, to) = (self.tangents[index], self.tangents[index + 1]);
        let secant = (self.heights[index + 1] - self.heights[index]) / self.spacing;
        let mean = (from + to) / 2.0;
        // The area under the slope is the rise: secant = plateau + ramp × (mean − plateau).
        let free = 2.0 * secant - mean;
        let plateau = free.clamp(-self.max_slope, self.max_slope);
        let ramp = match plateau == free {
            true => 0.5,
            false => (plateau - secant) / (plateau - mean),
        };
        let (mut x, mut height) = (self.x_of(index), self.heights[index]);
        let pieces = [
            (ramp, [from, plateau]),
            (1.0 - 2.0 * ramp, [plateau; 2]),
            (ramp, [plateau, to]),
        ];
        pieces.map(|(share, slopes)| {
            let width = share * self.spacing;
            let arc = Arc {
                x,
                height,
                width,
                slopes,
            };
            x += width;
            height += width * (slopes[0] + slopes[1]) / 2.0;
            arc
        })
    }
}

fn evaluate(arcs: &[Arc; 3], x: f64) -> (f64, f64) {
    let arc = arcs.iter().find(|arc| x < arc.end());
    arc.unwrap_or(&arcs[2]).at(x)
}

/// Adds the points after `from`, up to `to`.
fn subdivide(arcs: &[Arc; 3], [from, to]: [DVec2; 2], halvings: u32, points: &mut Vec<DVec2>) {
    // The worst place may lie between those that are tried, so they get less than the tolerance.
    let is_off = |share: f64| {
        let straight = from.lerp(to, share);
        (evaluate(arcs, straight.x).0 - straight.y).abs() > 0.8 * OUTLINE_TOLERANCE
    };
    if halvings > 0 && [0.5, 0.25, 0.75].into_iter().any(is_off) {
        let x = (from.x + to.x) / 2.0;
        let middle = dvec2(x, evaluate(arcs, x).0);
        subdivide(arcs, [from, middle], halvings - 1, points);
        subdivide(arcs, [middle, to], halvings - 1, points);
    } else {
        points.push(to);
    }
}
