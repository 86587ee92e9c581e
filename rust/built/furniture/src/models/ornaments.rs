//! What makes a room somebody's: rugs, pictures, plants, lamps and screens.

use glam::{Vec3, vec3};

use super::colors::{BLACK, BRASS, LEAF, STEEL, WHITE, rgb};
use super::workshop::{Workshop, around, inset, split, turn};

pub fn rug(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, z, ground) = ([-half, half], [0.0, depth], it.accent());
    let (pale, border) = (ground.lerp(WHITE, 0.6), 0.07 * depth.min(2.0 * half));
    it.block(ground * 0.8, x, [0.0, 0.4 * height], z);
    it.patch(pale, inset(x, border), 0.6 * height, inset(z, border));
    let (x, z) = (inset(x, 1.4 * border), inset(z, 1.4 * border));
    it.patch(ground, x, 0.8 * height, z);
    let is_striped = it.random() < 0.4;
    for x in split(x, 0.3) {
        if is_striped {
            it.patch(pale, inset(x, 0.35 * (x[1] - x[0])), height, z);
            continue;
        }
        for z in split(z, 0.3) {
            let ([x0, x1], [z0, z1]) = (inset(x, 0.04), inset(z, 0.04));
            let (across, along) = (x0.midpoint(x1), z0.midpoint(z1));
            let diamond = [[x0, along], [across, z0], [x1, along], [across, z1]];
            it.face(
                ground.lerp(pale, 0.6),
                Vec3::Y,
                diamond.map(|[x, z]| vec3(x, height, z)),
            );
        }
    }
}

/// Hills under a sun, or blocks of colour.
pub fn picture(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (x, y, frame) = (
        [-half, half],
        [0.0, height],
        if it.random() < 0.5 { BLACK } else { it.wood },
    );
    let layer = |number: u32| depth * (0.58 + 0.06 * number as f32);
    it.block(frame, x, y, [0.0, layer(0)]);
    it.panel(WHITE, inset(x, 0.022), inset(y, 0.022), layer(1));
    let (x, y) = (inset(x, 0.07), inset(y, 0.07));
    if it.random() < 0.3 {
        for x in split(x, 0.16) {
            let (cut, colors) = (
                y[0] + (y[1] - y[0]) * (0.2 + 0.6 * it.random()),
                [it.accent(), it.accent()],
            );
            it.panel(colors[0], x, [y[0], cut], layer(2));
            it.panel(colors[1], x, [cut, y[1]], layer(2));
        }
        return;
    }
    let (sky, land) = (it.accent().lerp(WHITE, 0.55), it.fabric * 0.8);
    let at = |across: f32, up: f32, number| {
        vec3(
            x[0] + (x[1] - x[0]) * across,
            y[0] + (y[1] - y[0]) * up,
            layer(number),
        )
    };
    it.panel(sky, x, y, layer(2));
    let sun = at(0.25 + 0.5 * it.random(), 0.74, 3);
    it.disc(rgb(0xf6e2a4), sun, 0.13 * (y[1] - y[0]).min(x[1] - x[0]));
    for ridge in 0..3 {
        let color = sky.lerp(land, 0.4 + 0.3 * ridge as f32);
        let tops: [f32; 5] =
            std::array::from_fn(|_| 0.44 - 0.18 * ridge as f32 + 0.24 * it.random());
        for step in 0..4 {
            let [left, right] = [step, step + 1].map(|it| it as f32 / 4.0);
            let corners = [
                (left, 0.0),
                (left, tops[step]),
                (right, tops[step + 1]),
                (right, 0.0),
            ];
            it.face(
                color,
                Vec3::Z,
                corners.map(|(across, up)| at(across, up, 4 + ridge)),
            );
        }
    }
}

pub fn clock(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (radius, middle) = (half.min(height / 2.0), |share: f32| {
        vec3(0.0, height / 2.0, depth * share)
    });
    it.disc(BLACK, middle(0.4), radius);
    it.disc(WHITE, middle(0.5), 0.88 * radius);
    for length in [0.5, 0.75] {
        let way = turn((12.0 * it.random()) as u32, 12) * radius;
        let hand = [
            way * length,
            way.perp() * 0.06,
            way * -0.12,
            way.perp() * -0.06,
        ];
        it.face(BLACK, Vec3::Z, hand.map(|it| middle(0.6) + it.extend(0.0)));
    }
}

pub fn plant(it: &mut Workshop) {
    const LEAVES: u32 = 26;
    let [half, height, depth] = it.size;
    let (middle, rim) = ([0.0, depth / 2.0], 0.26 * height);
    let pot = if it.random() < 0.5 {
        rgb(0xb4663e)
    } else {
        WHITE
    };
    let radii = [0.62 * half, 0.31 * depth];
    it.lathe(
        pot,
        middle,
        radii,
        &[[0.72, 0.0], [1.0, rim], [0.88, rim], [0.86, 0.9 * rim]],
    );
    it.lathe(
        rgb(0x3c2c22),
        middle,
        radii,
        &[[0.87, 0.9 * rim], [0.0, 0.9 * rim]],
    );
    it.cylinder(LEAF * 0.6, middle, 0.04 * half, [0.9 * rim, 0.85 * height]);
    let has_blades = it.random() < 0.4;
    for leaf in 0..LEAVES {
        // Eight steps of 21 are near the golden angle, so no leaf covers another.
        let (way, share) = (turn(8 * leaf, 21), (leaf + 1) as f32 / LEAVES as f32);
        let (out, across) = (
            vec3(way.x * half, 0.0, way.y * depth / 2.0),
            vec3(-way.y * half, 0.0, way.x * depth / 2.0),
        );
        let top = rim + (height - rim) * (0.25 + 0.75 * share);
        let foot = vec3(
            0.0,
            if has_blades {
                0.9 * rim
            } else {
                top - 0.17 * height
            },
            middle[1],
        );
        let tip = (foot + out * (1.0 - 0.5 * share * share)).with_y(top);
        let (belly, width) = (
            foot.lerp(tip, 0.55) + Vec3::Y * 0.03 * height,
            if has_blades { 0.14 } else { 0.28 },
        );
        let (color, normal) = (
            LEAF * (0.8 + 0.5 * it.random()),
            across.cross(tip - foot).normalize(),
        );
        for side in [-1.0, 1.0] {
            it.face(
                color,
                normal * side,
                [foot, belly + across * width, tip, belly - across * width],
            );
        }
    }
}

