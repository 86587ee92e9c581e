//! Cuts an outline where it bends, so that each piece has one main direction. Lengths are in millimetres.

use glam::{DVec2, IVec2};

use crate::polygon::{self, Shape, edges, exit};
use crate::site::outline::main_direction;

/// Bends are looked for in an outline that keeps this near to the real one.
const COARSE: f64 = 1500.0;
/// The least wall on each side of a bend.
const ARM: f64 = 6000.0;
const LONGEST_CUT: f64 = 32_000.0;
/// A cut ends in a corner that is this near.
const SNAP: f64 = 3000.0;
const LEAST_AREA: f64 = 110e6;
/// The sine of twice the angle, about 8°, by which two directions must be out of square to differ.
const ASKEW: f64 = 0.27;

/// The largest is first.
pub fn split(whole: &Shape) -> Vec<Shape> {
    let mut cuts = Vec::new();
    for ring in whole.iter().map(|ring| polygon::simplified(ring, COARSE)) {
        for (before, [corner, next]) in ring.iter().cycle().skip(ring.len() - 1).zip(edges(&ring)) {
            let arms = [corner - before, next - corner].map(|it| it.as_dvec2());
            let [into, out] = arms.map(DVec2::normalize);
            if arms.iter().all(|it| it.length() >= ARM)
                && into.perp_dot(out) < 0.0
                && is_askew(into, out)
            {
                cuts.extend(cut_from(
                    whole,
                    corner,
                    (into + out).perp().normalize_or(into),
                ));
            }
        }
    }
    let mut shapes = if cuts.is_empty() {
        vec![whole.clone()]
    } else {
        polygon::sliced(whole, &cuts)
    };
    loop {
        shapes.sort_by(|a, b| polygon::area(b).total_cmp(&polygon::area(a)));
        let is_alike = |[a, b]: &[usize; 2]| {
            !is_askew(direction(&shapes[*a]), direction(&shapes[*b]))
                && border(&shapes[*a], &shapes[*b]) > 0.0
        };
        let is_small = shapes
            .last()
            .is_some_and(|it| polygon::area(it) < LEAST_AREA);
        let mut pairs = (0..shapes.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        let merged = match pairs.find(is_alike) {
            Some([heir, gone]) => merge_into(&mut shapes, gone, heir),
            None => is_small
                .then(|| shapes.len() - 1)
                .and_then(|last| merge(&mut shapes, last)),
        };
        if merged.is_none() {
            return shapes;
        }
    }
}

/// Gives one piece to the neighbour with the longest common wall, and returns that one's new index.
pub fn merge(shapes: &mut Vec<Shape>, gone: usize) -> Option<usize> {
    let borders = (0..shapes.len())
        .filter(|it| *it != gone)
        .map(|it| (border(&shapes[it], &shapes[gone]), it));
    let (_, heir) = borders
        .filter(|it| it.0 > 0.0)
        .max_by(|a, b| a.0.total_cmp(&b.0))?;
    merge_into(shapes, gone, heir)
}

fn merge_into(shapes: &mut Vec<Shape>, gone: usize, heir: usize) -> Option<usize> {
    let [both] =
        <[Shape; 1]>::try_from(polygon::union(&[&shapes[heir][..], &shapes[gone]].concat()))
            .ok()?;
    shapes[heir] = both;
    shapes.remove(gone);
    Some(heir - usize::from(heir > gone))
}

fn is_askew(a: DVec2, b: DVec2) -> bool {
    (2.0 * a.perp_dot(b) * a.dot(b)).abs() > ASKEW
}

fn direction(shape: &Shape) -> DVec2 {
    main_direction(&Vec::from_iter(shape[0].iter().map(|it| it.as_dvec2())))
}

/// Roughly the length of the wall between two pieces.
fn border(one: &Shape, other: &Shape) -> f64 {
    let all = |shape: &Shape| {
        Vec::from_iter(
            shape
                .iter()
                .flat_map(|ring| edges(ring))
                .map(|it| it.map(|it| it.as_dvec2())),
        )
    };
    let others = all(other);
    let is_shared = |[a, b]: &[DVec2; 2]| {
        others
            .iter()
            .any(|it| polygon::distance(a.midpoint(*b), *it) < 3.0)
    };
    all(one)
        .iter()
        .filter(|it| is_shared(it))
        .map(|[a, b]| a.distance(*b))
        .sum()
}

fn cut_from(whole: &Shape, corner: IVec2, way: DVec2) -> Option<[IVec2; 2]> {
    let (length, ring, edge) =
        exit(whole, corner.as_dvec2(), way).filter(|it| it.0 <= LONGEST_CUT)?;
    // A little beyond the wall, so that rounding cannot leave the pieces joined.
    let end = corner.as_dvec2() + way * (length + 5.0);
    let ends = [edge, edge + 1].map(|it| whole[ring][it % whole[ring].len()]);
    let near = ends
        .into_iter()
        .filter(|it| it.as_dvec2().distance(end) < SNAP.min(length / 3.0));
    Some([
        corner,
        near.min_by_key(|it| it.as_dvec2().distance(end) as i64)
            .unwrap_or(end.round().as_ivec2()),
    ])
}
