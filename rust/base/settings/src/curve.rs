//! A copy of a Godot `Curve` that workers can sample.

use crate::Problem;

const MAX_POINTS: usize = 1024;

/// Cubic segments between points in ascending order, flat beyond the first and the last.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub points: Vec<CurvePoint>,
}

/// A point, with the slope on each side of it. `x` runs from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurvePoint {
    pub x: f32,
    pub y: f32,
    pub left_slope: f32,
    pub right_slope: f32,
}

impl Curve {
    /// A smooth curve through `points` that never overshoots them (Fritsch and Butland, 1984).
    pub fn through(points: &[(f32, f32)]) -> Self {
        let chord = |i: usize| (points[i + 1].1 - points[i].1) / (points[i + 1].0 - points[i].0);
        let last = points.len().saturating_sub(1);
        let slope = |i: usize| match i {
            _ if last == 0 => 0.0,
            0 => chord(0),
            _ if i == last => chord(i - 1),
            _ if chord(i - 1) * chord(i) <= 0.0 => 0.0,
            _ => 2.0 * chord(i - 1) * chord(i) / (chord(i - 1) + chord(i)),
        };
        let point = |(i, &(x, y)): (usize, &(f32, f32))| CurvePoint {
            x,
            y,
            left_slope: slope(i),
            right_slope: slope(i),
        };
        Self {
            points: points.iter().enumerate().map(point).collect(),
        }
    }

    /// The value at `x`. A curve with no points yet, as the inspector makes it, gives `x` back.
    pub fn sample(&self, x: f32) -> f32 {
        let next = self.points.partition_point(|point| point.x <= x);
        let before = next.checked_sub(1).map(|index| &self.points[index]);
        match (before, self.points.get(next)) {
            (None, None) => x,
            (Some(end), None) | (None, Some(end)) => end.y,
            (Some(a), Some(b)) => {
                let width = b.x - a.x;
                let t = (x - a.x) / width;
                let u = 1.0 - t;
                let a_handle = a.y + a.right_slope * width / 3.0;
                let b_handle = b.y - b.left_slope * width / 3.0;
                u * u * (u * a.y + 3.0 * t * a_handle) + t * t * (t * b.y + 3.0 * u * b_handle)
            }
        }
    }

    pub(crate) fn check(&self) -> Result<(), Problem> {
        let is_sane = |point: &CurvePoint| {
            let parts = [point.x, point.y, point.left_slope, point.right_slope];
            parts.iter().all(|part| part.abs() <= 1e6)
        };
        let cause = if self.points.len() > MAX_POINTS {
            format!("may have at most {MAX_POINTS} points")
        } else if let Some(index) = self.points.iter().position(|point| !is_sane(point)) {
            format!("point {index} holds a number that is not between -1000000 and 1000000")
        } else if !self.points.is_sorted_by_key(|point| point.x) {
            "the points must be in ascending order of x".into()
        } else {
            return Ok(());
        };
        Err(Problem::new(cause))
    }
}
