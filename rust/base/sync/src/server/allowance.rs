//! Limits a rate, and allows a burst.

use std::time::Duration;

#[derive(Default)]
pub struct Allowance {
    spent: f64,
    last: Duration,
}

impl Allowance {
    /// Whether less than `burst` is spent, after `per_second` has been given back.
    pub fn has_room(&mut self, now: Duration, per_second: f64, burst: f64) -> bool {
        let passed = now.saturating_sub(std::mem::replace(&mut self.last, now));
        self.spent = (self.spent - passed.as_secs_f64() * per_second).max(0.0);
        self.spent < burst
    }

    /// It may go into debt, so that something larger than a burst passes too, and is then waited out.
    pub fn spend(&mut self, amount: usize) {
        self.spent += amount as f64;
    }
}
