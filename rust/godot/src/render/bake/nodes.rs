//! Makes generated nodes like those that a person builds: named, owned, and saved whole.

use godot::classes::{CollisionObject3D, CollisionShape3D, Mesh, MeshInstance3D};
use godot::prelude::*;

/// A new child of `parent` that only holds others.
pub fn group(parent: &mut Gd<Node3D>, name: &str) -> Gd<Node3D> {
    let group = Node3D::new_alloc();
    add(parent, name, group.clone().upcast());
    group
}

pub fn add(parent: &mut Gd<Node3D>, name: &str, mut child: Gd<Node3D>) {
    child.set_name(name);
    parent.add_child(&child);
}

/// Gives `node` each entry as metadata.
pub fn describe(node: &mut Node, entries: &VarDictionary) {
    for (key, value) in entries.iter_shared() {
        node.set_meta(&key.to_string(), &value);
    }
}

pub fn set_lightmap_size(mesh: &mut Mesh, size: [u32; 2]) {
    mesh.set_lightmap_size_hint(Vector2i::from_array(size.map(|side| side as i32)));
}

pub fn mesh_at(mesh: &Gd<Mesh>, position: Vector3) -> Gd<MeshInstance3D> {
    let mut node = MeshInstance3D::new_alloc();
    node.set_mesh(mesh);
    node.set_position(position);
    node
}

/// Gives every node under `root` a readable name and `root` as its owner, turns shapes into nodes,
/// and drops empty groups.
pub fn make_ordinary(root: &Gd<Node>) {
    tidy(root, root);
}

fn tidy(parent: &Gd<Node>, root: &Gd<Node>) {
    for (index, mut child) in parent.get_children().iter_shared().enumerate() {
        // The engine marks the names that it makes up with an @.
        if child.get_name().contains("@") {
            let name = format!("{}{index}", child.get_class()).replace("3D", "");
            child.set_name(&name);
        }
        child.set_owner(root);
        // An instance of the user's scene saves as a reference to it.
        if !child.get_scene_file_path().is_empty() {
            continue;
        }
        if let Ok(body) = child.clone().try_cast() {
            give_shapes_nodes(body);
        }
        tidy(&child, root);
        if child.get_class() == "Node3D" && child.get_child_count() == 0 {
            child.free();
        }
    }
}

/// Shapes that a body holds by itself are not saved with it.
fn give_shapes_nodes(mut body: Gd<CollisionObject3D>) {
    body.remove_meta(crate::framework::generator::hits::LABELS);
    for &owner in body.get_shape_owners().as_slice() {
        let owner = owner as u32;
        let holder = body.shape_owner_get_owner(owner);
        if holder.is_some_and(|holder| holder.is_class("CollisionShape3D")) {
            continue;
        }
        let shapes: Vec<_> = (0..body.shape_owner_get_shape_count(owner))
            .filter_map(|index| body.shape_owner_get_shape(owner, index))
            .collect();
        let placement = body.shape_owner_get_transform(owner);
        body.remove_shape_owner(owner);
        for shape in shapes {
            let mut node = CollisionShape3D::new_alloc();
            node.set_shape(&shape);
            node.set_transform(placement);
            body.add_child(&node);
        }
    }
}
