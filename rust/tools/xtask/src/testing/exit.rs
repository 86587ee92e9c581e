//! Runs each tests/exit/*_exit.gd many times, because a crash on exit is a matter of timing.

use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::engine::log;
use crate::engine::project::{Project, ScriptRun};
use crate::workspace::Workspace;

pub fn discover(workspace: &Workspace, filter: &str) -> Result<Vec<String>> {
    let mut scripts = workspace.find("tests/exit", "_exit.gd")?;
    scripts.retain(|script| script.contains(filter));
    Ok(scripts)
}

pub fn run(project: &Project, script: &str) -> Result<()> {
    for round in 0..ROUNDS {
        run_round(project, script, round).with_context(|| format!("with --round={round}"))?;
    }
    Ok(())
}

const ROUNDS: u32 = 20;

fn run_round(project: &Project, script: &str, round: u32) -> Result<()> {
    let transcript = project.run_cleanly(&ScriptRun {
        arguments: vec![format!("--round={round}")],
        limit: Duration::from_secs(30),
        ..ScriptRun::new(script)
    })?;
    let mut lines = transcript.lines.iter();
    ensure!(
        lines.any(|line| log::marker(line, "quit").is_some()),
        "it never printed `@@ quit`"
    );
    Ok(())
}
