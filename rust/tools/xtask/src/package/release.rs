//! Builds the libraries that are shipped.

use std::env::consts::OS;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::target::Target;
use super::{glibc, macho, pe};
use crate::files::Contents;
use crate::library;
use crate::setup::zig::Zig;
use crate::setup::{standard_library, system};
use crate::workspace::{Workspace, env_path};

/// The libraries of `targets`, by their paths in the addon.
pub fn build_all(workspace: &Workspace, targets: &[Target]) -> Result<Contents> {
    let mut libraries = Contents::new();
    for &target in targets {
        let path = target.library(workspace)?;
        let mut bytes = build(workspace, target)
            .with_context(|| format!("cannot build {path} for {}", target.triple))?;
        if let Some(other_processor) = libraries.get(&path) {
            bytes = macho::join([other_processor, &bytes])?;
        }
        libraries.insert(path, bytes);
    }
    Ok(libraries)
}

pub fn build(workspace: &Workspace, target: Target) -> Result<Vec<u8>> {
    let mut cargo = library::cargo(workspace, "rustc");
    let mut folder = workspace.target.clone();
    // Without --target, everything but the last link is shared with `cargo xtask build`.
    if !target.is_host() {
        let triple = match target.os {
            "linux" => format!("{}.{}", target.triple, glibc::oldest()),
            _ => target.triple.to_owned(),
        };
        cargo.args(["--target", &triple]);
        standard_library::provide(&mut cargo, target.triple)?;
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
        "macos" => {
            let name = target.library(workspace)?.replace("bin/", "@rpath/");
            cargo.env("MACOSX_DEPLOYMENT_TARGET", macho::oldest());
            cargo.arg(format!("-Clink-arg=-Wl,-install_name,{name}"));
            // Room for the signature's command.
            cargo.arg("-Clink-arg=-Wl,-headerpad_max_install_names");
            if OS != "macos" {
                cargo = Zig::find()?.wrap(&cargo);
            }
        }
        _ if target.is_host() => {}
        _ => {
            ensure!(
                target == Target::WINDOWS_FROM_LINUX,
                "that takes Windows: use {} here",
                Target::WINDOWS_FROM_LINUX.triple
            );
            use_mingw(&mut cargo)?;
        }
    }
    let built = folder.join("release").join(target.built_name());
    let bytes = library::compile(workspace, cargo, &built)?;
    match target.os {
        "linux" => glibc::check(&bytes)?,
        "windows" => pe::check(&bytes)?,
        "macos" => return macho::finish(bytes),
        _ => {}
    }
    Ok(bytes)
}

pub fn use_mingw(cargo: &mut Command) -> Result<()> {
    system::require(&[system::MINGW])?;
    cargo.env(
        "CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER",
        "x86_64-w64-mingw32-gcc",
    );
    Ok(())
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
