//! `cargo xtask lint`.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::engine::assembled::Assembled;
use crate::engine::project::ScriptRun;
use crate::process;
use crate::setup::{gdtoolkit, godot::Godot};
use crate::workspace::{ADDON, DEMO, Workspace};

/// Runs every check, so that one failure does not hide another.
pub fn run(workspace: &Workspace) -> Result<()> {
    let checks: [(&str, Check); 7] = [
        ("bindings", super::bindings::check),
        ("Godot 4.4", super::oldest_godot::check),
        ("rustfmt", |it| {
            process::run(&mut it.cargo(&["fmt", "--all", "--check"]))
        }),
        ("gdformat", |it| run_gdtoolkit(it, "gdformat", &["--check"])),
        ("gdlint", |it| run_gdtoolkit(it, "gdlint", &[])),
        ("clippy", clippy),
        ("Godot's script check", compile_scripts),
    ];
    let mut failed = Vec::new();
    for (name, check) in checks {
        match check(workspace) {
            Ok(()) => println!("ok    {name}"),
            Err(error) => {
                println!("FAIL  {name}\n{error:#}");
                failed.push(name);
            }
        }
    }
    ensure!(failed.is_empty(), "lint failed: {}", failed.join(", "));
    Ok(())
}

pub fn format(workspace: &Workspace) -> Result<()> {
    let rust = process::run(&mut workspace.cargo(&["fmt", "--all"]));
    run_gdtoolkit(workspace, "gdformat", &[]).and(rust)
}

type Check = fn(&Workspace) -> Result<()>;

/// Godot skips addons unless told otherwise: by `exclude_addons` until 4.5, then by
/// `directory_rules`.
const STRICT_TYPING: &str = "\
[debug]
gdscript/warnings/untyped_declaration=2
gdscript/warnings/exclude_addons=false
gdscript/warnings/directory_rules={}
";

fn clippy(workspace: &Workspace) -> Result<()> {
    let mut cargo = workspace.cargo(&["clippy", "--workspace", "--all-targets", "--keep-going"]);
    process::run(cargo.args(["--", "-D", "warnings"]))
}

fn run_gdtoolkit(workspace: &Workspace, tool: &str, options: &[&str]) -> Result<()> {
    let mut command = Command::new(gdtoolkit::tool(tool)?);
    command.current_dir(&workspace.root).args(options);
    process::run(command.args(scripts(workspace, &[ADDON, DEMO, "tests"])?))
}

fn compile_scripts(workspace: &Workspace) -> Result<()> {
    let demo_prefix = format!("{DEMO}/");
    let arguments = scripts(workspace, &[ADDON, DEMO])?
        .iter()
        .map(|path| format!("res://{}", path.strip_prefix(&demo_prefix).unwrap_or(path)))
        .collect();
    let assembled = Assembled::prepare(workspace, Godot::find()?, "lint")?;
    let run = ScriptRun {
        arguments,
        settings: STRICT_TYPING,
        ..ScriptRun::new("tests/harness/compile_scripts.gd")
    };
    assembled.project.run_cleanly(&run).map(drop)
}

fn scripts(workspace: &Workspace, folders: &[&str]) -> Result<Vec<String>> {
    let found = folders.iter().map(|folder| workspace.find(folder, ".gd"));
    Ok(found.collect::<Result<Vec<_>>>()?.concat())
}
