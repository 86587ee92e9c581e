//! Turns loaded settings into properties, and keeps the Resources that the game has for them.

use godot::prelude::*;
use godot::register::info::PropertyUsageFlags;
use worldloom_settings::matching::{is_alike, twins};
use worldloom_settings::{Kind, Record, Value};

use super::variant_of;

/// What a property should hold for `new`, when it holds `held`, which reads as `old`.
///
/// A Resource that differs is copied and never changed, since other nodes may share it.
pub fn merged(kind: &Kind, new: &Value, old: &Value, held: &Variant) -> Variant {
    let kept = match (new, old) {
        _ if is_alike(new, old) => Some(held.clone()),
        (Value::Record(new), Value::Record(old)) if new.class == old.class => {
            merged_resource(new, old, held)
        }
        (Value::List(new), Value::List(old)) => merged_list(kind, new, old, held),
        _ => None,
    };
    kept.unwrap_or_else(|| variant_of(kind, new))
}

fn merged_list(kind: &Kind, new: &[Value], old: &[Value], held: &Variant) -> Option<Variant> {
    let held: AnyArray = held.try_to().ok()?;
    let item = |(new, twin): (&Value, Option<usize>)| match twin
        .and_then(|index| old.get(index).zip(held.get(index)))
    {
        Some((old, held)) => merged(kind, new, old, &held),
        None => variant_of(kind, new),
    };
    let items = new.iter().zip(twins(new, old)).map(item);
    Some(VarArray::from_iter(items).to_variant())
}

fn merged_resource(new: &Record, old: &Record, held: &Variant) -> Option<Variant> {
    let held: Gd<Resource> = held.try_to().ok()?;
    let mut copy = copy_of(&held)?;
    for ((field, new), old) in new.class.fields.iter().zip(&new.values).zip(&old.values) {
        if !is_alike(new, old) {
            let value = merged(&field.kind, new, old, &held.get(field.name));
            copy.set(field.name, &value);
        }
    }
    Some(copy.to_variant())
}

/// With the script, the metadata, and the script's variables, exported or not.
fn copy_of(original: &Gd<Resource>) -> Option<Gd<Resource>> {
    let copy = original.clone().call("duplicate", &[]);
    let mut copy: Gd<Resource> = copy.try_to().ok()?;
    let (of_script, stored) = (
        PropertyUsageFlags::SCRIPT_VARIABLE.ord(),
        PropertyUsageFlags::STORAGE.ord(),
    );
    for property in original.get_property_list().iter_shared() {
        let usage = property.get("usage")?.try_to::<i64>().ok()? as u64;
        if usage & (of_script | stored) == of_script {
            let name = property.get("name")?.to_string();
            copy.set(&name, &original.get(&name));
        }
    }
    Some(copy)
}
