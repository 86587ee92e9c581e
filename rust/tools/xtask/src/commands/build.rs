//! `cargo xtask build`.

use std::fs;
#[cfg(unix)]
use std::os::unix::fs::symlink as link_folder;
#[cfg(windows)]
use std::os::windows::fs::symlink_dir as link_folder;
use std::path::PathBuf;

use anyhow::Result;

use crate::engine::project::list_extension;
use crate::files;
use crate::library;
use crate::workspace::{ADDON, DEMO, Workspace};

pub fn run(workspace: &Workspace) -> Result<()> {
    library::build(workspace, library::Build::Optimised)?;
    list_extension(&workspace.root.join(DEMO))?;
    link_addon_into_demo(workspace)
}

fn link_addon_into_demo(workspace: &Workspace) -> Result<()> {
    let link = workspace.root.join(DEMO).join(ADDON);
    // Relative, so that the checkout can move.
    let addon: PathBuf = ["..", ".."].into_iter().chain(ADDON.split('/')).collect();
    match fs::read_link(&link) {
        Ok(existing) if existing == addon => return Ok(()),
        Ok(_) => files::remove(&link)?,
        Err(_) => files::create_parent(&link)?,
    }
    if link_folder(&addon, &link).is_err() {
        // Windows allows links only in developer mode.
        eprintln!("{DEMO}/{ADDON} is a copy, renewed by each build: edit {ADDON} instead");
        files::mirror(&files::layout(&workspace.root.join(ADDON), "")?, &link)?;
    }
    Ok(())
}
