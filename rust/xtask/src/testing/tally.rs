//! Prints and counts results.

use std::process::ExitCode;

use anyhow::Result;

#[derive(Default)]
pub struct Tally {
    passed: usize,
    failed: usize,
    failed_names: Vec<String>,
}

impl Tally {
    pub fn record(&mut self, name: &str, outcome: Result<()>) {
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
    pub fn add(&mut self, name: &str, passed: usize, failed: usize) {
        self.passed += passed;
        self.failed += failed;
        if failed > 0 {
            self.failed_names.push(name.to_owned());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.passed + self.failed == 0
    }

    pub fn finish(self) -> ExitCode {
        println!();
        for name in &self.failed_names {
            println!("failed: {name}");
        }
        println!("{} passed, {} failed", self.passed, self.failed);
        if self.failed == 0 {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        }
    }
}
