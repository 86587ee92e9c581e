//! Times rivals fairly on a machine whose speed drifts.

use std::time::{Duration, Instant};

/// Quick work is repeated for this long in each turn, so that most runs find warm caches.
const TURN: Duration = Duration::from_millis(10);

/// Lets the contenders take turns for `rounds` rounds, and returns each one's best time.
pub fn best_times<const N: usize>(rounds: u32, mut contenders: [impl FnMut(); N]) -> [Duration; N] {
    let mut best = [Duration::MAX; N];
    for _ in 0..rounds {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let turn_start = Instant::now();
            loop {
                let start = Instant::now();
                contender();
                *best = start.elapsed().min(*best);
                if turn_start.elapsed() >= TURN {
                    break;
                }
            }
        }
    }
    best
}
