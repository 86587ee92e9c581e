//! What stands in dungeons and caves.

use glam::Vec3;

use super::colors::{BLACK, BRASS, rgb};
use super::workshop::{Workshop, around, inset};

pub const STONE: Vec3 = rgb(0x8c877e);
const IRON: Vec3 = rgb(0x3c3c40);

pub fn flame(it: &mut Workshop, foot: Vec3, height: f32) {
    let tongue = [[0.4, 0.0], [1.0, 0.22], [0.6, 0.55], [0.0, 1.0]]
        .map(|[radius, share]| [radius, foot.y + share * height]);
    it.glow(|it| {
        it.lathe(
            rgb(0xffd870),
            [foot.x, foot.z],
            [0.26 * height; 2],
            &tongue[..2],
        );
        it.lathe(
            rgb(0xff9a30),
            [foot.x, foot.z],
            [0.26 * height; 2],
            &tongue[1..],
        );
    });
}

pub fn chest(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood * 0.75);
    let (x, z, seam) = (
        around(0.0, half - 0.01),
        [0.01, depth - 0.025],
        0.62 * height,
    );
    it.block(wood, x, [0.0, seam], z);
    it.cushion(wood * 1.12, x, [seam, height - 0.01], z, 0.06);
    for side in [-0.62, 0.62] {
        it.block(
            IRON,
            around(side * half, 0.035),
            [0.0, height],
            [0.0, depth - 0.015],
        );
    }
    it.block(BRASS, around(0.0, 0.05), around(seam, 0.07), [z[1], depth]);
}

pub fn torch(it: &mut Workshop) {
    let [_, height, depth] = it.size;
    let (z, head) = (0.62 * depth, 0.56 * height);
    it.block(IRON, around(0.0, 0.045), [0.05, 0.3], [0.0, 0.015]);
    it.block(IRON, around(0.0, 0.015), [0.16, 0.19], [0.015, z]);
    it.cylinder(it.wood * 0.6, [0.0, z], 0.022, [0.0, head - 0.08]);
    it.cylinder(BLACK, [0.0, z], 0.042, [head - 0.08, head]);
    flame(it, Vec3::new(0.0, head, z), (height - head).min(0.3));
}

pub fn brazier(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let bowl = [
        [0.6, 0.0],
        [0.14, 0.08],
        [0.12, 0.42],
        [0.8, 0.52],
        [1.0, 0.62],
        [0.85, 0.62],
        [0.0, 0.56],
    ];
    it.lathe(
        IRON,
        [0.0, depth / 2.0],
        [half, depth / 2.0],
        &bowl.map(|[radius, share]| [radius, share * height]),
    );
    for (x, z, size) in [
        (0.0, 0.0, 0.42),
        (0.36, 0.2, 0.26),
        (-0.36, 0.2, 0.3),
        (0.0, -0.4, 0.24),
    ] {
        flame(
            it,
            Vec3::new(x * half, 0.58 * height, (1.0 + z) * depth / 2.0),
            size * height.min(3.0 * half.min(depth)),
        );
    }
}

pub fn column(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    for y in [[0.0, 0.25], [height - 0.25, height]] {
        it.block(STONE, [-half, half], y, [0.0, depth]);
    }
    let shaft = [
        [0.92, 0.25],
        [0.72, 0.38],
        [0.66, height - 0.42],
        [0.92, height - 0.25],
    ];
    it.lathe(
        STONE * 1.08,
        [0.0, depth / 2.0],
        [half, depth / 2.0],
        &shaft,
    );
}

