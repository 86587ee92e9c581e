//! Sorts a scene's parts into levels of detail, by their visibility ranges or by their names.

use std::collections::{BTreeMap, BTreeSet};

use super::parts::Part;

/// Ranges that end this near to each other switch together, so that their margins make no level.
const SAME_DISTANCE: f32 = 1.1;

/// From where a level is used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    Metres(f32),
    /// Names give an order but no distances. This is a share of where the far model starts.
    Share(f32),
}

impl Start {
    pub fn distance(self, far_distance: f32) -> f32 {
        match self {
            Self::Metres(metres) => metres,
            Self::Share(share) => share * far_distance,
        }
    }
}

pub fn sort(parts: &[Part]) -> Vec<(Start, Vec<&Part>)> {
    let ranks = ranks(parts);
    let members = |is_in: &dyn Fn(&Part, Option<Rank>) -> bool| {
        let all = parts.iter().zip(&ranks);
        let chosen = all.filter(|(part, rank)| is_in(part, **rank));
        chosen.map(|(part, _)| part).collect::<Vec<_>>()
    };
    let mut limits: Vec<f32> = parts.iter().flat_map(|part| part.range).collect();
    limits.push(0.0);
    limits.sort_by(f32::total_cmp);
    limits.dedup_by(|later, first| *later <= *first * SAME_DISTANCE);
    if limits.len() > 1 {
        let level = |start: f32| {
            let probe = start * SAME_DISTANCE;
            let is_in = |part: &Part, rank: Option<Rank>| match part.range {
                [0.0, 0.0] => rank.is_none_or(|rank| rank.index == 0),
                [begin, end] => begin <= probe && (end == 0.0 || probe < end),
            };
            (Start::Metres(start), members(&is_in))
        };
        return limits.into_iter().map(level).collect();
    }
    let count = ranks.iter().flatten().map(|rank| rank.count).max();
    let count = count.unwrap_or(1);
    let level = |index: usize| {
        let share = 0.5_f32.powi((count - index) as i32);
        let is_in = |_: &Part, rank: Option<Rank>| {
            rank.is_none_or(|rank| rank.index == index.min(rank.count - 1))
        };
        let start = Start::Share(if index == 0 { 0.0 } else { share });
        (start, members(&is_in))
    };
    (0..count).map(level).collect()
}

/// A part's place among those whose names differ only in the level's number.
#[derive(Clone, Copy)]
struct Rank {
    index: usize,
    count: usize,
}

fn ranks(parts: &[Part]) -> Vec<Option<Rank>> {
    let family_of = |part: &Part| {
        // The root's name is the file's, which says nothing of its siblings.
        let depth = part
            .path
            .iter()
            .skip(1)
            .position(|it| split(it).is_some())?
            + 1;
        let (stem, number) = split(&part.path[depth])?;
        Some(([&part.path[..depth], &[stem]].concat(), number))
    };
    let named: Vec<_> = parts.iter().map(family_of).collect();
    let mut families = BTreeMap::<_, BTreeSet<u32>>::new();
    for (family, number) in named.iter().flatten() {
        families.entry(family).or_default().insert(*number);
    }
    let rank = |(family, number): &(Vec<String>, u32)| Rank {
        index: families[family].range(..*number).count(),
        count: families[family].len(),
    };
    named.iter().map(|it| it.as_ref().map(rank)).collect()
}

/// `Oak_LOD1` is level 1 of `oak_`. So is `Oak_LOD1_001`, as Blender names a copy.
fn split(name: &str) -> Option<(String, u32)> {
    let lower = name.to_ascii_lowercase();
    let (stem, rest) = lower.rsplit_once("lod")?;
    let is_own_word = !stem.ends_with(char::is_alphabetic) || name[stem.len()..].starts_with('L');
    let digits = rest.strip_prefix(['_', ' ']).unwrap_or(rest);
    let number = digits.split(|it: char| !it.is_ascii_digit()).next()?;
    Some((stem.to_owned(), number.parse().ok()?)).filter(|_| is_own_word)
}
