//! Why a file could not be read or written.

use std::fmt::Display;

/// The class of an [`Error`], for callers that map it to an error code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// Not a format, or a variant of one, that this crate handles.
    UnknownFormat,
    /// Damaged or cut short.
    Corrupt,
    /// The data does not settle a raw file's layout, what colours mean, or which file is meant.
    Ambiguous,
    /// Over [`MAX_SIDE`](crate::MAX_SIDE) or [`MAX_FILE_BYTES`](crate::MAX_FILE_BYTES).
    TooLarge,
    /// An argument that is out of range or does not fit the file.
    InvalidArgument,
}

/// A failure whose message names the file, the cause and, where there is one, the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file_name}: {}", problem.cause)]
pub struct Error {
    file_name: String,
    problem: Problem,
}

impl Error {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        self.problem.kind
    }
}

/// An [`Error`] before it is given the file's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    kind: ErrorKind,
    cause: String,
}

impl Problem {
    pub(crate) fn damaged(format: &str, detail: impl Display) -> Self {
        ErrorKind::Corrupt.because(format!(
            "the {format} file is damaged or cut short ({detail})"
        ))
    }

    pub(crate) fn is_corrupt(&self) -> bool {
        self.kind == ErrorKind::Corrupt
    }

    pub(crate) fn is_too_large(&self) -> bool {
        self.kind == ErrorKind::TooLarge
    }

    /// Names the file in an archive that has the problem.
    pub(crate) fn within(self, member: &str) -> Self {
        self.kind.because(format!("{member}: {}", self.cause))
    }

    pub(crate) fn in_file(self, file_name: &str) -> Error {
        Error {
            file_name: file_name.to_owned(),
            problem: self,
        }
    }
}

impl ErrorKind {
    pub(crate) fn because(self, cause: impl Into<String>) -> Problem {
        Problem {
            kind: self,
            cause: cause.into(),
        }
    }
}
