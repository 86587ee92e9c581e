//! Follows the static bodies of the world, and copies their shapes for the workers.

use std::sync::Arc;

use crate::framework::convert;
use crate::framework::generator::bodies::IGNORED_GROUP;
use glam::{DAffine3, DVec2, Vec3, Vec3Swizzles};
use godot::classes::{
    BoxShape3D, CapsuleShape3D, ConcavePolygonShape3D, ConvexPolygonShape3D, CylinderShape3D,
    HeightMapShape3D, Shape3D, SphereShape3D, StaticBody3D,
};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_core::Area;
use worldloom_navigation::{Placed, Solid, Square, zero_near};
use worldloom_stream::Budget;

const CHECKS_IN_A_FRAME: usize = 48;

#[derive(Default)]
pub struct Colliders {
    all: Vec<Collider>,
    /// Bodies that are new or have changed.
    unread: Vec<InstanceId>,
    next_to_check: usize,
    /// Where shapes have come or gone.
    pub changed: Vec<Area>,
}

/// Which bodies count, and the space that their shapes go into.
pub struct Scope<'a> {
    pub terrain: &'a Gd<Node3D>,
    /// From global space to the terrain's.
    pub inverse: Option<DAffine3>,
    pub mask: u32,
}

/// The shapes of one body.
#[derive(Clone)]
pub struct Shapes {
    pub area: Area,
    /// What they are measured from.
    pub zero: DVec2,
    pub placed: Arc<[Placed]>,
}

struct Collider {
    id: InstanceId,
    state: BodyState,
    shapes: Option<Shapes>,
}

/// The place and the count of shape owners of a body that counts.
type BodyState = Option<(DAffine3, usize)>;

impl Colliders {
    pub fn add(&mut self, bodies: Vec<InstanceId>) {
        self.unread.extend(bodies);
    }

    /// Adds the bodies that are already under `node`, generated ones too.
    pub fn add_all_under(&mut self, node: &Gd<Node>) {
        if node.is_class("StaticBody3D") {
            self.unread.push(node.instance_id());
        }
        let children = node.get_children_ex().include_internal(true).done();
        children
            .iter_shared()
            .for_each(|child| self.add_all_under(&child));
    }

    pub fn is_settled(&self) -> bool {
        self.unread.is_empty()
    }

    pub fn snapshot(&self) -> Vec<Shapes> {
        self.all.iter().filter_map(|it| it.shapes.clone()).collect()
    }

    /// Drops the bodies that are gone. Those that have moved are found in turns, or all at once.
    pub fn check(&mut self, scope: &Scope, all_at_once: bool) {
        let first = self.next_to_check % self.all.len().max(1);
        self.next_to_check = (first + CHECKS_IN_A_FRAME).min(self.all.len());
        let mut indices = 0..;
        self.all.retain(|collider| {
            let index = indices.next().unwrap_or_default();
            let is_due = all_at_once || (first..self.next_to_check).contains(&index);
            let is_same = match is_due {
                true => {
                    body_of(collider.id).is_some_and(|body| scope.agrees(&body, collider.state))
                }
                false => collider.id.lookup_validity(),
            };
            if !is_same {
                self.changed
                    .extend(collider.shapes.as_ref().map(|it| it.area));
                self.unread.push(collider.id);
            }
            is_same
        });
    }

    pub fn read(&mut self, scope: &Scope, budget: &mut Budget) {
        while !self.unread.is_empty() && budget.has_time() {
            let Some(body) = self.unread.pop().and_then(body_of) else {
                continue;
            };
            let id = body.instance_id();
            if self.all.iter().any(|collider| collider.id == id) {
                continue;
            }
            budget.begin_step();
            let state = scope.state_of(&body);
            let shapes = state.and_then(|(placement, _)| shapes_of(&body, placement));
            self.changed.extend(shapes.as_ref().map(|it| it.area));
            self.all.push(Collider { id, state, shapes });
        }
    }
}

impl Scope<'_> {
    fn state_of(&self, body: &Gd<StaticBody3D>) -> BodyState {
        let counts = body.get_collision_layer() & self.mask != 0
            && !body.is_in_group(IGNORED_GROUP)
            && !body.is_class("AnimatableBody3D")
            && body.get_world_3d() == self.terrain.get_world_3d();
        let inverse = self.inverse.filter(|_| counts)?;
        let placement = inverse * convert::wide_affine(body.get_global_transform());
        Some((placement, body.get_shape_owners().len()))
    }

    /// Moving the whole terrain rounds a body's place in it, and that is no change.
    fn agrees(&self, body: &Gd<StaticBody3D>, old: BodyState) -> bool {
        match (self.state_of(body), old) {
            (Some((new, count)), Some((old, old_count))) => {
                count == old_count && new.abs_diff_eq(old, 0.02)
            }
            (new, old) => new.is_none() && old.is_none(),
        }
    }
}

fn body_of(id: InstanceId) -> Option<Gd<StaticBody3D>> {
    let body = Gd::<StaticBody3D>::try_from_instance_id(id).ok()?;
    body.is_inside_tree().then_some(body)
}

fn shapes_of(body: &Gd<StaticBody3D>, placement: DAffine3) -> Option<Shapes> {
    let zero = zero_near(placement.translation.xz());
    let placement = DAffine3::from_translation(-zero.extend(0.0).xzy()) * placement;
    let placement = placement.as_affine3a();
    let (mut solids, mut placed) = (FxHashMap::default(), Vec::new());
    let owners = body.get_shape_owners();
    let owners = owners.as_slice().iter().map(|&owner| owner as u32);
    // A plant's shape is off while its live scene stands in for it.
    let is_ours = body.has_meta(crate::framework::generator::hits::LABELS);
    for owner in owners.filter(|&owner| is_ours || !body.is_shape_owner_disabled(owner)) {
        let placement = placement * convert::affine(body.shape_owner_get_transform(owner));
        let count = body.shape_owner_get_shape_count(owner);
        for shape in (0..count).filter_map(|index| body.shape_owner_get_shape(owner, index)) {
            let known = solids.entry(shape.instance_id());
            let solid = known.or_insert_with(|| Arc::new(solid_of(shape)));
            placed.extend(Placed::new(solid.clone(), placement));
        }
    }
    let Square { min, max } = placed.iter().map(|it| it.square).reduce(Square::joined)?;
    Some(Shapes {
        area: Area::new(zero + min.as_dvec2(), zero + max.as_dvec2()),
        zero,
        placed: placed.into(),
    })
}

fn solid_of(shape: Gd<Shape3D>) -> Solid {
    let points = |array: PackedVector3Array| -> Vec<Vec3> {
        let points = array.as_slice().iter();
        points.map(|point| point.to_array().into()).collect()
    };
    match_class! { shape,
        it @ BoxShape3D => Solid::cuboid(it.get_size().to_array().into()),
        it @ CylinderShape3D => Solid::cylinder(it.get_radius(), it.get_height()),
        it @ CapsuleShape3D => Solid::cylinder(it.get_radius(), it.get_height()),
        it @ SphereShape3D => Solid::cylinder(it.get_radius(), 2.0 * it.get_radius()),
        it @ ConvexPolygonShape3D => Solid::convex(&points(it.get_points())),
        it @ ConcavePolygonShape3D => Solid::of_triangles(points(it.get_faces()).as_chunks().0.to_vec()),
        it @ HeightMapShape3D => Solid::ground(it.get_map_width() as usize, it.get_map_data().as_slice()),
        _ => Solid::of_triangles(Vec::new()),
    }
}
