//! The parts that plants are made of.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use worldloom_mesh::MeshData;

use super::atlas::{LEAVES, SOLID};
use crate::math::{bezier, heading};

/// A vertex as `foliage.gdshader` reads it.
#[derive(Clone, Copy, Default)]
pub struct Vertex {
    pub position: Vec3,
    /// Of any length.
    pub normal: Vec3,
    pub uv: Vec2,
    /// The share of light that is lost.
    pub shade: f32,
    /// How far it trembles in the wind, in metres.
    pub flutter: f32,
}

/// A cross-section of a trunk or branch.
#[derive(Clone, Copy)]
pub struct Ring {
    pub center: Vec3,
    pub radius: f32,
}

/// A branch of needles or a palm leaf: a curved strip, folded down along its spine. The `LEAVES`
/// picture lies on it with its stem at the bottom.
pub struct Frond {
    /// A quadratic Bézier curve.
    pub spine: [Vec3; 3],
    /// From the spine to the right edge, before folding.
    pub side: Vec3,
    /// How far the edges hang, as a share of their distance from the spine.
    pub fold: f32,
    pub flutter: f32,
}

impl Vertex {
    pub fn push_to(self, mesh: &mut MeshData) -> u32 {
        mesh.positions.push(self.position.into());
        mesh.normals.push(self.normal.normalize_or(Vec3::Y).into());
        mesh.uvs.push(self.uv.into());
        mesh.uv2s.push([self.shade, self.flutter]);
        mesh.next_index() - 1
    }
}

/// Rings along a quadratic Bézier curve, tapering evenly.
pub fn limb(curve: [Vec3; 3], [thick, thin]: [f32; 2], segments: usize) -> Vec<Ring> {
    (0..=segments)
        .map(|step| step as f32 / segments as f32)
        .map(|along| Ring {
            center: bezier(curve, along),
            radius: thick + (thin - thick) * along,
        })
        .collect()
}

/// Wraps rings in the `SOLID` picture, which must repeat twice across. Its height covers
/// `picture_length` metres.
pub fn push_tube(mesh: &mut MeshData, rings: &[Ring], sides: u32, picture_length: f32) {
    // Staying clear of the picture's edges keeps its neighbours out of the mipmaps.
    const MARGIN: f32 = 0.1;
    let first = mesh.next_index();
    let mut across = Vec3::X;
    let mut v = MARGIN;
    for (index, ring) in rings.iter().enumerate() {
        let (before, after) = (
            rings[index.saturating_sub(1)],
            rings[(index + 1).min(rings.len() - 1)],
        );
        let (axis, span) = (after.center - before.center).normalize_and_length();
        let taper = (before.radius - after.radius) / span;
        across = across.reject_from_normalized(axis).normalize_or(Vec3::Z);
        // The picture runs back and forth, as an atlas cannot repeat.
        let step = ring.center.distance(before.center) / picture_length;
        let has_room = v + step <= 1.0 - MARGIN || v < 0.5;
        v = (if has_room { v + step } else { v - step }).clamp(MARGIN, 1.0 - MARGIN);
        for side in 0..=sides {
            let around = side as f32 / sides as f32;
            let turn = heading(around * TAU);
            let outward = across * turn.x + across.cross(axis) * turn.y;
            let vertex = Vertex {
                position: ring.center + outward * ring.radius,
                normal: outward + axis * taper,
                uv: SOLID.uv(Vec2::new(0.25 + around * 0.5, v)),
                ..Vertex::default()
            };
            vertex.push_to(mesh);
        }
    }
    mesh.push_grid(first, sides + 1, rings.len() as u32);
}

impl Frond {
    /// The vertex `along` (0 to 1) the spine and `across` (-1 to 1) the strip.
    pub fn vertex(&self, along: f32, across: f32) -> Vertex {
        let forward = bezier(self.spine, along + 0.01) - bezier(self.spine, along);
        let up = self.side.cross(forward).normalize();
        let hang = up * self.side.length() * self.fold * across.abs();
        Vertex {
            position: bezier(self.spine, along) + self.side * across - hang,
            normal: up + self.side.normalize() * across * self.fold,
            uv: LEAVES.uv(Vec2::new(0.5 + across * 0.49, 0.99 - along * 0.98)),
            shade: 0.0,
            flutter: self.flutter * along * (along + across.abs()),
        }
    }
}
