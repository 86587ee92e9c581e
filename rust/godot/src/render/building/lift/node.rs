//! The `BuildingLift` node. A view makes it, so it is here and not among the nodes that users add.

use godot::classes::{Engine, INode3D};
use godot::global::Error;
use godot::prelude::*;
use worldloom_building::lift::{Drive, Lift, Stop};

use super::super::Plan;
use super::super::materials::Materials;
use super::bodies::{Bodies, add_links};
use super::looks::Looks;
use crate::framework::generator::held::Held;

const GROUP: &str = "building_lifts";
/// The shaft is searched once in this many physics ticks.
const SEARCH_INTERVAL: u32 = 6;
/// A body that was found in the shaft has this many searches' time to fall through the car's ceiling.
const GRACE: u32 = 10;

/// A lift in a building that has [member BuildingGenerator.moving_lifts].
///
/// It is there while the building's rooms are, and is in the group `building_lifts`. Its car carries bodies,
/// and its doors wait for any that is in the doorway. A character that is put in the shaft, as after
/// loading a game, gets the car under it.
#[derive(GodotClass)]
#[class(tool, no_init, base = Node3D)]
pub struct BuildingLift {
    base: Base<Node3D>,
    lift: Lift,
    building: Option<Vector3i>,
    drive: Drive,
    bodies: Option<Bodies>,
    looks: Option<Looks>,
    links: Vec<Held<Node3D>>,
    ticks: u32,
    grace: u32,
}

#[godot_api]
impl INode3D for BuildingLift {
    #[func(gd_self)]
    fn physics_process(mut this: Gd<Self>, delta: f64) {
        let stop = this.bind_mut().step(delta as f32);
        if let Some(Stop(floor)) = stop {
            this.signals().arrived().emit(i64::from(floor));
        }
    }
}

#[godot_api]
impl BuildingLift {
    /// [method press] has pressed a button for this floor.
    #[signal]
    fn pressed(floor: i64);

    /// The car has answered a call, and its doors are open.
    #[signal]
    fn arrived(floor: i64);

    /// Calls the car to a floor. It stops for other calls on its way.
    #[func]
    fn call_to(&mut self, floor: i64) -> Error {
        let floors = &self.lift.floors;
        let Some(floor) = i32::try_from(floor).ok().filter(|it| floors.contains(it)) else {
            godot_error!(
                "BuildingLift: there is no floor {floor}; the floors are {} to {}",
                floors.start(),
                floors.end()
            );
            return Error::ERR_INVALID_PARAMETER;
        };
        self.drive.calls.insert(floor);
        Error::OK
    }

    /// Presses the button at a global [param point], such as where a player's ray has hit a wall. Returns
    /// whether there is one.
    #[func(gd_self)]
    fn press(mut this: Gd<Self>, point: Vector3) -> bool {
        let floor = this.bind().find_button(point);
        if let Some(floor) = floor {
            this.bind_mut().drive.calls.insert(floor);
            this.signals().pressed().emit(i64::from(floor));
        }
        floor.is_some()
    }

    /// Whether [method press] would find a button at this global [param point].
    #[func]
    fn has_button_at(&self, point: Vector3) -> bool {
        self.find_button(point).is_some()
    }

    /// The floor that the car is nearest to.
    #[func]
    fn get_floor(&self) -> i64 {
        self.drive.floor().into()
    }

    /// The floor at or under a global [param point].
    #[func]
    fn get_floor_at(&self, point: Vector3) -> i64 {
        self.lift.floor_at(self.base().to_local(point).y).into()
    }

    /// Whether the car is on its way.
    #[func]
    fn is_moving(&self) -> bool {
        self.drive.is_moving()
    }

    /// The global position of the middle of the car's floor.
    #[func]
    fn get_car_position(&self) -> Vector3 {
        self.global(
            self.lift
                .middle()
                .with_y(self.lift.elevation(self.drive.level)),
        )
    }

    /// The global position in which to wait for it on a [param floor].
    #[func]
    fn get_landing_position(&self, floor: i32) -> Vector3 {
        self.global(self.lift.landing(floor))
    }

