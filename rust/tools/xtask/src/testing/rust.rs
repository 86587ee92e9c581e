//! The tests of the crates that need no engine.

use std::time::Duration;

use anyhow::{Result, bail, ensure};

use super::tally::Tally;
use crate::workspace::Workspace;
use crate::{files, process};

pub fn run(workspace: &Workspace, filter: &str, tally: &Tally) {
    if let Err(error) = run_cargo(workspace, filter, tally) {
        tally.record(NAME, Err(error));
    }
}

const NAME: &str = "Rust tests";
const LIMIT: Duration = Duration::from_secs(30 * 60);

fn run_cargo(workspace: &Workspace, filter: &str, tally: &Tally) -> Result<()> {
    let mut cargo = workspace.cargo(&["test", "--workspace", "--exclude", "worldloom"]);
    cargo.arg("--no-fail-fast");
    if !filter.is_empty() || !has_doctests(workspace)? {
        cargo.arg("--tests");
    }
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

fn has_doctests(workspace: &Workspace) -> Result<bool> {
    for file in workspace.find("rust", ".rs")? {
        if has_example(&files::read_text(&workspace.root.join(file))?) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn has_example(source: &str) -> bool {
    let docs = source.lines().map(str::trim);
    let docs = docs.filter_map(|line| line.strip_prefix("///").or(line.strip_prefix("//!")));
    let mut openings = docs
        .filter_map(|line| line.trim().strip_prefix("```"))
        .step_by(2);
    openings.any(|language| !["text", "gdscript", "json", "ignore"].contains(&language))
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
    fn a_drawing_is_not_an_example() {
        let drawing = "/// ```text\n/// +-+\n/// ```\n";
        assert!(!has_example(drawing));
        assert!(has_example(&format!("{drawing}//! ```\n//! f();\n//! ```")));
    }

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
