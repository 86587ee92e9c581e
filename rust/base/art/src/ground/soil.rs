//! Bare ground: dirt and gravel.

use super::SIZE;
use super::relief::{Relief, grain, noise};
use crate::color::hex;
use crate::dice::Dice;
use crate::field::Field;
use crate::math::smoothstep;
use crate::stroke::{Outline, Stroke};

pub fn dirt(dice: &mut Dice) -> Relief {
    let lumps = noise(dice, 13, 4, 0.62);
    let looseness = noise(dice, 8, 3, 0.6);
    let grain = grain(dice);
    let heights = Field::from_fn(SIZE, |index, _| lumps[index] * 2.1 + grain[index] * 0.18);
    let [damp, dry] = [0x69513a, 0x7e664b].map(hex);
    let mut relief = Relief::new(heights, |index| {
        let dryness = smoothstep(-1.7, 1.7, lumps[index] - looseness[index] * 0.4);
        damp.lerp(dry, dryness) * (1.0 + grain[index] * 0.1)
    });
    for point in dice.spread(SIZE, [75; 2]) {
        if looseness.nearest(point) > dice.range(-0.5, 0.7) {
            let (radius, color) = (
                dice.mostly_low(1.6, 6.5),
                damp.lerp(dry, dice.range(0.3, 1.2)),
            );
            relief.set_stone(
                dice,
                point.extend(lumps.nearest(point) * 2.1),
                radius,
                color,
            );
        }
    }
    let stones = [0x8a7f6f, 0x7a7065, 0x978670, 0x6a5c4e].map(hex);
    for point in dice.spread(SIZE, [19; 2]) {
        let (radius, color) = (dice.mostly_low(2.0, 9.0), dice.pick(&stones));
        relief.set_stone(
            dice,
            point.extend(relief.heights.nearest(point)),
            radius,
            color,
        );
    }
    for point in dice.spread(SIZE, [9; 2]) {
        let straw = Stroke::new(
            Outline::Blade,
            point,
            dice.heading() * dice.range(8.0, 22.0),
            0.5,
        );
        let height = relief.heights.nearest(point) + 1.0;
        relief.lay(
            straw.bowed(dice.signed() * 2.0),
            [height; 2],
            [hex(0x968259); 2],
        );
    }
    Relief {
        roughness: 0.95,
        ..relief
    }
}

pub fn gravel(dice: &mut Dice) -> Relief {
    let grain = grain(dice);
    let grit = hex(0x6f675b);
    let heights = Field::from_fn(SIZE, |index, _| grain[index] * 0.4);
    let mut relief = Relief::new(heights, |index| grit * (1.0 + grain[index] * 0.25));
    let stones = [0x85827c, 0x7a7875, 0x8f877a, 0x6f6c69, 0x99948a, 0x847868].map(hex);
    for (count, smallest, largest, lift) in [
        (70, 3.0, 6.0, 1.0),
        (36, 6.0, 12.0, 3.0),
        (12, 9.0, 21.0, 5.0),
    ] {
        for point in dice.spread(SIZE, [count; 2]) {
            let center = point.extend(lift * dice.range(0.3, 1.0));
            let radius = dice.mostly_low(smallest, largest);
            let color = dice.pick(&stones) * dice.range(0.88, 1.12);
            relief.set_stone(dice, center, radius, color);
        }
    }
    Relief {
        roughness: 0.85,
        hollow_depth: 3.0,
        bumpiness: 0.8,
        ..relief
    }
}
