//! Makes the copy of a script layer that the workers run.
//!
//! Reloading a GDScript frees its functions, even one that another thread is in. So the copy has a
//! script of its own, compiled from the same source, which nothing reloads.

use std::sync::{Mutex, PoisonError};

use godot::classes::{ClassDb, GDScript, Script};
use godot::global::Error;
use godot::prelude::*;
use godot::register::info::PropertyUsageFlags;

/// Each private script, with the script and the hash of the source that it was made from. The engine
/// keeps a script that has a path until it quits, so each is made only once.
static COMPILED: Mutex<Vec<((InstanceId, u32), InstanceId)>> = Mutex::new(Vec::new());

pub fn copy_of(layer: &Gd<Resource>, script: &Gd<Script>) -> Option<Gd<Resource>> {
    // A variable whose type is an inner class fits only the script itself.
    (private_script(script).and_then(|own| copy_with(layer, &own)))
        .or_else(|| copy_with(layer, script))
}

/// The variables that an object's script declares, each with its usage.
pub fn variables_of(object: &Gd<Object>) -> Vec<(StringName, u64)> {
    let describe = |property: VarDictionary| {
        let usage = property.get("usage")?.try_to::<i64>().ok()? as u64;
        let name = StringName::from(&property.get("name")?.to_string());
        (usage & PropertyUsageFlags::SCRIPT_VARIABLE.ord() != 0).then_some((name, usage))
    };
    object
        .get_property_list()
        .iter_shared()
        .filter_map(describe)
        .collect()
}

fn copy_with(layer: &Gd<Resource>, script: &Gd<Script>) -> Option<Gd<Resource>> {
    let (classes, class) = (ClassDb::singleton(), StringName::from(&layer.get_class()));
    let mut copy: Gd<Resource> = classes.instantiate(&class).try_to().ok()?;
    for property in classes
        .class_get_property_list_ex(&class)
        .no_inheritance(true)
        .done()
        .iter_shared()
    {
        let name = property.get("name")?.to_string();
        copy.set(&name, &layer.get(&name));
    }
    copy.set("script", &script.to_variant());
    copy_variables(&layer.clone().upcast(), copy.clone().upcast()).then_some(copy)
}

/// Returns whether no object was refused.
fn copy_variables(from: &Gd<Object>, mut to: Gd<Object>) -> bool {
    variables_of(from).iter().all(|(name, _)| {
        let value = from.get(name);
        // Lists are shared even while they are equal.
        if value.get_type().ord >= VariantType::DICTIONARY.ord || to.get(name) != value {
            to.set(name, &value);
        }
        !value.booleanize() || to.get(name).booleanize()
    })
}

/// `None` for a script with no source: an inner class, or one in an exported game.
fn private_script(script: &Gd<Script>) -> Option<Gd<Script>> {
    (script.is_class("GDScript") && script.has_source_code()).then_some(())?;
    let source = script.get_source_code();
    let key = (script.instance_id(), source.hash_u32());
    let compiled = || COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
    compiled().retain(|(_, id)| id.lookup_validity());
    let known = compiled().iter().find(|it| it.0 == key).map(|it| it.1);
    let own: Gd<Script> = match known.and_then(|id| Gd::try_from_instance_id(id).ok()) {
        Some(own) => own,
        None => {
            let mut own = GDScript::new_gd();
            own.set_source_code(&without_name(
                &source.to_string(),
                &script.get_global_name().to_string(),
            ));
            // Relative paths and error messages then work as they do in the script itself.
            let path = script.get_path().to_string();
            if let Some(file) = path.split("::").next().filter(|it| !it.is_empty()) {
                let number = own.instance_id().to_i64() & 0xffff_ffff;
                own.set_path(&format!("{file}::copy_{number:x}"));
            }
            (own.reload() == Error::OK).then_some(())?;
            compiled().push((key, own.instance_id()));
            own.upcast()
        }
    };
    // These are its static variables.
    copy_variables(&script.clone().upcast(), own.clone().upcast()).then_some(own)
}

/// Two scripts cannot have one global name.
fn without_name(source: &str, name: &str) -> String {
    let line = |line: &str| match line.split_once("class_name ") {
        Some((before, rest))
            if !name.is_empty() && (before.is_empty() || before.starts_with('@')) =>
        {
            let rest = rest.trim_start().strip_prefix(name);
            rest.map_or(line.into(), |rest| format!("{before}{}", rest.trim_start()))
        }
        _ => line.into(),
    };
    Vec::from_iter(source.split('\n').map(line)).join("\n")
}
