//! Hashes by which two peers find out, by name, where their worlds differ.

use std::hash::Hasher;

use twox_hash::XxHash64;
use worldloom_settings::{Field, Record, Value};

/// A message names no more than this many differences.
const MAX_NAMED: usize = 6;
/// The largest prime of 16 bits.
const PRIME: u64 = 65_521;

/// A hash of something that has a name.
pub type Mark = (String, u64);

/// A world's settings, but for their assets, which each peer keeps for itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fingerprint {
    pub seed: i64,
    /// One for each of the other settings.
    pub settings: Vec<Mark>,
}

impl Fingerprint {
    pub fn of(record: &Record) -> Self {
        let mut print = Self::default();
        for (field, value) in record.class.fields.iter().zip(&record.values) {
            if let ("seed", Value::Int(seed)) = (field.name, value) {
                print.seed = *seed;
            } else {
                let mut hasher = XxHash64::default();
                feed(field, value, &mut hasher);
                print.settings.push((field.name.into(), hasher.finish()));
            }
        }
        print
    }

    /// The names of the settings that differ, if any do.
    pub fn differences(&self, other: &Self) -> Option<String> {
        let mut names = Vec::from_iter((self.seed != other.seed).then_some("seed"));
        for (own, other) in [(self, other), (other, self)] {
            for mark in own
                .settings
                .iter()
                .filter(|it| !other.settings.contains(it))
            {
                if names.len() <= MAX_NAMED && !names.contains(&&*mark.0) {
                    names.push(&mark.0);
                }
            }
        }
        listed(names)
    }

    /// Six bytes: a hash of the seed, the sum of the other hashes, and their sum when each is
    /// multiplied by its position. If just one differs, the two sums give its position.
    pub(crate) fn short(&self, kinds: &str) -> [u16; 3] {
        let kinds = hash_bytes(kinds.as_bytes());
        let hashes = self.settings.iter().map(|it| it.1).chain([kinds]);
        let (mut sum, mut weighted) = (0, 0);
        for (position, hash) in (1..).zip(hashes) {
            sum += hash % PRIME;
            weighted += hash % PRIME * position;
        }
        [hash_bytes(&self.seed.to_le_bytes()), sum, weighted].map(|it| (it % PRIME) as u16)
    }

    /// As [`differences`](Self::differences), from another world's [`short`](Self::short) form.
    pub(crate) fn short_differences(&self, kinds: &str, other: [u16; 3]) -> Option<String> {
        let own = self.short(kinds);
        let gap = |i: usize| (u64::from(other[i]) + PRIME - u64::from(own[i])) % PRIME;
        let mut names = Vec::from_iter((own[0] != other[0]).then_some("seed"));
        if own[1..] != other[1..] {
            let all = self.settings.iter().map(|it| &*it.0);
            let mut all = (1..).zip(all.chain(["the kinds of edits"]));
            let found = all.find(|(position, _)| gap(1) * position % PRIME == gap(2));
            names.push(found.map_or("several settings", |(_, name)| name));
        }
        listed(names)
    }
}

/// The names of the marks that only one side has. Only hashes count, since the engine makes up names.
pub(crate) fn unmatched(own: &[Mark], other: &[Mark]) -> Option<String> {
    let mut names = Vec::new();
    for (own, other) in [(own, other), (other, own)] {
        let hashes = std::collections::BTreeSet::from_iter(other.iter().map(|it| it.1));
        for (name, _) in own.iter().filter(|it| !hashes.contains(&it.1)) {
            if names.len() <= MAX_NAMED && !names.contains(&&**name) {
                names.push(name);
            }
        }
    }
    listed(names)
}

fn listed(mut names: Vec<&str>) -> Option<String> {
    if let Some(last) = names.get_mut(MAX_NAMED) {
        *last = "and more";
    }
    (!names.is_empty()).then(|| names.join(", "))
}

pub fn hash_bytes(bytes: &[u8]) -> u64 {
    XxHash64::oneshot(0, bytes)
}

/// It leaves out assets, but for whether a layer has a script.
pub fn hash_record(record: &Record) -> u64 {
    let mut hasher = XxHash64::default();
    hasher.write(record.class.tag.as_bytes());
    for (field, value) in record.class.fields.iter().zip(&record.values) {
        feed(field, value, &mut hasher);
    }
    hasher.finish()
}

fn feed(field: &Field, value: &Value, hasher: &mut XxHash64) {
    // Settings hold 32 bits of a number, and a file does not tell -0 from 0.
    fn floats(all: impl Iterator<Item = f32>, hasher: &mut XxHash64) {
        hasher.write(&Vec::from_iter(all.flat_map(|it| (it + 0.0).to_le_bytes())));
    }
    match value {
        Value::Asset(_) if field.is_script() => hasher.write(&[1]),
        Value::Null | Value::Asset(_) => return,
        Value::Bool(flag) => hasher.write(&[u8::from(*flag)]),
        Value::Int(number) => hasher.write(&number.to_le_bytes()),
        Value::Float(number) => floats([*number as f32].into_iter(), hasher),
        Value::Text(text) => hasher.write(text.as_bytes()),
        Value::Names(names) => hasher.write(names.join("\n").as_bytes()),
        Value::Numbers(parts) => floats(parts.iter().map(|it| *it as f32), hasher),
        Value::Polygon(polygon) => floats(polygon.0.iter().flatten().copied(), hasher),
        Value::Curve(curve) => {
            let points = curve.points.iter();
            let parts = points.flat_map(|it| [it.x, it.y, it.left_slope, it.right_slope]);
            floats(parts, hasher);
        }
        Value::Heights(grid) => {
            for row in grid.samples.chunks(grid.width.max(1)) {
                floats(row.iter().copied(), hasher);
                hasher.write(&[0]);
            }
        }
        Value::Record(record) => hasher.write(&hash_record(record).to_le_bytes()),
        Value::List(items) => items.iter().for_each(|item| feed(field, item, hasher)),
    }
    hasher.write(&[0xff]);
}
