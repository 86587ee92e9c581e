//! Judges in-engine tests from Godot's output, since scripts cannot see errors before Godot 4.5.
//!
//! The harness prints these among the engine's own lines:
//!
//! ```text
//! @@ begin NAME
//! @@ expect PART
//! @@ fail MESSAGE
//! @@ end NUMBER_OF_CHECKS
//! ```

use std::collections::HashSet;

use crate::engine::log::{self, Problem, marker};
use crate::process::Transcript;

#[derive(Default)]
pub struct Verdict {
    /// Those that started, in order.
    pub tests: Vec<TestVerdict>,
    /// What went wrong while no test ran, such as a parse error or a leak report.
    pub outside_tests: Vec<String>,
}

pub struct TestVerdict {
    pub name: String,
    /// Empty if the test passed.
    pub complaints: Vec<String>,
    /// The test's ordinary output.
    pub printed: Vec<String>,
}

pub fn judge(transcript: &Transcript) -> Verdict {
    let mut verdict = Verdict::default();
    let mut ending = log::ending_complaint(transcript);
    let mut rest = transcript.lines.as_slice();
    loop {
        let (outside, from_begin) = split_at_marker(rest, "begin");
        let problems = log::problems(outside).into_iter();
        verdict.outside_tests.extend(
            problems
                .map(|problem| problem.text)
                .chain(failures(outside)),
        );
        let Some((begin, after_begin)) = from_begin.split_first() else {
            break;
        };
        let (body, from_end) = split_at_marker(after_begin, "end");
        let mut test = judge_test(marker(begin, "begin").unwrap_or_default(), body);
        match from_end.first().and_then(|line| marker(line, "end")) {
            Some("0") if test.complaints.is_empty() => {
                test.complaints.push("it made no check".into())
            }
            Some(_) => {}
            None => {
                let cause = ending.take();
                test.complaints
                    .push(cause.unwrap_or_else(|| "Godot quit before it ended".into()));
            }
        }
        verdict.tests.push(test);
        rest = from_end;
    }
    verdict.outside_tests.extend(ending);
    verdict
}

const MAX_PRINTED_LINES: usize = 200;

fn split_at_marker<'a>(lines: &'a [String], kind: &str) -> (&'a [String], &'a [String]) {
    let position = lines.iter().position(|line| marker(line, kind).is_some());
    lines.split_at(position.unwrap_or(lines.len()))
}

fn failures(lines: &[String]) -> impl Iterator<Item = String> {
    lines
        .iter()
        .filter_map(|line| marker(line, "fail"))
        .map(String::from)
}

fn judge_test(name: &str, lines: &[String]) -> TestVerdict {
    let problems = log::problems(lines);
    let expected: Vec<(usize, &str)> = lines
        .iter()
        .enumerate()
        .filter_map(|(index, line)| Some((index, marker(line, "expect")?)))
        .collect();
    let meets =
        |problem: &Problem, (index, part)| index < problem.start && problem.is_excused_by(part);

    let mut complaints: Vec<String> = failures(lines).collect();
    for problem in &problems {
        if !expected
            .iter()
            .any(|&expectation| meets(problem, expectation))
        {
            complaints.push(problem.text.clone());
        }
    }
    for (index, part) in expected {
        if !problems.iter().any(|problem| meets(problem, (index, part))) {
            complaints.push(format!(
                "no error or warning containing \"{part}\" followed"
            ));
        }
    }

    let reported: HashSet<&str> = problems
        .iter()
        .flat_map(|problem| problem.text.lines())
        .collect();
    let printed = lines.iter().filter(|line| {
        !line.is_empty() && !log::is_marker(line) && !reported.contains(line.as_str())
    });
    let printed = printed.take(MAX_PRINTED_LINES).cloned().collect();
    TestVerdict {
        name: name.to_owned(),
        complaints,
        printed,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::Ending;

    fn judged(log: &str, ending: Ending) -> Verdict {
        judge(&Transcript {
            lines: log.lines().map(String::from).collect(),
            ending,
        })
    }

    fn passes(log: &str) -> Vec<bool> {
        let tests = judged(log, Ending::Success).tests;
        tests
            .iter()
            .map(|test| test.complaints.is_empty())
            .collect()
    }

    #[test]
    fn a_clean_test_passes_and_keeps_its_output() {
        let verdict = judged("Godot\n@@ begin a\nhello\n@@ end 1", Ending::Success);
        assert!(verdict.outside_tests.is_empty() && verdict.tests[0].complaints.is_empty());
        assert_eq!(verdict.tests[0].printed, ["hello"]);
    }

    #[test]
    fn a_failure_belongs_to_its_own_test() {
        for line in [
            "@@ fail no",
            "ERROR: x",
            "WARNING: x",
            "SCRIPT ERROR: x",
            "@@ expect x",
        ] {
            let log = format!("@@ begin a\n{line}\n@@ end 1\n@@ begin b\n@@ end 1");
            assert_eq!(passes(&log), [false, true], "{line}");
        }
    }

    #[test]
    fn a_test_must_check_something_and_end() {
        assert_eq!(passes("@@ begin a\n@@ end 0\n@@ begin b"), [false, false]);
    }

    #[test]
    fn an_expectation_excuses_matching_errors_in_its_own_test() {
        let expecting = "@@ begin a\n@@ expect size\nERROR: bad size\nWARNING: size\n";
        assert_eq!(passes(&format!("{expecting}@@ end 1")), [true]);
        assert_eq!(
            passes(&format!("{expecting}ERROR: seed\n@@ end 1")),
            [false]
        );
        let log = format!("{expecting}@@ end 1\n@@ begin b\nERROR: size\n@@ end 1");
        assert_eq!(passes(&log), [true, false]);
    }

    #[test]
    fn an_expected_error_must_follow() {
        assert_eq!(
            passes("@@ begin a\nERROR: size\n@@ expect size\n@@ end 1"),
            [false]
        );
        let twice = "@@ begin a\n@@ expect size\nERROR: size\n@@ expect size\n@@ end 2";
        assert_eq!(passes(twice), [false]);
    }

    #[test]
    fn a_crash_without_a_message_fails_the_running_test() {
        let verdict = judged("@@ begin a", Ending::Failure(Default::default()));
        assert!(verdict.tests[0].complaints[0].contains("the process ended"));
    }

    #[test]
    fn a_time_out_belongs_to_the_running_test() {
        let verdict = judged("@@ begin a\n@@ end 1\n@@ begin b", Ending::TimedOut);
        assert!(verdict.tests[0].complaints.is_empty() && verdict.outside_tests.is_empty());
        assert!(verdict.tests[1].complaints[0].contains("timed out"));
    }

    #[test]
    fn trouble_before_and_after_the_tests_is_reported() {
        let log = "@@ fail wrong engine\n@@ begin a\n@@ end 1\nWARNING: instances leaked at exit";
        assert_eq!(judged(log, Ending::TimedOut).outside_tests.len(), 3);
    }
}
