//! The methods and signals that every generator has.

use godot::classes::node::{InternalMode, PhysicsInterpolationMode};
use godot::global::Error;
use godot::prelude::*;
use worldloom_settings::{Record, Settings};

use super::{Generator, frame};
use crate::framework::failure::Failure;
use crate::framework::generator::held::Parent;
use crate::framework::settings;
use crate::framework::streamer::Space;

/// The name of the parent of all chunks.
pub const ROOT_NAME: &str = "Chunks";

/// Declares the node class `$class`, with the signals and constants that are its own. The class
/// supplies `GeneratorSettings`, `impl Generator` and `on_frame`.
macro_rules! declare_generator {
    (impl $class:ident { $($signals:tt)* }) => {
        declare_generator!(impl $class: Node3D, INode3D { $($signals)* });
    };
    (impl $class:ident: $base:ident, $interface:ident { $($signals:tt)* }) => {
        $crate::framework::classes::declare_node!($class: $base, GeneratorSettings);

        #[godot_api]
        impl $class {
            /// [param ratio] of the current generation is done. It rises from above 0 to 1.
            #[signal]
            pub fn generation_progress(ratio: f32);

            /// Everything in view is built, after a change of settings or a teleport. Chunks that
            /// stream in as a viewer travels do not send it again.
            #[signal]
            pub fn generation_finished();

            /// The settings were refused, for the reason in [param message]. The last good world stays.
            #[signal]
            pub fn generation_failed(message: GString);

            $($signals)*
        }

        #[godot_api(secondary)]
        impl $class {
            /// Reads the settings again, and builds what has changed in the background. This happens
            /// by itself after any change but one: to the pixels of an [Image].
            #[func]
            fn generate(&mut self) {
                self.parts().1.restart();
                // So that a thread which asks next sees the change.
                self.refresh_soon();
            }

            /// Like [method generate], but returns when everything in view is built.
            #[func(gd_self)]
            fn generate_now(mut this: Gd<Self>) -> godot::global::Error {
                this.bind_mut().parts().1.restart();
                $crate::framework::generator::update::finish(this)
            }

            /// Stops building, and keeps what is there. No [signal generation_finished] follows.
            /// [method generate], a changed setting or an edit starts it again.
            #[func(gd_self)]
            fn cancel_generation(this: Gd<Self>) {
                $crate::framework::generator::update::cancel(this);
            }

            /// What [method ChunkStreamer.get_stats] gives, with or without a streamer.
            #[func(gd_self)]
            fn get_stats(this: Gd<Self>) -> VarDictionary {
                $crate::framework::streamer::StreamQueries::stats(&this)
            }

            /// The cause of the last [enum Error] that a method returned, or of the last
            /// [signal generation_failed].
            #[func]
            fn get_last_error(&mut self) -> GString {
                GString::from(&self.parts().1.last_error)
            }

            /// What is wrong with the current settings; empty if nothing is.
            #[func]
            fn get_settings_problem(&mut self) -> GString {
                let problem = self.refresh().source.problem.as_ref();
                GString::from(&problem.map(ToString::to_string).unwrap_or_default())
            }

            /// The names that [method apply_preset] takes.
            #[func]
            fn get_preset_names(&self) -> PackedStringArray {
                Self::PRESETS.names().map(GString::from).collect()
            }

            /// Replaces what the world is made from with new copies of ready-made settings. The seed,
            /// the size, spawn rules, rendering, collision and edits stay as they are.
            #[func]
            fn apply_preset(&mut self, name: GString) -> godot::global::Error {
                let result = $crate::framework::generator::api::apply_preset(self, &name.to_string());
                self.parts().1.outcome(result)
            }

            /// Writes the seed, the size and all that a preset holds to a JSON file. Textures, meshes
            /// and scenes are referred to by their paths, so each needs a file of its own under `res://`.
            #[func]
            fn save_settings(&mut self, path: GString) -> godot::global::Error {
                let result = $crate::framework::generator::api::save_settings(self, &path);
                self.parts().1.outcome(result)
            }

            /// Reads a file that [method save_settings] wrote, or one written by hand: a key that is
            /// left out takes its default. If anything in it is wrong, nothing changes.
            #[func]
            fn load_settings(&mut self, path: GString) -> godot::global::Error {
                let result = $crate::framework::generator::api::load_settings(self, &path);
                self.parts().1.outcome(result)
            }

            #[func(gd_self)]
            fn _on_tree_entered(mut this: Gd<Self>) {
                this.bind_mut().parts().1.has_entered = true;
                // A terrain above it may have to shape its ground.
                $crate::framework::settings::note_change();
                $crate::framework::generator::frame::start(&this.upcast());
            }

            #[func]
            fn _on_ready(&mut self) {
                self.read_tree();
            }

            // A streamer may have come or gone.
            #[func(gd_self)]
            fn _on_children_changed(_this: Gd<Self>) {
                $crate::framework::settings::note_change();
            }

            #[func(gd_self)]
            fn _update(this: Gd<Self>) {
                if this.is_inside_tree() {
                    Self::on_frame(this);
                }
            }
        }

        #[godot_api]
        impl $interface for $class {
            fn init(base: Base<$base>) -> Self {
                let root = $crate::framework::generator::api::prepare(base.to_init_gd());
                let mut generator = Self::new(base);
                generator.parts().1.set_root(root);
                generator
            }

            fn on_validate_property(&self, property: &mut godot::register::info::PropertyInfo) {
                self.store.hide_if_unused(property);
            }

            fn on_property_get_revert(&self, property: StringName) -> Option<Variant> {
                self.store.fresh_default(&property.to_string())
            }

            fn get_configuration_warnings(&self) -> PackedStringArray {
                self.state.warnings.iter().map(GString::from).collect()
            }
        }

        impl $crate::framework::generator::GenerationSignals for $class {
            fn emit_news(this: Gd<Self>, news: $crate::framework::generator::News) {
                use $crate::framework::generator::News;
                match news {
                    News::Progress(ratio) => this.signals().generation_progress().emit(ratio),
                    News::Finished => this.signals().generation_finished().emit(),
                    News::Failed(message) => this.signals().generation_failed().emit(&message),
                }
            }
        }

        #[godot_dyn]
        impl $crate::framework::streamer::Streamed for $class {
            fn queries(&self) -> Box<dyn $crate::framework::streamer::StreamQueries> {
                Box::new(self.to_gd())
            }
        }
    };
}

