//! Finds the Godot editor.

use std::env::{self, consts::EXE_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::version::Version;
use super::{debian, official};
use crate::process;
use crate::workspace::env_path;

#[derive(Clone)]
pub struct Godot {
    pub path: PathBuf,
    pub version: Version,
}

impl Godot {
    /// `$GODOT`, else a new enough Godot on PATH, else one fetched into the cache.
    pub fn find() -> Result<Self> {
        if let Some(chosen) = env_path("GODOT") {
            let is_bare_name = chosen.components().count() == 1;
            let found = is_bare_name.then(|| on_path(&chosen.to_string_lossy()).into_iter().next());
            return Self::at(&found.flatten().unwrap_or(chosen))
                .context("GODOT must name a Godot 4.4+ editor");
        }
        let mut candidates = ["godot", "godot4", "Godot"].into_iter().flat_map(on_path);
        if let Some(godot) = candidates.find_map(|path| Self::at(&path).ok()) {
            return Ok(godot);
        }
        let fetched = if debian::is_host() {
            debian::editor()
        } else {
            official::editor()
        };
        Self::at(&fetched.context("cannot fetch Godot; install 4.4+ and set GODOT to its path")?)
    }

    fn at(path: &Path) -> Result<Self> {
        let path = std::path::absolute(path)?;
        let mut command = Command::new(&path);
        command.args(["--headless", "--version"]);
        let output = process::watch(command, Duration::from_secs(60), |_, _| {})?
            .lines
            .join("\n");
        let version = Version::parse(&output)
            .with_context(|| format!("{} printed no Godot version: {output}", path.display()))?;
        ensure!(
            version.is_supported(),
            "{} is Godot {version}",
            path.display()
        );
        Ok(Self { path, version })
    }
}

fn on_path(name: &str) -> Vec<PathBuf> {
    let file = format!("{}{EXE_SUFFIX}", name.trim_end_matches(".exe"));
    let folders = env::var_os("PATH").unwrap_or_default();
    let paths = env::split_paths(&folders).map(|folder| folder.join(&file));
    paths.filter(|path| path.is_file()).collect()
}
