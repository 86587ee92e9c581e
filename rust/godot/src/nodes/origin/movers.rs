//! Chooses the nodes that a shift moves, and moves them.
//!
//! Moving a scene's root would leave its children with large local positions, and as shaky as
//! before. So a node that only groups others stays where it is, and its children move.

use glam::DVec3;
use godot::classes::Engine;
use godot::classes::notify::NodeNotification;
use godot::prelude::*;
use rustc_hash::FxHashMap;

use crate::framework::{convert, origin};

const IGNORED_GROUP: &str = "origin_ignored";
const FOLDER_GROUP: &str = "origin_folder";
const MOVED_GROUP: &str = "origin_moved";

/// The local transforms that physics interpolation is coming from.
pub type Earlier = FxHashMap<InstanceId, Transform3D>;

pub struct Chooser {
    pub origin: Gd<Node>,
    pub world: InstanceId,
    /// These move whatever they look like.
    pub named: Vec<InstanceId>,
}

impl Chooser {
    /// `tops` are the nodes whose transforms are global ones.
    pub fn movers(&self, mut tops: Vec<Gd<Node3D>>) -> Vec<Gd<Node3D>> {
        let [ignored, folder, moved] =
            [IGNORED_GROUP, FOLDER_GROUP, MOVED_GROUP].map(StringName::from);
        tops.retain(|node| {
            let mut line = std::iter::successors(node.get_parent(), |it| it.get_parent());
            node.get_world_3d().map(|it| it.instance_id()) == Some(self.world)
                && !line.any(|it| it.is_in_group(&ignored))
        });
        let mut movers = Vec::new();
        while let Some(node) = tops.pop() {
            if node.is_in_group(&ignored) {
                continue;
            }
            if node.is_in_group(&folder) || (!node.is_in_group(&moved) && self.is_folder(&node)) {
                let children = node.get_children_ex().include_internal(true).done();
                let children = children.iter_shared().filter_map(|it| it.try_cast().ok());
                tops.extend(children.filter(|it: &Gd<Node3D>| !it.is_set_as_top_level()));
            } else {
                movers.push(node);
            }
        }
        movers
    }

    fn is_folder(&self, node: &Gd<Node3D>) -> bool {
        node.get_class() == "Node3D"
            && !self.named.contains(&node.instance_id())
            && !origin::was_moved(node)
            && (node.get_transform() == Transform3D::IDENTITY || node.is_ancestor_of(&self.origin))
    }
}

/// Moves `node` by a global `step`.
pub fn carry(node: &mut Gd<Node3D>, step: DVec3, earlier: &Earlier) -> Option<()> {
    let step = match node.get_parent_node_3d() {
        Some(folder) => origin::exact_inverse(&folder)?.matrix3 * step,
        None => step,
    };
    let (now, position) = (node.get_transform(), origin::exact_position(node) + step);
    // Interpolation goes on from where it was, or a fast vehicle would lurch by one tick's way.
    if let Some(earlier) = earlier.get(&node.instance_id()) {
        let origin = convert::vector(convert::point(earlier.origin) + step);
        node.set_transform(Transform3D { origin, ..*earlier });
        reset_interpolation(node);
        node.set_basis(now.basis);
        origin::set_exact_position(node, position);
    } else {
        origin::set_exact_position(node, position);
        reset_interpolation(node);
    }
    Some(())
}

/// From Godot 4.5 it is local transforms that are interpolated, so the thousands of chunks under a
/// generator need not hear of it.
fn reset_interpolation(node: &mut Gd<Node3D>) {
    if !node.is_inside_tree() || !node.get_tree().is_physics_interpolation_enabled() {
        return;
    }
    let version = Engine::singleton().get_version_info().get_or_nil("hex");
    match version.try_to::<i64>().is_ok_and(|it| it >= 0x04_05_00) {
        true => (node.upcast_mut::<Node>()).notify(NodeNotification::RESET_PHYSICS_INTERPOLATION),
        false => node.reset_physics_interpolation(),
    }
}

/// Whether no group keeps `node` where it is.
pub fn is_shifted(node: &Gd<Node3D>) -> bool {
    let top = Some(node.clone().upcast::<Node>());
    let mut line = std::iter::successors(top, |it| it.get_parent());
    !node.is_in_group(FOLDER_GROUP) && !line.any(|it| it.is_in_group(IGNORED_GROUP))
}
