//! Lines of points that carry a river's width along.

use glam::{DVec3, Vec3Swizzles};

/// Each point holds x, z and the width.
pub type Line = Vec<DVec3>;

/// Rounds corners off. The ends stay.
pub fn smooth(line: &mut Line, passes: usize) {
    for _ in 0..passes {
        let mut before = line[0];
        for at in 1..line.len() - 1 {
            let own = line[at];
            line[at] = (before + line[at + 1]) * 0.25 + own * 0.5;
            before = own;
        }
    }
}

/// Evenly spaced points, at most `step` apart, between the same ends.
pub fn resample(line: &[DVec3], step: f64) -> Line {
    let gap = |at: usize| line[at].xy().distance(line[at + 1].xy());
    let length: f64 = (0..line.len() - 1).map(gap).sum();
    let count = (length / step).ceil().max(1.0);
    let (mut points, mut at, mut passed) = (vec![line[0]], 0, 0.0);
    for n in 1..count as usize {
        let wanted = length * n as f64 / count;
        while at + 2 < line.len() && passed + gap(at) <= wanted {
            passed += gap(at);
            at += 1;
        }
        points.push(line[at].lerp(line[at + 1], (wanted - passed) / gap(at)));
    }
    points.push(line[line.len() - 1]);
    points
}

/// The level unit vector across the line at a point.
pub fn across(line: &[DVec3], at: usize) -> glam::DVec2 {
    let along = line[(at + 1).min(line.len() - 1)] - line[at.saturating_sub(1)];
    along.xy().normalize_or_zero().perp()
}
