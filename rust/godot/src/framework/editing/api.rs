//! The members that every generator with edits has.

/// As `declare_generator!`, and declares the Resource `$design` too. The class supplies
/// `impl Editable`.
macro_rules! declare_editable {
    ($(#[$meta:meta])* pub struct $design:ident; impl $class:ident { $($signals:tt)* }) => {
        use $crate::framework::editing::design::{self, DesignResource};
        use $crate::framework::editing::saved_settings::Take;
        use $crate::framework::editing::{self, Editable, autosave, saves};

        use $crate::framework::generator::api::declare_generator;

        declare_generator!(impl $class {
            $($signals)*

            /// A save of any kind is about to be made: the moment to call [method set_game_data]. For
            /// the autosave on leaving, it comes while the game's other nodes are still in the tree.
            #[signal]
            pub fn about_to_save();

            /// A background save or an autosave has ended. Unless [param error] is [constant OK],
            /// [method get_last_error] has the cause, and the edits are still in memory.
            #[signal]
            pub fn world_saved(folder: GString, error: godot::global::Error);

            /// The edits made with the editor's brushes, or after [method begin_design]. They are saved
            /// with the scene and lie under the players' edits. Each stroke gives this node a new
            /// Resource, so a duplicate keeps its own. Empty while there are none.
            #[func]
            fn get_design(&self) -> Option<Gd<$design>> {
                let editing: &editing::Editing<Self> = std::borrow::Borrow::borrow(&self.state.own);
                editing.design.resource.clone()
            }

            #[func]
            fn set_design(&mut self, design: Option<Gd<$design>>) {
                design::set(self, design);
            }
        });

        $(#[$meta])*
        #[class(tool, init, base = Resource)]
        pub struct $design {
            /// The edits, in the format that the manual describes. A node reads them when it is
            /// given this Resource, and never changes them.
            #[var(get = get_data, usage_flags = [STORAGE])]
            data: PackedByteArray,
            /// The same edits by their places, in a design that the editor has made. In the editor,
            /// [member data] then only says so.
            #[var(usage_flags = [STORAGE])]
            cells: VarDictionary,
        }

        #[godot_api]
        impl $design {
            /// See [member data].
            #[func]
            fn get_data(&self) -> PackedByteArray {
                match godot::classes::Engine::singleton().is_editor_hint() {
                    true => self.data.clone(),
                    false => self.bytes(),
                }
            }
        }

        impl saves::SaveSignals for $class {
            fn emit_about_to_save(this: Gd<Self>) {
                this.signals().about_to_save().emit();
            }

            fn emit_world_saved(this: Gd<Self>, folder: &GString, error: godot::global::Error) {
                this.signals().world_saved().emit(folder, error);
            }
        }

        impl DesignResource for $design {
            fn holding(data: PackedByteArray, cells: VarDictionary) -> Gd<Self> {
                Gd::from_object(Self { data, cells })
            }

            fn bytes(&self) -> PackedByteArray {
                editing::design_cells::joined(&self.data, &self.cells)
            }
        }

        editing::changes::declare_changes!($class);

        #[godot_api(secondary)]
        impl $class {
            /// Sends edits to [member design] until [method end_design], in place of the players'
            /// layer. It fails if the design's data is damaged.
            #[func(gd_self)]
            fn begin_design(this: Gd<Self>) -> godot::global::Error {
                editing::run(this, design::begin)
            }

            /// Ends the stroke that [method begin_design] began, and brings [member design] up to
            /// date. Returns the patches `before` and `after` for [method apply_design_patch], or
            /// an empty dictionary if nothing has changed.
            #[func]
            fn end_design(&mut self) -> VarDictionary {
                design::end(self)
            }

            /// Whether edits now go to [member design].
            #[func]
            fn is_designing(&mut self) -> bool {
                self.editing().design.is_open
            }

            /// Undoes or redoes a stroke, exactly, with a patch from [method end_design].
            #[func(gd_self)]
            fn apply_design_patch(this: Gd<Self>, patch: PackedByteArray) -> godot::global::Error {
                editing::run(this, |node| design::apply_patch(node, patch.as_slice()))
            }

            /// Forgets the designer's edits. After [method begin_design], this is part of the stroke.
            #[func(gd_self)]
            fn clear_design(mut this: Gd<Self>) {
                design::clear(&mut *this.bind_mut());
                $crate::framework::generator::update::announce(this);
            }

            /// Forgets the players' edits and the save folder, for starting a new world. Saves and
            /// [member design] are not touched. Autosaves stop until the next save or load names a folder.
            #[func(gd_self)]
            fn clear_edits(mut this: Gd<Self>) {
                saves::forget(&mut *this.bind_mut());
                $crate::framework::generator::update::announce(this);
            }

            /// Saves the seed, the settings, the players' edits and the game data to [param folder], which is made if
            /// need be. Another world's save there is replaced. The save is on the disk when this returns;
            /// after a failure the old save is whole and the edits are still in memory.
            #[func(gd_self)]
            fn save_world(this: Gd<Self>, folder: GString) -> godot::global::Error {
                saves::save(this, folder, saves::save_now)
            }

            /// Like [method save_world], but returns at once with the world as it is now, and sends
            /// [signal world_saved] when the save has ended. Freeing the node or quitting waits for it.
            #[func(gd_self)]
            fn save_world_in_background(this: Gd<Self>, folder: GString) -> godot::global::Error {
                saves::save(this, folder, saves::start_save)
            }

            /// Replaces the seed, the settings, the players' edits and the game data with those of a save. A save
            /// supplies no script, and names nothing but the game's own images and placed scenes. If it fails, nothing changes. Damaged
            /// parts of a save do not make it fail: see [method get_save_warnings], which also names the
            /// game's settings that were replaced. Resources that match the save's stay as they are.
            #[func(gd_self)]
            fn load_world(this: Gd<Self>, folder: GString) -> godot::global::Error {
                editing::run(this, |node| saves::load(node, folder, Take::Everything))
            }

            /// Like [method load_world], but takes only the seed, the players' edits and the game data. The
            /// other settings stay as the game has them now, so an update to the game reaches old saves.
            #[func(gd_self)]
            fn load_edits(this: Gd<Self>, folder: GString) -> godot::global::Error {
                editing::run(this, |node| saves::load(node, folder, Take::Seed))
            }

            /// What was wrong in the last load or save that succeeded, such as each damaged chunk. Those
            /// show as they were generated, and their bytes stay in the save.
            #[func]
            fn get_save_warnings(&mut self) -> PackedStringArray {
                self.editing().saving.warnings.iter().map(GString::from).collect()
            }

            /// The folder that was last saved or loaded, which autosaves go to; empty if there is none.
            #[func]
            fn get_save_folder(&mut self) -> GString {
                self.editing().saving.folder.clone().unwrap_or_default()
            }

            /// Sets what is saved with the world, such as the player's position. It may hold any plain
            /// values, but no objects.
            #[func]
            fn set_game_data(&mut self, data: AnyDictionary) {
                self.editing().saving.set_game_data(data.iter_shared().collect());
            }

            /// What [method set_game_data] or [method load_world] last set. Changes to it are saved.
            #[func]
            fn get_game_data(&mut self) -> VarDictionary {
                self.editing().saving.game_data.clone()
            }

            /// The saves directly inside [param folder], newest first. Each has a `name`, its `folder`,
            /// `saved_at` in Unix seconds, a `model`, a `seed`, its `game_data`, and a `problem` that is
            /// empty if it can be loaded.
            #[func]
            fn list_saves(folder: GString) -> Array<VarDictionary> {
                saves::list::<Self>(&folder)
            }

            /// Deletes the save in [param folder], and the folder too unless it holds other files. A world that
            /// autosaves there stops doing so. If it fails, the log has the cause.
            #[func]
            fn delete_save(folder: GString) -> godot::global::Error {
                saves::delete::<Self>(&folder)
            }

            #[func(gd_self)]
            fn _on_departing(this: Gd<Self>) {
                autosave::prepare_to_leave(this);
            }

            #[func(gd_self)]
            fn _on_application_paused(this: Gd<Self>) {
                autosave::save_on_pause(this);
            }

            #[func(gd_self)]
            fn _on_tree_exiting(this: Gd<Self>) {
                autosave::save_on_exit(this);
            }
        }
    };
}

pub(crate) use declare_editable;
