//! Soil, rock and water.

use super::canvas::{Canvas, SIZE, mottle, paving, ramp, rgba, solid, spots};
use crate::dice::Dice;

pub fn dirt() -> Canvas {
    const EARTH: [u32; 5] = [0x5f412b, 0x6e4c32, 0x7c5739, 0x896241, 0x98704c];
    let clods = mottle("dirt", [6, 7], 0.3);
    let mut canvas = Canvas::paint(|x, y| ramp(&EARTH, 0.8 * clods(x, y)));
    let mut dice = Dice::new("pebbles");
    for [x, y] in spots(&mut dice, [3, 3]) {
        let [light, dark] = dice.pick(&[[0x9d9184, 0x7f7468], [0xa88259, 0x92704b]]);
        for column in x..x + dice.pick(&[2, 2, 3]) {
            canvas.set(column, y, solid(light));
            canvas.set(column, y + 1, solid(dark));
            canvas.shade(column, y + 2, 0.78);
        }
    }
    canvas
}

pub fn stone() -> Canvas {
    const ROCK: [u32; 6] = [0x66676d, 0x727379, 0x7d7e82, 0x87878a, 0x929192, 0x9f9d9b];
    let (slabs, grain) = (paving("slabs", [2, 4], 2.0), mottle("stone", [4, 9], 0.3));
    let weathering = mottle("weathering", [3, 3], 0.0);
    Canvas::paint(|x, y| {
        let slab = slabs(x, y);
        let is_crack = slab.inset < 0.7 && weathering(x, y) > -0.15;
        let tone = 0.15 * slab.tone + 0.25 * slab.light + 0.4 * grain(x, y);
        ramp(
            &ROCK,
            if is_crack {
                tone * 0.5 - 0.65
            } else {
                tone + 0.1
            },
        )
    })
}

pub fn ore(name: &str, [dark, middle, bright]: [u32; 3]) -> Canvas {
    let mut canvas = stone();
    let mut dice = Dice::new(name);
    // Clear of the edges, where a nugget would be cut in half beside plain stone.
    for [x, y] in [
        [7, 6],
        [21, 5],
        [15, 14],
        [5, 20],
        [25, 17],
        [13, 25],
        [24, 26],
    ] {
        let [x, y] = [x, y].map(|part| part + dice.pick(&[-1, 0, 1]));
        let reach: i32 = dice.pick(&[2, 2, 3]);
        for dx in -reach..=reach {
            let half = (reach - dx.abs()).min(reach - 1);
            for dy in -half..=half {
                let color = match dx + 2 * dy {
                    ..=-2 => bright,
                    -1..=1 => middle,
                    _ => dark,
                };
                canvas.set(x + dx, y + dy, solid(color));
            }
            canvas.shade(x + dx, y + half + 1, 0.7);
        }
    }
    canvas
}

pub fn bedrock() -> Canvas {
    const ROCK: [u32; 5] = [0x1d1d23, 0x2d2d35, 0x3d3d46, 0x4f4f58, 0x66666e];
    let (shards, grain) = (
        paving("shards", [4, 6], 1.4),
        mottle("bedrock", [8, 8], 0.3),
    );
    Canvas::paint(|x, y| {
        let shard = shards(x, y);
        let tone = 0.5 * shard.tone + 0.6 * shard.light + 0.25 * grain(x, y);
        ramp(&ROCK, if shard.inset < 0.8 { -1.0 } else { tone })
    })
}

pub fn sand() -> Canvas {
    const SAND: [u32; 5] = [0xcbb37e, 0xd5be89, 0xddc894, 0xe4d1a0, 0xecdcb0];
    let ripples = mottle("sand", [3, 8], 0.6);
    Canvas::paint(|x, y| ramp(&SAND, 0.6 * ripples(x, y)))
}

pub fn snow() -> Canvas {
    const SNOW: [u32; 4] = [0xd3deec, 0xe0e8f2, 0xebf0f6, 0xf6f8fb];
    let drifts = mottle("snow", [4, 5], 0.4);
    Canvas::paint(|x, y| ramp(&SNOW, 0.2 + 0.6 * drifts(x, y)))
}

pub fn water() -> Canvas {
    let (pools, swell) = (paving("pools", [3, 4], 1.6), mottle("swell", [3, 5], 0.1));
    Canvas::paint(|x, y| match (pools(x, y).inset, swell(x, y)) {
        (..0.6, 0.1..) => rgba(0x4ba3d4, 190),
        (..1.4, _) => rgba(0x318cc6, 184),
        (_, 0.0..) => rgba(0x2b83c0, 180),
        _ => rgba(0x287cba, 180),
    })
}

/// `base` with a ragged fringe of `cap` along the top.
pub fn capped(mut base: Canvas, cap: &Canvas) -> Canvas {
    let fringe = mottle("fringe", [7, 1], 0.45);
    for x in 0..SIZE {
        let depth = (14.0 + 4.5 * fringe(x, 3)) as i32;
        for y in 0..depth {
            base.set(x, y, cap.get(x, y));
        }
        base.shade(x, depth - 1, 0.84);
        base.shade(x, depth, 0.62);
        base.shade(x, depth + 1, 0.82);
    }
    base
}
