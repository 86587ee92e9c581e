//! A user's scene as a few meshes and shapes, to be copied many times without its nodes.

mod join;
mod levels;
pub mod paint;
mod parts;
mod shapes;
mod sprite;

use godot::classes::Mesh;
use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::prelude::*;

pub use levels::Start;
use parts::Parts;
pub use parts::is_drawn_part;
pub use shapes::{Shapes, Solid};

/// What a scene looks like.
pub struct Flattened {
    /// From near to far. There is at least one.
    pub levels: Vec<Level>,
    /// The nodes that would be seen in the scene, and are not here.
    pub undrawn: Vec<String>,
    /// Whether copies of it may differ, through a script, an animation or a group.
    pub is_live: bool,
    /// Whether it has more than meshes, such as lights, bodies or markers.
    pub has_others: bool,
}

#[derive(Clone)]
pub struct Level {
    pub start: Start,
    pub pieces: Vec<Piece>,
}

/// The parts that can be drawn by one node.
#[derive(Clone)]
pub struct Piece {
    pub mesh: Gd<Mesh>,
    pub shadows: ShadowCastingSetting,
}

impl Piece {
    pub fn new(mesh: Gd<Mesh>) -> Self {
        let shadows = ShadowCastingSetting::ON;
        Self { mesh, shadows }
    }

    pub fn is_seen(&self) -> bool {
        self.shadows != ShadowCastingSetting::SHADOWS_ONLY
    }
}

impl Flattened {
    pub fn of(scene: &Gd<PackedScene>) -> Self {
        let parts = Parts::of(scene);
        let level = |(start, members): (Start, Vec<&parts::Part>)| Level {
            start,
            pieces: join::join(&members),
        };
        Self {
            levels: levels::sort(&parts.drawn).into_iter().map(level).collect(),
            undrawn: parts.undrawn,
            is_live: parts.is_live,
            has_others: parts.has_others,
        }
    }
}

/// A node, as its scene has it.
struct Placed<'a> {
    node: &'a Gd<Node>,
    placement: Transform3D,
    is_visible: bool,
    /// The names from the root down to it.
    path: &'a [String],
}

/// Visits each node of a copy of `scene`, which never enters the tree.
fn visit(scene: &Gd<PackedScene>, visitor: &mut dyn FnMut(&Placed)) {
    fn walk(
        node: &Gd<Node>,
        parent: (Transform3D, bool),
        path: &mut Vec<String>,
        visitor: &mut dyn FnMut(&Placed),
    ) {
        // A plain Node passes on neither its parent's place nor its visibility.
        let (placement, is_visible) = match node.clone().try_cast::<Node3D>() {
            Ok(node) => (
                parent.0 * node.get_transform(),
                parent.1 && node.is_visible(),
            ),
            Err(_) => (Transform3D::IDENTITY, true),
        };
        path.push(node.get_name().to_string());
        visitor(&Placed {
            node,
            placement,
            is_visible,
            path,
        });
        for child in node.get_children().iter_shared() {
            walk(&child, (placement, is_visible), path, visitor);
        }
        path.pop();
    }
    if let Some(root) = scene
        .can_instantiate()
        .then(|| scene.instantiate())
        .flatten()
    {
        walk(
            &root,
            (Transform3D::IDENTITY, true),
            &mut Vec::new(),
            visitor,
        );
        root.free();
    }
}

/// Asks the root of a tree of CSG shapes for what it makes; `None` for any other node.
fn bake_csg<T: FromGodot>(node: &Gd<Node>, method: &str) -> Option<T> {
    let mut node = node.clone();
    if !node.is_class("CSGShape3D") || !node.call("is_root_shape", &[]).booleanize() {
        return None;
    }
    // Outside the tree it would never get round to this.
    node.try_call("_update_shape", &[]).ok()?;
    node.try_call(method, &[]).ok()?.try_to().ok()
}
