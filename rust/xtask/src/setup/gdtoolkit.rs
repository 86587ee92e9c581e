//! gdlint and gdformat, in a Python environment of their own.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::{cache, system};
use crate::process;

/// The path of `gdlint` or `gdformat`.
pub fn tool(name: &str) -> Result<PathBuf> {
    let folder = cache::entry(&format!("gdtoolkit-{VERSION}"), install)?;
    Ok(program(&folder, name))
}

/// Pinned, because each release formats a little differently.
const VERSION: &str = "4.5.0";
const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };

fn install(folder: &Path) -> Result<()> {
    eprintln!("Installing gdtoolkit {VERSION} into {}", folder.display());
    if process::output(Command::new(PYTHON).args(["-c", "import ensurepip, venv"])).is_err() {
        system::require(&["python3", "python3-venv"])?;
    }
    process::run(Command::new(PYTHON).args(["-m", "venv"]).arg(folder))
        .context("gdtoolkit needs Python 3 with its venv module")?;
    let mut pip = Command::new(program(folder, "python"));
    pip.args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
    ]);
    process::run(pip.arg(format!("gdtoolkit=={VERSION}")))
}

fn program(folder: &Path, name: &str) -> PathBuf {
    let programs = if cfg!(windows) { "Scripts" } else { "bin" };
    folder.join(programs).join(format!("{name}{EXE_SUFFIX}"))
}
