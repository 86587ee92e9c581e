//! The `WorldloomOrigin` node.

mod agents;
mod bodies;
mod census;
mod effects;
mod movers;
mod shift;

use glam::{DVec3, IVec3};
use godot::classes::Engine;
use godot::global::Error;
use godot::prelude::*;
use worldloom_core::WORLD_LIMIT;

use crate::framework::failure::Failure;
use crate::framework::{convert, origin};
use agents::CatchingUp;
use bodies::Loans;
use census::{Census, Role, in_tree};
use movers::Earlier;
use shift::Traveller;

const MAX_THRESHOLD: f64 = 65536.0;
const MAX_STEP: i64 = 65536;
/// A target whose local position is larger than this shakes visibly.
const SHAKY: f32 = 16384.0;

/// Keeps a game steady far from the world's zero, by shifting the whole scene back whenever its
/// target strays.
///
/// A generator's local space stays the world's own, so queries, ids and saves never change. For a
/// generator that started at zero, a local position is a global one plus [method get_offset].
///
/// A plain [Node3D] with no transform of its own is taken for a folder: it stays, and its children
/// move. The groups `origin_folder` and `origin_moved` overrule that, and a node in `origin_ignored`
/// stays with all that is under it.
#[derive(GodotClass)]
#[class(tool, base = Node)]
pub struct WorldloomOrigin {
    /// The node that is kept near the scene's zero, usually the player. Without one, it is the
    /// current camera.
    #[export]
    #[var(get = get_target, set = set_target)]
    target: PhantomVar<Option<Gd<Node3D>>>,
    /// The scene is shifted when the target is farther than this from zero, along x or z. From 1 to 65536.
    #[export(range = (1.0, 65536.0, 1.0, exp, suffix = "m"))]
    #[var(set = set_threshold)]
    threshold: f64,
    /// Each shift is a multiple of this, so a texture of yours that is mapped by global position stays
    /// still if it repeats within this. From 1 to 65536.
    #[export(range = (1.0, 65536.0, 1.0, exp, suffix = "m"))]
    #[var(set = set_step)]
    step: i64,
    /// With this off, the scene is shifted only by [method recenter], [method shift_to] and
    /// [method teleport].
    #[export]
    #[var]
    automatic: bool,
    /// Particles in global space cannot be moved. With this on, each steady emitter starts again at a
    /// shift as if it had been running, so that rain and smoke do not vanish.
    #[export]
    #[var]
    refill_particles: bool,
    followed: Option<InstanceId>,
    offset: IVec3,
    census: Census,
    loans: Loans,
    catching_up: Option<CatchingUp>,
    /// Noted in the tick before a shift.
    earlier: Option<Earlier>,
    is_shifting: bool,
    last_error: String,
    /// The last thing that was logged unasked, so that it is not logged in each tick.
    last_complaint: String,
    base: Base<Node>,
}

#[godot_api]
impl WorldloomOrigin {
    /// The scene has been shifted: [param by] was added to every global position. Add it to those
    /// that your scripts remember.
    #[signal]
    pub fn shifted(by: Vector3);

    /// The world position of the scene's zero. Automatic shifts leave its y at 0.
    // Threads may ask for positions, and the binding needs their borrows to be exclusive.
    #[func]
    fn get_offset(&mut self) -> Vector3i {
        Vector3i::from_array(self.offset.into())
    }

    /// The world position of [param global_position], as x, y and z in 64 bits. Save and send this,
    /// since a [Vector3] is 6 cm coarse at 1,000 km.
    #[func(gd_self)]
    fn to_world(mut this: Gd<Self>, global_position: Vector3) -> PackedFloat64Array {
        this.bind_mut()
            .world_position(convert::point(global_position))
    }

    /// The global position of [param world_position], which is a [Vector3], a [Vector3i], or three
    /// numbers as [method to_world] gives them.
    #[func(gd_self)]
    fn to_scene(mut this: Gd<Self>, world_position: Variant) -> Vector3 {
        let (mut node, position) = (this.bind_mut(), world_point(&world_position));
        let global = position.map(|it| convert::vector(it - node.offset.as_dvec3()));
        global.map_err(|it| node.log(it)).unwrap_or(Vector3::INF)
    }

