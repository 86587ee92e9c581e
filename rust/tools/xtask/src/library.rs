//! Builds the GDExtension's library into the addon.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, OS};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace::{ADDON, EXTENSION_FILE, Workspace};
use crate::{files, process};

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    /// As it is shipped.
    Optimised,
    /// Done seconds after an edit to an algorithm, but some of those run a little slower.
    Incremental,
}

/// Builds it for this machine alone, with the system's linker.
pub fn build(workspace: &Workspace, kind: Build) -> Result<()> {
    let destination = workspace.root.join(path(workspace)?);
    let name = format!("{DLL_PREFIX}worldloom{DLL_SUFFIX}");
    let built = workspace.target.join("release").join(name);
    let mut cargo = cargo(workspace, "build");
    if kind == Build::Incremental {
        cargo.env("CARGO_PROFILE_RELEASE_INCREMENTAL", "true");
    }
    files::write(&destination, compile(workspace, cargo, &built)?)
}

/// Every build starts from this command, so that all share their compiled dependencies.
pub fn cargo(workspace: &Workspace, subcommand: &str) -> Command {
    let mut cargo = workspace.cargo(&[subcommand, "--release", "--package", "worldloom"]);
    // A panic is caught and reported, where an abort would take the editor or the game along.
    cargo.env("CARGO_PROFILE_RELEASE_PANIC", "unwind");
    // Otherwise players would need the Visual C++ runtime.
    cargo.env(
        "CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS",
        "-C target-feature=+crt-static",
    );
    cargo
}

/// Where Godot looks for this host's library, relative to a project or the checkout.
pub fn path(workspace: &Workspace) -> Result<String> {
    let path = path_in_addon(workspace, OS, godot_architecture())?;
    Ok(format!("{ADDON}/{path}"))
}

pub fn path_in_addon(workspace: &Workspace, os: &str, architecture: &str) -> Result<String> {
    let extension = files::read_text(&workspace.root.join(EXTENSION_FILE))?;
    let keys = [format!("{os}.{architecture}"), os.to_owned()];
    let mut entries = extension.lines().filter_map(|line| line.split_once('='));
    let (_, path) = entries
        .find(|(key, _)| keys.iter().any(|wanted| wanted == key.trim()))
        .with_context(|| format!("{EXTENSION_FILE} has no line for {os} {architecture}"))?;
    Ok(path.trim().trim_matches('"').to_owned())
}

/// Runs `cargo` and returns the library that it leaves at `built`.
pub fn compile(workspace: &Workspace, mut cargo: Command, built: &Path) -> Result<Vec<u8>> {
    // A package links it anew under the same name, so no other build may come before the reading.
    let _lock = files::lock(&workspace.scratch("library"))?;
    process::run(&mut cargo)?;
    files::read(built)
}

/// Godot's name for this host's processor.
pub fn godot_architecture() -> &'static str {
    if ARCH == "aarch64" { "arm64" } else { ARCH }
}
