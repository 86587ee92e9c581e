//! Particles and sounds, which remember global positions that nothing can move.

use godot::prelude::*;

use super::census::{Cast, Role, in_tree};

/// The emitters whose particles would be left behind, and where they were before the shift.
pub struct Emitters(Vec<(InstanceId, Vector3)>);

impl Emitters {
    pub fn new(cast: &Cast) -> Self {
        let is_on = |node: &Gd<Node3D>, property: &str| node.get(property).booleanize();
        let steady = cast.playing(Role::Particles).filter(|node| {
            is_on(node, "emitting") && !is_on(node, "one_shot") && !is_on(node, "local_coords")
        });
        let noted = steady.map(|node| (node.instance_id(), node.get_global_position()));
        Self(noted.collect())
    }

    /// Starts those that have moved again, as if they had been running for a lifetime.
    pub fn refill(self) {
        for (id, old) in self.0 {
            if let Some(mut node) = in_tree::<Node3D>(id)
                && node.get_global_position() != old
                && node.is_visible_in_tree()
            {
                node.force_update_transform();
                let lifetime = node.get("lifetime");
                // A `CPUParticles3D` runs its first step as it restarts, and only that takes requests.
                node.call("request_particles_process", std::slice::from_ref(&lifetime));
                node.call("restart", &[]);
            }
        }
    }
}

/// The Doppler effect would take the shift for speed.
pub fn forget_speeds(cast: &Cast) {
    for mut node in cast.playing::<Node>(Role::Doppler) {
        let tracking = node.get("doppler_tracking");
        if tracking.booleanize() {
            node.set("doppler_tracking", &0.to_variant());
            node.set("doppler_tracking", &tracking);
        }
    }
}
