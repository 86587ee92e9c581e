//! Writes baked nodes as glTF.

use godot::classes::{
    CollisionObject3D, GltfDocument, GltfNode, GltfState, Mesh, MeshInstance3D, MultiMesh,
    MultiMeshInstance3D,
};
use godot::global::{Error, error_string};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_bake::glb;

use super::materials;
use super::nodes::mesh_at;
use crate::framework::failure::Failure;
use crate::framework::files;

/// Every place of a mesh that MultiMeshes draw, in the root's space.
struct Copies {
    name: StringName,
    mesh: Gd<Mesh>,
    places: Vec<Transform3D>,
}

pub fn check_path(path: &GString) -> Result<(), Failure> {
    if path.get_extension().to_lower() == "glb" {
        return Ok(());
    }
    let message = format!("\"{path}\" must end in .glb, the glTF that holds its own textures");
    Err(Failure::new(Error::ERR_FILE_UNRECOGNIZED, message))
}

/// Takes `root` apart as it goes.
///
/// The engine's exporter writes a mesh again for each node, and without a display it puts all of a
/// MultiMesh at the origin. So it is shown one instance of each mesh, and the rest are added after.
pub fn write(root: &Gd<Node3D>, path: &GString) -> Result<(), Failure> {
    // The rooms and doors have it too, in a form that JSON can hold.
    root.clone().remove_meta("plan");
    let mut repeated = Vec::new();
    strip(root, Transform3D::IDENTITY, &mut repeated);
    let twins = empty_twins(root);
    let firsts: Vec<_> = repeated
        .iter()
        .map(|copies| add_first(root, copies))
        .collect();

    let (mut document, mut state) = (GltfDocument::new_gd(), GltfState::new_gd());
    let code = document.append_from_scene(root, &state);
    if code != Error::OK {
        let cause = error_string(code.ord().into());
        return Err(Failure::new(
            code,
            format!("cannot make \"{path}\": {cause}"),
        ));
    }
    let nodes = state.get_nodes();
    let exported = |node: &Gd<Node3D>| nodes.get(usize::try_from(state.get_node_index(node)).ok()?);
    for (empty, first) in &twins {
        if let Some((mut empty, first)) = exported(empty).zip(exported(first)) {
            empty.set_mesh(first.get_mesh());
        }
    }
    for (copies, first) in repeated.iter().zip(firsts) {
        let index = usize::try_from(state.get_node_index(&first)).ok();
        let Some(original) = index.and_then(|index| nodes.get(index)) else {
            continue;
        };
        for (number, place) in copies.places.iter().enumerate().skip(1) {
            let mut node = GltfNode::new_gd();
            node.set_name(&format!("{}_{number}", copies.name));
            node.set_mesh(original.get_mesh());
            node.set_xform(*place);
            // Paired with a MeshInstance3D, it would take that node's place.
            state.append_gltf_node(&node, root, original.get_parent());
        }
    }
    materials::convert(&state);
    let Some(bytes) = glb::padded(document.generate_buffer(&state).as_slice()) else {
        let message = format!("cannot make \"{path}\": the engine's exporter failed");
        return Err(Failure::new(Error::FAILED, message));
    };
    files::write(path, &bytes)
}

/// Puts an empty node in place of each that shows the same as an earlier one, and pairs the two.
fn empty_twins(root: &Gd<Node3D>) -> Vec<(Gd<Node3D>, Gd<Node3D>)> {
    let all = root.find_children_ex("*").type_("MeshInstance3D");
    let (mut firsts, mut twins) = (FxHashMap::default(), Vec::new());
    for node in all.owned(false).done().iter_shared() {
        let node = node.cast::<MeshInstance3D>();
        let Some(mesh) = node.get_mesh().filter(|_| node.get_skin().is_none()) else {
            continue;
        };
        let material = |surface| node.get_active_material(surface).map(|it| it.instance_id());
        let materials = Vec::from_iter((0..mesh.get_surface_count()).map(material));
        let node = node.upcast::<Node3D>();
        let first = firsts.entry((mesh.instance_id(), materials));
        let first = first.or_insert(node.clone()).clone();
        if first != node {
            twins.push((emptied(node), first));
        }
    }
    twins
}

/// Replaces `node` with a plain one that has its name, place, metadata and children.
fn emptied(mut node: Gd<Node3D>) -> Gd<Node3D> {
    let mut empty = Node3D::new_alloc();
    empty.set_name(&node.get_name().to_string());
    empty.set_transform(node.get_transform());
    for name in node.get_meta_list().iter_shared() {
        empty.set_meta(&name, &node.get_meta(&name));
    }
    node.replace_by(&empty);
    node.free();
    empty
}

/// Frees what has no place in the file, and notes where MultiMeshes drew.
fn strip(parent: &Gd<Node3D>, placement: Transform3D, repeated: &mut Vec<Copies>) {
    let children = parent.get_children();
    for child in children.iter_shared() {
        let Ok(child) = child.try_cast::<Node3D>() else {
            continue;
        };
        let placement = placement * child.get_transform();
        strip(&child, placement, repeated);
        let stands_in = child.get("visibility_range_begin").try_to::<f32>();
        let stands_in = stands_in.is_ok_and(|begin| begin > 0.0);
        let multi = child.clone().try_cast::<MultiMeshInstance3D>().ok();
        let multimesh = multi.as_ref().and_then(|multi| multi.get_multimesh());
        if let Some(multimesh) = multimesh.filter(|_| !stands_in) {
            note(child.get_name(), &multimesh, placement, repeated);
        }
        let is_body = child.clone().try_cast::<CollisionObject3D>().is_ok();
        let is_unseen = is_body || child.is_class("CollisionShape3D");
        if stands_in || ((is_unseen || multi.is_some()) && child.get_child_count() == 0) {
            child.free();
        } else if is_body {
            emptied(child);
        }
    }
}

fn note(
    name: StringName,
    multimesh: &Gd<MultiMesh>,
    placement: Transform3D,
    repeated: &mut Vec<Copies>,
) {
    let (buffer, count) = (multimesh.get_buffer(), multimesh.get_instance_count());
    let Some(mesh) = multimesh.get_mesh().filter(|_| !buffer.is_empty()) else {
        return;
    };
    let known = repeated.iter().position(|copies| copies.mesh == mesh);
    let index = known.unwrap_or_else(|| {
        let places = Vec::new();
        repeated.push(Copies { name, mesh, places });
        repeated.len() - 1
    });
    let place = |rows: &[f32]| {
        let [x, y, z, origin] =
            [0, 1, 2, 3].map(|n| Vector3::new(rows[n], rows[n + 4], rows[n + 8]));
        placement * Transform3D::from_cols(x, y, z, origin)
    };
    let instances = buffer.as_slice().chunks(buffer.len() / count as usize);
    repeated[index].places.extend(instances.map(place));
}

fn add_first(root: &Gd<Node3D>, copies: &Copies) -> Gd<MeshInstance3D> {
    let mut first = mesh_at(&copies.mesh, Vector3::ZERO);
    first.set_name(&format!("{}_0", copies.name));
    first.set_transform(copies.places[0]);
    root.clone().add_child(&first);
    first.set_owner(root);
    first
}
