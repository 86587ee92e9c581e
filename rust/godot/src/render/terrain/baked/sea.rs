//! The baked sea.

use godot::classes::base_material_3d::{CullMode, Transparency};
use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::classes::{Material, PlaneMesh, StandardMaterial3D};
use godot::prelude::*;
use worldloom_stream::Tile;

use super::super::water::bounded_sheet;
use super::{Finish, Plan};
use crate::framework::convert;
use crate::render::bake::nodes;

pub fn add(plan: &Plan, tiles: &[Tile], finish: Finish, root: &mut Gd<Node3D>) {
    let water = &plan.settings.world.settings().water;
    if !water.sea_enabled {
        return;
    }
    let [first, last] = [0, tiles.len() - 1].map(|index| plan.extent().area_of(tiles[index]));
    let [min, max] = [first.min, last.max].map(|it| Vector2::from_array(it.as_vec2().into()));
    let area = Rect2::new(min, max - min);
    if finish == Finish::Shaders {
        return root.add_child(&bounded_sheet(plan, area));
    }
    let mut plane = PlaneMesh::new_gd();
    plane.set_size(area.size);
    plane.set_material(&plain_water(plan));
    let middle = Vector3::new(area.center().x, water.sea_level, area.center().y);
    let mut node = nodes::mesh_at(&plane.upcast(), middle);
    node.set_cast_shadows_setting(ShadowCastingSetting::OFF);
    nodes::add(root, "Water", node.upcast());
}

pub fn plain_water(plan: &Plan) -> Gd<Material> {
    let water = &plan.settings.world.settings().water;
    let mut material = StandardMaterial3D::new_gd();
    let [shallow, deep] = [water.shallow_color, water.deep_color].map(convert::color);
    material.set_name("Water");
    material.set_albedo(shallow.lerp(deep, 0.6).with_alpha(0.75));
    material.set_transparency(Transparency::ALPHA);
    material.set_cull_mode(CullMode::DISABLED);
    material.set_roughness(0.1);
    material.upcast()
}
