//! The fittings of shops, inns, warehouses and barns.

use glam::Vec3;

use super::colors::{BLACK, BRASS, WHITE, rgb};
use super::underground::{STONE, flame};
use super::workshop::{Workshop, around, inset, split};

pub fn shelves(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    let x = around(0.0, half - 0.03);
    for side in [[-half, x[0]], [x[1], half]] {
        it.block(wood, side, [0.0, height], [0.0, depth]);
    }
    it.block(wood * 0.7, x, [0.0, height], [0.0, 0.02]);
    for y in split([0.1, height], 0.37) {
        let shelf = y[0] + 0.03;
        it.block(wood, x, [y[0], shelf], [0.02, depth]);
        for goods in split(inset(x, 0.02), 0.45) {
            let (color, top) = (
                it.accent() * 1.15,
                shelf + (y[1] - shelf) * (0.45 + 0.35 * it.random()),
            );
            let (width, z) = (0.1 + 0.08 * it.random(), [0.3 * depth, 0.9 * depth]);
            for packet in split(inset(goods, 0.015), width).map(|it| inset(it, 0.012)) {
                it.tube(color, packet, [shelf, top], z);
                it.patch(color * 0.9, packet, top, z);
                it.panel(
                    WHITE,
                    inset(packet, 0.012),
                    around(shelf.midpoint(top), 0.025),
                    z[1] + 0.002,
                );
            }
        }
    }
}

pub fn counter(it: &mut Workshop) {
    let ([half, height, depth], wood, paint) = (it.size, it.wood, it.lacquer);
    let (x, top) = (around(0.0, half - 0.04), 0.78 * height);
    it.block(paint * 0.85, x, [0.0, top - 0.05], [0.04, depth - 0.06]);
    for bay in split(inset(x, 0.04), 0.55) {
        it.block(
            paint,
            inset(bay, 0.04),
            [0.14, top - 0.14],
            [depth - 0.06, depth - 0.045],
        );
    }
    it.block(wood, [-half, half], [top - 0.05, top], [0.0, depth]);
    let till = around(0.55 * half, 0.17);
    it.block(
        BRASS * 0.8,
        till,
        [top, top + 0.12],
        [0.15 * depth, 0.7 * depth],
    );
    it.block(
        BLACK * 1.5,
        inset(till, 0.03),
        [top + 0.12, height],
        [0.45 * depth, 0.65 * depth],
    );
    for jar in split([-0.85 * half, -0.3 * half], 0.2) {
        let color = it.accent();
        it.cylinder(
            color,
            [jar[0].midpoint(jar[1]), 0.5 * depth],
            0.06,
            [top, top + 0.16],
        );
    }
}

pub fn produce(it: &mut Workshop) {
    const FRUIT: [u32; 5] = [0xc8402c, 0xe0902a, 0x7ea83c, 0xd8c444, 0x7a3c62];
    let ([half, height, depth], wood) = (it.size, it.wood);
    it.legs(wood * 0.7, [-half, half], 0.55 * height, [0.0, depth], 0.05);
    for (row, z) in split([0.0, depth], 0.45).enumerate() {
        let top = height * (0.88 - 0.2 * row as f32).max(0.6);
        for x in split([-half, half], 0.5) {
            let fruit = rgb(FRUIT[(it.random() * 4.999) as usize]);
            it.block(wood, inset(x, 0.01), [0.55 * height, top], inset(z, 0.01));
            it.cushion(
                fruit,
                inset(x, 0.04),
                [top - 0.04, top + 0.05],
                inset(z, 0.04),
                0.04,
            );
            for _ in 0..3 {
                let [along, back] =
                    [x, z].map(|[low, high]| low + (high - low) * (0.25 + 0.5 * it.random()));
                it.ball(fruit * 1.1, Vec3::new(along, top + 0.06, back), 0.045);
            }
        }
    }
}

pub fn form(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    it.block(wood, [-half, half], [height - 0.05, height], [0.0, depth]);
    for side in [-1.0, 1.0] {
        it.block(
            wood * 0.8,
            around(side * (half - 0.16), 0.025),
            [0.0, height - 0.05],
            [0.02, depth - 0.02],
        );
    }
}

pub fn fireplace(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    let (mouth, lintel) = (half - 0.32, 0.5 * height);
    it.block(STONE * 0.8, [-half, half], [0.0, 0.08], [0.0, depth]);
    for side in [[0.04 - half, -mouth], [mouth, half - 0.04]] {
        it.block(STONE * 1.15, side, [0.08, lintel], [0.0, depth - 0.08]);
    }
    it.niche(
        BLACK,
        around(0.0, mouth - 0.002),
        [0.082, lintel - 0.002],
        [0.02, depth - 0.1],
    );
    it.block(
        wood * 0.7,
        [-half, half],
        [lintel, lintel + 0.16],
        [0.0, depth],
    );
    it.block(
        STONE * 1.15,
        around(0.0, half - 0.2),
        [lintel + 0.16, height],
        [0.0, depth - 0.2],
    );
    it.block(
        wood * 0.4,
        around(0.0, 0.6 * mouth),
        [0.08, 0.18],
        around(0.5 * depth, 0.1),
    );
    for (x, size) in [(-0.35, 0.3), (0.0, 0.5), (0.35, 0.36)] {
        flame(it, Vec3::new(x * mouth, 0.16, 0.5 * depth), size);
    }
}

pub fn sacks(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    for (layer, y) in split([0.0, height], 0.25).enumerate() {
        for x in split(
            around(0.0, half * (1.0 - 0.25 * layer as f32).max(0.4)),
            0.5,
        ) {
            let color = rgb(0xb8a274) * (0.85 + 0.2 * it.random());
            it.cushion(color, x, y, [0.0, depth], 0.1);
        }
    }
}

pub fn bales(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    for (layer, y) in split([0.0, height], 0.45).enumerate() {
        for x in split(
            around(0.0, half * (1.0 - 0.25 * layer as f32).max(0.4)),
            0.9,
        ) {
            let color = rgb(0xcdb05c) * (0.85 + 0.2 * it.random());
            it.cushion(color, x, y, [0.0, depth], 0.05);
        }
    }
}
