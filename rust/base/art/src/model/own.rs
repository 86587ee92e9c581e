//! An impostor of a user's model.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec4};
use worldloom_mesh::MeshData;

use super::atlas::{Atlas, Texel};
use super::impostor::{Sides, Subject, Views};
use crate::Picture;
use crate::color::{decode, unit_byte};

const ATLAS_SIZE: usize = 1024;

/// A surface with its material.
pub struct Painted {
    pub mesh: MeshData,
    pub paint: Paint,
}

/// As much of a material as shows from afar.
pub struct Paint {
    /// Linear.
    pub color: Vec4,
    pub texture: Option<Arc<Picture>>,
    pub uv_scale: Vec2,
    pub uv_offset: Vec2,
    /// What is less opaque than this is left out.
    pub least_opacity: f32,
    /// An instance's tint applies where they do.
    pub uses_vertex_colors: bool,
    pub are_vertex_colors_srgb: bool,
    pub sides: Sides,
}

/// A quad, and its textures as in [`ModelArt`](super::ModelArt).
pub struct Impostor {
    pub quad: MeshData,
    pub texture_size: usize,
    pub albedo: Vec<u8>,
    pub normal_mask: Vec<u8>,
    /// Whether the model takes an instance's tint as a linear colour.
    pub is_tint_linear: bool,
}

impl Default for Paint {
    fn default() -> Self {
        Self {
            color: Vec4::ONE,
            texture: None,
            uv_scale: Vec2::ONE,
            uv_offset: Vec2::ZERO,
            least_opacity: 0.0,
            uses_vertex_colors: false,
            are_vertex_colors_srgb: false,
            sides: Sides::Front,
        }
    }
}

impl Impostor {
    pub fn of(surfaces: &[Painted]) -> Self {
        let subjects: Vec<Subject> = surfaces.iter().map(Painted::subject).collect();
        let mut atlas = Atlas::new(ATLAS_SIZE);
        let quad = Views::take(&subjects, ATLAS_SIZE).paint(&mut atlas);
        // Empty texels take the colour around them, so there must be one that is not.
        atlas.texels[0] = Texel {
            normal: Vec3::Z * 1e-3,
            opacity: 1e-3,
            ..Texel::default()
        };
        let (albedo, normal_mask) = atlas.into_mipmaps();
        Self {
            quad,
            texture_size: ATLAS_SIZE,
            albedo,
            normal_mask,
            is_tint_linear: !surfaces.iter().any(|it| it.paint.are_vertex_colors_srgb),
        }
    }
}

impl Painted {
    fn subject(&self) -> Subject<'_> {
        let Self { mesh, paint } = self;
        let shade = |index: usize| match mesh.colors.get(index) {
            Some(&[r, g, b, _]) if paint.uses_vertex_colors => match paint.are_vertex_colors_srgb {
                true => [r, g, b].map(unit_byte).map(decode).into(),
                false => Vec3::new(r, g, b),
            },
            _ => Vec3::ONE,
        };
        Subject {
            mesh,
            shades: (0..mesh.positions.len()).map(shade).collect(),
            sides: paint.sides,
            texel_at: Box::new(|uv| paint.texel_at(uv)),
        }
    }
}

impl Paint {
    fn texel_at(&self, uv: Vec2) -> Texel {
        let sample = |picture: &Picture| {
            let place = (uv * self.uv_scale + self.uv_offset).fract_gl();
            let [x, y] = [0, 1].map(|axis| {
                ((place[axis] * picture.size[axis] as f32) as usize).min(picture.size[axis] - 1)
            });
            let [r, g, b, a] = picture.rgba.as_chunks().0[y * picture.size[0] + x];
            Vec4::new(decode(r), decode(g), decode(b), f32::from(a) / 255.0)
        };
        let color = self.color * self.texture.as_deref().map_or(Vec4::ONE, sample);
        match color.w < self.least_opacity {
            true => Texel::default(),
            false => Texel::opaque(color.truncate(), Vec2::ZERO, self.uses_vertex_colors.into()),
        }
    }
}
