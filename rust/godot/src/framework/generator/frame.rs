//! Calls a generator's `_update` in each frame.
//!
//! A user's script that extends the generator and defines `_process` would replace a virtual
//! method, and a paused loading screen would stop one. A signal has neither problem.

use godot::prelude::*;

/// Call this from `init`. The class must have `_on_tree_entered`, which calls [`start`].
pub fn hook(mut node: Gd<Node>) {
    let on_entered = node.callable("_on_tree_entered");
    node.connect("tree_entered", &on_entered);
}

pub fn start(node: &Gd<Node>) {
    let (mut tree, update) = (node.get_tree(), node.callable("_update"));
    if !tree.is_connected("process_frame", &update) {
        tree.connect("process_frame", &update);
    }
}
