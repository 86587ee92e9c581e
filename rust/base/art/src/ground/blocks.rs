//! Fractured stone: the highest of many overlapping blocks with flat faces.

use std::f32::consts::TAU;

use glam::Vec2;

use super::SIZE;
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{floor, heading};

const SIDES: usize = 5;

pub struct Blocks {
    /// How many lie across and down the texture.
    pub counts: [usize; 2],
    /// The angle in radians at which their long sides lie.
    pub dip: f32,
    /// How far their faces stand out, in texels.
    pub relief: f32,
    /// The greatest slope of a face.
    pub tilt: f32,
    /// The range of the slopes of the sides.
    pub steepness: [f32; 2],
}

pub struct Fractured {
    pub heights: Field,
    /// One value of -1 to 1 for each block.
    pub tones: Field,
}

/// A plane over the offset from a block's centre.
struct Face {
    height: f32,
    slope: Vec2,
}

impl Blocks {
    pub fn pile(&self, dice: &mut Dice) -> Fractured {
        let mut heights = Field::filled(SIZE, 0.0);
        let mut tones = Field::filled(SIZE, 0.0);
        let cell = SIZE as f32 / Vec2::from(self.counts.map(|count| count as f32));
        let mut row = Vec::new();
        for center in dice.spread(SIZE, self.counts) {
            let radii = cell * dice.range(0.4, 0.95);
            let faces = self.faces(dice, radii);
            let tone = dice.signed();
            let reach = radii.max_element() * 1.5 + self.relief / self.steepness[0];
            for y in floor(center.y - reach)..floor(center.y + reach) {
                let down = y as f32 - center.y;
                let [left, right] =
                    span_above_zero(&faces, down, reach).map(|x| floor(center.x + x));
                row.clear();
                row.resize((right - left).max(0) as usize, f32::MAX);
                for face in &faces {
                    let start = face.height
                        + face
                            .slope
                            .dot(Vec2::new((left + 1) as f32 - center.x, down));
                    for (height, step) in row.iter_mut().zip(0i32..) {
                        *height = height.min(start + face.slope.x * step as f32);
                    }
                }
                for (&height, x) in row.iter().zip(left + 1..) {
                    let index = heights.index_of(x, y);
                    if height > heights[index] {
                        heights.values[index] = height;
                        tones.values[index] = tone;
                    }
                }
            }
        }
        Fractured { heights, tones }
    }

    /// Two that meet in a ridge on top, then the sides.
    fn faces(&self, dice: &mut Dice, radii: Vec2) -> [Face; SIDES + 2] {
        let top = self.relief * dice.range(0.45, 1.0);
        let turn = heading(self.dip + dice.signed() * 0.2);
        let first_side = dice.angle();
        std::array::from_fn(|face| {
            if face < 2 {
                return Face {
                    height: top,
                    slope: dice.heading() * self.tilt * dice.range(0.3, 1.0),
                };
            }
            let angle = first_side + (face as f32 + dice.signed() * 0.25) * TAU / SIDES as f32;
            let outward = heading(angle) / radii;
            let steepness = dice.range(self.steepness[0], self.steepness[1]);
            let distance = dice.range(0.6, 0.9) / outward.length();
            Face {
                height: top + distance * steepness,
                slope: -turn.rotate(outward.normalize()) * steepness,
            }
        })
    }
}

fn span_above_zero(faces: &[Face], down: f32, reach: f32) -> [f32; 2] {
    faces.iter().fold([-reach, reach], |[left, right], face| {
        let crossing = -(face.height + face.slope.y * down) / face.slope.x;
        if face.slope.x > 0.0 {
            [left.max(crossing).min(reach), right]
        } else {
            [left, right.min(crossing).max(-reach)]
        }
    })
}
