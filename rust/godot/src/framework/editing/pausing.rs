//! Tells a world that its app is being paused. A phone may then end the app with no more warning.

use godot::classes::node::InternalMode;
use godot::classes::notify::NodeNotification;
use godot::prelude::*;

/// A child of the world. The world does not listen itself, since other notifications reach it while
/// it is borrowed.
#[derive(GodotClass)]
#[class(no_init, internal, base = Node)]
pub struct WorldloomPauseListener {
    alarm: Callable,
}

impl WorldloomPauseListener {
    pub fn add_to(world: &mut Gd<Node>, alarm: Callable) -> InstanceId {
        let listener = Gd::from_object(Self { alarm });
        world
            .add_child_ex(&listener)
            .internal(InternalMode::FRONT)
            .done();
        listener.instance_id()
    }
}

#[godot_api]
impl INode for WorldloomPauseListener {
    fn on_notification(&mut self, what: NodeNotification) {
        if what == NodeNotification::APPLICATION_PAUSED {
            self.alarm.call(&[]);
        }
    }
}
