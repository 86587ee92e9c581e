//! The properties of the `BuildingGenerator` node.

use worldloom_floorplan::PlanSettings;
use worldloom_settings::settings;
use worldloom_stream::CollisionSettings;

use super::{FurnitureRule, RoomSpawnRule, Style};

settings! {
    /// What a building is made from: all that presets and settings files hold.
    pub struct BuildingSettings as "BuildingSettings", "building" {
        /// The same seed and settings give the same building on every machine.
        seed: i64 = 0;
        /// The materials, colours and fittings. While it is empty, the building has the look of
        /// a new [BuildingStyle]. Every preset sets one.
        style: Option<Style> = None;
        plan: PlanSettings = PlanSettings::default();
        /// Whether its rooms have furniture.
        furnished: bool = false => group("Furniture");
        /// What stands in the rooms, in the order in which it is placed. While it is empty, they have
        /// the built-in furniture. The presets that are furnished list those rules here, for you to change.
        furniture: Vec<FurnitureRule> = Vec::new() => range(0, 256).only_if("furnished", &[]);
    }
}

settings! {
    /// How a building is drawn and collided with.
    pub struct DisplaySettings {
        /// Turn this off for a building that is only seen from outside. Its doors are then shut.
        interiors_enabled: bool = true => group("Interiors");
        /// Rooms are drawn within this distance of a camera. Windows turn opaque towards it.
        interior_distance: f32 = 16.0
            => range(4, 1000).slider(4, 100).unit("m").only_if("interiors_enabled", &[]);
        /// Whether doors stand open, until [method set_door_open] moves them. Only a shut door is
        /// solid.
        doors_open: bool = true => only_if("interiors_enabled", &[]);
        /// Your own scenes in the rooms, which come alive near viewers.
        spawns: Vec<RoomSpawnRule> = Vec::new() => only_if("interiors_enabled", &[]);
        /// Whether a [TerrainGenerator] above this node levels the ground under it, digs out its
        /// basement and clears its plants.
        pad_enabled: bool = true => group("Terrain");
        /// How far the level ground reaches beyond the walls and the steps.
        pad_margin: f32 = 1.0 => range(0, 256).slider(0, 16).unit("m").only_if("pad_enabled", &[]);
        /// The width of the slope back to the ground around.
        pad_blend_width: f32 = 8.0
            => range(0, 256).slider(0, 64).unit("m").only_if("pad_enabled", &[]);
        /// Whether the building casts shadows.
        cast_shadows: bool = true => group("Rendering");
        /// The render layers of the building.
        render_layers: u32 = 1 => range(0, u32::MAX).hint("LAYERS_3D_RENDER");
        collision: CollisionSettings = CollisionSettings::default() => group("Collision");
        /// The physics layers of window panes, so that a game can see or shoot through them. With
        /// none, they are in [member collision_layer].
        glass_collision_layer: u32 = 0 => range(0, u32::MAX).hint("LAYERS_3D_PHYSICS");
    }
}

settings! {
    /// A building that can be walked through, from the street up the stairs to every room of every
    /// flat, with materials and collision.
    ///
    /// It is built in the background when it enters the tree, and again whenever a setting
    /// changes. The ground is at y = 0 in this node's local space, and a basement lies below that.
    pub struct GeneratorSettings as "BuildingGenerator", "building_generator" {
        building: BuildingSettings = BuildingSettings::default();
        display: DisplaySettings = DisplaySettings::default();
    }
}
