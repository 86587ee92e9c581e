//! Where the scenes of live objects are in the tree.
//!
//! ```text
//! generator / Chunks / <id> / <the scene>
//! ```
//!
//! The path is the same on every peer, as remote calls need. The anchor, named by the id, stands at a
//! whole metre near the scene, so that the scene's own numbers stay small.

use glam::{Affine3A, DVec3};
use godot::classes::Engine;
use godot::classes::node::PhysicsInterpolationMode;
use godot::prelude::*;
use worldloom_objects::{ObjectId, Pose};

use crate::framework::convert;
use crate::framework::generator::held::Parent;

/// The metadata of a live scene's root.
const ID: &str = "object_id";
const WORLD: &str = "object_world";
/// The metadata of an anchor.
const OWN_TRANSFORM: &str = "_worldloom_own";
const PLACE: &str = "_worldloom_place";
/// A scene that travels gets a new place for its anchor after this many metres.
const MAX_DRIFT: f64 = 512.0;

pub fn find(generator: &Node, id: ObjectId) -> Option<Gd<Node3D>> {
    scene_of(&folder(generator)?.get_node_or_null(&id.0.to_string())?)
}

pub fn all(generator: &Node) -> VarDictionary {
    let anchors = folder(generator)
        .map(|it| it.get_children())
        .unwrap_or_default();
    let is_live = |anchor: &Gd<Node>| anchor.get_name().is_valid_int();
    let scenes = anchors
        .iter_shared()
        .filter(is_live)
        .filter_map(|it| scene_of(&it));
    scenes
        .map(|it| (it.get_meta(ID), it.to_variant()))
        .collect()
}

/// Of the object that `node` is, or is a part of.
pub fn id_of(generator: InstanceId, node: Gd<Node>) -> Option<ObjectId> {
    let mut line = std::iter::successors(Some(node), |node| node.get_parent());
    let is_own = |node: &Gd<Node>| {
        let world = || node.get_meta(WORLD).try_to::<Gd<Node>>().ok();
        node.has_meta(WORLD) && world().is_some_and(|it| it.instance_id() == generator)
    };
    line.find(is_own)?.get_meta(ID).try_to().ok().map(ObjectId)
}

/// A live scene, and the node that it hangs from.
#[derive(Clone)]
pub struct Anchored {
    pub anchor: Gd<Node3D>,
    pub scene: Gd<Node3D>,
    /// The anchor's place in the generator's space.
    place: DVec3,
    /// The transform that the scene has by itself.
    own: Affine3A,
}

impl Anchored {
    /// It has no place until it is [`put`](Self::put).
    pub fn new(mut scene: Gd<Node3D>, id: ObjectId, generator: &Gd<Node>) -> Self {
        let mut anchor = Node3D::new_alloc();
        anchor.set_name(&id.0.to_string());
        anchor.set_meta(OWN_TRANSFORM, &scene.get_transform().to_variant());
        anchor.add_child_ex(&scene).force_readable_name(true).done();
        scene.set_meta(ID, &id.0.to_variant());
        scene.set_meta(WORLD, &generator.to_variant());
        // Chunks never move, and have it off.
        if scene.get_physics_interpolation_mode() == PhysicsInterpolationMode::INHERIT {
            scene.set_physics_interpolation_mode(PhysicsInterpolationMode::ON);
        }
        Self {
            own: convert::affine(scene.get_transform()),
            place: DVec3::INFINITY,
            anchor,
            scene,
        }
    }

    /// For a scene that [`find`] has given.
    pub fn of(scene: Gd<Node3D>) -> Option<Self> {
        let anchor = scene.get_parent()?.try_cast::<Node3D>().ok()?;
        let place: PackedFloat64Array = anchor.get_meta(PLACE).try_to().ok()?;
        Some(Self {
            place: DVec3::from_array(place.as_slice().try_into().ok()?),
            own: convert::affine(anchor.get_meta(OWN_TRANSFORM).try_to().ok()?),
            anchor,
            scene,
        })
    }

    /// Where the scene is now, in metres, as a record would have it.
    pub fn pose(&self) -> Pose {
        let Self { anchor, scene, .. } = self;
        let transform = match scene.is_set_as_top_level() && scene.is_inside_tree() {
            true => anchor.get_global_transform().affine_inverse() * scene.get_global_transform(),
            false => scene.get_transform(),
        };
        Pose::new(self.place, convert::affine(transform) * self.own.inverse())
    }

    pub fn put(&mut self, pose: Pose, root: &Parent<Node3D>) {
        if self.place.distance(pose.position) > MAX_DRIFT {
            self.moor(pose.position.round(), root);
        }
        let transform = convert::transform(pose.transform_from(self.place) * self.own);
        match self.scene.is_set_as_top_level() {
            true => self
                .scene
                .set_transform(root.global_at(self.place) * transform),
            false => self.scene.set_transform(transform),
        }
        self.scene.reset_physics_interpolation();
    }

    /// Brings the anchor after a scene that has travelled to `position`.
    pub fn follow(&mut self, position: DVec3, root: &Parent<Node3D>) {
        let step = (position - self.place).round();
        if step.length() > MAX_DRIFT && step.is_finite() {
            self.moor(self.place + step, root);
            if !self.scene.is_set_as_top_level() {
                let own = self.scene.get_position() - convert::vector(step);
                self.scene.set_position(own);
            }
        }
    }

    /// Whether the game has left the scene where it was put.
    pub fn is_intact(&self) -> bool {
        self.scene.is_instance_valid()
            && !self.scene.is_queued_for_deletion()
            && (self.scene.get_parent())
                .is_some_and(|it| it.instance_id_unchecked() == self.anchor.instance_id_unchecked())
    }

    /// The editor runs no scripts of the game's.
    pub fn has_method(&self, name: &str) -> bool {
        self.is_intact() && !Engine::singleton().is_editor_hint() && self.scene.has_method(name)
    }

    /// Leaves the scene to free itself. It is no longer found by its id.
    pub fn release(&mut self) {
        self.anchor.set_name("Removed");
        self.scene
            .connect("tree_exited", &self.anchor.callable("queue_free"));
    }

    /// A scene that the game has given another parent is the game's to free. One of its own methods
    /// may be running further up the stack, so it is only taken out of the tree now.
    pub fn free(mut self) {
        if self.anchor.is_instance_valid()
            && let Some(mut root) = self.anchor.get_parent()
        {
            root.remove_child(&self.anchor);
        }
        if self.anchor.is_instance_valid() {
            self.anchor.queue_free();
        }
    }

    fn moor(&mut self, place: DVec3, root: &Parent<Node3D>) {
        self.place = place;
        root.place(&self.anchor, place);
        let parts = PackedFloat64Array::from(place.to_array());
        self.anchor.set_meta(PLACE, &parts.to_variant());
    }
}

pub fn folder(generator: &Node) -> Option<Gd<Node>> {
    generator.get_node_or_null("Chunks")
}

fn scene_of(anchor: &Gd<Node>) -> Option<Gd<Node3D>> {
    let is_scene = |node: &Gd<Node>| node.has_meta(ID) && !node.is_queued_for_deletion();
    anchor
        .get_children()
        .iter_shared()
        .find(is_scene)?
        .try_cast()
        .ok()
}
