//! Hipped roofs. Neighbouring hipped sections of equal height share one.

use glam::{IVec2, Vec2, Vec3};
use rustc_hash::FxHashMap;
use worldloom_floorplan::{Plan, RoofType, Space, Wall};
use worldloom_roof::{CreaseKind, Roof};

use crate::face::Face;
use crate::measures::{KNEE, OUTER};
use crate::model::{Axes, End, Model};
use crate::settings::Style;

/// From the soffit to the edge of the slopes.
const FASCIA: f32 = 0.16;
const GUTTER: [[f32; 2]; 6] = [
    [0.0, 0.02],
    [0.09, 0.02],
    [0.14, 0.07],
    [0.14, 0.14],
    [0.07, 0.08],
    [0.0, 0.12],
];
const RIDGE: [[f32; 2]; 4] = [[0.13, -0.02], [0.0, 0.09], [-0.13, -0.02], [0.0, -0.1]];

pub struct HippedRoof {
    pub sections: Vec<usize>,
    /// The floor that it stands on.
    pub floor: i32,
    /// The rise for each metre.
    pub slope: f32,
    /// The height of the soffit.
    level: f32,
    roof: Roof,
    /// The walls that it shares with sections that are as high or higher.
    party_walls: Vec<Face>,
}

/// A straight side of the area under a roof, which lies on the `perp()` side of it.
#[derive(Clone, Copy)]
struct Edge {
    start: IVec2,
    direction: IVec2,
    is_shared: bool,
}

impl HippedRoof {
    /// Sections whose outline cannot carry a roof are left out, and get a flat one.
    pub fn all(plan: &Plan, style: &Style) -> Vec<Self> {
        let roof = |sections: Vec<usize>| match Self::new(plan, style, &sections) {
            Some(shared) => vec![shared],
            None => sections
                .iter()
                .filter_map(|&one| Self::new(plan, style, &[one]))
                .collect(),
        };
        groups(plan).into_iter().flat_map(roof).collect()
    }

    fn new(plan: &Plan, style: &Style, sections: &[usize]) -> Option<Self> {
        let floor = plan.sections[sections[0]].floor_count - 1;
        let is_under = |side: Space| {
            side.room()
                .is_some_and(|room| sections.contains(&plan.rooms[room].section))
        };
        let level = plan.elevation(floor + 1) + KNEE;
        let mut sides = Vec::new();
        for wall in &plan.walls[plan.storey(floor)?.walls.clone()] {
            let under = wall.sides.map(is_under);
            if under[0] != under[1] {
                let face = Face::new(&plan.frame, wall, usize::from(under[0]), level);
                sides.push((face, wall.outside().is_none()));
            }
        }
        let rings = trace(&sides);
        let (pitch, reach) = (f64::from(style.roof_pitch), OUTER + style.roof_overhang);
        let build = |reach: f32, overhang: f32| {
            let points: Vec<_> = rings.iter().map(|ring| offset(plan, ring, reach)).collect();
            Roof::with_overhang(&points[0], &points[1..], pitch, overhang.into()).ok()
        };
        let roof = match sides.iter().any(|(_, is_shared)| *is_shared) {
            // An overhang would reach into the neighbour's rooms.
            true => build(reach, 0.0).or_else(|| build(OUTER, 0.0)),
            false => build(0.0, reach),
        };
        sides.retain(|(_, is_shared)| *is_shared);
        Some(Self {
            sections: sections.to_vec(),
            floor,
            slope: libm::tanf(style.roof_pitch.to_radians()),
            level,
            roof: roof?,
            party_walls: sides.into_iter().map(|(face, _)| face).collect(),
        })
    }

    pub fn height_at(&self, point: Vec2) -> Option<f32> {
        let height = self.roof.height_at(point.as_dvec2().into())?;
        Some(height as f32 + self.level + FASCIA)
    }

    /// The slopes, clockwise from above.
    pub fn triangles(&self) -> Vec<[Vec3; 3]> {
        let (mesh, lift) = (self.roof.mesh(), Vec3::Y * (self.level + FASCIA));
        let corner = |index: u32| Vec3::from(mesh.positions[index as usize]) + lift;
        let triangles = mesh.indices.as_chunks::<3>().0.iter();
        triangles.map(|triangle| triangle.map(corner)).collect()
    }