    /// Like [method to_world] for the position of [param node], but exact even if shifts have left
    /// the node far behind.
    #[func]
    fn get_world_position(&mut self, node: Option<Gd<Node3D>>) -> PackedFloat64Array {
        let global = present(node).map(|it| origin::exact_transform(&it).translation);
        let global = global.map_err(|it| self.log(it));
        global.map_or_else(|_| Default::default(), |it| self.world_position(it))
    }

    /// Puts [param node] at [param world_position], as [method to_scene] takes it, without a shift.
    /// However far that is, the node will be exactly there when the scene comes near. Use it for a
    /// generator that is added after the first shift.
    #[func(gd_self)]
    fn set_world_position(
        mut this: Gd<Self>,
        node: Option<Gd<Node3D>>,
        world_position: Variant,
    ) -> Error {
        let offset = this.bind().offset.as_dvec3();
        let result = present(node).and_then(|mut node| {
            let from = origin::exact_transform(&node).translation;
            let step = world_point(&world_position)? - offset - from;
            movers::carry(&mut node, step, &Earlier::default())
                .ok_or_else(|| Failure::invalid("node: its parent is scaled to nothing"))
        });
        Self::outcome(&mut this, result)
    }

    /// Shifts the scene to [param world_position], as [method to_scene] takes it, and puts
    /// [param node] exactly there. Use it to load a saved game and for fast travel.
    #[func(gd_self)]
    fn teleport(mut this: Gd<Self>, node: Option<Gd<Node3D>>, world_position: Variant) -> Error {
        let result = present(node).and_then(|node| {
            let to = world_point(&world_position)?;
            let (offset, traveller) = (this.bind().offset_for(to), Traveller { node, to });
            shift::run(&mut this, offset, Some(traveller), &Earlier::default())
        });
        Self::outcome(&mut this, result)
    }

    /// Shifts the scene now, so that the target is within half a [member step] of zero.
    #[func(gd_self)]
    fn recenter(mut this: Gd<Self>) -> Error {
        let result = Self::center(&mut this, &Earlier::default());
        Self::outcome(&mut this, result)
    }

    /// Shifts the scene now, so that [method get_offset] gives [param offset]. Every node keeps its
    /// world position.
    #[func(gd_self)]
    fn shift_to(mut this: Gd<Self>, offset: Vector3i) -> Error {
        let offset = offset.to_array().into();
        let result = shift::run(&mut this, offset, None, &Earlier::default());
        Self::outcome(&mut this, result)
    }

    /// `false` for a moment after a shift, while the navigation map still has its meshes where they
    /// were. A [NavigationAgent3D] keeps to its old path meanwhile; your own queries should wait.
    #[func]
    fn is_navigation_ready(&mut self) -> bool {
        self.catching_up.is_none()
    }

    /// The cause of the last [enum Error] that a method returned.
    #[func]
    fn get_last_error(&self) -> GString {
        GString::from(&self.last_error)
    }

    #[func]
    pub fn get_target(&self) -> Option<Gd<Node3D>> {
        Gd::try_from_instance_id(self.followed?).ok()
    }

    #[func]
    pub fn set_target(&mut self, target: Option<Gd<Node3D>>) {
        self.followed = target.map(|it| it.instance_id());
    }

    #[func]
    pub fn set_threshold(&mut self, threshold: f64) {
        match (1.0..=MAX_THRESHOLD).contains(&threshold) {
            true => self.threshold = threshold,
            false => self.log(Failure::invalid(format!(
                "threshold: must be from 1 to {MAX_THRESHOLD}, but is {threshold}"
            ))),
        }
    }

    #[func]
    pub fn set_step(&mut self, step: i64) {
        match (1..=MAX_STEP).contains(&step) {
            true => self.step = step,
            false => self.log(Failure::invalid(format!(
                "step: must be from 1 to {MAX_STEP}, but is {step}"
            ))),
        }
    }

    // Signals drive it, since a user's script would replace virtual methods, and a pause stop them.
    #[func(gd_self)]
    fn _on_tree_entered(mut this: Gd<Self>) {
        if Engine::singleton().is_editor_hint() {
            return;
        }
        let (mut tree, mut census) = (this.get_tree(), Census::default());
        (tree.get_root().into_iter()).for_each(|root| census.add_all_under(root.upcast()));
        this.bind_mut().census = census;
        for (signal, method) in TREE_SIGNALS {
            tree.connect(signal, &this.callable(method));
        }
        // The origin of a scene that is on its way out may still hold the world.
        let _ = shift::claim(&this);
    }

