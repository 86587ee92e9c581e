//! What Windows asks of anything that writes files.

use std::io;
use std::path::{Component, Path};
use std::time::Duration;

/// A virus scanner, an indexer or a cloud folder holds a file for a moment after each change.
const RETRIES: u32 = if cfg!(windows) { 8 } else { 0 };
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "conin$", "conout$"];

/// Tries again, for up to half a second, while another program may be holding the file.
pub fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for pause in (0..RETRIES).map(|retry| Duration::from_millis(2 << retry)) {
        match attempt() {
            Err(error) if is_held(&error) => std::thread::sleep(pause),
            outcome => return outcome,
        }
    }
    attempt()
}

/// Whether Windows refused because another program has the file open.
pub fn is_held(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    cfg!(windows)
        && matches!(
            error.raw_os_error(),
            Some(ACCESS_DENIED | SHARING_VIOLATION | LOCK_VIOLATION)
        )
}

/// On Windows, refuses a path that would silently lead to a device, a hidden stream or another name.
pub fn check_names(path: &Path) -> Result<(), String> {
    let mut names = path.components().filter_map(|part| match part {
        Component::Normal(name) if cfg!(windows) => name.to_str(),
        _ => None,
    });
    names.try_for_each(|name| {
        fault_of(name).map_or(Ok(()), |fault| {
            Err(format!(
                "Windows does not allow the name \"{name}\": {fault}"
            ))
        })
    })
}

fn fault_of(name: &str) -> Option<&'static str> {
    let stem = name.split('.').next()?.trim_end().to_lowercase();
    let port = stem.strip_prefix("com").or(stem.strip_prefix("lpt"));
    let is_port = port.is_some_and(|it| it.chars().count() == 1 && "123456789¹²³".contains(it));
    if is_port || DEVICES.contains(&stem.as_str()) {
        Some("it is the name of a device")
    } else if name.contains(|it: char| it < ' ' || "<>:\"|?*".contains(it)) {
        Some("a name cannot hold < > : \" | ? or *")
    } else {
        name.ends_with(['.', ' '])
            .then_some("it ends in a dot or a space")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_that_windows_misreads_are_faulted() {
        for name in [
            "con",
            "NUL.json",
            "Com1",
            "lpt9 .txt",
            "day 1: dawn",
            "why?",
            "end.",
            "end ",
        ] {
            assert!(fault_of(name).is_some(), "{name}");
        }
        for name in [
            "console",
            "com",
            "com10",
            "my con",
            ".hidden",
            "мои игры 世界",
            "a.b",
        ] {
            assert_eq!(fault_of(name), None, "{name}");
        }
    }
}
