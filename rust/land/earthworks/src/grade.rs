//! Keeps a line from being too steep.

use glam::{DVec3, Vec3Swizzles};

/// Changes the heights of `line` so that it rises or falls by at most `max_grade` in each metre of
/// level distance, with as much cut as fill. A line that is gentle enough stays as it is.
///
/// The points at the ascending indices `pinned` keep their heights. Between two that are too far
/// apart in height the line takes an even, steeper grade, and the result is `false`.
pub fn limit_grade(line: &mut [DVec3], max_grade: f64, pinned: &[usize]) -> bool {
    let along = distances_along(line);
    // The highest gentle line under the points, or with a `sign` of -1 the lowest over them.
    let envelope = |sign: f64| {
        let mut heights: Vec<f64> = line.iter().map(|point| point.y * sign).collect();
        let forwards = (1..line.len()).map(|i| (i, i - 1));
        for (to, from) in forwards.clone().chain(forwards.rev().map(|(a, b)| (b, a))) {
            let rise = max_grade * (along[to] - along[from]).abs();
            heights[to] = heights[to].min(heights[from] + rise);
        }
        heights
    };
    let (under, over) = (envelope(1.0), envelope(-1.0));
    let mut is_gentle = true;
    for i in 0..line.len() {
        let next = pinned.partition_point(|&pin| pin < i);
        if pinned.get(next) == Some(&i) {
            continue;
        }
        let mut height = (under[i] - over[i]) / 2.0;
        let pins = &pinned[next.saturating_sub(1)..pinned.len().min(next + 1)];
        for &pin in pins {
            let rise = max_grade * (along[i] - along[pin]).abs();
            height = height.max(line[pin].y - rise).min(line[pin].y + rise);
        }
        if let [a, b] = *pins
            && (line[b].y - line[a].y).abs() > max_grade * (along[b] - along[a])
        {
            let share = (along[i] - along[a]) / (along[b] - along[a]).max(1e-9);
            height = line[a].y + (line[b].y - line[a].y) * share;
        }
        line[i].y = height;
    }
    for pair in pinned.windows(2) {
        let [a, b] = [pair[0], pair[1]];
        is_gentle &= (line[b].y - line[a].y).abs() <= max_grade * (along[b] - along[a]);
    }
    is_gentle
}

/// The level distance from the start of `line` to each of its points.
pub(crate) fn distances_along(line: &[DVec3]) -> Vec<f64> {
    let mut along = vec![0.0; line.len()];
    for i in 1..line.len() {
        along[i] = along[i - 1] + line[i].xz().distance(line[i - 1].xz());
    }
    along
}
