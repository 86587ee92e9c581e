//! The properties of the `ChunkStreamer` node.

use worldloom_settings::settings;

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
