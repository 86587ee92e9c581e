//! The end of a track that has one: a flag, and the area that notices bodies.

use std::sync::Arc;

use glam::dvec2;
use godot::classes::{Area2D, CollisionShape2D, MeshInstance2D, WorldBoundaryShape2D};
use godot::prelude::*;
use worldloom_track::mesh;

use super::scenes::{discard, instantiate};
use super::{Frame, Plan};
use crate::framework::convert;
use crate::framework::generator::held::{Held, Parent};
use crate::render::track::vector;

pub struct Finish {
    layer: Parent<Node2D>,
    area: Option<Held<Node2D>>,
    is_stale: bool,
}

impl Finish {
    pub fn new(layer: Parent<Node2D>) -> Self {
        Self {
            layer,
            area: None,
            is_stale: false,
        }
    }

    pub fn apply(&mut self, plan: &Plan, old: Option<&Plan>) {
        let scene = |plan: &Plan| plan.settings.display.looks.finish_scene.clone();
        self.is_stale |= old.is_none_or(|old| {
            !Arc::ptr_eq(&old.settings.world, &plan.settings.world) || scene(old) != scene(plan)
        });
    }

    pub fn work(&mut self, frame: &mut Frame) {
        if !std::mem::take(&mut self.is_stale) && self.area.as_ref().is_none_or(Held::is_intact) {
            return;
        }
        self.area = None;
        let mut layer = self.layer.get();
        layer.get_children().iter_shared().for_each(discard);
        let track = &frame.plan.settings.world;
        let Some(x) = track.finish() else { return };
        let scene = &frame.plan.settings.display.looks.finish_scene;
        let own = instantiate(frame.plan, scene, || "finish_scene".into(), frame.events);
        let (mut sign, mut area) = (own.unwrap_or_else(flag), self.area());
        for node in [&mut sign, &mut area] {
            node.set_position(vector(dvec2(x, -track.height(x))));
        }
        layer.add_child(&sign);
        self.area = Some(Held::under(&layer, area));
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    /// Everything beyond the line, so that no body is too fast or too high for it.
    fn area(&self) -> Gd<Node2D> {
        let mut beyond = WorldBoundaryShape2D::new_gd();
        beyond.set_normal(Vector2::LEFT);
        let mut shape = CollisionShape2D::new_alloc();
        shape.set_shape(&beyond);
        let mut area = Area2D::new_alloc();
        area.add_child(&shape);
        area.set_collision_layer(0);
        area.set_collision_mask(u32::MAX);
        area.set_monitorable(false);
        if let Some(generator) = self
            .layer
            .get()
            .get_parent()
            .and_then(|root| root.get_parent())
        {
            area.connect("body_entered", &generator.callable("_on_finish_entered"));
        }
        area.upcast()
    }
}

fn flag() -> Gd<Node2D> {
    let mut flag = MeshInstance2D::new_alloc();
    flag.set_mesh(&convert::mesh(&mesh::finish_flag()));
    flag.upcast()
}
