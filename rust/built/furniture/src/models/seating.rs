//! Beds, seats and tables.

use super::colors::{BLACK, BRASS, WHITE};
use super::workshop::{Workshop, around, inset, split};

pub fn bed(it: &mut Workshop) {
    let ([half, height, depth], wood, fabric) = (it.size, it.wood, it.fabric);
    let (x, top) = ([-half, half], 0.55 * height);
    it.legs(
        wood * 0.8,
        inset(x, 0.04),
        0.25 * top,
        [0.08, depth - 0.04],
        0.06,
    );
    it.block(
        wood,
        inset(x, 0.02),
        [0.25 * top, 0.6 * top],
        [0.04, depth - 0.02],
    );
    if it.is_in_fashion("padding") {
        for x in split(x, 0.4) {
            it.cushion(
                fabric.lerp(WHITE, 0.45),
                x,
                [0.25 * top, height],
                [0.0, 0.09],
                0.03,
            );
        }
    } else {
        it.block(
            wood * 0.88,
            inset(x, 0.03),
            [0.25 * top, height - 0.06],
            [0.01, 0.04],
        );
        for x in [[-half, 0.06 - half], [half - 0.06, half]] {
            it.tube(wood, x, [0.0, height - 0.05], [0.0, 0.06]);
        }
        it.block(wood, x, [height - 0.05, height], [0.0, 0.07]);
    }
    it.cushion(
        WHITE,
        inset(x, 0.04),
        [0.55 * top, top],
        [0.07, depth - 0.04],
        0.05,
    );
    for x in split(inset(x, 0.08), 0.7) {
        it.cushion(
            WHITE,
            inset(x, 0.03),
            [top - 0.01, top + 0.13],
            [0.12, 0.24 * depth],
            0.07,
        );
    }
    let fold = 0.3 * depth;
    it.cushion(
        fabric,
        inset(x, 0.012),
        [0.5 * top, top + 0.05],
        [fold, depth - 0.005],
        0.06,
    );
    it.cushion(
        fabric.lerp(WHITE, 0.75),
        x,
        [0.5 * top, top + 0.07],
        [fold - 0.02, fold + 0.24],
        0.06,
    );
    if it.random() < 0.7 {
        let throw = it.accent();
        it.cushion(
            throw,
            x,
            [0.45 * top, top + 0.065],
            [0.72 * depth, 0.92 * depth],
            0.055,
        );
    }
}

pub fn sofa(it: &mut Workshop) {
    let ([half, height, depth], fabric) = (it.size, it.fabric);
    let (x, seat) = ([-half, half], 0.54 * height);
    let arm = if it.is_in_fashion("padding") {
        0.2
    } else {
        0.12
    };
    it.legs(
        it.wood * 0.8,
        inset(x, 0.04),
        0.12,
        [0.04, depth - 0.06],
        0.05,
    );
    it.cushion(
        fabric * 0.85,
        inset(x, 0.06),
        [0.11, 0.68 * seat],
        [0.06, depth - 0.03],
        0.03,
    );
    it.cushion(
        fabric * 0.9,
        inset(x, 0.04),
        [0.1, 0.9 * height],
        [0.0, 0.2 * depth],
        0.05,
    );
    for x in [[-half, arm - half], [half - arm, half]] {
        it.cushion(fabric, x, [0.1, 0.75 * height], [0.01, depth - 0.01], 0.05);
    }
    for x in split(inset(x, arm), 0.62) {
        it.cushion(
            fabric * 1.1,
            x,
            [0.64 * seat, seat],
            [0.2 * depth, depth],
            0.05,
        );
        it.cushion(
            fabric * 1.06,
            x,
            [seat - 0.02, height],
            [0.14 * depth, 0.38 * depth],
            0.07,
        );
    }
    for side in [-1.0, 1.0].into_iter().filter(|_| half > 0.7) {
        let (color, x) = (it.accent(), around(side * (half - arm - 0.19), 0.18));
        it.cushion(
            color,
            x,
            [seat - 0.01, 0.93 * height],
            [0.36 * depth, 0.52 * depth],
            0.07,
        );
    }
}

