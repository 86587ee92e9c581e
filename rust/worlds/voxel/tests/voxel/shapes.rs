use glam::{DVec3, IVec3, Vec3, dvec3, ivec3};
use worldloom_voxel::mesher::{Mesher, Meshes};
use worldloom_voxel::presets::ids::*;
use worldloom_voxel::voxel::{FLIPPED, OPEN, Orientation, STAGE};
use worldloom_voxel::{AIR, BlockBox, Grid, Opacity, Palette, Voxel};

use crate::{endless, fill, yard};

fn all_voxels() -> Vec<Voxel> {
    let counts = [
        (STONE, 1),
        (GLASS, 1),
        (LEAVES, 1),
        (LOG, 8),
        (SLAB, 8),
        (STAIRS, 8),
        (ROOF, 8),
        (FENCE, 1),
        (PANE, 1),
        (POPPY, 1),
        (TORCH, 8),
        (LADDER, 4),
        (DOOR, 32),
    ];
    counts
        .into_iter()
        .flat_map(|(block, count)| (0..count).map(move |state| Voxel::new(block, state)))
        .collect()
}

/// Which of 12 × 12 points of the side between two blocks some faces cover, looking along `way`.
fn covered(triangles: impl Iterator<Item = [Vec3; 3]>, axis: usize, way: f32) -> [bool; 144] {
    let mut points = [false; 144];
    for [a, b, c] in triangles {
        let normal = (c - a).cross(b - a);
        if normal[axis] * way <= 0.0 || [a, b, c].iter().any(|it| (it[axis] - 1.0).abs() > 0.01) {
            continue;
        }
        for (index, is_covered) in points.iter_mut().enumerate() {
            let mut point = a;
            point[(axis + 1) % 3] = ((index % 12) as f32 + 0.43) / 12.0;
            point[(axis + 2) % 3] = ((index / 12) as f32 + 0.61) / 12.0;
            *is_covered |= [[a, b], [b, c], [c, a]]
                .iter()
                .all(|[from, to]| (point - *from).cross(*to - *from).dot(normal) >= 0.0);
        }
    }
    points
}

#[test]
fn no_pair_of_shapes_hides_a_face_that_can_be_seen_or_shows_one_behind_a_wall() {
    let (palette, voxels, mut mesher) = (
        Palette::new(&yard().blocks).unwrap(),
        all_voxels(),
        Mesher::default(),
    );
    let pairs = voxels
        .iter()
        .flat_map(|a| voxels.iter().map(move |b| [*a, *b]));
    for (pair, axis) in pairs.flat_map(|pair| (0..3).map(move |axis| (pair, axis))) {
        let places = [IVec3::ZERO, IVec3::AXES[axis]];
        let (mut grid, mut meshes) = (
            Grid::filled(BlockBox::spanning(places[0], places[1]).grown(1), AIR),
            Meshes::default(),
        );
        (0..2).for_each(|it| grid.set(places[it], pair[it]));
        mesher.add_detailed(
            &grid,
            &palette,
            || None,
            &|_| Vec3::ONE,
            IVec3::ZERO,
            &mut meshes,
        );
        let drawn = meshes.iter().flat_map(|mesh| {
            mesh.indices
                .as_chunks()
                .0
                .iter()
                .map(|it: &[u32; 3]| it.map(|it| mesh.positions[it as usize].into()))
        });
        let whole = [0, 1].map(|it| {
            match palette.model(pair[it], |offset| grid.get(places[it] + offset)) {
                Some(model) => {
                    let halves = model.faces.iter().flat_map(|face| {
                        [[0, 1, 2], [0, 2, 3]].map(|half| {
                            half.map(|corner| face.corners[corner] + places[it].as_vec3())
                        })
                    });
                    covered(halves, axis, [1.0, -1.0][it])
                }
                None => [true; 144],
            }
        });
        for (own, other) in [(0, 1), (1, 0)] {
            let shown = covered(drawn.clone(), axis, [1.0, -1.0][own]);
            let opacities = pair.map(|it| palette.opacity(it.block));
            let is_opaque = palette.kind(pair[other].block).pass == 0;
            // Of two see-through blocks that meet, at most one has a face there.
            let is_clear_pair = opacities[own] != Opacity::Air
                && opacities[other] >= opacities[own]
                || pair.map(|it| it.block) == [PANE; 2];
            for point in (0..144).filter(|it| whole[own][*it]) {
                assert!(
                    shown[point] || (whole[other][point] && (is_opaque || is_clear_pair)),
                    "{pair:?} along {axis} has a hole"
                );
                assert!(
                    !(shown[point] && is_opaque && whole[other] == [true; 144]),
                    "{pair:?} along {axis} has a hidden face"
                );
            }
        }
    }
}

