//! Small plants on a clear ground, rooted in the bottom row.

use super::canvas::{Canvas, SIZE, rgba, solid};
use crate::dice::Dice;

pub const GRASS: [u32; 4] = [0x467c2b, 0x559132, 0x66a43b, 0x7db849];
pub const STRAW: [u32; 4] = [0x8d8a34, 0xa59a3b, 0xbba945, 0xcdb853];

fn clear(color: u32) -> Canvas {
    Canvas::paint(|_, _| rgba(color, 0))
}

/// Draws a stem that bends over by `lean` pixels, and returns its pixels from the root up.
fn stem(canvas: &mut Canvas, root: f32, height: f32, lean: f32, colors: &[u32]) -> Vec<[i32; 2]> {
    let pixel = |rise: i32| {
        let share = rise as f32 / height;
        let x = ((root + lean * share * share) as i32).clamp(0, SIZE - 1);
        canvas.set(
            x,
            SIZE - 1 - rise,
            solid(colors[(share * colors.len() as f32) as usize]),
        );
        [x, SIZE - 1 - rise]
    };
    (0..height as i32).map(pixel).collect()
}

pub fn blades(name: &str, colors: [u32; 4], count: usize) -> Canvas {
    let (mut canvas, mut dice) = (clear(colors[1]), Dice::new(name));
    for _ in 0..count {
        let side = dice.signed();
        let height = dice.range(9.0, 24.0) * (1.0 - 0.35 * side.abs());
        let lean = 5.0 * side + 2.5 * dice.signed();
        stem(&mut canvas, 16.0 + 11.0 * side, height, lean, &colors);
    }
    canvas
}

pub fn eared(name: &str, colors: [u32; 4], ear: [u32; 2], count: usize) -> Canvas {
    let (mut canvas, mut dice) = (blades(name, colors, 10), Dice::new("ears"));
    for index in 0..count {
        let root = 3.0 + 26.0 * (index as f32 + dice.unit() * 0.6) / count as f32;
        let pixels = stem(
            &mut canvas,
            root,
            dice.range(22.0, 30.0),
            2.0 * dice.signed(),
            &colors,
        );
        for &[x, y] in &pixels[pixels.len() - 7..] {
            canvas.set(x, y, solid(ear[y as usize % 2]));
            canvas.set(x + 1, y, solid(ear[1 - y as usize % 2]));
        }
    }
    canvas
}

pub fn fern() -> Canvas {
    const GREEN: [u32; 3] = [0x2f6a2e, 0x3e8238, 0x559a45];
    let mut canvas = clear(GREEN[1]);
    for (height, lean) in [
        (15.0, -13.0),
        (16.0, 12.0),
        (23.0, -7.0),
        (22.0, 7.0),
        (27.0, 0.5),
    ] {
        let pixels = stem(&mut canvas, 16.0, height, lean, &GREEN);
        for (rise, &[x, y]) in pixels.iter().enumerate().skip(5).step_by(2) {
            let reach = (1 + (pixels.len() - rise) as i32 / 7)
                .min(x)
                .min(SIZE - 1 - x);
            (-reach..=reach).for_each(|dx| canvas.set(x + dx, y, solid(GREEN[1 + rise % 4 / 2])));
        }
    }
    canvas
}

pub fn shrub() -> Canvas {
    const WOOD: [u32; 3] = [0x5e4226, 0x7a5832, 0x987243];
    let (mut canvas, mut dice) = (clear(WOOD[1]), Dice::new("shrub"));
    for lean in [-12.0, -7.0, -2.0, 3.0, 8.0, 12.0] {
        let pixels = stem(&mut canvas, 16.0, dice.range(13.0, 21.0), lean, &WOOD);
        let ([x, y], side) = (pixels[pixels.len() * 2 / 3], dice.pick(&[-1, 1]));
        (1..4).for_each(|step| canvas.set(x + side * step, y - step, solid(WOOD[2])));
    }
    canvas
}

pub fn flowers(name: &str, [shade, petal]: [u32; 2], heart: u32) -> Canvas {
    let (mut canvas, mut dice) = (clear(GRASS[1]), Dice::new(name));
    for lean in [-9.0, -5.0, 4.0, 8.0] {
        stem(
            &mut canvas,
            16.0 + lean / 2.0,
            dice.range(5.0, 9.0),
            lean / 2.0,
            &GRASS,
        );
    }
    for (root, height) in [(10.0, 13.0), (22.0, 11.0), (16.0, 19.0)] {
        let pixels = stem(&mut canvas, root, height, 0.5 * (root - 16.0), &GRASS[..2]);
        let [x, y] = pixels[pixels.len() - 1];
        for (dx, dy) in (-2..=2).flat_map(|dx| (-2..=2).map(move |dy| (dx, dy))) {
            match dx * dx + dy * dy {
                0 => canvas.set(x, y, solid(heart)),
                1..=5 => canvas.set(x + dx, y + dy, solid(if dy > 0 { shade } else { petal })),
                _ => {}
            }
        }
    }
    canvas
}
