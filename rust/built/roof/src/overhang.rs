//! Grows an outline by running its wavefront outwards.

use worldloom_noise::Seed;

use crate::corner::Line;
use crate::outline::{Extent, Outline, Ring, edges, rounded, signed_area, tidy};
use crate::wavefront::{Frame, Wavefront};

/// Corners sharper than 20° are cut square, since their mitre grows without bound.
const SHARPEST_MITRE_COS: f64 = 0.9397;

/// The outline grown by `overhang`, or by a little more where that closes a hair-thin gap. Gaps and
/// edges below `weld`, or near the rounding noise, count as hair-thin.
pub fn grow(outline: &Outline, overhang: f64, weld: f64, seed: Seed) -> Option<Outline> {
    let frame = Frame {
        center: outline.extent.center,
        scale: outline.extent.size + 2.0 * overhang,
    };
    let reversed = |(ring, index): (&Ring, i64)| {
        blunted(&frame.lines(ring.iter().rev().copied(), seed.with(index)))
    };
    let mut front = Wavefront::new(outline.rings.iter().zip(0..).map(reversed).collect());
    let calm = weld.max(4.0 * outline.extent.noise()).max(overhang * 4e-6);
    let time = front.advance(overhang / frame.scale, calm / frame.scale);

    let mut rings = Vec::<Ring>::new();
    for points in front.loops(time) {
        let points = points.into_iter().map(|point| rounded(frame.metres(point)));
        rings.push(points.collect());
    }
    // The outer ring is the largest.
    rings.sort_by(|a, b| signed_area(b).abs().total_cmp(&signed_area(a).abs()));
    let noise = Extent::of(rings.first()?).noise();
    for ring in &mut rings {
        tidy(ring, noise, calm);
    }
    rings.retain(|ring| ring.len() >= 3);
    rings.first()?;
    Outline::new(rings, calm).ok()
}

/// Puts an edge of no length across each sharp tip.
fn blunted(ring: &[Line]) -> Vec<Line> {
    let mut lines = Vec::with_capacity(ring.len());
    for [line, next] in edges(ring) {
        lines.push(line);
        let (incoming, outgoing) = (line.direction, next.direction);
        let is_reflex = incoming.cross(outgoing).rough() < 0.0;
        if is_reflex && incoming.dot(outgoing).rough() < -SHARPEST_MITRE_COS {
            lines.push(Line {
                start: next.start,
                direction: (outgoing - incoming).unit().left(),
            });
        }
    }
    lines
}
