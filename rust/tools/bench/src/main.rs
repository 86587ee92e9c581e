//! Prints benchmark results as Markdown tables.
//!
//! `worldloom-bench [FILTER]` runs the sections whose name contains `FILTER`, or all of them.

mod memory;
mod sections;
mod table;
mod timing;

use std::process::ExitCode;

use sections::SECTIONS;
use worldloom_noise::SimdLevel;

fn main() -> ExitCode {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let chosen: Vec<_> = SECTIONS
        .iter()
        .filter(|(name, _)| name.contains(&filter))
        .collect();
    if chosen.is_empty() {
        let names: Vec<_> = SECTIONS.iter().map(|(name, _)| *name).collect();
        eprintln!("no section matches \"{filter}\": try {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; use --release for figures worth keeping");
    }
    if let Some(level) = SimdLevel::available().last() {
        println!("SIMD level: {level:?}. Each time is the best of several runs.");
    }
    for (name, run) in chosen {
        println!("\n## {name}\n");
        run();
    }
    ExitCode::SUCCESS
}
