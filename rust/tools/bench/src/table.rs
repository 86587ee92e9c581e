//! Markdown tables, printed a row at a time so that a slow section shows progress.

use std::time::Duration;

/// Starts a table whose first column is a label and whose others are numbers.
pub fn header(columns: &[&str]) {
    println!("| {} |", columns.join(" | "));
    println!("|---|{}", "--:|".repeat(columns.len() - 1));
}

pub fn row(label: &str, cells: impl IntoIterator<Item = String>) {
    let cells: Vec<_> = cells.into_iter().collect();
    println!("| {label} | {} |", cells.join(" | "));
}

pub fn time(duration: Duration) -> String {
    let (value, unit) = match duration.as_secs_f64() {
        seconds if seconds < 1e-3 => (seconds * 1e6, "µs"),
        seconds if seconds < 1.0 => (seconds * 1e3, "ms"),
        seconds => (seconds, "s"),
    };
    format!("{} {unit}", rounded(value))
}

pub fn ratio(numerator: Duration, denominator: Duration) -> String {
    format!("{}×", rounded(numerator.div_duration_f64(denominator)))
}

pub fn bytes(count: usize) -> String {
    match count as f64 {
        ..1e3 => format!("{count} B"),
        count @ ..1e6 => format!("{} kB", rounded(count / 1e3)),
        count => format!("{} MB", rounded(count / 1e6)),
    }
}

fn rounded(value: f64) -> String {
    let decimals = match value {
        ..10.0 => 2,
        ..100.0 => 1,
        _ => 0,
    };
    format!("{value:.decimals$}")
}
