//! Finishes that are laid piece by piece.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use worldloom_noise::Seed;

use super::sheet::{FinishCanvas, SIZE, noise};
use crate::dice::Dice;
use crate::math::{floor, heading, mix, smoothstep};

/// Rows of equal pieces.
struct Bond {
    seed: Seed,
    counts: [i32; 2],
    /// How far each row is shifted from the last, in pieces.
    shift: f32,
}

/// Where a texel lies in its piece.
struct Piece {
    seed: Seed,
    /// From 0 to 1, to the right and down.
    within: Vec2,
    /// The distance to the nearest edge, in texels.
    inset: f32,
}

impl Bond {
    fn new(dice: &mut Dice, counts: [i32; 2], shift: f32) -> Self {
        let seed = dice.seed();
        Self {
            seed,
            counts,
            shift,
        }
    }

    fn piece(&self, at: Vec2) -> Piece {
        let size = SIZE as f32 / Vec2::from(self.counts.map(|count| count as f32));
        let row = floor(at.y / size.y);
        let along = at.x / size.x + row as f32 * self.shift;
        let column = floor(along);
        let within = Vec2::new(along - column as f32, at.y / size.y - row as f32);
        Piece {
            seed: self.seed.at((column % self.counts[0]).into(), row.into()),
            within,
            inset: (within.min(1.0 - within) * size).min_element(),
        }
    }
}

fn masonry(
    dice: &mut Dice,
    counts: [i32; 2],
    mortar: Vec3,
    color: impl Fn(Seed) -> Vec3,
) -> FinishCanvas {
    let bond = Bond::new(dice, counts, 0.5);
    let wear = noise(dice, [28, 40], 3);
    FinishCanvas::paint(|index, at| {
        let (piece, grain) = (bond.piece(at), dice.signed());
        let face = smoothstep(0.6, 1.9, piece.inset + 0.4 * wear[index]);
        let fired = color(piece.seed) * (1.0 + 0.06 * wear[index]);
        let color = mortar.lerp(fired, face) * (1.0 + 0.035 * grain);
        (color, face * (1.0 + 0.5 * wear[index]) + 0.08 * grain)
    })
}

pub fn red_brick(dice: &mut Dice) -> FinishCanvas {
    masonry(dice, [10, 32], Vec3::new(0.72, 0.66, 0.6), |seed| {
        let burnt = seed.unit() * seed.unit() * seed.with(1).unit();
        let clay = Vec3::new(0.68, 0.38, 0.28).lerp(Vec3::new(0.42, 0.27, 0.25), burnt);
        clay * (1.0 + 0.07 * seed.with(2).signed())
    })
}

pub fn brick(dice: &mut Dice) -> FinishCanvas {
    masonry(dice, [10, 32], Vec3::new(0.76, 0.79, 0.84), |seed| {
        1.0 + 0.06 * seed.signed() + Vec3::new(0.0, 0.015, 0.035) * seed.with(1).signed()
    })
}

pub fn stone(dice: &mut Dice) -> FinishCanvas {
    masonry(dice, [4, 8], Vec3::splat(0.62), |seed| {
        1.0 + 0.06 * seed.signed() + Vec3::new(0.0, 0.008, 0.02) * seed.with(1).signed()
    })
}

pub fn boards(dice: &mut Dice) -> FinishCanvas {
    let bond = Bond::new(dice, [1, 16], 0.0);
    let grain = noise(dice, [3, 110], 2);
    FinishCanvas::paint(|index, at| {
        let piece = bond.piece(at);
        let shadow = mix(0.6, 1.0, smoothstep(0.02, 0.17, piece.within.y));
        let tone = shadow * (1.0 + 0.02 * piece.seed.signed() + 0.02 * grain[index]);
        (Vec3::splat(tone), 2.0 * piece.within.y + 0.1 * grain[index])
    })
}

