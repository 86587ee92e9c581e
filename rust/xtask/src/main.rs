//! `cargo xtask`: builds, runs, tests and packages Worldloom, and fetches what that needs.

mod archive;
mod commands;
mod engine;
mod files;
mod library;
mod process;
mod setup;
mod testing;
mod workspace;

use std::process::ExitCode;

use anyhow::{Result, bail};

use workspace::Workspace;

const HELP: &str = "\
Usage: cargo xtask COMMAND

Commands:
  build           Build the editor library and link the addon into godot_project/
  demo [ARGS]     Build and run the demo; with no display, save a picture of it instead.
                  ARGS go to the demo. With a `--` among them, those before it go to Godot.
  test [FILTER]   Run the Rust, in-engine, exit and package tests. FILTER runs those in
                  tests/ whose `file::name [variant]` contains it, or else Rust tests by
                  name. `rust` runs all Rust tests, and `rust:NAME` some.
  lint [--fix]    Run rustfmt, gdformat, gdlint, clippy and Godot's own script check.
                  --fix formats instead.
  bench [FILTER]  Run the Rust benchmarks and tests/bench/*_bench.gd. FILTER runs the
                  scripts whose path contains it, or else goes to the Rust benchmarks.
  package         Write dist/worldloom-VERSION.zip with this platform's libraries
  gallery [FILTER] [--renderer NAME]
                  Render pictures with forward_plus, mobile and gl_compatibility
  thumbnails [FILTER]
                  Render the editor dock's pictures of the presets into the addon

Environment:
  GODOT               The Godot 4.4+ editor. Default: one on PATH, else one is fetched.
  GODOT_DEBIAN_SUITE  The Debian suite that Godot is fetched from. Default: forky.
  WORLDLOOM_CACHE     Where fetched tools go. Default: worldloom/ in your cache folder.
  CARGO_TARGET_DIR    Where builds, test projects, logs and pictures go. Default: target/.

Hosts: Linux (x86_64, arm64), Windows (x86_64), macOS. Only Linux x86_64 is tested.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    run(&arguments).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

fn run(arguments: &[String]) -> Result<ExitCode> {
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let workspace = Workspace::locate()?;
    match arguments.as_slice() {
        [] | ["help" | "--help" | "-h", ..] | [_, "--help" | "-h"] => println!("{HELP}"),
        ["build"] => commands::build::run(&workspace)?,
        ["demo", rest @ ..] => commands::demo::run(&workspace, rest)?,
        ["test"] => return Ok(testing::run(&workspace, "")),
        ["test", filter] => return Ok(testing::run(&workspace, filter)),
        ["lint"] => commands::lint::run(&workspace)?,
        ["lint", "--fix"] => commands::lint::format(&workspace)?,
        ["bench"] => commands::bench::run(&workspace, "")?,
        ["bench", filter] => commands::bench::run(&workspace, filter)?,
        ["package"] => commands::package::run(&workspace)?,
        ["gallery", rest @ ..] => commands::gallery::run(&workspace, rest)?,
        ["thumbnails"] => commands::gallery::thumbnails(&workspace, "")?,
        ["thumbnails", filter] => commands::gallery::thumbnails(&workspace, filter)?,
        _ => bail!("`{}` is not a command\n\n{HELP}", arguments.join(" ")),
    }
    Ok(ExitCode::SUCCESS)
}
