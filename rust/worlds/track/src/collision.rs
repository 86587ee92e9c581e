//! Cuts the ground into overlapping convex pieces.
//!
//! A wheel sinks a fraction of a pixel into the ground, so where two shapes meet end to end it
//! strikes the next one's corner and hops. Here each piece goes on beyond its own stretch in two
//! wings that dive gently under its neighbours, and its corners are buried.
//!
//! ```text
//!        ____......____
//!   _.-'' ,-'|  own |'-. ''-._    the surface
//!        |wing      wing|
//! ```

use glam::{DVec2, dvec2};

use crate::Track;

/// The least turn at a corner, in radians. Godot takes edges within 0.0063 of each other for one,
/// and would push a wheel out of whichever comes first in the polygon, however far away that is.
const MIN_TURN: f64 = 0.007;
/// A wing ends once it is this far under the surface.
const BURIED: f64 = 3.0;
/// The longest wing, which is that under flat ground.
const WING_LENGTH: f64 = BURIED / MIN_TURN;
/// The time for a contact grows with the square of a piece's corners.
const MAX_RUN: usize = 24;
/// The least that a corner stands above the line between its neighbours.
const MIN_BULGE: f64 = 0.002;
/// Slopes that differ by less than this are one straight line.
const STRAIGHT: f64 = 1e-7;

/// The solid ground of one chunk, from the chunk's origin.
pub struct SolidGround {
    /// Convex, and clockwise on the screen.
    pub pieces: Vec<Vec<[f32; 2]>>,
    /// The y of the highest point.
    pub top: f64,
}

pub fn build(track: &Track, chunk: i64, depth: f32) -> SolidGround {
    let layout = track.layout();
    let [from, to] = layout.span(chunk);
    let mut outline = track
        .spline(from - WING_LENGTH, to + WING_LENGTH)
        .outline(from);
    outline.retain(|point| (layout.ends[0]..=layout.ends[1]).contains(&(point.x + from)));
    let first = outline.partition_point(|point| point.x < 0.0);
    let last = outline.partition_point(|point| point.x < to - from);

    let (mut pieces, mut start) = (Vec::new(), first);
    while start < last {
        let (run, end) = convex_run(&outline[..=last], start);
        let (before, after) = (outline[..start].iter().rev(), outline[end + 1..].iter());
        let mut top = wing([run[1], run[0]], before);
        top.reverse();
        top.extend(&run);
        top.extend(wing([run[run.len() - 2], run[run.len() - 1]], after));
        let top = without_flat_corners(top);
        let floor = [top[top.len() - 1], top[0]].map(|end| dvec2(end.x, track.floor(depth)));
        let corners = top.iter().chain(&floor);
        pieces.push(corners.map(|it| it.as_vec2().to_array()).collect());
        start = end;
    }
    let heights = outline[first..=last].iter().map(|point| point.y);
    SolidGround {
        pieces,
        top: heights.fold(f64::INFINITY, f64::min),
    }
}

/// The corners of the crest or straight line that begins at `start`, and the index of its end.
fn convex_run(outline: &[DVec2], start: usize) -> (Vec<DVec2>, usize) {
    let mut run = vec![outline[start], outline[start + 1]];
    let mut end = start + 1;
    while let Some(&next) = outline.get(end + 1).filter(|_| run.len() < MAX_RUN) {
        let before = descent(outline[end - 1], outline[end]);
        let after = descent(outline[end], next);
        if (after - before).abs() < STRAIGHT {
            run.pop();
        } else if after < turned(before) {
            break;
        }
        run.push(next);
        end += 1;
    }
    (run, end)
}

/// Continues `edge` under the `surface` beyond it, bending only downwards.
fn wing<'a>(edge: [DVec2; 2], surface: impl Iterator<Item = &'a DVec2>) -> Vec<DVec2> {
    let (mut corners, mut tip) = (Vec::new(), edge[1]);
    let mut steepness = descent(edge[0], edge[1]);
    for &ground in surface {
        let depth = MIN_TURN * (ground.x - edge[1].x).abs();
        let needed = descent(tip, ground + dvec2(0.0, depth));
        if needed > steepness + STRAIGHT {
            steepness = needed.max(turned(steepness));
        }
        tip = dvec2(ground.x, tip.y + steepness * (ground.x - tip.x).abs());
        corners.push(tip);
        if tip.y - ground.y >= BURIED {
            break;
        }
    }
    corners
}

/// Rounds a crest to the engine's 32 bits, and leaves out corners that it might then find hollow.
fn without_flat_corners(crest: Vec<DVec2>) -> Vec<DVec2> {
    let mut kept: Vec<DVec2> = Vec::with_capacity(crest.len());
    for next in crest.into_iter().map(|point| point.as_vec2().as_dvec2()) {
        while let [.., before, corner] = kept[..] {
            if before.y + descent(before, next) * (corner.x - before.x) - corner.y >= MIN_BULGE {
                break;
            }
            kept.pop();
        }
        kept.push(next);
    }
    kept
}

/// The least descent that may follow `descent` after a corner.
fn turned(descent: f64) -> f64 {
    descent + MIN_TURN * (1.0 + descent * descent)
}

/// The drop for each pixel from `from` towards `to`.
fn descent(from: DVec2, to: DVec2) -> f64 {
    (to.y - from.y) / (to.x - from.x).abs()
}
