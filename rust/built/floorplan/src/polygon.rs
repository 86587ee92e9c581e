//! Polygons with whole corners, at any angles. The inside is on the `perp()` side of each edge.

use glam::{DVec2, IVec2, Vec2};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::Overlay;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

/// The unit of a plan whose walls run at any angle.
pub const MILLIMETRE: f32 = 1e-3;

pub type Ring = Vec<IVec2>;
/// An outer ring, and then its holes.
pub type Shape = Vec<Ring>;

pub fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    ring.iter()
        .zip(ring.iter().cycle().skip(1))
        .map(|(from, to)| [*from, *to])
}

/// In square units. A hole's is negative.
pub fn area<'a>(rings: impl IntoIterator<Item = &'a Ring>) -> f64 {
    let all = rings.into_iter().flat_map(|ring| edges(ring));
    all.map(|[a, b]| a.as_i64vec2().perp_dot(b.as_i64vec2()))
        .sum::<i64>() as f64
        / 2.0
}

/// A point on a lower or a left edge is inside, as one is in a cell.
pub fn contains<'a>(rings: impl IntoIterator<Item = &'a Ring>, point: Vec2) -> bool {
    let point = point.as_dvec2();
    let crosses = |edge: &[IVec2; 2]| {
        let [a, b] = edge.map(|it| it.as_dvec2());
        (a.y > point.y) != (b.y > point.y)
            && a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y) > point.x
    };
    rings
        .into_iter()
        .flat_map(|ring| edges(ring))
        .filter(crosses)
        .count()
        % 2
        == 1
}

pub fn distance(point: DVec2, [a, b]: [DVec2; 2]) -> f64 {
    let share = (point - a).dot(b - a) / a.distance_squared(b).max(1e-12);
    point.distance(a.lerp(b, share.clamp(0.0, 1.0)))
}

/// The nearest place where a ray leaves the shape: its distance, and the indices of its ring and edge.
pub(crate) fn exit(shape: &Shape, from: DVec2, way: DVec2) -> Option<(f64, usize, usize)> {
    let all = shape.iter().enumerate().flat_map(|(ring, it)| {
        edges(it)
            .enumerate()
            .map(move |(edge, ends)| (ring, edge, ends))
    });
    let hits = all.filter_map(|(ring, edge, ends)| {
        let [a, b] = ends.map(|it| it.as_dvec2() - from);
        let distance = a.perp_dot(b) / way.perp_dot(b - a);
        (way.perp_dot(a) <= 0.0 && way.perp_dot(b) > 0.0 && distance > 1.0)
            .then_some((distance, ring, edge))
    });
    hits.min_by(|a, b| a.0.total_cmp(&b.0))
}

pub fn union(rings: &[Ring]) -> Vec<Shape> {
    overlay(rings, &[], OverlayRule::Subject)
}

pub fn intersection(one: &[Ring], other: &[Ring]) -> Vec<Shape> {
    overlay(one, other, OverlayRule::Intersect)
}

pub fn difference(whole: &[Ring], part: &[Ring]) -> Vec<Shape> {
    overlay(whole, part, OverlayRule::Difference)
}

fn overlay(subject: &[Ring], clip: &[Ring], rule: OverlayRule) -> Vec<Shape> {
    let [subject, clip] = [subject, clip].map(points);
    shapes(Overlay::from_subj_and_clip(&subject, &clip).overlay(rule, FillRule::Positive))
}

/// The pieces that some lines cut a shape into.
pub(crate) fn sliced(shape: &Shape, cuts: &[[IVec2; 2]]) -> Vec<Shape> {
    use i_overlay::string::slice::IntSlice;
    let lines = Vec::from_iter(
        cuts.iter()
            .map(|cut| cut.map(|it| IntPoint::new(it.x, it.y))),
    );
    shapes(points(shape).slice_by_lines(&lines, FillRule::Positive))
}

fn points(rings: &[Ring]) -> Vec<Vec<IntPoint>> {
    Vec::from_iter(
        rings
            .iter()
            .map(|ring| ring.iter().map(|it| IntPoint::new(it.x, it.y)).collect()),
    )
}

