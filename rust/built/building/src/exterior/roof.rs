//! Pitched roofs. Neighbouring sections of one form and height share one.

use glam::{Vec2, Vec3, Vec3Swizzles};
use worldloom_floorplan::polygon::edges;
use worldloom_floorplan::{Plan, RoofType, Space};
use worldloom_roof::{Cover, Roof};

use super::roof_outline::{groups, offset, trace};
use crate::Building;
use crate::face::{Face, join};
use crate::kit::Place;
use crate::measures::{KNEE, OUTER};
use crate::model::{Axes, End, Model};
use crate::settings::{Element, Ridge, Style};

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

/// The rise for each metre of a mansard's two slopes, and the height at which they meet.
const MANSARD: [f32; 2] = [2.4, 0.3];
const MANSARD_KNEE: f32 = 2.5;
/// A shed roof has this share of the style's pitch.
const SHED_SHARE: f32 = 1.0 / 3.0;
/// Keeps a line along the edge of a roof under it.
const INSET: f32 = 4e-3;

pub struct PitchedRoof {
    pub sections: Vec<usize>,
    /// The floor that it stands on.
    pub floor: i32,
    /// The rise for each metre.
    pub slope: f32,
    pub cover: Cover,
    pub form: RoofType,
    /// The height of the soffit.
    level: f32,
    roof: Roof,
    /// The walls under it, each with how far the roof may reach past it: not at all, where the next
    /// section is as high or higher.
    walls: Vec<(Face, f32)>,
}

