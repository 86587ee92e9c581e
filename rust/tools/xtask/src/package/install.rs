//! Puts a package into a user's project, whose editor may be open.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::Package;
use super::manifest::{self, Manifest};
use crate::engine::project::list_extension;
use crate::files;
use crate::workspace::ADDON;

/// A Godot project that can take the addon.
pub struct Destination {
    project: PathBuf,
    /// The files of the version that is there. All others are the user's.
    installed: Vec<String>,
}

impl Destination {
    /// `path` is the project's folder or its project.godot.
    pub fn open(path: &Path) -> Result<Self> {
        let mut project = std::path::absolute(path).context("the project's path is empty")?;
        if project.ends_with("project.godot") {
            project.pop();
        }
        ensure!(project.is_dir(), "there is no folder {}", project.display());
        ensure!(
            project.join("project.godot").is_file(),
            "{} holds no project.godot: create the project in Godot first",
            project.display()
        );
        let addon = project.join(ADDON);
        ensure!(
            !addon.is_symlink(),
            "{} is a link, perhaps into a checkout: remove it first",
            addon.display()
        );
        let manifest = addon.join(manifest::FILE);
        let mut installed = Vec::new();
        if manifest.exists() {
            installed = Manifest::parse(&files::read(&manifest)?)?.files;
        }
        Ok(Self { project, installed })
    }

    pub fn addon(&self) -> PathBuf {
        self.project.join(ADDON)
    }

    /// Returns the files of the older version that were removed.
    pub fn install(&self, package: &Package) -> Result<Vec<String>> {
        let addon = self.addon();
        // An editor acts on the .gdextension as soon as it sees it. The manifest changes last, so
        // that an install which was cut short can be repeated.
        let mut names: Vec<&String> = package
            .files
            .keys()
            .filter(|it| *it != manifest::FILE)
            .collect();
        names.sort_by_key(|name| name.ends_with(".gdextension"));
        for name in names {
            let path = addon.join(name);
            // Godot has added to these, and would have to import again.
            if !(name.ends_with(".import") && path.is_file()) {
                files::write(&path, &package.files[name])?;
            }
        }

        let mut stale = self.installed.clone();
        stale.retain(|name| !package.files.contains_key(name) && addon.join(name).is_file());
        for name in &stale {
            for ending in ["", ".uid", ".import"] {
                files::remove(&addon.join(format!("{name}{ending}")))?;
            }
            for folder in Path::new(name).ancestors().skip(1) {
                // This removes only an empty one.
                let _ = fs::remove_dir(addon.join(folder));
            }
        }
        files::write(&addon.join(manifest::FILE), &package.files[manifest::FILE])?;
        list_extension(&self.project)?;
        Ok(stale)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;
    use crate::files::TemporaryFolder;

    fn package(names: &[&str], text: &str) -> Package {
        let files = names.iter().map(|&name| (name.into(), text.into()));
        Package::with_manifest(files.collect(), String::new(), &[])
    }

    #[test]
    fn an_upgrade_touches_only_the_addons_own_files() -> Result<()> {
        let temporary = TemporaryFolder::new("upgrade")?;
        let project = temporary.0.join("моя игра 世界");
        let (addon, list) = (
            project.join(ADDON),
            project.join(".godot/extension_list.cfg"),
        );
        files::write(&project.join("project.godot"), "theirs")?;
        files::write(&list, "res://other.gdextension\n")?;

        let old = package(&["bin/a.so", "gone/b.gd", "c.gd"], "old");
        Destination::open(&project)?.install(&old)?;
        files::write(&addon.join("gone/b.gd.uid"), "Godot's")?;
        files::write(&addon.join("mine.gd"), "theirs")?;
        let mut loaded = fs::File::open(addon.join("bin/a.so"))?;

        let new = package(&["bin/a.so", "c.gd", "d.gd"], "new");
        let removed = Destination::open(&project.join("project.godot"))?.install(&new)?;
        assert_eq!(removed, ["gone/b.gd"]);
        assert_eq!(
            files::list(&addon)?,
            ["bin/a.so", "c.gd", "d.gd", "mine.gd"]
        );
        assert!(!addon.join("gone").exists());
        assert_eq!(files::read_text(&addon.join("bin/a.so"))?, "new");
        assert_eq!(files::read_text(&project.join("project.godot"))?, "theirs");
        assert_eq!(
            files::read_text(&list)?,
            "res://addons/worldloom/worldloom.gdextension\nres://other.gdextension\n"
        );
        let mut still_loaded = String::new();
        loaded.read_to_string(&mut still_loaded)?;
        assert_eq!(still_loaded, "old");
        Ok(())
    }

    #[test]
    fn a_wrong_place_is_refused_with_the_cause() -> Result<()> {
        let temporary = TemporaryFolder::new("refuse")?;
        let folder = &temporary.0;
        let refusal = |path: &Path| Destination::open(path).err().unwrap().to_string();
        assert!(refusal(&folder.join("none")).contains("no folder"));
        assert!(refusal(folder).contains("no project.godot"));
        #[cfg(unix)]
        {
            files::write(&folder.join("project.godot"), "")?;
            files::create_parent(&folder.join(ADDON))?;
            std::os::unix::fs::symlink("elsewhere", folder.join(ADDON))?;
            assert!(refusal(folder).contains("is a link"));
        }
        Ok(())
    }
}
