//! `cargo xtask bench`. Standard output is Markdown.

use std::env::{self, consts};
use std::process::Command;
use std::{fs, thread};

use anyhow::{Context, Result};

use crate::engine::assembled::Assembled;
use crate::engine::header::Header;
use crate::engine::project::{LONG_LIMIT, ScriptRun};
use crate::setup::godot::Godot;
use crate::workspace::Workspace;
use crate::{files, process};

/// A filter that names a script runs only that. Any other goes to the Rust benchmarks.
pub fn run(workspace: &Workspace, filter: &str) -> Result<()> {
    let mut scripts = workspace.find("tests/bench", "_bench.gd")?;
    scripts.retain(|script| script.contains(filter));
    println!("{}\n", machine());
    if filter.is_empty() || scripts.is_empty() {
        let mut cargo = workspace.cargo(&["run", "--release", "--package", "worldloom-bench"]);
        process::run(cargo.arg("--").args((!filter.is_empty()).then_some(filter)))?;
    }
    if !scripts.is_empty() {
        run_scripts(workspace, &scripts)?;
    }
    Ok(())
}

fn run_scripts(workspace: &Workspace, scripts: &[String]) -> Result<()> {
    let assembled = Assembled::prepare(workspace, Godot::find()?, "bench")?;
    let project = &assembled.project;
    for script in scripts {
        let source = files::read_text(&workspace.root.join(script))?;
        let header = Header::parse(&source).with_context(|| script.clone())?;
        for variant in header.variants {
            let title = format!("`{script}`{}", variant.suffix());
            println!("\n{title} in Godot {}:\n", project.godot.version);
            let run = ScriptRun {
                variant,
                limit: header.timeout.unwrap_or(LONG_LIMIT),
                echo: true,
                ..ScriptRun::new(script)
            };
            project.run_cleanly(&run).context(title)?;
        }
    }
    Ok(())
}

fn machine() -> String {
    let processor = processor().unwrap_or_else(|| "unknown processor".into());
    let threads = thread::available_parallelism().map_or(1, usize::from);
    format!(
        "Machine: {processor}, {threads} threads, {} {}.",
        consts::OS,
        consts::ARCH
    )
}

fn processor() -> Option<String> {
    match consts::OS {
        "windows" => env::var("PROCESSOR_IDENTIFIER").ok(),
        "macos" => {
            process::output(Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"])).ok()
        }
        _ => {
            let description = fs::read_to_string("/proc/cpuinfo").ok()?;
            let line = description
                .lines()
                .find(|line| line.starts_with("model name"))?;
            Some(line.split_once(':')?.1.trim().to_owned())
        }
    }
}
