//! Builds Godot's debug export template for Windows from Debian's sources, with MinGW. It has only
//! what headless tests need, and is not optimised, which keeps the build short.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{cache, debian, system};
use crate::{files, process};

const MODULES: &str = "csg gdscript gltf godot_physics_2d godot_physics_3d meshoptimizer navigation_3d noise regex zip";
const OPTIONS: &str = "platform=windows target=template_debug arch=x86_64 use_mingw=yes \
    optimize=none debug_symbols=no scu_build=yes scu_limit=24 warnings=no progress=no \
    modules_enabled_by_default=no disable_path_overrides=no disable_xr=yes windows_subsystem=console \
    vulkan=no opengl3=no d3d12=no sdl=no accesskit=no brotli=no builtin_certs=no builtin_pcre2_with_jit=no";

/// Debian leaves these out of Godot. Each is a folder of another package, and its place in Godot.
const LIBRARIES: [(&str, &str); 6] = [
    ("libpng1.6", "libpng"),
    ("libzstd/lib", "zstd"),
    ("mbedtls", "mbedtls"),
    ("pcre2", "pcre2"),
    ("recastnavigation", "recastnavigation"),
    ("zlib", "zlib"),
];
/// Files that the libraries' own builds would have put in place.
const CONFIGURED: [(&str, &str); 4] = [
    (
        "libpng/scripts/pnglibconf.h.prebuilt",
        "libpng/pnglibconf.h",
    ),
    ("pcre2/src/config.h.generic", "pcre2/src/config.h"),
    ("pcre2/src/pcre2.h.generic", "pcre2/src/pcre2.h"),
    (
        "pcre2/src/pcre2_chartables.c.dist",
        "pcre2/src/pcre2_chartables.c",
    ),
];
/// The parts of Mbed TLS that Godot's core calls.
const CRYPTO: &str = "AES_C BASE64_C CIPHER_MODE_CBC CIPHER_MODE_CFB CTR_DRBG_C ENTROPY_C MD_C MD5_C \
    NO_DEFAULT_ENTROPY_SOURCES PLATFORM_C SHA1_C SHA256_C";

/// A build that was cut short goes on where it was.
pub fn template() -> Result<PathBuf> {
    ensure!(
        debian::is_host(),
        "Godot for Windows is built only on Debian"
    );
    let folder = cache::entry(&format!("godot-windows-{}", debian::suite()), fetch)?;
    let program = folder.join("godot/bin/godot.windows.template_debug.x86_64.exe");
    let _lock = files::lock(&folder)?;
    // A link that was cut short leaves a broken program.
    let mark = folder.join("linked");
    if !mark.exists() {
        system::require(&[system::MINGW, "scons"])?;
        eprintln!(
            "Building Godot for Windows in {}. This is done once.",
            folder.display()
        );
        let mut scons = Command::new("scons");
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        scons
            .args(["--silent", &format!("--jobs={threads}")])
            .args(OPTIONS.split_whitespace());
        scons.args(
            MODULES
                .split(' ')
                .map(|name| format!("module_{name}_enabled=yes")),
        );
        process::run(scons.current_dir(folder.join("godot")))?;
        files::write(&mark, "")?;
    }
    Ok(program)
}

fn fetch(folder: &Path) -> Result<()> {
    eprintln!("Fetching Godot's sources into {}", folder.display());
    debian::sources(
        &debian::suite(),
        &["godot", "libzstd", "mbedtls", "recastnavigation"],
        folder,
    )?;
    debian::sources("bookworm", &["libpng1.6", "pcre2", "zlib"], folder)?;
    let third_party = folder.join("godot/thirdparty");
    for (from, to) in LIBRARIES {
        fs::rename(folder.join(from), third_party.join(to))
            .with_context(|| format!("cannot move {from}"))?;
    }
    for (from, to) in CONFIGURED {
        files::write(&third_party.join(to), files::read(&third_party.join(from))?)?;
    }
    // The build reads this file even when it leaves the certificates out.
    files::write(&third_party.join("certs/ca-bundle.crt"), "")?;
    // Godot lists the files of a newer PCRE2, which has split some of them.
    let listing = files::read_text(&folder.join("godot/modules/regex/SCsub"))?;
    for name in listing
        .split('"')
        .filter(|it| it.starts_with("pcre2_") && it.ends_with(".c"))
    {
        let path = third_party.join("pcre2/src").join(name);
        if !path.exists() {
            files::write(&path, "")?;
        }
    }
    let defines = String::from_iter(
        CRYPTO
            .split_whitespace()
            .map(|name| format!("#define MBEDTLS_{name}\n")),
    );
    let crypto = third_party.join("mbedtls");
    files::write(&crypto.join("include/godot_core_mbedtls_config.h"), defines)?;
    files::write(
        &crypto.join("library/godot_core_mbedtls_platform.c"),
        "#include \"platform.c\"\n#include \"platform_util.c\"\n",
    )
}
