//! Meshes join up, within a level of detail and between levels.

use glam::{Vec3, Vec3Swizzles};
use worldloom_landscape::settings::TerrainSettings;
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::HeightField;
use worldloom_terrain::chunk::{BORDER, Chunk, Lod};

use crate::{checked, chunk, everything};

/// The ground of a chunk, with each vertex slid `slides` levels coarser.
fn ground(chunk: &Chunk, slides: usize) -> HeightField {
    let mesh = &chunk.mesh;
    let width = mesh
        .positions
        .iter()
        .take_while(|vertex| vertex[2] == 0.0)
        .count();
    let is_in_order = |pair: &&[[f32; 3]]| (pair[0][2], pair[0][0]) < (pair[1][2], pair[1][0]);
    let count = 1 + mesh.positions.windows(2).take_while(is_in_order).count();
    let height =
        |index: usize| mesh.positions[index][1] + mesh.uv2s[index][..slides].iter().sum::<f32>();
    HeightField {
        xs: (0..width).map(|index| mesh.positions[index][0]).collect(),
        zs: (0..count)
            .step_by(width)
            .map(|index| mesh.positions[index][2])
            .collect(),
        heights: (0..count).map(height).collect(),
    }
}

#[test]
fn a_chunk_that_has_slid_is_its_parent() {
    let terrain = checked(everything()).unwrap();
    for (exponent, extent) in [
        (6, Extent::Endless),
        (9, Extent::Endless),
        (7, Extent::Bounded([101, 77])),
    ] {
        let tile = Tile {
            exponent,
            x: 0,
            z: 0,
        };
        let parent = chunk(&terrain, tile, extent);
        for child in tile
            .children()
            .into_iter()
            .filter(|child| extent.clip(*child).is_some())
        {
            let [left, top] = child.origin().map(|part| part as f32);
            let own = chunk(&terrain, child, extent);
            for slides in [0, 1] {
                let (fine, coarse) = (ground(&own, slides + 1), ground(&parent, slides));
                for (x, z) in fine
                    .zs
                    .iter()
                    .flat_map(|&z| fine.xs.iter().map(move |&x| (x, z)))
                {
                    let gap = fine.height_at(x, z) - coarse.height_at(left + x, top + z);
                    // Only at the parent's own vertices in the cut cells of a world's edge.
                    let is_cut = slides == 1
                        && extent != Extent::Endless
                        && (left + x > 96.0 || top + z > 72.0);
                    assert!(is_cut || gap.abs() < 1e-3, "{child:?} at {x}, {z}: {gap}");
                }
            }
        }
    }
}

#[test]
fn slides_end_before_a_swap_and_start_after_one() {
    for lod in [1.0, 4.0].map(Lod::new) {
        let [start, end] = lod.morph_range();
        assert!(start > lod.split_ratio * 32.0 && end < lod.split_ratio * 64.0);
        assert_eq!(
            [start * 0.9, start * 1.1, start * 2.1].map(|at| lod.coarsest_at(at)),
            [0, 1, 2]
        );
    }
}

#[test]
fn ground_faces_up_and_skirts_face_out_but_not_at_the_worlds_edge() {
    let terrain = checked(TerrainSettings::default()).unwrap();
    let tile = Tile {
        exponent: 5,
        x: 0,
        z: 0,
    };
    let mesh = chunk(&terrain, tile, Extent::Endless).mesh;
    assert_eq!(mesh.triangle_count(), 2 * 32 * 32 + 8 * 32);
    for triangle in mesh.indices.as_chunks::<3>().0 {
        let [a, b, c] = triangle.map(|index| Vec3::from(mesh.positions[index as usize]));
        let facing = (c - a).cross(b - a);
        assert!(facing.y > 0.0 || (facing.y == 0.0 && facing.xz().dot(a.xz() - 16.0) > 0.0));
    }
    assert_eq!(
        chunk(&terrain, tile, Extent::Bounded([5, 3]))
            .mesh
            .triangle_count(),
        30
    );
}

#[test]
fn maps_match_their_neighbours_and_fade_to_their_parents() {
    let terrain = checked(TerrainSettings::default()).unwrap();
    let maps = |exponent, x| chunk(&terrain, Tile { exponent, x, z: 0 }, Extent::Endless).maps;
    let (left, right, parent) = (maps(8, 0), maps(8, 1), maps(9, 0));
    let size = left.size;
    let texel = |layer: &[u8], start: usize, size: usize, [x, z]: [usize; 2]| {
        layer[4 * (start + z * size + x)..][..4].to_vec()
    };
    for z in 0..size {
        for x in 0..2 * BORDER {
            assert_eq!(
                texel(&left.layers[0], 0, size, [x + 128, z]),
                texel(&right.layers[0], 0, size, [x, z])
            );
        }
    }
    for place in (0..64 * 64).map(|index| [index % 64, index / 64]) {
        let own = texel(
            &left.layers[0],
            size * size,
            size / 2,
            place.map(|part| part + BORDER / 2),
        );
        assert_eq!(
            own,
            texel(&parent.layers[0], 0, size, place.map(|part| part + BORDER))
        );
    }
}
