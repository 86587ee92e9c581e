//! The tops of the walls, and flat roofs.

use glam::Vec3Swizzles;
use worldloom_art::Finish;
use worldloom_floorplan::{Rect, RoofType, RoomKind};

use super::PitchedRoof;
use crate::face::Face;
use crate::kit::Place;
use crate::measures::{KNEE, OUTER};
use crate::model::{Axes, End, Material, Model, Sides, Span};
use crate::perimeter::{Outer, Perimeter};
use crate::settings::Element;
use crate::storeys::subtract;
use crate::{Block, Building};

const CORNICE: [[f32; 2]; 8] = [
    [OUTER, 0.0],
    [OUTER + 0.06, 0.02],
    [OUTER + 0.06, 0.12],
    [OUTER + 0.16, 0.22],
    [OUTER + 0.3, 0.24],
    [OUTER + 0.3, 0.31],
    [OUTER + 0.36, KNEE - 0.01],
    [OUTER, KNEE - 0.005],
];

/// What a wall that goes no higher ends in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Crown {
    Parapet,
    /// Round the roof of the stairs that lead on to a flat roof.
    Kerb,
    /// Under a pitched roof.
    Knee,
}

impl Building {
    pub(super) fn crown(&self, outer: &Outer) -> Option<Crown> {
        let section = &self.plan.sections[outer.room.section];
        let goes_on = section.has_roof_access && outer.room.kind == RoomKind::Stairwell;
        match (outer.wall.floor - section.floor_count, section.roof_type) {
            (0, _) => Some(Crown::Kerb),
            (-1, RoofType::Flat) if !goes_on => Some(Crown::Parapet),
            (-1, RoofType::Flat) => None,
            (-1, _) => Some(Crown::Knee),
            _ => None,
        }
    }

    fn crown_height(&self, crown: Crown) -> f32 {
        match crown {
            Crown::Parapet => self.style.parapet_height,
            Crown::Kerb => 0.15,
            Crown::Knee => KNEE,
        }
    }

    /// All that stands on top of `floor`.
    pub(super) fn add_roofs(
        &self,
        model: &mut Model,
        perimeter: &Perimeter,
        above: &Perimeter,
        floor: i32,
    ) {
        let level = self.plan.elevation(floor + 1);
        for (section, rect) in self.decks(floor) {
            let (axes, deck) = self.spans(section, rect, [level, level]);
            model.block(self.style.felt(), axes, deck, Sides::TOP);
        }
        for storey in self.storeys.iter().filter(|it| it.floor == floor) {
            let is_terrace = floor + 1 < self.plan.sections[storey.section].floor_count;
            let paint = if is_terrace {
                self.style.paving()
            } else {
                self.style.felt()
            };
            for [a, b, c] in self.triangles(&self.open_top(storey.section, floor), level) {
                model.polygon(paint, &[c, b, a]);
            }
        }
        for (outer, span) in self.terrace_walls(perimeter, floor) {
            let is_whole = |end: usize| {
                span[end] == [0.0, outer.face.length][end] && !above.touches(outer.face.nodes[end])
            };
            let ends = [0, 1].map(|end| {
                if is_whole(end) {
                    End {
                        is_capped: true,
                        ..outer.face.ends()[end]
                    }
                } else {
                    End::capped(span[end] + [OUTER, -OUTER][end])
                }
            });
            self.add_crown(
                model,
                outer.face.axes.moved(0.0, self.plan.storey_height, 0.0),
                ends,
                Crown::Parapet,
                outer,
            );
        }
        let key = |outer: &Outer| self.crown(outer).map(|crown| (crown, self.facade(outer)));
        let runs: Vec<_> = perimeter.runs(key).collect();
        for (run, walls) in &runs {
            let Some(crown) = self.crown(&walls[0]) else {
                continue;
            };
            let ends = [0, 1].map(|end| {
                let node = run.nodes[end];
                let meets = |(other, walls): &(Face, &[Outer])| {
                    other.nodes[1 - end] == node && self.crown(&walls[0]) == Some(crown)
                };
                match above.touches(node) {
                    true => End::capped([OUTER, run.length - OUTER][end]),
                    false => End {
                        // The next wall of a slanted outline may be too short to close it.
                        is_capped: !self.plan.is_square() || !runs.iter().any(meets),
                        ..run.ends()[end]
                    },
                }
            });
            let axes = run.axes.moved(0.0, self.plan.storey_height, 0.0);
            self.add_crown(model, axes, ends, crown, &walls[0]);
        }
        for roof in self.roofs.iter().filter(|roof| roof.floor == floor) {
            roof.add(model, self);
            self.add_dormers(model, roof, perimeter);
        }
        self.add_chimneys(model, floor);
        if self.style.has_drainpipes && !model.is_plain {
            self.add_drainpipes(model, perimeter, above);
        }
    }

