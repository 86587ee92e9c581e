//! Where the scenes of live objects are in the tree.
//!
//! ```text
//! generator / Chunks / <id> / <the scene>
//! ```
//!
//! The path is the same on every peer, as remote calls need. The node named by the id stands at a
//! whole metre near the scene, so that the scene's own numbers stay small.

use glam::DVec3;
use godot::prelude::*;
use worldloom_objects::{ObjectId, Pose};

use crate::framework::convert;

/// The metadata of a live scene's root.
pub const ID: &str = "object_id";
pub const WORLD: &str = "object_world";
/// The metadata of an anchor: the transform that its scene has by itself.
pub const OWN_TRANSFORM: &str = "_worldloom_own";
/// The metadata of an anchor: its place in the generator's space, in 64 bits.
pub const PLACE: &str = "_worldloom_place";

pub fn find(generator: &Node, id: ObjectId) -> Option<Gd<Node3D>> {
    scene_of(&folder(generator)?.get_node_or_null(&id.0.to_string())?)
}

pub fn all(generator: &Node) -> VarDictionary {
    let anchors = folder(generator).map(|it| it.get_children()).unwrap_or_default();
    let is_live = |anchor: &Gd<Node>| anchor.get_name().is_valid_int();
    let scenes = anchors.iter_shared().filter(is_live).filter_map(|it| scene_of(&it));
    scenes.map(|it| (it.get_meta(ID), it.to_variant())).collect()
}

/// Of the object that `node` is, or is a part of.
pub fn id_of(generator: InstanceId, node: Gd<Node>) -> Option<ObjectId> {
    let mut line = std::iter::successors(Some(node), |node| node.get_parent());
    let is_own = |node: &Gd<Node>| {
        let world = || node.get_meta(WORLD).try_to::<Gd<Node>>().ok();
        node.has_meta(WORLD) && world().is_some_and(|it| it.instance_id() == generator)
    };
    line.find(is_own)?.get_meta(ID).try_to().ok().map(ObjectId)
}

/// Where a live scene is now, in metres, as a record would have it.
pub fn pose_of(scene: &Gd<Node3D>) -> Option<Pose> {
    let anchor = scene.get_parent()?.try_cast::<Node3D>().ok()?;
    let own: Transform3D = anchor.get_meta(OWN_TRANSFORM).try_to().ok()?;
    let transform = match scene.is_set_as_top_level() && scene.is_inside_tree() {
        true => anchor.get_global_transform().affine_inverse() * scene.get_global_transform(),
        false => scene.get_transform(),
    };
    let transform = convert::affine(transform) * convert::affine(own).inverse();
    Some(Pose::new(place_of(&anchor)?, transform))
}

pub fn place_of(anchor: &Node) -> Option<DVec3> {
    let parts: PackedFloat64Array = anchor.has_meta(PLACE).then(|| anchor.get_meta(PLACE).try_to().ok())??;
    Some(DVec3::from_array(parts.as_slice().try_into().ok()?))
}

fn folder(generator: &Node) -> Option<Gd<Node>> {
    generator.get_node_or_null("Chunks")
}

fn scene_of(anchor: &Gd<Node>) -> Option<Gd<Node3D>> {
    let is_scene = |node: &Gd<Node>| node.has_meta(ID) && !node.is_queued_for_deletion();
    anchor.get_children().iter_shared().find(is_scene)?.try_cast().ok()
}
