//! Running other programs.

use std::io::{self, BufRead, BufReader, PipeReader};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// What a watched program printed on both streams, in order, and how it ended.
pub struct Transcript {
    pub lines: Vec<String>,
    pub ending: Ending,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ending {
    Success,
    Failure(ExitStatus),
    TimedOut,
    Flooded,
}

impl Ending {
    pub fn complaint(self) -> Option<String> {
        match self {
            Self::Success => None,
            Self::Failure(status) => Some(format!("the process ended with {status}")),
            Self::TimedOut => Some("the process timed out and was stopped".into()),
            Self::Flooded => Some(format!("the process was stopped after {MAX_LINES} lines")),
        }
    }
}

/// Runs a program on our own terminal; it must succeed.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| cannot_start(command))?;
    ensure!(status.success(), "`{}` ended with {status}", title(command));
    Ok(())
}

/// The standard output of a program that must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| cannot_start(command))?;
    let (status, errors) = (output.status, String::from_utf8_lossy(&output.stderr));
    ensure!(
        status.success(),
        "`{}` ended with {status}\n{errors}",
        title(command)
    );
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Runs a program for at most `limit`. `on_line` sees each line and may move the deadline.
pub fn watch(
    mut command: Command,
    limit: Duration,
    mut on_line: impl FnMut(&str, &mut Instant),
) -> Result<Transcript> {
    let (reader, writer) = io::pipe()?;
    command.stdin(Stdio::null());
    command.stdout(writer.try_clone()?).stderr(writer);
    let mut child = command.spawn().with_context(|| cannot_start(&command))?;
    // The command holds writing ends, which would keep the pipe open for ever.
    drop(command);

    let receiver = read_lines(reader);
    let mut deadline = Instant::now() + limit;
    let mut lines = Vec::new();
    let ending = loop {
        if Instant::now() > deadline {
            break Ending::TimedOut;
        }
        if lines.len() >= MAX_LINES {
            break Ending::Flooded;
        }
        match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(line) => {
                on_line(&line, &mut deadline);
                lines.push(line);
            }
            Err(RecvTimeoutError::Timeout) => break Ending::TimedOut,
            Err(RecvTimeoutError::Disconnected) => match child.try_wait()? {
                Some(status) if status.success() => break Ending::Success,
                Some(status) => break Ending::Failure(status),
                None => thread::sleep(Duration::from_millis(2)),
            },
        }
    };
    child.kill()?;
    child.wait()?;
    Ok(Transcript { lines, ending })
}

/// An error repeated in a tight loop would otherwise fill the memory before the time is up.
const MAX_LINES: usize = 200_000;

fn read_lines(reader: PipeReader) -> Receiver<String> {
    let (sender, receiver) = mpsc::sync_channel(4096);
    thread::spawn(move || {
        for bytes in BufReader::new(reader).split(b'\n').map_while(Result::ok) {
            let line = without_colours(String::from_utf8_lossy(&bytes).trim_end());
            if sender.send(line).is_err() {
                break;
            }
        }
    });
    receiver
}

fn without_colours(line: &str) -> String {
    let mut pieces = line.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.filter_map(|piece| piece.split_once(|c: char| c.is_ascii_alphabetic()));
    rest.fold(first.to_owned(), |plain, (_, text)| plain + text)
}

/// The program's name, and its subcommand if it has one.
fn title(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name();
    let program = program.unwrap_or_default().display();
    match command.get_args().next().and_then(|word| word.to_str()) {
        Some(word) if word.chars().all(char::is_alphabetic) => format!("{program} {word}"),
        _ => program.to_string(),
    }
}

fn cannot_start(command: &Command) -> String {
    format!("cannot start {}", command.get_program().display())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    fn watch_shell(script: &str, limit: Duration) -> Transcript {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        watch(command, limit, |_, _| {}).unwrap()
    }

    #[test]
    #[cfg(unix)]
    fn both_streams_and_the_exit_code_are_kept() {
        let transcript = watch_shell(
            "echo a; echo b >&2; echo c; exit 3",
            Duration::from_secs(60),
        );
        assert_eq!(transcript.lines, ["a", "b", "c"]);
        assert!(matches!(transcript.ending, Ending::Failure(status) if status.code() == Some(3)));
    }

    #[test]
    #[cfg(unix)]
    fn a_hang_or_a_flood_is_stopped() {
        assert_eq!(
            watch_shell("exec sleep 60", Duration::from_millis(50)).ending,
            Ending::TimedOut
        );
        assert_eq!(
            watch_shell("exec yes", Duration::from_secs(60)).ending,
            Ending::Flooded
        );
    }

    #[test]
    fn colours_are_removed() {
        assert_eq!(
            without_colours("\x1b[1;31mERROR:\x1b[0m no [x]"),
            "ERROR: no [x]"
        );
    }
}
