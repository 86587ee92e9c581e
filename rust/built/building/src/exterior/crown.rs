//! The tops of the walls, and flat roofs.

use worldloom_art::Finish;
use worldloom_floorplan::{Rect, RoofType, RoomKind};

use crate::face::Face;
use crate::measures::{KNEE, OUTER};
use crate::model::{Axes, End, Material, Model, Sides};
use crate::perimeter::{Outer, Perimeter};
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
    /// Under a hipped roof.
    Knee,
}

impl Building {
    pub(super) fn crown(&self, outer: &Outer) -> Option<Crown> {
        let section = &self.plan.sections[outer.room.section];
        let goes_on = section.has_roof_access && outer.room.kind == RoomKind::Stairwell;
        match (outer.wall.floor - section.floor_count, section.roof_type) {
            (0, _) => Some(Crown::Kerb),
            (-1, RoofType::Flat) if !goes_on => Some(Crown::Parapet),
            (-1, RoofType::Hipped) => Some(Crown::Knee),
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
        for rect in self.decks(floor) {
            let deck = self.spans(rect, [level, level]);
            model.block(self.style.felt(), Axes::BUILDING, deck, Sides::TOP);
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
                        is_capped: !runs.iter().any(meets),
                        ..run.ends()[end]
                    },
                }
            });
            let axes = run.axes.moved(0.0, self.plan.storey_height, 0.0);
            self.add_crown(model, axes, ends, crown, &walls[0]);
        }
        for roof in self.roofs.iter().filter(|roof| roof.floor == floor) {
            roof.add(model, &self.style);
        }
        self.add_chimneys(model, floor);
        if self.style.has_drainpipes && !model.is_plain {
            self.add_drainpipes(model, perimeter, above);
        }
    }

    fn add_crown(&self, model: &mut Model, axes: Axes, ends: [End; 2], crown: Crown, wall: &Outer) {
        let (style, top) = (&self.style, self.crown_height(crown));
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
        if style.has_cornice && crown != Crown::Kerb {
            model.sweep(style.trim(), axes, ends, &CORNICE);
        }
        if crown != Crown::Knee {
            let (front, back, y) = (OUTER + 0.05, -0.04, top + 0.002);
            let coping = [[front, y], [front, y + 0.06], [back, y + 0.06], [back, y]];
            model.sweep(style.trim().shaded(0.9), axes, ends, &coping);
            model.sweep(style.trim(), axes, ends, &[[back, y], [front, y]]);
        }
    }

    /// The flat roofs on top of `floor`.
    fn decks(&self, floor: i32) -> Vec<Rect> {
        let mut decks = Vec::new();
        for (index, section) in self.plan.sections.iter().enumerate() {
            let stairs = section.stairwell.filter(|_| section.has_roof_access);
            let stairs = stairs.map(|stairs| stairs.rect);
            if floor == section.floor_count {
                decks.extend(stairs);
            }
            let is_hipped = self.roofs.iter().any(|roof| roof.sections.contains(&index));
            if floor == section.floor_count - 1 && !is_hipped {
                decks.extend(
                    section
                        .rects
                        .iter()
                        .flat_map(|rect| subtract(*rect, stairs)),
                );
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
        let hipped = self.roofs.iter().filter(|roof| roof.floor == floor);
        let ceilings = hipped
            .flat_map(|roof| &roof.sections)
            .flat_map(|index| &plan.sections[*index].rects);
        let slabs = self.decks(floor).into_iter().chain(ceilings.copied());
        blocks.extend(slabs.map(|rect| self.slab(rect, level).of(crate::Member::Roof)));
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
