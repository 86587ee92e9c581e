//! The static bodies that make chunks solid.

use glam::{DVec3, Vec3};
use godot::classes::{BoxShape3D, ConvexPolygonShape3D, PhysicsMaterial, Shape3D, StaticBody3D};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_mesh::Lips;
use worldloom_stream::CollisionSettings;

use super::held::{Held, Parent};
use super::hits::{Label, Labels};
use super::layer::{Event, Loaded};
use crate::framework::settings::Assets;

/// Bodies in this group, such as doors, do not block paths.
pub const IGNORED_GROUP: &str = "navigation_ignored";

/// Has no node while there is nothing to collide with.
#[derive(Default)]
pub struct Body(Option<Held<StaticBody3D>>, Labels);

/// Shapes by their size in tenths of a millimetre, which bodies share.
#[derive(Default)]
pub struct Boxes(
    FxHashMap<([u32; 3], Lips), Gd<Shape3D>>,
    FxHashMap<Vec<[u32; 3]>, Gd<Shape3D>>,
);

impl Boxes {
    /// For a convex shape that many bodies have.
    pub fn hull(&mut self, corners: &[Vec3]) -> &Gd<Shape3D> {
        let key = corners.iter().map(|at| at.to_array().map(f32::to_bits));
        self.1.entry(key.collect()).or_insert_with(|| {
            let mut shape = hull(corners);
            // Jolt rounds its edges by this, which would leave a groove between two.
            shape.set_margin(0.0);
            shape
        })
    }

    /// All lips must have the same `reach`.
    pub fn get(&mut self, size: Vec3, lips: Lips, reach: f32) -> &Gd<Shape3D> {
        let key = (size * 1e4).round().as_uvec3().into();
        self.0.entry((key, lips)).or_insert_with(|| {
            if !lips.is_empty() {
                return hull(&lips.corners(size, reach));
            }
            let mut shape = BoxShape3D::new_gd();
            shape.set_size(Vector3::from_array(size.into()));
            shape.upcast()
        })
    }
}

pub fn hull(corners: &[Vec3]) -> Gd<Shape3D> {
    let points = corners.iter().map(|at| Vector3::from_array(at.to_array()));
    let mut shape = ConvexPolygonShape3D::new_gd();
    shape.set_points(&points.collect());
    shape.upcast()
}

/// A body that the streamer's signals tell of.
pub struct Announced {
    pub body: Body,
    bounds: Aabb,
}

impl Body {
    /// Add all shapes before [`enter`](Self::enter): the physics engines rebuild a body in the world.
    pub fn add_shape(
        &mut self,
        shape: &Gd<Shape3D>,
        placement: Transform3D,
        label: impl Into<Label>,
    ) {
        self.1.push(label.into());
        let body = self
            .0
            .get_or_insert_with(|| Held::new(StaticBody3D::new_alloc()));
        let object = Gd::clone(body);
        let owner = body.create_shape_owner(&object);
        body.shape_owner_set_transform(owner, placement);
        body.shape_owner_add_shape(owner, shape);
    }

    #[must_use]
    pub fn enter(
        mut self,
        root: &mut Gd<Node3D>,
        position: Vector3,
        settings: &CollisionSettings,
        assets: &Assets,
    ) -> Self {
        self.configure(settings, assets);
        if let Some(body) = &mut self.0 {
            std::mem::take(&mut self.1).attach_to(body);
            body.set_position(position);
            body.enter(root);
        }
        self
    }

    /// As [`enter`](Self::enter), for a `position` that may be far from the generator's zero.
    #[must_use]
    pub fn enter_at(
        mut self,
        root: &Parent<Node3D>,
        position: DVec3,
        settings: &CollisionSettings,
        assets: &Assets,
    ) -> Self {
        let place = |body: &mut Held<StaticBody3D>| {
            root.place(body, position);
            body.get_position()
        };
        let position = self.0.as_mut().map(place).unwrap_or_default();
        self.enter(&mut root.get(), position, settings, assets)
    }

    /// Turns the shapes of a plant off or on. Each shape has an owner of its own, in their order.
    pub fn set_plant_disabled(&mut self, id: i64, is_disabled: bool) {
        if let Some(body) = &mut self.0 {
            for owner in super::hits::shapes_of_plant(body, id) {
                body.shape_owner_set_disabled(owner, is_disabled);
            }
        }
    }

    pub fn set_building(&mut self, building: Vector3i) {
        if let Some(body) = &mut self.0 {
            super::hits::set_building(body, building);
        }
    }

    /// Keeps it out of navigation meshes.
    pub fn let_paths_through(&mut self) {
        if let Some(body) = &mut self.0 {
            body.add_to_group(IGNORED_GROUP);
        }
    }

    pub fn configure(&mut self, settings: &CollisionSettings, assets: &Assets) {
        if let Some(body) = &mut self.0 {
            configure(body, settings, assets);
        }
    }
}

pub fn configure(body: &mut StaticBody3D, settings: &CollisionSettings, assets: &Assets) {
    body.set_collision_layer(settings.collision_layer);
    body.set_collision_mask(settings.collision_mask);
    let material = assets.get::<PhysicsMaterial>(&settings.physics_material);
    if body.get_physics_material_override() != material {
        body.set("physics_material_override", &material.to_variant());
    }
}

impl Announced {
    /// A game hears that the `stale` one is gone before it hears of the new, and hears nothing if
    /// they have the same bounds.
    pub fn new(body: Body, bounds: Aabb, stale: Option<Self>, events: &mut Vec<Event>) -> Self {
        match stale {
            Some(stale) if stale.bounds == bounds => stale.body.unload(events),
            stale => {
                stale.unload(events);
                events.push(Event::Loaded(bounds));
            }
        }
        Self { body, bounds }
    }
}

impl Loaded for Body {
    fn unload(self, events: &mut Vec<Event>) {
        self.0.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.0.is_intact()
    }
}

impl Loaded for Announced {
    fn unload(self, events: &mut Vec<Event>) {
        self.body.unload(events);
        events.push(Event::Unloaded(self.bounds));
    }

    fn is_intact(&self) -> bool {
        self.body.is_intact()
    }
}