    fn add_crown(&self, model: &mut Model, axes: Axes, ends: [End; 2], crown: Crown, wall: &Outer) {
        let (style, top) = (&self.style, self.crown_height(crown));
        let place = Place {
            face: &Face { axes, ..wall.face },
            room: wall.room,
            depth: OUTER,
            is_inside: false,
        };
        let span = ends.map(|it| it.x(OUTER));
        if crown == Crown::Parapet {
            self.line(model, &place, Element::RoofEdge, span, None);
            if self.line(model, &place, Element::Parapet, span, Some(top)) {
                return;
            }
        }
        let body = [[OUTER, 0.0], [OUTER, top], [0.0, top], [0.0, 0.0]];
        let mut paint = self.facade(wall);
        if paint.material == Material::Outdoor(Some(Finish::Panels)) {
            // Its joints would fall anywhere.
            paint.material = Material::Outdoor(Some(Finish::Concrete));
        }
        model.sweep(
            paint.shaded(if crown == Crown::Knee { 0.85 } else { 0.97 }),
            axes,
            ends,
            &body,
        );
        if model.is_plain {
            return;
        }
        if style.has_cornice && crown != Crown::Kerb && !wall.is_joined {
            model.sweep(style.trim(), axes, ends, &CORNICE);
        }
        if crown != Crown::Knee {
            let (front, back, y) = (OUTER + 0.05, -0.04, top + 0.002);
            let coping = [[front, y], [front, y + 0.06], [back, y + 0.06], [back, y]];
            model.sweep(style.trim().shaded(0.9), axes, ends, &coping);
            model.sweep(style.trim(), axes, ends, &[[back, y], [front, y]]);
        }
    }

    /// The parts of a floor's walls that the floor above stands back from.
    fn terrace_walls<'a>(
        &self,
        perimeter: &'a Perimeter,
        floor: i32,
    ) -> Vec<(&'a Outer<'a>, Span)> {
        let (plan, mut parts) = (&*self.plan, Vec::new());
        for outer in perimeter
            .walls
            .iter()
            .filter(|it| plan.sections[it.room.section].steps.contains(&(floor + 1)))
        {
            let own = outer.face.axes.affine().inverse();
            let place = |node| own.transform_point3(plan.frame.metres(node).extend(0.0).xzy());
            let above = plan
                .walls_on(floor + 1)
                .iter()
                .map(|it| [it.from, it.to].map(place));
            let in_line = above.filter(|ends| ends.iter().all(|it| it.z.abs() < 0.05));
            let mut covered = Vec::from_iter(in_line.map(|[a, b]| [a.x.min(b.x), a.x.max(b.x)]));
            covered.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let mut start = 0.0_f32;
            for [from, to] in covered.into_iter().chain([[outer.face.length; 2]]) {
                let end = from.min(outer.face.length);
                parts.extend((end - start > 0.05).then_some((outer, [start, end])));
                start = start.max(to);
            }
        }
        parts
    }

    pub(crate) fn roof_over(&self, section: usize) -> Option<&PitchedRoof> {
        self.roofs
            .iter()
            .find(|roof| roof.sections.contains(&section))
    }

    /// The flat roofs on top of `floor` that are rectangles, each with its section.
    fn decks(&self, floor: i32) -> Vec<(usize, Rect)> {
        let mut decks = Vec::new();
        for (index, section) in self
            .plan
            .sections
            .iter()
            .enumerate()
            .filter(|it| self.is_plain(it.0))
        {
            let stairs = section.stairwell.filter(|_| section.has_roof_access);
            let stairs = stairs.map(|stairs| stairs.rect);
            if floor == section.floor_count {
                decks.extend(stairs.map(|rect| (index, rect)));
            }
            if floor == section.floor_count - 1 && self.roof_over(index).is_none() {
                let rects = section
                    .rects
                    .iter()
                    .flat_map(|rect| subtract(*rect, stairs));
                decks.extend(rects.map(|rect| (index, rect)));
            }
        }
        decks
    }

    pub(crate) fn add_roof_blocks(
        &self,
        blocks: &mut Vec<Block>,
        perimeter: &Perimeter,
        floor: i32,
    ) {
        let (plan, level) = (&*self.plan, self.plan.elevation(floor + 1));
        let pitched = self
            .roofs
            .iter()
            .filter(|roof| roof.floor == floor)
            .flat_map(|roof| &roof.sections);
        let plain = pitched.filter(|it| self.is_plain(**it));
        let ceilings = plain.flat_map(|index| {
            plan.sections[*index]
                .rects
                .iter()
                .map(|rect| (*index, *rect))
        });
        let slabs = self.decks(floor).into_iter().chain(ceilings);
        blocks.extend(
            slabs.map(|(section, rect)| self.slab(section, rect, level).of(crate::Member::Roof)),
        );
        for (outer, [from, to]) in self.terrace_walls(perimeter, floor) {
            let y = [-0.1, self.style.parapet_height].map(|y| y + plan.storey_height);
            blocks.push(Block::new(
                outer.face.axes,
                [[from - OUTER, to + OUTER], y, [0.0, OUTER]],
            ));
        }
        for (run, walls) in perimeter.runs(|outer| self.crown(outer)) {
            if let Some(crown) = self.crown(&walls[0]) {
                let y = [0.0, self.crown_height(crown)].map(|y| y + plan.storey_height);
                blocks.push(Block::new(run.axes, [run.span(OUTER), y, [0.0, OUTER]]));
            }
        }
        let chimneys = self.chimneys(floor);
        blocks.extend(
            chimneys
                .iter()
                .map(|chimney| Block::new(chimney.axes, chimney.spans())),
        );
    }
}
