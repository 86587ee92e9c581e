//! Caves, volumes, digs and holes.

mod caves;
mod digging;
mod joins;
mod shapes;

use glam::{DVec3, Vec3};
use worldloom_core::Cancel;
use worldloom_landscape::settings::*;
use worldloom_landscape::{Landscape, presets::PRESETS};
use worldloom_noise::Seed;
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::chunk::ChunkKey;
use worldloom_volume::chunk::Carved;
use worldloom_volume::digging::{Shape, Tool};
use worldloom_volume::settings::Volume;

use crate::{checked, flat, of_layers, rough};

type Triangle = [DVec3; 3];

fn preset(name: &str, seed: i64) -> Landscape {
    checked(TerrainSettings {
        seed,
        ..PRESETS.find(name).unwrap()
    })
    .unwrap()
}

/// Level, at a height of 5.
fn plain() -> Landscape {
    checked(of_layers(vec![flat(5.0).into()])).unwrap()
}

fn hills(seed: i64, volumes: Vec<Volume>) -> Landscape {
    let volume = VolumeSettings {
        volumes,
        ..VolumeSettings::default()
    };
    checked(TerrainSettings {
        seed,
        volume,
        ..of_layers(vec![rough().into()])
    })
    .unwrap()
}

/// Returns what was taken.
fn edit(land: &mut Landscape, shape: Shape, tool: Tool) -> Vec<(String, f32)> {
    let mut layers = land.edit_layers.clone();
    let outcome = land.field().edit(&mut layers[1], &shape, tool).unwrap();
    *land = land.with_edits(layers);
    outcome.taken
}

fn sphere(center: impl Into<DVec3>, radius: f64) -> Shape {
    Shape::sphere(center.into(), radius).unwrap()
}

/// Each part from -1 to 1.
fn random(seed: Seed) -> DVec3 {
    DVec3::from([0, 1, 2].map(|axis| f64::from(seed.with(axis).signed())))
}

/// Digs, fills and smooths near the ground within `reach` of `middle`.
fn ravage(land: &mut Landscape, middle: DVec3, reach: f64, seed: i64) {
    for number in 0..24 {
        let seed = Seed::new(seed).with(number);
        let mut at = middle + random(seed.with(0)) * reach;
        at.y = f64::from(land.height(at.x, at.z) + 7.0 * seed.with(1).signed());
        let shape = Shape::capsule(
            at,
            at + random(seed.with(2)) * 12.0,
            (1.0 + 6.0 * seed.unit()).into(),
        )
        .unwrap();
        edit(
            land,
            shape,
            [Tool::Dig, Tool::Fill(""), Tool::Dig, Tool::Smooth(1.0)][number as usize % 4],
        );
    }
}

fn key(level: u8, x: i32, z: i32) -> ChunkKey {
    ChunkKey {
        tile: Tile {
            exponent: 5 + level.max(1),
            x,
            z,
        },
        level,
    }
}

fn carve(land: &Landscape, key: ChunkKey, previous: Option<&Carved>) -> Carved {
    Cancel::never(|cancel| {
        land.field()
            .chunk(key, Extent::Endless, true, previous, cancel)
    })
}

/// All that is drawn, after this share of the slide to the next level.
fn drawn(land: &Landscape, key: ChunkKey, slide: f32) -> Vec<Triangle> {
    let (carved, [x, z]) = (carve(land, key, None), key.tile.origin());
    let ground = carved
        .ground
        .as_ref()
        .map_or(&carved.base.mesh, |it| &it.content);
    let mut triangles = Vec::new();
    for mesh in carved
        .volumes
        .iter()
        .map(|it| &it.content.mesh)
        .chain([ground])
    {
        let place = |index: u32| {
            let slid = Vec3::from(mesh.positions[index as usize])
                + Vec3::Y * slide * mesh.uv2s[index as usize][0];
            slid.as_dvec3() + DVec3::new(x as f64, 0.0, z as f64)
        };
        triangles.extend(
            mesh.indices
                .as_chunks()
                .0
                .iter()
                .map(|it: &[u32; 3]| it.map(place)),
        );
    }
    triangles
}

/// The distance to the first triangle, and whether it faces the ray.
fn first_hit(triangles: &[Triangle], origin: DVec3, direction: DVec3) -> Option<(f64, bool)> {
    let hit = |[a, b, c]: &Triangle| {
        let normal = (c - a).cross(b - a);
        let distance = (a - origin).dot(normal) / direction.dot(normal);
        let point = origin + direction * distance;
        let is_inside = [(a, b), (b, c), (c, a)]
            .iter()
            .all(|(from, to)| (point - *from).cross(*to - *from).dot(normal) >= 0.0);
        (distance > 0.0 && is_inside).then_some((distance, direction.dot(normal) < 0.0))
    };
    // Of two caps that lie back to back, the one that faces the ray is seen.
    let order = |hit: &(f64, bool)| hit.0 - 1e-4 * f64::from(u8::from(hit.1));
    triangles
        .iter()
        .filter_map(hit)
        .min_by(|a, b| order(a).total_cmp(&order(b)))
}
