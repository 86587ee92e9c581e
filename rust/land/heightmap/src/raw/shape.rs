//! Works out a raw file's row length from how each row resembles the next.

use super::lag_costs;
use crate::MAX_SIDE;

/// Fewer samples than this say nothing about their shape.
const MIN_EVIDENCE: usize = 36;

/// Costs within this factor of each other are a tie.
const TIE: f64 = 1.5;

/// A match this many times better than its neighbours is perfect, and ties with any closer one.
const PERFECT_DEPTH: f64 = 30.0;

/// Shapes this elongated are as likely to be the period of a pattern, so they are never assumed.
const SUSPECT_ASPECT: u64 = 8;

/// How much worse a square may match downwards than sideways when nothing else speaks for it.
const MAX_ANISOTROPY: f64 = 2.0;

/// Why the data gives no width.
#[derive(Debug, PartialEq)]
pub(crate) enum Doubt {
    /// The rows are clear, but the last one is incomplete.
    PartialRow { width: usize },
    /// No width stands out. The candidates are examples to offer the user.
    Unclear { candidates: Vec<usize> },
}

/// The width of `count` samples. A square is assumed unless the data speaks against it.
pub(crate) fn find_width(count: usize, sample: impl Fn(usize) -> f32) -> Result<usize, Doubt> {
    let square = Some(count.isqrt()).filter(|side| count > 0 && side * side == count);
    let no_evidence = || Doubt::Unclear {
        candidates: squarest_widths(count),
    };
    if count < MIN_EVIDENCE {
        return square.ok_or_else(no_evidence);
    }
    let costs = lag_costs::measure(count, (count / 2).min(MAX_SIDE) + 1, &sample);
    let dips = find_dips(count, &costs);
    let Some(best) = pick_row_length(count, &dips, square) else {
        let plausible_square = square.filter(|&side| costs[side] <= MAX_ANISOTROPY * costs[1]);
        return plausible_square.ok_or_else(no_evidence);
    };
    if !count.is_multiple_of(best) {
        return Err(Doubt::PartialRow { width: best });
    }
    // Rows that repeat are either stretched rows or one long row of a tiled pattern.
    let mut candidates = vec![best];
    candidates.extend((2 * best..=MAX_SIDE).step_by(best).filter(|&lag| {
        count.is_multiple_of(lag)
            && !is_elongated(count, lag)
            && rows_repeat(count, best, lag / best, &sample)
    }));
    match square {
        Some(side) if candidates.contains(&side) => Ok(side),
        _ if candidates.len() == 1 && !is_elongated(count, best) => Ok(best),
        _ => Err(Doubt::Unclear { candidates }),
    }
}

/// A lag at which the data matches itself clearly better than at the lags beside it.
#[derive(Clone, Copy)]
struct Dip {
    lag: usize,
    cost: f64,
}

fn find_dips(count: usize, costs: &[f64]) -> Vec<Dip> {
    // The second term keeps chance matches in small files out.
    let min_depth = 1.15 + 10.0 / (count as f64).sqrt();
    (2..costs.len() - 1)
        .filter_map(|lag| {
            let shoulder = costs[lag - 1].min(costs[lag + 1]);
            let cost = costs[lag].max(shoulder / PERFECT_DEPTH);
            (cost * min_depth < shoulder).then_some(Dip { lag, cost })
        })
        .collect()
}

/// Multiples of the row length dip too, and so do the periods of a regular pattern.
fn pick_row_length(count: usize, dips: &[Dip], square: Option<usize>) -> Option<usize> {
    let cheapest = |keep: &dyn Fn(usize) -> bool| {
        let kept = dips.iter().filter(|dip| keep(dip.lag));
        kept.min_by(|a, b| a.cost.total_cmp(&b.cost)).copied()
    };
    let fits = |lag: usize| count.is_multiple_of(lag);
    let is_compact = |lag: usize| !is_elongated(count, lag);

    let mut best = cheapest(&|_| true)?;
    if let Some(fitting) = cheapest(&|lag| fits(lag) && is_compact(lag))
        && fitting.cost <= TIE * best.cost
    {
        best = fitting;
    }
    if !is_compact(best.lag) {
        best = cheapest(&|lag| best.lag.is_multiple_of(lag) && is_compact(lag)).unwrap_or(best);
    }
    // A square that dips yields only to rows that also fit the file.
    if !fits(best.lag) {
        best = cheapest(&|lag| Some(lag) == square).unwrap_or(best);
    }
    dips.iter()
        .find(|dip| best.lag.is_multiple_of(dip.lag) && dip.cost <= TIE * best.cost)
        .map(|dip| dip.lag)
}

fn is_elongated(count: usize, width: usize) -> bool {
    let (count, width_squared) = (count as u64, (width as u64).pow(2));
    width_squared >= SUSPECT_ASPECT * count || count >= SUSPECT_ASPECT * width_squared
}

/// Whether rows of `width` come in groups of `group` that are alike within and differ between.
fn rows_repeat(count: usize, width: usize, group: usize, sample: impl Fn(usize) -> f32) -> bool {
    const PROBES: usize = 1 << 14;
    let (mut within, mut between) = (0.0, 0.0);
    for index in (0..count - width).step_by((count / PROBES) | 1) {
        let change = f64::from(sample(index + width) - sample(index)).abs();
        match (index / width + 1).is_multiple_of(group) {
            _ if !change.is_finite() => {}
            true => between += change,
            false => within += change,
        }
    }
    8.0 * within < between
}

fn squarest_widths(count: usize) -> Vec<usize> {
    (2..=count.isqrt())
        .rev()
        .filter(|&side| count.is_multiple_of(side) && count / side <= MAX_SIDE)
        .filter(|&side| side * side != count)
        .take(2)
        .flat_map(|side| [count / side, side])
        .collect()
}