pub fn throne(it: &mut Workshop) {
    const GOLD: Vec3 = rgb(0xc89c38);
    const VELVET: Vec3 = rgb(0x8c1c24);
    let ([half, height, depth], wood) = (it.size, it.wood * 0.7);
    let [step, seat, arm] = [0.08, 0.27, 0.4].map(|it| it * height);
    let ([inner, outer], [back, front]) = ([0.42 * half, 0.6 * half], [0.14 * depth, 0.62 * depth]);
    it.block(STONE, [-half, half], [0.0, step], [0.0, depth]);
    it.block(wood, [-inner, inner], [step, seat], [back, 0.95 * front]);
    it.block(
        VELVET,
        [-inner, inner],
        [seat, seat + 0.03 * height],
        [back, front],
    );
    it.block(
        VELVET,
        [-inner, inner],
        [step, 0.82 * height],
        [0.3 * back, back],
    );
    it.block(
        GOLD,
        [-inner, inner],
        [0.82 * height, 0.88 * height],
        [0.2 * back, 1.1 * back],
    );
    it.block(
        GOLD,
        [-0.4 * inner, 0.4 * inner],
        [0.88 * height, height],
        [0.3 * back, back],
    );
    for x in [[-outer, -inner], [inner, outer]] {
        it.block(wood, x, [step, 0.9 * height], [0.1 * back, 1.2 * back]);
        it.block(
            GOLD,
            x,
            [0.9 * height, 0.95 * height],
            [0.1 * back, 1.2 * back],
        );
        it.block(wood, x, [step, arm], [1.2 * back, front]);
        it.block(GOLD, x, [arm, arm + 0.02 * height], [1.2 * back, front]);
    }
}

pub fn tomb(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, z) = ([-half, half], [0.0, depth]);
    it.block(STONE * 0.85, x, [0.0, 0.14 * height], z);
    it.block(
        STONE,
        inset(x, 0.08),
        [0.14 * height, 0.78 * height],
        inset(z, 0.08),
    );
    it.block(
        STONE * 1.15,
        inset(x, 0.03),
        [0.78 * height, 0.92 * height],
        inset(z, 0.03),
    );
    it.block(
        STONE * 1.25,
        inset(x, 0.3 * half),
        [0.92 * height, height],
        around(depth / 2.0, 0.06),
    );
    it.block(
        STONE * 1.25,
        around(0.4 * half, 0.06),
        [0.92 * height, 0.995 * height],
        inset(z, 0.2 * depth),
    );
}

pub fn banner(it: &mut Workshop) {
    let ([half, height, depth], cloth) = (it.size, it.fabric);
    let (side, z) = (half - 0.06, 0.6 * depth);
    it.block(IRON, [-half, half], [height - 0.04, height], [0.0, depth]);
    let outline = [
        [0.0, 0.0],
        [side, 0.16],
        [side, 0.97],
        [-side, 0.97],
        [-side, 0.16],
    ];
    it.face(
        cloth,
        Vec3::Z,
        outline.map(|[x, y]| Vec3::new(x, y * height, z)),
    );
    let lozenge = [[0.0, 0.4], [0.55, 0.58], [0.0, 0.76], [-0.55, 0.58]];
    it.face(
        BRASS * 1.1,
        Vec3::Z,
        lozenge.map(|[x, y]| Vec3::new(x * side, y * height, z + 0.004)),
    );
}

/// A tall spike in the middle, and smaller ones round it.
fn spikes(it: &mut Workshop, color: Vec3, profile: &[[f32; 2]]) {
    let [half, height, depth] = it.size;
    for [x, z, girth] in [
        [0.0, 0.0, 0.55],
        [0.55, 0.3, 0.36],
        [-0.5, 0.45, 0.3],
        [-0.3, -0.55, 0.38],
    ] {
        let top = height
            * if x == 0.0 {
                1.0
            } else {
                0.25 + 0.45 * it.random()
            };
        let (profile, tone) = (
            Vec::from_iter(profile.iter().map(|it| [it[0], it[1] * top])),
            0.8 + 0.2 * it.random(),
        );
        it.lathe(
            color * tone,
            [x * half, (1.0 + z) * depth / 2.0],
            [girth * half, girth * depth / 2.0],
            &profile,
        );
    }
}

pub fn stalagmites(it: &mut Workshop) {
    spikes(
        it,
        rgb(0x877c6c),
        &[
            [1.0, 0.0],
            [0.62, 0.15],
            [0.45, 0.45],
            [0.2, 0.8],
            [0.0, 1.0],
        ],
    );
}

pub fn crystals(it: &mut Workshop) {
    spikes(it, rgb(0x3f6f88), &[[0.7, 0.0], [0.5, 0.2]]);
    it.glow(|it| spikes(it, rgb(0x5cc0e8), &[[0.3, 0.0], [0.5, 0.72], [0.0, 1.0]]));
}
