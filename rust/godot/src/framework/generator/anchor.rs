//! Keeps chunks steady when a moving origin has carried their generator far away.
//!
//! The engine multiplies transforms in 32 bits, so a chunk 1,000 km from its generator would be
//! centimetres off. The chunks' parent therefore stands at an anchor, a point of the generator's
//! space that is near the scene's zero, and the chunks are placed from there. Without an origin, the
//! anchor is the generator's own zero.

use glam::{DAffine3, DVec3, IVec3};
use godot::prelude::*;

use super::held::{self, Parent};
use crate::framework::{convert, origin};

/// Anchors are multiples of this, which water.gdshader relies on.
const STEP: f64 = 1024.0;
/// A new anchor moves every chunk, so the old one is kept until it is this far off.
const MAX_DRIFT: f64 = 3072.0;

/// What shaders need to keep their patterns still.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Anchor {
    /// In the generator's space.
    pub local: DVec3,
    pub global: DVec3,
    /// That of the scene's origin.
    pub offset: IVec3,
}

/// Where the children of a [`Parent`] are meant to be.
#[derive(Default)]
pub struct Places {
    anchor: DVec3,
    /// The point of the generator's space that a child at zero is at: the anchor, but for rounding.
    zero: DVec3,
    children: Vec<(Gd<Node3D>, DVec3)>,
    /// [`held::exits`] when all of them were last seen under the parent.
    exits: u64,
    /// How many were left when the freed ones were last dropped.
    kept: usize,
    /// The generator's transform, and the parent's node and position, that `zero` is right for.
    fitted: Option<(DAffine3, InstanceId, Vector3)>,
}

impl Parent<Node3D> {
    /// Puts `child` at `position` in the generator's space, and keeps it there through every shift
    /// of the origin. Call this instead of `set_position`, before the node enters the tree.
    pub fn place(&self, child: &Gd<impl Inherits<Node3D>>, position: DVec3) {
        let mut child = child.clone().upcast::<Node3D>();
        let zero = self.places().note(child.clone(), position);
        child.set_position(convert::vector(position - zero));
    }

    /// The global transform of a child that was placed at `position`.
    pub fn global_at(&self, position: DVec3) -> Transform3D {
        let own = convert::vector(position - self.places().zero);
        self.get().get_global_transform().translated_local(own)
    }
}

impl Places {
    fn note(&mut self, child: Gd<Node3D>, position: DVec3) -> DVec3 {
        if self.children.len() > 2 * self.kept + 64 {
            self.drop_freed();
        }
        self.children.push((child, position));
        self.zero
    }

    fn drop_freed(&mut self) {
        self.children.retain(|(child, _)| child.is_instance_valid());
        self.kept = self.children.len();
    }
}

/// Moves `root` to the anchor that suits `generator` now; `None` if the scene has no origin. The
/// chunks of a generator that is not `wide` are near its zero, and need not have been placed.
pub fn follow<S: Inherits<Node>>(
    root: &Parent<S>,
    generator: Gd<Node>,
    is_wide: bool,
) -> Option<Anchor> {
    let generator = generator.try_cast::<Node3D>().ok()?;
    let offset = origin::offset_of(&generator)?;
    let inverse = origin::exact_inverse(&generator)?;
    let transform = origin::exact_transform(&generator);
    let middle = inverse.translation.with_y(0.0);
    if is_wide && (middle - root.places().anchor).abs().max_element() > MAX_DRIFT {
        root.places().anchor = (middle / STEP).round() * STEP;
    }
    let local = root.places().anchor;
    let global = transform.transform_point3(local);
    let mut node = root.get().upcast::<Node>().try_cast::<Node3D>().ok()?;
    let fit = |node: &Gd<Node3D>| Some((transform, node.instance_id(), node.get_position()));
    if root.places().fitted != fit(&node) {
        if node.get_position() != convert::vector(local) {
            node.set_position(convert::vector(local));
        }
        // What the engine's rounding has lost, which the chunks make up for.
        let error = inverse.matrix3 * (convert::point(node.get_global_position()) - global);
        match is_wide {
            true => rebase(root, &node, local + error),
            false if error != DVec3::ZERO => node.set_position(convert::vector(-error)),
            false => {}
        }
        root.places().fitted = fit(&node);
    }
    Some(Anchor {
        local,
        global,
        offset,
    })
}

fn rebase<S: Inherits<Node>>(root: &Parent<S>, node: &Gd<Node3D>, zero: DVec3) {
    if std::mem::replace(&mut root.places().zero, zero) == zero {
        return;
    }
    // One that the game has taken away is the game's.
    if std::mem::replace(&mut root.places().exits, held::exits()) != held::exits() {
        let home = Some(node.clone().upcast());
        (root.places().children)
            .retain(|(it, _)| it.is_instance_valid() && it.get_parent() == home);
    }
    // Moving a node can run a game's script, so nothing stays borrowed.
    root.places().drop_freed();
    let children = root.places().children.clone();
    for (mut child, position) in children {
        if child.is_instance_valid() {
            child.set_position(convert::vector(position - zero));
        }
    }
}
