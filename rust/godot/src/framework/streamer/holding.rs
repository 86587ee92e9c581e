//! Holds bodies still while the ground at their place is not solid.

use godot::classes::Engine;
use godot::classes::node::ProcessMode;
use godot::prelude::*;

use super::{ChunkStreamer, Space};

pub struct Watched {
    pub id: InstanceId,
    /// The mode that it had, while it is held.
    own_mode: Option<ProcessMode>,
}

impl Watched {
    pub fn new(body: &Gd<Node>) -> Self {
        Self {
            id: body.instance_id(),
            own_mode: None,
        }
    }
}

impl ChunkStreamer {
    /// `are_ready` answers for global positions.
    pub fn hold_bodies<S: Space>(this: &Gd<Self>, are_ready: impl FnOnce(&[Vector3]) -> Vec<bool>) {
        if this.bind().state.bodies.is_empty() || Engine::singleton().is_editor_hint() {
            return;
        }
        let mut this = this.clone();
        this.bind_mut()
            .state
            .bodies
            .retain(|it| it.id.lookup_validity());
        let place = |watched: &Watched| {
            let body = Gd::<S>::try_from_instance_id(watched.id).ok()?;
            let is_in_tree = body.upcast_ref::<Node>().is_inside_tree();
            is_in_tree.then(|| (watched.id, S::global_position(&body)))
        };
        let (ids, places): (Vec<_>, Vec<_>) =
            this.bind().state.bodies.iter().filter_map(place).unzip();
        let ready: rustc_hash::FxHashMap<_, _> = ids.into_iter().zip(are_ready(&places)).collect();
        let change = |watched: &mut Watched| {
            let mode = match (*ready.get(&watched.id)?, watched.own_mode) {
                (true, _) => watched.own_mode.take()?,
                (false, Some(_)) => return None,
                (false, None) => {
                    watched.own_mode = Some(node_of(watched.id)?.get_process_mode());
                    ProcessMode::DISABLED
                }
            };
            Some((watched.id, mode))
        };
        let changes = Vec::from_iter(this.bind_mut().state.bodies.iter_mut().filter_map(change));
        set_modes(changes);
    }

    pub(super) fn release(mut this: Gd<Self>, is_meant: impl Fn(InstanceId) -> bool) {
        let gone = Vec::from_iter(
            this.bind_mut()
                .state
                .bodies
                .extract_if(.., |it| is_meant(it.id)),
        );
        set_modes(gone.iter().filter_map(|it| Some((it.id, it.own_mode?))));
    }
}

/// This runs the game's scripts, so the streamer must not be borrowed.
fn set_modes(changes: impl IntoIterator<Item = (InstanceId, ProcessMode)>) {
    for (id, mode) in changes {
        node_of(id)
            .into_iter()
            .for_each(|mut node| node.set_process_mode(mode));
    }
}

fn node_of(id: InstanceId) -> Option<Gd<Node>> {
    Gd::try_from_instance_id(id).ok()
}
