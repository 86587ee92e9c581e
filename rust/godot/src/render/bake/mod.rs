//! Turns part of a generated world into ordinary nodes, and those into glTF.

mod gltf;
mod materials;
pub mod nodes;

use godot::global::Error;
use godot::prelude::*;

use crate::framework::failure::Failure;
use crate::framework::generator::layer::{Counts, Event, Frame, first_failure};
use crate::framework::generator::update::until_idle;
use crate::framework::generator::{Generator, Plan, View};

/// Runs `build` on the current settings and edits, and readies its nodes for saving. Scenes of the
/// user's may be made meanwhile, so the generator is not borrowed.
pub fn bake<G: Generator>(
    this: &mut Gd<G>,
    build: impl FnOnce(&Plan<G::View>, &mut Gd<Node3D>) -> Result<(), Failure>,
) -> Option<Gd<Node3D>> {
    let baked = baked(this, build);
    this.bind_mut().parts().1.logged(baked)
}

/// Like [`bake`], but writes the meshes to `path`.
pub fn export_gltf<G: Generator>(
    this: &mut Gd<G>,
    path: &GString,
    build: impl FnOnce(&Plan<G::View>, &mut Gd<Node3D>) -> Result<(), Failure>,
) -> Error {
    let written = gltf::check_path(path)
        .and_then(|()| baked(this, build))
        .and_then(|root| {
            let written = gltf::write(&root, path);
            root.free();
            written
        });
    this.bind_mut().parts().1.outcome(written)
}

/// Calls `work` until its counts are idle.
pub fn finish<V: View>(
    plan: &Plan<V>,
    mut events: Vec<Event>,
    mut work: impl FnMut(&mut Frame<V>) -> Counts,
) -> Result<(), Failure> {
    until_idle(|budget| {
        let mut frame = Frame {
            budget,
            events: &mut events,
            plan,
            looking: &[glam::DVec3::ZERO],
        };
        work(&mut frame).is_idle
    });
    first_failure(&events)
}

fn baked<G: Generator>(
    this: &mut Gd<G>,
    build: impl FnOnce(&Plan<G::View>, &mut Gd<Node3D>) -> Result<(), Failure>,
) -> Result<Gd<Node3D>, Failure> {
    let plan = this.bind_mut().refresh().current_plan()?;
    let mut root = Node3D::new_alloc();
    root.set_name(&format!("{}Baked", this.upcast_ref::<Node>().get_name()));
    match build(&plan, &mut root) {
        Ok(()) => {
            nodes::make_ordinary(&root.clone().upcast());
            Ok(root)
        }
        Err(failure) => {
            root.free();
            Err(failure)
        }
    }
}
