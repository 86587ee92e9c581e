//! Tells a world that it is about to leave the tree, while every other node is still there.
//!
//! When a branch leaves, the engine takes out each node's children first, starting with the one
//! that was added last. So a hidden lookout stays the last added child of the world and of each
//! node above it. Nodes that are queued for deletion go in the order of the queue, so another
//! lookout is first in each frame's queue.

use godot::classes::node::InternalMode;
use godot::prelude::*;

use crate::framework::streamer::ChunkStreamer;

const FRAME_SIGNALS: [&str; 2] = ["process_frame", "physics_frame"];

/// The lookouts of one world. Dropping it takes them away.
pub struct Departure(Vec<Gd<WorldloomLookout>>);

impl Departure {
    /// `alarm` may be called more than once for one departure. No node above `world` may be busy
    /// with its children.
    pub fn watch(world: &Gd<Node>, alarm: &Callable) -> Self {
        let post = |mut parent: Gd<Node>| {
            let mut lookout = WorldloomLookout::new(world.instance_id(), alarm, false);
            let node = lookout.clone().upcast();
            unnoticed(&parent, &node, |parent| add_hidden(parent, &node));
            parent.connect("child_entered_tree", &lookout.callable("_go_last"));
            lookout.connect("tree_exiting", alarm);
            lookout
        };
        let lookouts: Vec<_> = upwards(world.clone()).map(post).collect();
        if let Some(mut tree) = world.get_tree_or_null() {
            for signal in FRAME_SIGNALS {
                tree.connect(signal, &lookouts[0].callable("_join_the_queue"));
            }
        }
        Self(lookouts)
    }

    /// A game can reach even hidden nodes, and free them.
    pub fn is_whole(&self) -> bool {
        self.0.iter().all(Gd::is_instance_valid)
    }
}

impl Drop for Departure {
    fn drop(&mut self) {
        for lookout in self.0.iter_mut().filter(|it| it.is_instance_valid()) {
            for connection in lookout.get_incoming_connections().iter_shared() {
                if let Some((signal, callable)) =
                    connection.get("signal").zip(connection.get("callable"))
                {
                    signal.call("disconnect", &[callable]);
                }
            }
            lookout.set_block_signals(true);
            // Its parent may be busy now.
            lookout.call_deferred("_leave", &[]);
        }
    }
}

/// Whether a node of the game's has left the tree just ahead of `world`.
pub fn has_anyone_left(world: &Gd<Node>) -> bool {
    let has_left =
        |node: Gd<Node>| !node.is_inside_tree() && node.try_cast::<ChunkStreamer>().is_err();
    upwards(world.clone()).any(|node| node.get_children().iter_shared().any(has_left))
}

#[derive(GodotClass)]
#[class(no_init, internal, base = Node)]
struct WorldloomLookout {
    world: InstanceId,
    alarm: Callable,
    is_in_the_queue: bool,
}

#[godot_api]
impl WorldloomLookout {
    #[func(gd_self)]
    fn _go_last(this: Gd<Self>, _newcomer: Variant) {
        let node = this.upcast::<Node>();
        if let Some(parent) = node.get_parent() {
            unnoticed(&parent, &node, |parent| {
                parent.remove_child(&node);
                add_hidden(parent, &node);
            });
        }
    }

    #[func(gd_self)]
    fn _join_the_queue(this: Gd<Self>) {
        let (world, alarm) = (this.bind().world, this.bind().alarm.clone());
        // Input handlers run before the frame starts, and may have queued the world already.
        if is_doomed(world) {
            alarm.call(&[]);
        } else {
            Self::new(world, &alarm, true).queue_free();
        }
    }

    #[func(gd_self)]
    fn _leave(this: Gd<Self>) {
        let mut node = this.upcast::<Node>();
        if let Some(parent) = node.get_parent() {
            unnoticed(&parent, &node, |parent| parent.remove_child(&node));
        }
        node.queue_free();
    }

    fn new(world: InstanceId, alarm: &Callable, is_in_the_queue: bool) -> Gd<Self> {
        Gd::from_object(Self {
            world,
            alarm: alarm.clone(),
            is_in_the_queue,
        })
    }
}

impl Drop for WorldloomLookout {
    fn drop(&mut self) {
        if self.is_in_the_queue && is_doomed(self.world) {
            self.alarm.call(&[]);
        }
    }
}

fn is_doomed(world: InstanceId) -> bool {
    Gd::<Node>::try_from_instance_id(world).is_ok_and(|world| {
        world.is_inside_tree() && upwards(world).any(|node| node.is_queued_for_deletion())
    })
}

fn upwards(node: Gd<Node>) -> impl Iterator<Item = Gd<Node>> {
    std::iter::successors(Some(node), |node| node.get_parent())
}

fn add_hidden(parent: &mut Gd<Node>, child: &Gd<Node>) {
    parent
        .add_child_ex(child)
        .internal(InternalMode::BACK)
        .done();
}

/// Runs `change` so that no handler of the game's hears of `child`.
fn unnoticed(parent: &Gd<Node>, child: &Gd<Node>, change: impl FnOnce(&mut Gd<Node>)) {
    let mut senders: Vec<Gd<Object>> = vec![parent.clone().upcast(), child.clone().upcast()];
    senders.extend(parent.get_tree_or_null().map(Gd::upcast));
    senders.retain(|sender| !sender.is_blocking_signals());
    let mut block = |is_on| {
        senders
            .iter_mut()
            .for_each(|it| it.set_block_signals(is_on))
    };
    block(true);
    change(&mut parent.clone());
    block(false);
}
