//! Exports the demo, and runs each of its scenes in the exported game until it is ready.

use anyhow::{Context, Result, ensure};

use crate::engine::export::Game;
use crate::engine::project::{DEFAULT_LIMIT, Project, watch_cleanly};
use crate::files;
use crate::library;
use crate::setup::godot::Godot;
use crate::workspace::{ADDON, DEMO, Workspace};

pub const NAME: &str = "exported_demo";

pub fn run(workspace: &Workspace, godot: Godot) -> Result<()> {
    library::build(workspace, library::Build::Incremental)?;
    let base = workspace.scratch(NAME);
    let _lock = files::lock(&base)?;
    let project = Project {
        godot,
        folder: base.join("project"),
        home: base.join("home"),
    };
    let mut layout = files::layout(&workspace.root.join(DEMO), "")?;
    let addon = files::layout(&workspace.root.join(ADDON), &format!("{ADDON}/"))?;
    layout.extend(addon);
    files::mirror(&layout, &project.folder)?;
    files::empty_folder(&project.home)?;
    project.import()?;
    for mode in ["debug", "release"] {
        let game = Game::export(&project, mode, &base.join(mode))?;
        check(&game, &project, &["--scene=menu"])?;
        for scene in scenes(workspace)? {
            // A seed takes a demo past its own menu, into a world.
            check(&game, &project, &[&format!("--scene={scene}"), "--seed=0"])?;
        }
    }
    Ok(())
}

/// Each has a picture in the main menu.
fn scenes(workspace: &Workspace) -> Result<Vec<String>> {
    let pictures = files::list(&workspace.root.join(DEMO).join("menu/pictures"))?;
    let names = pictures.iter().filter_map(|it| it.strip_suffix(".webp"));
    let names: Vec<_> = names.map(str::to_owned).collect();
    ensure!(!names.is_empty(), "the main menu has no pictures");
    Ok(names)
}

fn check(game: &Game, project: &Project, options: &[&str]) -> Result<()> {
    let mut command = game.command(project);
    command.args(["--headless", "--", "--check"]).args(options);
    let transcript =
        watch_cleanly(command, DEFAULT_LIMIT, false).with_context(|| options.join(" "))?;
    let is_ready = transcript.lines.iter().any(|it| it.starts_with("Ready: "));
    ensure!(is_ready, "{}: it quit unready", options.join(" "));
    Ok(())
}
