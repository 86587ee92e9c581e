//! Thin stalactites, which are finer than the lattice. They hang from the vertices of a cave's roof,
//! so they go when it is dug away. Nothing collides with them.

use glam::{DVec2, Vec2, Vec3};
use rustc_hash::FxHashMap;
use worldloom_noise::Seed;

use crate::marching::{Maker, Surface};
use crate::samples::Tag;

const SIDES: u32 = 5;
/// They grow in clusters of about this width.
const CLUSTER: i64 = 5;
/// The open air is never nearer than this.
const LEAST_DEPTH: f32 = 3.0;

pub fn hang(surface: &mut Surface, origin: DVec2, density: f32) {
    let (seed, corner) = (Seed::new(0).derive("stalactites"), origin.as_i64vec2());
    let mut floors = FxHashMap::<[u32; 2], Vec<f32>>::default();
    for ([x, y, z], _) in surface
        .positions
        .iter()
        .zip(&surface.normals)
        .filter(|it| it.1[1] > 0.0)
    {
        floors
            .entry([x, z].map(|it| it.to_bits()))
            .or_default()
            .push(*y);
    }
    for vertex in 0..surface.positions.len() {
        let (root, mark) = (Vec3::from(surface.positions[vertex]), surface.marks[vertex]);
        let is_roof = mark.maker == Maker::Carved
            && mark.tag.has(Tag::CAVE)
            && surface.normals[vertex][1] < -0.6;
        if !is_roof || mark.depth < LEAST_DEPTH || root.x.fract() != 0.0 || root.z.fract() != 0.0 {
            continue;
        }
        let [x, z] = [corner.x + root.x as i64, corner.y + root.z as i64];
        let wetness = seed
            .at(x.div_euclid(CLUSTER), z.div_euclid(CLUSTER))
            .with(0)
            .unit();
        let draw = |n| seed.at(x, z).with(n).unit();
        if draw(1) >= density * wetness * wetness {
            continue;
        }
        let below = floors
            .get(&[root.x, root.z].map(f32::to_bits))
            .into_iter()
            .flatten();
        let headroom = below
            .map(|floor| root.y - floor)
            .filter(|it| *it > 0.0)
            .reduce(f32::min);
        // Its floor may be in another block.
        let longest = headroom.map_or(1.6, |it| (0.55 * (it - 2.5)).clamp(0.5, 5.0));
        let length = longest * (0.25 + 0.75 * draw(2) * draw(3).sqrt());
        let middle = root + Vec3::new(draw(4) - 0.5, 0.0, draw(5) - 0.5) * 0.5;
        let first = surface.push((middle - Vec3::Y * length).into(), [0.0, -1.0, 0.0], mark);
        // A ring in the rock, and a narrow one under it, give it a flared root.
        for (drop, radius) in [
            (-0.5, 0.25 + 0.12 * length),
            (0.25 * length, 0.06 + 0.055 * length),
        ] {
            for side in 0..SIDES {
                let way = Vec2::from_angle(
                    (side as f32 + draw(6)) * std::f32::consts::TAU / SIDES as f32,
                );
                let position = middle + Vec3::new(way.x * radius, -drop, way.y * radius);
                surface.push(
                    position.into(),
                    Vec3::new(way.x, -0.2, way.y).normalize().into(),
                    mark,
                );
            }
        }
        for side in 0..SIDES {
            let [a, b] = [side, (side + 1) % SIDES].map(|it| first + 1 + it);
            surface.indices.extend([
                a,
                a + SIDES,
                b,
                b,
                a + SIDES,
                b + SIDES,
                a + SIDES,
                first,
                b + SIDES,
            ]);
        }
    }
}
