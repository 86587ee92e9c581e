//! Baths, basins and toilets.

use glam::Vec3;

use super::colors::{BLACK, CHINA, STEEL, WHITE, rgb};
use super::workshop::{Workshop, around, inset, split};

/// It stands on the back of a rim at `y[0]`.
fn mixer(it: &mut Workshop, y: [f32; 2]) {
    it.cylinder(STEEL, [0.0, 0.04], 0.018, y);
    it.block(
        STEEL,
        around(0.0, 0.012),
        [y[1] - 0.04, y[1] - 0.018],
        [0.04, 0.16],
    );
}

pub fn bath(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, z, rim) = ([-half, half], [0.0, depth], 0.82 * height);
    let side = if it.is_in_fashion("lacquer") {
        it.lacquer
    } else {
        CHINA
    };
    it.tube(side, inset(x, 0.015), [0.0, rim - 0.04], inset(z, 0.015));
    it.tube(CHINA, x, [rim - 0.04, rim], z);
    it.hollow(
        [CHINA; 2],
        [x, z],
        [inset(x, 0.07), [0.09, depth - 0.06]],
        [0.14, rim],
    );
    mixer(it, [rim, height]);
    let bottle = it.accent();
    it.cylinder(bottle, [half - 0.06, 0.06], 0.025, [rim, height]);
}

pub fn shower(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, z, rail) = ([-half, half], [0.0, depth], height - 0.03);
    it.tube(CHINA, x, [0.0, 0.12], z);
    it.hollow(
        [CHINA; 2],
        [x, z],
        [inset(x, 0.05), inset(z, 0.05)],
        [0.04, 0.12],
    );
    for (x, z) in [
        (x, [depth - 0.03, depth - 0.01]),
        ([-half, 0.02 - half], z),
        ([half - 0.02, half], z),
    ] {
        it.block(STEEL, x, [rail, height - 0.01], z);
    }
    it.cylinder(STEEL, [0.0, 0.03], 0.012, [0.5 * height, rail - 0.05]);
    it.block(
        STEEL,
        around(0.0, 0.09),
        around(0.5 * height, 0.025),
        [0.0, 0.07],
    );
    it.block(
        STEEL,
        around(0.0, 0.01),
        [rail - 0.07, rail - 0.05],
        [0.03, 0.36 * depth],
    );
    it.lathe(
        STEEL,
        [0.0, 0.4 * depth],
        [0.09; 2],
        &[[0.0, rail - 0.1], [1.0, rail - 0.1], [0.1, rail - 0.06]],
    );
    let curtain = it.accent().lerp(WHITE, 0.35);
    for (fold, x) in split([-half, -0.1 * half], 0.06).enumerate() {
        let (shade, z) = [(1.0, depth - 0.015), (0.85, depth - 0.035)][fold % 2];
        it.tube(curtain * shade, x, [0.16, rail], around(z, 0.015));
    }
}

/// A wider box is room for the elbows.
pub fn toilet(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let half = half.min(0.24 * height);
    let (x, seat, tank) = ([-half, half], 0.5 * height, 0.28 * depth);
    let (middle, radii) = ([0.0, 0.62 * depth], [0.97 * half, 0.38 * depth]);
    it.cushion(
        CHINA,
        inset(x, 0.01),
        [seat, height - 0.035],
        [0.0, tank],
        0.025,
    );
    it.cushion(
        CHINA,
        x,
        [height - 0.045, height - 0.006],
        [0.0, tank + 0.01],
        0.015,
    );
    it.cylinder(STEEL, [0.0, tank / 2.0], 0.022, [height - 0.01, height]);
    it.cushion(
        CHINA * 0.95,
        around(0.0, 0.55 * half),
        [0.0, seat + 0.01],
        [0.02, 0.55 * depth],
        0.03,
    );
    it.lathe(
        CHINA,
        middle,
        radii,
        &[
            [0.62, 0.0],
            [0.55, 0.4 * seat],
            [0.9, 0.75 * seat],
            [0.96, seat],
        ],
    );
    let ring = if it.is_in_fashion("lacquer") {
        it.wood
    } else {
        WHITE
    };
    it.lathe(
        ring,
        middle,
        radii,
        &[
            [1.0, seat],
            [0.97, seat + 0.025],
            [0.66, seat + 0.025],
            [0.62, seat],
        ],
    );
    it.lathe(
        CHINA * 0.85,
        middle,
        radii,
        &[[0.64, seat + 0.001], [0.35, 0.7 * seat]],
    );
    it.lathe(
        rgb(0x9cc0d0),
        middle,
        radii,
        &[[0.36, 0.71 * seat], [0.0, 0.71 * seat]],
    );
}

pub fn basin(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, z, rim) = ([-half, half], [0.0, depth], 0.88 * height);
    if it.is_in_fashion("cupboards") {
        let (x, y) = (inset(x, 0.01), [0.0, rim - 0.12]);
        it.tube(it.wood, x, y, [0.0, depth - 0.035]);
        it.fronts(
            it.wood,
            STEEL,
            [x, [0.06, y[1]]],
            depth - 0.035,
            [half, 9.0],
            0.8,
        );
    } else {
        it.cushion(
            CHINA,
            around(0.0, 0.09),
            [0.0, rim - 0.11],
            [0.04, 0.6 * depth],
            0.04,
        );
    }
    it.tube(CHINA, x, [rim - 0.12, rim], z);
    it.hollow(
        [CHINA; 2],
        [x, z],
        [inset(x, 0.04), [0.09, depth - 0.03]],
        [rim - 0.1, rim],
    );
    mixer(it, [rim, height]);
}

pub fn mirror(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, y, glass) = ([-half, half], [0.0, height], rgb(0xb8d2e0));
    it.block(it.wood, x, y, [0.0, depth - 0.004]);
    it.panel(glass, inset(x, 0.025), inset(y, 0.025), depth - 0.002);
    let gleam = [[-0.8, 0.35], [-0.8, 0.55], [0.3, 0.92], [0.8, 0.88]];
    it.face(
        glass * 1.14,
        Vec3::Z,
        gleam.map(|[x, y]| Vec3::new(x * half, y * height, depth)),
    );
}

pub fn washing_machine(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, front, radius) = ([-half, half], depth - 0.008, (0.7 * half).min(0.3 * height));
    it.cushion(WHITE, x, [0.0, height], [0.0, front], 0.015);
    for (layer, color, share) in [
        (1.0, STEEL, 1.0),
        (2.0, BLACK, 0.82),
        (3.0, rgb(0x4a6274), 0.62),
    ] {
        it.disc(
            color,
            Vec3::new(0.0, 0.47 * height, front + 0.002 * layer),
            radius * share,
        );
    }
    it.panel(
        STEEL,
        inset(x, 0.02),
        around(0.83 * height, 0.003),
        front + 0.002,
    );
    it.panel(
        BLACK,
        [0.3 * half, 0.8 * half],
        around(0.91 * height, 0.02),
        front + 0.002,
    );
    it.disc(STEEL, Vec3::new(0.0, 0.91 * height, front + 0.002), 0.028);
}

pub fn towels(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    it.block(
        STEEL,
        [-half, half],
        [height - 0.035, height - 0.02],
        [0.0, 0.7 * depth],
    );
    for x in split(around(0.0, half - 0.03), 0.26) {
        let (color, hem) = (it.accent(), 0.3 * height * it.random());
        it.cushion(
            color,
            inset(x, 0.01),
            [hem, height],
            [0.35 * depth, depth - 0.002],
            0.015,
        );
        it.panel(WHITE, inset(x, 0.025), around(hem + 0.07, 0.012), depth);
    }
}
