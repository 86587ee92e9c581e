//! Joins, splits and recolours meshes.

use std::collections::BTreeMap;

use glam::{Affine3A, Vec3, Vec4};
use worldloom_mesh::MeshData;

/// Adds the positions, normals and colours of `part` to `whole`. `placement` may shear it.
pub fn append(whole: &mut MeshData, part: &MeshData, placement: Affine3A, tint: [f32; 4]) {
    let (first, turn) = (whole.next_index(), placement.matrix3.inverse().transpose());
    let moved = |&point: &[f32; 3]| placement.transform_point3(point.into()).to_array();
    let turned = |&normal: &[f32; 3]| turn.mul_vec3(normal.into()).normalize_or(Vec3::Y);
    let tinted = |&color: &[f32; 4]| (Vec4::from(color) * Vec4::from(tint)).to_array();
    whole.positions.extend(part.positions.iter().map(moved));
    (whole.normals).extend(part.normals.iter().map(|it| turned(it).to_array()));
    whole.colors.extend(part.colors.iter().map(tinted));
    (whole.indices).extend(part.indices.iter().map(|index| first + index));
}

/// A mesh for each value that `key` gives for the first vertex of a triangle.
pub fn split<K: Ord>(mesh: &MeshData, key: impl Fn(usize) -> K) -> BTreeMap<K, MeshData> {
    let mut parts = BTreeMap::<K, (MeshData, BTreeMap<u32, u32>)>::new();
    for triangle in mesh.indices.chunks(3) {
        let (part, known) = parts.entry(key(triangle[0] as usize)).or_default();
        for &index in triangle {
            let copy = || copy_vertex(mesh, index, part);
            let new = *known.entry(index).or_insert_with(copy);
            part.indices.push(new);
        }
    }
    let meshes = parts.into_iter().map(|(key, (part, _))| (key, part));
    meshes.collect()
}

/// The corners of the twelve triangles of a box, clockwise from outside.
pub fn box_faces(size: Vec3, placement: Affine3A) -> impl Iterator<Item = Vec3> {
    const CORNERS: [[f32; 2]; 6] = [
        [-1.0, -1.0],
        [-1.0, 1.0],
        [1.0, 1.0],
        [-1.0, -1.0],
        [1.0, 1.0],
        [1.0, -1.0],
    ];
    (0..6).flat_map(move |side| {
        let [out, right, up] = [0, 1, 2].map(|turn| Vec3::AXES[(side + turn) % 3]);
        let sign = if side < 3 { 1.0 } else { -1.0 };
        let corner = |[x, y]: [f32; 2]| (sign * (out + right * x) + up * y) * size / 2.0;
        CORNERS.map(|at| placement.transform_point3(corner(at)))
    })
}

/// One channel of an sRGB colour as linear light.
pub fn linear(srgb: f32) -> f32 {
    match srgb < 0.04045 {
        true => srgb / 12.92,
        false => ((srgb + 0.055) / 1.055).powf(2.4),
    }
}

/// Returns its index in `to`.
pub(crate) fn copy_vertex(from: &MeshData, index: u32, to: &mut MeshData) -> u32 {
    let (index, new) = (index as usize, to.next_index());
    to.positions.push(from.positions[index]);
    to.normals.extend(from.normals.get(index));
    to.tangents.extend(from.tangents.get(index));
    to.uvs.extend(from.uvs.get(index));
    to.uv2s.extend(from.uv2s.get(index));
    to.colors.extend(from.colors.get(index));
    new
}

#[cfg(test)]
mod tests {
    use glam::Vec3A;

    use super::*;

    fn floor() -> MeshData {
        MeshData {
            positions: vec![[0.0; 3], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]],
            normals: vec![[0.0, 1.0, 0.0]; 3],
            colors: vec![[0.5; 4]; 3],
            indices: vec![0, 1, 2],
            ..MeshData::default()
        }
    }

    #[test]
    fn a_sheared_part_keeps_its_normals_upright_on_its_faces_and_splits_off_again() {
        let slope = Affine3A::from_cols(Vec3A::X + Vec3A::Y, Vec3A::Y, Vec3A::Z, Vec3A::X * 5.0);
        let mut whole = floor();
        append(&mut whole, &floor(), slope, [1.0, 0.5, 0.0, 1.0]);
        let parts = split(&whole, |vertex| whole.positions[vertex][0] > 2.0);
        assert_eq!(parts[&false], floor());
        let part = &parts[&true];
        assert_eq!(part.positions[1], [6.0, 1.0, 0.0]);
        assert_eq!(part.colors[0], [0.5, 0.25, 0.0, 0.5]);
        let upright = Vec3::new(-1.0, 1.0, 0.0).normalize();
        assert!(Vec3::from(part.normals[0]).abs_diff_eq(upright, 1e-6));
    }

    #[test]
    fn the_faces_of_a_box_enclose_its_volume() {
        let placement = Affine3A::from_translation(Vec3::ONE) * Affine3A::from_rotation_x(0.4);
        let corners = Vec::from_iter(box_faces(Vec3::new(1.0, 2.0, 3.0), placement));
        let cone = |corner: &[Vec3]| corner[0].dot(corner[2].cross(corner[1])) / 6.0;
        assert!((corners.chunks(3).map(cone).sum::<f32>() - 6.0).abs() < 1e-4);
    }
}
