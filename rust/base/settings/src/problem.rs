//! What is wrong with a setting, and where it is.

use std::fmt;

/// A refused setting. It reads as `layers[2].octaves: must be from 1 to 16, but is 40`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    place: String,
    cause: String,
}

impl Problem {
    /// A problem whose place the callers add on the way out, with [`within`](Self::within).
    pub fn new(cause: impl Into<String>) -> Self {
        Self {
            place: String::new(),
            cause: cause.into(),
        }
    }

    /// Places the problem inside the property `name`.
    #[must_use]
    pub fn within(mut self, name: &str) -> Self {
        let is_joined = self.place.is_empty() || self.place.starts_with('[');
        self.place = format!("{name}{}{}", if is_joined { "" } else { "." }, self.place);
        self
    }

    /// Places the problem inside an element of a list.
    #[must_use]
    pub fn at(self, index: usize) -> Self {
        self.within(&format!("[{index}]"))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.place.is_empty() {
            write!(f, "{}: ", self.place)?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Problem {}

/// Refuses a `min_{what}` that is more than its `max_{what}`.
pub fn check_order<T: PartialOrd + std::fmt::Display>(
    what: &str,
    min: T,
    max: T,
) -> Result<(), Problem> {
    if min > max {
        let cause = format!("is {min}, which is more than the max_{what} of {max}");
        return Err(Problem::new(cause).within(&format!("min_{what}")));
    }
    Ok(())
}
