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

pub fn soil(name: &str, colors: [u32; 5]) -> Canvas {
    let clods = mottle(name, [5, 6], 0.55);
    Canvas::paint(|x, y| ramp(&colors, 0.65 * clods(x, y)))
}

pub fn furrows() -> Canvas {
    let mut canvas = dirt();
    for (x, y) in (0..SIZE).flat_map(|x| (0..SIZE).map(move |y| (x, y))) {
        canvas.shade(
            x,
            y,
            [0.5, 0.58, 0.72, 0.85, 0.9, 0.85, 0.75, 0.6][y as usize % 8],
        );
    }
    canvas
}

pub fn gravel() -> Canvas {
    const ROCK: [u32; 5] = [0x625e5c, 0x77726e, 0x8a847e, 0x9b958d, 0xb0a99f];
    let pebbles = paving("gravel", [8, 8], 1.1);
    Canvas::paint(|x, y| match pebbles(x, y) {
        pebble if pebble.inset < 0.5 => solid(ROCK[0]),
        pebble => ramp(&ROCK, 0.6 * pebble.tone + pebble.light),
    })
}

pub fn strata(name: &str, colors: [u32; 5]) -> Canvas {
    let (beds, grain) = (mottle(name, [1, 7], 0.0), mottle("grit", [6, 12], 0.5));
    Canvas::paint(|x, y| ramp(&colors, 0.7 * beds(x, y) + 0.3 * grain(x, y)))
}

pub fn ice() -> Canvas {
    const ICE: [u32; 4] = [0x8fb9e0, 0x9cc4e8, 0xaacfee, 0xbbdbf4];
    let (floes, depth) = (paving("floes", [2, 2], 1.3), mottle("ice", [3, 3], 0.1));
    Canvas::paint(|x, y| match floes(x, y).inset {
        ..0.6 => solid(0xdceefb),
        _ => ramp(&ICE, depth(x, y)),
    })
}

pub fn lava() -> Canvas {
    const HEAT: [u32; 5] = [0x9c2408, 0xc93a0a, 0xe85d10, 0xf98e1e, 0xffc545];
    let (plates, swirl) = (paving("crust", [3, 3], 1.2), mottle("lava", [5, 5], 0.15));
    Canvas::paint(|x, y| ramp(&HEAT, 0.5 - 0.17 * plates(x, y).inset + 0.4 * swirl(x, y)))
}
