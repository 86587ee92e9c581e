//! Building materials.

use worldloom_noise::Seed;

use super::canvas::{Canvas, SIZE, mottle, paving, ramp, rgba, solid};

pub fn planks() -> Canvas {
    const WOOD: [u32; 5] = [0x96703f, 0xa57d48, 0xb28a52, 0xbe965c, 0xcba569];
    let grain = mottle("planks", [2, 14], 0.12);
    Canvas::paint(|x, y| {
        let board = (y / 8) as usize;
        let tone = [0.15, -0.15, 0.25, -0.05][board] + 0.55 * grain(x, y);
        match ((x + [3, 19, 11, 26][board]) % SIZE, y % 8) {
            (_, 7) | (0, _) => solid(0x6b4c2a),
            (2 | 30, 2 | 5) => solid(0x7a6248),
            (_, 0) => ramp(&WOOD, tone + 0.45),
            _ => ramp(&WOOD, tone),
        }
    })
}

pub fn brick() -> Canvas {
    const CLAY: [u32; 5] = [0x813a2c, 0x934433, 0xa34f3a, 0xb15c43, 0xc06f52];
    const MORTAR: [u32; 2] = [0xaaa094, 0xbdb4a7];
    let grain = mottle("brick", [8, 8], 0.4);
    Canvas::paint(|x, y| {
        let along = (x + 4 + y / 8 % 2 * 8) % SIZE;
        let firing = Seed::new(3)
            .at((along / 16).into(), (y / 8).into())
            .signed();
        let tone = 0.4 * firing + 0.3 * grain(x, y);
        match (along % 16, y % 8) {
            (15, _) | (_, 7) => ramp(&MORTAR, grain(x, y)),
            (0, _) | (_, 0) => ramp(&CLAY, tone + 0.5),
            (14, _) | (_, 6) => ramp(&CLAY, tone - 0.5),
            _ => ramp(&CLAY, tone),
        }
    })
}

pub fn cobble() -> Canvas {
    const ROCK: [u32; 5] = [0x616267, 0x727377, 0x848486, 0x969594, 0xaaa8a4];
    let (stones, grain) = (paving("cobble", [4, 4], 1.1), mottle("cobble", [8, 8], 0.3));
    Canvas::paint(|x, y| match stones(x, y) {
        stone if stone.inset < 1.0 => solid(0x47474c),
        stone => ramp(
            &ROCK,
            0.3 * stone.tone + 0.6 * stone.light + 0.25 * grain(x, y),
        ),
    })
}

pub fn glass() -> Canvas {
    Canvas::paint(|x, y| {
        let inset = x.min(y).min(SIZE - 1 - x.max(y));
        match (inset, x + y) {
            (0, _) => rgba(0xdcf0f5, 240),
            (1, _) => rgba(0xa5ccd9, 140),
            (4.., 15..=17 | 21 | 48) => rgba(0xf0fbff, 130),
            _ => rgba(0xbfe3ee, 45),
        }
    })
}

pub fn chequer() -> Canvas {
    Canvas::paint(|x, y| solid([0xb44fc4, 0x3a2246][((x / 8 + y / 8) % 2) as usize]))
}

pub fn plain() -> Canvas {
    let grain = mottle("plain", [6, 6], 0.4);
    Canvas::paint(|x, y| ramp(&[0xf2f2f2, 0xf9f9f9, 0xffffff], grain(x, y)))
}

pub fn plaster() -> Canvas {
    let strokes = mottle("plaster", [4, 6], 0.35);
    Canvas::paint(|x, y| {
        ramp(
            &[0xd5cab2, 0xded4be, 0xe5dcc8, 0xebe3d2],
            0.7 * strokes(x, y),
        )
    })
}

pub fn tiles() -> Canvas {
    const CLAY: [u32; 5] = [0x6e2c20, 0x8c3a28, 0xa2472f, 0xb45638, 0xc56a46];
    let grain = mottle("tiles", [8, 8], 0.3);
    Canvas::paint(|x, y| {
        let along = (x + y / 8 % 2 * 4) % SIZE;
        let firing = Seed::new(5).at((along / 8).into(), (y / 8).into()).signed();
        let lie = 0.12 * (y % 8) as f32 - 0.35;
        match (along % 8, y % 8) {
            (0, _) | (_, 0) => solid(CLAY[0]),
            _ => ramp(&CLAY, 0.2 + lie + 0.3 * firing + 0.2 * grain(x, y)),
        }
    })
}

pub fn mossy(stone: Canvas) -> Canvas {
    let (damp, tufts) = (mottle("damp", [4, 4], 0.25), mottle("moss", [9, 9], 0.5));
    Canvas::paint(|x, y| match damp(x, y) {
        0.1.. => ramp(&[0x3f5e2c, 0x4e7235, 0x608640], tufts(x, y)),
        _ => stone.get(x, y),
    })
}