pub fn lamp(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    let (middle, radii) = ([0.0, depth / 2.0], [half, depth / 2.0]);
    let hem = height - (1.5 * half).min(0.45 * height);
    if height > 1.0 {
        let metal = if it.is_in_fashion("steel") {
            BLACK
        } else {
            BRASS
        };
        it.lathe(
            metal,
            middle,
            radii,
            &[[0.7, 0.0], [0.7, 0.02], [0.07, 0.03], [0.07, hem]],
        );
    } else {
        it.lathe(
            it.lacquer,
            middle,
            radii,
            &[
                [0.35, 0.0],
                [0.58, 0.4 * hem],
                [0.15, 0.85 * hem],
                [0.1, hem],
            ],
        );
    }
    let shade = [[0.0, hem], [1.0, hem], [0.65, height], [0.0, height]];
    it.glow(|it| it.lathe(rgb(0xf8deb0), middle, radii, &shade));
}

pub fn vase(it: &mut Workshop) {
    let ([half, height, depth], glaze, petals) =
        (it.size, it.accent(), it.accent().lerp(rgb(0xf08080), 0.4));
    let (neck, radius) = (
        vec3(0.0, 0.5 * height, depth / 2.0),
        (0.25 * half.min(depth / 2.0)).min(0.08 * height),
    );
    let profile = [
        [0.3, 0.0],
        [0.52, 0.4 * neck.y],
        [0.22, 0.85 * neck.y],
        [0.28, neck.y],
        [0.0, neck.y],
    ];
    it.lathe(glaze, [0.0, neck.z], [half, depth / 2.0], &profile);
    for way in (0..5).map(|step| turn(step, 5) * 0.62) {
        let head = neck
            + vec3(
                way.x * half,
                height * (0.24 + 0.17 * it.random()),
                way.y * depth / 2.0,
            );
        let across = vec3(-way.y, 0.0, way.x) * 0.01;
        for side in [-1.0, 1.0] {
            it.face(
                LEAF,
                vec3(way.x, 0.0, way.y).normalize() * side,
                [neck - across, head, neck + across],
            );
        }
        it.ball(petals, head, radius);
    }
}

pub fn books(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    for y in split([0.0, height], 0.033) {
        let (color, margin) = (it.accent(), 0.002 + 0.02 * it.random());
        let (x, z) = (around(0.0, half - margin), [margin, depth - margin]);
        it.block(color, x, y, z);
        it.panel(WHITE, inset(x, 0.004), inset(y, 0.005), z[1] + 0.002);
    }
}

pub fn coats(it: &mut Workshop) {
    let [half, height, depth] = it.size;
    it.block(it.wood, [-half, half], [height - 0.1, height], [0.0, 0.02]);
    for (hook, x) in split([-half, half], 0.27).enumerate() {
        let middle = x[0].midpoint(x[1]);
        it.block(
            BRASS,
            around(middle, 0.008),
            [height - 0.07, height - 0.04],
            [0.02, 0.5 * depth],
        );
        if hook == 0 || it.random() < 0.7 {
            let (color, hem) = (it.accent() * 0.85, 0.3 * height * it.random());
            let profile = [
                [0.0, hem],
                [1.0, hem],
                [0.92, 0.76 * height],
                [0.35, 0.88 * height],
                [0.0, 0.94 * height],
            ];
            it.lathe(
                color,
                [middle, depth / 2.0],
                [(x[1] - x[0]) / 2.0, depth / 2.0],
                &profile,
            );
        }
    }
}

fn screen(it: &mut Workshop, z: f32) {
    let [half, height, _] = it.size;
    let (x, y) = (
        [-half, half],
        [height - (1.16 * half).min(0.9 * height), height],
    );
    it.block(
        BLACK,
        around(0.0, 0.35 * half),
        [0.0, 0.012],
        around(z, 0.05),
    );
    it.block(
        BLACK,
        around(0.0, 0.03),
        [0.012, y[0]],
        [z - 0.015, z + 0.005],
    );
    it.block(BLACK, x, y, around(z, 0.015));
    it.panel(rgb(0x364352), inset(x, 0.012), inset(y, 0.012), z + 0.017);
}

pub fn television(it: &mut Workshop) {
    screen(it, it.size[2] / 2.0);
}

pub fn computer(it: &mut Workshop) {
    let [half, _, depth] = it.size;
    screen(it, 0.22 * depth);
    it.block(
        STEEL,
        [-0.85 * half, 0.5 * half],
        [0.0, 0.014],
        [0.68 * depth, depth],
    );
    it.cushion(
        BLACK,
        [0.65 * half, 0.88 * half],
        [0.0, 0.028],
        [0.72 * depth, 0.95 * depth],
        0.014,
    );
}
