//! The main thread's time for chunks in one frame.

use std::time::{Duration, Instant};

/// Counts down from its creation.
#[derive(Debug)]
pub struct Budget {
    start: Instant,
    allowed: Duration,
    last_step: Option<Instant>,
    longest_step: Duration,
}

impl Budget {
    pub fn new(allowed: Duration) -> Self {
        Self {
            start: Instant::now(),
            allowed,
            last_step: None,
            longest_step: Duration::ZERO,
        }
    }

    /// Whether one more step should fit, going by the longest so far. Call it before each step.
    pub fn has_time(&mut self) -> bool {
        let now = Instant::now();
        // However small the budget, the first step is allowed, so that loading always ends.
        let Some(last_step) = self.last_step else {
            return true;
        };
        self.longest_step = self.longest_step.max(now - last_step);
        self.last_step = Some(now);
        // The rest is for a step that is longer still, and for showing and hiding chunks.
        now - self.start + self.longest_step < self.allowed.mul_f32(0.6)
    }

    /// Notes that a step is about to be taken.
    pub fn begin_step(&mut self) {
        self.last_step = Some(Instant::now());
    }
}
