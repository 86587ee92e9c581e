//! Puts meshes and standard materials into terms that glTF has.

use godot::classes::base_material_3d::Flags;
use godot::classes::mesh::ArrayType;
use godot::classes::{BaseMaterial3D, GltfMesh, GltfState, ImporterMesh, Material};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_bake::geometry::linear;

/// Works on the exporter's copies of the meshes, whose colours keep more than 8 bits.
pub fn convert(state: &Gd<GltfState>) {
    let mut converted = FxHashMap::default();
    for mesh in state.get_meshes().iter_shared() {
        convert_mesh(mesh, &mut converted);
    }
}

fn convert_mesh(
    mut exported: Gd<GltfMesh>,
    converted: &mut FxHashMap<InstanceId, Gd<Material>>,
) -> Option<()> {
    let (old, mut new) = (exported.get_mesh()?, ImporterMesh::new_gd());
    // The shapes of a user's own mesh would be lost.
    if old.get_blend_shape_count() > 0 {
        return None;
    }
    new.set_name(&old.get_name());
    let shown = exported.call("get_instance_materials", &[]);
    let shown: AnyArray = shown.try_to().ok()?;
    for surface in 0..old.get_surface_count() {
        let mut arrays = old.get_surface_arrays(surface).duplicate_shallow();
        let mut material = (shown.get(surface as usize))
            .and_then(|shown| shown.try_to::<Gd<Material>>().ok())
            .or(old.get_surface_material(surface));
        if let Some(standard) = material.clone().and_then(|it| it.try_cast().ok()) {
            fit_vertices(&mut arrays, &standard);
            let made = converted.entry(standard.instance_id());
            material = Some(made.or_insert_with(|| plain_copy(&standard)).clone());
        }
        new.add_surface_ex(old.get_surface_primitive_type(surface), &arrays)
            .material(material.as_ref())
            .name(&old.get_surface_name(surface))
            .done();
    }
    exported.set_mesh(&new);
    exported.set_instance_materials(&Array::new());
    Some(())
}

/// glTF always multiplies by the vertex colours, and takes them as linear. The engine's exporter
/// gives a texture transform to the colours alone, so it goes into the UVs.
fn fit_vertices(arrays: &mut VarArray, material: &Gd<BaseMaterial3D>) {
    let [colors, uvs] = [ArrayType::COLOR, ArrayType::TEX_UV].map(|slot| slot.ord() as usize);
    if !material.get_flag(Flags::ALBEDO_FROM_VERTEX_COLOR) {
        arrays.set(colors, &Variant::nil());
    } else if material.get_flag(Flags::SRGB_VERTEX_COLOR) && !arrays.at(colors).is_nil() {
        let srgb: PackedColorArray = arrays.at(colors).to();
        let convert = |it: &Color| Color::from_rgba(linear(it.r), linear(it.g), linear(it.b), it.a);
        let all = PackedColorArray::from_iter(srgb.as_slice().iter().map(convert));
        arrays.set(colors, &all.to_variant());
    }
    if !arrays.at(uvs).is_nil() {
        let [scale, offset] = [material.get_uv1_scale(), material.get_uv1_offset()]
            .map(|it| Vector2::new(it.x, it.y));
        let plain: PackedVector2Array = arrays.at(uvs).to();
        let moved = plain.as_slice().iter().map(|uv| *uv * scale + offset);
        arrays.set(uvs, &PackedVector2Array::from_iter(moved).to_variant());
    }
}

fn plain_copy(material: &Gd<BaseMaterial3D>) -> Gd<Material> {
    let mut copy: Gd<BaseMaterial3D> = material.clone().call("duplicate", &[]).to();
    copy.set_uv1_scale(Vector3::ONE);
    copy.set_uv1_offset(Vector3::ZERO);
    copy.set_albedo(
        material
            .get_albedo()
            .clamp(Color::TRANSPARENT_BLACK, Color::WHITE),
    );
    copy.upcast()
}
