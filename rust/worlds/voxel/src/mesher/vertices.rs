//! From quads to vertex arrays.

use glam::Vec3;
use worldloom_mesh::MeshData;

use super::detailed::{VARIANT, unpacked};
use super::{Meshes, Quad};
use crate::shapes::side_of;
use crate::{Opacity, Palette};

/// For each face: the offset of its plane from the block's corner, and its two axes.
const FRAMES: [[Vec3; 3]; 6] = [
    [Vec3::ZERO, Vec3::Y, Vec3::Z],
    [Vec3::X, Vec3::Y, Vec3::Z],
    [Vec3::ZERO, Vec3::X, Vec3::Z],
    [Vec3::Y, Vec3::X, Vec3::Z],
    [Vec3::ZERO, Vec3::Y, Vec3::X],
    [Vec3::Z, Vec3::Y, Vec3::X],
];

/// For each face: whether its corners run anticlockwise when seen from the front.
const IS_MIRRORED: [bool; 6] = [false, true, true, false, true, false];

/// By whether the face is mirrored, then by whether the diagonal joins corners 1 and 3.
const TRIANGLES: [[[u32; 6]; 2]; 2] = [
    [[0, 1, 2, 0, 2, 3], [1, 2, 3, 1, 3, 0]],
    [[0, 2, 1, 0, 3, 2], [1, 3, 2, 1, 0, 3]],
];

/// The brightness at each darkness, at full strength. The shaders hold the same values.
const BRIGHTNESS: [f32; 4] = [1.0, 0.5, 0.27, 0.12];

pub fn build(quads: &[Quad], palette: &Palette) -> Meshes {
    let pass_of = |quad: &Quad| {
        let opacity = palette.opacity(quad.block);
        usize::from(opacity < Opacity::Opaque) + usize::from(opacity < Opacity::Cutout)
    };
    let mut counts = [0; 3];
    quads.iter().for_each(|quad| counts[pass_of(quad)] += 1);
    let mut meshes = counts.map(|count| MeshData {
        positions: Vec::with_capacity(4 * count),
        uvs: Vec::with_capacity(4 * count),
        indices: Vec::with_capacity(6 * count),
        ..MeshData::default()
    });
    for quad in quads {
        push(quad, palette, &mut meshes[pass_of(quad)]);
    }
    meshes
}

/// With `is_crossed`, the diagonal joins corners 1 and 3.
#[inline]
pub fn triangles_of(face: usize, is_crossed: bool) -> [u32; 6] {
    TRIANGLES[usize::from(IS_MIRRORED[face])][usize::from(is_crossed)]
}

#[inline]
fn push(quad: &Quad, palette: &Palette, mesh: &mut MeshData) {
    let face = usize::from(quad.face);
    let [offset, u, v] = FRAMES[face];
    let origin = Vec3::from(quad.first.map(f32::from)) + offset;
    let (u, v) = (u * f32::from(quad.size[0]), v * f32::from(quad.size[1]));
    // The diagonal joins the lighter pair, so that a dark corner looks alike however it is turned.
    let [a, b, c, d] = quad.darkness;
    let triangles = triangles_of(face, a + c > b + d);
    let first = mesh.next_index();
    mesh.indices
        .extend_from_slice(&triangles.map(|corner| first + corner));
    let corners = [origin, origin + u, origin + u + v, origin + v];
    mesh.positions
        .extend_from_slice(&corners.map(<[f32; 3]>::from));
    let layer = f32::from(palette.layer(quad.block, side_of(face)));
    let code = 16 * quad.face + 128 * u8::from(palette.opacity(quad.block) == Opacity::Liquid);
    let uvs = [a, b + 4, c + 8, d + 12].map(|corner| [layer, f32::from(code + corner)]);
    mesh.uvs.extend_from_slice(&uvs);
}

/// One of [`Meshes`] for ordinary materials: with normals, UVs in blocks, the texture's layer in
/// UV2, and as colours the ambient occlusion at a `strength` from 0 to 1, times any tint and light.
pub fn standard_mesh(packed: &MeshData, strength: f32) -> MeshData {
    let mut mesh = MeshData {
        positions: packed.positions.clone(),
        indices: packed.indices.clone(),
        ..MeshData::default()
    };
    for (index, (&[x, y, z], &[layer, code])) in
        packed.positions.iter().zip(&packed.uvs).enumerate()
    {
        let (face, darkness) = (code as usize / 16 % 8, code as usize % 4);
        let sign = (face % 2) as f32 * 2.0 - 1.0;
        let mut uv = [[-sign * z, -y], [x, sign * z], [sign * x, -y]][face / 2];
        if code as u32 & VARIANT != 0 {
            uv.reverse();
        }
        let (tint, model) = packed
            .uv2s
            .get(index)
            .map_or((Vec3::ONE, None), |it| unpacked(*it, code as u32));
        let (uv, normal) = model.unwrap_or((uv.into(), Vec3::AXES[face / 2] * sign));
        let light = packed
            .colors
            .get(index)
            .map_or(Vec3::ONE, |&[red, green, blue, sky]| {
                Vec3::new(red, green, blue).max(Vec3::splat(sky))
            });
        let color = tint * light * light * (1.0 + (BRIGHTNESS[darkness] - 1.0) * strength);
        mesh.normals.push(normal.into());
        mesh.uvs.push(uv.into());
        mesh.uv2s.push([layer, 0.0]);
        mesh.colors.push(color.min(Vec3::ONE).extend(1.0).into());
    }
    mesh
}
