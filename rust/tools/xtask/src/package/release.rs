//! Builds the libraries that are shipped.

use std::env::consts::OS;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::glibc;
use super::target::Target;
use crate::files::{self, Contents, TemporaryFolder};
use crate::library;
use crate::process;
use crate::setup::zig::Zig;
use crate::workspace::{Workspace, env_path};

/// The libraries of `targets`, by their paths in the addon.
pub fn build_all(workspace: &Workspace, targets: &[Target]) -> Result<Contents> {
    let mut libraries = Contents::new();
    for &target in targets {
        let path = target.library(workspace)?;
        let mut bytes = build(workspace, target)
            .with_context(|| format!("cannot build {path} for {}", target.triple))?;
        if let Some(other_processor) = libraries.get(&path) {
            bytes = join_for_macos([other_processor, &bytes])?;
        }
        libraries.insert(path, bytes);
    }
    Ok(libraries)
}

fn build(workspace: &Workspace, target: Target) -> Result<Vec<u8>> {
    let mut cargo = library::cargo(workspace, "rustc");
    let mut folder = workspace.target.clone();
    // Without --target, everything but the last link is shared with `cargo xtask build`.
    if !target.is_host() {
        let triple = match target.os {
            "linux" => format!("{}.{}", target.triple, glibc::oldest()),
            _ => target.triple.to_owned(),
        };
        cargo.args(["--target", &triple]);
        folder.push(target.triple);
    }
    cargo.args(["--", "-Cstrip=symbols"]);
    match target.os {
        "linux" if target.is_host() => {
            let zig_target = format!(
                "{}.{}",
                target.triple.replace("-unknown", ""),
                glibc::oldest()
            );
            Zig::find()?.link_with(&mut cargo, &zig_target)?;
        }
        "linux" => cargo = Zig::find()?.wrap(&cargo),
        "android" => use_ndk(&mut cargo, target)?,
        os => ensure!(
            os == OS,
            "that takes a machine with {os}: package there, then pass the zip to --merge"
        ),
    }
    let built = folder.join("release").join(target.built_name());
    let bytes = library::compile(workspace, cargo, &built)?;
    if target.os == "linux" {
        glibc::check(&bytes)?;
    }
    Ok(bytes)
}

/// Android 7, the oldest that Godot 4.5 runs on.
const ANDROID_API: u32 = 24;

fn use_ndk(cargo: &mut Command, target: Target) -> Result<()> {
    let ndk = env_path("ANDROID_NDK_HOME").context("set ANDROID_NDK_HOME to the Android NDK")?;
    // The NDK names its folder x86_64 on Apple silicon too.
    let host = if OS == "macos" { "darwin" } else { OS };
    let tools = ndk.join(format!("toolchains/llvm/prebuilt/{host}-x86_64/bin"));
    let ending = if cfg!(windows) { ".cmd" } else { "" };
    let clang = tools.join(format!("{}{ANDROID_API}-clang{ending}", target.triple));
    ensure!(
        clang.is_file(),
        "ANDROID_NDK_HOME holds no {}",
        clang.display()
    );

    let triple = target.triple.replace('-', "_");
    cargo.env(format!("CC_{triple}"), &clang);
    cargo.env(format!("AR_{triple}"), tools.join("llvm-ar"));
    cargo.env(
        format!("CARGO_TARGET_{}_LINKER", triple.to_uppercase()),
        &clang,
    );
    // Newer devices have pages of 16 KB.
    cargo.arg("-Clink-arg=-Wl,-z,max-page-size=16384");
    Ok(())
}

/// One universal library from one for each processor.
fn join_for_macos(libraries: [&[u8]; 2]) -> Result<Vec<u8>> {
    let temporary = TemporaryFolder::new("lipo")?;
    let mut lipo = Command::new("lipo");
    for (index, bytes) in libraries.iter().enumerate() {
        let part = temporary.0.join(format!("{index}.dylib"));
        files::write(&part, bytes)?;
        lipo.arg(part);
    }
    let joined = temporary.0.join("universal.dylib");
    process::run(lipo.args(["-create", "-output"]).arg(&joined))?;
    files::read(&joined)
}
