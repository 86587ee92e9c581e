//! Baked tiles of ground.

use godot::classes::base_material_3d::{Flags, TextureParam};
use godot::classes::{Material, StandardMaterial3D};
use godot::prelude::*;
use worldloom_art::mipmaps;
use worldloom_bake::lightmap::unwrap_from_above;
use worldloom_core::Cancel;
use worldloom_stream::Tile;
use worldloom_terrain::chunk::{Chunk, ChunkKey, Swatch};
use worldloom_terrain::works::pavings;

use super::super::fittings;
use super::super::ground::{chunk_uniforms, configure, template};
use super::super::surfaces::Surfaces;
use super::super::tiles::position_of;
use super::super::water::still_inland;
use super::{Finish, Plan, name_of};
use crate::framework::convert;
use crate::render::bake::nodes;

/// More tiles than this get pictures of half the side.
const MAX_FINE_TILES: usize = 64;
const FINE_PICTURE: usize = 512;
/// In a lightmap.
const TEXELS_PER_METRE: f32 = 2.0;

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
    for &tile in tiles {
        let key = ChunkKey { tile, level: 0 };
        let mut chunk = Cancel::never(|cancel| terrain.chunk(key, plan.extent(), cancel));
        chunk.keep_one_level();
        let material = match finish {
            Finish::Shaders => template.make(&chunk_uniforms(key, &chunk)),
            Finish::Standard => painted(&mut chunk, tile, &swatches, size),
        };
        let lightmap = unwrap_from_above(&mut chunk.mesh, TEXELS_PER_METRE);
        let mut mesh = convert::mesh(&chunk.mesh);
        nodes::set_lightmap_size(&mut mesh, lightmap);
        mesh.surface_set_material(0, &material);
        let mut node = nodes::mesh_at(&mesh.upcast(), position_of(tile));
        configure(&mut node, plan);
        let mut added = fittings::Fittings::new(&mut node, &chunk);
        added.configure(plan, &mut fittings);
        added.keep_out_of_lightmaps();
        nodes::add(&mut group, &name_of("Ground", tile), node.upcast());
    }
}

/// Also fits the chunk's UVs to the picture.
fn painted(chunk: &mut Chunk, tile: Tile, swatches: &[Swatch], size: usize) -> Gd<Material> {
    let (mesh, side) = (&mut chunk.mesh, tile.side() as f32);
    let uvs = mesh.positions.iter().map(|[x, _, z]| [x / side, z / side]);
    mesh.uvs = uvs.collect();
    let chain = mipmaps(size, &chunk.paint(tile.origin(), swatches, size), true);
    let mut material = StandardMaterial3D::new_gd();
    material.set_name(&name_of("Ground", tile));
    material.set_texture(TextureParam::ALBEDO, &convert::texture(size, &chain));
    material.set_flag(Flags::USE_TEXTURE_REPEAT, false);
    material.set_specular(0.1);
    material.upcast()
}
