//! Kitchen units, and what stands on them.

use glam::Vec3;

use super::colors::{BLACK, CHINA, STEEL, WHITE, rgb};
use super::workshop::{Workshop, around, inset, turn};

const WORKTOP: f32 = 0.035;

/// A unit up to its worktop. Returns the colour of that.
fn unit(it: &mut Workshop, front: [f32; 2]) -> Vec3 {
    let ([half, height, depth], color) = (it.size, it.lacquer);
    let (x, y) = ([-half, half], [0.1, height - WORKTOP]);
    it.tube(BLACK * 1.5, x, [0.0, y[0]], [0.0, depth - 0.09]);
    it.tube(color, x, y, [0.0, depth - 0.03]);
    let grip = if front[1] > 0.5 { 0.84 } else { 0.65 };
    it.fronts(color, STEEL * 0.8, [x, y], depth - 0.03, front, grip);
    if it.is_in_fashion("stone") {
        rgb(0x55575c)
    } else {
        it.wood
    }
}

pub fn counter(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let front = if it.random() < 0.5 {
        [0.6, 0.24]
    } else {
        [0.55, 9.0]
    };
    let top = unit(it, front);
    it.block(top, [-half, half], [height - WORKTOP, height], [0.0, depth]);
}

pub fn sink(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (top, x, z) = (unit(it, [0.4, 9.0]), [-half, half], [0.0, depth]);
    it.tube(top, x, [height - WORKTOP, height], z);
    let bowl = [around(0.0, 0.62 * half), [0.22 * depth, 0.87 * depth]];
    it.hollow([top, STEEL * 1.15], [x, z], bowl, [height - 0.17, height]);
    it.cylinder(
        BLACK,
        [0.0, 0.55 * depth],
        0.025,
        [height - 0.17, height - 0.165],
    );
}

pub fn tap(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let back = 0.14 * depth;
    it.cylinder(STEEL, [0.0, back], 0.015, [0.0, height]);
    it.block(
        STEEL,
        around(0.0, 0.011),
        [height - 0.025, height],
        [back, 0.45 * depth],
    );
    it.block(STEEL, [-half, half], [0.04, 0.06], around(back, 0.012));
}

pub fn stove(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, front, top) = ([-half, half], depth - 0.035, height - 0.008);
    let body = if it.is_in_fashion("steel") {
        STEEL
    } else {
        WHITE
    };
    it.block(body, x, [0.0, top], [0.0, front]);
    it.patch(BLACK, inset(x, 0.015), top + 0.002, [0.03, front - 0.015]);
    for (x, z, radius) in [
        (-0.48, 0.28, 0.26),
        (0.48, 0.28, 0.32),
        (-0.48, 0.7, 0.34),
        (0.48, 0.7, 0.24),
    ] {
        it.cylinder(
            STEEL * 0.55,
            [x * half, z * depth],
            radius * half.min(0.5 * depth),
            [top, height],
        );
    }
    it.panel(
        BLACK,
        inset(x, 0.02),
        [0.2 * height, 0.82 * height],
        front + 0.002,
    );
    it.panel(
        rgb(0x4a4038),
        inset(x, 0.09),
        [0.3 * height, 0.66 * height],
        front + 0.004,
    );
    it.block(
        STEEL * 1.2,
        inset(x, 0.05),
        around(0.76 * height, 0.01),
        [front, depth],
    );
    for knob in [-0.7, -0.35, 0.35, 0.7] {
        it.block(
            BLACK,
            around(knob * half, 0.016),
            around(0.9 * height, 0.016),
            [front, front + 0.02],
        );
    }
}

pub fn fridge(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, split) = ([-half, half], 0.37 * height);
    let body = if it.is_in_fashion("steel") {
        STEEL * 1.15
    } else {
        WHITE
    };
    it.block(
        body * 0.9,
        inset(x, 0.004),
        [0.0, height - 0.004],
        [0.0, depth - 0.09],
    );
    for (y, grip) in [
        ([0.05, split - 0.005], split - 0.15),
        ([split + 0.005, height], split + 0.2),
    ] {
        it.cushion(body, x, y, [depth - 0.095, depth - 0.035], 0.015);
        it.block(
            STEEL * 0.7,
            around(0.06 - half, 0.01),
            around(grip, 0.11),
            [depth - 0.035, depth],
        );
    }
    for note in [0.0, 0.5] {
        let (color, level) = (it.accent(), height * (0.68 + 0.18 * it.random()));
        it.panel(
            color,
            around(note * half, 0.04),
            around(level, 0.05),
            depth - 0.033,
        );
    }
}

pub fn wall_cupboard(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, y) = ([-half, half], [0.0, height]);
    it.block(it.lacquer, x, y, [0.0, depth - 0.03]);
    it.fronts(
        it.lacquer,
        STEEL * 0.8,
        [x, y],
        depth - 0.03,
        [0.45, 9.0],
        0.2,
    );
}

pub fn hood(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    it.block(STEEL * 1.1, [-half, half], [0.0, 0.06], [0.0, depth]);
    it.block(
        STEEL,
        around(0.0, 0.42 * half),
        [0.06, height],
        [0.0, 0.55 * depth],
    );
}

pub fn kettle(it: &mut Workshop) {
    let ([half, height, depth], color) = (it.size, it.accent());
    let (middle, radii) = ([0.0, depth / 2.0], [0.75 * half, 0.375 * depth]);
    let shoulder = if it.random() < 0.5 { 0.6 } else { 1.0 };
    it.lathe(
        color,
        middle,
        radii,
        &[
            [0.95, 0.0],
            [1.0, 0.3 * height],
            [shoulder, 0.75 * height],
            [0.0, 0.85 * height],
        ],
    );
    it.cylinder(BLACK, middle, 0.016, [0.8 * height, height]);
    it.block(
        BLACK,
        [-half, half],
        around(0.6 * height, 0.008),
        around(middle[1], 0.015),
    );
}

pub fn fruit_bowl(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let profile = [
        [0.4, 0.0],
        [0.8, 0.25],
        [1.0, 0.6],
        [0.94, 0.6],
        [0.6, 0.25],
        [0.0, 0.2],
    ];
    it.lathe(
        CHINA,
        [0.0, depth / 2.0],
        [half, depth / 2.0],
        &profile.map(|[r, y]| [r, y * height]),
    );
    for (step, color) in [0xd8802c, 0xb83a2c, 0x9ab83e, 0xe0b838]
        .into_iter()
        .enumerate()
    {
        let way = turn(step as u32, 4) * 0.42;
        let middle = Vec3::new(way.x * half, 0.62 * height, depth / 2.0 * (1.0 + way.y));
        it.ball(
            rgb(color),
            middle,
            (0.29 * height).min(0.3 * half.min(depth / 2.0)),
        );
    }
}