    #[func(gd_self)]
    fn _on_tree_exiting(mut this: Gd<Self>) {
        if Engine::singleton().is_editor_hint() {
            return;
        }
        for (signal, method) in TREE_SIGNALS {
            this.get_tree().disconnect(signal, &this.callable(method));
        }
        origin::withdraw(this.instance_id());
        this.bind_mut().census = Census::default();
        Self::with_loans(&mut this, |loans| {
            loans.return_velocities();
            loans.sync_again(true);
        });
        Self::release_agents(&mut this);
    }

    #[func]
    fn _on_node_added(&mut self, node: Gd<Node>) {
        self.census.add(node);
    }

    #[func]
    fn _on_node_removed(&mut self, node: Gd<Node>) {
        self.census.remove(node.instance_id());
    }

    // Nodes and their bodies agree only now, and no script has begun its tick.
    #[func(gd_self)]
    fn _on_physics_frame(mut this: Gd<Self>) {
        Self::tend_loans(&mut this);
        if (this.bind_mut().catching_up.as_mut()).is_some_and(CatchingUp::is_done) {
            Self::release_agents(&mut this);
        }
        let earlier = this.bind_mut().earlier.take();
        if !this.bind().has_strayed() {
            return;
        }
        if earlier.is_none() && this.get_tree().is_physics_interpolation_enabled() {
            let cast = this.bind().census.cast();
            let simulated = |it: &Gd<Node3D>| !it.is_class("CharacterBody3D");
            let bodies = cast.playing(Role::Body).filter(simulated);
            let places = bodies.map(|it| (it.instance_id(), it.get_transform()));
            this.bind_mut().earlier = Some(places.collect());
            return;
        }
        let result = Self::center(&mut this, &earlier.unwrap_or_default());
        if this.is_instance_valid() {
            let mut node = this.bind_mut();
            let complaint = result.err().map(|it| it.message).or(node.shaky_target());
            if let Some(complaint) = complaint.filter(|it| *it != node.last_complaint) {
                godot_error!("WorldloomOrigin: {complaint}");
                node.last_complaint = complaint;
            }
        }
    }

    #[func(gd_self)]
    fn _on_process_frame(mut this: Gd<Self>) {
        Self::with_loans(&mut this, |loans| loans.sync_again(false));
    }

    #[func(gd_self)]
    fn _on_tick_ending(mut this: Gd<Self>) {
        Self::with_loans(&mut this, |loans| {
            loans.return_velocities();
        });
    }

    #[func]
    fn _on_path_changed(&self, agent: InstanceId) {
        let path = self.catching_up.as_ref().and_then(|it| it.path_of(agent));
        if let Some((path, mut agent)) = path.zip(in_tree(agent)) {
            path.give_rest(&mut agent);
        }
    }
}

const TREE_SIGNALS: [(&str, &str); 4] = [
    ("node_added", "_on_node_added"),
    ("node_removed", "_on_node_removed"),
    ("physics_frame", "_on_physics_frame"),
    ("process_frame", "_on_process_frame"),
];

#[godot_api]
impl INode for WorldloomOrigin {
    fn init(base: Base<Node>) -> Self {
        let mut node = base.to_init_gd();
        for (signal, method) in [
            ("tree_entered", "_on_tree_entered"),
            ("tree_exiting", "_on_tree_exiting"),
        ] {
            let handler = node.callable(method);
            node.connect(signal, &handler);
        }
        Self {
            target: PhantomVar::default(),
            threshold: 1024.0,
            step: 256,
            automatic: true,
            refill_particles: true,
            followed: None,
            offset: IVec3::ZERO,
            census: Census::default(),
            loans: Loans::default(),
            catching_up: None,
            earlier: None,
            is_shifting: false,
            last_error: String::new(),
            last_complaint: String::new(),
            base,
        }
    }
}

impl WorldloomOrigin {
    fn world_position(&self, global: DVec3) -> PackedFloat64Array {
        (global + self.offset.as_dvec3()).to_array().into()
    }

    /// The target, or else the camera.
    fn subject(&self) -> Option<Gd<Node3D>> {
        let camera = || Some(self.base().get_viewport()?.get_camera_3d()?.upcast());
        (self.get_target().or_else(camera)).filter(|it| it.is_inside_tree())
    }