fn shapes(all: Vec<Vec<Vec<IntPoint>>>) -> Vec<Shape> {
    let ring = |ring: Vec<IntPoint>| Vec::from_iter(ring.iter().map(|it| IVec2::new(it.x, it.y)));
    Vec::from_iter(
        all.into_iter()
            .map(|shape| shape.into_iter().map(ring).collect()),
    )
}

pub fn largest(shapes: Vec<Shape>) -> Option<Shape> {
    shapes
        .into_iter()
        .max_by(|a, b| area(a).total_cmp(&area(b)))
}

/// Each has a positive area.
pub fn triangles(shape: &[Ring]) -> Vec<[IVec2; 3]> {
    let corners = shape.concat();
    let flat = Vec::from_iter(corners.iter().flat_map(|it| it.as_dvec2().to_array()));
    let ends = shape.iter().scan(0, |end, ring| {
        *end += ring.len();
        Some(*end)
    });
    let holes = Vec::from_iter(ends.take(shape.len().saturating_sub(1)));
    let indices = earcutr::earcut(&flat, &holes, 2).unwrap_or_default();
    let turned = |indices: &[usize; 3]| {
        let [a, b, c] = indices.map(|index| corners[index]);
        let turn = (b - a).as_i64vec2().perp_dot((c - a).as_i64vec2());
        (turn != 0).then_some(if turn > 0 { [a, b, c] } else { [a, c, b] })
    };
    indices.as_chunks().0.iter().filter_map(turned).collect()
}

/// Drops corners, the slightest first, while none that is dropped lies farther than `tolerance` from
/// the edge that replaces it.
pub fn simplified(ring: &[IVec2], tolerance: f64) -> Ring {
    let count = ring.len();
    let mut kept = Vec::from_iter(0..count);
    let error = |kept: &[usize], at: usize| {
        let [from, to] = [at + kept.len() - 1, at + 1].map(|it| kept[it % kept.len()]);
        let chord = [from, to].map(|it| ring[it].as_dvec2());
        let dropped = (1..(to + count - from) % count).map(|step| ring[(from + step) % count]);
        dropped
            .map(|it| distance(it.as_dvec2(), chord))
            .fold(0.0, f64::max)
    };
    let mut errors = Vec::from_iter((0..count).map(|at| error(&kept, at)));
    while kept.len() > 3 {
        let least = (0..kept.len()).min_by(|a, b| errors[*a].total_cmp(&errors[*b]));
        let Some(at) = least.filter(|at| errors[*at] <= tolerance) else {
            break;
        };
        kept.remove(at);
        errors.remove(at);
        for beside in [at + kept.len() - 1, at].map(|it| it % kept.len()) {
            errors[beside] = error(&kept, beside);
        }
    }
    kept.into_iter().map(|index| ring[index]).collect()
}

/// Joins edges into rings, the largest first. Where two rings touch, each keeps to its own inside.
pub fn rings_of(mut edges: Vec<[IVec2; 2]>) -> Vec<Ring> {
    edges.sort_by_key(|edge| edge.map(|it| it.to_array()));
    let (mut is_used, mut rings) = (vec![false; edges.len()], Vec::new());
    for first in 0..edges.len() {
        let (mut ring, mut next) = (Ring::new(), Some(first));
        while let Some(index) = next.filter(|index| !is_used[*index]) {
            let [from, to] = edges[index];
            is_used[index] = true;
            ring.push(from);
            let start = edges.partition_point(|it| it[0].to_array() < to.to_array());
            let turn = |other: &usize| {
                (to - from)
                    .as_dvec2()
                    .angle_to((edges[*other][1] - to).as_dvec2())
            };
            let ways = (start..edges.len()).take_while(|it| edges[*it][0] == to);
            next = ways.max_by(|a, b| turn(a).total_cmp(&turn(b)));
        }
        rings.extend((ring.len() >= 3).then_some(ring));
    }
    rings.sort_by(|a, b| area([b]).total_cmp(&area([a])));
    rings
}
