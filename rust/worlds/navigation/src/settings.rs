//! The properties of the `TerrainNavigation` node.

use worldloom_settings::settings;

settings! {
    /// Bakes navigation meshes in the background around the viewers of its parent
    /// [TerrainGenerator], joins them, and bakes them again when the world changes.
    ///
    /// They follow collision: the ground, trees, bridges, buildings with their stairs, and your own
    /// [StaticBody3D] nodes, but for those in the group [code]navigation_ignored[/code]. To give an
    /// agent a mesh wherever it goes, pass it to [method ChunkStreamer.add_viewer].
    pub struct NavigationSettings as "TerrainNavigation", "navigation" {
        /// Turning it off removes the meshes.
        enabled: bool = true;
        /// How far from a viewer there are meshes. They end where collision does.
        distance: f32 = 64.0 => range(1, 512).slider(16, 256).unit("m");
        /// The layers that the meshes are in.
        navigation_layers: u32 = 1 => range(0, u32::MAX).hint("LAYERS_3D_NAVIGATION");
        /// The physics layers of the bodies that count.
        collision_mask: u32 = 1 => range(0, u32::MAX).hint("LAYERS_3D_PHYSICS");
        /// The side of the cells that the world is sampled in. Doors need 0.125; outdoors, 0.25
        /// bakes about four times as fast. It is rounded so that 32 m hold a whole number.
        cell_size: f32 = 0.125 => range(0.0625, 1).unit("m");
        /// Half the width of the narrowest gap that paths lead through, rounded down to whole cells.
        agent_radius: f32 = 0.25 => range(0, 4).unit("m").group("Agent");
        /// How far paths keep from walls, corners and rails where there is room. In a narrower
        /// place they keep to the middle. It can be up to 0.35 m more than [member agent_radius].
        wall_clearance: f32 = 0.5 => range(0, 4).slider(0, 1).unit("m");
        /// The headroom that paths need, rounded up to eighths of a metre.
        agent_height: f32 = 1.75 => range(0.5, 16).slider(0.5, 4).unit("m");
        /// The highest step, rounded down to eighths of a metre.
        agent_max_climb: f32 = 0.25 => range(0.125, 4).slider(0.125, 1).unit("m");
        /// The steepest slope.
        agent_max_slope: f32 = 45.0 => range(1, 89).unit("°");
        /// Ground under deeper water than this is left out.
        max_water_depth: f32 = 0.5 => range(0, 1e4).slider(0, 4).unit("m");
    }
}