    /// The global position of the button that calls it to a [param floor], or of that floor's button in the car.
    #[func]
    fn get_button_position(&self, floor: i32, in_car: bool) -> Vector3 {
        let floor = floor.clamp(*self.lift.floors.start(), *self.lift.floors.end());
        self.global(match in_car {
            true => {
                glam::Vec3::from(self.lift.car_button(floor).translation)
                    + glam::Vec3::Y * self.lift.elevation(self.drive.level)
            }
            false => self.lift.call_button(floor).translation.into(),
        })
    }

    /// Its `section`, its `lowest_floor` and its `highest_floor`. In a town, it also has the id of its `building`.
    #[func]
    fn describe(&self) -> VarDictionary {
        let mut entries = vdict! {
            "section" => self.lift.section as i64,
            "lowest_floor" => *self.lift.floors.start(),
            "highest_floor" => *self.lift.floors.end(),
        };
        self.building
            .into_iter()
            .for_each(|id| entries.set("building", id));
        entries
    }

    /// Sets the layers of its [NavigationLink3D] children, which start in layer 1. With 0, paths take the stairs.
    #[func]
    fn set_navigation_layers(&mut self, layers: u32) {
        self.links
            .iter_mut()
            .for_each(|link| link.set("navigation_layers", &layers.to_variant()));
    }
}

impl BuildingLift {
    pub(super) fn create(lift: Lift, building: Option<Vector3i>) -> Gd<Self> {
        let name = format!("Lift{}", lift.section);
        let mut this = Gd::from_init_fn(|base| Self {
            base,
            lift,
            building,
            drive: Drive::default(),
            bodies: None,
            looks: None,
            links: Vec::new(),
            ticks: 0,
            grace: 0,
        });
        this.set_name(&name);
        this.add_to_group(GROUP);
        let (mut node, lift) = (this.clone().upcast(), this.bind().lift.clone());
        let (bodies, links) = (Bodies::new(&lift, &node), add_links(&lift, &mut node));
        let mut own = this.bind_mut();
        (own.bodies, own.links) = (Some(bodies), links);
        drop(own);
        this
    }

    /// Takes the building's present looks and layers.
    pub(super) fn fit(&mut self, plan: &Plan, materials: &mut Materials) {
        let node = self.to_gd().upcast();
        let Some(bodies) = &mut self.bodies else {
            return;
        };
        bodies.configure(plan);
        let mut looks = Looks::new(
            &self.lift,
            [Gd::clone(&bodies.car).upcast(), node],
            plan,
            materials,
        );
        looks.follow(&self.lift, &self.drive);
        self.looks.replace(looks).into_iter().for_each(Looks::free);
    }

    fn step(&mut self, seconds: f32) -> Option<Stop> {
        let node = self.to_gd().upcast::<Node3D>();
        let is_running = |it: &&mut Bodies| it.is_intact() && !Engine::singleton().is_editor_hint();
        let (bodies, lift, drive) = (
            self.bodies.as_mut().filter(is_running)?,
            &self.lift,
            &mut self.drive,
        );
        if self.ticks.is_multiple_of(SEARCH_INTERVAL) {
            let heights = bodies.heights_in_shaft(&node);
            let has_jumped = !heights.is_empty()
                && self.grace == 0
                && !heights.iter().any(|it| lift.is_aboard(*it, drive.level));
            self.grace = if has_jumped {
                GRACE + 1
            } else {
                self.grace.saturating_sub(1)
            };
            if has_jumped {
                drive.put_at(lift.floor_at(heights[0]));
                drive.calls.insert(drive.floor());
                bodies.jump(lift, drive);
            }
            if self.grace > 0 {
                bodies.set_ceiling_solid(self.grace == 1);
            }
        }
        self.ticks = self.ticks.wrapping_add(1);
        if drive.is_idle() {
            return None;
        }
        let stop = drive.step(
            lift,
            seconds,
            drive.openness > 0.0 && bodies.is_doorway_taken(),
        );
        bodies.follow(lift, drive);
        self.looks
            .iter_mut()
            .for_each(|looks| looks.follow(lift, drive));
        stop
    }

    fn find_button(&self, point: Vector3) -> Option<i32> {
        let point = self
            .base()
            .is_inside_tree()
            .then(|| self.base().to_local(point))?;
        self.lift
            .button_at(point.to_array().into(), self.drive.level)
    }

    fn global(&self, point: glam::Vec3) -> Vector3 {
        self.base().to_global(Vector3::from_array(point.into()))
    }
}
