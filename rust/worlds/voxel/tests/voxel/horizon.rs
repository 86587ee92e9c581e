use glam::{DVec3, IVec2, Vec3, Vec3Swizzles, ivec3};
use worldloom_noise::Seed;
use worldloom_stream::Tile;
use worldloom_voxel::presets::ids::*;
use worldloom_voxel::settings::WorldSettings;
use worldloom_voxel::{AIR, EditedWorld};

use crate::{endless, fill, preset, yard};

/// Each face of some tiles as a box, with its number, its layer and whether it is water.
struct Faces(Vec<([Vec3; 2], usize, u16, bool)>);

impl Faces {
    fn of(world: &EditedWorld, tiles: &[(u8, i32, i32)]) -> Self {
        let mut faces = Vec::new();
        for tile in tiles
            .iter()
            .map(|&(exponent, x, z)| Tile { exponent, x, z })
        {
            let corner = Vec3::new(tile.origin()[0] as f32, 0.0, tile.origin()[1] as f32);
            for (pass, mesh) in world.build_far_tile(tile).meshes.iter().enumerate() {
                for (quad, uvs) in mesh.positions.chunks(4).zip(mesh.uvs.chunks(4)) {
                    let code = uvs[0][0] as usize;
                    faces.push((
                        [0, 2].map(|it| Vec3::from(quad[it]) + corner),
                        code / 2048 % 8,
                        code as u16 % 2048,
                        pass == 1,
                    ));
                }
            }
        }
        Self(faces)
    }

    /// The distance to the first face along a ray, whether that is its front, and its layer.
    fn hit(&self, origin: Vec3, way: Vec3, hits_water: bool) -> Option<(f32, bool, u16)> {
        let hit = |&([min, max], face, layer, is_water): &([Vec3; 2], usize, u16, bool)| {
            let distance = (min[face / 2] - origin[face / 2]) / way[face / 2];
            let point = origin + way * distance;
            let is_on = distance > 0.0
                && point.cmpge(min - 1e-3).all()
                && point.cmple(max + 1e-3).all()
                && (hits_water || !is_water);
            is_on.then_some((distance, (way[face / 2] < 0.0) == (face % 2 == 1), layer))
        };
        self.0.iter().filter_map(hit).min_by(|a, b| {
            (a.0 - 0.01 * f32::from(u8::from(a.1)))
                .total_cmp(&(b.0 - 0.01 * f32::from(u8::from(b.1))))
        })
    }

    fn top(&self, x: i32, z: i32) -> Option<(i32, u16)> {
        let hit = self.hit(
            Vec3::new(x as f32 + 0.5, 1000.0, z as f32 + 0.5),
            Vec3::NEG_Y,
            true,
        )?;
        Some(((1000.0 - hit.0).round() as i32, hit.2))
    }
}

fn layer(world: &EditedWorld, block: u16) -> u16 {
    world
        .generated
        .palette()
        .layer(block, worldloom_art::Side::Top)
}

#[test]
fn tiles_of_different_levels_leave_no_crack() {
    let world = endless(preset("overworld"));
    // A mountain, with fine tiles in a corner of coarse ones.
    let fine = [
        (6, -28, 52),
        (6, -27, 52),
        (6, -28, 53),
        (6, -27, 53),
        (7, -13, 26),
        (7, -14, 27),
        (7, -13, 27),
    ];
    let faces = Faces::of(
        &world,
        &[
            &fine[..],
            &[(8, -8, 13), (8, -8, 12), (8, -7, 12), (9, -3, 6)],
        ]
        .concat(),
    );
    for seed in (0..400).map(Seed::new) {
        let along = 256.0 * seed.unit();
        let [x, z] = [
            [-1792.0, 3328.0 + along],
            [-1792.0 + along, 3328.0],
            [-1536.0, 3328.0 + along],
            [-1664.0, 3328.0 + along],
        ][seed.bits() as usize % 4];
        let z = z.clamp(3328.0, 3570.0);
        let target = Vec3::new(
            x,
            world
                .generated
                .surface_height(Vec3::new(x, 0.0, z).xz().as_ivec2()) as f32,
            z,
        );
        let way = Vec3::new(seed.with(1).signed(), -1.5, 0.2 * seed.with(2).unit()).normalize();
        let hit = faces.hit(target - way * 250.0, way, false);
        assert!(hit.is_some_and(|it| it.1), "towards {target}: {hit:?}");
    }
}

#[test]
fn the_finest_tiles_have_the_heights_and_blocks_of_the_world() {
    for name in ["overworld", "basic", "floating_islands"] {
        let mut settings = WorldSettings {
            trees: Vec::new(),
            structures: Vec::new(),
            ..preset(name)
        };
        settings.caves.caves_enabled = false;
        settings
            .climate
            .biomes
            .iter_mut()
            .for_each(|it| (it.trees, it.plants) = Default::default());
        let world = endless(settings);
        let (faces, mut alike, mut count) = (Faces::of(&world, &[(7, 0, 0), (7, 1, -1)]), 0, 0);
        for IVec2 { x, y: z } in (0..256)
            .map(|it| IVec2::new(it % 16, it / 16) * 8 + 1)
            .flat_map(|it| [it, it + IVec2::new(128, -128)])
        {
            let hit = world.raycast(
                ivec3(x, 999, z).as_dvec3() + 0.5,
                DVec3::NEG_Y,
                2000.0,
                true,
            );
            assert_eq!(
                faces.top(x, z).map(|it| it.0),
                hit.map(|it| it.position.y + 1),
                "{name} at {x}, {z}"
            );
            count += usize::from(hit.is_some());
            alike += usize::from(
                hit.is_some_and(|it| faces.top(x, z).unwrap().1 == layer(&world, it.block)),
            );
        }
        assert!(
            count > 100 && alike * 10 > count * 9,
            "{name}: {alike} of {count}"
        );
    }
}

#[test]
fn the_farthest_tiles_show_forests_water_villages_and_islands() {
    let world = endless(preset("overworld"));
    let faces = Faces::of(&world, &[(11, -1, -1), (11, -1, 0)]);
    for block in [LEAVES, NEEDLES, WATER, SAND, ROOF] {
        assert!(
            faces
                .0
                .iter()
                .filter(|it| it.2 == layer(&world, block))
                .count()
                > 20,
            "{block}"
        );
    }
    let islands = Faces::of(&endless(preset("floating_islands")), &[(11, 0, 0)]);
    assert!(
        islands
            .0
            .iter()
            .filter(|it| it.1 == 2 && it.0[0].y > 100.0)
            .count()
            > 50
    );
}

#[test]
fn every_level_shows_a_thin_tower_and_a_wide_pit() {
    let mut world = endless(yard());
    fill(&mut world, [5, 32, 5], [5, 90, 5], BRICK);
    fill(&mut world, [12, 20, 12], [60, 31, 60], AIR);
    for exponent in 6..=11 {
        let faces = Faces::of(&world, &[(exponent, 0, 0)]);
        assert_eq!(faces.top(5, 5), Some((91, layer(&world, BRICK))));
        assert_eq!(
            [
                faces.top(6, 5).unwrap().0 <= 32,
                faces.top(40, 40).unwrap().0 == 20
            ],
            [true; 2]
        );
    }
}
