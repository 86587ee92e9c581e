//! Cuts the faces of a straight skeleton into triangles.

use worldloom_noise::Seed;

use crate::outline::{Outline, Ring, edges, rounded};
use crate::surface::{Plane, Point, Surface, Triangle};
use crate::wavefront::{Frame, Wavefront};
use crate::wide::{Wide, WideVec};

/// The roof as the skeleton gives it, with all the slivers of its near-simultaneous events.
/// `None` if the wavefront went astray.
pub fn raise(outline: &Outline, slope: f64, seed: Seed) -> Option<Surface> {
    let frame = Frame {
        center: outline.extent.center,
        scale: outline.extent.size,
    };
    let lines = |(ring, index): (&Ring, i64)| frame.lines(ring.iter().copied(), seed.with(index));
    let mut front = Wavefront::new(outline.rings.iter().zip(0..).map(lines).collect());
    front.advance(1.0, 0.0);
    let is_finite = |(point, _): &(WideVec, Wide)| point.rough().is_finite();
    if !(front.has_vanished() && front.nodes.iter().all(is_finite)) {
        return None;
    }

    let mut triangles = Vec::with_capacity(2 * front.nodes.len());
    front.borders.sort_unstable();
    for borders in front.borders.chunk_by(|a, b| a[0] == b[0]) {
        let plane = borders[0][0];
        let face = follow(borders, plane)?;
        let place = |node: usize| front.nodes[node].0;
        let direction = front.lines[plane].direction;
        triangulate(&face, direction, place, |corners| {
            triangles.push(Triangle { corners, plane });
        });
    }

    let eaves = outline.rings.iter().flat_map(|ring| edges(ring));
    let planes: Vec<_> = eaves.map(Plane::new).collect();
    let eave_points = planes.iter().map(|plane| Point::new(plane.eave[0], 0.0));
    let inner_points = front.nodes[planes.len()..].iter().map(|&(point, time)| {
        let height = time.rough() * frame.scale * slope;
        Point::new(rounded(frame.metres(point)), height)
    });
    let points = eave_points.chain(inner_points).collect();
    Some(Surface::new(planes, points, triangles, slope))
}

/// The nodes around a face, if its sorted borders form one loop.
fn follow(borders: &[[usize; 3]], first: usize) -> Option<Vec<usize>> {
    let mut face = Vec::with_capacity(borders.len());
    let mut node = first;
    for step in 1..=borders.len() {
        face.push(node);
        node = borders[borders.binary_search_by_key(&node, |b| b[1]).ok()?][2];
        if (node == first) != (step == borders.len()) {
            return None;
        }
    }
    (face.len() >= 3).then_some(face)
}

/// Sweeps along the eave's `direction`, in which a skeleton's face is monotone.
fn triangulate(
    face: &[usize],
    direction: WideVec,
    place: impl Fn(usize) -> WideVec,
    mut emit: impl FnMut([usize; 3]),
) {
    let count = face.len();
    let along: Vec<_> = face.iter().map(|&n| direction.dot(place(n))).collect();
    let first = (0..count).min_by(|&a, &b| along[a].total_cmp(&along[b]));
    let first = first.unwrap_or_default();
    let (mut lower, mut upper) = ((first + 1) % count, (first + count - 1) % count);
    // The nodes passed that still lack triangles; all but the first are on one side.
    let mut waiting = vec![face[first]];
    let mut waiting_below = true;
    for remaining in (1..count).rev() {
        let below = along[lower] <= along[upper];
        let node = face[if below { lower } else { upper }];
        if below {
            lower = (lower + 1) % count;
        } else {
            upper = (upper + count - 1) % count;
        }
        let triangle = |a, b| {
            if waiting_below {
                [a, b, node]
            } else {
                [b, a, node]
            }
        };
        if below != waiting_below || remaining == 1 {
            for pair in waiting.windows(2) {
                emit(triangle(pair[0], pair[1]));
            }
            waiting.drain(..waiting.len() - 1);
        }
        while let [.., a, b] = waiting[..]
            && let [p, q, r] = triangle(a, b).map(&place)
            && (q - p).cross(r - p) > Wide::ZERO
        {
            emit(triangle(a, b));
            waiting.pop();
        }
        waiting.push(node);
        waiting_below = below;
    }
}
