//! Plain vertex buffers, which workers fill and the main thread hands to the engine.

#![forbid(unsafe_code)]

mod join;
mod lips;
mod packed;

pub use join::{Detailed, Simpler};
pub use lips::Lips;
pub use packed::PackedSurface;

/// One surface of triangles. Each optional stream is empty or has one entry for each position.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MeshData {
    pub positions: Vec<[f32; 3]>,
    /// Optional; of unit length.
    pub normals: Vec<[f32; 3]>,
    /// Optional: the direction in which u grows, and the sign that gives the binormal.
    pub tangents: Vec<[f32; 4]>,
    /// Optional.
    pub uvs: Vec<[f32; 2]>,
    /// Optional.
    pub uv2s: Vec<[f32; 2]>,
    /// Optional.
    pub colors: Vec<[f32; 4]>,
    /// Three for each triangle, clockwise when seen from the front, as in Godot.
    pub indices: Vec<u32>,
}

impl MeshData {
    pub fn triangle_count(&self) -> usize {
        self.indices.len() / 3
    }

    /// Which of the optional streams it has.
    pub fn streams(&self) -> [bool; 5] {
        let counts = [
            self.normals.len(),
            self.tangents.len(),
            self.uvs.len(),
            self.uv2s.len(),
            self.colors.len(),
        ];
        counts.map(|count| count > 0)
    }

    /// The index that the next position will get.
    pub fn next_index(&self) -> u32 {
        self.positions.len() as u32
    }

    /// Adds two triangles that share the first and third of four clockwise corners.
    pub fn push_quad(&mut self, [a, b, c, d]: [u32; 4]) {
        self.indices.extend([a, b, c, a, c, d]);
    }

    /// Joins rows of vertices that start at index `first` into a sheet. Seen from the front, each
    /// row runs to the right and lies below the one before it.
    pub fn push_grid(&mut self, first: u32, columns: u32, rows: u32) {
        for row in 1..rows {
            for column in 1..columns {
                let corner = first + row * columns + column;
                let above = corner - columns;
                self.push_quad([above - 1, above, corner, corner - 1]);
            }
        }
    }
}

/// The part of a convex polygon where `side`, which is linear, is not negative.
pub fn clipped(corners: &[glam::Vec3], side: impl Fn(glam::Vec3) -> f32) -> Vec<glam::Vec3> {
    let mut kept = Vec::new();
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let [a, b] = [from, to].map(|it| side(*it));
        kept.extend((a >= 0.0).then_some(*from));
        kept.extend((a * b < 0.0).then(|| from.lerp(*to, a / (a - b))));
    }
    kept
}