pub fn chair(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    let (x, seat) = ([-half, half], 0.5 * height);
    it.legs(
        wood * 0.9,
        inset(x, 0.01),
        seat - 0.03,
        [0.0, depth - 0.01],
        0.035,
    );
    it.block(wood, x, [seat - 0.04, seat], [0.0, depth]);
    for x in [[0.01 - half, 0.045 - half], [half - 0.045, half - 0.01]] {
        it.block(wood * 0.9, x, [seat, height], [0.0, 0.035]);
    }
    if it.is_in_fashion("padding") {
        it.cushion(
            it.fabric,
            inset(x, 0.015),
            [seat - 0.01, seat + 0.04],
            [0.04, depth - 0.01],
            0.02,
        );
        it.cushion(
            it.fabric,
            inset(x, 0.04),
            [0.7 * height, height - 0.01],
            [0.0, 0.055],
            0.02,
        );
    } else {
        for share in [0.67, 0.8, 0.94] {
            it.block(
                wood,
                inset(x, 0.045),
                around(share * height, 0.028),
                [0.008, 0.028],
            );
        }
    }
}

pub fn stool(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    it.legs(
        it.wood * 0.9,
        around(0.0, 0.65 * half),
        height - 0.04,
        around(depth / 2.0, 0.32 * depth),
        0.032,
    );
    let profile = [
        [0.9, height - 0.05],
        [1.0, height - 0.02],
        [0.9, height],
        [0.0, height],
    ];
    it.lathe(it.fabric, [0.0, depth / 2.0], [half, depth / 2.0], &profile);
}

pub fn bench(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    let x = [-half, half];
    it.legs(wood * 0.9, x, height - 0.06, [0.0, depth], 0.04);
    it.block(wood, x, [height - 0.07, height - 0.04], [0.0, depth]);
    it.cushion(
        it.fabric,
        inset(x, 0.01),
        [height - 0.05, height],
        [0.01, depth - 0.01],
        0.02,
    );
    for pair in split(inset(x, 0.05), 0.27) {
        let color = it.accent() * 0.7;
        for x in split(inset(pair, 0.03), 0.1) {
            it.cushion(
                color,
                inset(x, 0.005),
                [0.0, 0.08],
                [0.15 * depth, 0.9 * depth],
                0.035,
            );
        }
    }
}

pub fn table(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    let (x, z, under) = ([-half, half], [0.0, depth], height - 0.035);
    it.legs(wood * 0.9, inset(x, 0.04), under, inset(z, 0.04), 0.055);
    it.tube(
        wood * 0.75,
        inset(x, 0.05),
        [under - 0.07, under],
        inset(z, 0.05),
    );
    it.cushion(wood, x, [under, height - 0.002], z, 0.008);
    if it.random() < 0.6 {
        let runner = it.accent();
        it.patch(
            runner,
            inset(x, 0.01),
            height,
            around(depth / 2.0, 0.19 * depth),
        );
    }
}

pub fn round_table(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (middle, radii, under) = ([0.0, depth / 2.0], [half, depth / 2.0], height - 0.035);
    it.lathe(
        it.wood * 0.8,
        middle,
        radii,
        &[[0.55, 0.0], [0.52, 0.025], [0.12, 0.07], [0.1, under]],
    );
    it.lathe(
        it.wood,
        middle,
        radii,
        &[[0.1, under], [1.0, under], [1.0, height], [0.0, height]],
    );
}

pub fn coffee_table(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    let (x, z) = ([-half, half], [0.0, depth]);
    let (frame, side) = if it.is_in_fashion("steel") {
        (BLACK, 0.02)
    } else {
        (wood * 0.9, 0.04)
    };
    it.legs(frame, inset(x, 0.02), height - 0.03, inset(z, 0.02), side);
    it.block(
        wood * 0.7,
        inset(x, 0.03),
        around(0.35 * height, 0.008),
        inset(z, 0.03),
    );
    it.cushion(wood, x, [height - 0.035, height], z, 0.008);
}

pub fn desk(it: &mut Workshop) {
    let ([half, height, depth], wood) = (it.size, it.wood);
    let (drawers, under, front) = ([0.35 * half, half - 0.02], height - 0.03, depth - 0.04);
    it.block(wood, [-half, half], [under, height], [0.0, depth]);
    it.block(
        wood * 0.9,
        [0.02 - half, 0.05 - half],
        [0.0, under],
        [0.0, front],
    );
    it.block(
        wood * 0.6,
        [0.05 - half, drawers[0]],
        [0.5 * height, under],
        [0.02, 0.04],
    );
    it.block(wood * 0.9, drawers, [0.0, under], [0.0, front]);
    it.fronts(
        wood,
        BRASS,
        [drawers, [0.05, under]],
        front,
        [1.0, 0.22],
        0.6,
    );
}
