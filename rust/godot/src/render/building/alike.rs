//! The buildings of a frozen town are a few designs, and those that are alike share their meshes.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use godot::classes::Mesh;
use godot::prelude::*;
use worldloom_building::{Building, Cut};

use super::Plan;
use super::meshes::Key;

/// All that a mesh depends on besides its building: which it is, and how its windows fade.
type Variation = (Key, bool, f32);

thread_local! {
    /// Holds no reference, so a mesh is freed with the last building that shows it.
    static MESHES: RefCell<Vec<(Weak<Building>, Variation, InstanceId)>> = RefCell::default();
}

pub fn mesh(plan: &Plan, key: Key, make: impl FnOnce() -> Gd<Mesh>) -> Gd<Mesh> {
    if plan.live.detail_distance.is_none() || plan.edits.cut != Cut::default() {
        return make();
    }
    let (building, display) = (Arc::downgrade(plan.building()), &plan.settings.display);
    let variation = (key, display.interiors_enabled, display.interior_distance);
    let known = MESHES.with_borrow_mut(|all| {
        all.retain(|(.., id)| id.lookup_validity());
        let (.., id) = (all.iter()).find(|it| it.0.ptr_eq(&building) && it.1 == variation)?;
        Gd::try_from_instance_id(*id).ok()
    });
    known.unwrap_or_else(|| {
        let mesh = make();
        MESHES.with_borrow_mut(|all| all.push((building, variation, mesh.instance_id())));
        mesh
    })
}
