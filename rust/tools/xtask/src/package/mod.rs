//! The addon as users get it.

mod glibc;
pub mod install;
mod macho;
mod manifest;
mod notices;
mod pe;
pub mod release;
mod source;
mod target;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::archive;
use crate::files::Contents;
use crate::workspace::{ADDON, Workspace};
use manifest::Manifest;
pub use target::Target;

/// The function that Godot calls first.
const ENTRY_SYMBOL: &str = "gdext_rust_init";

/// Where the libraries come from. With nothing chosen, this host's are built.
#[derive(Default)]
pub struct Options {
    targets: Vec<Target>,
    /// Packages of the same source from other machines.
    zips: Vec<PathBuf>,
}

impl Options {
    pub fn parse(mut arguments: &[&str]) -> Result<Self> {
        let mut options = Self::default();
        loop {
            match arguments {
                [] => return Ok(options),
                ["--all", rest @ ..] => {
                    options.targets.extend(Target::desktops());
                    arguments = rest;
                    continue;
                }
                ["--target", triple, ..] => options.targets.push(Target::parse(triple)?),
                ["--merge", zip, ..] => options.zips.push(zip.into()),
                [other, ..] => {
                    bail!("expected `--all`, `--target TRIPLE` or `--merge ZIP`, not `{other}`")
                }
            }
            arguments = &arguments[2..];
        }
    }
}

pub struct Package {
    /// By their names in the addon's folder.
    files: Contents,
}

impl Package {
    /// Does all that can fail quickly before it compiles anything.
    pub fn build(workspace: &Workspace, options: &Options) -> Result<Self> {
        let mut to_build = options.targets.clone();
        if to_build.is_empty() && options.zips.is_empty() {
            to_build.push(Target::host()?);
        }
        to_build.sort();
        to_build.dedup();

        let source = source::hash(workspace)?;
        let mut files = source::addon_files(&workspace.root.join(ADDON))?;
        let mut targets = to_build.clone();
        for zip in &options.zips {
            let (theirs, libraries) = read_libraries(workspace, zip, &source, &targets)
                .with_context(|| format!("cannot merge {}", zip.display()))?;
            targets.extend(theirs);
            files.extend(libraries);
        }
        targets.sort();

        let licence = source::read_with_unix_lines(&workspace.root.join("LICENSE"))?;
        files.insert("LICENSE".into(), licence);
        files.insert("README.md".into(), readme(&targets).into());
        let notices = notices::text(workspace, &targets)?;
        files.insert("THIRD_PARTY_NOTICES.md".into(), notices.into());
        files.extend(release::build_all(workspace, &to_build)?);
        Ok(Self::with_manifest(files, source, &targets))
    }

    pub fn write_zip(self, zip: &Path) -> Result<()> {
        let files = self.files.into_iter();
        let files = files.map(|(name, bytes)| (format!("{ADDON}/{name}"), bytes));
        archive::pack(&files.collect(), zip)
    }

    fn with_manifest(mut files: Contents, source: String, targets: &[Target]) -> Self {
        let manifest = Manifest {
            source,
            triples: targets.iter().map(|it| it.triple.to_owned()).collect(),
            files: files.keys().cloned().collect(),
        };
        files.insert(manifest::FILE.into(), manifest.to_string().into());
        Self { files }
    }
}

/// The targets and libraries of another package, none of which may be among those `taken`.
fn read_libraries(
    workspace: &Workspace,
    zip: &Path,
    source: &str,
    taken: &[Target],
) -> Result<(Vec<Target>, Contents)> {
    let read = |name: &str| archive::read(zip, &format!("{ADDON}/{name}"));
    let manifest = Manifest::parse(&read(manifest::FILE)?)?;
    ensure!(
        manifest.source == source,
        "it was built from other source code than this checkout's"
    );
    let (mut targets, mut libraries) = (Vec::new(), Contents::new());
    for triple in &manifest.triples {
        let target = Target::parse(triple)?;
        let path = target.library(workspace)?;
        for other in taken {
            ensure!(
                other.library(workspace)? != path,
                "{path} already comes from elsewhere"
            );
        }
        libraries.insert(path.clone(), read(&path)?);
        targets.push(target);
    }
    Ok((targets, libraries))
}

fn readme(targets: &[Target]) -> String {
    let platforms: Vec<_> = targets.iter().map(|target| target.title()).collect();
    include_str!("text/readme.md")
        .replace("\r\n", "\n")
        .replace("{version}", env!("CARGO_PKG_VERSION"))
        .replace("{platforms}", &platforms.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::TemporaryFolder;

    /// As another machine would write it, but each library holds only its own path.
    fn write_part(workspace: &Workspace, zip: &Path, triple: &str, source: &str) -> Result<()> {
        let target = Target::parse(triple)?;
        let path = target.library(workspace)?;
        let files = Contents::from([(path.clone(), path.into_bytes())]);
        Package::with_manifest(files, source.into(), &[target]).write_zip(zip)
    }

    #[test]
    fn packages_of_the_same_source_merge() -> Result<()> {
        let workspace = Workspace::locate()?;
        let folder = TemporaryFolder::new("merge")?;
        let [x86, arm, stale] = ["x86", "arm", "stale"].map(|name| folder.0.join(name));
        let source = source::hash(&workspace)?;
        write_part(&workspace, &x86, "x86_64-unknown-linux-gnu", &source)?;
        write_part(&workspace, &arm, "aarch64-unknown-linux-gnu", &source)?;
        write_part(&workspace, &stale, "aarch64-unknown-linux-gnu", "0")?;
        let merge = |zips: [&PathBuf; 2]| {
            let zips = zips.map(PathBuf::clone).to_vec();
            Package::build(
                &workspace,
                &Options {
                    zips,
                    ..Options::default()
                },
            )
        };

        let files = merge([&x86, &arm])?.files;
        let libraries = Vec::from_iter(files.iter().filter(|(name, _)| name.starts_with("bin/")));
        assert_eq!(libraries.len(), 2);
        assert!(
            libraries
                .iter()
                .all(|(name, bytes)| name.as_bytes() == *bytes)
        );
        assert!(str::from_utf8(&files["README.md"])?.contains("Linux arm64, Linux x86_64"));
        assert_eq!(
            Manifest::parse(&files[manifest::FILE])?.files.len(),
            files.len() - 1
        );

        for (second, cause) in [(&stale, "other source code"), (&x86, "already comes")] {
            let error = merge([&x86, second]).err().context("it merged")?;
            assert!(format!("{error:#}").contains(cause), "{error:#}");
        }
        Ok(())
    }

    #[test]
    fn mistaken_options_are_refused() {
        for arguments in [&["--target"][..], &["--target", "windows"], &["a.zip"]] {
            assert!(Options::parse(arguments).is_err(), "{arguments:?}");
        }
    }
}