impl PitchedRoof {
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
        let section = &plan.sections[sections[0]];
        let (floor, form) = (section.floor_count - 1, section.roof_type);
        let is_under = |side: Space| {
            side.room()
                .is_some_and(|room| sections.contains(&plan.rooms[room].section))
        };
        let level = plan.elevation(floor + 1) + KNEE;
        let mut walls = Vec::new();
        for wall in plan
            .walls_on(floor)
            .iter()
            .filter(|it| is_under(it.sides[0]) != is_under(it.sides[1]))
        {
            let side = usize::from(is_under(wall.sides[0]));
            let limit = match wall.sides[side] {
                Space::Room(_) => 0.0,
                Space::Neighbour => OUTER,
                _ => f32::MAX,
            };
            walls.push((Face::new(&plan.frame, wall, side, level), limit));
        }
        join(&mut walls, |it| &mut it.0);
        let rings = trace(&walls);
        let (pitch, reach) = (f64::from(style.roof_pitch), OUTER + style.roof_overhang);
        let build = |reach: f32, overhang: f32| {
            let points: Vec<_> = rings.iter().map(|ring| offset(plan, ring, reach)).collect();
            Roof::with_overhang(points.first()?, &points[1..], pitch, overhang.into()).ok()
        };
        let roof = match walls.iter().any(|(_, limit)| *limit < f32::MAX) {
            // An overhang would reach into the neighbour's rooms.
            true => build(reach, 0.0).or_else(|| build(OUTER, 0.0)),
            false => build(0.0, reach),
        }?;
        let entrance = &plan.walls[section.entrance_wall];
        let front = entrance.normal(entrance.outside().unwrap_or(0));
        let slope = libm::tanf(style.roof_pitch.to_radians());
        let cover = cover_of(&roof, form, style, front);
        Some(Self {
            sections: sections.to_vec(),
            floor,
            slope,
            cover: cover.raised(level + FASCIA),
            form,
            level,
            roof,
            walls,
        })
    }

    pub fn height_at(&self, point: Vec2) -> Option<f32> {
        match self.form {
            RoofType::Hipped => {
                Some(self.roof.height_at(point.as_dvec2().into())? as f32 + self.level + FASCIA)
            }
            _ => self.cover.height_at(point),
        }
    }

    /// Whether all of its edges are level, so that a level soffit closes it.
    fn is_boxed(&self) -> bool {
        matches!(self.form, RoofType::Hipped | RoofType::Mansard)
    }

    /// Whether it comes down to a point on a facade, rather than rising over it.
    pub fn has_eaves_at(&self, point: Vec2, style: &Style) -> bool {
        let highest = self.level + FASCIA + self.slope * style.roof_overhang + 0.1;
        self.is_boxed() || self.height_at(point).is_some_and(|it| it < highest)
    }

    pub fn add(&self, model: &mut Model, building: &Building) {
        let style = &building.style;
        for &[a, b, c] in &self.cover.triangles {
            model.polygon(style.tiling(), &[c, b, a]);
            let under = |corner: Vec3| {
                corner.with_y(if self.is_boxed() {
                    self.level
                } else {
                    corner.y - FASCIA
                })
            };
            model.shaded_polygon(style.trim(), &[a, b, c].map(under), |_| 0.75);
        }
        for (face, _) in self.walls.iter().filter(|it| it.1 == 0.0) {
            model.panel(
                style.cladding(),
                face.axes,
                [0.0, face.length],
                [-KNEE, 0.0],
                0.0,
            );
        }
        for (face, limit) in self.walls.iter().filter(|_| !self.is_boxed()) {
            self.add_gable(model, building, face, limit.min(OUTER));
        }
        for ring in self.roof.eaves() {
            self.add_eaves(
                model,
                building,
                &Vec::from_iter(ring.iter().map(|it| Vec2::from(it.map(|part| part as f32)))),
            );
        }
        if !model.is_plain {
            for ends in self
                .cover
                .ridges
                .iter()
                .filter(|ends| ends[0].distance(ends[1]) > 0.05)
            {
                model.bar(style.tiling().shaded(0.88), *ends, &RIDGE);
            }
        }
    }

    /// The wall from the top of the knee up to the slopes.
    fn add_gable(&self, model: &mut Model, building: &Building, face: &Face, depth: f32) {
        let [left, right] = face.span(depth);
        let ends = [left + INSET, right - INSET].map(|x| face.axes.at(x, 0.0, depth - INSET).xz());
        for piece in self
            .cover
            .profile(ends)
            .into_iter()
            .filter(|_| right > left + 2.0 * INSET)
        {
            let [a, b] = piece.map(|it| it + face.axes.out * INSET - Vec3::Y * 0.02);
            let [a, b] = [a - face.axes.right * INSET, b + face.axes.right * INSET];
            model.polygon(
                building.style.cladding().shaded(0.94),
                &[a.with_y(self.level), b.with_y(self.level), b, a],
            );
            if building.style.has_timber_frame && !model.is_plain && depth > 0.0 {
                building.add_gable_timbers(model, face, [a, b]);
            }
        }
    }

    fn add_eaves(&self, model: &mut Model, building: &Building, ring: &[Vec2]) {
        let style = &building.style;
        let point = |index: usize| ring[index % ring.len()];
        let heading = |index: usize| (point(index + 1) - point(index)).normalize_or_zero();
        let turn = |corner: usize| {
            let (before, after) = (heading(corner - 1), heading(corner));
            before.perp_dot(after)
                / if before.dot(after).abs() < 1e-3 {
                    1.0
                } else {
                    (1.0 + before.dot(after)).max(0.2)
                }
        };
        let room = building
            .plan
            .rooms_on(self.floor)
            .iter()
            .find(|it| self.sections.contains(&it.section));
        for (index, [from, to]) in (1..=ring.len()).zip(edges(ring).cycle().skip(1)) {
            let length = from.distance(to);
            let mut ends =
                [(0.0, -turn(index + 1)), (length, turn(index))].map(|(at, mitre)| End {
                    at,
                    mitre,
                    is_capped: false,
                });
            let out = -heading(index).perp();
            let out = if out.abs().min_element() < 1e-3 {
                out.round() + 0.0
            } else {
                out
            };
            let axes = Axes::new(to, self.level, out);
            let mut is_level = true;
            if self.is_boxed() {
                model.sweep(style.trim(), axes, ends, &[[0.0, 0.0], [0.0, FASCIA]]);
            } else {
                for [a, b] in self.cover.profile([to, from].map(|it| it - out * INSET)) {
                    is_level &= a.y.max(b.y) < self.level + FASCIA + 0.05;
                    let [a, b] = [a, b].map(|it| it + axes.out * INSET);
                    model.polygon(
                        style.trim(),
                        &[
                            a - Vec3::Y * (FASCIA + 0.02),
                            b - Vec3::Y * (FASCIA + 0.02),
                            b,
                            a,
                        ],
                    );
                }
                ends = [0.0, length].map(End::capped);
            }
            if !is_level || model.is_plain || self.is_over_party_wall(axes) {
                continue;
            }
            let face = &Face {
                axes,
                length,
                out,
                ..self.walls[0].0
            };
            let place = room.map(|room| Place {
                face,
                room,
                depth: 0.0,
                is_inside: false,
            });
            if !place
                .is_some_and(|it| building.line(model, &it, Element::RoofEdge, [0.0, length], None))
                && style.has_drainpipes
            {
                model.sweep(style.metal(), axes, ends, &GUTTER);
            }
        }
    }

    fn is_over_party_wall(&self, eave: Axes) -> bool {
        let is_under = |(wall, limit): &(Face, f32)| {
            wall.axes.out.distance(eave.out) < 0.02
                && ((eave.origin - wall.axes.origin).dot(eave.out) - limit).abs() < 0.01
        };
        self.walls.iter().any(is_under)
    }
}

/// `roof` in another form. `front` is the way out of the street door.
pub(super) fn cover_of(roof: &Roof, form: RoofType, style: &Style, front: Vec2) -> Cover {
    let (pitch, slope) = (
        f64::from(style.roof_pitch),
        libm::tanf(style.roof_pitch.to_radians()),
    );
    match (form, style.ridge) {
        (RoofType::Gabled, Ridge::Lengthwise) => Cover::gabled(roof, pitch, None),
        (RoofType::Gabled, Ridge::AlongStreet) => Cover::gabled(roof, pitch, Some(front.perp())),
        (RoofType::Gabled, Ridge::ToStreet) => Cover::gabled(roof, pitch, Some(front)),
        (RoofType::Mansard, _) => Cover::mansard(roof, slope, MANSARD, MANSARD_KNEE),
        (RoofType::Shed, _) => Cover::shed(
            roof,
            -front * libm::tanf(SHED_SHARE * style.roof_pitch.to_radians()),
        ),
        _ => Cover::hipped(roof),
    }
}
