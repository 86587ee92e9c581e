//! Runs the addon's `startup.gd` in the editor. Godot starts a library's plugin by itself, but one
//! in GDScript only once the user has found it in the project settings.

use godot::classes::{EditorPlugin, IEditorPlugin, ResourceLoader, Script};
use godot::prelude::*;

const STARTUP: &str = "res://addons/worldloom/editor/startup.gd";

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorPlugin)]
struct WorldloomStartup {
    base: Base<EditorPlugin>,
}

#[godot_api]
impl IEditorPlugin for WorldloomStartup {
    fn ready(&mut self) {
        // The nodes work without the editor's folder, so a user may have left it out.
        if !ResourceLoader::singleton().exists(STARTUP) {
            return;
        }
        #[allow(clippy::disallowed_methods, reason = "the path is the addon's own")]
        if let Ok(script) = try_load::<Script>(STARTUP) {
            let mut startup = EditorPlugin::new_alloc();
            startup.set_script(&script);
            self.base_mut().add_child(&startup);
        }
    }
}
