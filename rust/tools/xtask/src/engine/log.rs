//! Finds the errors, warnings, panics and crashes in Godot's output.

use anyhow::{Result, ensure};

use crate::process::Transcript;

/// One message, with the lines that say where it came from.
#[derive(Debug)]
pub struct Problem {
    pub text: String,
    /// The index of its first line in the log.
    pub start: usize,
}

impl Problem {
    /// Whether `expect_error(part)` covers this. Nothing excuses a bug in the code itself.
    pub fn is_excused_by(&self, part: &str) -> bool {
        let message = self.text.lines().take_while(|line| !is_location(line));
        let message = message.collect::<Vec<_>>().join("\n");
        let is_engine_message = ENGINE_PREFIXES
            .iter()
            .any(|prefix| message.starts_with(prefix));
        is_engine_message && !is_bug(&message) && message.contains(part)
    }
}

/// Everything that is wrong with a run in which no error is expected.
pub fn complaints(transcript: &Transcript) -> Vec<String> {
    let texts = problems(&transcript.lines)
        .into_iter()
        .map(|problem| problem.text);
    let mut complaints: Vec<_> = texts.collect();
    complaints.extend(ending_complaint(transcript));
    complaints
}

/// How the process went wrong, with its last words.
pub fn ending_complaint(transcript: &Transcript) -> Option<String> {
    let complaint = transcript.ending.complaint()?;
    let last = &transcript.lines[transcript.lines.len().saturating_sub(LAST_LINES)..];
    Some(
        last.iter()
            .fold(complaint + "; its last lines:", |text, line| {
                text + "\n| " + line
            }),
    )
}

pub fn problems(lines: &[String]) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        if starts_problem(line) && !HARMLESS.iter().any(|text| line.contains(text)) {
            let length = detail_length(line, &lines[index + 1..]);
            problems.push(Problem {
                text: lines[index..=index + length].join("\n"),
                start: index,
            });
        }
    }
    problems
}

pub fn require_none(complaints: &[String]) -> Result<()> {
    ensure!(complaints.is_empty(), "{}", summary(complaints));
    Ok(())
}

pub fn is_script_error(line: &str) -> bool {
    line.contains("SCRIPT ERROR:")
}

/// Whether Godot or godot-rust prints this at every start.
pub fn is_banner(line: &str) -> bool {
    let signs = [
        "Godot Engine v",
        "Initialize godot-rust",
        " - Using Device",
        "set_use_vsync",
    ];
    signs
        .iter()
        .chain(&HARMLESS)
        .any(|sign| line.contains(sign))
}

pub fn is_marker(line: &str) -> bool {
    line.starts_with(MARKER)
}

/// What follows `@@ KIND` in a line that one of our scripts printed for xtask.
pub fn marker<'a>(line: &'a str, kind: &str) -> Option<&'a str> {
    let rest = line.strip_prefix(MARKER)?.strip_prefix(kind)?;
    if rest.is_empty() {
        Some(rest)
    } else {
        rest.strip_prefix(' ')
    }
}

const MARKER: &str = "@@ ";
const LAST_LINES: usize = 8;
const MAX_SHOWN: usize = 12;
const MAX_DETAIL_LINES: usize = 30;
const ENGINE_PREFIXES: [&str; 4] = ["ERROR:", "WARNING:", "USER ERROR:", "USER WARNING:"];
const BUG_SIGNS: [&str; 6] = [
    "SCRIPT ERROR:",
    "SHADER ERROR:",
    "[panic",
    " panicked",
    "handle_crash:",
    "CrashHandlerException:",
];
/// Messages about the machine rather than about our code.
const HARMLESS: [&str; 3] = [
    // Debian's release template logs these for each child of a Container that is freed, with or
    // without the addon.
    "Signal: 'size_flags_changed', callable: ''.",
    "Signal: 'visibility_changed', callable: ''.",
    "Could not set V-Sync mode",
];

