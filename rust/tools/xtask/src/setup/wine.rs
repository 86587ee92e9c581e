//! Wine, which runs the tests of the Windows library on Linux.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::{cache, system};
use crate::{files, process};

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
    add_random_numbers(&folder)?;
    files::remove(&folder.join(format!("prefix/drive_c/users/{USER}/AppData/Roaming/Godot")))
}

/// Rust takes random numbers from a library that Windows 10 has, and Debian 12's Wine 8.0 lacks.
fn add_random_numbers(folder: &Path) -> Result<()> {
    const SOURCE: &str = "#include <windows.h>\n#include <ntsecapi.h>\n\
        __declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {\n\
        return RtlGenRandom(bytes, count);\n}\n";
    let library = folder.join("prefix/drive_c/windows/system32/bcryptprimitives.dll");
    if library.exists() {
        return Ok(());
    }
    system::require(&[system::MINGW])?;
    let source = folder.join("random.c");
    files::write(&source, SOURCE)?;
    let mut compiler = Command::new("x86_64-w64-mingw32-gcc");
    process::run(compiler.args(["-shared", "-o"]).args([library, source]))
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
