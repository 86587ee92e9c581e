//! Why bytes from a peer are refused.

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the data is damaged: {0}")]
    Damaged(String),
    #[error("the data passes a limit: {0}")]
    TooLarge(String),
    /// It is sound, but for another world or another release.
    #[error("{0}")]
    Different(String),
}

impl Error {
    pub(crate) fn damaged(cause: &str) -> Self {
        Self::Damaged(cause.into())
    }
}

/// Refuses an `amount` of `what` that is over `limit`.
pub(crate) fn at_most(amount: usize, limit: usize, what: &str) -> Result<usize, Error> {
    match amount <= limit {
        true => Ok(amount),
        false => Err(Error::TooLarge(format!("it has more than {limit} {what}"))),
    }
}
