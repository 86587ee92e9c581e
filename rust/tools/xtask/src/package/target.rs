//! The platforms that a package can hold libraries for.

use std::env::consts::{ARCH, OS};

use anyhow::{Context, Result};

use crate::library::{self, godot_architecture};
use crate::workspace::Workspace;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Target {
    /// Rust's name. The others are Godot's.
    pub triple: &'static str,
    pub os: &'static str,
    pub architecture: &'static str,
}

impl Target {
    pub const ALL: [Self; 8] = [
        Self::new("x86_64-unknown-linux-gnu", "linux", "x86_64"),
        Self::new("aarch64-unknown-linux-gnu", "linux", "arm64"),
        Self::new("x86_64-pc-windows-msvc", "windows", "x86_64"),
        Self::WINDOWS_FROM_LINUX,
        Self::new("x86_64-apple-darwin", "macos", "x86_64"),
        Self::new("aarch64-apple-darwin", "macos", "arm64"),
        Self::new("aarch64-linux-android", "android", "arm64"),
        Self::new("x86_64-linux-android", "android", "x86_64"),
    ];

    pub const WINDOWS_FROM_LINUX: Self = Self::new("x86_64-pc-windows-gnu", "windows", "x86_64");

    /// One for each library of Windows, macOS and Linux that this machine builds best.
    pub fn desktops() -> impl Iterator<Item = Self> {
        let unused = if cfg!(windows) {
            "windows-gnu"
        } else {
            "windows-msvc"
        };
        (Self::ALL.into_iter()).filter(move |it| it.os != "android" && !it.triple.ends_with(unused))
    }

    pub fn parse(triple: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|target| target.triple == triple);
        let known = Self::ALL.map(|target| target.triple).join(", ");
        found.with_context(|| format!("`{triple}` is not a target: use one of {known}"))
    }

    pub fn host() -> Result<Self> {
        let found = Self::ALL.into_iter().find(|target| target.is_host());
        found.with_context(|| format!("Worldloom has no library for {OS} {ARCH}"))
    }

    pub fn is_host(self) -> bool {
        (self.os, self.architecture) == (OS, godot_architecture())
    }

    /// The path of its library in the addon. Both macOS targets share theirs.
    pub fn library(self, workspace: &Workspace) -> Result<String> {
        library::path_in_addon(workspace, self.os, self.architecture)
    }

    /// The name that Cargo gives to the library.
    pub fn built_name(self) -> &'static str {
        match self.os {
            "windows" => "worldloom.dll",
            "macos" => "libworldloom.dylib",
            _ => "libworldloom.so",
        }
    }

    /// Such as `macOS arm64`.
    pub fn title(self) -> String {
        let os = match self.os {
            "macos" => "macOS".to_owned(),
            os => os[..1].to_uppercase() + &os[1..],
        };
        format!("{os} {}", self.architecture)
    }

    const fn new(triple: &'static str, os: &'static str, architecture: &'static str) -> Self {
        Self {
            triple,
            os,
            architecture,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::files;
    use crate::workspace::EXTENSION_FILE;

    #[test]
    fn the_targets_fill_exactly_the_libraries_that_godot_looks_for() -> Result<()> {
        let workspace = Workspace::locate()?;
        let mut filled = BTreeSet::new();
        for target in Target::ALL {
            let path = target.library(&workspace)?;
            assert!(path.contains(&format!(".{}.", target.os)), "{path}");
            assert!(
                target.os == "macos" || path.contains(target.architecture),
                "{path}"
            );
            filled.insert(path);
        }
        let extension = files::read_text(&workspace.root.join(EXTENSION_FILE))?;
        let listed = extension.split('"').filter(|text| text.starts_with("bin/"));
        assert_eq!(filled, listed.map(String::from).collect());
        Ok(())
    }
}
