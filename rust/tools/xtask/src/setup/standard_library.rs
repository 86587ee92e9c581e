//! Rust's standard library for another platform: as rustup has it, or else built from its source.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::cache;
use crate::process;

const SOURCE: &str = "lib/rustlib/src/rust/library";

/// Lets `cargo` build for `triple`. Call it before any `--` among the arguments.
pub fn provide(cargo: &mut Command, triple: &str) -> Result<()> {
    let sysroot = PathBuf::from(rustc(&["--print", "sysroot"])?);
    let is_installed = || {
        sysroot
            .join("lib/rustlib")
            .join(triple)
            .join("lib")
            .is_dir()
    };
    if is_installed() || (rustup(&["target", "add", triple]) && is_installed()) {
        return Ok(());
    }
    let source = source(&sysroot).with_context(|| {
        format!("there is no standard library for {triple}: run `rustup target add {triple}`")
    })?;
    // Building it is an unstable feature of Cargo, and so is naming its folder.
    cargo.env("RUSTC_BOOTSTRAP", "1").arg("-Zbuild-std");
    cargo.env("__CARGO_TESTS_ONLY_SRC_ROOT", source);
    Ok(())
}

fn source(sysroot: &Path) -> Result<PathBuf> {
    if sysroot.join(SOURCE).is_dir() {
        return Ok(sysroot.join(SOURCE));
    }
    let description = rustc(&["--version"])?;
    let version = description
        .split(' ')
        .nth(1)
        .context("rustc printed no version")?;
    let folder = cache::entry(&format!("rust-src-{version}"), |folder| {
        eprintln!(
            "Fetching the source of Rust's standard library into {}",
            folder.display()
        );
        let mut mamba = Command::new("micromamba");
        mamba.args([
            "create",
            "--yes",
            "--quiet",
            "--no-deps",
            "--channel",
            "conda-forge",
            "--prefix",
        ]);
        process::run(
            mamba
                .arg(folder.join("root"))
                .arg(format!("rust-src={version}")),
        )
        .context("rustup cannot fetch it, and neither can micromamba")
    })?;
    Ok(folder.join("root").join(SOURCE))
}

fn rustc(arguments: &[&str]) -> Result<String> {
    process::output(Command::new("rustc").args(arguments))
}

fn rustup(arguments: &[&str]) -> bool {
    let mut rustup = Command::new("rustup");
    process::output(rustup.env("RUSTUP_MAX_RETRIES", "0").args(arguments)).is_ok()
}
