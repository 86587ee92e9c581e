//! Takes physics bodies through a shift as if nothing had happened.
//!
//! Left alone, both engines would wake every body, and would take a kinematic one to have crossed
//! the whole distance in one tick, and fling whatever it touches.

use godot::classes::{AnimatableBody3D, Engine, PhysicsBody3D};
use godot::prelude::*;

use super::census::{Cast, Role, in_tree};

/// `PhysicsServer3D`'s modes and states.
const STATIC: i32 = 0;
const KINEMATIC: i32 = 1;
const TRANSFORM: i32 = 0;
const VELOCITY: i32 = 1;
const SPIN: i32 = 2;
const SLEEPING: i32 = 3;

/// The physics server, which is called by name.
struct Server {
    object: Gd<Object>,
    get_mode: StringName,
    set_mode: StringName,
    get_state: StringName,
    set_state: StringName,
}

/// The bodies that can move, as they were before the shift.
pub struct Lifted(Vec<Body>);

struct Body {
    id: InstanceId,
    rid: Rid,
    position: Vector3,
    /// As the server has it. Between ticks, that is ahead of the node.
    simulated: Transform3D,
    motion: Motion,
}

enum Motion {
    Static,
    Kinematic { velocities: [Vector3; 2] },
    Rigid { is_asleep: bool },
}

/// What a shift has changed for the rest of a tick or a frame.
#[derive(Default)]
pub struct Loans {
    /// Kinematic bodies that report their last velocities to their riders, and the constant ones
    /// that they get back.
    velocities: Vec<(InstanceId, [Vector3; 2])>,
    /// Bodies whose `sync_to_physics` is off, because it would put them back where they were. Each
    /// has its transform at the start of the latest tick.
    unsynced: Vec<(InstanceId, Option<Transform3D>)>,
}

impl Lifted {
    pub fn new(cast: &Cast, loans: &mut Loans) -> Self {
        let Some(mut server) = Server::new() else {
            return Self(Vec::new());
        };
        let lift = |mut node: Gd<PhysicsBody3D>| {
            node.force_update_transform();
            let (id, rid) = (node.instance_id(), node.get_rid());
            let motion = match server.mode(rid) {
                STATIC => Motion::Static,
                KINEMATIC => Motion::Kinematic {
                    velocities: [VELOCITY, SPIN].map(|state| server.get(rid, state)),
                },
                _ => Motion::Rigid {
                    is_asleep: server.get(rid, SLEEPING),
                },
            };
            if let Ok(mut platform) = node.clone().try_cast::<AnimatableBody3D>()
                && platform.is_sync_to_physics_enabled()
            {
                platform.set_sync_to_physics(false);
                loans.unsynced.push((id, None));
            }
            let body = Body {
                id,
                rid,
                position: node.get_global_position(),
                simulated: server.get(rid, TRANSFORM),
                motion,
            };
            if let Motion::Kinematic { .. } = body.motion {
                server.set_mode(rid, STATIC);
            }
            body
        };
        Self(cast.playing(Role::Body).map(lift).collect())
    }

    /// Tells the server where everything is now. The engine would wait until the game had moved its
    /// characters, against ground that is no longer there.
    pub fn set_down(self, cast: &Cast, loans: &mut Loans) -> Option<()> {
        let mut server = Server::new()?;
        for mut solid in cast.playing::<Node3D>(Role::Solid) {
            solid.force_update_transform();
        }
        let mut placed = Vec::new();
        for body in self.0 {
            let Some(mut node) = in_tree::<PhysicsBody3D>(body.id) else {
                continue;
            };
            node.force_update_transform();
            let now = node.get_global_transform();
            let origin = now.origin + (body.simulated.origin - body.position);
            let simulated = Transform3D::new(body.simulated.basis, origin);
            if simulated != now {
                server.set(body.rid, TRANSFORM, simulated);
            }
            placed.push((node, now, simulated, body));
        }
        // Only now, since a body that is moved wakes its neighbours.
        for (
            node,
            now,
            simulated,
            Body {
                id, rid, motion, ..
            },
        ) in placed
        {
            match motion {
                Motion::Kinematic { velocities } => {
                    server.set_mode(rid, KINEMATIC);
                    // Godot Physics takes the first as a jump.
                    server.set(rid, TRANSFORM, simulated);
                    server.set(rid, TRANSFORM, now);
                    let constant = ["constant_linear_velocity", "constant_angular_velocity"]
                        .map(|name| node.get(name).try_to().unwrap_or_default());
                    if [velocities, constant] != [[Vector3::ZERO; 2]; 2] {
                        let is_still = velocities == [Vector3::ZERO; 2];
                        server.set_velocities(rid, if is_still { constant } else { velocities });
                        loans.velocities.push((id, constant));
                    }
                }
                Motion::Rigid { is_asleep: true } => server.set(rid, SLEEPING, true),
                _ => {}
            }
        }
        cast.playing(Role::Joint).for_each(repin);
        Some(())
    }
}

