//! What is solid in a lift, what it senses, and its links for navigation.

use glam::Vec3;
use godot::classes::{
    AnimatableBody3D, ClassDb, CollisionObject3D, PhysicsShapeQueryParameters3D, Shape3D,
    StaticBody3D,
};
use godot::prelude::*;
use worldloom_building::Block;
use worldloom_building::lift::{Drive, Lift};

use super::super::Plan;
use super::super::solid::shape_of;
use crate::framework::convert;
use crate::framework::generator::bodies::{Boxes, IGNORED_GROUP, configure};
use crate::framework::generator::held::Held;
use crate::framework::generator::hits::{Kind, Labels};

/// Doors let a body through once they are this far open.
const AJAR: f32 = 0.6;
/// To a path, the wait for a lift is as long as a walk of this many metres.
const WAIT: f32 = 12.0;
/// The shape owners of the car's ceiling and of its doors.
const CEILING: u32 = 1;
const CAR_DOORS: u32 = 0;

pub struct Bodies {
    pub car: Held<AnimatableBody3D>,
    /// It has a shape owner for each floor, from the lowest up.
    doors: Held<StaticBody3D>,
    open_at: Option<i32>,
    doorway: Sensor,
    shaft: Sensor,
}

struct Sensor {
    query: Gd<PhysicsShapeQueryParameters3D>,
    /// The query holds only its id.
    _shape: Gd<Shape3D>,
    placement: Transform3D,
}

fn add_shapes(
    body: &mut Gd<CollisionObject3D>,
    blocks: impl IntoIterator<Item = Block>,
    boxes: &mut Boxes,
) {
    let object = body.clone();
    for block in blocks {
        let owner = body.create_shape_owner(&object);
        body.shape_owner_set_transform(owner, convert::transform(block.placement));
        body.shape_owner_add_shape(owner, shape_of(&block, boxes));
    }
    body.add_to_group(IGNORED_GROUP);
    Labels::attach_one_to(Kind::Lift.into(), body);
}

impl Bodies {
    pub fn new(lift: &Lift, parent: &Gd<Node3D>) -> Self {
        let (mut car, doors, boxes) = (
            AnimatableBody3D::new_alloc(),
            StaticBody3D::new_alloc(),
            &mut Boxes::default(),
        );
        // Otherwise it would stay behind when the building is moved.
        car.set_sync_to_physics(false);
        car.set_name("Car");
        car.set_position(Vector3::UP * lift.elevation(0.0));
        add_shapes(
            &mut car.clone().upcast(),
            [lift.door_block(None)].into_iter().chain(lift.car_blocks()),
            boxes,
        );
        add_shapes(
            &mut doors.clone().upcast(),
            lift.floors.clone().map(|it| lift.door_block(Some(it))),
            boxes,
        );
        Self {
            car: Held::under(parent, car),
            doors: Held::under(parent, doors),
            open_at: None,
            doorway: Sensor::new(lift.doorway(), boxes),
            shaft: Sensor::new(lift.shaft(), boxes),
        }
    }

    pub fn configure(&mut self, plan: &Plan) {
        let mut settings = plan.settings.display.collision.clone();
        if !settings.collision_enabled {
            (settings.collision_layer, settings.collision_mask) = (0, 0);
        }
        configure(&mut self.car, &settings, &plan.settings.assets);
        configure(&mut self.doors, &settings, &plan.settings.assets);
    }

    pub fn is_intact(&self) -> bool {
        self.car.is_intact() && self.doors.is_intact()
    }

    pub fn follow(&mut self, lift: &Lift, drive: &Drive) {
        self.car
            .set_position(Vector3::UP * lift.elevation(drive.level));
        let open_at = (drive.openness > AJAR).then(|| drive.floor());
        let was = std::mem::replace(&mut self.open_at, open_at);
        if was != open_at {
            self.car
                .shape_owner_set_disabled(CAR_DOORS, open_at.is_some());
            for floor in was.into_iter().chain(open_at) {
                self.doors.shape_owner_set_disabled(
                    (floor - lift.floors.start()) as u32,
                    Some(floor) == open_at,
                );
            }
        }
    }

    /// A body that stays in the world would be taken to have crossed the distance, and would fling its riders.
    pub fn jump(&mut self, lift: &Lift, drive: &Drive) {
        let mode = self.car.get_process_mode();
        self.car
            .set_process_mode(godot::classes::node::ProcessMode::DISABLED);
        self.follow(lift, drive);
        self.car.force_update_transform();
        self.car.set_process_mode(mode);
    }

    pub fn set_ceiling_solid(&mut self, is_solid: bool) {
        self.car.shape_owner_set_disabled(CEILING, !is_solid);
    }

    pub fn is_doorway_taken(&mut self) -> bool {
        !self.doorway.bodies(&self.car).is_empty()
    }

    /// The heights in the lift's space of the characters in its shaft.
    pub fn heights_in_shaft(&mut self, lift: &Node3D) -> Vec<f32> {
        let characters = self
            .shaft
            .bodies(lift)
            .into_iter()
            .filter(|it| it.is_class("CharacterBody3D"));
        characters
            .map(|it| lift.to_local(it.get_global_position()).y)
            .collect()
    }
}

impl Sensor {
    fn new(block: Block, boxes: &mut Boxes) -> Self {
        let (mut query, shape) = (
            PhysicsShapeQueryParameters3D::new_gd(),
            shape_of(&block, boxes).clone(),
        );
        query.set_shape_rid(shape.get_rid());
        Self {
            query,
            _shape: shape,
            placement: convert::transform(block.placement),
        }
    }

    /// Those that can move by themselves.
    fn bodies(&mut self, frame: &Node3D) -> Vec<Gd<Node3D>> {
        self.query
            .set_transform(frame.get_global_transform() * self.placement);
        let space = frame
            .get_world_3d()
            .and_then(|it| it.get_direct_space_state());
        let hits = space
            .map(|mut it| it.intersect_shape(&self.query))
            .unwrap_or_default();
        let bodies = hits
            .iter_shared()
            .filter_map(|hit| hit.get("collider")?.try_to::<Gd<Node3D>>().ok());
        bodies
            .filter(|it| it.is_class("CharacterBody3D") || it.is_class("RigidBody3D"))
            .collect()
    }
}

/// Joins each floor to the next, and to the ground floor. The engine may have been built without navigation.
pub fn add_links(lift: &Lift, parent: &mut Gd<Node3D>) -> Vec<Held<Node3D>> {
    let next = lift.floors.clone().zip(lift.floors.clone().skip(1));
    let pairs = next.chain((2..=*lift.floors.end()).map(|floor| (0, floor)));
    let link = |(from, to): (i32, i32)| {
        let mut link: Gd<Node3D> = ClassDb::singleton()
            .instantiate("NavigationLink3D")
            .try_to()
            .ok()?;
        let place = |at: Vec3| Vector3::from_array(at.into()).to_variant();
        link.set("start_position", &place(lift.landing(from)));
        link.set("end_position", &place(lift.landing(to)));
        link.set("enter_cost", &WAIT.to_variant());
        link.set("travel_cost", &0.5.to_variant());
        Some(Held::under(parent, link))
    };
    let has_links = ClassDb::singleton().class_exists("NavigationLink3D");
    pairs.filter(|_| has_links).filter_map(link).collect()
}
