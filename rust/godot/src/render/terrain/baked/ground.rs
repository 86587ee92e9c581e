//! Baked tiles of ground.

use glam::Vec3;
use godot::classes::base_material_3d::{Flags, TextureParam};
use godot::classes::geometry_instance_3d::GiMode;
use godot::classes::{ArrayMesh, Material, StandardMaterial3D};
use godot::prelude::*;
use worldloom_art::mipmaps;
use worldloom_bake::lightmap::unwrap_from_above;
use worldloom_core::Cancel;
use worldloom_mesh::MeshData;
use worldloom_stream::Tile;
use worldloom_terrain::chunk::{Chunk, ChunkKey, Swatch};
use worldloom_terrain::works::pavings;
use worldloom_volume::chunk::VolumeMesh;

use super::super::fittings;
use super::super::piece::{chunk_uniforms, configure, template, volume_mesh, volume_uniforms};
use super::super::surfaces::Surfaces;
use super::super::tiles::position_of;
use super::super::water::still_inland;
use super::{Finish, Plan, name_of};
use crate::framework::convert;
use crate::framework::generator::materials::Uniforms;
use crate::render::bake::nodes;

/// More tiles than this get pictures of half the side.
const MAX_FINE_TILES: usize = 64;
const FINE_PICTURE: usize = 512;
/// In a lightmap.
const TEXELS_PER_METRE: f32 = 2.0;

/// What a tile is drawn with.
enum Look {
    Shaded(Uniforms),
    /// RGBA8 pixels.
    Painted(Vec<u8>),
}

pub fn add(
    plan: &Plan,
    tiles: &[Tile],
    surfaces: &Surfaces,
    finish: Finish,
    root: &mut Gd<Node3D>,
) {
    let mut group = nodes::group(root, "Ground");
    let mut template = template();
    let textures = surfaces.lasting_uniforms();
    let mut uniforms = textures.clone();
    uniforms.push(("morph_range".into(), Vector2::new(1e9, 2e9).to_variant()));
    let own = plan.settings.assets.get(&plan.settings.display.material);
    template.set(own, uniforms);
    let pictures = surfaces.pictures();
    let looks = plan.settings.world.surfaces().iter().chain(pavings());
    let looks = looks.zip(&pictures);
    let swatches: Vec<_> = looks
        .map(|(surface, (size, chain))| Swatch {
            chain: chain.as_slice().as_chunks().0,
            size: *size,
            tile_size: surface.look.tile_size,
            tint: surface.look.tint.0,
        })
        .collect();
    let size = FINE_PICTURE >> usize::from(tiles.len() > MAX_FINE_TILES);

    let mut fittings = fittings::Finish::default();
    let terrain = plan.terrain();
    match finish {
        _ if !terrain.has_earthworks() => {}
        Finish::Shaders => fittings.apply(&textures, Some(still_inland(plan))),
        Finish::Standard => fittings.use_plain(super::sea::plain_water(plan)),
    }
    let mut rock = StandardMaterial3D::new_gd();
    rock.set_name("Volume");
    rock.set_flag(Flags::ALBEDO_FROM_VERTEX_COLOR, true);
    rock.set_specular(0.1);
    for &tile in tiles {
        let key = ChunkKey { tile, level: 0 };
        let carved = Cancel::never(|cancel| {
            terrain
                .field()
                .chunk(key, plan.extent(), true, None, cancel)
        });
        let mut chunk = carved.at_one_level();
        let look = match finish {
            Finish::Shaders => Look::Shaded(chunk_uniforms(key, &chunk)),
            Finish::Standard => Look::Painted(chunk.paint(tile.origin(), &swatches, size)),
        };
        let material = match &look {
            Look::Shaded(uniforms) => template.make(uniforms),
            Look::Painted(picture) => painted(&mut chunk, tile, picture),
        };
        let mut mesh = ArrayMesh::new_gd();
        if !chunk.mesh.indices.is_empty() {
            let lightmap = unwrap_from_above(&mut chunk.mesh, TEXELS_PER_METRE);
            convert::add_surface(&mut mesh, &chunk.mesh);
            nodes::set_lightmap_size(&mut mesh, lightmap);
            mesh.surface_set_material(0, &material);
        }
        let mut node = nodes::mesh_at(&mesh.clone().upcast(), position_of(tile));
        if mesh.get_surface_count() == 0 {
            node.set("mesh", &Variant::nil());
        }
        let volumes = carved.volumes.iter().map(|it| &it.content);
        for (number, volume) in volumes.filter(|it| !it.mesh.indices.is_empty()).enumerate() {
            let (mut mesh, material) = match &look {
                Look::Shaded(uniforms) => (
                    volume_mesh(volume),
                    template.make(&volume_uniforms(uniforms, &volume.palette)),
                ),
                Look::Painted(picture) => (
                    colored(volume, tile, picture, surfaces),
                    rock.clone().upcast(),
                ),
            };
            mesh.surface_set_material(0, &material);
            let mut child = nodes::mesh_at(&mesh.upcast(), Vector3::ZERO);
            configure(&mut child, plan);
            // It has no layout for a lightmap.
            child.set_gi_mode(GiMode::DYNAMIC);
            nodes::add(
                &mut node.clone().upcast(),
                &format!("Volume_{number}"),
                child.upcast(),
            );
        }
        configure(&mut node, plan);
        let mut added = fittings::Fittings::new(&mut node, &chunk);
        added.configure(plan, &mut fittings);
        added.keep_out_of_lightmaps();
        nodes::add(&mut group, &name_of("Ground", tile), node.upcast());
    }
}