/// A joint with only one body pins it to a global point, which is read only when the joint is made.
fn repin(mut joint: Gd<Node>) {
    let is_set = |end: &str| {
        joint
            .get(end)
            .try_to::<NodePath>()
            .is_ok_and(|it| !it.is_empty())
    };
    if is_set("node_a") != is_set("node_b") {
        let excludes = joint.get("exclude_nodes_from_collision").booleanize();
        for value in [!excludes, excludes] {
            joint.set("exclude_nodes_from_collision", &value.to_variant());
        }
    }
}

impl Loans {
    pub fn has_velocities(&self) -> bool {
        !self.velocities.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.velocities.is_empty() && self.unsynced.is_empty()
    }

    /// At the start of a tick.
    pub fn hold(&mut self) -> Option<()> {
        let mut server = Server::new()?;
        for (id, held) in &mut self.unsynced {
            if let Some(platform) = in_tree::<AnimatableBody3D>(*id) {
                *held = Some(platform.get_transform());
                // Keeps it awake, so that it hears of its place in the tick after it is synced again.
                let place = platform.get_global_transform();
                server.set(platform.get_rid(), TRANSFORM, place);
            }
        }
        Some(())
    }

    /// After the game's part of a tick.
    pub fn return_velocities(&mut self) -> Option<()> {
        let mut server = Server::new()?;
        for (id, constant) in self.velocities.drain(..) {
            if let Ok(body) = Gd::<PhysicsBody3D>::try_from_instance_id(id) {
                server.set_velocities(body.get_rid(), constant);
            }
        }
        Some(())
    }

    /// After the ticks of a frame; `is_final` if there will be no other chance.
    pub fn sync_again(&mut self, is_final: bool) {
        let is_due = |(_, held): &mut (_, Option<_>)| is_final || held.is_some();
        for (id, held) in self.unsynced.extract_if(.., is_due) {
            let Ok(mut platform) = Gd::<AnimatableBody3D>::try_from_instance_id(id) else {
                continue;
            };
            // A synced body shows a move only once the server has made it.
            if let Some(held) = held.filter(|_| platform.is_inside_tree()) {
                platform.force_update_transform();
                platform.set_transform(held);
            }
            platform.set_sync_to_physics(true);
        }
    }

    /// What was held is out of date after another shift.
    pub fn forget_places(&mut self) {
        self.unsynced.iter_mut().for_each(|(_, held)| *held = None);
    }
}

impl Server {
    fn new() -> Option<Self> {
        Some(Self {
            object: Engine::singleton().get_singleton("PhysicsServer3D")?,
            get_mode: "body_get_mode".into(),
            set_mode: "body_set_mode".into(),
            get_state: "body_get_state".into(),
            set_state: "body_set_state".into(),
        })
    }

    fn mode(&mut self, body: Rid) -> i32 {
        let mode = self.object.call(&self.get_mode, vslice![body]);
        mode.try_to().unwrap_or(STATIC)
    }

    fn set_mode(&mut self, body: Rid, mode: i32) {
        self.object.call(&self.set_mode, vslice![body, mode]);
    }

    fn get<T: FromGodot + Default>(&mut self, body: Rid, state: i32) -> T {
        let value = self.object.call(&self.get_state, vslice![body, state]);
        value.try_to().unwrap_or_default()
    }

    fn set(&mut self, body: Rid, state: i32, value: impl ToGodot) {
        let arguments = [body.to_variant(), state.to_variant(), value.to_variant()];
        self.object.call(&self.set_state, &arguments);
    }

    fn set_velocities(&mut self, body: Rid, [linear, angular]: [Vector3; 2]) {
        self.set(body, VELOCITY, linear);
        self.set(body, SPIN, angular);
    }
}
