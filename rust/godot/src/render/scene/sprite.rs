//! A `Sprite3D` as a mesh. The engine makes its own only inside the tree.

use godot::classes::base_material_3d::{CullMode, Flags, ShadingMode, TextureParam, Transparency};
use godot::classes::{Material, Mesh, StandardMaterial3D, Texture2D};
use godot::prelude::*;
use worldloom_mesh::MeshData;

use crate::framework::convert;

/// The properties of a sprite that its material has too, with their names there.
const SHARED_PROPERTIES: [(&str, &str); 5] = [
    ("modulate", "albedo_color"),
    ("billboard", "billboard_mode"),
    ("texture_filter", "texture_filter"),
    ("alpha_scissor_threshold", "alpha_scissor_threshold"),
    ("no_depth_test", "no_depth_test"),
];
const OTHER_PROPERTIES: [&str; 4] = ["shaded", "double_sided", "transparent", "alpha_cut"];

/// Sprites that are alike share a material.
#[derive(Default)]
pub struct Sprites(Vec<(Vec<Variant>, Gd<Material>)>);

impl Sprites {
    pub fn mesh_of(&mut self, sprite: &Gd<Node>) -> Option<Gd<Mesh>> {
        let texture: Gd<Texture2D> = read(sprite, "texture")?;
        let mut pixels = match read(sprite, "region_enabled")? {
            true => read(sprite, "region_rect")?,
            false => Rect2::new(Vector2::ZERO, texture.get_size()),
        };
        let frames = Vector2i::new(read(sprite, "hframes")?, read(sprite, "vframes")?);
        pixels.size /= frames.to_vector2();
        pixels.position += pixels.size * read::<Vector2i>(sprite, "frame_coords")?.to_vector2();
        // A 3D material would show all of an AtlasTexture's sheet.
        let sheet = texture.get("atlas").try_to::<Gd<Texture2D>>().ok();
        let region = texture.get("region").try_to::<Rect2>().unwrap_or_default();
        pixels.position += region.position;
        let texture = sheet.unwrap_or(texture);
        let mut mesh = convert::mesh(&quad(sprite, pixels, texture.get_size())?);
        mesh.surface_set_material(0, &self.material(sprite, &texture));
        Some(mesh.upcast())
    }

    fn material(&mut self, sprite: &Gd<Node>, texture: &Gd<Texture2D>) -> Gd<Material> {
        let names = SHARED_PROPERTIES.iter().map(|(name, _)| name);
        let values = names.chain(&OTHER_PROPERTIES).map(|name| sprite.get(*name));
        let key: Vec<Variant> = values.chain([texture.to_variant()]).collect();
        if let Some((_, known)) = self.0.iter().find(|(other, _)| *other == key) {
            return known.clone();
        }
        let mut material = StandardMaterial3D::new_gd();
        material.set_texture(TextureParam::ALBEDO, texture);
        material.set_flag(Flags::BILLBOARD_KEEP_SCALE, true);
        material.set_flag(Flags::USE_TEXTURE_REPEAT, false);
        for (from, to) in SHARED_PROPERTIES {
            material.set(to, &sprite.get(from));
        }
        let is_on = |name: &str| sprite.get(name).booleanize();
        if !is_on("shaded") {
            material.set_shading_mode(ShadingMode::UNSHADED);
        }
        if is_on("double_sided") {
            material.set_cull_mode(CullMode::DISABLED);
        }
        material.set_transparency(match read(sprite, "alpha_cut") {
            _ if !is_on("transparent") => Transparency::DISABLED,
            Some(1) => Transparency::ALPHA_SCISSOR,
            Some(2) => Transparency::ALPHA_DEPTH_PRE_PASS,
            Some(3) => Transparency::ALPHA_HASH,
            _ => Transparency::ALPHA,
        });
        self.0.push((key, material.clone().upcast()));
        material.upcast()
    }
}

fn read<T: FromGodot>(sprite: &Gd<Node>, name: &str) -> Option<T> {
    sprite.get(name).try_to().ok()
}

/// `pixels` is the part of a texture of `texture_size` that it shows.
fn quad(sprite: &Gd<Node>, pixels: Rect2, texture_size: Vector2) -> Option<MeshData> {
    let [right, up] = match read(sprite, "axis")? {
        0 => [Vector3::FORWARD, Vector3::UP],
        1 => [Vector3::RIGHT, Vector3::FORWARD],
        _ => [Vector3::RIGHT, Vector3::UP],
    };
    let mut foot: Vector2 = read(sprite, "offset")?;
    if read(sprite, "centered")? {
        foot -= pixels.size / 2.0;
    }
    let metres: f32 = read(sprite, "pixel_size")?;
    let flips: [bool; 2] = [read(sprite, "flip_h")?, read(sprite, "flip_v")?];
    let mut quad = MeshData::default();
    for [x, y] in [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]] {
        let place = (foot + pixels.size * Vector2::new(x, 1.0 - y)) * metres;
        let [u, v] =
            [(x, flips[0]), (y, flips[1])].map(|(at, flip)| if flip { 1.0 - at } else { at });
        let uv = (pixels.position + pixels.size * Vector2::new(u, v)) / texture_size;
        quad.positions
            .push((right * place.x + up * place.y).to_array());
        quad.normals.push(right.cross(up).to_array());
        quad.uvs.push(uv.to_array());
    }
    quad.push_quad([0, 1, 2, 3]);
    Some(quad)
}