#[test]
fn a_turned_or_mirrored_block_has_the_turned_or_mirrored_shape() {
    let palette = Palette::new(&yard().blocks).unwrap();
    let corners = |voxel, orientation: Orientation| {
        let faces = palette
            .model(voxel, |_| AIR)
            .into_iter()
            .flat_map(|it| &it.faces);
        let points = faces
            .flat_map(|it| it.corners)
            .map(|at| orientation.apply(((at - 0.5) * 160.0).round().as_ivec3()));
        std::collections::BTreeSet::from_iter(points.map(|it| it.to_array()))
    };
    for (voxel, way) in all_voxels()
        .into_iter()
        .flat_map(|it| (0..8).map(move |way| (it, Orientation::new(way, way > 3))))
    {
        assert_eq!(
            corners(palette.oriented(voxel, way), Orientation::default()),
            corners(voxel, way),
            "{voxel:?} {way:?}"
        );
    }
}

#[test]
fn a_ray_meets_the_shape_and_not_its_block() {
    let mut world = endless(yard());
    let height_of = |world: &worldloom_voxel::EditedWorld, x, z| {
        40.0 - world
            .raycast(dvec3(x, 40.0, z), DVec3::NEG_Y, 20.0, false)
            .unwrap()
            .distance
    };
    for (block, state, heights) in [
        (SLAB, 0, [0.5, 0.5]),
        (SLAB, FLIPPED, [1.0, 1.0]),
        (STAIRS, 0, [1.0, 0.5]),
        (STAIRS, 2, [0.5, 1.0]),
        (ROOF, 0, [0.875, 0.25]),
        (DOOR, 0, [1.0, 0.0]),
        (DOOR, OPEN, [0.0, 0.0]),
        (FENCE, 0, [0.0, 0.0]),
    ] {
        world
            .set_voxel(ivec3(0, 32, 0), Voxel::new(block, state))
            .unwrap();
        assert_eq!(
            [0.125, 0.75].map(|z| height_of(&world, 0.5, z) - 32.0),
            heights,
            "{block} in state {state}"
        );
    }
    world.set_block(ivec3(0, 32, -1), STONE).unwrap();
    assert_eq!(height_of(&world, 0.5, 0.125), 33.0, "a fence joins a wall");
    let hit = world
        .raycast(dvec3(5.0, 32.5, 0.5), DVec3::NEG_X, 9.0, false)
        .unwrap();
    assert_eq!(
        (hit.block, hit.normal, hit.distance),
        (FENCE, IVec3::X, 4.375)
    );
}

#[test]
fn a_floor_of_slabs_is_one_box_and_stairs_are_ramps() {
    let mut world = endless(yard());
    fill(&mut world, [1, 40, 1], [9, 40, 9], SLAB);
    fill(&mut world, [1, 42, 1], [2, 42, 1], STAIRS);
    fill(&mut world, [1, 44, 1], [9, 44, 9], TORCH);
    let solids = world.solids(ivec3(0, 2, 0));
    assert_eq!(
        solids.boxes,
        [[Vec3::new(1.0, 8.0, 1.0), Vec3::new(10.0, 8.5, 10.0)]]
    );
    assert_eq!((solids.cubes.len(), solids.hulls.len()), (0, 2));
}

#[test]
fn blocks_are_placed_as_a_player_means_them() {
    let (mut world, at) = (endless(yard()), ivec3(0, 32, 0));
    for (block, normal, state) in [
        (STAIRS, IVec3::Y, 3),
        (STAIRS, IVec3::NEG_Y, 3 | FLIPPED),
        (TORCH, IVec3::Y, 0),
        (TORCH, IVec3::X, 1 | FLIPPED),
        (LADDER, IVec3::Z, 0),
        (STONE, IVec3::Z, 0),
        (DOOR, IVec3::Y, 1),
    ] {
        world.place(at, block, normal, Vec3::X).unwrap();
        assert_eq!(world.voxel(at), Voxel::new(block, state));
    }
    world.place(at + IVec3::Z, DOOR, IVec3::Y, Vec3::X).unwrap();
    world.place(at - IVec3::Z, DOOR, IVec3::Y, Vec3::X).unwrap();
    assert_eq!(
        [1, -1].map(|z| world.voxel(at + IVec3::Z * z).state),
        [1, 1 | STAGE]
    );
    world.set_door_open(at + IVec3::Y, true).unwrap();
    assert_eq!(
        [0, 1].map(|y| world.voxel(at + IVec3::Y * y).state),
        [1 | OPEN, 1 | OPEN | FLIPPED]
    );
    world.remove(at).unwrap();
    assert_eq!([0, 1].map(|y| world.block(at + IVec3::Y * y)), [AIR; 2]);
    assert!(world.set_door_open(at, true).is_err());
    let refusal = world
        .place(at - 2 * IVec3::Y, DOOR, IVec3::Y, Vec3::X)
        .unwrap_err();
    assert!(refusal.to_string().contains("room"));
}