    pub fn add(&self, model: &mut Model, style: &Style) {
        for [a, b, c] in self.triangles() {
            model.polygon(style.tiling(), &[c, b, a]);
            let soffit = [a, b, c].map(|corner| corner.with_y(self.level));
            model.shaded_polygon(style.trim(), &soffit, |_| 0.75);
        }
        for face in &self.party_walls {
            model.panel(
                style.cladding(),
                face.axes,
                [0.0, face.length],
                [-KNEE, 0.0],
                0.0,
            );
        }
        for ring in self.roof.eaves() {
            let point = |index: usize| Vec2::from(ring[index % ring.len()].map(|part| part as f32));
            let heading = |index: usize| (point(index + 1) - point(index)).normalize_or_zero();
            for index in 1..=ring.len() {
                let turn = |corner: usize| heading(corner - 1).perp_dot(heading(corner));
                let length = point(index).distance(point(index + 1));
                let ends = [(0.0, -turn(index + 1)), (length, turn(index))];
                let ends = ends.map(|(at, mitre)| End {
                    at,
                    mitre,
                    is_capped: false,
                });
                let out = -heading(index).perp().round().as_ivec2();
                let axes = Axes::new(point(index + 1), self.level, out);
                model.sweep(style.trim(), axes, ends, &[[0.0, 0.0], [0.0, FASCIA]]);
                if style.has_drainpipes && !model.is_plain && !self.is_over_party_wall(axes, out) {
                    model.sweep(style.metal(), axes, ends, &GUTTER);
                }
            }
        }
        let folds = self
            .roof
            .creases()
            .iter()
            .filter(|_| !model.is_plain)
            .collect::<Vec<_>>();
        for crease in folds
            .iter()
            .filter(|crease| crease.kind != CreaseKind::Valley)
        {
            let lift = Vec3::Y * (self.level + FASCIA);
            let ends =
                [crease.from, crease.to].map(|end| Vec3::from(end.map(|part| part as f32)) + lift);
            if ends[0].distance(ends[1]) > 0.05 {
                model.bar(style.tiling().shaded(0.88), ends, &RIDGE);
            }
        }
    }

    fn is_over_party_wall(&self, eave: Axes, out: IVec2) -> bool {
        let is_in_line = |wall: &Face| (wall.axes.origin - eave.origin).dot(eave.out).abs() < 0.01;
        self.party_walls
            .iter()
            .any(|wall| wall.out == out && is_in_line(wall))
    }
}

/// The hipped sections, in groups of equal height that touch.
fn groups(plan: &Plan) -> Vec<Vec<usize>> {
    let sections = &plan.sections;
    let is_hipped = |section: &usize| sections[*section].roof_type == RoofType::Hipped;
    let mut groups: Vec<Vec<usize>> = (0..sections.len())
        .filter(is_hipped)
        .map(|one| vec![one])
        .collect();
    let pair = |wall: &Wall| {
        let [a, b] = wall
            .sides
            .map(|side| side.room().map(|room| plan.rooms[room].section));
        a.zip(b)
            .filter(|(a, b)| a != b && sections[*a].floor_count == sections[*b].floor_count)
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

/// Joins the faces round an area into rings, the outer one first. Each comes with whether it is
/// shared, and a side is shared if any of it is.
fn trace(faces: &[(Face, bool)]) -> Vec<Vec<Edge>> {
    let mut starts: Vec<_> = faces
        .iter()
        .map(|(face, _)| (face.nodes[1], face.beyond(0)))
        .collect();
    let mut unused: FxHashMap<_, _> = starts.iter().copied().zip(faces).collect();
    starts.sort_by_key(|(node, _)| node.to_array());
    let mut rings = Vec::new();
    for mut key in starts {
        let mut ring: Vec<Edge> = Vec::new();
        while let Some(&(face, is_shared)) = unused.remove(&key) {
            let (start, direction) = key;
            match ring.last_mut().filter(|last| last.direction == direction) {
                Some(last) => last.is_shared |= is_shared,
                None => ring.push(Edge {
                    start,
                    direction,
                    is_shared,
                }),
            }
            let ways =
                [direction.perp(), direction, -direction.perp()].map(|way| (face.nodes[0], way));
            key = ways
                .into_iter()
                .find(|way| unused.contains_key(way))
                .unwrap_or(key);
        }
        rings.extend((!ring.is_empty()).then_some(ring));
    }
    rings
}

/// The corners of `ring` in metres, with each side that is not shared moved out by `reach`.
fn offset(plan: &Plan, ring: &[Edge], reach: f32) -> Vec<[f64; 2]> {
    let shift =
        |edge: &Edge| -edge.direction.perp().as_vec2() * if edge.is_shared { 0.0 } else { reach };
    let previous = ring.iter().cycle().skip(ring.len() - 1);
    let corner = |(edge, before): (&Edge, &Edge)| {
        (plan.frame.metres(edge.start) + shift(edge) + shift(before))
            .as_dvec2()
            .into()
    };
    ring.iter().zip(previous).map(corner).collect()
}
