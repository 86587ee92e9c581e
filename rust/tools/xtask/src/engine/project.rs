//! Starts Godot on a project.

use std::env::consts::OS;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::display::Display;
use super::log;
use super::variant::Variant;
use crate::files;
use crate::process::{self, Transcript};
use crate::setup::godot::Godot;
use crate::setup::wine;
use crate::workspace::EXTENSION_FILE;

pub struct Project {
    pub godot: Godot,
    pub folder: PathBuf,
    /// Stands in for the user's home: it takes `user://`, editor settings and caches.
    pub home: PathBuf,
}

/// One run of a script that extends `SceneTree`.
pub struct ScriptRun<'a> {
    /// Relative to the project.
    pub script: &'a str,
    pub arguments: Vec<String>,
    pub variant: Variant,
    /// Runs it in the editor instead, with no scene open. It must then be a `@tool` Node.
    pub in_editor: bool,
    /// The text of override.cfg, after what the variant needs.
    pub settings: &'a str,
    pub window_size: &'a str,
    pub limit: Duration,
    /// Whether to show the output as it comes.
    pub echo: bool,
    /// Whether Vulkan checks each call.
    pub validates: bool,
}

impl<'a> ScriptRun<'a> {
    pub fn new(script: &'a str) -> Self {
        Self {
            script,
            arguments: Vec::new(),
            variant: Variant::default(),
            in_editor: false,
            settings: "",
            window_size: "640x360",
            limit: DEFAULT_LIMIT,
            echo: false,
            validates: false,
        }
    }
}

pub const DEFAULT_LIMIT: Duration = Duration::from_secs(120);
/// For benchmarks and software rendering.
pub const LONG_LIMIT: Duration = Duration::from_secs(30 * 60);

impl Project {
    /// Godot on this project, kept out of the user's home.
    pub fn command(&self) -> Command {
        let mut command = self.isolated(&self.godot.path);
        command.arg("--path").arg(&self.folder);
        command
    }

    /// The editor or an exported game, kept out of the user's home.
    pub fn isolated(&self, program: &Path) -> Command {
        let variables: &[&str] = match OS {
            "windows" => &["APPDATA", "LOCALAPPDATA"],
            "macos" => &["HOME"],
            _ => &["XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"],
        };
        let mut command = Command::new(program);
        if wine::runs(program) {
            command = Command::new("wine");
            wine::configure(command.arg(program));
        }
        command.envs(variables.iter().map(|name| (name, &self.home)));
        command.env("GODOT_SILENCE_ROOT_WARNING", "1");
        command
    }

    /// A path as this Godot writes it: with forward slashes on Windows too.
    pub fn own_path(&self, path: &Path) -> String {
        match wine::runs(&self.godot.path) {
            true => wine::path(path),
            false => path
                .display()
                .to_string()
                .replace(std::path::MAIN_SEPARATOR, "/"),
        }
    }

    pub fn import(&self) -> Result<()> {
        std::fs::create_dir_all(&self.home)?;
        list_extension(&self.folder)?;
        let mut command = self.command();
        command.args(["--headless", "--import"]);
        let transcript = process::watch(command, Duration::from_secs(600), |_, _| {})?;
        log::require_none(&log::complaints(&transcript))
            .with_context(|| format!("cannot import {}", self.folder.display()))
    }

    /// Runs a script, leaving the judging to the caller.
    pub fn run(&self, run: &ScriptRun) -> Result<Transcript> {
        let overrides = self.folder.join("override.cfg");
        files::write(&overrides, run.variant.settings() + run.settings)?;
        let mut command = self.command();
        let _display = match run.variant.renderer {
            Some(renderer) => {
                command.args(renderer.arguments());
                command.args(run.validates.then_some("--gpu-validation"));
                Some(Display::attach(&mut command, run.window_size)?)
            }
            None => {
                command.arg("--headless");
                None
            }
        };
        let script = format!("res://{}", run.script);
        let project_file = self.folder.join("project.godot");
        let project_text = files::read_text(&project_file)?;
        if run.in_editor {
            // With --script the editor leaks a whole SceneTree, and it ignores override.cfg.
            let autoload = format!("\n[autoload]\nRunner=\"*{script}\"\n");
            files::write(&project_file, project_text.clone() + &autoload)?;
            files::remove(&self.folder.join(".godot/editor/editor_layout.cfg"))?;
            command.arg("--editor");
        } else {
            command.args(["--script", &script]);
        }
        command.arg("--").args(&run.arguments);
        let transcript = watch(command, run.limit, run.echo);
        files::write(&project_file, project_text)?;
        files::remove(&overrides)?;
        transcript
    }

    /// Runs a script that must end well with nothing wrong in its log.
    pub fn run_cleanly(&self, run: &ScriptRun) -> Result<Transcript> {
        let transcript = self.run(run)?;
        let mut complaints = log::complaints(&transcript);
        complaints.extend(run.variant.renderer_complaint(&transcript.lines));
        log::require_none(&complaints)?;
        Ok(transcript)
    }
}

/// An import that discovers an extension by itself aborts on exit, so Godot is told beforehand.
pub fn list_extension(project: &Path) -> Result<()> {
    let list = project.join(".godot/extension_list.cfg");
    let listed = files::read_text(&list).unwrap_or_default();
    let entry = format!("res://{EXTENSION_FILE}");
    if listed.lines().any(|line| line == entry) {
        return Ok(());
    }
    files::write(&list, format!("{entry}\n{listed}"))
}

/// Runs an editor or a game that must end well with nothing wrong in its log.
pub fn watch_cleanly(command: Command, limit: Duration, echo: bool) -> Result<Transcript> {
    let transcript = watch(command, limit, echo)?;
    log::require_none(&log::complaints(&transcript))?;
    Ok(transcript)
}

/// A script that an error has cut short never reaches its `quit()`.
const LIMIT_AFTER_SCRIPT_ERROR: Duration = Duration::from_secs(10);

/// `limit` starts anew with each test.
fn watch(command: Command, limit: Duration, echo: bool) -> Result<Transcript> {
    process::watch(command, limit, |line, deadline| {
        if echo && log::is_banner(line) {
            eprintln!("{line}");
        } else if echo {
            println!("{line}");
        }
        if log::marker(line, "begin")
            .or(log::marker(line, "end"))
            .is_some()
        {
            *deadline = Instant::now() + limit;
        } else if log::is_script_error(line) {
            *deadline = (*deadline).min(Instant::now() + LIMIT_AFTER_SCRIPT_ERROR);
        }
    })
}
