//! A coconut palm: a bowed, ringed trunk under a fountain of fronds.

use glam::{Vec2, Vec3};
use worldloom_mesh::MeshData;

use super::atlas::{Atlas, LEAVES, Painter};
use super::bark::Bark;
use super::geometry::{Frond, Ring, limb, push_tube};
use super::occlusion::Canopy;
use super::{Draft, ModelShape};
use crate::color::hex;
use crate::dice::Dice;
use crate::math::{GOLDEN_ANGLE, bearing, heading, mix};
use crate::stroke::{Outline, Stroke};

const FRONDS: usize = 22;
const BARK: Bark = Bark {
    cells: [1, 9],
    furrow: 0x5f5140,
    ridge: 0x96866c,
};

pub fn palm(dice: &mut Dice, shape: ModelShape) -> Draft {
    let heart = Vec3::new(1.5, shape.height - 2.5, 0.3);
    let (mut near, mut middle) = (MeshData::default(), MeshData::default());
    for index in 0..FRONDS {
        let frond = frond(dice, index, heart);
        push_frond(&mut near, &frond, &[0.0, 0.18, 0.36, 0.52, 0.68, 0.84, 1.0]);
        push_frond(&mut middle, &frond, &[0.0, 0.52, 1.0]);
    }
    let canopy = Canopy::new(&near, 0.22);

    let radius = shape.trunk_radius;
    let stem = [
        Vec3::Y * 0.7,
        Vec3::new(0.1, heart.y * 0.5, 0.0),
        heart - Vec3::Y * 0.7,
    ];
    let mut trunk = vec![
        Ring {
            center: Vec3::NEG_Y * 1.5,
            radius: radius * 1.6,
        },
        Ring {
            center: Vec3::ZERO,
            radius: radius * 1.4,
        },
    ];
    trunk.extend(limb(stem, [radius * 0.95, radius * 0.6], 7));
    trunk.push(Ring {
        center: heart - Vec3::Y * 0.3,
        radius: radius * 1.1,
    });
    trunk.push(Ring {
        center: heart + Vec3::Y * 0.4,
        radius: 0.02,
    });
    push_tube(&mut near, &trunk, 9, 4.0);
    push_tube(
        &mut middle,
        &[
            trunk[0],
            trunk[3],
            trunk[6],
            Ring {
                center: heart,
                ..trunk[9]
            },
        ],
        4,
        4.0,
    );
    canopy.shade(&mut near, 0.65);
    canopy.shade(&mut middle, 0.65);

    let mut atlas = Atlas::new(1024);
    paint_frond(dice, &mut atlas.cutout(LEAVES));
    BARK.paint(dice, &mut atlas);
    Draft {
        near,
        middle,
        far: None,
        atlas,
    }
}

/// Young fronds stand up in the middle and old ones hang around them.
fn frond(dice: &mut Dice, index: usize, heart: Vec3) -> Frond {
    let age = index as f32 / (FRONDS - 1) as f32;
    let outward = bearing(index as f32 * GOLDEN_ANGLE + dice.signed() * 0.2);
    let half_length = mix(1.7, 2.3, (age * 3.0).min(1.0)) * dice.range(0.9, 1.08);
    let reach = |elevation: f32| {
        let slope = heading(elevation) * half_length;
        outward * slope.x + Vec3::Y * slope.y
    };
    let elevation = mix(1.35, -0.25, age) + dice.signed() * 0.1;
    let elbow = heart + reach(elevation);
    let tip = elbow + reach(elevation - dice.range(0.85, 1.2));
    let side = outward.cross(Vec3::Y) + Vec3::Y * dice.signed() * 0.25;
    Frond {
        spine: [heart, elbow, tip],
        side: side * 0.72,
        fold: mix(0.35, 0.9, age),
        flutter: 0.08,
    }
}

fn push_frond(mesh: &mut MeshData, frond: &Frond, rows: &[f32]) {
    let first = mesh.next_index();
    for &along in rows.iter().rev() {
        for across in [-1.0, 0.0, 1.0] {
            let mut vertex = frond.vertex(along, across);
            let from_heart = (vertex.position - frond.spine[0]).normalize_or_zero();
            vertex.normal = vertex.normal * 0.5 + from_heart * 0.6 + Vec3::Y * 0.5;
            vertex.push_to(mesh);
        }
    }
    mesh.push_grid(first, 3, rows.len() as u32);
}

fn paint_frond(dice: &mut Dice, painter: &mut Painter) {
    const LEAFLETS: usize = 32;
    let size = painter.size;
    let stem = Stroke::new(
        Outline::Blade,
        size * Vec2::new(0.5, 1.0),
        size * Vec2::new(0.0, -0.93),
        8.0,
    );
    let [dark, light, sunburnt] = [0x42652c, 0x66883a, 0x8c9848].map(hex);
    for leaflet in 0..LEAFLETS {
        for hand in [-1.0, 1.0] {
            let rank = (leaflet as f32 + dice.unit() * 0.5) / LEAFLETS as f32;
            let spread = (0.55 + rank * 2.0).min(1.0) * (1.0 - rank * rank * rank * 0.85);
            let reach = Vec2::new(
                hand * 0.48 * spread * dice.range(0.85, 1.0),
                -dice.range(0.06, 0.078),
            );
            let blade = Stroke::new(
                Outline::Blade,
                stem.point(mix(0.14, 0.99, rank)),
                reach * size,
                4.4,
            );
            let color = dark.lerp(light, dice.unit());
            let colors = [color * 0.9, color.lerp(sunburnt, dice.unit())];
            painter.leaf(blade.bowed(hand * 4.0), colors, dice.heading() * 0.2);
        }
    }
    painter.leaf(stem, [hex(0x85853f), hex(0x8fa04a)], Vec2::ZERO);
}
