//! One shift, from start to end.
//!
//! Moving a node can run a game's script, which may call the origin. So it is never borrowed meanwhile.

use glam::{DVec3, IVec3};
use godot::classes::Engine;
use godot::global::Error;
use godot::prelude::*;
use worldloom_core::WORLD_LIMIT;

use super::WorldloomOrigin;
use super::agents::Noted;
use super::bodies::Lifted;
use super::census::Role;
use super::effects::{Emitters, forget_speeds};
use super::movers::{Chooser, Earlier, carry};
use crate::framework::failure::Failure;
use crate::framework::streamer::Streamed;
use crate::framework::{convert, origin};

/// A node that goes to a world position as part of a shift.
pub struct Traveller {
    pub node: Gd<Node3D>,
    pub to: DVec3,
}

/// Makes `offset` the world position of the scene's zero.
pub fn run(
    this: &mut Gd<WorldloomOrigin>,
    offset: IVec3,
    traveller: Option<Traveller>,
    earlier: &Earlier,
) -> Result<(), Failure> {
    if offset.as_dvec3().abs().max_element() > WORLD_LIMIT {
        return Err(Failure::invalid(format!(
            "the offset must be within {WORLD_LIMIT} m of zero, but would be {offset}"
        )));
    }
    let world = claim(this)?;
    let by = this.bind().offset.as_dvec3() - offset.as_dvec3();
    if by == DVec3::ZERO && traveller.is_none() {
        return Ok(());
    }
    let (tops, cast, target, refills) = {
        let node = this.bind();
        let (tops, cast) = (node.census.tops(), node.census.cast());
        (tops, cast, node.followed, node.refill_particles)
    };
    let traveller_id = traveller.as_ref().map(|it| it.node.instance_id());
    let chooser = Chooser {
        origin: this.clone().upcast(),
        world: world.instance_id(),
        named: target.into_iter().chain(traveller_id).collect(),
    };
    let movers = chooser.movers(tops);
    let journey = traveller
        .map(|it| it.journey(&movers, offset))
        .transpose()?;

    let (mut loans, catching_up) = {
        let mut node = this.bind_mut();
        (node.offset, node.is_shifting, node.earlier) = (offset, true, None);
        (std::mem::take(&mut node.loans), node.catching_up.take())
    };
    origin::set_offset(world.instance_id(), this.instance_id(), offset);
    loans.forget_places();
    let (agents, emitters) = (Noted::new(&cast), refills.then(|| Emitters::new(&cast)));
    let bodies = Lifted::new(&cast, &mut loans);
    for mut node in movers.into_iter().filter(Gd::is_instance_valid) {
        // A camera that is top level still belongs to its player.
        let step = match &journey {
            Some((leader, step)) if is_with(&node, leader) => *step,
            _ => by,
        };
        if step != DVec3::ZERO {
            carry(&mut node, step, earlier);
        }
    }
    for generator in cast.playing::<Node>(Role::Generator) {
        if let Ok(mut generator) = generator.try_dynify::<dyn Streamed>() {
            let queries = generator.dyn_bind_mut().queries();
            queries.follow_origin();
        }
    }
    bodies.set_down(&cast, &mut loans);
    emitters.into_iter().for_each(Emitters::refill);
    forget_speeds(&cast);
    if !this.is_instance_valid() {
        return Ok(());
    }
    let on_path = this.callable("_on_path_changed");
    let catching_up = match by == DVec3::ZERO {
        true => catching_up,
        false => agents.shift(convert::vector(by), &world, &on_path, catching_up),
    };
    {
        let mut node = this.bind_mut();
        (node.loans, node.catching_up, node.is_shifting) = (loans, catching_up, false);
    }
    if Engine::singleton().is_in_physics_frame() {
        WorldloomOrigin::tend_loans(this);
    }
    if by != DVec3::ZERO {
        this.signals().shifted().emit(convert::vector(by));
    }
    Ok(())
}

/// The `World3D` that it may shift now.
pub fn claim(this: &Gd<WorldloomOrigin>) -> Result<Gd<Object>, Failure> {
    let refuse = |code, cause: &str| Err(Failure::new(code, cause));
    if !godot::init::is_main_thread() {
        return refuse(Error::ERR_BUSY, "it shifts only on the main thread");
    }
    if Engine::singleton().is_editor_hint() {
        return refuse(Error::ERR_UNAVAILABLE, "it shifts nothing in the editor");
    }
    let Some(world) = this.get_viewport().and_then(|it| it.find_world_3d()) else {
        return refuse(Error::ERR_UNCONFIGURED, "it must be in the tree to shift");
    };
    if this.bind().is_shifting {
        return refuse(Error::ERR_BUSY, "it is in the middle of a shift");
    }
    let owner = origin::owner_of(world.instance_id());
    let other = owner.filter(|it| *it != this.instance_id());
    if let Some(other) = other.and_then(super::census::in_tree::<Node>) {
        let cause = format!("{} already shifts this World3D", other.get_path());
        return refuse(Error::ERR_ALREADY_IN_USE, &cause);
    }
    if owner != Some(this.instance_id()) {
        origin::set_offset(world.instance_id(), this.instance_id(), this.bind().offset);
    }
    Ok(world.upcast())
}

impl Traveller {
    /// The node, and how far it moves in the scene.
    fn journey(self, movers: &[Gd<Node3D>], offset: IVec3) -> Result<(Gd<Node3D>, DVec3), Failure> {
        if !movers.contains(&self.node) {
            let mut line =
                std::iter::successors(self.node.get_parent_node_3d(), |it| it.get_parent_node_3d());
            let cause = match line.find(|it| movers.contains(it)) {
                Some(carrier) => format!("moves with {}, so teleport that", carrier.get_path()),
                None => "is not shifted by this origin".into(),
            };
            let path = self.node.get_path();
            return Err(Failure::invalid(format!("node: {path} {cause}")));
        }
        let from = origin::exact_transform(&self.node).translation;
        Ok((self.node, self.to - offset.as_dvec3() - from))
    }
}

fn is_with(node: &Gd<Node3D>, leader: &Gd<Node3D>) -> bool {
    leader.is_instance_valid() && (node == leader || leader.is_ancestor_of(node))
}
