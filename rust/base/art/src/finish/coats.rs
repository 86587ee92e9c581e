//! Finishes that are spread or poured.

use glam::Vec3;

use super::sheet::{FinishCanvas, SIZE, noise};
use crate::dice::Dice;
use crate::math::{heading, smoothstep};

pub fn plaster(dice: &mut Dice) -> FinishCanvas {
    let (patches, streaks) = (noise(dice, [4, 4], 4), noise(dice, [24, 2], 2));
    FinishCanvas::paint(|index, _| {
        let grain = dice.signed();
        let tone = 1.0 + 0.014 * patches[index] + 0.008 * streaks[index] + 0.014 * grain;
        (Vec3::splat(tone), 0.1 * grain + 0.5 * patches[index])
    })
}

pub fn panels(dice: &mut Dice) -> FinishCanvas {
    let (patches, streaks) = (noise(dice, [7, 7], 3), noise(dice, [44, 3], 2));
    FinishCanvas::paint(|index, at| {
        let grain = dice.signed();
        let face = smoothstep(2.5, 4.0, at.min_element());
        // Rain runs down from the joint above.
        let stain = smoothstep(90.0, 0.0, at.y) * (0.5 + streaks[index]).max(0.0);
        let tone = 1.0 + 0.02 * patches[index] + 0.05 * grain - 0.06 * stain;
        (Vec3::splat(tone * (0.5 + 0.5 * face)), 0.15 * grain + face)
    })
}

pub fn concrete(dice: &mut Dice) -> FinishCanvas {
    let patches = noise(dice, [4, 4], 5);
    FinishCanvas::paint(|index, _| {
        let grain = dice.signed();
        let pore = f32::from(dice.unit() < 0.004);
        let tone = 1.0 + 0.04 * patches[index] + 0.03 * grain - 0.16 * pore;
        (Vec3::splat(tone), 0.1 * grain + patches[index] - 0.5 * pore)
    })
}

pub fn terrazzo(dice: &mut Dice) -> FinishCanvas {
    let (dark, pale) = (noise(dice, [70, 70], 2), noise(dice, [55, 55], 2));
    let (slabs, side) = (dice.seed(), SIZE as f32 / 2.0);
    FinishCanvas::paint(|index, at| {
        let slab = slabs.at((at.x / side) as i64, (at.y / side) as i64);
        let face = smoothstep(0.5, 2.5, (at % side).min_element());
        let chips = 0.13 * smoothstep(0.35, 0.45, pale[index]) * Vec3::ONE
            - smoothstep(0.4, 0.5, dark[index]) * Vec3::new(0.17, 0.21, 0.22);
        let color = (chips + 1.0 + 0.025 * slab.signed()) * (0.7 + 0.3 * face);
        (color, 0.5 * face)
    })
}

pub fn wallpaper(dice: &mut Dice) -> FinishCanvas {
    let weave = noise(dice, [120, 30], 1);
    FinishCanvas::paint(|index, at| {
        let wave = heading(at.x / SIZE as f32 * 8.0 * std::f32::consts::TAU).x;
        let tone = 1.0 + 0.016 * smoothstep(-0.15, 0.15, wave) + 0.01 * weave[index];
        (Vec3::splat(tone), 0.1 * weave[index])
    })
}

pub fn rock(dice: &mut Dice) -> FinishCanvas {
    let (lumps, veins, beds) = (
        noise(dice, [6, 6], 6),
        noise(dice, [3, 5], 4),
        noise(dice, [2, 22], 3),
    );
    FinishCanvas::paint(|index, _| {
        let crack = smoothstep(0.0, 0.04, veins[index].abs());
        let tone = (1.0 + 0.16 * lumps[index] + 0.08 * beds[index] + 0.02 * dice.signed())
            * (0.8 + 0.2 * crack);
        (
            Vec3::splat(tone),
            12.0 * lumps[index] + 2.0 * beds[index] + crack,
        )
    })
}

pub fn thatch(dice: &mut Dice) -> FinishCanvas {
    let (straws, weather, hem) = (
        noise(dice, [150, 12], 2),
        noise(dice, [4, 4], 4),
        noise(dice, [60, 4], 2),
    );
    FinishCanvas::paint(|index, at| {
        let course = (at.y / SIZE as f32 * 6.0 + 0.15 * hem[index] + 1.0).fract();
        let tone = (1.0 + 0.16 * straws[index] + 0.1 * weather[index])
            * (0.84 + 0.16 * smoothstep(0.0, 0.3, course));
        (Vec3::splat(tone), straws[index] + 1.5 * course)
    })
}
