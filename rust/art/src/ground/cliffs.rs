//! Rock and sandstone, seen from the side with up at the top of the image.

use glam::{Vec2, Vec3};

use super::SIZE;
use super::blocks::Blocks;
use super::relief::{Relief, grain, noise};
use crate::color::hex;
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{floor, smoothstep};

pub fn rock(dice: &mut Dice) -> Relief {
    let masses = Blocks {
        counts: [5, 8],
        dip: -0.35,
        relief: 44.0,
        tilt: 0.4,
        steepness: [0.8, 2.6],
    }
    .pile(dice);
    let slabs = Blocks {
        counts: [10, 22],
        dip: -0.3,
        relief: 10.0,
        tilt: 0.22,
        steepness: [0.4, 1.8],
    }
    .pile(dice);
    let chips = Blocks {
        counts: [34, 50],
        dip: -0.3,
        relief: 2.4,
        tilt: 0.2,
        steepness: [0.25, 0.9],
    }
    .pile(dice);
    let (drift_x, drift_y) = (noise(dice, 9, 4, 0.5), noise(dice, 9, 4, 0.5));
    let drift = |index: usize| Vec2::new(drift_x[index], drift_y[index]) * 3.2;
    let weathering = noise(dice, 7, 3, 0.6);
    let pitting = noise(dice, 45, 3, 0.65);
    let streaks = Field::noise(dice.seed(), SIZE, [36, 4], 2, 0.7);
    let grain = grain(dice);

    let fractured = Field::from_fn(SIZE, |index, _| {
        let worn = smoothstep(-0.6, 0.5, weathering[index]);
        masses.heights[index] + slabs.heights[index] + chips.heights[index] * (0.3 + worn)
    });
    let heights = Field::from_fn(SIZE, |index, point| {
        fractured.bilinear(point + drift(index)) + pitting[index] * 0.45 + grain[index] * 0.1
    });
    let tones = Field::from_fn(SIZE, |index, point| {
        let point = point + drift(index);
        masses.tones.nearest(point) * 0.5
            + slabs.tones.nearest(point) * 0.35
            + chips.tones.nearest(point) * 0.25
    });
    let edges = edges(&heights);
    let [cool, warm, lichen] = [0x6f7174, 0x837a6e, 0x969680].map(hex);
    let relief = Relief::new(heights, |index| {
        let stone = cool.lerp(
            warm,
            smoothstep(-0.9, 0.9, tones[index] + drift_x[index] * 0.7),
        );
        let crust = smoothstep(0.65, 0.9, weathering[index] * 0.7 + pitting[index] * 0.6);
        let light = 1.0
            + tones[index] * 0.16
            + streaks[index] * 0.13
            + pitting[index] * 0.1
            + grain[index] * 0.07
            + edges[index] * 0.4;
        stone.lerp(lichen, crust * 0.6) * light
    });
    Relief {
        roughness: 0.82,
        hollow_depth: 4.5,
        ..relief
    }
}

pub fn sandstone(dice: &mut Dice) -> Relief {
    let (beds, bed_colors) = beds(dice);
    let flakes = Blocks {
        counts: [9, 26],
        dip: 0.0,
        relief: 5.0,
        tilt: 0.14,
        steepness: [0.25, 1.2],
    }
    .pile(dice);
    let sag = Field::noise(dice.seed(), SIZE, [4, 5], 5, 0.45);
    let lean = noise(dice, 12, 3, 0.5);
    let laminae = Field::noise(dice.seed(), SIZE, [4, 90], 2, 0.7);
    let varnish = Field::noise(dice.seed(), SIZE, [26, 3], 3, 0.65);
    let pitting = noise(dice, 50, 2, 0.7);
    let grain = grain(dice);

    let source = |index: usize, point: Vec2| point + Vec2::new(lean[index] * 4.0, sag[index] * 6.0);
    let layering = Field::from_fn(SIZE, |index, point| laminae.bilinear(source(index, point)));
    let heights = Field::from_fn(SIZE, |index, point| {
        let point = source(index, point);
        beds.bilinear(point)
            + flakes.heights.bilinear(point)
            + lean[index] * 1.5
            + layering[index] * (0.5 + 0.4 * lean[index])
            + pitting[index] * 0.3
    });
    let edges = edges(&heights);
    let stain = hex(0x6e4636);
    let relief = Relief::new(heights, |index| {
        let point = source(
            index,
            Vec2::new((index % SIZE) as f32, (index / SIZE) as f32),
        );
        let bed = bed_colors[floor(point.y + 0.5) as usize % SIZE];
        let light = 1.0
            + layering[index] * 0.11
            + flakes.tones.nearest(point) * 0.07
            + grain[index] * 0.05
            + edges[index] * 0.25;
        bed.lerp(stain, smoothstep(0.0, 1.2, varnish[index]) * 0.45) * light
    });
    Relief {
        hollow_depth: 5.0,
        ..relief
    }
}

/// Level beds, split by upright joints, and the colour of each row. Thick beds are the hard ones,
/// which stand out.
fn beds(dice: &mut Dice) -> (Field, Vec<Vec3>) {
    let palette = [0xa9663f, 0xb3764c, 0x9e5c3d, 0xb98459, 0xa86a47, 0xbf9068].map(hex);
    let mut heights = Field::filled(SIZE, 0.0);
    let mut colors = Vec::with_capacity(SIZE);
    while colors.len() < SIZE {
        let top = colors.len();
        let thickness = (dice.mostly_low(9.0, 85.0) as usize).min(SIZE - top);
        let standout = dice.range(1.0, 5.0) + thickness as f32 * 0.11;
        let color = dice.pick(&palette);
        colors
            .extend((0..thickness).map(|row| color * (1.05 - 0.1 * row as f32 / thickness as f32)));

        let shift = (dice.unit() * SIZE as f32) as usize;
        let mut left = 0;
        while left < SIZE {
            let width = (dice.range(35.0, 190.0) as usize).min(SIZE - left);
            let face = standout * dice.range(0.55, 1.25);
            let tilt = dice.signed() * 0.05;
            let joint_depth = dice.unit() * thickness as f32 * 0.09;
            let rounding = dice.range(0.12, 0.3) * thickness as f32 + 2.0;
            for row in 0..thickness {
                let to_parting = (row as f32).min((thickness - row) as f32 * 1.8);
                let recess = (1.0 - to_parting / rounding).max(0.0);
                let profile = 1.0 - recess * recess;
                for column in 0..width {
                    let to_joint = column.min(width - column) as f32;
                    let height = face + tilt * (column as f32 - width as f32 / 2.0)
                        - joint_depth / (1.0 + to_joint * 0.5);
                    heights.values[(top + row) * SIZE + (shift + left + column) % SIZE] =
                        height * profile;
                }
            }
            left += width;
        }
    }
    (heights, colors)
}

/// Up to 1 on ridges, which wear pale, and a little below 0 in cracks.
fn edges(heights: &Field) -> Field {
    let around = heights.blurred(2);
    Field::from_fn(SIZE, |index, _| {
        (heights[index] - around[index]).clamp(-0.6, 1.0)
    })
}
