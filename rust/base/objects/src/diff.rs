//! What differs between two versions of a cell, for peers.
//!
//! It names the fields of each record, so that one player's change to a state cannot bring back an
//! object that another has just removed.

use std::collections::BTreeSet;
use std::sync::Arc;

use worldloom_edits::{Bounds, Description, Detail};

use crate::blob::{self, damaged};
use crate::{CellKey, ObjectId, Placement, Record, Records, cell_area};

const STATE: u8 = 1;
const REMOVAL: u8 = 2;
const DOOR: u8 = 4;
const PLACEMENT: u8 = 8;
/// The record goes, if nothing is left in it.
const GONE: u8 = 16;

/// A cell has no top or bottom, and this stands for them.
const TALL: f64 = 1e5;

/// One record that differs, with the fields that do.
struct Differing {
    id: ObjectId,
    fields: u8,
    old: Arc<Record>,
    new: Arc<Record>,
}

pub fn between(old: Option<&Records>, new: Option<&Records>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for Differing {
        id, fields, new, ..
    } in differing(old, new)
    {
        let mut named = Record::default();
        copy(fields, &new, &mut named);
        bytes.push(fields);
        blob::write(id, &named, false, &mut bytes);
    }
    bytes
}

pub fn apply(cell: CellKey, old: Option<&Records>, mut diff: &[u8]) -> Result<Records, String> {
    let mut records = old.cloned().unwrap_or_default();
    let (mut puts, mut last) = (Vec::new(), None);
    while let Some(&fields) = diff.split_off_first() {
        let (id, named) = blob::read(&mut diff)?;
        let has_path = named.placement.as_ref().is_some_and(|it| it.path.is_some());
        if fields >= 2 * GONE || has_path || last.replace(id) >= Some(id) {
            return Err(damaged("a change makes no sense"));
        }
        let mut record = Record::clone(&records.get(id).cloned().unwrap_or_default());
        let before = blob::greatest_size(&record);
        copy(fields, &named, &mut record);
        let is_kept = fields & GONE == 0 || record != Record::default();
        let record = is_kept.then_some(record);
        record
            .iter()
            .try_for_each(|it| blob::check_cell(cell, id, it))?;
        let grows = record
            .as_ref()
            .is_some_and(|it| blob::greatest_size(it) > before);
        puts.push((grows, id, record));
    }
    // A full cell has room for what grows only once the rest has shrunk.
    puts.sort_by_key(|(grows, ..)| *grows);
    for (_, id, record) in puts {
        blob::put(&mut records, id, record)?;
    }
    Ok(records)
}

pub fn describe(cell: CellKey, [old, new]: [Option<&Records>; 2], unit: f64) -> Vec<Description> {
    let mut all = Vec::new();
    for it in differing(old, new) {
        let point = |placement: &Placement| (placement.pose.position * unit).to_array();
        let place = it.new.placement.as_ref().or(it.old.placement.as_ref());
        let bounds = place.map_or(bounds(cell, unit), |it| Bounds::new(point(it), point(it)));
        let was_placed = it.old.placement.as_ref().is_some_and(|old| old.is_placed);
        let is_removal = it.fields & REMOVAL != 0 || (was_placed && it.new.placement.is_none());
        let is_arrival = it.fields & PLACEMENT != 0 && it.new.placement.is_some();
        let is_new = is_arrival && !was_placed && place.is_some_and(|it| it.is_placed);
        let is_abroad = it.id.home() != cell;
        let kinds = [
            (
                "object_state",
                it.fields & STATE != 0 || it.fields & !GONE == 0,
            ),
            ("door", it.fields & DOOR != 0),
            ("object_removal", is_removal && !is_abroad),
            ("object_placement", is_new && !is_abroad),
            (
                "object_move",
                is_abroad || (it.fields & PLACEMENT != 0 && !is_new && (is_arrival || !is_removal)),
            ),
        ];
        // Whoever removes an object takes its state with it.
        let is_told =
            |kind: &str| !(kind == "object_state" && is_removal && it.new.state.is_empty());
        let told = kinds
            .into_iter()
            .filter(|(kind, is_so)| *is_so && is_told(kind));
        all.extend(told.map(|(kind, _)| {
            let told = Description::new(kind, bounds).with("ids", Detail::Integers(vec![it.id.0]));
            match kind {
                "object_state" => told.with("states", Detail::States(vec![it.new.state.clone()])),
                "object_placement" => told.with(
                    "rules",
                    Detail::Rules(Vec::from_iter(place.map(|it| it.kind.0))),
                ),
                _ => told,
            }
        }));
    }
    Description::join(all)
}

pub fn bounds(cell: CellKey, unit: f64) -> Bounds {
    let [min, max] = [cell_area(cell).min * unit, cell_area(cell).max * unit];
    Bounds::new([min.x, -TALL, min.y], [max.x, TALL, max.y])
}

fn differing(old: Option<&Records>, new: Option<&Records>) -> Vec<Differing> {
    let empty = Records::default();
    let [old, new] = [old, new].map(|records| records.unwrap_or(&empty));
    let of = |id: ObjectId| {
        let [was_there, is_there] = [old, new].map(|records| records.get(id).is_some());
        let [old, new] = [old, new].map(|records| records.get(id).cloned().unwrap_or_default());
        let differs = [
            (STATE, old.state != new.state),
            (REMOVAL, old.is_removed != new.is_removed),
            (DOOR, old.is_open != new.is_open),
            (PLACEMENT, old.placement != new.placement),
            (GONE, !is_there),
        ];
        let fields = differs.iter().filter(|it| it.1).map(|it| it.0).sum();
        (fields != 0 || !was_there).then_some(Differing {
            id,
            fields,
            old,
            new,
        })
    };
    let ids = BTreeSet::from_iter(new.ids_changed_since(old));
    ids.into_iter().filter_map(of).collect()
}

fn copy(fields: u8, from: &Record, to: &mut Record) {
    if fields & STATE != 0 {
        to.state.clone_from(&from.state);
    }
    if fields & REMOVAL != 0 {
        to.is_removed = from.is_removed;
    }
    if fields & DOOR != 0 {
        to.is_open = from.is_open;
    }
    if fields & PLACEMENT != 0 {
        let old = std::mem::replace(&mut to.placement, from.placement.clone());
        if let Some((old, new)) = old
            .zip(to.placement.as_mut())
            .filter(|it| it.0.kind == it.1.kind)
        {
            new.path = old.path;
        }
    }
}
