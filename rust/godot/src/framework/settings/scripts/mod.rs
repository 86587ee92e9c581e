//! Users' script layers: notices when one changes, and gives the workers a copy of it to run.

mod copy;
mod runner;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use godot::classes::Script;
use godot::prelude::*;
use godot::register::info::{PropertyInfo, PropertyUsageFlags};
use rustc_hash::{FxHashMap, FxHasher};
use worldloom_settings::{Class, Script as _, SharedScript};

use crate::framework::classes::add_virtual_method;
use runner::Runner;

const METHOD: &str = "_generate";
/// A longer list is known by its length alone, since it is looked at before every query.
const MAX_HASHED: i64 = 1024;

/// The script layers of one reading of the settings.
#[derive(Default)]
pub struct Scripts(FxHashMap<InstanceId, Followed>);

struct Followed {
    layer: Gd<Resource>,
    /// A script's variables have no setter that tells of a change.
    variables: Vec<StringName>,
    fingerprint: u64,
    /// How often the Resources in those variables have changed.
    revisions: u64,
    runner: Arc<Runner>,
}

pub fn declare_generate(class: &Class, arguments: &[PropertyInfo]) {
    add_virtual_method(class, METHOD, arguments);
}

impl Scripts {
    pub fn have_changed(&self) -> bool {
        self.0.values().any(|it| {
            runner::stop_all_on_exit();
            fingerprint(&it.layer, &it.variables) != it.fingerprint
        })
    }

    /// One that has failed stays so, or its error would be reported again.
    pub fn invalidate(&mut self) {
        self.0.retain(|_, it| it.runner.fault().is_some());
    }

    /// It is the runner of `previous` if nothing has changed. `subscribe` counts a Resource's changes.
    pub fn runner_of(
        &mut self,
        layer: Gd<Resource>,
        previous: &mut Self,
        mut subscribe: impl FnMut(&Gd<Resource>) -> u64,
    ) -> Option<SharedScript> {
        let (id, script) = (layer.instance_id(), script_of(&layer)?);
        let is_exported = |usage: &u64| usage & PropertyUsageFlags::STORAGE.ord() != 0;
        let variables = copy::variables_of(&layer.clone().upcast()).into_iter();
        // The copy shares lists and objects, so what it keeps in its own must not count as a change.
        let variables = variables.filter(|(name, usage)| {
            is_exported(usage) || layer.get(name).get_type().ord < VariantType::OBJECT.ord
        });
        let variables = Vec::from_iter(variables.map(|(name, _)| name));
        let resources = variables
            .iter()
            .filter_map(|name| layer.get(name).try_to().ok());
        let revisions = resources.map(|resource| subscribe(&resource)).sum();
        let fingerprint = fingerprint(&layer, &variables);
        let known = self.0.remove(&id).or_else(|| previous.0.remove(&id));
        let runner =
            match known.filter(|it| (it.fingerprint, it.revisions) == (fingerprint, revisions)) {
                Some(known) => known.runner.or_its_failure(),
                None => Runner::start(&layer, &script),
            };
        let shared = SharedScript(runner.clone());
        self.0.insert(
            id,
            Followed {
                layer,
                variables,
                fingerprint,
                revisions,
                runner,
            },
        );
        Some(shared)
    }
}

fn script_of(layer: &Gd<Resource>) -> Option<Gd<Script>> {
    layer.get("script").try_to().ok()
}

fn fingerprint(layer: &Gd<Resource>, variables: &[StringName]) -> u64 {
    let mut hasher = FxHasher::default();
    script_of(layer)
        .map(|it| (it.instance_id(), it.get_source_code().hash_u32()))
        .hash(&mut hasher);
    for value in variables.iter().map(|name| layer.get(name)) {
        let is_list = value.get_type().ord >= VariantType::DICTIONARY.ord;
        match is_list.then(|| value.call("size", &[]).to::<i64>()) {
            Some(length) if length > MAX_HASHED => length.hash(&mut hasher),
            _ => value.hash_u32().hash(&mut hasher),
        }
    }
    hasher.finish()
}
