//! Why a save or a load failed.

use std::io;
use std::path::{Path, PathBuf};

use rusqlite::ErrorCode;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure. It reads as `saves/home: the disk is full`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Error {
    pub kind: ErrorKind,
    /// The file or folder at fault.
    pub path: PathBuf,
    pub cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The folder holds no save.
    NotFound,
    DiskFull,
    /// A read-only folder, file or disk, or a missing permission.
    ReadOnly,
    /// Another program is writing the save.
    Busy,
    NewerFormat,
    Damaged,
    /// Saving would replace a file that is not ours, or a world that was to be kept.
    Occupied,
    /// A mistake in `world.json` or in what was to be saved, or something past a limit.
    Invalid,
    Other,
}

impl Error {
    /// An error whose path the callers add on the way out, with [`at`](Self::at).
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self {
            kind,
            path: PathBuf::new(),
            cause: cause.into(),
        }
    }

    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, cause)
    }

    pub(crate) fn damaged(detail: impl std::fmt::Display) -> Self {
        let cause = format!("the store is damaged and was left as it is ({detail})");
        Self::new(ErrorKind::Damaged, cause)
    }

    pub(crate) fn newer_format(version: i64) -> Self {
        let newest = crate::FORMAT_VERSION;
        let cause = format!(
            "save format version {version} is newer than version {newest}, \
             the newest that this release of Worldloom knows"
        );
        Self::new(ErrorKind::NewerFormat, cause)
    }

    pub(crate) fn busy() -> Self {
        Self::new(ErrorKind::Busy, "another program is writing this save")
    }

    /// Names the place, unless a more exact one is known.
    pub(crate) fn at(mut self, path: &Path) -> Self {
        if self.path.as_os_str().is_empty() {
            self.path = path.into();
        }
        self
    }
}

const FULL: &str = "the disk is full";
const READ_ONLY: &str = "it is read-only, or access is denied";

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        use io::ErrorKind::*;
        match error.kind() {
            StorageFull | QuotaExceeded | FileTooLarge => {
                Self::new(ErrorKind::DiskFull, format!("{FULL}: {error}"))
            }
            PermissionDenied | ReadOnlyFilesystem => {
                Self::new(ErrorKind::ReadOnly, format!("{READ_ONLY}: {error}"))
            }
            _ => Self::new(ErrorKind::Other, error.to_string()),
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        let system = io::Error::last_os_error();
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => Self::new(ErrorKind::DiskFull, FULL),
            Some(ErrorCode::ReadOnly | ErrorCode::PermissionDenied) => {
                Self::new(ErrorKind::ReadOnly, READ_ONLY)
            }
            Some(ErrorCode::DatabaseBusy | ErrorCode::FileLockingProtocolFailed) => Self::busy(),
            // SQLite calls a spent quota a mere I/O error, so the system's reason is needed.
            Some(ErrorCode::SystemIoFailure) => match Self::from(system) {
                full if full.kind == ErrorKind::DiskFull => full,
                _ => Self::new(ErrorKind::Other, error.to_string()),
            },
            Some(ErrorCode::CannotOpen | ErrorCode::OutOfMemory) => {
                Self::new(ErrorKind::Other, error.to_string())
            }
            // Our statements are fixed, so any other failure comes from the file's contents.
            _ => Self::damaged(error),
        }
    }
}

/// Turns damage into `None`, for what a load can do without.
pub(crate) fn unless_damaged<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind == ErrorKind::Damaged => Ok(None),
        other => other.map(Some),
    }
}
