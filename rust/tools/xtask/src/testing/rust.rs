//! The tests of the crates that need no engine.

use std::process::Command;
use std::time::Duration;

use anyhow::{Result, bail, ensure};

use super::tally::Tally;
use crate::process;
use crate::workspace::Workspace;

/// With no `filter`, the examples in doc comments run too.
pub fn run(workspace: &Workspace, filter: &str, tally: &Tally) {
    let kinds = (!filter.is_empty()).then_some("--tests");
    run_chosen(workspace, &[&ALL, kinds.as_slice()].concat(), filter, tally);
}

pub fn run_without_examples(workspace: &Workspace, tally: &Tally) {
    run_chosen(workspace, &[&ALL[..], &["--tests"]].concat(), "", tally);
}

pub fn run_crate(workspace: &Workspace, name: &str, tally: &Tally) {
    run_chosen(workspace, &["--package", name], "", tally);
}

fn run_chosen(workspace: &Workspace, choice: &[&str], filter: &str, tally: &Tally) {
    let mut cargo = workspace.cargo(&["test", "--no-fail-fast"]);
    cargo.args(choice);
    run_command(cargo, filter, tally);
}

/// `cargo` is a `cargo test` that says what to build.
pub fn run_command(cargo: Command, filter: &str, tally: &Tally) {
    if let Err(error) = run_cargo(cargo, filter, tally) {
        tally.record(NAME, Err(error));
    }
}

const ALL: [&str; 3] = ["--workspace", "--exclude", "worldloom"];
const NAME: &str = "Rust tests";
const LIMIT: Duration = Duration::from_secs(30 * 60);

fn run_cargo(mut cargo: Command, filter: &str, tally: &Tally) -> Result<()> {
    cargo.args(["--", if filter.is_empty() { "--quiet" } else { filter }]);
    let transcript = process::watch(cargo, LIMIT, |line, _| {
        if !line.is_empty() {
            println!("{line}");
        }
    })?;
    let (passed, failed) = totals(&transcript.lines);
    tally.add(NAME, passed, failed);
    if let (Some(complaint), 0) = (transcript.ending.complaint(), failed) {
        bail!("cargo test: {complaint}");
    }
    ensure!(passed + failed > 0, "no test matches `{filter}`");
    Ok(())
}

fn totals(lines: &[String]) -> (usize, usize) {
    let total = |label: &str| {
        let results = lines
            .iter()
            .filter(|line| line.starts_with("test result: "));
        results
            .filter_map(|line| {
                line.split_once(label)?
                    .0
                    .rsplit(' ')
                    .next()?
                    .parse::<usize>()
                    .ok()
            })
            .sum()
    };
    (total(" passed;"), total(" failed;"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_summed() {
        let lines = [
            "test result: ok. 12 passed; 0 failed; 0 ignored",
            "test a ... 5 passed; ok",
            "test result: FAILED. 3 passed; 2 failed; 0 ignored",
        ];
        assert_eq!(totals(&lines.map(String::from)), (15, 2));
    }
}
