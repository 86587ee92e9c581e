//! The walls of a room, with their skirting boards, door frames and windows.

use glam::{Vec2, Vec3, Vec3Swizzles};
use worldloom_floorplan::{OpeningKind, RoomKind};
use worldloom_furniture::{Bounds, Piece};

use super::Inside;
use crate::face::{Corner, Face};
use crate::kit::Place;
use crate::measures::{FRAME, INNER};
use crate::model::{End, Material, Model, Paint, Sides, Span};
use crate::openings::{Hole, between_doors, frame, is_wall, lines_around};
use crate::palette::{enamel, indoor, paint};

const DADO_HEIGHT: f32 = 1.2;
/// How far the shade of a corner reaches.
const CORNER_REACH: f32 = 0.45;
const SKIRTING: [[f32; 2]; 4] = [
    [INNER + 0.015, 0.0],
    [INNER + 0.015, 0.09],
    [INNER, 0.1],
    [INNER, 0.0],
];

impl Inside<'_> {
    pub(super) fn add_wall(&self, model: &mut Model, face: &Face, holes: &[Hole]) {
        let place = Place {
            face,
            room: self.room,
            depth: INNER,
            is_inside: true,
        };
        let gaps = self.building.clad(model, &place, holes, [0.0, self.height]);
        if let Some(gaps) = &gaps {
            let split = self.decor.dado.map_or(0.0, |dado| {
                self.add_band(model, face, gaps, dado, [0.0, DADO_HEIGHT]);
                DADO_HEIGHT
            });
            self.add_band(model, face, gaps, self.decor.wall, [split, self.height]);
        }
        if let Some(skirting) = self.decor.skirting.filter(|_| gaps.is_some()) {
            let (corners, whole) = (face.ends(), [0.0, face.length]);
            for stretch in between_doors(holes, whole) {
                let ends = [0, 1].map(|end| match stretch[end] == whole[end] {
                    // An open wall may start right at the corner.
                    true => End {
                        is_capped: face.corner(end) != Corner::Straight,
                        ..corners[end]
                    },
                    false => End::capped(stretch[end] + [0.002, -0.002][end]),
                });
                model.sweep(skirting.shaded(0.88), face.axes, ends, &SKIRTING);
            }
        }
        for hole in holes {
            match hole.is_window() {
                true => self.add_window(model, face, hole),
                false => self.add_doorway(model, face, hole),
            }
        }
    }

    fn add_band(&self, model: &mut Model, face: &Face, holes: &[Hole], paint: Paint, y: Span) {
        let x = face.span(INNER);
        let columns = Vec::from_iter(
            self.light
                .cuts(x)
                .chain([x[0] + CORNER_REACH, x[1] - CORNER_REACH]),
        );
        let rows = Vec::from_iter(
            self.light
                .cuts(y)
                .chain([CORNER_REACH, self.height - CORNER_REACH]),
        );
        let lines = lines_around(holes, [x, y], [&columns, &rows]);
        // The walls of a stairwell go on from floor to floor.
        let is_shaft = self.room.kind == RoomKind::Stairwell;
        let shade = |at: Vec2, point: Vec3| {
            let upright = if face.is_in_corner(x, at) { 0.87 } else { 1.0 };
            if is_shaft {
                return upright * 1.08 * self.light.at(point.with_y(1.5), face.axes.out);
            }
            let level = if at.y == 0.0 || at.y == self.height {
                0.89
            } else {
                1.0
            };
            upright * level * self.light.at(point, face.axes.out)
        };
        let first = model.vertex_count(paint);
        model.sheet(
            paint,
            face.plane(INNER),
            lines,
            |at| is_wall(holes, at),
            shade,
        );
        model.tint_from(paint, first, |point| self.light.hue(point));
    }

    /// This room's half of it.
    fn add_doorway(&self, model: &mut Model, face: &Face, door: &Hole) {
        let (casing, front) = match door.kind {
            _ if self.building.is_buried() => (self.decor.wall.shaded(0.62), INNER + 0.05),
            OpeningKind::Open => (self.decor.wall, INNER),
            OpeningKind::FlatDoor => (
                indoor(None, 0x6a4630).or_own(&self.building.style.joinery_material),
                INNER + 0.022,
            ),
            OpeningKind::LiftDoor => (indoor(None, 0x989ca0), INNER + 0.022),
            _ => (self.building.style.joinery().shaded(0.94), INNER + 0.022),
        };
        model.recess(
            casing,
            face.axes,
            [door.x, door.y, [0.0, front]],
            Sides::ARCH,
        );
        if front > INNER {
            door.surround(
                model,
                casing,
                face.axes,
                if self.building.is_buried() { 0.2 } else { 0.07 },
                [INNER, front],
            );
        }
    }

    fn add_window(&self, model: &mut Model, face: &Face, window: &Hole) {
        let (style, axes, back) = (&self.building.style, face.axes, -FRAME[0]);
        let reveal = [window.x, window.y, [back, INNER]];
        model.recess(indoor(None, 0xfffdf6), axes, reveal, Sides::ARCH);
        let board = [window.x[0] - 0.04, window.x[1] + 0.04];
        let top = [window.y[0] - 0.025, window.y[0] + 0.012];
        model.block(
            style.joinery(),
            axes,
            [board, top, [back, INNER + 0.06]],
            Sides::MOUNTED,
        );
        if style.window.is_none() && !self.building.has_kit_window(self.room, -face.out) {
            let timber = style.inner_frame();
            let panes = self.building.panes(window, true);
            frame(model, timber.shaded(0.9), face, window, &panes, back);
            let glass = paint(Material::ClearGlass, 0x5c7078);
            model.panel(glass, axes, window.x, window.y, back - 0.015);
        }
        let is_heated = self.building.room_type(self.room).is_some();
        if is_heated && window.kind == OpeningKind::Window && window.y[0] > 0.7 {
            add_radiator(model, face, window, self.building.furniture(self.room));
        }
    }
}

/// It is left out where furniture stands.
fn add_radiator(model: &mut Model, face: &Face, window: &Hole, furniture: &[Piece]) {
    const RIBS: usize = 16;
    let half = (window.width() * 0.35).min(0.5);
    let (x, y) = (
        [window.middle() - half, window.middle() + half],
        [0.16, 0.6],
    );
    let (enamel, front) = (enamel().shaded(0.92), INNER + 0.07);
    let bounds = Bounds::over(
        face.axes.at(x[0], 0.0, INNER).xz(),
        face.axes.at(x[1], 0.0, front).xz(),
        y,
    );
    if furniture
        .iter()
        .any(|piece| piece.bounds().overlaps(bounds))
    {
        return;
    }
    model.block(enamel, face.axes, [x, y, [INNER, front]], Sides::RING);
    let pitch = 2.0 * half / RIBS as f32;
    let ribs = (0..=RIBS).map(|rib| x[0] + pitch * rib as f32).collect();
    let groove = |at: Vec2, _| [1.0, 0.78][((at.x - x[0]) / pitch + 0.5) as usize % 2];
    model.sheet(
        enamel,
        face.plane(front),
        [ribs, y.into()],
        |_| true,
        groove,
    );
}
