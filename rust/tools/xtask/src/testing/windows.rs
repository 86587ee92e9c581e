//! `cargo xtask test --platform windows`: the Windows library, built here and run under Wine.

use anyhow::{Result, ensure};

use super::tally::Tally;
use super::{exit, in_engine, package, rust};
use crate::engine::assembled::Assembled;
use crate::files;
use crate::package::{Target, release};
use crate::setup::godot::Godot;
use crate::setup::{standard_library, windows_godot, wine};
use crate::workspace::{ADDON, Workspace};

const TARGET: Target = Target::WINDOWS_FROM_LINUX;

pub fn run(workspace: &Workspace, filter: &str, tally: &Tally) -> Result<()> {
    ensure!(
        cfg!(target_os = "linux"),
        "--platform windows takes Linux; on Windows, leave it out"
    );
    wine::prepare()?;
    if filter == "rust" || filter.is_empty() {
        run_rust(workspace, tally)?;
    }
    if filter != "rust" {
        run_in_godot(workspace, filter, tally)?;
    }
    ensure!(!tally.is_empty(), "no test matches `{filter}`");
    Ok(())
}

fn run_rust(workspace: &Workspace, tally: &Tally) -> Result<()> {
    let mut cargo = workspace.cargo(&["test", "--no-fail-fast", "--tests", "--workspace"]);
    // The tools run Cargo themselves.
    for name in ["worldloom", "worldloom-bench", "worldloom-fuzz", "xtask"] {
        cargo.args(["--exclude", name]);
    }
    cargo.args(["--target", TARGET.triple]);
    cargo.env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", "wine");
    cargo.envs([
        ("CARGO_PROFILE_DEV_DEBUG", "false"),
        ("CARGO_INCREMENTAL", "0"),
    ]);
    standard_library::provide(&mut cargo, TARGET.triple)?;
    release::use_mingw(&mut cargo)?;
    wine::configure(&mut cargo);
    rust::run_command(cargo, "", tally);
    Ok(())
}

fn run_in_godot(workspace: &Workspace, filter: &str, tally: &Tally) -> Result<()> {
    let (editor, template) = (Godot::find()?, windows_godot::template()?);
    let mut suites = in_engine::discover(workspace, filter, tally)?;
    suites.retain(in_engine::Suite::suits_wine);
    let exit_scripts = exit::discover(workspace, filter)?;
    if !suites.is_empty() || !exit_scripts.is_empty() {
        // This machine's editor imports the project, and the template then runs it.
        let mut assembled = Assembled::prepare(workspace, editor.clone(), "windows")?;
        let project = &mut assembled.project;
        let library = project.folder.join(ADDON).join(TARGET.library(workspace)?);
        files::write(&library, release::build(workspace, TARGET)?)?;
        project.godot.path.clone_from(&template);
        for suite in suites {
            suite.run(project, tally)?;
        }
        for script in exit_scripts {
            tally.record(&script, exit::run(project, &script));
        }
    }
    if package::FOLDER.contains(filter) {
        tally.record(
            package::FOLDER,
            package::run_for_windows(workspace, editor, &template),
        );
    }
    Ok(())
}
