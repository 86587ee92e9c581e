//! The ids of the placed scenes that a game has taken, and the forms that it keeps them in.

use std::collections::BTreeSet;

use worldloom_settings::Problem;

/// Every writer of JSON keeps whole numbers up to this exactly.
const MAX_EXACT: u64 = 100_000_000_000_000;
/// How far an id can move in JSON, whose writers may keep only 14 digits. Ids are spread over
/// 2⁶⁴ values, so among a million taken ones, another is this near with a chance of 3 in 10⁸.
const ROUNDING: i64 = 1 << 18;
const DIGITS: usize = 16;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TakenIds(BTreeSet<i64>);

impl TakenIds {
    pub fn insert(&mut self, id: i64) {
        self.0.insert(id);
    }

    /// An id that has been through a float still stands for the one that it was rounded from.
    pub fn contains(&self, id: i64) -> bool {
        let is_float =
            |other: i64| other.unsigned_abs() > MAX_EXACT && other as f64 as i64 == other;
        let around = id.saturating_sub(ROUNDING)..=id.saturating_add(ROUNDING);
        let mut near = self.0.range(around);
        near.any(|&other| other == id || is_float(other))
    }

    /// In rising order.
    pub fn iter(&self) -> impl Iterator<Item = i64> {
        self.0.iter().copied()
    }

    /// Sixteen hexadecimal digits for each id, with spaces between.
    pub fn to_text(&self) -> String {
        Vec::from_iter(self.iter().map(|id| format!("{id:0DIGITS$x}"))).join(" ")
    }

    pub fn from_text(text: &str) -> Result<Self, Problem> {
        let read = |(index, word): (usize, &str)| {
            let is_whole = word.len() == DIGITS && !word.starts_with('+');
            let id = u64::from_str_radix(word, 16).ok().filter(|_| is_whole);
            let cause = || format!("id {} is not {DIGITS} hexadecimal digits", index + 1);
            id.map(u64::cast_signed)
                .ok_or_else(|| Problem::new(cause()))
        };
        text.split_whitespace().enumerate().map(read).collect()
    }
}

impl FromIterator<i64> for TakenIds {
    fn from_iter<I: IntoIterator<Item = i64>>(ids: I) -> Self {
        Self(ids.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use worldloom_noise::Seed;

    use super::*;

    fn ids(range: std::ops::Range<i64>) -> impl Iterator<Item = i64> + Clone {
        range.map(|index| Seed::new(1).with(index).bits() as i64)
    }

    #[test]
    fn ids_that_were_rounded_to_14_digits_are_known_and_others_are_not() {
        let round = |id: i64| format!("{:.13e}", id as f64).parse::<f64>().unwrap() as i64;
        let taken = TakenIds::from_iter(ids(0..5000).map(round));
        assert!(ids(0..5000).all(|id| taken.contains(id)));
        assert!(!ids(5000..50_000).any(|id| taken.contains(id)));
    }

    #[test]
    fn text_gives_the_same_ids_back_and_a_cut_one_is_refused() {
        let taken = TakenIds::from_iter(ids(0..100).chain([i64::MIN, -1, 0, i64::MAX]));
        let text = taken.to_text();
        assert_eq!(TakenIds::from_text(&format!("{text}\r\n")), Ok(taken));
        assert_eq!(TakenIds::from_text(""), Ok(TakenIds::default()));
        let problem = TakenIds::from_text(&text[..20]).unwrap_err();
        assert_eq!(problem.to_string(), "id 2 is not 16 hexadecimal digits");
    }
}
