//! `cargo xtask test`.

mod demo;
mod exit;
mod gltf;
mod in_engine;
mod lanes;
mod package;
mod rust;
mod tally;
mod verdict;
mod windows;

use std::process::ExitCode;

use anyhow::{Result, bail};

use crate::setup::godot::Godot;
use crate::workspace::Workspace;
use lanes::Job;
use tally::Tally;

pub fn run(workspace: &Workspace, arguments: &[&str]) -> Result<ExitCode> {
    let tally = Tally::default();
    let (filter, may_draw) = match *arguments {
        ["--platform", "windows", ref rest @ ..] | [ref rest @ .., "--platform", "windows"]
            if rest.len() < 2 =>
        {
            windows::run(workspace, rest.first().unwrap_or(&""), &tally)?;
            return Ok(tally.finish());
        }
        [] => ("", true),
        ["--headless"] => ("", false),
        [filter] => (filter, true),
        [filter, "--headless"] | ["--headless", filter] => (filter, false),
        _ => bail!("usage: cargo xtask test [FILTER] [--headless | --platform windows]"),
    };
    if filter == "quick" {
        return quick(workspace, tally);
    }
    if filter.starts_with("worldloom-") {
        rust::run_crate(workspace, filter, &tally);
        return Ok(tally.finish());
    }
    let only_rust = if filter == "rust" {
        Some("")
    } else {
        filter.strip_prefix("rust:")
    };
    if let Some(rust_filter) = only_rust.or(filter.is_empty().then_some("")) {
        rust::run(workspace, rust_filter, &tally);
    }
    if only_rust.is_none()
        && let Err(error) = run_in_godot(workspace, filter, may_draw, &tally)
    {
        tally.record("tests in Godot", Err(error));
    }
    // Rust tests must be built before they can be matched, so they are the last resort.
    if tally.is_empty() {
        rust::run(workspace, filter, &tally);
    }
    Ok(tally.finish())
}

/// The Rust tests, and the in-engine tests that need neither a window, the editor nor the demo.
fn quick(workspace: &Workspace, tally: Tally) -> Result<ExitCode> {
    rust::run_without_examples(workspace, &tally);
    let suites = in_engine::discover(workspace, "", &tally)?.into_iter();
    let jobs = suites.filter(in_engine::Suite::is_quick).map(Job::Suite);
    lanes::run(workspace, jobs.collect(), &tally)?;
    Ok(tally.finish())
}

fn run_in_godot(workspace: &Workspace, filter: &str, may_draw: bool, tally: &Tally) -> Result<()> {
    let suites = in_engine::discover(workspace, filter, tally)?.into_iter();
    let suites = suites.filter(|suite| may_draw || !suite.opens_window());
    let exit_scripts = exit::discover(workspace, filter)?.into_iter();
    let jobs = exit_scripts
        .map(Job::ExitScript)
        .chain(suites.map(Job::Suite));
    lanes::run(workspace, jobs.collect(), tally)?;
    if demo::NAME.contains(filter) {
        tally.record(demo::NAME, demo::run(workspace, Godot::find()?));
    }
    // Last, because it links the library anew, and any test after it would link it back.
    if package::FOLDER.contains(filter) {
        tally.record(package::FOLDER, package::run(workspace, Godot::find()?));
    }
    Ok(())
}
