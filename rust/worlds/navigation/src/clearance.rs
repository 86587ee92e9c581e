//! Draws the edge of a baked mesh back from walls, corners and rails.
//!
//! Recast keeps clear of obstacles by whole cells, so a margin that suits a person closes every
//! door. It bakes with a small one, and the vertices then move to the full margin where there is
//! room, and towards the middle where there is not. No triangle is lost, so no way is.

use glam::{Vec2, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use crate::obstacles::{Obstacles, Segment, nearest_on};
use crate::{NavigationSettings, Square, Triangle};

/// All vertices take a step in turn, so that neighbours make room for each other.
const STEP: f32 = 0.025;
const MAX_STEPS: usize = 14;
/// The mesh stays this wide in a narrow place.
const LEAST_WIDTH: f32 = 0.1;
/// On a tile's border it stays wider. The next tile is baked apart, and the two must still meet.
const BORDER_WIDTH: f32 = 0.3;
/// No triangle is pressed thinner than this.
const LEAST_THICKNESS: f32 = 0.015;
/// A vertex also answers for these places along its edges, which cut across corners.
const PROBES: [f32; 2] = [0.15, 0.35];
/// The mesh's heights are out by about this much on stairs.
const HEIGHT_SLACK: f32 = 0.15;

/// A vertex on the edge of the mesh, with something near it.
struct Corner {
    vertex: usize,
    /// The other ends of its outer edges.
    neighbours: Vec<usize>,
    outlines: Vec<Segment>,
    crossings: Vec<Crossing>,
}

/// Where an outer edge meets the tile's border.
struct Crossing {
    /// The edge's other end.
    neighbour: usize,
    /// How far along the edge it is.
    share: f32,
    outlines: Vec<Segment>,
}

/// Moves the `vertices` of `faces`, which were baked from `solids` for the tile `square`.
pub fn keep_clear(
    vertices: &mut [Vec3],
    faces: &[[usize; 3]],
    solids: &[Triangle],
    square: Square,
    settings: &NavigationSettings,
) {
    let margin = settings.wall_clearance.max(settings.agent_radius);
    let reach = margin + PROBES[1] + STEP * MAX_STEPS as f32;
    let obstacles = Obstacles::new(
        solids,
        settings.agent_max_slope,
        Square::around(vertices),
        reach,
    );
    let mut faces_at = vec![Vec::new(); vertices.len()];
    for &[a, b, c] in faces {
        for (vertex, across) in [(a, [b, c]), (b, [c, a]), (c, [a, b])] {
            faces_at[vertex].push(across);
        }
    }
    let outlines_at = |foot: Vec3| {
        let low = foot.y + settings.agent_max_climb + HEIGHT_SLACK;
        let high = foot.y + settings.agent_height - 2.0 * HEIGHT_SLACK;
        obstacles.outlines(foot.xz(), [low, high.max(low)], reach)
    };
    let corner = |(vertex, neighbours): (usize, Vec<usize>)| {
        let foot = vertices[vertex];
        let outlines = (!neighbours.is_empty()).then(|| outlines_at(foot));
        let outlines = outlines.filter(|outlines| !outlines.is_empty())?;
        let crossing = |neighbour: usize, (axis, line): (usize, f32)| {
            let end = vertices[neighbour];
            let share = (line - foot[axis]) / (end[axis] - foot[axis]);
            // A vertex this near may yet move across.
            let is_near = (line - foot[axis]).abs() < STEP * MAX_STEPS as f32;
            let share = Some(share)
                .filter(|it| (0.0..=1.0).contains(it))
                .or(is_near.then_some(0.0))?;
            let outlines = outlines_at(foot.lerp(end, share));
            Some(Crossing {
                neighbour,
                share,
                outlines,
            })
        };
        let crossings = neighbours
            .iter()
            .flat_map(|it| square.borders().map(|border| crossing(*it, border)));
        Some(Corner {
            vertex,
            crossings: crossings.flatten().collect(),
            neighbours,
            outlines,
        })
    };
    let neighbours = outer_neighbours(vertices.len(), faces).into_iter();
    let corners: Vec<Corner> = neighbours.enumerate().filter_map(corner).collect();
    for _ in 0..MAX_STEPS {
        for corner in &corners {
            let from = vertices[corner.vertex].xz();
            let keeps_shape = |to: &Vec2| {
                faces_at[corner.vertex].iter().all(|across| {
                    let across = across.map(|vertex| vertices[vertex].xz());
                    thickness(*to, across) >= thickness(from, across).min(LEAST_THICKNESS)
                })
            };
            let goal = corner
                .way_out(vertices, margin)
                .map(|way| from + way * STEP);
            if let Some(to) = goal.filter(keeps_shape) {
                (vertices[corner.vertex].x, vertices[corner.vertex].z) = to.into();
            }
        }
    }
}

impl Corner {
    /// `None` if it is clear, or as near the middle as it may go.
    fn way_out(&self, vertices: &[Vec3], margin: f32) -> Option<Vec2> {
        let own = vertices[self.vertex].xz();
        let along = |&other: &usize| {
            let edge = vertices[other].xz() - own;
            PROBES.map(|distance| own + (edge / 2.0).clamp_length_max(distance))
        };
        let offsets = |point: Vec2| {
            let outlines = self.outlines.iter();
            outlines.map(move |outline| point - nearest_on(*outline, point))
        };
        let probes = self.neighbours.iter().flat_map(along).chain([own]);
        let nearest = probes
            .flat_map(offsets)
            .min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
        let way = nearest.try_normalize()?;
        let narrows_border = |it: &Crossing| {
            let point = own.lerp(vertices[it.neighbour].xz(), it.share);
            is_cramped(point, way, &it.outlines, margin, BORDER_WIDTH)
        };
        let is_blocked = is_cramped(own, way, &self.outlines, margin, LEAST_WIDTH)
            || self.crossings.iter().any(narrows_border);
        (nearest.length() < margin && !is_blocked).then_some(way)
    }
}

/// Whether a step along `way` would leave the mesh less than `width` about the middle of a passage.
fn is_cramped(point: Vec2, way: Vec2, outlines: &[Segment], margin: f32, width: f32) -> bool {
    let offsets = || outlines.iter().map(|it| point - nearest_on(*it, point));
    let behind = offsets().filter(|it| it.normalize_or_zero().dot(way) > 0.0);
    let room_behind = behind.map(Vec2::length).fold(margin, f32::min);
    offsets().any(|offset| {
        let is_ahead = offset.normalize_or_zero().dot(way) < -0.5;
        is_ahead && offset.length() < room_behind + width + STEP
    })
}

/// For each vertex, those that it shares an edge with that only one face has.
fn outer_neighbours(vertex_count: usize, faces: &[[usize; 3]]) -> Vec<Vec<usize>> {
    let edges = || faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut counts = FxHashMap::<_, u32>::default();
    for [a, b] in edges() {
        *counts.entry([a.min(b), a.max(b)]).or_default() += 1;
    }
    let mut neighbours = vec![Vec::new(); vertex_count];
    for [a, b] in edges().filter(|&[a, b]| counts[&[a.min(b), a.max(b)]] == 1) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    neighbours
}

/// The least height of a triangle, which is negative once it is turned over.
fn thickness(a: Vec2, [b, c]: Segment) -> f32 {
    let longest = a.distance(b).max(b.distance(c)).max(c.distance(a));
    (b - a).perp_dot(c - a) / longest.max(1e-6)
}
