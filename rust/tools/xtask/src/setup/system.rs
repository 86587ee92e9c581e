//! System packages, on distributions that use apt.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::process;

pub const MINGW: &str = "g++-mingw-w64-x86-64-posix";

/// An X server with no screen, the libraries that Godot opens, and software OpenGL and Vulkan.
pub const VIRTUAL_DISPLAY: &[&str] = &[
    "xvfb",
    "libegl1",
    "libgl1",
    "libgl1-mesa-dri",
    "libgles2",
    "libvulkan1",
    "libxcursor1",
    "libxi6",
    "libxinerama1",
    "libxkbcommon0",
    "libxrandr2",
    "mesa-vulkan-drivers",
];

/// Installs the missing packages when root; otherwise fails with the command to run.
/// Does nothing where there is no apt, so that the tool's own absence is reported.
pub fn require(packages: &[&str]) -> Result<()> {
    let format = "--showformat=${db:Status-Status} ${Package}\n";
    let query = Command::new("dpkg-query")
        .args(["--show", format])
        .args(packages)
        .output();
    let Ok(query) = query else {
        return Ok(());
    };
    let missing = missing(packages, &String::from_utf8_lossy(&query.stdout));
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    ensure!(
        process::output(Command::new("id").arg("-u"))? == "0",
        "system packages are missing. Run:\n  sudo apt-get update && sudo apt-get install -y {names}"
    );
    eprintln!("Installing {names}");
    process::run(Command::new("apt-get").args(["update", "-qq"]))?;
    let mut install = Command::new("apt-get");
    install
        .args(["install", "-qq", "-y", "--no-install-recommends"])
        .args(["-o", "DPkg::Lock::Timeout=600"])
        .args(missing);
    process::output(install.env("DEBIAN_FRONTEND", "noninteractive")).map(drop)
}

fn missing<'a>(packages: &[&'a str], statuses: &str) -> Vec<&'a str> {
    let is_installed = |name: &str| {
        statuses
            .lines()
            .any(|line| line.strip_prefix("installed ") == Some(name))
    };
    packages
        .iter()
        .copied()
        .filter(|name| !is_installed(name))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn removed_and_unknown_packages_are_missing() {
        let statuses = "installed libgl1-mesa-dri\nconfig-files xvfb\nnot-installed libgl1\n";
        let wanted = ["xvfb", "libgl1", "libgl1-mesa-dri", "libxi6"];
        assert_eq!(missing(&wanted, statuses), ["xvfb", "libgl1", "libxi6"]);
    }
}
