//! The per-user folder for fetched tools, which outlives `cargo clean`.

use std::env::consts::OS;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::files;
use crate::workspace::env_path;

/// The cache's folder `name`. `fill` runs on it, emptied, unless it once ran to its end.
pub fn entry(name: &str, fill: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    let folder = path(name)?;
    let _lock = files::lock(&folder)?;
    let complete = folder.join("complete");
    if !complete.exists() {
        files::empty_folder(&folder)?;
        fill(&folder)?;
        files::write(&complete, "")?;
    }
    Ok(folder)
}

pub fn path(name: &str) -> Result<PathBuf> {
    let root = root().context("cannot find a cache folder: set WORLDLOOM_CACHE")?;
    Ok(std::path::absolute(root)?.join(name))
}

fn root() -> Option<PathBuf> {
    env_path("WORLDLOOM_CACHE").or_else(|| {
        let caches = match OS {
            "windows" => env_path("LOCALAPPDATA")?,
            "macos" => env_path("HOME")?.join("Library/Caches"),
            _ => env_path("XDG_CACHE_HOME").or_else(|| Some(env_path("HOME")?.join(".cache")))?,
        };
        Some(caches.join("worldloom"))
    })
}
