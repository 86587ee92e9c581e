//! The Resource classes, which the build script writes from the declared settings.

use std::sync::LazyLock;

use godot::prelude::*;
use godot::register::info::PropertyInfo;
use worldloom_settings::Class;

use super::Store;

include!(concat!(env!("OUT_DIR"), "/resources.rs"));

fn class_named(name: &str) -> &'static Class {
    static CLASSES: LazyLock<Vec<&Class>> = LazyLock::new(|| {
        let nodes = [
            worldloom_building::settings::GeneratorSettings::class(),
            worldloom_terrain::settings::GeneratorSettings::class(),
            worldloom_voxel::settings::GeneratorSettings::class(),
            worldloom_track::settings::GeneratorSettings::class(),
        ];
        nodes.map(Class::held_classes).concat()
    });
    let found = CLASSES.iter().find(|class| class.name == name);
    found.expect("the build script writes only these classes")
}
