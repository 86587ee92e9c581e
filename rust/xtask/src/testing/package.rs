//! Uses the zip as a user would: in an empty project outside the checkout, then in exported games.

use std::env::consts::OS;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::archive;
use crate::commands::package;
use crate::engine::log;
use crate::engine::project::{DEFAULT_LIMIT, Project, ScriptRun, watch_cleanly};
use crate::files::{self, TemporaryFolder};
use crate::library::{Library, godot_architecture};
use crate::process::Transcript;
use crate::setup::godot::Godot;
use crate::setup::templates;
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
        let game = export(&project, mode, &folder).with_context(|| format!("{mode} export"))?;
        require_game_library(workspace, &folder)?;
        games.push((mode, game));
    }
    // The games must not lean on anything that was left behind.
    files::remove(&project.folder)?;
    for (mode, game) in games {
        play(game, &expected).with_context(|| format!("playing the {mode} export"))?;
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

/// Returns the command that starts the exported game.
fn export(project: &Project, mode: &str, folder: &Path) -> Result<Command> {
    let (platform, output, program) = match OS {
        "windows" => ("Windows Desktop", "game.exe", "game.exe"),
        "macos" => ("macOS", "game.app", "game.app/Contents/MacOS/game"),
        _ => ("Linux", "game", "game"),
    };
    let architecture = if OS == "macos" {
        "universal"
    } else {
        godot_architecture()
    };
    let template = |mode| templates::find(&project.godot, mode);
    let preset = format!(
        r#"[preset.0]
name="game"
platform="{platform}"
runnable=true
export_filter="all_resources"
include_filter=""
exclude_filter=""

[preset.0.options]
custom_template/debug={:?}
custom_template/release={:?}
binary_format/architecture="{architecture}"
application/bundle_identifier="org.example.game"
application/modify_resources=false
"#,
        template("debug")?,
        template("release")?,
    );
    files::write(&project.folder.join("export_presets.cfg"), preset)?;
    files::empty_folder(folder)?;
    let mut command = project.command();
    command
        .args(["--headless", &format!("--export-{mode}"), "game"])
        .arg(folder.join(output));
    watch_cleanly(command, DEFAULT_LIMIT, false)?;

    let mut game = project.isolated(&folder.join(program));
    game.current_dir(folder);
    Ok(game)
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
