//! Zig, which can link against any version of glibc, and cargo-zigbuild, which fits it to rustc.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::python;
use crate::files;

pub struct Zig {
    folder: PathBuf,
}

impl Zig {
    pub fn find() -> Result<Self> {
        let packages = [
            format!("ziglang=={ZIG_VERSION}"),
            format!("cargo-zigbuild=={ZIGBUILD_VERSION}"),
        ];
        let name = format!("zig-{ZIG_VERSION}-zigbuild-{ZIGBUILD_VERSION}");
        let folder = python::environment(&name, &packages)?;
        Ok(Self { folder })
    }

    /// `cargo` as cargo-zigbuild runs it, with zig as its C compiler and its linker.
    pub fn wrap(&self, cargo: &Command) -> Command {
        let mut command = Command::new(self.zigbuild());
        command.args(cargo.get_args());
        command.envs(
            cargo
                .get_envs()
                .filter_map(|(name, value)| Some((name, value?))),
        );
        if let Some(folder) = cargo.get_current_dir() {
            command.current_dir(folder);
        }
        self.configure(&mut command);
        command
    }

    /// Makes zig the linker of the last crate alone. `cargo` is `cargo rustc … --`, on Unix, and
    /// `target` is zig's name, such as `x86_64-linux-gnu.2.28`.
    pub fn link_with(&self, cargo: &mut Command, target: &str) -> Result<()> {
        // rustc guesses the kind of linker from this name.
        let linker = self.folder.join(target).join("cc");
        let script = format!("#!/bin/sh\nexec \"$ZIGBUILD\" zig cc -- -target {target} \"$@\"\n");
        files::write(&linker, script)?;
        #[cfg(unix)]
        std::fs::set_permissions(&linker, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
        cargo.arg(format!("-Clinker={}", linker.display()));
        self.configure(cargo.env("ZIGBUILD", self.zigbuild()));
        Ok(())
    }

    fn zigbuild(&self) -> PathBuf {
        python::program(&self.folder, "cargo-zigbuild")
    }

    fn configure(&self, command: &mut Command) {
        let python = python::program(&self.folder, "python");
        command.env("CARGO_ZIGBUILD_PYTHON_PATH", python);
        command.env("CARGO_ZIGBUILD_CACHE_DIR", self.folder.join("cache"));
        command.env("ZIG_GLOBAL_CACHE_DIR", self.folder.join("cache"));
    }
}

const ZIG_VERSION: &str = "0.15.2";
const ZIGBUILD_VERSION: &str = "0.24.1";
