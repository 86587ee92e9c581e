//! What a moving origin knows and the engine's 32-bit transforms cannot hold: how far each scene has
//! been shifted, and where exactly the shifted nodes are.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use glam::{DAffine3, DVec3, IVec3};
use godot::prelude::*;
use rustc_hash::FxHashMap;

use super::convert;

/// Until a game has an origin, nothing need be looked up.
static IS_USED: AtomicBool = AtomicBool::new(false);
static KNOWN: LazyLock<Mutex<Known>> = LazyLock::new(Mutex::default);

#[derive(Default)]
struct Known {
    /// For each `World3D`, its origin and that one's offset.
    offsets: FxHashMap<InstanceId, (InstanceId, IVec3)>,
    /// The local positions that were last given to nodes, before they were rounded.
    positions: FxHashMap<InstanceId, DVec3>,
}

fn known() -> MutexGuard<'static, Known> {
    KNOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn is_used() -> bool {
    IS_USED.load(Ordering::Relaxed)
}

/// The offset of the scene that `node` is in; `None` if that has no origin.
pub fn offset_of(node: &Node3D) -> Option<IVec3> {
    (is_used() && node.is_inside_tree()).then_some(())?;
    let world = node.get_world_3d()?.instance_id();
    known().offsets.get(&world).map(|(_, offset)| *offset)
}

/// The origin that shifts `world`.
pub fn owner_of(world: InstanceId) -> Option<InstanceId> {
    known().offsets.get(&world).map(|(owner, _)| *owner)
}

pub fn set_offset(world: InstanceId, owner: InstanceId, offset: IVec3) {
    IS_USED.store(true, Ordering::Relaxed);
    let mut known = known();
    known.offsets.insert(world, (owner, offset));
    known.positions.retain(|node, _| node.lookup_validity());
}

pub fn withdraw(owner: InstanceId) {
    known().offsets.retain(|_, (other, _)| *other != owner);
}

/// Whether an origin has ever placed it.
pub fn was_moved(node: &Gd<Node3D>) -> bool {
    known().positions.contains_key(&node.instance_id())
}

/// Along an axis on which the game has moved the node since, the engine's value is the exact one.
pub fn exact_position(node: &Gd<Node3D>) -> DVec3 {
    let rounded = convert::point(node.get_position());
    let exact = known().positions.get(&node.instance_id()).copied();
    exact.map_or(rounded, |exact| {
        DVec3::select(exact.as_vec3().as_dvec3().cmpeq(rounded), exact, rounded)
    })
}

pub fn set_exact_position(node: &mut Gd<Node3D>, position: DVec3) {
    IS_USED.store(true, Ordering::Relaxed);
    known().positions.insert(node.instance_id(), position);
    node.set_position(convert::vector(position));
}

/// Its global transform, or its own if it is outside the tree.
pub fn exact_transform(node: &Gd<Node3D>) -> DAffine3 {
    if !node.is_inside_tree() {
        return convert::wide_affine(node.get_transform());
    }
    if !is_used() {
        return convert::wide_affine(node.get_global_transform());
    }
    let own = |node: Gd<Node3D>| DAffine3 {
        translation: exact_position(&node),
        ..convert::wide_affine(node.get_transform())
    };
    let line = std::iter::successors(Some(node.clone()), |node| node.get_parent_node_3d());
    line.fold(DAffine3::IDENTITY, |below, node| own(node) * below)
}

/// From global space to that of `node`; `None` if it is scaled to nothing, or is nowhere.
pub fn exact_inverse(node: &Gd<Node3D>) -> Option<DAffine3> {
    let transform = exact_transform(node);
    (transform.is_finite() && transform.matrix3.determinant().abs() > 1e-12)
        .then(|| transform.inverse())
}
