//! Collision: a body for each floor's outside walls, and one for each storey's rooms.

use std::sync::Arc;

use glam::{Affine3A, DVec3, Vec3};
use godot::classes::{ConcavePolygonShape3D, Shape3D};
use godot::prelude::*;
use worldloom_building::settings::DisplaySettings;
use worldloom_building::{Block, LIP_REACH, Member, Sheet};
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

type Shapes = (Vec<Block>, Vec<Sheet>);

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
            let kind = kind_of(block.member);
            let body = if block.member == Member::Window {
                &mut bodies.glass
            } else {
                &mut bodies.solid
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

/// Solid from both sides.
pub fn faces(corners: &[Vec3]) -> Gd<Shape3D> {
    let mut shape = ConcavePolygonShape3D::new_gd();
    shape.set_backface_collision_enabled(true);
    shape.set_faces(
        &corners
            .iter()
            .map(|corner| Vector3::from_array(corner.to_array()))
            .collect(),
    );
    shape.upcast()
}

fn kind_of(member: Member) -> Kind {
    match member {
        Member::Window => Kind::Window,
        Member::Wall => Kind::Wall,
        Member::Floor => Kind::Floor,
        Member::Stairs => Kind::Stairs,
        Member::Railing => Kind::Railing,
        Member::Roof => Kind::Roof,
        Member::Door => Kind::Door,
        Member::Furniture => Kind::Furniture,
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
                    (building.exterior_collision(floor, has_rooms), Vec::new())
                }
                Key::Inside { storey } => {
                    let storey = &building.storeys()[storey];
                    (
                        building.interior_collision(storey),
                        building.interior_sheets(storey),
                    )
                }
                Key::Roofs => (Vec::new(), vec![(Member::Roof, building.roof_collision())]),
            })
        });
        self.want(plan, needs);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        self.bodies
            .work(frame, |key, (blocks, sheets), stale, events| {
                stale.unload(events);
                let placement = match key {
                    Key::Inside { storey } => plan.placement_of(&plan.building().storeys()[storey]),
                    _ => plan.building().placement(),
                };
                let mut bodies = Bodies::of(&blocks, placement, &mut self.boxes);
                for (member, corners) in sheets.iter().filter(|it| !it.1.is_empty()) {
                    bodies.solid.add_shape(
                        &faces(corners),
                        convert::transform(placement),
                        kind_of(*member),
                    );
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
