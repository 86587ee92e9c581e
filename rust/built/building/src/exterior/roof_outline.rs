//! The areas that pitched roofs cover.

use glam::{IVec2, Vec2};
use worldloom_floorplan::polygon::rings_of;
use worldloom_floorplan::{Plan, RoofType, Wall};

use crate::face::Face;

/// A straight side of the area under a roof.
#[derive(Clone, Copy)]
pub struct Edge {
    start: IVec2,
    out: Vec2,
    /// How far the roof may reach past it.
    limit: f32,
}

/// The sections with pitched roofs, in groups of one form and height that touch.
pub fn groups(plan: &Plan) -> Vec<Vec<usize>> {
    let sections = &plan.sections;
    let is_pitched = |section: &usize| sections[*section].roof_type != RoofType::Flat;
    let mut groups: Vec<Vec<usize>> = (0..sections.len())
        .filter(is_pitched)
        .map(|one| vec![one])
        .collect();
    let form = |section: usize| (sections[section].floor_count, sections[section].roof_type);
    let pair = |wall: &Wall| {
        let [a, b] = wall
            .sides
            .map(|side| side.room().map(|room| plan.rooms[room].section));
        a.zip(b).filter(|(a, b)| a != b && form(*a) == form(*b))
    };
    let ground_floor = plan.storey(0).map_or(0..0, |storey| storey.walls.clone());
    for (a, b) in plan.walls[ground_floor].iter().filter_map(pair) {
        let [a, b] = [a, b].map(|section| groups.iter().position(|group| group.contains(&section)));
        if let Some((a, b)) = a.zip(b).filter(|(a, b)| a != b) {
            let merged = groups.remove(a.max(b));
            groups[a.min(b)].extend(merged);
        }
    }
    groups
}

/// Joins the faces round an area into rings, the outer one first. Each comes with its limit, and a side
/// has the least of its faces'.
pub fn trace(faces: &[(Face, f32)]) -> Vec<Vec<Edge>> {
    let ends = |face: &Face| [face.nodes[1], face.nodes[0]];
    let by_ends = rustc_hash::FxHashMap::from_iter(faces.iter().map(|it| (ends(&it.0), it)));
    let sides = |ring: Vec<IVec2>| {
        let edge = |ends: [IVec2; 2]| {
            Some(by_ends.get(&ends)?).map(|(face, limit)| Edge {
                start: ends[0],
                out: face.out,
                limit: *limit,
            })
        };
        let mut edges = Vec::from_iter(worldloom_floorplan::polygon::edges(&ring).filter_map(edge));
        edges.dedup_by(|next, kept| {
            let goes_on = next.out.distance(kept.out) < 0.02;
            kept.limit = if goes_on {
                kept.limit.min(next.limit)
            } else {
                kept.limit
            };
            goes_on
        });
        edges
    };
    rings_of(faces.iter().map(|it| ends(&it.0)).collect())
        .into_iter()
        .map(sides)
        .collect()
}

/// The corners of `ring` in metres, with each side moved out by `reach`, or as far as it may.
pub fn offset(plan: &Plan, ring: &[Edge], reach: f32) -> Vec<[f64; 2]> {
    let previous = ring.iter().cycle().skip(ring.len() - 1);
    let corner = |(edge, before): (&Edge, &Edge)| {
        let ([own, other], along) = (
            [edge, before].map(|it| reach.min(it.limit)),
            edge.out.perp(),
        );
        let turn = along.dot(before.out);
        let slide = if turn.abs() > 0.2 {
            (other - own * edge.out.dot(before.out)) / turn
        } else {
            0.0
        };
        (plan.frame.metres(edge.start) + edge.out * own + along * slide)
            .as_dvec2()
            .into()
    };
    ring.iter().zip(previous).map(corner).collect()
}
