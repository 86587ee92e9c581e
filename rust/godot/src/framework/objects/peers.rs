//! What other peers may do to objects, and what a game's check is told of it.

use std::sync::{LazyLock, Mutex, PoisonError};

use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_edits::Swap;
use worldloom_objects::{
    Detail, KindKey, ObjectId, Placement, Population, Record, RecordsCell, Role,
};
use worldloom_sync::Sender;

use super::{Populated, scenes};
use crate::framework::editing::game_data;

/// The names of the rules for placing. A key depends on nothing else, so all worlds share them.
static NAMES: LazyLock<Mutex<FxHashMap<KindKey, String>>> = LazyLock::new(Mutex::default);

/// Refuses a state that is no dictionary, and a client's object that the game does not offer.
pub fn admit<G: Populated, Change: 'static>(
    node: &mut G,
    swaps: &[Swap],
    sender: Sender,
) -> Result<(), String> {
    let cells = Vec::from_iter(swaps.iter().filter_map(Swap::cells::<RecordsCell<Change>>));
    if cells.is_empty() {
        return Ok(());
    }
    let population = node.take_census().map_err(|it| it.message)?.population;
    let rules = population
        .source
        .kinds()
        .iter()
        .filter(|it| it.role == Role::ForPlacing);
    rules.for_each(|rule| note_name(rule.key, &rule.name));
    // A server's states are read, and refused, one at a time.
    for [old, new] in cells
        .into_iter()
        .filter(|_| !matches!(sender, Sender::Server))
    {
        for (id, record) in new.into_iter().flat_map(|it| it.0.iter()) {
            let before = old.and_then(|it| it.0.get(id)).cloned().unwrap_or_default();
            check_state(id, &before, record)?;
            let placement = record
                .placement
                .as_ref()
                .filter(|_| record.placement != before.placement);
            if let Some(placement) = placement.filter(|_| matches!(sender, Sender::Client(_))) {
                check_placement(id, placement, &population)?;
            }
        }
    }
    Ok(())
}

pub fn note_name(key: KindKey, name: &str) {
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.entry(key).or_insert_with(|| name.into());
}

/// Empty for a scene that no rule lists.
pub fn rule_names(keys: &[u64]) -> PackedStringArray {
    let names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let name = |key: &u64| {
        names
            .get(&KindKey(*key))
            .map(GString::from)
            .unwrap_or_default()
    };
    keys.iter().map(name).collect()
}

pub fn states(all: &[Vec<u8>]) -> Array<VarDictionary> {
    all.iter()
        .map(|bytes| game_data::from_bytes(bytes).unwrap_or_default())
        .collect()
}

fn check_state(id: ObjectId, old: &Record, new: &Record) -> Result<(), String> {
    match old.state == new.state || game_data::from_bytes(&new.state).is_some() {
        true => Ok(()),
        false => Err(format!(
            "the state of object {} is not a dictionary of plain values",
            id.0
        )),
    }
}

fn check_placement(
    id: ObjectId,
    placement: &Placement,
    population: &Population,
) -> Result<(), String> {
    let known = population
        .ledgers
        .record(id)
        .and_then(|it| it.placement.as_ref());
    let is_allowed = match known {
        Some(known) => (known.kind, known.is_placed) == (placement.kind, placement.is_placed),
        None if id.is_plant() => false,
        None if placement.is_placed => is_offered(placement.kind, population),
        None => (population.find(id)).is_some_and(|it| {
            it.kind == placement.kind && !matches!(it.detail, Detail::Door { .. })
        }),
    };
    let cause = match placement.is_placed {
        true => "the server has no spawn rule with for_placing for that scene",
        false => "the server has no such object that can be moved",
    };
    is_allowed.then_some(()).ok_or_else(|| cause.into())
}

/// Without rules for placing, the game offers the scenes that it has placed itself.
fn is_offered(kind: KindKey, population: &Population) -> bool {
    let rules = || {
        population
            .source
            .kinds()
            .iter()
            .filter(|it| it.role == Role::ForPlacing)
    };
    rules().any(|rule| rule.key == kind)
        || (rules().next().is_none() && scenes::placed_before(kind).is_some())
}
