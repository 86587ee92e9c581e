//! Matches settings that were stored with those that a game has now.

use crate::{Asset, Field, Kind, Problem, Record, Value};

/// One slot for an asset.
pub struct AssetSlot<'a> {
    pub field: &'a Field,
    pub stored: Option<Asset>,
    /// What the game has in the same slot of the same block, surface, rule or style.
    pub present: Option<&'a Asset>,
}

type ChooseAsset<'a> = dyn FnMut(AssetSlot) -> Result<Option<Asset>, Problem> + 'a;

/// Fills every slot for an asset, at any depth, with what `choose` gives.
pub fn choose_assets(
    record: &mut Record,
    present: Option<&Record>,
    choose: &mut ChooseAsset,
) -> Result<(), Problem> {
    for (field, value) in record.class.fields.iter().zip(&mut record.values) {
        let present = present.and_then(|present| present.get(field.name));
        choose_within(field, value, present, choose).map_err(|it| it.within(field.name))?;
    }
    Ok(())
}

fn choose_within(
    field: &Field,
    value: &mut Value,
    present: Option<&Value>,
    choose: &mut ChooseAsset,
) -> Result<(), Problem> {
    match value {
        Value::Record(record) => choose_assets(record, present.and_then(Value::record), choose)?,
        Value::List(items) => {
            let present = present.map_or(&[][..], Value::items);
            for (index, twin) in twins(items, present).into_iter().enumerate() {
                let twin = twin.map(|twin| &present[twin]);
                choose_within(field, &mut items[index], twin, choose).map_err(|it| it.at(index))?;
            }
        }
        _ if field.kind == Kind::Asset => {
            let slot = AssetSlot {
                field,
                stored: value.asset().cloned(),
                present: present.and_then(Value::asset),
            };
            *value = choose(slot)?.map_or(Value::Null, Value::Asset);
        }
        _ => {}
    }
    Ok(())
}

/// For each of `items`, the index of the record in `present` that stands for the same thing.
///
/// One with the same values comes first, so that a layer which a game has inserted does not take
/// the place of those after it. Failing that, it is the next with the same class and id or name.
pub fn twins(items: &[Value], present: &[Value]) -> Vec<Option<usize>> {
    let mut twins = vec![None; items.len()];
    let mut is_free = vec![true; present.len()];
    for must_be_alike in [true, false] {
        for (item, twin) in items.iter().zip(&mut twins) {
            let fits = |&index: &usize| {
                let other = &present[index];
                let records = item.record().zip(other.record());
                is_free[index]
                    && records.is_some_and(|(a, b)| a.class == b.class && key(a) == key(b))
                    && (!must_be_alike || agree(item, other, Assets::Ignored))
            };
            if twin.is_none() {
                *twin = (0..present.len()).find(fits);
                twin.iter().for_each(|&index| is_free[index] = false);
            }
        }
    }
    twins
}

/// Whether both give the same setting, though one may have been through a file.
pub fn is_alike(a: &Value, b: &Value) -> bool {
    agree(a, b, Assets::Compared)
}

/// The places in `present` that taking `stored` would change or drop, such as `blocks[3].name`.
pub fn replaced(present: &Record, stored: &Record) -> Vec<String> {
    let mut places = Vec::new();
    for (field, new) in stored.class.fields.iter().zip(&stored.values) {
        if let Some(old) = present.get(field.name) {
            list_replaced(field.name.into(), old, new, &mut places);
        }
    }
    places
}

fn list_replaced(place: String, old: &Value, new: &Value, places: &mut Vec<String>) {
    match (old, new) {
        _ if is_alike(old, new) => {}
        (Value::Record(old), Value::Record(new)) if old.class == new.class => {
            let inner = replaced(old, new).into_iter();
            places.extend(inner.map(|inner| format!("{place}.{inner}")));
        }
        (Value::List(old), Value::List(new)) if old.iter().any(|it| it.record().is_some()) => {
            let twins = twins(new, old);
            // Items with no id or name are layers and masks, and any other stack is another world.
            let unnamed = || {
                let pairs = new.iter().zip(&twins);
                pairs.filter(|(item, _)| item.record().is_some_and(|it| key(it).is_none()))
            };
            if unnamed().any(|(_, twin)| twin.is_none()) || !unnamed().is_sorted_by_key(|it| it.1) {
                return places.push(place);
            }
            for (index, old) in old.iter().enumerate() {
                let twin = twins.iter().position(|twin| *twin == Some(index));
                let new = twin.map_or(&Value::Null, |twin| &new[twin]);
                list_replaced(format!("{place}[{index}]"), old, new, places);
            }
        }
        _ => places.push(place),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Assets {
    Compared,
    Ignored,
}

fn agree(a: &Value, b: &Value, assets: Assets) -> bool {
    // Settings hold 32 bits of a number, whatever a script or a file gave.
    let narrow = |number: &f64| *number as f32;
    let is_filled = |item: &&Value| **item != Value::Null;
    match (a, b) {
        (Value::Float(a), Value::Float(b)) => narrow(a) == narrow(b),
        (Value::Numbers(a), Value::Numbers(b)) => a.iter().map(narrow).eq(b.iter().map(narrow)),
        (Value::Asset(_) | Value::Null, Value::Asset(_) | Value::Null) => {
            assets == Assets::Ignored || a.asset().map(|it| it.id) == b.asset().map(|it| it.id)
        }
        (Value::Record(a), Value::Record(b)) => {
            let mut pairs = a.values.iter().zip(&b.values);
            a.class == b.class && pairs.all(|(a, b)| agree(a, b, assets))
        }
        (Value::List(a), Value::List(b)) => {
            let [a, b] = [a, b].map(|items| Vec::from_iter(items.iter().filter(is_filled)));
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b, assets))
        }
        _ => a == b,
    }
}

/// What an item of a list is known by, wherever in the list it is.
fn key(record: &Record) -> Option<&Value> {
    record.get("id").or(record.get("name"))
}
