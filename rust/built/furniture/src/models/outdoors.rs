//! What stands in squares, gardens and farmyards.

use glam::Vec3;

use super::colors::{BLACK, LEAF, WHITE, rgb};
use super::underground::STONE;
use super::workshop::{Span, Workshop, around, inset, split};

const WATER: Vec3 = rgb(0x4a7c8c);
const STRAW: Vec3 = rgb(0xc4a655);

/// Two slopes that are seen from both sides, with their ridge along x.
fn canopy(it: &mut Workshop, color: Vec3, x: Span, y: Span, z: Span) {
    let middle = z[0].midpoint(z[1]);
    for edge in z {
        let corners = [
            [x[0], y[0], edge],
            [x[1], y[0], edge],
            [x[1], y[1], middle],
            [x[0], y[1], middle],
        ]
        .map(Vec3::from);
        let up = Vec3::new(
            0.0,
            (edge - middle).abs(),
            (y[1] - y[0]) * (edge - middle).signum(),
        )
        .normalize();
        it.face(color, up, corners);
        it.face(color * 0.8, -up, corners);
    }
}

fn turned(it: &mut Workshop, color: Vec3, profile: &[Span]) {
    let [half, height, depth] = it.size;
    let profile = Vec::from_iter(profile.iter().map(|it| [it[0], it[1] * height]));
    it.lathe(color, [0.0, depth / 2.0], [half, depth / 2.0], &profile);
}

pub fn stall(it: &mut Workshop) {
    let ([half, height, depth], wood, cloth) = (it.size, it.wood, it.accent());
    let (x, z, top) = (
        around(0.0, half - 0.12),
        [0.45 * depth, depth - 0.2],
        0.34 * height,
    );
    it.legs(wood * 0.8, x, 0.82 * height, [0.2, z[1]], 0.07);
    it.block(wood, inset(x, 0.01), [0.1, top], inset(z, 0.01));
    for goods in split(inset(x, 0.08), 0.5) {
        let color = it.accent() * 1.1;
        it.cushion(
            color,
            inset(goods, 0.03),
            [top, top + 0.07 * height],
            inset(z, 0.08),
            0.06,
        );
    }
    for (stripe, x) in split([-half, half], 0.35).enumerate() {
        canopy(
            it,
            [cloth, WHITE][stripe % 2],
            x,
            [0.8 * height, height],
            [0.0, depth],
        );
    }
}

pub fn well(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    turned(
        it,
        STONE * 1.1,
        &[[0.8, 0.0], [0.8, 0.3], [0.6, 0.3], [0.6, 0.15]],
    );
    turned(it, WATER * 0.5, &[[0.6, 0.16], [0.0, 0.16]]);
    for side in [-0.7, 0.7] {
        it.block(
            wood * 0.7,
            around(side * half, 0.06),
            [0.3 * height, 0.94 * height],
            around(depth / 2.0, 0.06),
        );
    }
    it.block(
        wood,
        around(0.0, 0.7 * half),
        around(0.58 * height, 0.06),
        around(depth / 2.0, 0.055),
    );
    it.cylinder(
        wood * 0.8,
        [0.0, depth / 2.0],
        0.13,
        [0.4 * height, 0.5 * height],
    );
    canopy(
        it,
        rgb(0x7a4a38),
        [-half, half],
        [0.74 * height, height],
        [0.0, depth],
    );
}

pub fn fountain(it: &mut Workshop) {
    turned(
        it,
        STONE * 1.25,
        &[[1.0, 0.0], [1.0, 0.24], [0.86, 0.24], [0.86, 0.1]],
    );
    turned(it, WATER, &[[0.86, 0.18], [0.0, 0.18]]);
    turned(
        it,
        STONE * 1.3,
        &[
            [0.2, 0.1],
            [0.1, 0.3],
            [0.1, 0.5],
            [0.42, 0.62],
            [0.42, 0.66],
            [0.06, 0.64],
            [0.05, 0.85],
            [0.12, 0.92],
            [0.0, 1.0],
        ],
    );
}

pub fn cart(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood * 0.8);
    let (x, z, radius) = (
        [-half, 0.3 * half],
        [0.14, depth - 0.14],
        (0.44 * height).min(0.6 * half),
    );
    it.block(wood, x, [0.45 * height, 0.8 * height], z);
    it.cushion(
        STRAW,
        inset(x, 0.06),
        [0.75 * height, height],
        inset(z, 0.06),
        0.1,
    );
    for (side, sign) in [(0.05, -1.0), (depth - 0.05, 1.0)] {
        it.block(
            wood,
            [x[1], half],
            [0.45 * height, 0.5 * height],
            around(side - sign * 0.25, 0.03),
        );
        let hub = Vec3::new(x[0].midpoint(x[1]), radius, side);
        let rim = |size: f32, out: f32| {
            (0..12).map(move |step| {
                let way = glam::Vec2::from_angle(std::f32::consts::TAU * step as f32 / 12.0);
                hub + (way * size).extend(sign * out)
            })
        };
        it.face(BLACK * 1.5, Vec3::Z * sign, rim(radius, 0.02));
        it.face(BLACK * 1.5, Vec3::Z * -sign, rim(radius, 0.0));
        it.face(wood * 1.2, Vec3::Z * sign, rim(0.86 * radius, 0.04));
    }
    it.block(
        wood,
        around(0.8 * half, 0.03),
        [0.0, 0.45 * height],
        around(0.3, 0.03),
    );
}

pub fn haystack(it: &mut Workshop) {
    turned(
        it,
        STRAW,
        &[
            [0.85, 0.0],
            [1.0, 0.3],
            [0.8, 0.6],
            [0.35, 0.88],
            [0.0, 1.0],
        ],
    );
}

pub fn vegetable_bed(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood * 0.7);
    let (x, z, top) = ([-half, half], [0.0, depth], 0.4 * height);
    it.block(wood, x, [0.0, top], z);
    it.patch(rgb(0x4a3626), inset(x, 0.06), top + 0.01, inset(z, 0.06));
    for row in split(inset(z, 0.12), 0.5) {
        let color = LEAF * (0.9 + 0.5 * it.random());
        it.cushion(color, inset(x, 0.15), [top, height], inset(row, 0.08), 0.1);
    }
}

pub fn woodpile(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    it.block(
        wood * 0.4,
        [-half, half],
        [0.0, height],
        [0.0, depth - 0.01],
    );
    for (y, x) in
        split([0.0, height], 0.22).flat_map(|y| split([-half, half], 0.22).map(move |x| (y, x)))
    {
        let (color, radius) = (
            rgb(0xc8a46c) * (0.8 + 0.3 * it.random()),
            0.48 * (x[1] - x[0]).min(y[1] - y[0]),
        );
        it.disc(
            color,
            Vec3::new(x[0].midpoint(x[1]), y[0].midpoint(y[1]), depth),
            radius,
        );
    }
}

pub fn washing_line(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    for x in [[-half, 0.07 - half], [half - 0.07, half]] {
        it.block(wood * 0.8, x, [0.0, height], [0.0, depth]);
    }
    let (line, z) = (height - 0.08, around(depth / 2.0, 0.006));
    it.block(
        WHITE * 0.6,
        around(0.0, half - 0.07),
        [line, line + 0.012],
        z,
    );
    for x in split(around(0.0, half - 0.2), 0.75) {
        let color = if it.random() < 0.5 {
            WHITE
        } else {
            it.accent()
        };
        let hem = line * (0.5 + 0.25 * it.random());
        it.block(color, inset(x, 0.07), [hem, line], z);
    }
}