pub(crate) use declare_generator;

/// Connects a new generator's signals, and returns the parent of its chunks.
pub fn prepare<S: Space>(node: Gd<S>) -> Parent<S> {
    let mut node = node.upcast::<Node>();
    frame::hook(node.clone());
    let (root, id) = (add_root(Some(node.clone())), node.instance_id());
    for (signal, method) in [
        ("child_order_changed", "_on_children_changed"),
        ("ready", "_on_ready"),
    ] {
        let handler = node.callable(method);
        node.connect(signal, &handler);
    }
    Parent::starting_with(root, move || add_root(Gd::try_from_instance_id(id).ok()))
}

/// Internal and without an owner, so that no chunk is listed, saved or duplicated.
fn add_root<S: Space>(generator: Option<Gd<Node>>) -> Gd<S> {
    let mut root = S::new_alloc().upcast::<Node>();
    root.set_name(ROOT_NAME);
    root.set_physics_interpolation_mode(PhysicsInterpolationMode::OFF);
    if let Some(mut generator) = generator {
        let addition = generator.add_child_ex(&root);
        addition.internal(InternalMode::FRONT).done();
    }
    root.cast()
}

pub fn apply_preset<G: Generator>(generator: &mut G, name: &str) -> Result<(), Failure> {
    let Some(preset) = G::PRESETS.find(name) else {
        let message = format!(
            "there is no preset \"{name}\"; the presets are {}",
            Vec::from_iter(G::PRESETS.names()).join(", ")
        );
        return Err(Failure::new(Error::ERR_DOES_NOT_EXIST, message));
    };
    assign(generator, &preset.to_record(), G::KEPT_BY_PRESETS);
    Ok(())
}

pub fn save_settings<G: Generator>(generator: &mut G, path: &GString) -> Result<(), Failure> {
    let world = generator.refresh().source.current()?;
    settings::save_file(path, &G::settings_of(&world).to_record())
}

pub fn load_settings<G: Generator>(generator: &mut G, path: &GString) -> Result<(), Failure> {
    let check =
        |record: &Record| G::build(G::Settings::from_record(record)?, false, None).map(drop);
    let (record, _assets) = settings::load_file(path, G::Settings::classes()[0], check)?;
    merge(generator, &record);
    Ok(())
}

/// Sets the properties in `record`, and keeps the game's own Resources where they match.
pub fn merge<G: Generator>(generator: &mut G, record: &Record) {
    generator.refresh();
    let (store, state) = generator.parts();
    match state.source.present() {
        Some(present) => store.merge(record, present),
        None => store.assign(record, &[]),
    }
    let mut base = generator.base_mut();
    base.upcast_mut::<Node>().notify_property_list_changed();
}

/// Sets the properties in `record`, but for those that are `kept`.
pub fn assign<G: Generator>(generator: &mut G, record: &Record, kept: &[&str]) {
    generator.parts().0.assign(record, kept);
    let mut base = generator.base_mut();
    base.upcast_mut::<Node>().notify_property_list_changed();
}
