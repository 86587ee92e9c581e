//! Prints and counts results.

use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::Result;

/// Threads can share one.
#[derive(Default)]
pub struct Tally(Mutex<Counts>);

#[derive(Default)]
struct Counts {
    passed: usize,
    failed: usize,
    failed_names: Vec<String>,
}

impl Tally {
    pub fn record(&self, name: &str, outcome: Result<()>) {
        // Keeps the lines of one result together.
        let _output = std::io::stdout().lock();
        match outcome {
            Ok(()) => {
                println!("ok    {name}");
                self.add(name, 1, 0);
            }
            Err(error) => {
                println!("FAIL  {name}");
                for line in format!("{error:#}").lines() {
                    println!("        {line}");
                }
                self.add(name, 0, 1);
            }
        }
    }

    /// Counts tests that printed their own results.
    pub fn add(&self, name: &str, passed: usize, failed: usize) {
        let mut counts = self.counts();
        counts.passed += passed;
        counts.failed += failed;
        if failed > 0 {
            counts.failed_names.push(name.to_owned());
        }
    }

    pub fn is_empty(&self) -> bool {
        let counts = self.counts();
        counts.passed + counts.failed == 0
    }

    pub fn finish(self) -> ExitCode {
        let counts = self.counts();
        println!();
        for name in &counts.failed_names {
            println!("failed: {name}");
        }
        println!("{} passed, {} failed", counts.passed, counts.failed);
        if counts.failed == 0 {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        }
    }

    fn counts(&self) -> MutexGuard<'_, Counts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
