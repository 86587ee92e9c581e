//! Wine, which runs the tests of the Windows library on Linux.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::{cache, system};
use crate::process;

/// Windows takes the name of the user's folder from this.
const USER: &str = "Иван 世界";

/// Whether `program` must be run by Wine here.
pub fn runs(program: &Path) -> bool {
    !cfg!(windows) && program.extension().is_some_and(|it| it == "exe")
}

/// Sets up a Windows of its own in the cache, and empties what games have stored there.
pub fn prepare() -> Result<()> {
    system::require(&["wine", "wine64"])?;
    let folder = cache::entry(NAME, |folder| {
        eprintln!("Setting up Wine in {}", folder.display());
        let mut boot = Command::new("wine");
        configure_for(boot.args(["wineboot", "--init"]), folder);
        process::run(&mut boot)
    })?;
    crate::files::remove(&folder.join(format!("prefix/drive_c/users/{USER}/AppData/Roaming/Godot")))
}

/// For Wine, or a command that will start it.
pub fn configure(command: &mut Command) {
    configure_for(command, &folder());
}

/// A path of this machine, as a program under Wine sees it.
pub fn path(path: &Path) -> String {
    format!("Z:{}", path.display())
}

const NAME: &str = "wine";

fn folder() -> PathBuf {
    cache::path(NAME).unwrap_or_default()
}

fn configure_for(command: &mut Command, folder: &Path) {
    command.env("WINEPREFIX", folder.join("prefix"));
    command.envs([("WINEDEBUG", "-all"), ("USER", USER), ("LC_ALL", "C.UTF-8")]);
    // Otherwise it offers to download .NET and a browser, and adds entries to the desktop's menu.
    command.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
}
