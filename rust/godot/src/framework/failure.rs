//! An error as scripts get it: a code, and a message that names the cause.

use godot::global::Error;
use worldloom_heightmap::ErrorKind;
use worldloom_settings::Problem;

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub code: Error,
    pub message: String,
}

impl Failure {
    pub fn new(code: Error, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
        }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(Error::ERR_INVALID_PARAMETER, message)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::invalid(problem.to_string())
    }
}

impl From<worldloom_heightmap::Error> for Failure {
    fn from(error: worldloom_heightmap::Error) -> Self {
        let code = match error.kind() {
            ErrorKind::UnknownFormat => Error::ERR_FILE_UNRECOGNIZED,
            ErrorKind::Corrupt => Error::ERR_FILE_CORRUPT,
            ErrorKind::Ambiguous | ErrorKind::TooLarge => Error::ERR_INVALID_DATA,
            ErrorKind::InvalidArgument => Error::ERR_INVALID_PARAMETER,
        };
        Self::new(code, error.to_string())
    }
}
