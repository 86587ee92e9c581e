//! The members that every world with objects has.

/// As `$declare!`, with the signals of objects added to the class's own.
macro_rules! with_object_signals {
    ($declare:ident!($(#[$meta:meta])* $(pub struct $design:ident;)? impl $class:ident { $($signals:tt)* })) => {
        $declare!($(#[$meta])* $(pub struct $design;)? impl $class {
            $($signals)*

            /// The scene of an object has entered the tree, and is ready. Its root has the metadata
            /// `object_id` and `object_world` from before its `_ready`.
            #[signal]
            pub fn object_spawned(node: Gd<Node3D>, id: i64);

            /// The scene of an object is about to leave the tree: the moment to call
            /// [method set_object_state] or [method keep_object_place].
            #[signal]
            pub fn object_despawning(node: Gd<Node3D>, id: i64);

            /// The state of an object whose scene is in the tree has changed, here or on another peer.
            /// The scene's own `_object_state_changed(state)` is called first, if it has one.
            #[signal]
            pub fn object_state_changed(node: Gd<Node3D>, id: i64);
        });
    };
}

/// The queries, for a node or a sampler. `$area` is a `Region`.
macro_rules! declare_object_queries {
    ($class:ident, $area:ty) => {
        const _: () = {
            use worldloom_objects::ObjectId;
            use $crate::framework::objects::Counted;
            use $crate::framework::objects::queries::Region;

            #[godot_api(secondary)]
            impl $class {
                /// The objects in [param area], loaded or not, in the order of their ids: those of spawn
                /// rules and those that were placed, but none that was removed. With a [param rule], only
                /// that rule's count. Each is as in [method get_object].
                #[func(gd_self)]
                fn get_spawns(
                    this: Gd<Self>,
                    area: $area,
                    #[opt(default = "")] rule: GString,
                ) -> Array<VarDictionary> {
                    let census = Self::census(&this);
                    let found = census.and_then(|it| it.spawns(area.bounds(), &rule.to_string()));
                    Self::log(&this, found).unwrap_or_default()
                }

                /// The object of [param rule] that is nearest to [param from] along the ground, loaded or
                /// not; empty if none is within [param max_distance]. An empty [param rule] means any. A
                /// wide search of new land takes seconds, so call it from a thread.
                #[func(gd_self)]
                fn get_nearest_spawn(
                    this: Gd<Self>,
                    rule: GString,
                    from: Vector3,
                    #[opt(default = 5000.0)] max_distance: f64,
                ) -> VarDictionary {
                    let census = Self::census(&this);
                    let found =
                        census.and_then(|it| it.nearest(&rule.to_string(), from, max_distance));
                    Self::log(&this, found).unwrap_or_default()
                }

                /// Any object, plant or door by its id; empty if there is none, or it was removed. It has
                /// its `id`, the name of its `rule`, its `position` and its whole `transform`. One in a
                /// building also has its `room` or its `door`, and in a town its `building`.
                #[func(gd_self)]
                fn get_object(this: Gd<Self>, id: i64) -> VarDictionary {
                    Self::census(&this)
                        .map(|it| it.object(ObjectId(id)))
                        .unwrap_or_default()
                }

                /// A copy of the state that was last set for an object, a plant or a door; empty at first.
                #[func(gd_self)]
                fn get_object_state(this: Gd<Self>, id: i64) -> VarDictionary {
                    let state = Self::census(&this).and_then(|it| it.state(ObjectId(id)));
                    Self::log(&this, state).unwrap_or_default()
                }
            }
        };
    };
}

/// All the methods of a node that is `Populated`.
macro_rules! declare_objects {
    ($class:ident, $area:ty) => {
        $crate::framework::objects::api::declare_object_queries!($class, $area);

        // A view sends these by their names, which the compiler cannot see.
        const _: fn(Gd<$class>) = |node| {
            node.signals().object_spawned();
            node.signals().object_despawning();
            node.signals().object_state_changed();
        };

        const _: () = {
            use godot::global::Error;
            use worldloom_objects::ObjectId;
            use $crate::framework::generator::query::is_on_main_thread;
            use $crate::framework::objects::{changes, nodes};

            #[godot_api(secondary)]
            impl $class {
                /// Replaces the state of an object, a plant or a door, loaded or not. It may hold up to 64 KiB
                /// of plain values, but no objects. Like any edit, it lasts while the object is away.
                #[func(gd_self)]
                fn set_object_state(this: Gd<Self>, id: i64, state: AnyDictionary) -> Error {
                    let (id, state) = (ObjectId(id), state.iter_shared().collect());
                    let set =
                        changes::run(this, |node, it| changes::set_state(node, it, id, state));
                    set.err().unwrap_or(Error::OK)
                }

                /// Adds a copy of [param scene] to the world for good, and returns its id. It comes and goes
                /// with the viewers, as the objects of rules do. Returns 0 if it fails, and logs the cause.
                ///
                /// [param transform] is in this node's space, measured from [param offset]. With a
                /// [WorldloomOrigin], pass a global transform and its [method WorldloomOrigin.get_offset].
                #[func(gd_self)]
                fn place_object(
                    this: Gd<Self>,
                    scene: Option<Gd<PackedScene>>,
                    transform: Transform3D,
                    #[opt(default = Vector3i::ZERO)] offset: Vector3i,
                ) -> i64 {
                    let pose = changes::pose_of(transform, offset);
                    let placed = changes::run(this, |node, census| {
                        changes::place(node, census, scene, pose).inspect_err(|failure| {
                            godot_error!("{}: {}", Self::class_id(), failure.message)
                        })
                    });
                    placed.map_or(0, |id| id.0)
                }

                /// Gives an object another place for good. It keeps its id and its state. The arguments are as
                /// in [method place_object].
                #[func(gd_self)]
                fn move_object(
                    this: Gd<Self>,
                    id: i64,
                    transform: Transform3D,
                    #[opt(default = Vector3i::ZERO)] offset: Vector3i,
                ) -> Error {
                    let (id, pose) = (ObjectId(id), changes::pose_of(transform, offset));
                    let moved = changes::run(this, |node, it| changes::move_to(node, it, id, pose));
                    moved.err().unwrap_or(Error::OK)
                }

                /// As [method move_object], to where the object's scene is now. Without this, a crate that was
                /// pushed or a creature that walked comes back at its old place.
                #[func(gd_self)]
                fn keep_object_place(this: Gd<Self>, id: i64) -> Error {
                    if !is_on_main_thread(stringify!($class), "keep_object_place") {
                        return Error::ERR_UNAVAILABLE;
                    }
                    let moved =
                        changes::run(this, |node, it| changes::keep_place(node, it, ObjectId(id)));
                    moved.err().unwrap_or(Error::OK)
                }

                /// Takes an object or a plant out of the world for good. Its scene is freed, unless that has a
                /// method `_object_removed()`: then that is called, and the scene must free itself.
                #[func(gd_self)]
                fn remove_object(this: Gd<Self>, id: i64) -> Error {
                    let id = ObjectId(id);
                    let removed =
                        changes::run(this, |node, it| changes::set_removed(node, it, id, true));
                    removed.err().unwrap_or(Error::OK)
                }

                /// Brings back an object of a rule, or a plant, at its first place and with its last state.
                #[func(gd_self)]
                fn restore_object(this: Gd<Self>, id: i64) -> Error {
                    let id = ObjectId(id);
                    let back =
                        changes::run(this, |node, it| changes::set_removed(node, it, id, false));
                    back.err().unwrap_or(Error::OK)
                }

                /// The scene of an object, or `null` while that is not in the tree.
                #[func(gd_self)]
                fn get_object_node(this: Gd<Self>, id: i64) -> Option<Gd<Node3D>> {
                    is_on_main_thread(stringify!($class), "get_object_node").then_some(())?;
                    nodes::find(this.upcast_ref(), ObjectId(id))
                }

                /// The scenes that are in the tree, by the ids of their objects.
                #[func(gd_self)]
                fn get_object_nodes(this: Gd<Self>) -> VarDictionary {
                    match is_on_main_thread(stringify!($class), "get_object_nodes") {
                        true => nodes::all(this.upcast_ref()),
                        false => VarDictionary::new(),
                    }
                }

                /// The id of the object that [param node] is a part of, such as the collider that a ray has
                /// hit; 0 if it is part of none.
                #[func(gd_self)]
                fn get_object_id(this: Gd<Self>, node: Option<Gd<Node>>) -> i64 {
                    let id = node.and_then(|node| nodes::id_of(this.instance_id(), node));
                    id.map_or(0, |id| id.0)
                }
            }
        };
    };
}

pub(crate) use {declare_object_queries, declare_objects, with_object_signals};
