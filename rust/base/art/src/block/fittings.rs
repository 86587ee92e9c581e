//! What a house is fitted with.

use super::built::planks;
use super::canvas::{Canvas, SIZE, mottle, ramp, rgba, solid};

const OAK: [u32; 4] = [0x6b4a28, 0x7d5930, 0x8e673a, 0x9f7645];
const IRON: [u32; 2] = [0x34353b, 0x55575f];

/// Pixels from the nearest edge.
fn inset(x: i32, y: i32) -> i32 {
    x.min(y).min(SIZE - 1 - x.max(y))
}

/// The shape of a torch shows the middle four columns, from row 12 down.
pub fn torch() -> Canvas {
    Canvas::paint(|x, y| match (x, y) {
        (15..=16, 13..=15) => solid(0xfff6c4),
        (14..=17, 12..=15) => solid(0xffd04a),
        (14..=17, 16..=17) => solid(0xf58a1f),
        (14..=17, 18..=19) => solid(0x33241a),
        (14..=17, 20..) => solid(OAK[(17 - x) as usize]),
        _ => rgba(OAK[1], 0),
    })
}

pub fn lamp() -> Canvas {
    const GLOW: [u32; 4] = [0xe9a63c, 0xf7c559, 0xffe08a, 0xfff4c6];
    Canvas::paint(|x, y| match (inset(x, y), x, y) {
        (0..=1, ..) | (_, 15..=16, _) | (_, _, 15..=16) => solid(IRON[(x + y) as usize % 2]),
        (depth, ..) => ramp(&GLOW, depth as f32 / 6.0 - 1.1),
    })
}

pub fn ladder() -> Canvas {
    Canvas::paint(|x, y| match (x, y % 8) {
        (2..=29, rung @ 2..=4) => solid(OAK[(5 - rung) as usize]),
        (4..=7 | 24..=27, _) => solid(OAK[[2, 2, 1, 0][x as usize % 4]]),
        _ => rgba(OAK[1], 0),
    })
}

pub fn door(is_upper: bool) -> Canvas {
    let grain = mottle("door", [14, 2], 0.15);
    Canvas::paint(|x, y| {
        let is_frame = !(4..28).contains(&x) || if is_upper { y < 4 } else { y >= 28 };
        match (is_upper, x, y) {
            (true, 7..=14 | 17..=24, 7..=12 | 15..=20) => rgba(OAK[1], 0),
            (false, 25..=28, 1..=4) => solid(IRON[usize::from(y < 3)]),
            (true, 0..=9, 25..=26) | (false, 0..=9, 20..=21) => solid(IRON[0]),
            _ if is_frame => ramp(&OAK, 0.5 + 0.4 * grain(x, y)),
            _ if x % 6 == 4 => solid(0x54391e),
            _ => ramp(&OAK, 0.6 * grain(x, y) - 0.1),
        }
    })
}

pub fn chest(is_side: bool) -> Canvas {
    let mut wood = planks();
    Canvas::paint(|x, y| match (is_side, x, y) {
        (true, 14..=17, 8..=15) => solid(if y == 12 { IRON[0] } else { 0xd9b545 }),
        _ if inset(x, y) < 2 => solid(IRON[inset(x, y) as usize]),
        (true, _, 10..=11) => solid(IRON[y as usize % 2]),
        _ => {
            wood.shade(x, y, 0.85);
            wood.get(x, y)
        }
    })
}
