//! A surface in the bytes that Godot keeps, so that the main thread has only to copy them.

use glam::Vec3;

use crate::MeshData;

/// Positions, colours and UVs. Normals and tangents are left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PackedSurface {
    /// Three `f32` for each vertex.
    pub positions: Vec<u8>,
    /// For each vertex, those that it has of a colour in four bytes and two pairs of `f32`.
    pub attributes: Vec<u8>,
    /// Of 16 bits if that is enough for the vertices, and otherwise of 32.
    pub indices: Vec<u8>,
    pub vertex_count: usize,
    pub index_count: usize,
    /// Whether it has colours, UVs and second UVs.
    pub streams: [bool; 3],
    pub bounds: [Vec3; 2],
}

impl PackedSurface {
    pub fn of(mesh: &MeshData) -> Self {
        let count = mesh.positions.len();
        let streams = [mesh.colors.len(), mesh.uvs.len(), mesh.uv2s.len()].map(|it| it > 0);
        let stride =
            4 * usize::from(streams[0]) + 8 * (usize::from(streams[1]) + usize::from(streams[2]));
        let mut attributes: Vec<[u8; 4]> = Vec::with_capacity(count * stride / 4);
        for vertex in 0..count {
            if let Some(color) = mesh.colors.get(vertex) {
                attributes.push(color.map(|part| (part * 255.0 + 0.5) as u8));
            }
            for uv in [mesh.uvs.get(vertex), mesh.uv2s.get(vertex)]
                .into_iter()
                .flatten()
            {
                attributes.extend(uv.map(f32::to_le_bytes));
            }
        }
        let indices = mesh.indices.iter();
        let points = mesh.positions.iter().copied().map(Vec3::from);
        Self {
            positions: Vec::from_iter(
                mesh.positions
                    .as_flattened()
                    .iter()
                    .map(|it| it.to_le_bytes()),
            )
            .into_flattened(),
            attributes: attributes.into_flattened(),
            indices: match count <= 1 << 16 {
                true => {
                    Vec::from_iter(indices.map(|it| (*it as u16).to_le_bytes())).into_flattened()
                }
                false => Vec::from_iter(indices.map(|it| it.to_le_bytes())).into_flattened(),
            },
            vertex_count: count,
            index_count: mesh.indices.len(),
            streams,
            bounds: points.fold([Vec3::MAX, Vec3::MIN], |[min, max], it| {
                [min.min(it), max.max(it)]
            }),
        }
    }
}
