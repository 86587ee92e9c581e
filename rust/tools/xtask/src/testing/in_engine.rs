//! Finds and runs the `test_*` methods of tests/**/*_test.gd.

use std::time::Duration;

use anyhow::{Result, anyhow, ensure};

use super::tally::Tally;
use super::{gltf, verdict};
use crate::engine::header::Header;
use crate::engine::log;
use crate::engine::project::{DEFAULT_LIMIT, Project, ScriptRun};
use crate::engine::variant::{Physics, Variant};
use crate::files;
use crate::workspace::Workspace;

/// The chosen tests of one file in one variant, which share a Godot process.
pub struct Suite {
    file: String,
    variant: Variant,
    in_editor: bool,
    tests: Vec<String>,
    limit_per_test: Duration,
}

/// A file that cannot be run is recorded as a failure.
pub fn discover(workspace: &Workspace, filter: &str, tally: &Tally) -> Result<Vec<Suite>> {
    let mut suites = Vec::new();
    for file in workspace.find("tests", "_test.gd")? {
        let source = files::read_text(&workspace.root.join(&file))?;
        match suites_of(&file, &source, filter) {
            Ok(found) => suites.extend(found),
            Err(error) if file.contains(filter) || source.contains(filter) => {
                tally.record(&file, Err(error));
            }
            Err(_) => {}
        }
    }
    Ok(suites)
}

impl Suite {
    pub fn is_quick(&self) -> bool {
        !(self.opens_window() || self.in_editor || self.file.starts_with("tests/demo/"))
    }

    /// The Windows template that is built here has neither Jolt nor the editor's file formats.
    pub fn suits_wine(&self) -> bool {
        self.is_quick()
            && self.variant.physics != Some(Physics::Jolt)
            && !self.file.starts_with("tests/bake/")
    }

    pub fn run(&self, project: &Project, tally: &Tally) -> Result<()> {
        let mut remaining = self.tests.as_slice();
        // A crash or a time-out ends the process; the tests after it get a new one.
        while !remaining.is_empty() {
            let scratch = project.home.join("scratch");
            files::empty_folder(&scratch)?;
            let mut arguments = vec![
                format!("--file=res://{}", self.file),
                format!("--tests={}", remaining.join(",")),
                format!("--scratch={}", project.own_path(&scratch)),
            ];
            arguments.extend(
                self.variant
                    .physics
                    .map(|it| format!("--physics={}", it.name())),
            );
            let transcript = project.run(&ScriptRun {
                arguments,
                variant: self.variant,
                in_editor: self.in_editor,
                limit: self.limit_per_test,
                window_size: if self.in_editor {
                    "1600x900"
                } else {
                    "640x360"
                },
                ..ScriptRun::new(if self.in_editor {
                    EDITOR_RUNNER
                } else {
                    RUNNER
                })
            })?;

            let mut verdict = verdict::judge(&transcript);
            verdict
                .outside_tests
                .extend(self.variant.renderer_complaint(&transcript.lines));
            let validated = gltf::validate(&scratch);
            // Keeps the results of one process together.
            let _output = std::io::stdout().lock();
            for test in &verdict.tests {
                tally.record(&self.title(&test.name), log::require_none(&test.complaints));
                test.printed
                    .iter()
                    .for_each(|line| println!("      | {line}"));
            }
            if let Some(outcome) = validated {
                tally.record(&self.title("(glTF validator)"), outcome);
            }
            if !verdict.outside_tests.is_empty() {
                tally.record(
                    &self.title(OUTSIDE),
                    log::require_none(&verdict.outside_tests),
                );
            }
            if verdict.tests.is_empty() {
                if verdict.outside_tests.is_empty() {
                    tally.record(&self.title(OUTSIDE), Err(anyhow!("no test started")));
                }
                break;
            }
            remaining = remaining.get(verdict.tests.len()..).unwrap_or_default();
        }
        Ok(())
    }

    pub fn opens_window(&self) -> bool {
        self.variant.renderer.is_some()
    }

    fn title(&self, test: &str) -> String {
        title(&self.file, test, self.variant)
    }
}

const RUNNER: &str = "tests/harness/runner.gd";
const EDITOR_RUNNER: &str = "tests/harness/file_runner.gd";
/// Stands for a test's name when none was running.
const OUTSIDE: &str = "(start or exit)";

fn suites_of(file: &str, source: &str, filter: &str) -> Result<Vec<Suite>> {
    let header = Header::parse(source)?;
    let names: Vec<&str> = source
        .lines()
        .filter_map(|line| Some(line.strip_prefix("func ")?.split_once('(')?.0.trim()))
        .filter(|name| name.starts_with("test_"))
        .collect();
    ensure!(!names.is_empty(), "it has no `func test_*()`");
    let suites = header.variants.iter().map(|&variant| {
        let chosen = names
            .iter()
            .filter(|name| title(file, name, variant).contains(filter));
        Suite {
            file: file.to_owned(),
            variant,
            in_editor: header.in_editor,
            tests: chosen.map(ToString::to_string).collect(),
            limit_per_test: header.timeout.unwrap_or(DEFAULT_LIMIT),
        }
    });
    Ok(suites.filter(|suite| !suite.tests.is_empty()).collect())
}

fn title(file: &str, test: &str, variant: Variant) -> String {
    format!("{file}::{test}{}", variant.suffix())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_filter_matches_the_file_the_name_or_the_variant() {
        let source = "# physics: godot, jolt\nfunc test_ray():\nfunc helper():\nfunc test_fall():";
        let counts = |filter| -> Vec<usize> {
            let suites = suites_of("tests/body_test.gd", source, filter).unwrap();
            suites.iter().map(|suite| suite.tests.len()).collect()
        };
        assert_eq!(counts("body"), [2, 2]);
        assert_eq!(counts("ray"), [1, 1]);
        assert_eq!(counts("jolt"), [2]);
        assert!(counts("helper").is_empty());
    }

    #[test]
    fn a_file_with_no_tests_is_refused() {
        assert!(suites_of("tests/a_test.gd", "func tset_a():", "").is_err());
    }
}
