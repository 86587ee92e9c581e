//! Judges second UVs as a lightmapper meets them: texel by texel.

use std::collections::HashMap;

use glam::{UVec2, Vec2, Vec3};
use worldloom_bake::lightmap::{MAX_SIDE, unwrap, unwrap_from_above};
use worldloom_building::presets::PRESETS;
use worldloom_building::{Building, Cut};
use worldloom_mesh::MeshData;

/// The corners of each triangle in texels, and in space.
fn triangles(surfaces: &[MeshData], size: [u32; 2]) -> Vec<([Vec2; 3], [Vec3; 3])> {
    let size = UVec2::from(size).as_vec2();
    let mut all = Vec::new();
    for mesh in surfaces {
        assert_eq!(mesh.uv2s.len(), mesh.positions.len());
        for corners in mesh.indices.as_chunks::<3>().0 {
            let texels = corners.map(|index| Vec2::from(mesh.uv2s[index as usize]) * size);
            let is_inside = |at: &Vec2| at.min(size - at).min_element() > 1.49;
            assert!(texels.iter().all(is_inside), "{texels:?} in {size}");
            let places = corners.map(|index| mesh.positions[index as usize].into());
            all.push((texels, places));
        }
    }
    all
}

/// Returns the share of the lightmap that is used.
fn check(surfaces: &[MeshData], size: [u32; 2]) -> f32 {
    let (mut covered, mut planes) = (HashMap::new(), HashMap::new());
    let mut faces = HashMap::new();
    for (number, ([a, b, c], [p, q, r])) in triangles(surfaces, size).into_iter().enumerate() {
        let Some(normal) = (r - p).cross(q - p).try_normalize() else {
            continue;
        };
        let area = (b - a).perp_dot(c - a);
        assert!(area != 0.0 || (r - p).cross(q - p).length() < 1e-5);
        // Triangles that are joined are one face, which may be gently curved.
        let corners = [a, b, c].map(|it| it.to_array().map(f32::to_bits));
        let face = corners.iter().find_map(|it| faces.get(it).copied());
        let face = face.unwrap_or(number);
        faces.extend(corners.map(|it| (it, face)));
        // The texels that a bicubic filter reads anywhere on it.
        let first = (a.min(b).min(c) - 1.49).as_uvec2();
        let last = (a.max(b).max(c) + 1.49).as_uvec2();
        for texel in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| [x, y])) {
            let (other, point, owner) = *planes.entry(texel).or_insert((normal, p, face));
            let is_same_plane = other.dot(normal) > 0.5 && other.dot(p - point).abs() < 0.05;
            let is_same_face = owner == face && other.dot(normal) > 0.0;
            assert!(
                is_same_plane || is_same_face,
                "light bleeds through texel {texel:?}"
            );
            let at = UVec2::from(texel).as_vec2() + Vec2::new(0.613, 0.571);
            let is_within =
                |(from, to): (Vec2, Vec2)| (to - from).perp_dot(at - from) / area > 1e-4;
            if [(a, b), (b, c), (c, a)].into_iter().all(is_within) {
                assert_eq!(covered.insert(texel, number), None, "overlap at {at}");
            }
        }
    }
    planes.len() as f32 / (size[0] * size[1]) as f32
}

fn unwrapped(surfaces: &mut [MeshData], density: f32) -> [u32; 2] {
    unwrap(&mut Vec::from_iter(surfaces), density)
}

fn square(side: f32, height: f32) -> MeshData {
    let corners = [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]];
    MeshData {
        positions: corners.map(|[x, z]| [x, height, z]).into(),
        indices: vec![0, 1, 2, 0, 2, 3],
        ..MeshData::default()
    }
}

#[test]
fn no_two_faces_of_any_preset_building_share_a_texel() {
    for name in PRESETS.names() {
        let building = Building::new(PRESETS.find(name).unwrap()).unwrap();
        let rooms = building.interior(&building.storeys()[0]);
        for model in [building.exterior(Cut::default()), rooms] {
            let count = model.triangle_count();
            let mut surfaces = Vec::from_iter(model.surfaces.into_iter().map(|(_, mesh)| mesh));
            let size = unwrapped(&mut surfaces, 5.0);
            let used = check(&surfaces, size);
            assert!(used > 0.55, "{name} uses {used} of {size:?}");
            assert_eq!(triangles(&surfaces, size).len(), count);
        }
    }
}

#[test]
fn a_face_gets_the_density_that_was_asked_for_unless_the_lightmap_would_be_too_large() {
    assert_eq!(unwrapped(&mut [square(10.0, 0.0)], 4.0), [43, 43]);
    assert_eq!(unwrapped(&mut [square(0.001, 0.0)], 4.0), [4, 4]);
    let mut huge = [0.0, 1.0, 2.0].map(|height| square(1e5, height));
    let size = unwrapped(&mut huge, 4.0);
    assert!(size.iter().all(|side| *side <= MAX_SIDE), "{size:?}");
    assert_eq!(triangles(&huge, size).len(), 6);
    assert_eq!(unwrapped(&mut [MeshData::default()], 4.0), [1, 1]);
}

#[test]
fn a_solid_whose_faces_share_vertices_is_cut_apart() {
    let mut solid = [square(3.0, 0.0)];
    solid[0].positions.push([1.5, 2.0, 1.5]);
    solid[0].indices = vec![2, 1, 0, 3, 2, 0, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4];
    solid[0].uvs = solid[0].positions.iter().map(|at| [at[0], at[2]]).collect();
    let size = unwrapped(&mut solid, 4.0);
    check(&solid, size);
    let mut vertices = solid[0].positions.iter().zip(&solid[0].uvs);
    assert!(vertices.all(|(at, uv)| [at[0], at[2]] == *uv));
    assert_eq!(solid[0].uvs.len(), 18);
}

#[test]
fn a_cliff_stays_in_the_chart_of_its_height_field() {
    let mut ground = square(64.0, 0.0);
    ground.positions[1][1] = 500.0;
    assert_eq!(unwrap_from_above(&mut ground, 2.0), [131, 131]);
    let texels = [[1.5, 1.5], [129.5, 1.5], [129.5, 129.5], [1.5, 129.5]];
    assert_eq!(ground.uv2s, texels.map(|at| at.map(|it| it / 131.0)));
}
