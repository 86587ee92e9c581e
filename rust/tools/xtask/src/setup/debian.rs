//! Unpacks Godot and its export templates from a newer Debian suite into the cache, with their
//! own C library. Nothing is installed system-wide, and apt checks the archive's signatures.

use std::env::{self, consts::ARCH};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::cache;
use crate::{files, process};

pub fn is_host() -> bool {
    let release = fs::read_to_string("/etc/os-release").unwrap_or_default();
    release.lines().any(|line| line == "ID=debian")
}

pub fn editor() -> Result<PathBuf> {
    let suite = env::var("GODOT_DEBIAN_SUITE").unwrap_or_else(|_| "forky".into());
    let folder = cache::entry(&format!("godot-debian-{suite}"), |folder| {
        eprintln!(
            "Fetching Godot from Debian {suite} into {}",
            folder.display()
        );
        let (apt, root) = (folder.join("apt"), folder.join("root"));
        for package in download(&suite, &apt)? {
            process::run(Command::new("dpkg-deb").arg("-x").arg(package).arg(&root))?;
        }
        files::remove(&apt)?;
        bind_to_own_libraries(&root)
    })?;
    Ok(folder.join("root/usr/bin/godot"))
}

/// Each is the name of both a package and its program.
const PROGRAMS: [&str; 3] = ["godot", "godot-template-release", "godot-template-debug"];
const KEYRING: &str = "/usr/share/keyrings/debian-archive-keyring.gpg";

fn download(suite: &str, apt: &Path) -> Result<Vec<PathBuf>> {
    let source = format!("deb [signed-by={KEYRING}] {} {suite} main\n", mirror()?);
    files::write(&apt.join("sources.list"), source)?;
    // With nothing listed as installed, apt fetches every dependency, the newer libc included.
    files::write(&apt.join("status"), "")?;
    files::empty_folder(&apt.join("lists/partial"))?;
    files::empty_folder(&apt.join("cache/archives/partial"))?;

    let user = process::output(Command::new("id").arg("-un"))?;
    let folder = apt.display();
    let options = [
        format!("Dir::Etc::sourcelist={folder}/sources.list"),
        "Dir::Etc::sourceparts=-".to_owned(),
        format!("Dir::State::lists={folder}/lists"),
        format!("Dir::State::status={folder}/status"),
        format!("Dir::Cache={folder}/cache"),
        format!("APT::Sandbox::User={user}"),
    ];
    let apt_get = |action: &str| {
        let mut command = Command::new("apt-get");
        command.args([action, "-qq"]);
        command.args(options.iter().flat_map(|option| ["-o", option]));
        command
    };
    process::run(&mut apt_get("update"))?;
    let only_download = ["-y", "--download-only", "--no-install-recommends"];
    process::run(
        apt_get("install")
            .args(only_download)
            .args(PROGRAMS)
            .arg("patchelf"),
    )?;

    let archives = files::layout(&apt.join("cache/archives"), "")?.into_values();
    Ok(archives
        .filter(|path| path.extension().is_some_and(|it| it == "deb"))
        .collect())
}

fn mirror() -> Result<String> {
    let query = [
        "indextargets",
        "--no-release-info",
        "--format",
        "$(REPO_URI)",
    ];
    let sources = process::output(Command::new("apt-get").args(query))?;
    let mirror = sources.lines().find(|source| source.ends_with("/debian/"));
    Ok(mirror
        .context("apt's sources name no Debian mirror")?
        .to_owned())
}

/// Graphics drivers still come from the host.
fn bind_to_own_libraries(root: &Path) -> Result<()> {
    let libraries = root.join(format!("usr/lib/{ARCH}-linux-gnu"));
    let loader = libraries.join(match ARCH {
        "aarch64" => "ld-linux-aarch64.so.1",
        _ => "ld-linux-x86-64.so.2",
    });
    let patchelf = || {
        let mut command = Command::new(&loader);
        command
            .arg("--library-path")
            .arg(&libraries)
            .arg(root.join("usr/bin/patchelf"));
        command
    };
    let search_path = format!("{0}:{0}/pulseaudio", libraries.display());
    for program in PROGRAMS {
        let mut command = patchelf();
        command.arg("--set-interpreter").arg(&loader);
        // RPATH, unlike RUNPATH, also covers the libraries' own dependencies.
        command.args(["--force-rpath", "--set-rpath", &search_path]);
        process::run(command.arg(root.join("usr/bin").join(program)))?;
    }
    // Its own RUNPATH names the host's folder.
    process::run(
        patchelf()
            .arg("--remove-rpath")
            .arg(libraries.join("libpulse.so.0")),
    )
}
