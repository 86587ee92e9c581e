//! A building as ordinary nodes.

use godot::global::Error;
use godot::prelude::*;

use super::BuildingGenerator;
use crate::framework::failure::Failure;
use crate::framework::generator::Plan;
use crate::render::bake;
use crate::render::building::baked;

#[godot_api(secondary)]
impl BuildingGenerator {
    /// The whole building as a new tree of ordinary nodes that needs no addon: meshes, materials and
    /// collision, with each door as it now stands. A door is a body that is shut at a `rotation.y` of 0,
    /// and open at its metadata `open_angle`. Each room has a [Marker3D], and the root has what
    /// [method get_plan] gives as its metadata `plan`. Returns null if the settings are refused.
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

fn build(
    plan: &Plan<crate::render::building::BuildingView>,
    root: &mut Gd<Node3D>,
) -> Result<(), Failure> {
    root.set_meta("plan", &super::describe(&plan.settings.world).to_variant());
    baked::build(plan, root)
}
