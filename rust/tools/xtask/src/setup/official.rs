//! Downloads official Godot releases with `curl`. The download itself has never been tested.

use std::env::consts::OS;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha512};

use super::cache;
use crate::library::godot_architecture;
use crate::{archive, files, process};

pub fn editor() -> Result<PathBuf> {
    let (asset, program) = editor_names(OS, godot_architecture());
    let folder = cache::entry(&format!("godot-{RELEASE}"), |folder| {
        fetch(RELEASE, &asset, folder)
    })?;
    Ok(folder.join(program))
}

/// The folder that holds the export templates of `release`.
pub fn templates(release: &str) -> Result<PathBuf> {
    let asset = format!("Godot_v{release}_export_templates.tpz");
    let name = format!("godot-templates-{release}");
    Ok(cache::entry(&name, |folder| fetch(release, &asset, folder))?.join("templates"))
}

const RELEASE: &str = "4.6.3-stable";
const DOWNLOADS: &str = "https://github.com/godotengine/godot/releases/download";
const SUMS: &str = "SHA512-SUMS.txt";

/// The archive to download and the program inside it.
fn editor_names(os: &str, architecture: &str) -> (String, String) {
    let stem = format!("Godot_v{RELEASE}");
    let (asset, program) = match os {
        "windows" => (
            format!("{stem}_win64.exe"),
            format!("{stem}_win64_console.exe"),
        ),
        "macos" => (
            format!("{stem}_macos.universal"),
            "Godot.app/Contents/MacOS/Godot".into(),
        ),
        _ => (
            format!("{stem}_linux.{architecture}"),
            format!("{stem}_linux.{architecture}"),
        ),
    };
    (asset + ".zip", program)
}

fn fetch(release: &str, asset: &str, folder: &Path) -> Result<()> {
    eprintln!(
        "Downloading {asset}. This download is untested: if it fails, install Godot 4.4+ and its \
         export templates yourself and set GODOT."
    );
    for name in [SUMS, asset] {
        let mut curl = Command::new("curl");
        curl.args(["--fail", "--location", "--proto", "=https", "--output"]);
        process::run(
            curl.arg(folder.join(name))
                .arg(format!("{DOWNLOADS}/{release}/{name}")),
        )?;
    }
    unpack_verified(asset, folder)
}

fn unpack_verified(asset: &str, folder: &Path) -> Result<()> {
    let sums = files::read_text(&folder.join(SUMS))?;
    let mut entries = sums.lines().filter_map(|line| line.split_once(' '));
    let (published, _) = entries
        .find(|(_, name)| name.trim_start_matches([' ', '*']) == asset)
        .with_context(|| format!("{SUMS} does not list {asset}"))?;
    let path = folder.join(asset);
    let matches = sha512(&path)?.eq_ignore_ascii_case(published);
    ensure!(matches, "{asset} does not match its published SHA-512");
    archive::unpack(&path, folder)?;
    files::remove(&path)
}

fn sha512(path: &Path) -> Result<String> {
    let mut hasher = Sha512::new();
    io::copy(&mut File::open(path)?, &mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::TemporaryFolder;

    #[test]
    fn only_an_archive_with_the_published_sum_is_unpacked() -> Result<()> {
        let temporary = TemporaryFolder::new("official")?;
        let folder = &temporary.0;
        let (source, zip) = (folder.join("source"), folder.join("a.zip"));
        files::write(&source, "abc")?;
        let (other_sum, program) = (sha512(&source)?, folder.join("godot"));
        assert!(other_sum.starts_with("ddaf35a193617abacc417349ae204131"));
        archive::pack(&[("godot".to_owned(), b"abc".to_vec())].into(), &zip)?;
        let sum = sha512(&zip)?;

        for sums in [format!("{other_sum}  a.zip"), format!("{sum}  mono_a.zip")] {
            files::write(&folder.join(SUMS), sums)?;
            assert!(unpack_verified("a.zip", folder).is_err());
            assert!(!program.exists());
        }
        files::write(
            &folder.join(SUMS),
            format!("{other_sum}  b.zip\n{sum}  a.zip\n"),
        )?;
        unpack_verified("a.zip", folder)?;
        assert_eq!(files::read_text(&program)?, "abc");
        Ok(())
    }

    #[test]
    fn archives_are_named_by_platform() {
        for (os, ending) in [
            ("linux", "-stable_linux.arm64.zip"),
            ("windows", "-stable_win64.exe.zip"),
            ("macos", "-stable_macos.universal.zip"),
        ] {
            assert!(editor_names(os, "arm64").0.ends_with(ending));
        }
    }
}
