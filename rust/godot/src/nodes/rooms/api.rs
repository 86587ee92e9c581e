//! The methods that buildings and dungeons both have.

/// The class must be [`Housing`](super::Housing).
macro_rules! declare_rooms {
    ($class:ident) => {
        $crate::framework::objects::api::declare_objects!($class, Aabb);

        const _: () = {
            use godot::global::Error;
            use worldloom_building::Cut;
            use worldloom_edits::{Design, Edits};
            use worldloom_objects::{Entry, Ledgers};
            use $crate::framework::failure::Failure;
            use $crate::framework::files;
            use $crate::framework::generator::hits::Hit;
            use $crate::framework::generator::query::{self, logged};
            use $crate::framework::objects::{Census, Keeper, Populated};
            use $crate::nodes::rooms::{Stored, baked};
            use $crate::render::bake;
            use $crate::render::building::Change;
            use $crate::render::building::objects::census;
            use $crate::render::building::plan::{describe_room, from_node};

            #[godot_api(secondary)]
            impl $class {
                /// The id of the door nearest to [param position] on its floor, or -1 if none is within
                /// [param max_distance]. [method get_plan] lists the doors.
                #[func]
                fn find_door(
                    &mut self,
                    position: Vector3,
                    #[opt(default = 2.0)] max_distance: f32,
                ) -> i64 {
                    let found = self.world().and_then(|building| {
                        building.nearest_door(from_node(&building, position), max_distance)
                    });
                    found.map_or(-1, |door| door as i64)
                }

                /// The part that a physics query has hit; empty if it is none of this node's. [param hit] is
                /// a [RayCast3D], a [KinematicCollision3D] or the result of `intersect_ray`. The answer has the
                /// local `point`, and a `kind`: `wall`, `window`, `floor`, `stairs`, `railing`, `roof`,
                /// `furniture`, `lift`, or `door` with the id of that `door`.
                #[func(gd_self)]
                fn describe_hit(this: Gd<Self>, hit: Variant) -> VarDictionary {
                    let hit = logged(&this, Hit::read(&this.clone().upcast(), &hit)).flatten();
                    hit.map(|hit| hit.describe()).unwrap_or_default()
                }

                /// Whether a door is open, or is opening. False if there is no such door.
                #[func]
                pub fn is_door_open(&mut self, door: i64) -> bool {
                    let found = self.find_settings_of(door);
                    found.is_ok_and(|settings| self.state.edits.is_open(&settings, door as usize))
                }

                /// The rooms of one [param room_type], or all of them, each as in [method get_plan].
                #[func(gd_self)]
                fn get_rooms(
                    this: Gd<Self>,
                    #[opt(default = "")] room_type: GString,
                ) -> Array<VarDictionary> {
                    let (Some(building), name) = (query::world(&this), room_type.to_string())
                    else {
                        return Array::new();
                    };
                    let rooms = building.plan().rooms.iter();
                    let chosen = rooms.filter(|room| name.is_empty() || *room.name == name);
                    chosen.map(|room| describe_room(&building, room)).collect()
                }

                /// The room that holds [param position], as in [method get_plan]; empty if there is none.
                #[func(gd_self)]
                fn get_room_at(this: Gd<Self>, position: Vector3) -> VarDictionary {
                    let found = query::world(&this).and_then(|building| {
                        let room = building.room_at(from_node(&building, position))?;
                        Some(describe_room(&building, room))
                    });
                    found.unwrap_or_default()
                }

                /// A drawing of one floor as SVG text, with the names and areas of its rooms. Empty if there
                /// is no such floor.
                #[func]
                fn get_floor_svg(&mut self, floor: i64) -> GString {
                    let drawing = self.draw(floor);
                    let text = GString::from(drawing.as_deref().unwrap_or_default());
                    self.state.outcome(drawing.map(drop));
                    text
                }

                /// Writes [method get_floor_svg] to a file.
                #[func]
                fn export_floor_svg(&mut self, path: GString, floor: i64) -> Error {
                    let written = self
                        .draw(floor)
                        .and_then(|svg| files::write(&path, svg.as_bytes()));
                    self.state.outcome(written)
                }

                /// Cuts away the ceiling of [param floor] and all above it, to show its rooms from the air.
                /// Collision stays whole, and the cut is not saved.
                #[func]
                fn show_floors_up_to(&mut self, floor: i64) {
                    let top_floor = Some(floor.clamp(i16::MIN.into(), i16::MAX.into()) as i32);
                    self.cut(Cut { top_floor });
                }

                /// Undoes [method show_floors_up_to].
                #[func]
                fn show_all_floors(&mut self) {
                    self.cut(Cut::default());
                }

                /// All that has been done to this node's own objects, for your save. It has no save folder of its own.
                #[func]
                fn get_object_data(&self) -> PackedByteArray {
                    let mut design = Design::default();
                    design.commit(&Stored(self.state.edits.objects.clone()));
                    design.to_bytes().unwrap_or_default().into()
                }

                /// Takes back what [method get_object_data] gave, in place of all that has been done since. If it is
                /// damaged, nothing changes.
                #[func]
                fn set_object_data(&mut self, data: PackedByteArray) -> Error {
                    let read = match data.is_empty() {
                        true => Ok(Design::default()),
                        false => Design::from_bytes::<Stored>(data.as_slice()),
                    };
                    let taken = read.map(|design| {
                        let mut stored = Stored::default();
                        stored.replace_all(design.cells());
                        self.state.edits.objects = stored.0;
                        self.state.own.era += 1;
                        self.state.note_edit(Change::Cut);
                    });
                    let refusal =
                        |cause| Failure::new(Error::ERR_INVALID_DATA, format!("data: {cause}"));
                    self.state.outcome(taken.map_err(refusal))
                }

                /// All of it as a new tree of ordinary nodes that needs no addon: meshes, materials and
                /// collision, with each door as it now stands. A door is a body that is shut at a `rotation.y` of 0,
                /// and open at its metadata `open_angle`. Each room has a [Marker3D], and the root has what
                /// [method get_plan] gives as its metadata `plan`. Returns null if the settings are refused.
                #[func(gd_self)]
                fn bake(mut this: Gd<Self>) -> Option<Gd<Node3D>> {
                    bake::bake(&mut this, baked::<Self>)
                }

                /// Writes the meshes and materials that [method bake] makes to a .glb file.
                #[func(gd_self)]
                fn export_gltf(mut this: Gd<Self>, path: GString) -> Error {
                    bake::export_gltf(&mut this, &path, baked::<Self>)
                }
            }

            impl Populated for $class {
                fn take_census(&mut self) -> Result<Census, Failure> {
                    let state = self.refresh();
                    state.source.last_good()?;
                    let settings = state
                        .source
                        .good
                        .as_ref()
                        .expect("there is a last good world");
                    Ok(census(settings, &state.edits))
                }

                fn open_ledgers(&mut self) -> Ledgers {
                    self.state.edits.ledgers()
                }

                fn write(&mut self, entry: Entry) {
                    entry.write_to(&mut self.state.edits.objects);
                }

                fn keeper(&mut self) -> &mut Keeper {
                    &mut self.state.own.keeper
                }
            }
        };
    };
}

pub(crate) use declare_rooms;
