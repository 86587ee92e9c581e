//! Tools that come as Python packages, each set in an environment of its own.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::{cache, system};
use crate::process;

/// The cache's folder `name`, which holds the `packages`, such as `gdtoolkit==4.5.0`.
pub fn environment(name: &str, packages: &[String]) -> Result<PathBuf> {
    cache::entry(name, |folder| install(folder, packages))
}

pub fn program(environment: &Path, name: &str) -> PathBuf {
    let programs = if cfg!(windows) { "Scripts" } else { "bin" };
    environment
        .join(programs)
        .join(format!("{name}{EXE_SUFFIX}"))
}

const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };

fn install(folder: &Path, packages: &[String]) -> Result<()> {
    let names = packages.join(" and ");
    eprintln!("Installing {names} into {}", folder.display());
    if process::output(Command::new(PYTHON).args(["-c", "import ensurepip, venv"])).is_err() {
        system::require(&["python3", "python3-venv"])?;
    }
    process::run(Command::new(PYTHON).args(["-m", "venv"]).arg(folder))
        .with_context(|| format!("installing {names} needs Python 3 with its venv module"))?;
    let mut pip = Command::new(program(folder, "python"));
    pip.args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
    ]);
    process::run(pip.args(packages))
}
