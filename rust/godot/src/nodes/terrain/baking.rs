//! The methods that bake a terrain.

use godot::global::Error;
use godot::prelude::*;

use super::TerrainGenerator;
use crate::render::bake;
use crate::render::terrain::baked::{Finish, build};

#[godot_api(secondary)]
impl TerrainGenerator {
    /// The land of [param area] as a new tree of ordinary nodes that needs no addon: ground, plants,
    /// water, settlements and collision. The area grows to whole tiles of 64 m, and may be at most 1 km².
    /// Returns null if refused.
    ///
    /// It looks as the generator does, through copies of its shaders. With [param standard_materials],
    /// or with no display, it has a [StandardMaterial3D] on everything, a painted picture on each
    /// tile, and no grass.
    ///
    /// The buildings of settlements are closed, unless [param interiors] gives them their rooms.
    #[func(gd_self)]
    fn bake(
        mut this: Gd<Self>,
        area: Rect2i,
        #[opt(default = false)] standard_materials: bool,
        #[opt(default = false)] interiors: bool,
    ) -> Option<Gd<Node3D>> {
        let finish = Finish::choose(standard_materials);
        bake::bake(&mut this, |plan, root| {
            build(plan, area, finish, interiors, root)
        })
    }

    /// Writes what [method bake] makes with standard materials to a .glb file, without collision.
    #[func(gd_self)]
    fn export_gltf(mut this: Gd<Self>, path: GString, area: Rect2i) -> Error {
        bake::export_gltf(&mut this, &path, |plan, root| {
            build(plan, area, Finish::Standard, false, root)
        })
    }
}
