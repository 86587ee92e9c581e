//! Turns an outline into structural cells. Lengths here are in those cells.

use glam::{DVec2, IVec2};

use super::Ground;
use super::outline::{Ring, crossings, edges};
use crate::cells::Grid;
use crate::{Rect, Side};

/// Whether each of `scale` × `scale` points in each cell is built on. The outline is `rings[0]`.
pub fn sample(rings: &[Ring], size: IVec2, scale: i32) -> Grid<bool> {
    let mut samples = Grid::new(size * scale, false);
    for y in 0..size.y * scale {
        for (index, ring) in rings.iter().enumerate() {
            let found = crossings(ring, (f64::from(y) + 0.499) / f64::from(scale));
            for gap in found.chunks_exact(2) {
                let [start, end] = [gap[0], gap[1]]
                    .map(|x| ((x * f64::from(scale) + 0.501) as i32).clamp(0, size.x * scale));
                samples.fill(Rect::new(start, y, end, y + 1), index == 0);
            }
        }
    }
    samples
}

/// Moves each wall of a right-angled outline to the nearest grid line.
pub fn snap(rings: &[Ring], size: IVec2) -> Grid<bool> {
    sample(rings, size, 1)
}

/// Fits any outline with blocks at least `step` cells wide, so that a slanted wall becomes a few
/// steps that rooms fit into, and not a saw blade.
pub fn fit_blocks(rings: &[Ring], size: IVec2, step: i32) -> Grid<bool> {
    let samples = sample(rings, size, 2);
    let [columns, rows] = [0, 1].map(|axis| block_lines(rings, axis, size[axis], step));
    let mut built = Grid::new(size, false);
    for row in rows.windows(2) {
        for column in columns.windows(2) {
            let block = Rect::new(column[0], row[0], column[1], row[1]);
            let sampled = Rect {
                min: block.min * 2,
                max: block.max * 2,
            };
            let covered = sampled.cells().filter(|point| samples.get(*point)).count();
            built.fill(block, covered as i32 * 2 > sampled.area());
        }
    }
    built
}

/// The lines across `axis` that blocks end on: the longest walls first, then even steps between.
fn block_lines(rings: &[Ring], axis: usize, length: i32, step: i32) -> Vec<i32> {
    let mut weights = vec![0.0; length as usize + 1];
    for (a, b) in rings.iter().flat_map(|ring| edges(ring)) {
        let size: DVec2 = (b - a).abs();
        if size[axis] < f64::from(step) && size[axis] < size[1 - axis] / 3.0 {
            let line = ((a[axis] + b[axis]) / 2.0 + 0.5) as usize;
            weights[line.min(length as usize)] += size[1 - axis];
        }
    }
    let mut walls: Vec<i32> = (0..=length)
        .filter(|line| weights[*line as usize] > 0.0)
        .collect();
    walls.sort_by(|a, b| weights[*b as usize].total_cmp(&weights[*a as usize]));
    let mut lines: Vec<i32> = Vec::new();
    for line in walls.into_iter().chain([0, length]) {
        if lines.iter().all(|other| (other - line).abs() >= step) {
            lines.push(line);
        }
    }
    lines.sort_unstable();
    for index in 1..lines.len() {
        let (start, gap) = (lines[index - 1], lines[index] - lines[index - 1]);
        lines.extend((1..gap / step).map(|part| start + gap * part / (gap / step)));
    }
    lines.sort_unstable();
    lines
}

/// Keeps the largest joined part, and tells the street from courtyards. Also returns how many
/// cells were left out.
pub fn classify(mut built: Grid<bool>) -> (Grid<Ground>, usize) {
    join_corners(&mut built);
    let mut parts = Grid::from_fn(built.size(), 0, |cell| u32::from(built.get(cell)));
    let mut areas = Vec::new();
    for cell in built.bounds().cells() {
        if parts.get(cell) == 1 {
            let part = areas.len() as u32 + 2;
            areas.push((parts.flood(cell, part, |other| other == 1), part));
        }
    }
    let (kept_area, kept) = areas.iter().copied().max().unwrap_or((0, 1));
    let mut ground = Grid::from_fn(built.size(), Ground::Street, |cell| {
        if parts.get(cell) == kept {
            Ground::Built
        } else {
            Ground::Courtyard
        }
    });
    for cell in built.bounds().cells() {
        let meets_street = Side::ALL
            .iter()
            .any(|side| ground.get(cell + side.step()) == Ground::Street);
        if ground.get(cell) == Ground::Courtyard && meets_street {
            ground.flood(cell, Ground::Street, |other| other == Ground::Courtyard);
        }
    }
    (
        ground,
        areas.iter().map(|(area, _)| area).sum::<usize>() - kept_area,
    )
}

/// Builds on a cell wherever two touch only at a corner, where four outside walls would meet.
fn join_corners(built: &mut Grid<bool>) {
    let mut open: Vec<IVec2> = built.bounds().cells().collect();
    while let Some(corner) = open.pop() {
        let [a, b, c, d] =
            [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|offset| built.get(corner + offset));
        if a == d && b == c && a != b {
            let cell = corner + IVec2::X * i32::from(a);
            built.set(cell, true);
            open.extend(
                Rect {
                    min: cell - 1,
                    max: cell + 1,
                }
                .cells(),
            );
        }
    }
}
