//! The sign and the awnings of a shop.

use glam::Vec3;
use worldloom_floorplan::OpeningKind;

use crate::Building;
use crate::measures::OUTER;
use crate::model::{Axes, Material, Model, Paint, Sides, Span};
use crate::openings::Hole;
use crate::palette::{paint, pick};
use crate::perimeter::Outer;

const COLORS: [u32; 7] = [
    0x7c2a28, 0x24493a, 0x27405e, 0x8a5c1e, 0x4a2c48, 0x2c2e32, 0x2a6468,
];
const CREAM: u32 = 0xd8d0ba;
const STRIPE: f32 = 0.28;

impl Building {
    /// `holes` are those of one wall.
    pub(super) fn add_shopfront(&self, model: &mut Model, outer: &Outer, holes: &[Hole]) {
        let Some((first, last)) = holes.first().zip(holes.last()).filter(|it| it.0.is_display)
        else {
            return;
        };
        let (seed, axes) = (
            self.seed.derive("shop").with(outer.room.id as i64),
            outer.face.axes,
        );
        let [color, cream] =
            [pick(seed, &COLORS), CREAM].map(|it| paint(Material::Outdoor(None), it));
        let (x, head) = ([first.x[0] - 0.2, last.x[1] + 0.2], first.y[1]);
        let y = [
            head + 0.06,
            (head + 0.6).min(self.plan.storey_height - 0.02),
        ];
        model.block(color, axes, [x, y, [OUTER, OUTER + 0.1]], Sides::MOUNTED);
        let mut left = x[0];
        for span in holes.iter().map(|it| it.x).chain([[x[1]; 2]]) {
            for post in [
                [left, (left + 0.2).min(span[0])],
                [(span[0] - 0.2).max(left + 0.2), span[0]],
            ] {
                if post[1] > post[0] + 0.01 {
                    model.block(
                        color,
                        axes,
                        [post, [0.0, y[0]], [OUTER, OUTER + 0.07]],
                        Sides::UPRIGHT,
                    );
                }
            }
            left = span[1];
        }
        if let Some(door) = holes.iter().find(|it| it.kind == OpeningKind::StreetDoor) {
            let count = (5 + seed.with(1).bits() % 5).min(((x[1] - x[0]) / 0.3) as u64);
            let middle = door
                .middle()
                .clamp(x[0] + 0.14 * count as f32, x[1] - 0.14 * count as f32);
            for letter in 0..count {
                let place = axes.moved(
                    middle + 0.26 * (letter as f32 - count as f32 / 2.0),
                    y[0].midpoint(y[1]),
                    OUTER + 0.106,
                );
                add_letter(
                    model,
                    cream,
                    place,
                    0.27 * (y[1] - y[0]),
                    pick(seed.with(2 + letter as i64), &LETTERS),
                );
            }
        }
        for window in holes
            .iter()
            .filter(|it| it.is_window() && seed.derive("awning").unit() < 0.7)
        {
            add_awning(
                model,
                axes.moved(0.0, head, OUTER + 0.07),
                window.x,
                [color.shaded(1.25), cream],
            );
        }
    }
}

/// The strokes of some letters: three level ones from the bottom, and then left and right, low and high.
const LETTERS: [u8; 8] = [
    0b111_1110, 0b001_1111, 0b111_1010, 0b001_1001, 0b111_1101, 0b101_1110, 0b011_0111, 0b001_1101,
];

fn add_letter(model: &mut Model, paint: Paint, axes: Axes, half: f32, strokes: u8) {
    let level = [-half, 0.0, half].map(|y| ([0.0, 0.18], [y - 0.02, y + 0.02]));
    let upright = [0.0, 0.14]
        .into_iter()
        .flat_map(|x| [[-half, 0.0], [0.0, half]].map(|y| ([x, x + 0.04], y)));
    for (index, (x, y)) in level
        .into_iter()
        .chain(upright)
        .enumerate()
        .filter(|it| strokes >> it.0 & 1 == 1)
    {
        model.panel(paint, axes, x, y, if index < 3 { 0.004 } else { 0.0 });
    }
}

fn add_awning(model: &mut Model, axes: Axes, x: Span, colors: [Paint; 2]) {
    let count = ((x[1] - x[0]) / STRIPE) as usize | 1;
    let line = |index: usize| x[0] + (x[1] - x[0]) * index as f32 / count as f32;
    for stripe in 0..count {
        for [[z0, y0], [z1, y1]] in [[[0.85, -0.3], [0.0, 0.04]], [[0.85, -0.44], [0.85, -0.3]]] {
            let mut corners: [Vec3; 4] = [
                (stripe, z0, y0),
                (stripe + 1, z0, y0),
                (stripe + 1, z1, y1),
                (stripe, z1, y1),
            ]
            .map(|(it, z, y)| axes.at(line(it), y, z));
            model.polygon(colors[stripe % 2], &corners);
            corners.reverse();
            model.polygon(
                colors[stripe % 2].shaded(0.8),
                &corners.map(|it| it - (Vec3::Y + axes.out) * 0.008),
            );
        }
    }
}
