//! Turf, wood and foliage.

use super::canvas::{Canvas, mottle, ramp, rgba, solid, spots};
use crate::dice::Dice;

const BARK: [u32; 5] = [0x3d2a1b, 0x4e3622, 0x5f432a, 0x6f5033, 0x80603f];

pub fn turf() -> Canvas {
    const GREEN: [u32; 5] = [0x4f8a30, 0x599635, 0x63a13a, 0x6eab40, 0x7db849];
    let patches = mottle("turf", [5, 5], 0.5);
    let mut canvas = Canvas::paint(|x, y| ramp(&GREEN, 0.55 * patches(x, y)));
    let mut dice = Dice::new("blades");
    for [x, y] in spots(&mut dice, [7, 6]) {
        canvas.set(x + dice.pick(&[-1, 0, 1]), y - 1, solid(GREEN[4]));
        canvas.set(x, y, solid(GREEN[3]));
        canvas.set(x, y + 1, solid(GREEN[0]));
    }
    canvas
}

pub fn bark() -> Canvas {
    let furrows = mottle("bark", [9, 2], 0.2);
    Canvas::paint(|x, y| ramp(&BARK, 0.1 + furrows(x, y)))
}

pub fn rings() -> Canvas {
    const WOOD: [u32; 4] = [0xc9a468, 0xbf985d, 0xc9a468, 0xa17a45];
    let wobble = mottle("rings", [3, 3], 0.1);
    Canvas::paint(|x, y| {
        let [dx, dy] = [x, y].map(|part| (part as f32 - 15.5).abs());
        let square = dx.max(dy);
        let radius = 0.5 * (square + (dx * dx + dy * dy).sqrt()) + 0.6 * wobble(x, y);
        match square {
            13.0.. => ramp(&BARK, wobble(x * 3, y * 3)),
            _ => solid(WOOD[radius as usize % WOOD.len()]),
        }
    })
}

/// `colors` run from dark to light.
pub fn leaves(colors: [u32; 4]) -> Canvas {
    const LEAF: [&[u8]; 4] = [b" 11 ", b"1110", b"1100", b" 00 "];
    let mut canvas = undergrowth(colors);
    let mut dice = Dice::new("leaves");
    for (tier, counts) in [[6, 6], [6, 5], [4, 4]].into_iter().enumerate() {
        for [x, y] in spots(&mut dice, counts) {
            for (dy, row) in (0..).zip(LEAF) {
                for (dx, mark) in (0..).zip(row).filter(|(_, mark)| **mark != b' ') {
                    canvas.set(
                        x + dx,
                        y + dy,
                        solid(colors[tier + usize::from(mark - b'0')]),
                    );
                }
            }
        }
    }
    canvas
}

pub fn needles() -> Canvas {
    const GREEN: [u32; 4] = [0x1f452f, 0x29583a, 0x356c44, 0x468352];
    let mut canvas = undergrowth(GREEN);
    let mut dice = Dice::new("needles");
    for (tier, counts) in [[6, 6], [5, 6], [4, 4]].into_iter().enumerate() {
        for [x, y] in spots(&mut dice, counts) {
            for dx in -3..=3i32 {
                canvas.set(x + dx, y + dx.abs(), solid(GREEN[tier + 1]));
                canvas.set(x + dx, y + dx.abs() + 1, solid(GREEN[tier]));
            }
        }
    }
    canvas
}

/// Gaps keep a colour of the foliage, which filtering mixes into their edges.
fn undergrowth(colors: [u32; 4]) -> Canvas {
    let gaps = mottle("gaps", [7, 7], 0.1);
    Canvas::paint(|x, y| match gaps(x, y) {
        0.15.. => solid(colors[0]),
        _ => rgba(colors[1], 0),
    })
}

pub fn birch() -> Canvas {
    let (paper, scars) = (mottle("birch", [6, 3], 0.3), mottle("scars", [3, 13], 0.1));
    Canvas::paint(|x, y| match scars(x, y) {
        0.5.. => solid(0x3a3631),
        _ => ramp(&[0xc4c1b4, 0xd6d4c9, 0xe6e4db], paper(x, y)),
    })
}

pub fn cactus() -> Canvas {
    const GREEN: [u32; 4] = [0x2f6130, 0x3d7838, 0x4c8c42, 0x60a050];
    let skin = mottle("cactus", [8, 4], 0.2);
    Canvas::paint(|x, y| match (x % 8, (y + x / 8 * 3) % 8) {
        (4, 0) => solid(0xe9e3b8),
        (rib, _) => ramp(
            &GREEN,
            0.8 - 0.4 * (rib - 4).abs() as f32 + 0.25 * skin(x, y),
        ),
    })
}