/// Also fits the chunk's UVs to the picture.
fn painted(chunk: &mut Chunk, tile: Tile, picture: &[u8]) -> Gd<Material> {
    let (mesh, side) = (&mut chunk.mesh, tile.side() as f32);
    let uvs = mesh.positions.iter().map(|[x, _, z]| [x / side, z / side]);
    mesh.uvs = uvs.collect();
    let size = (picture.len() / 4).isqrt();
    let chain = mipmaps(size, picture, true);
    let mut material = StandardMaterial3D::new_gd();
    material.set_name(&name_of("Ground", tile));
    material.set_texture(TextureParam::ALBEDO, &convert::texture(size, &chain));
    material.set_flag(Flags::USE_TEXTURE_REPEAT, false);
    material.set_specular(0.1);
    material.upcast()
}

/// Each vertex gets the mean colour of its surfaces. Where it joins the ground, it gets the `picture`'s.
fn colored(volume: &VolumeMesh, tile: Tile, picture: &[u8], surfaces: &Surfaces) -> Gd<ArrayMesh> {
    let (pixels, size) = (picture.as_chunks::<4>().0, (picture.len() / 4).isqrt());
    let palette = Vec::from_iter(
        volume
            .palette
            .iter()
            .map(|it| Vec3::from(surfaces.color_of((*it).into()))),
    );
    let color = |([x, _, z], weights): (&[f32; 3], &[u8; 8])| {
        let [column, row] =
            [x, z].map(|it| ((it / tile.side() as f32 * size as f32) as usize).min(size - 1));
        let [red, green, blue, _] = pixels[row * size + column].map(|it| f32::from(it) / 255.0);
        let ground = Vec3::new(red, green, blue);
        let shifts = palette
            .iter()
            .zip(weights)
            .map(|(own, weight)| (own - ground) * f32::from(*weight) / 255.0);
        let [red, green, blue] = (ground + shifts.sum::<Vec3>())
            .clamp(Vec3::ZERO, Vec3::ONE)
            .into();
        let Color { r, g, b, a } = Color::from_rgb(red, green, blue).srgb_to_linear();
        [r, g, b, a]
    };
    convert::mesh(&MeshData {
        colors: volume
            .mesh
            .positions
            .iter()
            .zip(&volume.shading)
            .map(color)
            .collect(),
        uv2s: Vec::new(),
        ..volume.mesh.clone()
    })
}
