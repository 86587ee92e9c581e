//! Where things are in the checkout.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

/// The addon's folder, the same in the checkout, the zip and a Godot project.
pub const ADDON: &str = "addons/worldloom";
pub const EXTENSION_FILE: &str = "addons/worldloom/worldloom.gdextension";
pub const DEMO: &str = "godot_project";

pub struct Workspace {
    pub root: PathBuf,
    pub target: PathBuf,
}

impl Workspace {
    pub fn locate() -> Result<Self> {
        // Asked at run time first, because checkouts can share a target folder.
        let manifest_folder = env::var_os("CARGO_MANIFEST_DIR")
            .map_or_else(|| env!("CARGO_MANIFEST_DIR").into(), PathBuf::from);
        let root = manifest_folder.ancestors().nth(3);
        let root = root.context("xtask is not inside a checkout")?.to_owned();
        let target = match env_path("CARGO_TARGET_DIR") {
            Some(folder) => std::path::absolute(folder)?,
            None => root.join("target"),
        };
        Ok(Self { root, target })
    }

    pub fn cargo(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env_path("CARGO").unwrap_or_else(|| "cargo".into()));
        command.args(arguments).current_dir(&self.root);
        command.env("CARGO_TARGET_DIR", &self.target);
        command
    }

    /// A place for xtask's own files in the target folder.
    pub fn scratch(&self, name: impl AsRef<Path>) -> PathBuf {
        self.target.join("xtask").join(name)
    }

    /// The files under `folder` whose names end with `suffix`, relative to the root.
    pub fn find(&self, folder: &str, suffix: &str) -> Result<Vec<String>> {
        let names = crate::files::list(&self.root.join(folder))?.into_iter();
        Ok(names
            .map(|name| format!("{folder}/{name}"))
            .filter(|path| path.ends_with(suffix) && !is_linked_addon(path))
            .collect())
    }
}

/// An environment variable as a path; an empty one counts as unset.
pub fn env_path(name: &str) -> Option<PathBuf> {
    let value = env::var_os(name).filter(|value| !value.is_empty());
    value.map(PathBuf::from)
}

fn is_linked_addon(path: &str) -> bool {
    Path::new(path).starts_with(Path::new(DEMO).join(ADDON))
}
