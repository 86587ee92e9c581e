//! `cargo xtask soak`.

use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};

use crate::engine::assembled::Assembled;
use crate::engine::project::{DEFAULT_LIMIT, ScriptRun};
use crate::setup::godot::Godot;
use crate::workspace::Workspace;

/// Runs every tests/soak/*_soak.gd at once, each in a Godot of its own.
pub fn run(workspace: &Workspace, minutes: &str) -> Result<()> {
    let parsed = minutes.parse::<u16>().ok().filter(|&minutes| minutes > 0);
    let minutes = parsed
        .with_context(|| format!("MINUTES must be a whole number above 0, not `{minutes}`"))?;
    let scripts = workspace.find("tests/soak", "_soak.gd")?;
    let projects = (0..scripts.len())
        .map(|index| Assembled::prepare(workspace, Godot::find()?, &format!("soak/{index}")))
        .collect::<Result<Vec<_>>>()?;
    let soak = |script: &String, assembled: &Assembled| {
        let run = ScriptRun {
            arguments: vec![minutes.to_string()],
            limit: Duration::from_mins(minutes.into()) + DEFAULT_LIMIT,
            echo: true,
            ..ScriptRun::new(script)
        };
        let transcript = assembled.project.run_cleanly(&run);
        transcript.map(drop).context(script.clone())
    };
    thread::scope(|scope| {
        let pairs = scripts.iter().zip(&projects);
        let runs = Vec::from_iter(pairs.map(|(script, it)| scope.spawn(move || soak(script, it))));
        runs.into_iter()
            .try_for_each(|run| run.join().map_err(|_| anyhow!("xtask panicked"))?)
    })
}
