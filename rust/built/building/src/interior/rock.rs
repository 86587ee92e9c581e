//! The rock round a cave. Its walls bulge inwards and its roof sags, so both stay within the plan's
//! lines, and pass through each other where they meet.

use glam::{Vec2, Vec3, Vec3Swizzles};
use worldloom_floorplan::{Room, RoomKind, Wall};
use worldloom_noise::{Noise3, NoiseSpec};

use super::{Inside, Side};
use crate::face::Face;
use crate::model::{Model, Paint};
use crate::{Building, Setting, Storey};

/// The side of a facet, in metres.
const FACET: f32 = 0.8;
/// How far a wall stands in from its line at each share of its height, and how far noise moves it.
const BULGES: [[f32; 2]; 7] = [
    [-0.03, 0.62],
    [0.07, 0.4],
    [0.24, 0.27],
    [0.44, 0.25],
    [0.62, 0.4],
    [0.78, 0.8],
    [1.0, 1.7],
];
const ROUGHNESS: f32 = 0.26;
/// What a body stops at.
const SOLID: f32 = 0.4;
/// The most that the roof sags, as a share of the room's height.
const SAG: f32 = 0.3;
/// The rock is plain this near to masonry, so that they meet.
const CALM: f32 = 2.0;

impl Building {
    pub(crate) fn is_rock(&self, room: &Room) -> bool {
        self.setting == Setting::Cave && room.kind != RoomKind::Stairwell
    }

    /// Whether a wall is masonry. One in a cave is rock, or is not there at all.
    pub(crate) fn is_built(&self, wall: &Wall) -> bool {
        let mut rooms = wall.sides.iter().filter_map(|it| it.room());
        !rooms.all(|it| self.is_rock(&self.plan.rooms[it]))
            || !wall.openings.is_empty() && !wall.is_absent()
    }

    pub(crate) fn rock_sheet(&self, storey: &Storey) -> Vec<Vec3> {
        let walls = storey
            .walls
            .iter()
            .map(|it| &self.plan.walls[*it])
            .filter(|it| !self.is_built(it));
        let faces = walls
            .filter_map(|wall| Some(Face::new(&self.plan.frame, wall, 1 - wall.outside()?, 0.0)));
        let quad = |face: Face| {
            // It leans out to the line at each end, so the sheets meet at any angle.
            let bevel = SOLID.min(face.length / 2.0);
            let line = [
                (0.0, 0.0),
                (bevel, SOLID),
                (face.length - bevel, SOLID),
                (face.length, 0.0),
            ];
            let at = move |(x, z), y| face.axes.at(x, y, z);
            let top = self.room_height();
            (0..3).flat_map(move |it| {
                let [a, b] = [line[it], line[it + 1]];
                let corners = [
                    at(a, 0.0),
                    at(a, top),
                    at(b, top),
                    at(a, 0.0),
                    at(b, top),
                    at(b, 0.0),
                ];
                corners.into_iter().filter(move |_| b.0 > a.0)
            })
        };
        faces.flat_map(quad).collect()
    }
}

impl Inside<'_> {
    pub(super) fn add_rock(&self, model: &mut Model, sides: &[Side]) {
        let (building, height) = (self.building, self.height);
        let spec = NoiseSpec {
            scale: [3.2, 2.2, 3.2],
            octaves: 3,
            ..NoiseSpec::default()
        };
        let noise = Noise3::new(
            &spec,
            building.seed.derive("rock").with(self.room.floor.into()),
        );
        let bumps = |it: Vec3| noise.at(it.x.into(), it.y.into(), it.z.into());
        let frame = &building.plan.frame;
        let masonry = Vec::from_iter(sides.iter().filter(|it| building.is_built(it.wall)));
        let wildness = |point: Vec2| {
            masonry
                .iter()
                .map(|it| it.wall.distance(frame, point) / CALM)
                .fold(1.0, f32::min)
        };
        // Where two rooms meet, both take the way along the gap between them.
        let gaps = Vec::from_iter(sides.iter().filter(|it| !it.wall.openings.is_empty()));
        for Side { face, .. } in sides.iter().filter(|it| it.wall.openings.is_empty()) {
            let inwards = [0, 1].map(|end| {
                match gaps
                    .iter()
                    .find(|it| it.face.nodes[1 - end] == face.nodes[end])
                {
                    Some(gap) => gap.face.axes.right * [-1.0, 1.0][end],
                    None => (face.axes.out + face.axes.right * face.ends()[end].mitre).normalize(),
                }
            });
            let count = (face.length / FACET).ceil();
            let column = |step: f32| {
                let (foot, way) = (
                    face.axes.at(face.length * step / count, 0.0, 0.0),
                    inwards[0].lerp(inwards[1], step / count),
                );
                BULGES.map(|[share, bulge]| {
                    let point = foot.with_y(share * height);
                    let depth = (bulge + 2.0 * ROUGHNESS * bumps(point)).max(0.02);
                    point
                        + way * depth * (0.15 + 0.85 * wildness(foot.xz()))
                        + Vec3::Y * 0.2 * share * (1.0 - share) * height * bumps(point + 9.0)
                })
            };
            for [left, right] in
                (0..count as u32).map(|step| [step, step + 1].map(|it| column(it as f32)))
            {
                for row in 1..BULGES.len() {
                    self.add_facet(
                        model,
                        self.decor.wall,
                        [left[row - 1], right[row - 1], right[row]],
                    );
                    self.add_facet(
                        model,
                        self.decor.wall,
                        [left[row - 1], right[row], left[row]],
                    );
                }
            }
        }
        let shapes = building.level_of(self.room, false);
        for corners in self.tiles(&shapes, 0.0, 1.25 * FACET) {
            for last in 2..corners.len() {
                let [a, b, c] = [corners[0], corners[last - 1], corners[last]];
                self.add_facet(model, self.decor.floor, [a, c, b]);
                let sag = |it: Vec3| {
                    SAG * (0.5 + bumps(it.with_y(-9.0))).clamp(0.0, 1.0) * wildness(it.xz())
                };
                self.add_facet(
                    model,
                    self.decor.ceiling,
                    [a, b, c].map(|it| it.with_y(height * (1.0 - sag(it)))),
                );
            }
        }
    }

    fn add_facet(&self, model: &mut Model, paint: Paint, corners: [Vec3; 3]) {
        let normal = (corners[1] - corners[0])
            .cross(corners[2] - corners[0])
            .normalize_or(Vec3::Y);
        let first = model.vertex_count(paint);
        // A slant in the shading shows the facets where there is only ambient light.
        let relief = 1.0 + 0.16 * normal.dot(Vec3::new(0.6, 0.5, 0.3));
        model.shaded_polygon(paint, &corners, |index| {
            relief * self.light.at(corners[index], normal)
        });
        model.tint_from(paint, first, |point| self.light.hue(point));
    }
}
