//! Rock and sandstone, seen from the side with up at the top of the image.

use glam::{Vec2, Vec3};

use super::SIZE;
use super::blocks::Blocks;
use super::relief::{Relief, grain, noise};
use crate::color::hex;
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{floor, mix, smoothstep};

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
    let (drift_x, drift_y) = (noise(dice, 9, 3, 0.55), noise(dice, 9, 3, 0.55));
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
    let block_tones = Field::from_fn(SIZE, |index, _| {
        masses.tones[index] * 0.4 + slabs.tones[index] * 0.35 + chips.tones[index] * 0.25
    });
    let tones = Field::from_fn(SIZE, |index, point| {
        block_tones.nearest(point + drift(index))
    });
    let edges = edges(&heights);
    let [cool, warm, lichen] = [0x737373, 0x817a70, 0x969680].map(hex);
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
        bumpiness: 0.85,
        ..relief
    }
}

pub fn sandstone(dice: &mut Dice) -> Relief {
    let strata = strata(dice);
    let buttresses = Blocks {
        counts: [7, 5],
        dip: 0.0,
        relief: 30.0,
        tilt: 0.25,
        steepness: [0.6, 2.0],
    }
    .pile(dice);
    let flakes = Blocks {
        counts: [11, 34],
        dip: 0.0,
        relief: 5.0,
        tilt: 0.16,
        steepness: [0.3, 1.3],
    }
    .pile(dice);
    let sag = Field::noise(dice.seed(), SIZE, [4, 6], 5, 0.52);
    let erosion = Field::noise(dice.seed(), SIZE, [4, 13], 2, 0.6);
    let varnish = Field::noise(dice.seed(), SIZE, [22, 3], 3, 0.65);
    let pitting = Field::noise(dice.seed(), SIZE, [24, 60], 3, 0.7);

    let mut colors = Vec::with_capacity(SIZE * SIZE);
    let stain = hex(0x6c4a3b);
    let heights = Field::from_fn(SIZE, |index, point| {
        let depth = point.y + sag[index] * 4.0 + buttresses.heights[index] * 0.12;
        let row = floor(depth);
        let [stratum, below] = [row, row + 1].map(|row| &strata[row as usize % SIZE]);
        let share = depth - row as f32;
        let ledge = mix(stratum.standout, below.standout, share);
        let shift = mix(stratum.shift, below.shift, share);
        let wall = Vec2::new(point.x + shift + sag[index] * 2.5, point.y);
        let tone = buttresses.tones.nearest(wall) * 0.07
            + flakes.tones[index] * 0.05
            + pitting[index] * 0.07;
        let stained = smoothstep(0.0, 1.2, varnish[index]) * 0.4;
        colors.push(stratum.color.lerp(below.color, share).lerp(stain, stained) * (1.0 + tone));
        buttresses.heights.bilinear(wall) * 0.65
            + ledge * (0.15 + smoothstep(-0.6, 0.6, erosion[index]))
            + flakes.heights[index]
            + pitting[index] * 0.4
    });
    let edges = edges(&heights);
    let relief = Relief::new(heights, |index| colors[index] * (1.0 + edges[index] * 0.2));
    Relief {
        hollow_depth: 6.0,
        ..relief
    }
}

/// One row of texels of a bed of sandstone.
struct Stratum {
    color: Vec3,
    standout: f32,
    /// Slides the bed sideways, so that upright cracks step as they cross it.
    shift: f32,
}

/// Runs of thin, soft beds between thick, hard ones, which stand out.
fn strata(dice: &mut Dice) -> Vec<Stratum> {
    // These add up to `SIZE`.
    const THICKNESSES: [usize; 22] = [
        58, 9, 13, 7, 34, 18, 72, 8, 11, 24, 6, 45, 12, 8, 15, 62, 10, 27, 7, 14, 41, 11,
    ];
    let [red, ochre, pale] = [0x9f6849, 0xae7b57, 0xb88e6a].map(hex);
    let mut strata = Vec::with_capacity(SIZE);
    for (bed, thickness) in THICKNESSES.into_iter().enumerate() {
        let color = if bed % 7 == 2 {
            pale
        } else {
            red.lerp(ochre, dice.unit())
        };
        let standout = dice.range(1.0, 3.0) + thickness as f32 * 0.085;
        let rounding = dice.range(0.15, 0.35) * thickness as f32 + 2.0;
        let shift = dice.signed() * 3.5;
        let mut lamina = 0.0;
        for row in 0..thickness {
            lamina = lamina * 0.6 + dice.signed();
            let to_parting = (row as f32).min((thickness - row) as f32 * 2.2);
            let recess = (1.0 - to_parting / rounding).max(0.0);
            strata.push(Stratum {
                color: color * (1.0 + lamina * 0.07),
                standout: standout * (1.0 - recess * recess) + lamina * 0.25,
                shift,
            });
        }
    }
    strata
}

/// Up to 1 on ridges, which wear pale, and a little below 0 in cracks.
fn edges(heights: &Field) -> Field {
    let around = heights.blurred(2);
    Field::from_fn(SIZE, |index, _| {
        (heights[index] - around[index]).clamp(-0.6, 1.0)
    })
}
