//! Exports a project as a game for this host.

use std::env::consts::OS;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::project::{DEFAULT_LIMIT, Project, watch_cleanly};
use crate::files;
use crate::library::godot_architecture;
use crate::setup::templates;

const WINDOWS: (&str, &str) = ("Windows Desktop", "game.exe");

/// An exported game.
pub struct Game {
    pub folder: PathBuf,
    pub program: PathBuf,
}

impl Game {
    /// Exports `project` into `folder`, which is emptied. `mode` is `debug` or `release`.
    ///
    /// The project must be imported and hold the library. Its export_presets.cfg is replaced.
    pub fn export(project: &Project, mode: &str, folder: &Path) -> Result<Self> {
        let (platform, output) = match OS {
            "windows" => WINDOWS,
            "macos" => ("macOS", "game.app"),
            _ => ("Linux", "game"),
        };
        let [debug, release] = ["debug", "release"].map(|it| templates::find(&project.godot, it));
        let templates = [debug?, release?];
        Self::export_as(project, mode, folder, (platform, output), &templates)
    }

    /// A debug build for Windows, from this host.
    pub fn export_for_windows(project: &Project, template: &Path, folder: &Path) -> Result<Self> {
        let templates = [template.to_owned(), template.to_owned()];
        Self::export_as(project, "debug", folder, WINDOWS, &templates)
    }

    fn export_as(
        project: &Project,
        mode: &str,
        folder: &Path,
        (platform, output): (&str, &str),
        templates: &[PathBuf; 2],
    ) -> Result<Self> {
        let presets = project.folder.join("export_presets.cfg");
        files::write(&presets, preset(platform, templates))?;
        files::empty_folder(folder)?;
        let output = folder.join(output);
        let mut command = project.command();
        command
            .args(["--headless", &format!("--export-{mode}"), "game"])
            .arg(&output);
        watch_cleanly(command, DEFAULT_LIMIT, false).with_context(|| format!("{mode} export"))?;
        Ok(Self {
            folder: folder.to_owned(),
            program: program_of(output)?,
        })
    }

    /// Starts the game with the home folder of `project`, whose own folder may be gone.
    pub fn command(&self, project: &Project) -> Command {
        let mut command = project.isolated(&self.program);
        command.current_dir(&self.folder);
        command
    }
}

fn preset(platform: &str, templates: &[PathBuf; 2]) -> String {
    let architecture = if OS == "macos" {
        "universal"
    } else {
        godot_architecture()
    };
    let [debug, release] = templates
        .each_ref()
        .map(|it| it.display().to_string().replace('\\', "\\\\"));
    format!(
        r#"[preset.0]
name="game"
platform="{platform}"
runnable=true
export_filter="all_resources"
include_filter=""
exclude_filter=""

[preset.0.options]
custom_template/debug="{debug}"
custom_template/release="{release}"
binary_format/architecture="{architecture}"
application/bundle_identifier="org.example.game"
application/modify_resources=false
"#
    )
}

/// A macOS bundle names its program after the project.
fn program_of(output: PathBuf) -> Result<PathBuf> {
    if OS != "macos" {
        return Ok(output);
    }
    let mut programs = files::layout(&output.join("Contents/MacOS"), "")?.into_values();
    programs.next().context("the bundle holds no program")
}