    fn has_strayed(&self) -> bool {
        let reach = self.threshold.max(self.step as f64 / 2.0);
        let subject = self.automatic.then(|| self.subject()).flatten();
        subject.is_some_and(|it| {
            let Vector3 { x, z, .. } = it.get_global_position();
            f64::from(x.abs().max(z.abs())) > reach
        })
    }

    /// The offset that brings a world position nearest to the scene's zero.
    fn offset_for(&self, position: DVec3) -> IVec3 {
        let (step, offset) = (self.step as f64, self.offset.as_dvec3());
        let steps = ((position - offset) / step).round().with_y(0.0);
        (offset + steps * step).as_ivec3()
    }

    fn center(this: &mut Gd<Self>, earlier: &Earlier) -> Result<(), Failure> {
        shift::claim(this)?;
        let cause = "it has no target in the tree, and there is no camera";
        let subject = this.bind().subject();
        let subject = subject.ok_or_else(|| Failure::new(Error::ERR_UNCONFIGURED, cause))?;
        let before = origin::exact_transform(&subject).translation;
        let (old, position) = (this.bind().offset, before + this.bind().offset.as_dvec3());
        let offset = this
            .bind()
            .offset_for(within_world(position, "the target")?);
        if offset != old && !movers::is_shifted(&subject) {
            let path = subject.get_path();
            let cause =
                format!("the target {path} is kept in place by a group, and never comes near");
            return Err(Failure::invalid(cause));
        }
        shift::run(this, offset, None, earlier)
    }

    fn shaky_target(&self) -> Option<String> {
        let line = std::iter::successors(self.subject(), |it| it.get_parent_node_3d());
        let far = line.take_while(|it| it.get_parent_node_3d().is_some());
        let far = far
            .into_iter()
            .find(|it| it.get_position().length() > SHAKY)?;
        Some(format!(
            "{} is far from its parent, and will shake. Take it out of that node, or put that node in the group origin_folder if it is no generator.",
            far.get_path()
        ))
    }

    /// At the start of a tick, or after a shift within one.
    fn tend_loans(this: &mut Gd<Self>) {
        Self::with_loans(this, |loans| {
            loans.hold();
        });
        if this.bind().loans.has_velocities() {
            this.call_deferred("_on_tick_ending", &[]);
        }
    }

    fn with_loans(this: &mut Gd<Self>, work: impl FnOnce(&mut Loans)) {
        if !this.bind().loans.is_empty() {
            let mut loans = std::mem::take(&mut this.bind_mut().loans);
            work(&mut loans);
            this.bind_mut().loans = loans;
        }
    }

    fn release_agents(this: &mut Gd<Self>) {
        let catching_up = this.bind_mut().catching_up.take();
        if let Some(catching_up) = catching_up {
            catching_up.end(&this.callable("_on_path_changed"), true);
        }
    }

    fn outcome(this: &mut Gd<Self>, result: Result<(), Failure>) -> Error {
        result.map_or_else(
            |failure| {
                this.bind_mut().last_error = failure.message;
                failure.code
            },
            |()| Error::OK,
        )
    }

    fn log(&mut self, failure: Failure) {
        godot_error!("WorldloomOrigin: {}", failure.message);
        self.last_error = failure.message;
    }
}

fn present(node: Option<Gd<Node3D>>) -> Result<Gd<Node3D>, Failure> {
    node.filter(|it| it.is_inside_tree())
        .ok_or_else(|| Failure::invalid("node: must be a Node3D in the tree"))
}

fn world_point(value: &Variant) -> Result<DVec3, Failure> {
    let whole = |it: Vector3i| IVec3::from(it.to_array()).as_dvec3();
    let listed = |it: PackedFloat64Array| <[f64; 3]>::try_from(it.as_slice()).ok();
    let numbers = || value.try_to_relaxed().ok().and_then(listed);
    let point = (value.try_to().map(convert::point).ok())
        .or_else(|| value.try_to().map(whole).ok())
        .or_else(|| numbers().map(DVec3::from));
    let cause = "world_position: must be a Vector3, a Vector3i or an array of three numbers";
    within_world(
        point.ok_or_else(|| Failure::invalid(cause))?,
        "world_position",
    )
}

fn within_world(position: DVec3, name: &str) -> Result<DVec3, Failure> {
    match position.abs().cmple(DVec3::splat(WORLD_LIMIT)).all() {
        true => Ok(position),
        false => Err(Failure::invalid(format!(
            "{name}: must be within {WORLD_LIMIT} m of the world's zero, but is at {position}"
        ))),
    }
}
