//! Reads meshes with their materials, so that a worker can take an impostor's pictures of them.

use std::sync::Arc;

use godot::classes::base_material_3d::{
    BillboardMode, BlendMode, CullMode, Feature, Flags, ShadingMode, TextureParam, Transparency,
};
use godot::classes::image::{Format, Interpolation};
use godot::classes::{BaseMaterial3D, Material, ShaderMaterial, StandardMaterial3D, Texture2D};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_art::{Paint, Painted, Picture, Sides};

use super::Piece;
use crate::framework::convert;

/// An impostor's pictures are far smaller than this.
const MAX_TEXTURE_SIDE: i32 = 512;
/// Uniforms by the names that Godot's own converter and most shaders give them.
const ALBEDO_TEXTURES: [&str; 4] = ["texture_albedo", "albedo_texture", "albedo", "albedo_map"];
const ALBEDO_COLORS: [&str; 2] = ["albedo", "albedo_color"];

/// `None` if a material does something that a picture cannot.
pub fn read(pieces: &[Piece]) -> Option<Vec<Painted>> {
    let mut reader = Reader::default();
    let mut surfaces = Vec::new();
    for Piece { mesh, .. } in pieces.iter().filter(|piece| piece.is_seen()) {
        for index in 0..mesh.get_surface_count() {
            let plain = || StandardMaterial3D::new_gd().upcast();
            surfaces.push(Painted {
                paint: reader.paint(mesh.surface_get_material(index).unwrap_or_else(plain))?,
                mesh: convert::mesh_data(&mesh.surface_get_arrays(index))?,
            });
        }
    }
    Some(surfaces)
}

#[derive(Default)]
struct Reader(FxHashMap<InstanceId, Arc<Picture>>);

impl Reader {
    fn paint(&mut self, material: Gd<Material>) -> Option<Paint> {
        match material.try_cast::<BaseMaterial3D>() {
            Ok(standard) => self.standard(&standard),
            Err(other) => self.shader(&other.try_cast().ok()?),
        }
    }

    fn standard(&mut self, material: &Gd<BaseMaterial3D>) -> Option<Paint> {
        let is_plain = material.get_shading_mode() != ShadingMode::UNSHADED
            && material.get_billboard_mode() == BillboardMode::DISABLED
            && material.get_blend_mode() == BlendMode::MIX
            && !material.get_feature(Feature::EMISSION)
            && material.get_next_pass().is_none();
        is_plain.then_some(())?;
        let [scale, offset] = [material.get_uv1_scale(), material.get_uv1_offset()];
        Some(Paint {
            color: linear(material.get_albedo()),
            texture: self.picture(material.get_texture(TextureParam::ALBEDO))?,
            uv_scale: glam::vec2(scale.x, scale.y),
            uv_offset: glam::vec2(offset.x, offset.y),
            least_opacity: match material.get_transparency() {
                Transparency::DISABLED => 0.0,
                Transparency::ALPHA_SCISSOR => material.get_alpha_scissor_threshold(),
                _ => 0.5,
            },
            uses_vertex_colors: material.get_flag(Flags::ALBEDO_FROM_VERTEX_COLOR),
            are_vertex_colors_srgb: material.get_flag(Flags::SRGB_VERTEX_COLOR),
            sides: match material.get_cull_mode() {
                CullMode::DISABLED => Sides::Both,
                CullMode::FRONT => Sides::Back,
                _ => Sides::Front,
            },
        })
    }

    /// A shader that only moves a textured mesh, as for wind, can be pictured.
    fn shader(&mut self, material: &Gd<ShaderMaterial>) -> Option<Paint> {
        fn first<T: FromGodot>(material: &ShaderMaterial, names: &[&str]) -> Option<T> {
            let mut values = names
                .iter()
                .map(|name| material.get_shader_parameter(*name));
            values.find_map(|value| value.try_to().ok())
        }
        let texture: Gd<Texture2D> = first(material, &ALBEDO_TEXTURES)?;
        let color = first(material, &ALBEDO_COLORS).unwrap_or(Color::WHITE);
        let code = material.get_shader()?.get_code().to_string();
        let is_lit = !code.contains("unshaded") && !code.contains("EMISSION");
        is_lit.then_some(Paint {
            color: linear(color),
            texture: self.picture(Some(texture))?,
            least_opacity: if code.contains("ALPHA") { 0.5 } else { 0.0 },
            sides: match code.contains("cull_disabled") {
                true => Sides::Both,
                false => Sides::Front,
            },
            ..Paint::default()
        })
    }

    /// `None` if there is a texture, but it has no pixels to read.
    fn picture(&mut self, texture: Option<Gd<Texture2D>>) -> Option<Option<Arc<Picture>>> {
        let Some(texture) = texture else {
            return Some(None);
        };
        if let Some(known) = self.0.get(&texture.instance_id()) {
            return Some(Some(known.clone()));
        }
        let mut image = convert::plain_image(&texture.get_image()?, Format::RGBA8)?;
        let [width, height] = image
            .get_size()
            .to_array()
            .map(|it| it.min(MAX_TEXTURE_SIDE));
        // Averaging would thin out the leaves.
        let nearest = Interpolation::NEAREST;
        image.resize_ex(width, height).interpolation(nearest).done();
        let picture = Arc::new(Picture {
            size: [width as usize, height as usize],
            rgba: image.get_data().to_vec(),
        });
        self.0.insert(texture.instance_id(), picture.clone());
        Some(Some(picture))
    }
}

fn linear(color: Color) -> glam::Vec4 {
    let Color { r, g, b, a } = color.srgb_to_linear();
    glam::vec4(r, g, b, a)
}
