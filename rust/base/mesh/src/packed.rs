//! A surface in the bytes that Godot keeps, so that the main thread has only to copy them.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::MeshData;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PackedSurface {
    /// Three `f32` for each vertex. With `is_lit`, a normal and a tangent for each follow, as two `u16` each.
    pub positions: Vec<u8>,
    pub is_lit: bool,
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

/// A direction as a place on an unfolded octahedron, from 0 to 1.
fn unfolded(direction: Vec3) -> Vec2 {
    let on = direction / direction.abs().element_sum();
    let sign = Vec2::select(on.xy().cmpge(Vec2::ZERO), Vec2::ONE, Vec2::NEG_ONE);
    0.5 + 0.5
        * if on.z >= 0.0 {
            on.xy()
        } else {
            (1.0 - on.yx().abs()) * sign
        }
}

impl PackedSurface {
    /// `mesh` must have normals and tangents.
    pub fn with_normals(mesh: &MeshData) -> Self {
        let mut packed = Self {
            is_lit: true,
            ..Self::of(mesh)
        };
        packed.positions.reserve_exact(8 * packed.vertex_count);
        // Godot keeps room for a tangent with each normal.
        let tangents = mesh
            .tangents
            .iter()
            .chain(std::iter::repeat(&[1.0, 0.0, 0.0, 1.0]));
        for (normal, tangent) in mesh.normals.iter().zip(tangents) {
            let [normal, along] = [Vec3::from(*normal), Vec3::from_slice(tangent)].map(unfolded);
            // The half that y lies in gives the side of the binormal.
            let y = 0.5 + (0.5 * along.y.max(1.0 / 32767.0)).copysign(tangent[3]);
            let mut words = [normal.x, normal.y, along.x, y].map(|it| (it * 65535.0) as u16);
            // Godot takes this pair to mark compressed data, and the other corner is the same direction.
            if words[2..] == [0, u16::MAX] {
                words[2] = u16::MAX;
            }
            packed
                .positions
                .extend(words.map(u16::to_le_bytes).as_flattened());
        }
        packed
    }

    /// Normals and tangents are left out.
    pub fn of(mesh: &MeshData) -> Self {
        let count = mesh.positions.len();
        let streams = [mesh.colors.len(), mesh.uvs.len(), mesh.uv2s.len()].map(|it| it > 0);
        let widths = [1, 2, 2];
        let starts = [0, 1, 2, 3].map(|end| {
            (0..end)
                .map(|it| widths[it] * usize::from(streams[it]))
                .sum::<usize>()
        });
        let (stride, mut attributes) = (starts[3].max(1), vec![[0; 4]; count * starts[3]]);
        for (words, color) in attributes.chunks_exact_mut(stride).zip(&mesh.colors) {
            words[0] = color.map(|part| (part * 255.0 + 0.5) as u8);
        }
        for (start, uvs) in [(starts[1], &mesh.uvs), (starts[2], &mesh.uv2s)] {
            for (words, [u, v]) in attributes.chunks_exact_mut(stride).zip(uvs) {
                (words[start], words[start + 1]) = (u.to_le_bytes(), v.to_le_bytes());
            }
        }
        let [mut min, mut max] = [[f32::MAX; 3], [f32::MIN; 3]];
        for position in &mesh.positions {
            // Unlike `f32::min`, these are single instructions.
            for (axis, &part) in position.iter().enumerate() {
                min[axis] = if part < min[axis] { part } else { min[axis] };
                max[axis] = if part > max[axis] { part } else { max[axis] };
            }
        }
        let indices = mesh.indices.iter();
        Self {
            positions: Vec::from_iter(
                mesh.positions
                    .as_flattened()
                    .iter()
                    .map(|it| it.to_le_bytes()),
            )
            .into_flattened(),
            is_lit: false,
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
            bounds: [min, max].map(Vec3::from),
        }
    }
}
