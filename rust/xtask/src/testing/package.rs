//! Uses the zip as a user would: in an empty project outside the checkout, then in exported games.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::archive;
use crate::commands::package;
use crate::engine::export::Game;
use crate::engine::log;
use crate::engine::project::{DEFAULT_LIMIT, Project, ScriptRun, watch_cleanly};
use crate::files::{self, TemporaryFolder};
use crate::library::Library;
use crate::process::Transcript;
use crate::setup::godot::Godot;
use crate::workspace::Workspace;

pub const FOLDER: &str = "tests/package";

pub fn run(workspace: &Workspace, godot: Godot) -> Result<()> {
    let base = workspace.scratch("package");
    let _lock = files::lock(&base)?;
    files::empty_folder(&base)?;
    let zip = base.join("worldloom.zip");
    package::write_zip(workspace, &zip)?;

    let temporary = TemporaryFolder::new("package")?;
    let project = Project {
        godot,
        folder: temporary.0.join("project"),
        home: base.join("home"),
    };
    files::mirror(
        &files::layout(&workspace.root.join(FOLDER), "")?,
        &project.folder,
    )?;
    archive::unpack(&zip, &project.folder)?;
    project.import()?;

    let expected =
        author_scene(&project, &temporary.0.join("unshipped")).context("making the scene")?;
    play(project.command(), &expected).context("playing the project")?;

    let mut games = Vec::new();
    for mode in ["debug", "release"] {
        let folder = temporary.0.join(mode);
        let game = Game::export(&project, mode, &folder)?;
        require_game_library(workspace, &game.folder)?;
        games.push((mode, game));
    }
    // The games must not lean on anything that was left behind.
    files::remove(&project.folder)?;
    for (mode, game) in games {
        play(game.command(&project), &expected)
            .with_context(|| format!("playing the {mode} export"))?;
    }
    Ok(())
}

/// Saves world.tscn and returns its heights. The heightmap file that it imports is then deleted.
fn author_scene(project: &Project, unshipped: &Path) -> Result<String> {
    files::empty_folder(unshipped)?;
    let arguments = vec![unshipped.display().to_string()];
    let transcript = project.run_cleanly(&ScriptRun {
        arguments,
        ..ScriptRun::new("author.gd")
    })?;
    files::remove(unshipped)?;
    heights(&transcript)
}

fn play(mut game: Command, expected: &str) -> Result<()> {
    game.arg("--headless");
    let actual = heights(&watch_cleanly(game, DEFAULT_LIMIT, false)?)?;
    ensure!(
        actual == expected,
        "the heights differ\nexpected {expected}\n     got {actual}"
    );
    Ok(())
}

fn heights(transcript: &Transcript) -> Result<String> {
    let heights = transcript
        .lines
        .iter()
        .find_map(|line| log::marker(line, "heights"));
    Ok(heights.context("it printed no heights")?.to_owned())
}

fn require_game_library(workspace: &Workspace, folder: &Path) -> Result<()> {
    let shipped = files::list(folder)?;
    let ships = |library: Library| -> Result<bool> {
        let path = library.path(workspace)?;
        Ok(shipped
            .iter()
            .any(|name| Path::new(name).file_name() == Path::new(&path).file_name()))
    };
    ensure!(
        ships(Library::Game)? && !ships(Library::Editor)?,
        "an export must hold the game library and not the editor's, but holds {shipped:?}"
    );
    Ok(())
}
