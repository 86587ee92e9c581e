//! The collision of buildings that nobody is about to enter: outside walls with no doorways, roofs,
//! fences and lamp posts.

use std::sync::Arc;

use glam::{DVec3, Vec3};
use godot::classes::Shape3D;
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_building::Block;
use worldloom_settlement::DesignId;
use worldloom_stream::{Wish, Workers};

use super::LoadedTowns;
use super::furniture::faces;
use super::{Frame, Plan, Stage, blocks};
use crate::framework::convert;
use crate::framework::generator::bodies::{Body, Boxes};
use crate::framework::generator::hits::Kind;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};
use crate::render::building::solid::Bodies;
use worldloom_landscape::towns::BuildingId;
use worldloom_landscape::towns::{BlockId, TownBlocks};

/// A body stays until it is this much farther away than where it is made.
const SLACK: f64 = 10.0;
/// As for the ground.
const URGENCY: f32 = 0.25;

pub struct TownCollision {
    bodies: ChunkLayer<BuildingId, (Vec<Block>, Vec<Vec3>), Closed>,
    furniture: ChunkLayer<BlockId, Vec<Vec3>, Body>,
    boxes: Boxes,
    roofs: FxHashMap<DesignId, Gd<Shape3D>>,
}

struct Closed {
    body: Bodies,
    is_replaced: bool,
}

impl TownCollision {
    pub fn new(workers: &Arc<Workers>) -> Self {
        Self {
            bodies: ChunkLayer::new(workers),
            furniture: ChunkLayer::new(workers),
            boxes: Boxes::default(),
            roofs: FxHashMap::default(),
        }
    }

    pub fn restart(&mut self, plan: &Plan, events: &mut Vec<Event>) {
        self.bodies.want(&[]);
        self.furniture.want(&[]);
        self.bodies.unload_all(events);
        self.furniture.unload_all(events);
        (self.boxes, self.roofs) = Default::default();
        let terrain = plan.settings.world.clone();
        let is_enabled = plan.settings.display.collision.collision_enabled;
        self.bodies.restart(move |&(region, index), cancel| {
            let town = terrain
                .towns(vec![region], cancel)?
                .pop()
                .filter(|_| is_enabled);
            let design = town
                .zip(terrain.planner())
                .map(|(town, planner)| planner.settlements.design_of(&town.plan.buildings[index]));
            let Some(building) = design.and_then(|design| design.building.as_ref()) else {
                return Ok(Default::default());
            };
            let floors = building.plan().storeys.iter();
            let walls = floors.flat_map(|storey| building.exterior_collision(storey.floor, false));
            Ok((walls.collect(), building.roof_collision()))
        });
        self.furniture
            .restart(blocks::builder(plan, |terrain, site, block| {
                blocks::furniture(terrain, site, block).faces()
            }));
    }

    pub fn select(&mut self, plan: &Plan, sites: &[TownBlocks], viewers: &[DVec3]) {
        let reach = plan.collision_reach().min(1e9);
        let (mut bodies, mut furniture) = (Vec::new(), Vec::new());
        for house in sites
            .iter()
            .filter(|site| site.distance(viewers) <= reach + SLACK)
            .flat_map(TownBlocks::houses)
        {
            let distances = viewers
                .iter()
                .map(|viewer| house.plot().distance(glam::dvec2(viewer.x, viewer.z)));
            let distance = distances.fold(f64::MAX, f64::min);
            if distance <= reach + SLACK * f64::from(self.has(house.id())) {
                let priority = distance as f32 * URGENCY;
                bodies.push(Wish {
                    key: house.id(),
                    priority,
                });
                furniture.push(Wish {
                    key: house.block_id(),
                    priority,
                });
            }
        }
        furniture.retain(|_| plan.settings.display.collision.collision_enabled);
        self.bodies.want(&bodies);
        self.furniture.want(&furniture);
    }

    pub fn work(&mut self, frame: &mut Frame, sites: &LoadedTowns, stage: &mut Stage) {
        let (collision, assets) = (&stage.context.display.collision, &stage.context.assets);
        let origin_of = |region| {
            sites
                .get(&region)
                .and_then(Option::as_ref)
                .map_or(DVec3::ZERO, |site| site.town.plan.position)
        };
        self.bodies.work(frame, |id, (walls, roof), stale, events| {
            stale.unload(events);
            let (mut body, origin) = (Bodies::default(), origin_of(id.0));
            let house = super::find_house(sites, id);
            if let Some((house, building)) =
                house.zip(house.and_then(|it| it.design().building.as_ref()))
            {
                let placement = house.placement(origin) * building.placement();
                body = Bodies::of(&walls, placement, &mut self.boxes);
                if !roof.is_empty() {
                    let shape = self
                        .roofs
                        .entry(house.building().design)
                        .or_insert_with(|| faces(&roof));
                    body.solid
                        .add_shape(shape, convert::transform(placement), Kind::Roof);
                }
            }
            body.set_building(super::public_id(id));
            Closed {
                body: body.enter(&stage.root, origin, &stage.context.display, assets),
                is_replaced: false,
            }
        });
        self.furniture
            .work(frame, |(region, _), corners, stale, events| {
                stale.unload(events);
                let mut body = Body::default();
                if !corners.is_empty() {
                    body.add_shape(&faces(&corners), Transform3D::IDENTITY, Kind::Fence);
                }
                body.enter_at(&stage.root, origin_of(region), collision, assets)
            });
    }

    /// Takes each body off every layer while its building's rooms are solid instead.
    pub fn give_way(&mut self, is_entered: impl Fn(BuildingId) -> bool, stage: &Stage) {
        for (&id, closed) in self.bodies.iter_mut() {
            if std::mem::replace(&mut closed.is_replaced, is_entered(id)) != closed.is_replaced {
                closed.body.set_present(
                    !closed.is_replaced,
                    &stage.context.display,
                    &stage.context.assets,
                );
            }
        }
    }

    pub fn has(&self, id: BuildingId) -> bool {
        self.bodies.get(&id).is_some()
    }

    pub fn counts(&self) -> Counts {
        self.bodies.counts() + self.furniture.counts()
    }
}

impl Loaded for Closed {
    fn unload(self, events: &mut Vec<Event>) {
        self.body.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.body.is_intact()
    }
}
