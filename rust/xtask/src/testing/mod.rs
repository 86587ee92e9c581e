//! `cargo xtask test`.

mod exit;
mod in_engine;
mod package;
mod rust;
mod tally;
mod verdict;

use std::process::ExitCode;

use anyhow::Result;

use crate::engine::assembled::Assembled;
use crate::setup::godot::Godot;
use crate::workspace::Workspace;
use tally::Tally;

/// An empty filter runs everything.
pub fn run(workspace: &Workspace, filter: &str) -> ExitCode {
    let mut tally = Tally::default();
    let only_rust = if filter == "rust" {
        Some("")
    } else {
        filter.strip_prefix("rust:")
    };
    if let Some(rust_filter) = only_rust.or(filter.is_empty().then_some("")) {
        rust::run(workspace, rust_filter, &mut tally);
    }
    if only_rust.is_none()
        && let Err(error) = run_in_godot(workspace, filter, &mut tally)
    {
        tally.record("tests in Godot", Err(error));
    }
    // Rust tests must be built before they can be matched, so they are the last resort.
    if tally.is_empty() {
        rust::run(workspace, filter, &mut tally);
    }
    tally.finish()
}

fn run_in_godot(workspace: &Workspace, filter: &str, tally: &mut Tally) -> Result<()> {
    let suites = in_engine::discover(workspace, filter, tally)?;
    let exit_scripts = exit::discover(workspace, filter)?;
    if !suites.is_empty() || !exit_scripts.is_empty() {
        let assembled = Assembled::prepare(workspace, Godot::find()?, "test")?;
        for suite in &suites {
            suite.run(&assembled.project, tally)?;
        }
        for script in &exit_scripts {
            tally.record(script, exit::run(&assembled.project, script));
        }
    }
    if package::FOLDER.contains(filter) {
        tally.record(package::FOLDER, package::run(workspace, Godot::find()?));
    }
    Ok(())
}
