//! Cupboards, shelves and boxes.

use glam::Vec3;

use super::colors::{BLACK, BRASS, STEEL, WHITE, rgb};
use super::workshop::{Span, Workshop, around, inset, split};

const CARDBOARD: Vec3 = rgb(0xb08d5e);

/// A carcass on legs, with fronts of about `size`.
fn cabinet(it: &mut Workshop, legs: f32, size: Span) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    let (x, y, front) = (
        around(0.0, half - 0.01),
        [legs, height - 0.025],
        depth - 0.03,
    );
    let color = if it.is_in_fashion("lacquer") {
        it.lacquer
    } else {
        wood
    };
    it.legs(wood * 0.7, inset(x, 0.02), legs, [0.02, front - 0.02], 0.04);
    it.block(wood * 0.94, x, y, [0.0, front]);
    it.block(wood, [-half, half], [y[1], height], [0.0, depth - 0.01]);
    let handle = if it.is_in_fashion("steel") {
        BLACK
    } else {
        BRASS
    };
    it.fronts(
        color,
        handle,
        [inset(x, 0.015), inset(y, 0.012)],
        front,
        size,
        0.52,
    );
}

pub fn wardrobe(it: &mut Workshop) {
    cabinet(it, 0.06, [0.45, 9.0]);
}

pub fn drawers(it: &mut Workshop) {
    cabinet(it, 0.11, [0.9, 0.2]);
}

pub fn sideboard(it: &mut Workshop) {
    cabinet(it, 0.12, [0.48, 9.0]);
}

pub fn bookcase(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    let x = around(0.0, half - 0.025);
    for side in [[-half, x[0]], [x[1], half]] {
        it.block(wood, side, [0.0, height], [0.0, depth]);
    }
    it.block(wood, x, [height - 0.025, height], [0.0, depth]);
    for y in split([0.0, height - 0.025], 0.36) {
        let shelf = y[0] + 0.03;
        it.panel(wood, x, [y[0], shelf], depth);
        it.niche(
            wood * 0.7,
            inset(x, 0.001),
            [shelf, y[1] - 0.001],
            [0.01, depth],
        );
        let (mut left, end) = (x[0] + 0.005, x[1] - 1.1 * half * it.random() * it.random());
        while left + 0.09 < end {
            let (width, color) = (0.035 + 0.05 * it.random(), it.accent());
            let top = shelf + (y[1] - shelf) * (0.6 + 0.28 * it.random());
            let (spine, front) = (
                [left, left + width - 0.003],
                depth * (0.8 + 0.1 * it.random()),
            );
            it.tube(color, spine, [shelf, top], [0.02, front]);
            it.patch(WHITE * 0.8, spine, top, [0.02, front]);
            left += width;
        }
    }
}

pub fn rack(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, z) = ([-half, half], [0.0, depth]);
    let frame = if it.is_in_fashion("steel") {
        STEEL * 0.7
    } else {
        it.wood
    };
    it.legs(frame, x, height, z, 0.035);
    for y in split([0.1, height], 0.45) {
        let shelf = y[0] + 0.025;
        it.block(frame * 1.1, inset(x, 0.005), [y[0], shelf], inset(z, 0.005));
        for x in split(inset(x, 0.04), 0.36) {
            let (choice, room) = (it.random(), y[1] - shelf);
            if choice < 0.55 {
                let (top, color) = (
                    shelf + room * (0.45 + 0.7 * choice),
                    CARDBOARD * (0.85 + 0.3 * it.random()),
                );
                it.block(color, inset(x, 0.02), [shelf, top], inset(z, 0.04));
                it.panel(
                    WHITE,
                    around(x[0].midpoint(x[1]), 0.05),
                    around(shelf.midpoint(top), 0.025),
                    depth - 0.037,
                );
            } else if choice < 0.8 {
                let color = it.accent();
                it.cylinder(
                    color,
                    [x[0].midpoint(x[1]), depth / 2.0],
                    0.24 * depth.min(0.45),
                    [shelf, shelf + 0.5 * room],
                );
            }
        }
    }
}

pub fn wooden_crate(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, z, wood) = (
        [-half, half],
        [0.0, depth],
        CARDBOARD * (0.85 + 0.25 * it.random()),
    );
    it.block(
        wood * 0.35,
        inset(x, 0.02),
        [0.0, height - 0.02],
        inset(z, 0.02),
    );
    it.legs(wood * 0.85, x, height - 0.015, z, 0.055);
    for y in split([0.0, height - 0.015], 0.13) {
        let shade = 0.9 + 0.15 * it.random();
        it.tube(
            wood * shade,
            inset(x, 0.012),
            inset(y, 0.005),
            inset(z, 0.012),
        );
    }
    for z in split(z, 0.13) {
        it.block(wood, x, [height - 0.015, height], inset(z, 0.004));
    }
}

pub fn barrel(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (middle, radii) = ([0.0, depth / 2.0], [half, depth / 2.0]);
    let staves = [
        [0.8, 0.0],
        [0.97, 0.33],
        [0.97, 0.67],
        [0.8, 1.0],
        [0.73, 1.0],
        [0.73, 0.96],
        [0.0, 0.96],
    ];
    let hoops = [
        [[0.86, 0.07], [0.89, 0.13]],
        [[0.99, 0.33], [0.99, 0.38]],
        [[0.99, 0.62], [0.99, 0.67]],
        [[0.89, 0.87], [0.86, 0.93]],
    ];
    let high = |[radius, share]: Span| [radius, share * height];
    it.lathe(it.wood, middle, radii, &staves.map(high));
    for hoop in hoops {
        it.lathe(BLACK * 1.6, middle, radii, &hoop.map(high));
    }
}

pub fn mailboxes(it: &mut Workshop) {
    let ([half, height, depth], color) = (it.size, it.fabric);
    let (x, y, front) = ([-half, half], [0.0, height], depth - 0.004);
    it.block(color * 0.6, x, y, [0.0, front]);
    for x in split(x, 0.3) {
        for y in split(y, 0.22) {
            it.panel(color, inset(x, 0.008), inset(y, 0.008), depth - 0.002);
            it.panel(BLACK, inset(x, 0.04), around(y[1] - 0.05, 0.008), depth);
            it.panel(
                WHITE,
                [x[0] + 0.04, x[0] + 0.13],
                around(y[0] + 0.06, 0.015),
                depth,
            );
        }
    }
}
