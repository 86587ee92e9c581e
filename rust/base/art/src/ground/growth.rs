//! Ground covered by plants and what falls from them.

use glam::Vec2;

use super::SIZE;
use super::relief::{Relief, grain, noise};
use crate::color::hex;
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{heading, smoothstep};
use crate::stroke::{Outline, Stroke};

pub fn grass(dice: &mut Dice) -> Relief {
    let dryness = noise(dice, 9, 2, 0.7);
    let (comb_x, comb_y) = (noise(dice, 6, 1, 0.0), noise(dice, 6, 1, 0.0));
    let [thatch, root, lush, dry, straw] =
        [0x4a5a2c, 0x425d28, 0x5c8037, 0x7b8c40, 0x99955a].map(hex);
    let mut relief = Relief::new(Field::filled(SIZE, 0.0), |_| thatch);
    for tuft in dice.spread(SIZE, [46; 2]) {
        let comb = Vec2::new(comb_x.nearest(tuft), comb_y.nearest(tuft));
        let vigour = dice.range(0.65, 1.3);
        let color = lush.lerp(
            dry,
            smoothstep(-1.0, 1.3, dryness.nearest(tuft) + dice.signed() * 0.7),
        );
        for _ in 0..6 {
            let outward = dice.heading();
            let reach =
                (outward + comb * 1.3).normalize_or(outward) * dice.range(11.0, 24.0) * vigour;
            let blade = Stroke::new(
                Outline::Blade,
                tuft + outward * 2.0,
                reach,
                dice.range(0.8, 1.5),
            );
            let tip = if dice.unit() < 0.04 {
                straw
            } else {
                color * dice.range(0.8, 1.25)
            };
            relief.lay(
                blade.bowed(dice.signed() * 2.5),
                [0.5, dice.range(3.0, 6.0) * vigour],
                [root, tip],
            );
        }
    }
    for patch in dice.spread(SIZE, [10; 2]) {
        for _ in 0..3 {
            let stem = patch + dice.heading() * dice.range(0.0, 24.0);
            lay_clover(dice, &mut relief, stem);
        }
    }
    Relief {
        roughness: 0.88,
        hollow_depth: 5.0,
        bumpiness: 0.4,
        ..relief
    }
}

fn lay_clover(dice: &mut Dice, relief: &mut Relief, stem: Vec2) {
    let color = hex(0x587a38) * dice.range(0.85, 1.2);
    let turn = dice.angle();
    for leaflet in 0..3 {
        let reach = heading(turn + leaflet as f32 * 2.094) * 5.5;
        relief.lay(
            Stroke::new(Outline::Oval, stem, reach, 2.1),
            [4.0, 5.0],
            [color * 1.2, color],
        );
    }
}

pub fn forest_floor(dice: &mut Dice) -> Relief {
    let mossiness = noise(dice, 10, 4, 0.7);
    let tufts = noise(dice, 70, 2, 0.7);
    let grain = grain(dice);
    let moss_at = |index: usize| smoothstep(-0.15, 0.55, mossiness[index] + tufts[index] * 0.2);
    let heights = Field::from_fn(SIZE, |index, _| {
        moss_at(index) * (3.2 + tufts[index] + grain[index] * 0.4)
    });
    let [humus, moss] = [0x403422, 0x4d552b].map(hex);
    let mut relief = Relief::new(heights, |index| {
        humus.lerp(moss, moss_at(index)) * (1.0 + grain[index] * 0.2 + tufts[index] * 0.2)
    });
    let needles = [0x695333, 0x59462b, 0x786340, 0x544c2d].map(hex);
    for point in dice.spread(SIZE, [105; 2]) {
        let needle = Stroke::new(
            Outline::Even,
            point,
            dice.heading() * dice.range(8.0, 15.0),
            0.45,
        );
        relief.lay(
            needle,
            [dice.range(0.3, 2.8), dice.range(0.3, 2.8)],
            [dice.pick(&needles); 2],
        );
    }
    let leaves = [0x735632, 0x62472b, 0x7c693b, 0x574529, 0x5e5f2f].map(hex);
    for point in dice.spread(SIZE, [25; 2]) {
        let length = dice.range(11.0, 21.0);
        let leaf = Stroke::new(Outline::Leaf, point, dice.heading() * length, length * 0.27);
        let color = dice.pick(&leaves);
        relief.lay(
            leaf.bowed(dice.signed() * 1.5),
            [dice.range(0.5, 2.5), dice.range(1.5, 4.0)],
            [color * 0.8, color * 1.1],
        );
    }
    for point in dice.spread(SIZE, [6; 2]) {
        let twig = Stroke::new(
            Outline::Blade,
            point,
            dice.heading() * dice.range(25.0, 65.0),
            dice.range(0.9, 1.7),
        )
        .bowed(dice.signed() * 4.0);
        let fork = Stroke::new(
            Outline::Blade,
            twig.point(0.4),
            heading(0.6).rotate(twig.reach) * 0.4,
            0.8,
        );
        let color = hex(0x62533f) * dice.range(0.6, 1.2);
        relief.lay(twig, [4.5, 3.5], [color; 2]);
        relief.lay(fork, [4.0, 3.5], [color; 2]);
    }
    Relief {
        roughness: 0.92,
        hollow_depth: 3.0,
        bumpiness: 0.6,
        ..relief
    }
}
