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
    /// `$GODOT`, else a new enough Godot on PATH or in a usual place, else one fetched into the cache.
    pub fn find() -> Result<Self> {
        if let Some(chosen) = env_path("GODOT") {
            let is_bare_name = chosen.components().count() == 1;
            let found = is_bare_name.then(|| on_path(&chosen.to_string_lossy()).into_iter().next());
            return Self::at(&found.flatten().unwrap_or(chosen))
                .context("GODOT must name a Godot 4.4+ editor");
        }
        let mut candidates = ["godot", "godot4", "Godot"]
            .into_iter()
            .flat_map(on_path)
            .chain(installed());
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

/// Where Godot usually is on Windows and macOS, which seldom have it on PATH.
fn installed() -> Vec<PathBuf> {
    let under = |variable, folder: &str| env_path(variable).map(|root| root.join(folder));
    let folders = match env::consts::OS {
        "windows" => vec![
            under("LOCALAPPDATA", "Microsoft/WinGet/Packages"),
            under("ProgramFiles(x86)", "Steam/steamapps/common"),
            under("ProgramFiles", ""),
            under("USERPROFILE", "scoop/apps"),
        ],
        "macos" => vec![
            Some("/Applications".into()),
            under("HOME", "Applications"),
            under("HOME", "Library/Application Support/Steam/steamapps/common"),
        ],
        _ => Vec::new(),
    };
    folders
        .iter()
        .flatten()
        .flat_map(|it| programs_in(it))
        .collect()
}

/// The editors in `folder`, or in folders under it that are named after Godot. The newest is first.
fn programs_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths = Vec::from_iter(entries.map(|entry| entry.path()));
    paths.sort_by(|a, b| b.cmp(a));
    let programs = |path: PathBuf| {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        match name.starts_with("godot") || name == "current" {
            false => Vec::new(),
            true if name.ends_with(".app") => vec![path.join("Contents/MacOS/Godot")],
            true if path.is_dir() => programs_in(&path),
            true => Vec::from_iter(name.ends_with(".exe").then_some(path)),
        }
    };
    paths.into_iter().flat_map(programs).collect()
}

fn on_path(name: &str) -> Vec<PathBuf> {
    let file = format!("{}{EXE_SUFFIX}", name.trim_end_matches(".exe"));
    let folders = env::var_os("PATH").unwrap_or_default();
    let paths = env::split_paths(&folders).map(|folder| folder.join(&file));
    paths.filter(|path| path.is_file()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::{self, TemporaryFolder};

    #[test]
    fn installed_editors_are_found_by_their_names() -> Result<()> {
        let folder = TemporaryFolder::new("installed")?;
        let wanted = [
            "Godot.app/Contents/MacOS/Godot",
            "Godot Engine/Godot_v4.6_win64.exe",
            "Godot Engine/Godot_v4.4_win64.exe",
        ];
        for name in wanted
            .iter()
            .chain(&["Other/godot.exe", "Godot Engine/godot.txt"])
        {
            files::write(&folder.0.join(name), "")?;
        }
        assert_eq!(programs_in(&folder.0), wanted.map(|it| folder.0.join(it)));
        Ok(())
    }
}