/// Joins complaints for a person to read, less repeats and all but the first few.
fn summary(complaints: &[String]) -> String {
    let mut shown: Vec<&str> = Vec::new();
    for complaint in complaints {
        if shown.len() < MAX_SHOWN && !shown.contains(&complaint.as_str()) {
            shown.push(complaint);
        }
    }
    match complaints.len() - shown.len() {
        0 => shown.join("\n"),
        hidden => format!("{}\n(and {hidden} more)", shown.join("\n")),
    }
}

fn is_bug(text: &str) -> bool {
    BUG_SIGNS.iter().any(|sign| text.contains(sign))
}

fn starts_problem(line: &str) -> bool {
    // Not only at the start: another thread may have left its own line unfinished.
    let has_prefix = ENGINE_PREFIXES.iter().any(|prefix| line.contains(prefix));
    !is_marker(line) && (has_prefix || is_bug(line))
}

fn is_location(line: &str) -> bool {
    line.trim_start().starts_with("at: ")
}

/// How many of the lines after `first` belong to it.
fn detail_length(first: &str, following: &[String]) -> usize {
    let candidates: Vec<_> = following
        .iter()
        .take(MAX_DETAIL_LINES)
        .take_while(|line| !starts_problem(line) && !is_marker(line))
        .collect();
    let message_lines = match candidates.iter().position(|line| is_location(line)) {
        Some(location) => location,
        None if is_bug(first) => return candidates.len(),
        None => 0,
    };
    let indented = candidates[message_lines..]
        .iter()
        .take_while(|line| line.starts_with(' '));
    message_lines + indented.count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(log: &str) -> Vec<Problem> {
        problems(&log.lines().map(String::from).collect::<Vec<_>>())
    }

    #[test]
    fn every_kind_of_problem_is_found() {
        for line in [
            "ERROR: Condition \"x\" is true.",
            "USER WARNING: careful",
            "WARNING: ObjectDB instances leaked at exit (run with --verbose for details).",
            "SCRIPT ERROR: Parse Error: Expected expression.",
            "SHADER ERROR: Unknown identifier in expression: 'x'.",
            "thread 'worker' (7) panicked at src/lib.rs:1:1:",
            "handle_crash: Program crashed with signal 11",
            "half a lineERROR: from another thread",
        ] {
            assert_eq!(found(line).len(), 1, "{line}");
        }
    }

    #[test]
    fn ordinary_output_is_clean() {
        let log = "Godot Engine v4.4\n\nerror: 0.1 m\n@@ expect ERROR: x\n\
                   WARNING: Could not set V-Sync mode, as it is not supported.\n   at: f (x.cpp:1)";
        assert!(found(log).is_empty());
    }

    #[test]
    fn a_problem_keeps_its_own_lines_only() {
        let problems =
            found("ERROR: one\ntwo\n   at: f (a.cpp:1)\n   [0] g\nprint\nERROR: b\nprint");
        assert_eq!(
            problems[0].text,
            "ERROR: one\ntwo\n   at: f (a.cpp:1)\n   [0] g"
        );
        assert_eq!(problems[1].text, "ERROR: b");
    }

    #[test]
    fn only_the_message_can_be_expected() {
        let problem = &found("ERROR: bad\nsize\n   at: set_seed (a.rs:1)")[0];
        assert!(problem.is_excused_by("size"));
        assert!(!problem.is_excused_by("seed"));
    }

    #[test]
    fn bugs_cannot_be_expected() {
        for log in [
            "SCRIPT ERROR: size",
            "SHADER ERROR: size",
            "ERROR: [panic a.rs:1] size",
        ] {
            assert!(!found(log)[0].is_excused_by("size"), "{log}");
        }
    }

    #[test]
    fn a_summary_drops_repeats() {
        assert_eq!(
            summary(&["a", "a", "b"].map(String::from)),
            "a\nb\n(and 1 more)"
        );
    }
}
