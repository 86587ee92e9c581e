//! Turns a generator's work into the signals that scripts see.

use super::News;

/// One generation: from a change of settings, or a teleport, until everything in view is built.
#[derive(Default)]
pub struct Progress {
    /// The ratio last reported; `None` between generations.
    reported: Option<f32>,
    has_failed: bool,
    has_ever_ended: bool,
    pub is_cancelled: bool,
}

impl Progress {
    pub fn start(&mut self) {
        (self.reported, self.has_failed) = (Some(0.0), false);
        self.is_cancelled = false;
    }

    /// A generation that is running or cancelled stays so.
    pub fn start_if_ended(&mut self) {
        if self.reported.is_none() && !self.is_cancelled {
            self.start();
        }
    }

    pub fn cancel(&mut self) {
        (self.reported, self.is_cancelled) = (None, true);
    }

    pub fn is_first_view(&self) -> bool {
        !self.has_ever_ended
    }

    /// A generation that failed does not also finish.
    pub fn fail(&mut self) {
        self.has_failed = true;
    }

    /// `ratio` is 1 when nothing is left to do. What is reported never goes back.
    pub fn advance(&mut self, ratio: f32, mut tell: impl FnMut(News)) {
        let Some(reported) = self.reported else {
            return;
        };
        if ratio > reported {
            self.reported = Some(ratio);
            tell(News::Progress(ratio));
        }
        if ratio >= 1.0 {
            (self.reported, self.has_ever_ended) = (None, true);
            if !self.has_failed {
                tell(News::Finished);
            }
        }
    }
}
