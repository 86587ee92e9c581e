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
    let suite = suite();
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

/// Unpacks the makers' own sources of `packages`, each into a folder of its name under `folder`.
pub fn sources(suite: &str, packages: &[&str], folder: &Path) -> Result<()> {
    let (apt, archives) = (folder.join("apt"), folder.join("archives"));
    files::empty_folder(&archives)?;
    let mut get = private_apt("deb-src", suite, &apt)?("source");
    process::run(
        get.args(["--download-only", "--tar-only"])
            .args(packages)
            .current_dir(&archives),
    )?;
    let layout = files::layout(&archives, "")?;
    for package in packages {
        let is_it = |name: &str| {
            name.starts_with(&format!("{package}_"))
                && name.contains(".orig.tar.")
                && !name.ends_with(".asc")
        };
        let (_, archive) = (layout.iter().find(|(name, _)| is_it(name)))
            .with_context(|| format!("{package} came with no source"))?;
        files::empty_folder(&folder.join(package))?;
        let mut tar = Command::new("tar");
        tar.args(["--extract", "--strip-components=1", "--file"])
            .arg(archive);
        process::run(tar.current_dir(folder.join(package)))?;
    }
    files::remove(&apt)?;
    files::remove(&archives)
}

pub fn suite() -> String {
    env::var("GODOT_DEBIAN_SUITE").unwrap_or_else(|_| "forky".into())
}

/// Gives `apt-get` for an action, with lists of `kind` that are kept in the folder `apt`.
fn private_apt(kind: &str, suite: &str, apt: &Path) -> Result<impl Fn(&str) -> Command + use<>> {
    let source = format!("{kind} [signed-by={KEYRING}] {} {suite} main\n", mirror()?);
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
    let apt_get = move |action: &str| {
        let mut command = Command::new("apt-get");
        command.args([action, "-qq"]);
        command.args(options.iter().flat_map(|option| ["-o", option]));
        command
    };
    process::run(&mut apt_get("update"))?;
    Ok(apt_get)
}

fn download(suite: &str, apt: &Path) -> Result<Vec<PathBuf>> {
    let apt_get = private_apt("deb", suite, apt)?;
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
