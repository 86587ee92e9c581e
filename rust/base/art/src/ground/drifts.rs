//! What the wind shapes: sand and snow.

use super::SIZE;
use super::relief::{Relief, grain, noise};
use crate::color::hex;
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{floor, mix, smoothstep};

pub fn sand(dice: &mut Dice) -> Relief {
    let ripples = ripples(dice, 19, 1.0);
    let strength = noise(dice, 5, 2, 0.5);
    let lumps = noise(dice, 30, 3, 0.6);
    let grain = grain(dice);
    let ripple = |index: usize| (ripples[index] - 0.5) * (0.8 + 0.5 * strength[index]);
    let heights = Field::from_fn(SIZE, |index, _| {
        ripple(index) * 3.4 + strength[index] * 1.5 + lumps[index] * 0.22 + grain[index] * 0.1
    });
    let [trough, crest] = [0xc2aa82, 0xd0bc95].map(hex);
    let mut relief = Relief::new(heights, |index| {
        trough.lerp(crest, ripple(index) * 0.8 + 0.5)
            * (1.0 + grain[index] * 0.07 + lumps[index] * 0.02)
    });
    let grit = [0x94805f, 0xe2d8c0, 0xa89676].map(hex);
    for point in dice.spread(SIZE, [14; 2]) {
        let (radius, color) = (dice.mostly_low(1.0, 2.6), dice.pick(&grit));
        relief.set_stone(
            dice,
            point.extend(relief.heights.nearest(point)),
            radius,
            color,
        );
    }
    Relief {
        hollow_depth: 14.0,
        ..relief
    }
}

pub fn snow(dice: &mut Dice) -> Relief {
    let ridges = ripples(dice, 11, 1.5);
    let scouring = noise(dice, 6, 2, 0.5);
    let drifts = Field::noise(dice.seed(), SIZE, [4, 7], 4, 0.42);
    let crust = noise(dice, 60, 2, 0.8);
    let grain = grain(dice);
    let heights = Field::from_fn(SIZE, |index, _| {
        let scoured = smoothstep(-0.5, 0.7, scouring[index]);
        drifts[index] * 5.5
            + (ridges[index] - 0.5) * scoured * 3.6
            + crust[index] * 0.16
            + grain[index] * 0.07
    });
    let [packed, fresh] = [0xdce3ed, 0xe6eaef].map(hex);
    let relief = Relief::new(heights, |index| {
        let freshness = 0.3 + ridges[index] * 0.4 + drifts[index] * 0.3;
        packed.lerp(fresh, freshness) * (1.0 + grain[index] * 0.02)
    });
    Relief {
        roughness: 0.65,
        hollow_depth: 30.0,
        ..relief
    }
}

/// About `count` wandering crests, from 0 to 1. They fork where one train gives way to another.
fn ripples(dice: &mut Dice, count: usize, wander: f32) -> Field {
    const CREST_AT: f32 = 0.68;
    let bends = noise(dice, 4, 3, 0.4);
    let handover = Field::noise(dice.seed(), SIZE, [5, 7], 1, 0.0);
    let profile = |phase: f32| {
        let within = phase - floor(phase) as f32;
        let rise = (within / CREST_AT).min((1.0 - within) / (1.0 - CREST_AT));
        rise * rise * (2.0 - rise)
    };
    Field::from_fn(SIZE, |index, point| {
        let tile = point / SIZE as f32;
        let phase = tile.y * count as f32 + tile.x * 3.0 + bends[index] * wander;
        let other_phase = phase + tile.y * 3.0 + tile.x * 2.0;
        mix(
            profile(phase),
            profile(other_phase),
            smoothstep(-0.3, 0.3, handover[index]),
        )
    })
}
