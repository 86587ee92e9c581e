//! Builds the GDExtension's libraries into the addon.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, OS};

use anyhow::{Context, Result};

use crate::workspace::{ADDON, EXTENSION_FILE, Workspace};
use crate::{files, process};

#[derive(Clone, Copy, PartialEq)]
pub enum Library {
    /// Carries the class reference, which exported games would warn about.
    Editor,
    Game,
}

impl Library {
    pub fn build(self, workspace: &Workspace) -> Result<()> {
        let destination = workspace.root.join(self.path(workspace)?);
        // Cargo gives both libraries one name, so no other build may come before the copy.
        let _lock = files::lock(&workspace.scratch("library"))?;
        let mut cargo = workspace.cargo(&["build", "--release", "--package", "worldloom"]);
        if self == Self::Editor {
            cargo.args(["--features", "editor"]);
        }
        process::run(&mut cargo)?;
        let name = format!("{DLL_PREFIX}worldloom{DLL_SUFFIX}");
        let built = workspace.target.join("release").join(name);
        files::write(&destination, files::read(&built)?)
    }

    /// Where Godot looks for this host's library, relative to a project or the checkout.
    pub fn path(self, workspace: &Workspace) -> Result<String> {
        let extension = files::read_text(&workspace.root.join(EXTENSION_FILE))?;
        let path = self.listed_path(&extension, OS, godot_architecture());
        let path = path.with_context(|| format!("{EXTENSION_FILE} has no line for {OS} {ARCH}"))?;
        Ok(format!("{ADDON}/{path}"))
    }

    fn listed_path<'a>(self, extension: &'a str, os: &str, architecture: &str) -> Option<&'a str> {
        let tags = match self {
            Self::Editor => format!("{os}.editor"),
            Self::Game => os.to_owned(),
        };
        let keys = [format!("{tags}.{architecture}"), tags];
        let mut entries = extension.lines().filter_map(|line| line.split_once('='));
        let (_, path) = entries.find(|(key, _)| keys.iter().any(|wanted| wanted == key.trim()))?;
        Some(path.trim().trim_matches('"'))
    }
}

/// Godot's name for this host's processor.
pub fn godot_architecture() -> &'static str {
    if ARCH == "aarch64" { "arm64" } else { ARCH }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EXTENSION: &str = include_str!("../../../addons/worldloom/worldloom.gdextension");

    #[test]
    fn every_host_has_both_libraries() {
        for (os, architecture) in [
            ("linux", "x86_64"),
            ("linux", "arm64"),
            ("windows", "x86_64"),
            ("macos", "x86_64"),
            ("macos", "arm64"),
        ] {
            for (library, kind) in [(Library::Editor, "editor"), (Library::Game, "game")] {
                let path = library.listed_path(EXTENSION, os, architecture).unwrap();
                assert!(path.contains(&format!(".{os}.{kind}.")), "{path}");
            }
        }
        assert_eq!(
            Library::Game.listed_path(EXTENSION, "linux", "riscv64"),
            None
        );
    }
}
