//! Small helpers for meshes.

use worldloom_mesh::MeshData;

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
