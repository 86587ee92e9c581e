//! A building as ordinary nodes.

use godot::global::Error;
use godot::prelude::*;
use worldloom_building::Cut;

use super::BuildingGenerator;
use super::view::BuildingView;
use crate::failure::Failure;
use crate::generator::{Plan, View};
use crate::{bake, workers};

#[godot_api(secondary)]
impl BuildingGenerator {
    /// The whole building as a new tree of ordinary nodes that needs no addon: meshes, materials and
    /// collision, with each door as it now stands. Returns null if the settings are refused.
    #[func(gd_self)]
    fn bake(mut this: Gd<Self>) -> Option<Gd<Node3D>> {
        bake::bake(&mut this, build)
    }

    /// Writes the meshes and materials that [method bake] makes to a .glb file.
    #[func(gd_self)]
    fn export_gltf(mut this: Gd<Self>, path: GString) -> Error {
        bake::export_gltf(&mut this, &path, build)
    }
}

fn build(plan: &Plan<BuildingGenerator>, root: &mut Gd<Node3D>) -> Result<(), Failure> {
    let mut whole = Plan {
        settings: plan.settings.clone(),
        streaming: None,
        edits: plan.edits.clone(),
    };
    whole.edits.cut = Cut::default();
    let (mut view, mut events) = (BuildingView::new(root, &workers::shared()?), Vec::new());
    view.apply(&whole, None, &mut events);
    bake::finish(&whole, events, |frame| {
        view.work(frame);
        view.counts()
    })
}
