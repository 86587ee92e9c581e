//! Keeps chunks steady when a moving origin has carried their generator far away.
//!
//! The engine multiplies transforms in 32 bits, so a chunk 1,000 km from its generator would be
//! centimetres off. The chunks' parent therefore stands at an anchor, a point of the generator's
//! space that is near the scene's zero, and the chunks are placed from there. Without an origin, the
//! anchor is the generator's own zero.

use glam::{DAffine3, DVec3, IVec3};
use godot::prelude::*;

use super::held::Parent;
use crate::framework::{convert, origin};

/// Anchors are multiples of this, which water.gdshader relies on.
const STEP: f64 = 1024.0;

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
    /// The point of the generator's space that a child at zero is at.
    zero: DVec3,
    children: Vec<(InstanceId, DVec3)>,
    /// How many were left when the freed ones were last dropped.
    kept: usize,
    /// The generator's transform, and the parent's node and position, that `zero` is right for.
    fitted: Option<(DAffine3, InstanceId, Vector3)>,
}

impl Parent<Node3D> {
    /// Puts `child` at `position` in the generator's space, and keeps it there through every shift
    /// of the origin. Call this instead of `set_position`, before the node enters the tree.
    pub fn place(&self, child: &mut Gd<impl Inherits<Node3D>>, position: DVec3) {
        let zero = self.places().note(child.instance_id(), position);
        let child = child.upcast_mut::<Node3D>();
        child.set_position(convert::vector(position - zero));
    }

    /// The global transform of a child that was placed at `position`.
    pub fn global_at(&self, position: DVec3) -> Transform3D {
        let own = convert::vector(position - self.places().zero);
        self.get().get_global_transform().translated_local(own)
    }
}

impl Places {
    fn note(&mut self, child: InstanceId, position: DVec3) -> DVec3 {
        if self.children.len() > 2 * self.kept + 64 {
            self.children.retain(|(id, _)| id.lookup_validity());
            self.kept = self.children.len();
        }
        self.children.push((child, position));
        self.zero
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
    let local = match is_wide {
        true => ((inverse.translation / STEP).round() * STEP).with_y(0.0),
        false => DVec3::ZERO,
    };
    let global = transform.transform_point3(local);
    let mut node = root.get().upcast::<Node>().try_cast::<Node3D>().ok()?;
    let fit = |node: &Gd<Node3D>| Some((transform, node.instance_id(), node.get_position()));
    if root.places().fitted != fit(&node) {
        node.set_position(convert::vector(local));
        // What the engine's rounding has lost, which the chunks make up for.
        let error = inverse.matrix3 * (convert::point(node.get_global_position()) - global);
        match is_wide {
            true => rebase(root, &node, local + error),
            false => node.set_position(convert::vector(-error)),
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
    // Moving a node can run a game's script, so nothing stays borrowed.
    let children = root.places().children.clone();
    let home = Some(node.instance_id());
    for (id, position) in children {
        // One that the game has taken away is the game's.
        if let Ok(mut child) = Gd::<Node3D>::try_from_instance_id(id)
            && child.get_parent().map(|it| it.instance_id_unchecked()) == home
        {
            child.set_position(convert::vector(position - zero));
        }
    }
}
