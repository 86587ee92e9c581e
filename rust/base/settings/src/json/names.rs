//! Matches the names in a file to the known ones, however they were typed.

use serde_json::{Map, Value as Json};

use crate::Problem;

/// The most characters of a file that a message quotes.
const EXCERPT_LENGTH: usize = 40;

/// How alike a name must be to a known one, from 0 to 1, to pass for a slip of the hand.
const MIN_LIKENESS: f64 = 0.6;

/// `Warp Scale`, `warpScale` and `warp_scale` are one name.
pub fn is_same_name(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

pub fn find<'a>(object: &'a Map<String, Json>, name: &str) -> Option<&'a Json> {
    let mut entries = object.iter();
    entries.find_map(|(key, json)| is_same_name(key, name).then_some(json))
}

/// Refuses a key that is none of `names`, and two spellings of one name.
pub fn check_keys(object: &Map<String, Json>, names: &[&str]) -> Result<(), Problem> {
    let mut is_given = vec![false; names.len()];
    for key in object.keys() {
        let cause = match names.iter().position(|name| is_same_name(key, name)) {
            Some(index) if !std::mem::replace(&mut is_given[index], true) => continue,
            Some(_) => "is given twice".into(),
            None => match suggestion(key, names) {
                Some(suggestion) => format!("unknown key; {suggestion}"),
                None => format!("unknown key; use {}", names.join(", ")),
            },
        };
        return Err(Problem::new(cause).within(&excerpt(key)));
    }
    Ok(())
}

/// Offers the one of `names` that `typed` may be a slip for.
pub fn suggestion(typed: &str, names: &[&str]) -> Option<String> {
    let typed: String = letters(typed).take(EXCERPT_LENGTH).collect();
    let likeness =
        |name| strsim::normalized_damerau_levenshtein(&typed, &String::from_iter(letters(name)));
    let rated = names.iter().map(|name| (likeness(name), name));
    let (likeness, name) = rated.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (likeness >= MIN_LIKENESS).then(|| format!("did you mean \"{name}\"?"))
}

/// The start of `text`, fit for a message of one line.
pub fn excerpt(text: &str) -> String {
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    text.chars().take(EXCERPT_LENGTH).map(printable).collect()
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    let kept = name
        .chars()
        .filter(|c| !c.is_whitespace() && !matches!(c, '_' | '-'));
    kept.map(|c| c.to_ascii_lowercase())
}
