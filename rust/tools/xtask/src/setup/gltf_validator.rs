//! Khronos's glTF validator, which comes as a package for Node.js.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use super::{cache, system};
use crate::process;

/// The folder to `require`.
pub fn module() -> Result<PathBuf> {
    provide("node", "nodejs")?;
    let folder = cache::entry(&format!("gltf-validator-{VERSION}"), |folder| {
        eprintln!("Installing gltf-validator into {}", folder.display());
        provide(NPM, "npm")?;
        let mut npm = Command::new(NPM);
        npm.args(["install", "--ignore-scripts", "--no-audit", "--no-fund"]);
        npm.arg("--prefix").arg(folder);
        process::output(npm.arg(format!("gltf-validator@{VERSION}")))
            .context("installing gltf-validator needs Node.js and npm")
            .map(drop)
    })?;
    Ok(folder.join("node_modules").join("gltf-validator"))
}

/// Pinned, because each release may find new faults.
const VERSION: &str = "2.0.0-dev.3.10";
const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

/// Node.js is often installed by other means than the system's packages.
fn provide(program: &str, package: &str) -> Result<()> {
    match process::output(Command::new(program).arg("--version")) {
        Ok(_) => Ok(()),
        Err(_) => system::require(&[package]),
    }
}
