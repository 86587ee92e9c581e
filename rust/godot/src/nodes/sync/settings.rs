//! The properties of the `WorldloomSync` node.

use worldloom_settings::settings;

settings! {
    /// Keeps its parent world the same on every peer of a game, over the [MultiplayerAPI].
    ///
    /// Put it under a [TerrainGenerator] or a [VoxelWorld], at the same path on every peer, and edit that
    /// world as usual. The node's multiplayer authority is the server, and decides. A client takes the
    /// server's seed, settings and edits in place of its own. Its own edits show at once, and are taken
    /// back if the server refuses them.
    pub struct SyncSettings as "WorldloomSync", "sync" {
        /// A node that is off sends and takes nothing.
        enabled: bool = true;
        /// The version of your game. A client whose version differs from the server's is refused.
        game_version: String = String::new();
        /// The transfer channel of its packets, read when the node enters the tree. On the channel of
        /// your own RPCs, [method flush] keeps edits in order with them.
        channel: u32 = 0 => range(0, 252);
        /// Turn this off if only the server edits the world.
        clients_may_edit: bool = true => group("Server");
        /// A client that joins is sent [signal playable] once it has the edits within this distance.
        near_distance: f32 = 128.0 => range(0, 32768).slider(32, 1024).unit("m");
        /// How many cells of 32 m or 32 blocks each client may edit in a second. Its other edits wait.
        max_cells_per_second: u32 = 1000 => range(1, 1_000_000).slider(10, 5000);
        /// How much each client's edits may weigh in a second. Its other edits wait.
        max_bytes_per_second: u32 = 262_144 => range(256, 1 << 30).slider(4096, 1 << 20).unit("B");
        /// Whether a peer that sends damaged data or a flood is disconnected, or only ignored.
        disconnects_offenders: bool = true;
        /// With this off, a client keeps its seed and settings, and refuses a server that has others.
        takes_settings: bool = true => group("Client");
        /// Whether a client refuses a server with another design, or with other nodes that shape the ground.
        compares_scenes: bool = true;
    }
}