pub fn roof_tiles(dice: &mut Dice) -> FinishCanvas {
    let bond = Bond::new(dice, [10, 8], 0.0);
    let weather = noise(dice, [6, 6], 4);
    FinishCanvas::paint(|index, at| {
        let roll = heading(at.x / SIZE as f32 * 10.0 * TAU).y;
        // The lower edge of each tile follows its roll.
        let piece = bond.piece(Vec2::new(at.x, (at.y + 4.0 * roll + 32.0) % SIZE as f32));
        let shadow = mix(0.5, 1.0, smoothstep(0.02, 0.24, piece.within.y))
            * mix(0.72, 1.0, smoothstep(0.0, 0.08, piece.within.x));
        let clay = 1.0 + Vec3::new(0.06, 0.09, 0.09) * piece.seed.signed();
        let color = clay * shadow * (1.0 + 0.05 * weather[index] + 0.04 * roll);
        (color, 3.5 * roll + 3.0 * piece.within.y)
    })
}

pub fn sheet_metal(dice: &mut Dice) -> FinishCanvas {
    let bond = Bond::new(dice, [2, 8], 0.5);
    let weather = noise(dice, [14, 3], 3);
    FinishCanvas::paint(|index, at| {
        // Sheets run down the slope.
        let piece = bond.piece(Vec2::new(at.y, at.x));
        let seam = smoothstep(0.06, 0.0, piece.within.y.min(1.0 - piece.within.y));
        let lap = mix(0.85, 1.0, smoothstep(0.0, 0.01, piece.within.x));
        let tone = 1.0 + 0.03 * piece.seed.signed() + 0.025 * weather[index] - 0.22 * seam;
        (Vec3::splat(tone * lap), 3.0 * seam + weather[index])
    })
}

pub fn felt(dice: &mut Dice) -> FinishCanvas {
    let bond = Bond::new(dice, [1, 8], 0.375);
    let puddles = noise(dice, [5, 5], 4);
    FinishCanvas::paint(|index, at| {
        let (piece, grain) = (bond.piece(at), dice.signed());
        let face = smoothstep(0.0, 2.0, piece.inset + puddles[index]);
        let tone = 1.0 + 0.04 * piece.seed.signed() + 0.06 * puddles[index] + 0.06 * grain;
        (
            Vec3::splat(tone * mix(0.72, 1.0, face)),
            0.1 * grain + 0.5 * face,
        )
    })
}

pub fn parquet(dice: &mut Dice) -> FinishCanvas {
    /// A strip is this many times as long as it is wide, and the pattern repeats after two.
    const LENGTH: i32 = 4;
    const STRIPS: i32 = 16;
    let (strips, grain) = (dice.seed(), noise(dice, [6, 130], 2));
    FinishCanvas::paint(|_, at| {
        let place = at * (STRIPS as f32 / SIZE as f32);
        let (x, y) = (floor(place.x), floor(place.y));
        let step = (x - y).rem_euclid(2 * LENGTH);
        let (start, along_grain) = match step < LENGTH {
            true => ([x - step, y], at),
            false => ([x, y - (2 * LENGTH - 1 - step)], Vec2::new(at.y, at.x)),
        };
        let size = match step < LENGTH {
            true => Vec2::new(LENGTH as f32, 1.0),
            false => Vec2::new(1.0, LENGTH as f32),
        };
        let within = place - Vec2::from(start.map(|part| part as f32));
        let face = smoothstep(0.0, 0.05, within.min(size - within).min_element());
        let [column, row] = start.map(|part| part.rem_euclid(STRIPS).into());
        let strip = strips.at(column, row);
        let figure = grain.nearest(along_grain + 400.0 * strip.with(1).unit());
        let wood = 1.0 + Vec3::new(0.07, 0.085, 0.11) * (strip.signed() + 0.7 * figure);
        (wood * mix(0.7, 1.0, face), 0.3 * face)
    })
}

pub fn tiles(dice: &mut Dice) -> FinishCanvas {
    let bond = Bond::new(dice, [8, 8], 0.0);
    let glaze = noise(dice, [12, 12], 2);
    FinishCanvas::paint(|index, at| {
        let piece = bond.piece(at);
        let face = smoothstep(0.4, 1.6, piece.inset);
        let tone = 1.0 + 0.018 * piece.seed.signed() + 0.008 * glaze[index];
        let height = 0.6 * face + 0.3 * glaze[index];
        (Vec3::splat(tone * mix(0.76, 1.0, face)), height)
    })
}
