//! The properties of the `ChunkStreamer` node, and those that streamed generators share.

use worldloom_settings::{Asset, settings};

settings! {
    /// Makes its parent generator endless: builds the world around its viewers, nearest first, and
    /// frees what they leave behind.
    ///
    /// The viewer is the current camera, or the editor's, until [method add_viewer] names others.
    /// Distances are in the generator's local space.
    pub struct StreamerSettings as "ChunkStreamer", "streamer" {
        /// How far from a viewer the world is drawn. Set the camera's [member Camera3D.far] to match.
        view_distance: f32 = 4000.0 => range(1, 32768).slider(32, 8192).unit("m");
        /// How far from a viewer the world is solid. Raise it for fast vehicles and long rays.
        collision_distance: f32 = 96.0 => range(1, 2048).slider(16, 512).unit("m");
        /// The main thread's time in each frame for creating and freeing chunks. While the first
        /// view loads, it takes up to 12 ms if that is more.
        frame_budget_ms: f32 = 2.0 => range(0, 1000).slider(0.25, 16).unit("ms");
        /// Turn this off to stream only within the generator's [code]size[/code].
        endless: bool = true;
    }
}

settings! {
    /// How a generator's chunks take part in physics.
    pub struct CollisionSettings {
        /// Whether the world is solid.
        collision_enabled: bool = true;
        /// The physics layers that the world is in.
        collision_layer: u32 = 1 => range(0, u32::MAX).hint("LAYERS_3D_PHYSICS");
        /// The physics layers that the world scans.
        collision_mask: u32 = 1 => range(0, u32::MAX).hint("LAYERS_3D_PHYSICS");
        /// The friction and bounce of the world.
        physics_material: Option<Asset> = None => hint("PhysicsMaterial");
    }
}
