//! Where the ground differs after a shape has changed.

use std::ops::Range;

use glam::{DVec2, Vec3Swizzles};

use crate::{Road, Shape};
use worldloom_core::Area;

/// A line is covered by areas around this many points each.
const POINTS_IN_AREA: usize = 16;

/// Areas that hold all that differs between a world with `old` and one with `new`.
pub fn changed_areas(old: Option<&Shape>, new: &Shape) -> Vec<Area> {
    let Some(old) = old else {
        return areas_along(new, 0..usize::MAX);
    };
    let parts = match (old, new) {
        _ if old == new => return Vec::new(),
        (Shape::Road(a), Shape::Road(b))
            if (a.width, a.shoulder, &a.paving) == (b.width, b.shoulder, &b.paving) =>
        {
            let [a, b] = [a, b].map(|road| {
                let point = |(index, point)| (point, bridge_at(road, index));
                road.line.iter().enumerate().map(point).collect::<Vec<_>>()
            });
            differing(&a, &b)
        }
        (Shape::River(a), Shape::River(b)) if a.bank == b.bank => differing(&a.points, &b.points),
        _ => [0..usize::MAX, 0..usize::MAX],
    };
    let shapes = [old, new].into_iter().zip(parts);
    let areas = shapes.flat_map(|(shape, part)| areas_along(shape, part));
    areas.collect()
}

/// A bridge's piers are spread over all of it, so a change to any of its points changes them all.
fn bridge_at(road: &Road, index: usize) -> Option<&[glam::DVec3]> {
    let mut spans = road.bridges.iter().map(|span| span.start..=span.end);
    road.line.get(spans.find(|span| span.contains(&index))?)
}

/// The part of each between what they start and end with alike, and one more on each side.
fn differing<T: PartialEq>(a: &[T], b: &[T]) -> [Range<usize>; 2] {
    let is_same = |(a, b): &(&T, &T)| a == b;
    let head = a.iter().zip(b).take_while(is_same).count();
    let tails = a[head..].iter().rev().zip(b[head..].iter().rev());
    let tail = tails.take_while(is_same).count();
    [a, b].map(|list| head.saturating_sub(1)..list.len() - tail + 1)
}

fn areas_along(shape: &Shape, part: Range<usize>) -> Vec<Area> {
    let line: Vec<DVec2> = match shape {
        Shape::Road(road) => road.line.iter().map(|point| point.xz()).collect(),
        Shape::River(river) => river.points.iter().map(|point| point.position).collect(),
        Shape::Pad(_) | Shape::Lake(_) => return vec![shape.reach()],
    };
    let margin = shape.reach().max.x - Area::around(line.iter().copied()).max.x;
    // The end of a bridge cuts short the banks of the road as far back as those are wide.
    let margin = if part.end == usize::MAX { 1.0 } else { 2.0 } * margin;
    let line = &line[part.start..part.end.min(line.len())];
    let area = |start: usize| {
        Area::around(line[start..].iter().take(POINTS_IN_AREA + 1).copied()).grown(margin)
    };
    (0..line.len()).step_by(POINTS_IN_AREA).map(area).collect()
}
