//! What roads are made of.

use glam::{Vec2, vec2};

use super::SIZE;
use super::relief::{Relief, grain, noise};
use crate::color::hex;
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{floor, smoothstep};

pub fn track(dice: &mut Dice) -> Relief {
    let (wear, grain) = (noise(dice, 9, 5, 0.65), grain(dice));
    let heights = Field::from_fn(SIZE, |index, _| wear[index] * 1.1 + grain[index] * 0.15);
    let [packed, dusty] = [0x87745a, 0x98856a].map(hex);
    let mut relief = Relief::new(heights, |index| {
        packed.lerp(dusty, smoothstep(-1.5, 1.5, wear[index])) * (1.0 + grain[index] * 0.09)
    });
    let stones = [0x9c9181, 0x857a6b, 0xa69a85, 0x756a5c].map(hex);
    for point in dice.spread(SIZE, [60; 2]) {
        let (radius, color) = (dice.mostly_low(1.0, 4.5), dice.pick(&stones));
        let center = point.extend(relief.heights.nearest(point) - 0.3);
        relief.set_stone(dice, center, radius, color);
    }
    Relief {
        roughness: 0.95,
        ..relief
    }
}

pub fn asphalt(dice: &mut Dice) -> Relief {
    let (stains, grain) = (noise(dice, 7, 5, 0.7), grain(dice));
    let heights = Field::from_fn(SIZE, |index, _| grain[index] * 0.25 + stains[index] * 0.2);
    let tar = hex(0x464648);
    let mut relief = Relief::new(heights, |index| {
        tar * (1.0 + grain[index] * 0.22 + stains[index] * 0.07)
    });
    for point in dice.spread(SIZE, [110; 2]) {
        let (radius, color) = (dice.range(0.9, 1.9), tar * dice.mostly_low(0.8, 2.3));
        relief.set_stone(dice, point.extend(0.0), radius, color);
    }
    Relief {
        roughness: 0.82,
        bumpiness: 0.6,
        ..relief
    }
}

pub fn cobbles(dice: &mut Dice) -> Relief {
    const ROWS: usize = 18;
    const IN_ROW: usize = 12;
    let (lumps, grain) = (noise(dice, 40, 3, 0.6), grain(dice));
    let grit = hex(0x544d42);
    let heights = Field::from_fn(SIZE, |index, _| grain[index] * 0.3);
    let mut relief = Relief::new(heights, |index| grit * (1.0 + grain[index] * 0.25));
    let stones = [0x7d7a75, 0x75736f, 0x847d72, 0x6c6b6b, 0x8a857c, 0x7a7168].map(hex);
    let cell = SIZE as f32 / vec2(IN_ROW as f32, ROWS as f32);
    for row in 0..ROWS {
        let shift = dice.range(0.0, 1.0);
        let joints: [f32; IN_ROW] = std::array::from_fn(|_| dice.signed() * 0.2);
        for column in 0..IN_ROW {
            let [left, right] = [column, column + 1].map(|n| n as f32 + shift + joints[n % IN_ROW]);
            let middle = vec2((left + right) / 2.0, row as f32 + dice.signed() * 0.04) * cell;
            let half = vec2(right - left, 1.0) * cell / 2.0 - 0.9;
            let color = dice.pick(&stones) * dice.range(0.85, 1.15);
            let (top, tilt) = (dice.range(3.5, 5.0), dice.heading() * 0.05);
            for y in floor(middle.y - half.y)..=floor(middle.y + half.y) + 1 {
                for x in floor(middle.x - half.x)..=floor(middle.x + half.x) + 1 {
                    let index = relief.heights.index_of(x, y);
                    let offset = vec2(x as f32, y as f32) - middle;
                    let inset = 7.0 - (offset.abs() - half + 7.0).max(Vec2::ZERO).length();
                    let inset = inset + lumps[index] * 0.7;
                    if inset > 0.0 {
                        let rounding = 1.0 - (inset / 6.0).min(1.0);
                        let face = top + tilt.dot(offset) + lumps[index] * 0.3;
                        relief.heights.values[index] = face * (1.0 - rounding * rounding);
                        let color = color * (1.0 + grain[index] * 0.12 + lumps[index] * 0.06);
                        relief.colors[index] = grit.lerp(color, inset.min(1.0));
                    }
                }
            }
        }
    }
    Relief {
        roughness: 0.75,
        bumpiness: 0.7,
        ..relief
    }
}
