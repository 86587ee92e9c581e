//! Writes a Godot class for each declared struct of settings, so that a setting is declared once
//! and still has a typed property, a getter, a setter and a help page.

mod class;
mod property;

use std::path::PathBuf;
use std::{env, fs, io};

use worldloom_settings::Class;
use worldloom_stream::StreamerSettings;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    let nodes = [
        (
            worldloom_terrain::settings::GeneratorSettings::class(),
            "Node3D",
        ),
        (
            worldloom_voxel::settings::GeneratorSettings::class(),
            "Node3D",
        ),
        (
            worldloom_track::settings::GeneratorSettings::class(),
            "Node2D",
        ),
        (
            worldloom_building::settings::GeneratorSettings::class(),
            "Node3D",
        ),
        (worldloom_navigation::NavigationSettings::class(), "Node3D"),
        (StreamerSettings::class(), "Node"),
        (worldloom_terrain::settings::PadSettings::class(), "Node3D"),
        (worldloom_terrain::settings::RoadSettings::class(), "Path3D"),
        (
            worldloom_terrain::settings::RiverSettings::class(),
            "Path3D",
        ),
    ];
    let mut resources: Vec<&Class> = Vec::new();
    for (node, base) in nodes {
        fs::write(
            folder.join(format!("{}.rs", node.name)),
            class::node(node, base),
        )?;
        resources.extend(node.held_classes());
    }
    resources.sort_by_key(|class| class.name);
    resources.dedup();
    let code: String = resources.into_iter().map(class::resource).collect();
    fs::write(folder.join("resources.rs"), code)
}
