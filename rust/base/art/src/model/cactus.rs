//! A saguaro: ribbed columns with rounded tips.

use std::f32::consts::PI;

use glam::{Vec2, Vec3};
use worldloom_mesh::MeshData;

use super::atlas::{Atlas, AtlasRect, Texel};
use super::geometry::{Ring, limb, push_tube};
use super::{Draft, ModelShape};
use crate::color::hex;
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{bearing, heading, smoothstep};

const RIBS: f32 = 14.0;

/// The bearing in radians, the reach in metres, and the heights of the joint and the tip as shares
/// of the whole.
const ARMS: [(f32, f32, f32, f32); 3] = [
    (1.4, 0.95, 0.36, 0.78),
    (4.5, 0.85, 0.47, 0.7),
    (3.0, 0.72, 0.56, 0.86),
];

pub fn cactus(dice: &mut Dice, shape: ModelShape) -> Draft {
    let mut atlas = Atlas::new(512);
    paint_ribs(dice, &mut atlas);
    Draft {
        near: columns(shape, 12, 6, &[0.0, 0.55, 1.05, PI / 2.0]),
        middle: columns(shape, 6, 2, &[0.3, PI / 2.0]),
        far: None,
        atlas,
    }
}

/// `dome` lists the latitudes of the rings that close each tip.
fn columns(shape: ModelShape, sides: u32, segments: usize, dome: &[f32]) -> MeshData {
    let mut mesh = MeshData::default();
    let mut push_column = |curve: [Vec3; 3], radii: [f32; 2], tip: Vec3| {
        let mut rings = limb(curve, radii, segments);
        let radius = radii[1] * 0.94;
        rings.extend(dome.iter().map(|&latitude| {
            let point = heading(latitude) * radius;
            Ring {
                center: tip + Vec3::Y * (point.y - radius),
                radius: point.x.max(0.005),
            }
        }));
        push_tube(&mut mesh, &rings, sides, 2.2);
    };
    let radius = shape.trunk_radius;
    let trunk = [-1.0, 1.0, shape.height * 0.7].map(|y| Vec3::Y * y);
    push_column(trunk, [radius * 0.85, radius], Vec3::Y * shape.height);
    for (angle, reach, joint, tip) in ARMS {
        let (outward, joint) = (bearing(angle) * reach, Vec3::Y * joint * shape.height);
        let curve = [
            joint,
            joint + outward - Vec3::Y * 0.1,
            joint + outward + Vec3::Y * 0.65,
        ];
        push_column(
            curve,
            [radius * 0.52, radius * 0.7],
            outward * 1.04 + Vec3::Y * tip * shape.height,
        );
    }
    for (position, [shade, _]) in mesh.positions.iter().zip(&mut mesh.uv2s) {
        *shade = 0.4 * smoothstep(shape.height, 0.0, position[1]);
    }
    mesh
}

fn paint_ribs(dice: &mut Dice, atlas: &mut Atlas) {
    let girth = atlas.size / 4;
    let mottling = Field::noise(dice.seed(), girth, [5, 3], 3, 0.6);
    let [groove, ridge, spines] = [0x3f5a38, 0x718c54, 0xc4bd92].map(hex);
    let upper_half = AtlasRect {
        corner: Vec2::ZERO,
        size: Vec2::new(1.0, 0.5),
    };
    atlas.fill(upper_half, |x, y| {
        let rib = heading(x as f32 / girth as f32 * RIBS * 2.0 * PI);
        let skin = groove.lerp(ridge, 0.6 + rib.x * 0.4) * (1.0 + mottling.at(x, y) * 0.15);
        let prickle = if y % 7 < 2 {
            smoothstep(0.6, 1.0, rib.x) * 0.6
        } else {
            0.0
        };
        Texel::opaque(
            skin.lerp(spines, prickle),
            Vec2::new(-rib.y * 0.6, 0.0),
            1.0 - prickle,
        )
    });
}
