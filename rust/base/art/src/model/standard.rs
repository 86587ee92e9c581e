//! Models for materials that have no shader of ours.

use worldloom_mesh::MeshData;

use super::ModelArt;

pub struct StandardArt {
    /// Near and middle, with their shade in the colours.
    pub levels: [MeshData; 2],
    pub texture_size: usize,
    /// sRGB and opacity, RGBA8 with mipmaps.
    pub albedo: Vec<u8>,
}

impl ModelArt {
    /// `tint` is in sRGB.
    pub fn standard(mut self, tint: [f32; 3]) -> StandardArt {
        for (texel, mask) in self.albedo.chunks_mut(4).zip(self.normal_mask.chunks(4)) {
            let share = f32::from(mask[3]) / 255.0;
            for (part, tint) in texel.iter_mut().zip(tint) {
                *part = (f32::from(*part) * (1.0 + (tint - 1.0) * share) + 0.5) as u8;
            }
        }
        let [near, middle, _] = self.levels;
        StandardArt {
            levels: [near, middle].map(two_sided),
            texture_size: self.texture_size,
            albedo: self.albedo,
        }
    }
}

/// A two-sided material would flip the normals behind each card, and darken half of a crown.
fn two_sided(mut mesh: MeshData) -> MeshData {
    let shades = std::mem::take(&mut mesh.uv2s).into_iter();
    mesh.colors = shades
        .map(|[shade, _]| [1.0 - shade, 1.0 - shade, 1.0 - shade, 1.0])
        .collect();
    let backs: Vec<u32> = mesh.indices.iter().rev().copied().collect();
    mesh.indices.extend(backs);
    mesh
}
