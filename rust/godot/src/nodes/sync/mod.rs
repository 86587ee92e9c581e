//! The `WorldloomSync` node.

use godot::prelude::*;
use worldloom_settings::settings;

settings! {
    /// Keeps its parent world the same on every peer of a game.
    pub struct SyncSettings as "WorldloomSync", "sync" {
        /// A node that is off sends and takes nothing.
        enabled: bool = true;
    }
}

#[derive(Default)]
struct State;

crate::framework::classes::declare_node!(WorldloomSync: Node, SyncSettings);

#[godot_api]
impl INode for WorldloomSync {
    fn init(base: Base<Node>) -> Self {
        Self::new(base)
    }
}
