//! Collision: a body for each floor's outside walls, and one for each storey's rooms.

use std::sync::Arc;

use glam::{Affine3A, Vec3};
use godot::classes::{BoxShape3D, ConcavePolygonShape3D, Shape3D};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_building::Block;
use worldloom_stream::Workers;

use super::{Frame, Plan, wishes};
use crate::framework::convert;
use crate::framework::generator::bodies::Body;
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Loaded};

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
    bodies: ChunkLayer<Key, Shapes, Body>,
    boxes: Boxes,
}

/// Shapes by their size in tenths of a millimetre, which bodies share.
#[derive(Default)]
pub struct Boxes(FxHashMap<[u32; 3], Gd<Shape3D>>);

impl Boxes {
    pub fn add_to(&mut self, body: &mut Body, block: &Block, placement: Affine3A) {
        let placement = convert::transform(placement * block.placement);
        body.add_shape(self.shape_of(block), placement);
    }

    pub fn shape_of(&mut self, block: &Block) -> &Gd<Shape3D> {
        let key = (block.size * 1e4).round().as_uvec3().into();
        self.0.entry(key).or_insert_with(|| {
            let mut shape = BoxShape3D::new_gd();
            shape.set_size(Vector3::from_array(block.size.into()));
            shape.upcast()
        })
    }
}

pub fn enter(body: Body, root: &mut Gd<Node3D>, plan: &Plan) -> Body {
    let settings = &plan.settings;
    body.enter(
        root,
        Vector3::ZERO,
        &settings.display.collision,
        &settings.assets,
    )
}

impl BuildingCollision {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            bodies: ChunkLayer::new(workers),
            boxes: Boxes::default(),
        }
    }

    pub fn restart(&mut self, plan: &Plan) {
        let (building, display) = (plan.building().clone(), &plan.settings.display);
        let has_rooms = display.interiors_enabled;
        let floors = building.plan().storeys.iter().map(|storey| storey.floor);
        let mut keys: Vec<Key> = floors.map(|floor| Key::Outside { floor }).collect();
        let storeys = (0..building.storeys().len()).filter(|_| has_rooms);
        keys.extend(
            storeys
                .map(|storey| Key::Inside { storey })
                .chain([Key::Roofs]),
        );
        keys.retain(|_| display.collision.collision_enabled);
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
        self.bodies.want(&wishes(keys, 1.0));
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        self.bodies.work(frame, |key, shapes, stale, events| {
            stale.unload(events);
            let placement = match key {
                Key::Inside { storey } => plan.placement_of(&plan.building().storeys()[storey]),
                _ => plan.building().placement(),
            };
            let mut body = Body::default();
            match shapes {
                Shapes::Blocks(blocks) => {
                    for block in &blocks {
                        self.boxes.add_to(&mut body, block, placement);
                    }
                }
                Shapes::Triangles(corners) if corners.is_empty() => {}
                Shapes::Triangles(corners) => {
                    let corners = corners
                        .iter()
                        .map(|corner| Vector3::from_array(corner.to_array()));
                    let mut shape = ConcavePolygonShape3D::new_gd();
                    shape.set_faces(&corners.collect());
                    body.add_shape(&shape.upcast(), convert::transform(placement));
                }
            }
            enter(body, &mut self.root.get(), plan)
        });
    }

    pub fn counts(&self) -> Counts {
        self.bodies.counts()
    }
}
