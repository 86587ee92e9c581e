use glam::{IVec3, Vec3, ivec3};
use rustc_hash::FxHashMap;
use worldloom_noise::Seed;
use worldloom_voxel::mesher::{Mesher, Quad, standard_mesh};
use worldloom_voxel::presets::{self, ids};
use worldloom_voxel::{AIR, Block, BlockBox, Grid, Opacity, Palette};

use crate::{NEIGHBOURS, endless, preset, roll};

/// By the block's position and the face's direction: the block and its corners' darkness.
type Faces = FxHashMap<(IVec3, IVec3), (Block, [u8; 4])>;

fn palette() -> Palette {
    Palette::new(&presets::blocks()).unwrap()
}

/// Lumps of a random size, so that some grids have much to merge and others nothing.
fn random_grid(n: i64) -> Grid {
    const KINDS: [Block; 9] = [
        AIR,
        ids::STONE,
        AIR,
        ids::DIRT,
        ids::LEAVES,
        AIR,
        ids::WATER,
        ids::GLASS,
        60_000,
    ];
    let seed = Seed::new(n);
    let height = [3, 10, 34, 64, 65, 66][n as usize % 6];
    let size = ivec3(
        3 + roll(seed.with(0), 20),
        height,
        3 + roll(seed.with(1), 20),
    );
    let (lump, kinds) = (1 + roll(seed.with(2), 6), 2 + roll(seed.with(3), 8));
    Grid::from_fn(BlockBox::new(IVec3::NEG_ONE, size - 1), |at| {
        let speck = seed.at(at.x.into(), at.y.into()).with(at.z.into());
        let cell = at.div_euclid(IVec3::splat(lump)).as_i64vec3();
        let seed = if speck.unit() < 0.02 {
            speck
        } else {
            seed.at(cell.x, cell.z).with(cell.y)
        };
        KINDS[roll(seed.with(9), kinds) as usize]
    })
}

fn naive_faces(grid: &Grid, palette: &Palette, is_shaded: bool) -> Faces {
    let opacity = |at| palette.opacity(grid.get(at));
    let mut faces = Faces::default();
    for at in grid.area().grown(-1).positions() {
        for (face, normal) in NEIGHBOURS.into_iter().enumerate() {
            let [u, v] = [[1, 2], [0, 2], [1, 0]][face / 2].map(|axis| IVec3::AXES[axis]);
            let darkness = [(-u, -v), (u, -v), (u, v), (-u, v)].map(|(u, v)| {
                let around = [IVec3::ZERO, u + v, u, v];
                match around.map(|step| opacity(at + normal + step) >= Opacity::Cutout) {
                    _ if !is_shaded || opacity(at) < Opacity::Cutout => 0,
                    [true, true, ..] | [.., true, true] => 3,
                    blocked => blocked.map(u8::from).iter().sum(),
                }
            });
            if opacity(at) > opacity(at + normal) {
                faces.insert((at, normal), (grid.get(at), darkness));
            }
        }
    }
    faces
}

fn cover(quads: &[Quad], origin: IVec3, faces: &mut Faces) {
    for quad in quads {
        let ([u, v], [a, b, c, d]) = (quad.axes(), quad.darkness);
        assert!(
            quad.size[0] == 1 || (a, d) == (b, c),
            "stretches its shading: {quad:?}"
        );
        assert!(
            quad.size[1] == 1 || (a, b) == (d, c),
            "stretches its shading: {quad:?}"
        );
        let first = origin + IVec3::from(quad.first.map(i32::from));
        let mut size = IVec3::ONE;
        [size[u], size[v]] = quad.size.map(i32::from);
        for at in BlockBox::new(first, first + size).positions() {
            assert_eq!(
                faces.insert((at, quad.normal()), (quad.block, quad.darkness)),
                None
            );
        }
    }
}

#[test]
fn quads_cover_exactly_the_naive_faces() {
    let (mut mesher, palette) = (Mesher::default(), palette());
    for (n, grid) in (0..120).map(random_grid).enumerate() {
        let (mut shaded, mut bare) = (Faces::default(), Faces::default());
        cover(mesher.quads(&grid, &palette), IVec3::ZERO, &mut shaded);
        cover(mesher.bare_quads(&grid, &palette), IVec3::ZERO, &mut bare);
        assert!(shaded == naive_faces(&grid, &palette, true), "grid {n}");
        assert!(bare == naive_faces(&grid, &palette, false), "grid {n}");
    }
}

#[test]
fn chunks_meet_with_no_hidden_or_missing_face() {
    let world = endless(preset("basic"));
    let (area, palette) = (
        BlockBox::new(ivec3(-32, 32, -32), ivec3(32, 96, 32)),
        palette(),
    );
    let mut faces = Faces::default();
    for cube in area
        .cubes(16)
        .positions()
        .map(|key| BlockBox::cube(key, 16))
    {
        cover(
            Mesher::default().quads(&world.blocks(cube.grown(1)), &palette),
            cube.min,
            &mut faces,
        );
    }
    assert!(faces == naive_faces(&world.blocks(area.grown(1)), &palette, true));
}

#[test]
fn level_ground_is_one_quad() {
    let meshes = endless(preset("flat")).build_chunk(ivec3(-3, 0, 2)).meshes;
    assert_eq!(meshes.map(|mesh| mesh.triangle_count()), [2, 0, 0]);
}

#[test]
fn triangles_face_outwards_and_split_along_the_lighter_diagonal() {
    for grid in (0..12).map(random_grid) {
        for packed in Mesher::default().mesh(&grid, &palette()) {
            let mesh = standard_mesh(&packed, 1.0);
            for corners in mesh.indices.as_chunks::<3>().0 {
                let [a, b, c] = corners.map(|index| Vec3::from(mesh.positions[index as usize]));
                assert_eq!(
                    (c - a).cross(b - a).normalize(),
                    mesh.normals[corners[0] as usize].into()
                );
            }
            for (quad, indices) in packed.indices.chunks(6).enumerate() {
                let pair = |first: u32| {
                    [first % 2, first % 2 + 2].map(|corner| 4 * quad + corner as usize)
                };
                let darkness = |first| {
                    pair(first)
                        .map(|at| packed.uvs[at][1] as u32 % 4)
                        .iter()
                        .sum::<u32>()
                };
                assert!(
                    indices[0] == indices[3] && darkness(indices[0]) <= darkness(indices[0] + 1)
                );
            }
        }
    }
}

#[test]
fn each_kind_of_block_goes_in_its_own_pass() {
    for (block, pass) in [
        (ids::STONE, 0),
        (999, 0),
        (ids::LEAVES, 1),
        (ids::WATER, 2),
        (ids::GLASS, 2),
    ] {
        let area = BlockBox::cube(IVec3::ZERO, 1).grown(1);
        let grid = Grid::from_fn(area, |at| if at == IVec3::ZERO { block } else { AIR });
        let meshes = Mesher::default().mesh(&grid, &palette());
        assert_eq!(meshes[pass].triangle_count(), 12, "block {block}");
    }
}

#[test]
fn packing_loses_nothing() {
    let long_run = Grid::filled(BlockBox::cube(IVec3::ZERO, 66), 7);
    for grid in (0..12).map(random_grid).chain([long_run]) {
        assert!(grid.pack().unpack() == grid);
    }
}
