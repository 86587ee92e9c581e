//! Collision: a body for each floor's outside walls, and one for each storey's rooms.

use std::sync::Arc;

use glam::{Affine3A, DVec3, Vec3};
use godot::classes::{ConcavePolygonShape3D, Shape3D};
use godot::prelude::*;
use worldloom_building::settings::DisplaySettings;
use worldloom_building::{Block, LIP_REACH, Member};
use worldloom_stream::{CollisionSettings, Workers};

use super::{Frame, Needs, Plan, wishes};
use crate::framework::convert;
use crate::framework::generator::bodies::{Body, Boxes};
use crate::framework::generator::held::Parent;
use crate::framework::generator::hits::Kind;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};
use crate::framework::settings::Assets;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Outside { floor: i32 },
    Inside { storey: usize },
    Roofs,
}

enum Shapes {
    Blocks(Vec<Block>),
    Triangles(Vec<Vec3>),
}

pub struct BuildingCollision {
    root: Parent<Node3D>,
    bodies: ChunkLayer<Key, Shapes, Bodies>,
    boxes: Boxes,
}

/// The bodies of some blocks. Glass has one of its own, so that a game can see or shoot through it.
#[derive(Default)]
pub struct Bodies {
    pub solid: Body,
    glass: Body,
}

pub fn shape_of<'a>(block: &Block, boxes: &'a mut Boxes) -> &'a Gd<Shape3D> {
    boxes.get(block.size, block.lips, LIP_REACH)
}

impl Bodies {
    pub fn of(blocks: &[Block], placement: Affine3A, boxes: &mut Boxes) -> Self {
        let mut bodies = Self::default();
        for block in blocks {
            let (body, kind) = match block.member {
                Member::Window => (&mut bodies.glass, Kind::Window),
                Member::Wall => (&mut bodies.solid, Kind::Wall),
                Member::Floor => (&mut bodies.solid, Kind::Floor),
                Member::Stairs => (&mut bodies.solid, Kind::Stairs),
                Member::Railing => (&mut bodies.solid, Kind::Railing),
                Member::Roof => (&mut bodies.solid, Kind::Roof),
                Member::Door => (&mut bodies.solid, Kind::Door),
                Member::Furniture => (&mut bodies.solid, Kind::Furniture),
            };
            let placement = convert::transform(placement * block.placement);
            body.add_shape(shape_of(block, boxes), placement, kind);
        }
        bodies
    }

    pub fn set_building(&mut self, building: Vector3i) {
        self.solid.set_building(building);
        self.glass.set_building(building);
    }

    #[must_use]
    pub fn enter(
        self,
        root: &Parent<Node3D>,
        position: DVec3,
        display: &DisplaySettings,
        assets: &Assets,
    ) -> Self {
        Self {
            solid: self
                .solid
                .enter_at(root, position, &display.collision, assets),
            glass: self
                .glass
                .enter_at(root, position, &glass_of(display), assets),
        }
    }

    /// Takes them off every layer, or puts them back.
    pub fn set_present(&mut self, is_present: bool, display: &DisplaySettings, assets: &Assets) {
        let all = [
            (&mut self.solid, display.collision.clone()),
            (&mut self.glass, glass_of(display)),
        ];
        for (body, mut settings) in all {
            if !is_present {
                (settings.collision_layer, settings.collision_mask) = (0, 0);
            }
            body.configure(&settings, assets);
        }
    }
}

fn glass_of(display: &DisplaySettings) -> CollisionSettings {
    let mut settings = display.collision.clone();
    if display.glass_collision_layer != 0 {
        settings.collision_layer = display.glass_collision_layer;
    }
    settings
}

impl Loaded for Bodies {
    fn unload(self, events: &mut Vec<Event>) {
        self.solid.unload(events);
        self.glass.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.solid.is_intact() && self.glass.is_intact()
    }
}

impl BuildingCollision {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            bodies: ChunkLayer::new(workers),
            boxes: Boxes::default(),
        }
    }

    pub fn want(&mut self, plan: &Plan, needs: Needs) {
        let (building, display) = (plan.building(), &plan.settings.display);
        let floors = building.plan().storeys.iter().map(|storey| storey.floor);
        let mut keys: Vec<Key> = floors.map(|floor| Key::Outside { floor }).collect();
        let storeys = (0..building.storeys().len()).filter(|_| display.interiors_enabled);
        keys.extend(
            storeys
                .map(|storey| Key::Inside { storey })
                .chain([Key::Roofs]),
        );
        keys.retain(|_| display.collision.collision_enabled && needs.solid);
        self.bodies.want(&wishes(keys, 1.0));
    }

    pub fn restart(&mut self, plan: &Plan, needs: Needs) {
        let (building, has_rooms) = (
            plan.building().clone(),
            plan.settings.display.interiors_enabled,
        );
        self.boxes = Boxes::default();
        self.bodies.want(&[]);
        self.bodies.restart(move |key, _| {
            Ok(match *key {
                Key::Outside { floor } => {
                    Shapes::Blocks(building.exterior_collision(floor, has_rooms))
                }
                Key::Inside { storey } => {
                    Shapes::Blocks(building.interior_collision(&building.storeys()[storey]))
                }
                Key::Roofs => Shapes::Triangles(building.roof_collision()),
            })
        });
        self.want(plan, needs);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        self.bodies.work(frame, |key, shapes, stale, events| {
            stale.unload(events);
            let placement = match key {
                Key::Inside { storey } => plan.placement_of(&plan.building().storeys()[storey]),
                _ => plan.building().placement(),
            };
            let mut bodies = Bodies::default();
            match shapes {
                Shapes::Blocks(blocks) => bodies = Bodies::of(&blocks, placement, &mut self.boxes),
                Shapes::Triangles(corners) if corners.is_empty() => {}
                Shapes::Triangles(corners) => {
                    let corners = corners
                        .iter()
                        .map(|corner| Vector3::from_array(corner.to_array()));
                    let mut shape = ConcavePolygonShape3D::new_gd();
                    shape.set_faces(&corners.collect());
                    bodies.solid.add_shape(
                        &shape.upcast(),
                        convert::transform(placement),
                        Kind::Roof,
                    );
                }
            }
            bodies.enter(
                &self.root,
                DVec3::ZERO,
                &plan.settings.display,
                &plan.settings.assets,
            )
        });
    }

    pub fn counts(&self) -> Counts {
        self.bodies.counts()
    }
}
