//! A box of blocks as ordinary nodes.

use std::collections::BTreeMap;

use godot::classes::base_material_3d::{
    CullMode, Flags, SpecularMode, TextureFilter, TextureParam, Transparency,
};
use godot::classes::{ArrayMesh, StandardMaterial3D};
use godot::global::Error;
use godot::prelude::*;
use worldloom_bake::lightmap::unwrap;
use worldloom_voxel::BlockBox;
use worldloom_voxel::texture::{Layers, pack};

use super::{VoxelWorld, to_godot};
use crate::framework::convert;
use crate::framework::failure::Failure;
use crate::framework::generator::Plan;
use crate::framework::generator::bodies::Boxes;
use crate::framework::generator::layer::first_failure;
use crate::framework::generator::pictures::PictureCache;
use crate::render::bake::{self, nodes};
use crate::render::voxel::solid::body_of;

const MAX_BLOCKS: u64 = 1 << 25;
/// Keeps a thin, long box from spanning many more cubes than its blocks would fill.
const MAX_SIDE: i32 = 1024;
/// In a lightmap.
const TEXELS_PER_BLOCK: f32 = 2.0;

#[godot_api(secondary)]
impl VoxelWorld {
    /// The blocks of [param bounds], which counts in blocks, as a new tree of ordinary nodes that needs
    /// no addon: meshes with a [StandardMaterial3D] for each texture, and collision. The cut sides are
    /// closed. It holds at most 33 million blocks, and 1,024 along a side. Returns null if refused.
    #[func(gd_self)]
    fn bake(mut this: Gd<Self>, bounds: Aabb) -> Option<Gd<Node3D>> {
        bake::bake(&mut this, |plan, root| build(plan, bounds, root))
    }

    /// Writes the meshes and materials that [method bake] makes to a .glb file.
    #[func(gd_self)]
    fn export_gltf(mut this: Gd<Self>, path: GString, bounds: Aabb) -> Error {
        bake::export_gltf(&mut this, &path, |plan, root| build(plan, bounds, root))
    }
}

fn build(
    plan: &Plan<crate::render::voxel::VoxelView>,
    bounds: Aabb,
    root: &mut Gd<Node3D>,
) -> Result<(), Failure> {
    let (world, display) = (plan.edited_world(), &plan.settings.display);
    let bounds = checked(bounds, world.generated.bounds())?;
    let (layers, side) = (textures(plan)?, world.generated.settings().block_size);
    let [mut meshes, mut bodies] = ["Blocks", "Collision"].map(|name| nodes::group(root, name));
    let (mut materials, mut shapes) = (BTreeMap::new(), Boxes::default());
    for mut part in world.cut_out(bounds, display.ambient_occlusion) {
        let corner = to_godot(part.corner).to_vector3() * side;
        let mut mesh = ArrayMesh::new_gd();
        let mut surfaces = Vec::from_iter(part.meshes.values_mut());
        nodes::set_lightmap_size(&mut mesh, unwrap(&mut surfaces, TEXELS_PER_BLOCK));
        for (surface, ((pass, layer), mut data)) in (0..).zip(part.meshes) {
            let numbers = data.positions.as_flattened_mut();
            numbers.iter_mut().for_each(|number| *number *= side);
            convert::add_surface(&mut mesh, &data);
            let make = || material(&layers, pass, layer, display.pixelated);
            mesh.surface_set_material(
                surface,
                &*materials.entry((pass, layer)).or_insert_with(make),
            );
        }
        let mut node = nodes::mesh_at(&mesh.upcast(), corner);
        node.set_layer_mask(display.render_layers);
        node.set_cast_shadows_setting(convert::shadows(display.cast_shadows));
        let [x, y, z] = part.corner.to_array();
        nodes::add(&mut meshes, &format!("Blocks_{x}_{y}_{z}"), node.upcast());

        let body = body_of(&part.solids, plan, &mut shapes);
        let _ = body.enter(
            &mut bodies,
            corner,
            &display.collision,
            &plan.settings.assets,
        );
    }
    match meshes.get_child_count() {
        0 => Err(Failure::invalid("bounds: holds nothing but air")),
        _ => Ok(()),
    }
}

fn checked(bounds: Aabb, world: BlockBox) -> Result<BlockBox, Failure> {
    let [min, max] = [bounds.abs().position.floor(), bounds.abs().end().ceil()]
        .map(|corner| corner.to_array().map(|part| part as i32).into());
    let kept = BlockBox::new(min, max).intersection(world);
    let cause = if !bounds.is_finite() || kept.is_empty() {
        format!("must hold some of the world, but is {bounds}")
    } else if kept.volume() > MAX_BLOCKS || kept.size().max_element() > MAX_SIDE {
        let size = kept.size();
        format!("may hold at most {MAX_BLOCKS} blocks, and {MAX_SIDE} along a side, but is {size}")
    } else {
        return Ok(kept);
    };
    Err(Failure::invalid(format!("bounds: {cause}")))
}

fn textures(plan: &Plan<crate::render::voxel::VoxelView>) -> Result<Layers, Failure> {
    let sources = plan.settings.world.palette().sources();
    let (mut pictures, mut events) = (PictureCache::default(), Vec::new());
    let own = sources.iter().map(|source| &source.texture);
    pictures.update(own, &plan.settings.assets, &mut events);
    first_failure(&events)?;
    let max_size = plan.settings.display.max_texture_size as usize;
    let picture_of = |asset: &_| pictures.get(PictureCache::key_of(asset));
    Ok(pack(sources, picture_of, max_size))
}

fn material(layers: &Layers, pass: usize, layer: usize, is_crisp: bool) -> Gd<StandardMaterial3D> {
    let mut material = StandardMaterial3D::new_gd();
    let texture = convert::texture(layers.size, &layers.chains[layer]);
    material.set_texture(TextureParam::ALBEDO, &texture);
    material.set_flag(Flags::ALBEDO_FROM_VERTEX_COLOR, true);
    if is_crisp {
        material.set_texture_filter(TextureFilter::NEAREST_WITH_MIPMAPS);
    }
    let (transparency, culling) = [
        (Transparency::DISABLED, CullMode::BACK),
        (Transparency::ALPHA_SCISSOR, CullMode::DISABLED),
        (Transparency::ALPHA, CullMode::DISABLED),
    ][pass];
    material.set_transparency(transparency);
    material.set_cull_mode(culling);
    match transparency {
        Transparency::ALPHA => material.set_roughness(0.15),
        _ => material.set_specular_mode(SpecularMode::DISABLED),
    }
    material
}
