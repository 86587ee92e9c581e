//! Finds the true ground along a ray, without physics.

use glam::{DVec3, Vec3Swizzles};
use worldloom_settings::Problem;
use worldloom_stream::Extent;

use crate::Terrain;

/// A longer ray ends here.
pub const MAX_RAY: f64 = 65_536.0;
/// The gap between samples along the ground: this much, and this share of the distance so far.
const GAP: [f64; 2] = [0.25, 1.0 / 512.0];
/// Samples are taken this many at a time.
const BATCH: usize = 32;
/// Each narrows the crossing by the size of a batch.
const REFINEMENTS: usize = 5;

impl Terrain {
    /// How far from `origin` the ray first passes from the air into the ground. It can miss the tip
    /// of a ridge that is thinner than the gap between its samples.
    pub fn raycast(
        &self,
        origin: DVec3,
        direction: DVec3,
        max_distance: f64,
        extent: Extent,
    ) -> Result<Option<f64>, Problem> {
        let is_sane = origin.is_finite() && max_distance >= 0.0;
        let Some(direction) = direction.try_normalize().filter(|_| is_sane) else {
            let cause = "a ray needs a finite origin, a direction, and a max_distance of 0 or more";
            return Err(Problem::new(cause));
        };
        let [mut start, end] = clip(origin, direction, max_distance.min(MAX_RAY), extent);
        let crossing = |distances: &[f64]| {
            let points = Vec::from_iter(distances.iter().map(|along| origin + direction * *along));
            let heights = self.heights_at(&Vec::from_iter(points.iter().map(|p| p.xz().into())));
            let is_above = |index: usize| points[index].y >= heights[index].into();
            let index = (1..points.len()).find(|&i| is_above(i - 1) && !is_above(i))?;
            Some([distances[index - 1], distances[index]])
        };
        let run = direction.xz().length().max(1e-9);
        while start < end {
            let stop = (start + BATCH as f64 * (GAP[0] + GAP[1] * start) / run).min(end);
            if let Some(mut span) = crossing(&spread([start, stop])) {
                for _ in 0..REFINEMENTS {
                    span = crossing(&spread(span)).unwrap_or(span);
                }
                return Ok(Some(span[0]));
            }
            start = stop;
        }
        Ok(None)
    }
}

fn spread([first, last]: [f64; 2]) -> Vec<f64> {
    let inner = (0..BATCH).map(|n| first + (last - first) * n as f64 / BATCH as f64);
    inner.chain([last]).collect()
}

/// The distances between which the ray is over the world.
fn clip(origin: DVec3, direction: DVec3, length: f64, extent: Extent) -> [f64; 2] {
    let Extent::Bounded(size) = extent else {
        return [0.0, length];
    };
    let mut span = [0.0, length];
    for (axis, side) in size.map(f64::from).into_iter().enumerate() {
        let (from, speed) = (origin.xz()[axis], direction.xz()[axis]);
        if speed != 0.0 {
            let [a, b] = [0.0, side].map(|edge| (edge - from) / speed);
            span = [span[0].max(a.min(b)), span[1].min(a.max(b))];
        } else if !(0.0..=side).contains(&from) {
            return [0.0; 2];
        }
    }
    span
}
