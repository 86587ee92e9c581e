//! The property values of one object, as the user set them.

use godot::classes::Engine;
use godot::prelude::*;
use godot::register::info::{PropertyInfo, PropertyUsageFlags};
use worldloom_settings::{Class, Kind, Record, Value};

use super::merge::merged;
use super::{variant_of, watch};

/// Setters keep whatever they are given. It is checked when a generator reads it, so a script may
/// pass through bad states, and a scene may be loaded on any thread.
pub struct Store {
    pub class: &'static Class,
    pub values: Vec<Variant>,
    /// How often one of them has been set.
    pub changes: u64,
}

impl Store {
    pub fn new(class: &'static Class) -> Self {
        let defaults = class
            .fields
            .iter()
            .map(|field| variant_of(&field.kind, &field.default));
        Self {
            class,
            values: defaults.collect(),
            changes: 0,
        }
    }

    pub fn get<T: FromGodot>(&self, index: usize) -> T {
        self.values[index].to()
    }

    /// Returns whether the inspector should now show other properties.
    pub fn set(&mut self, index: usize, value: Variant) -> bool {
        let shown = |store: &Self| -> Vec<bool> {
            (0..store.values.len())
                .map(|index| store.applies(index))
                .collect()
        };
        let before = Engine::singleton().is_editor_hint().then(|| shown(self));
        self.values[index] = value;
        self.changes += 1;
        watch::note_change();
        before.is_some_and(|before| before != shown(self))
    }

    pub fn set_named(&mut self, name: &str, value: &Value) {
        if let Some(index) = self.class.index_of(name) {
            self.set(index, variant_of(&self.class.fields[index].kind, value));
        }
    }

    /// Takes the values of the fields of `record` that this class has too, but for the `kept`.
    pub fn assign(&mut self, record: &Record, kept: &[&str]) {
        for (field, value) in record.class.fields.iter().zip(&record.values) {
            if let Some(index) = self
                .class
                .index_of(field.name)
                .filter(|_| !kept.contains(&field.name))
            {
                self.set(index, variant_of(&field.kind, value));
            }
        }
    }

    /// As [`Self::assign`], but keeps the Resources that match. `present` is what this store reads as.
    pub fn merge(&mut self, record: &Record, present: &Record) {
        for (field, new) in record.class.fields.iter().zip(&record.values) {
            if let Some(index) = self.class.index_of(field.name) {
                let (old, held) = (&present.values[index], &self.values[index]);
                self.set(index, merged(&field.kind, new, old, held));
            }
        }
    }

    /// What the inspector's revert arrow sets, for a property that holds objects. The engine would
    /// hand out its own copy of the default, and then leave changes to that out of the scene.
    pub fn fresh_default(&self, property: &str) -> Option<Variant> {
        let field = &self.class.fields[self.class.index_of(property)?];
        let holds_objects = matches!(
            field.default,
            Value::List(_) | Value::Record(_) | Value::Curve(_)
        );
        holds_objects.then(|| variant_of(&field.kind, &field.default))
    }

    /// What a Resource with a `name` is listed as in the inspector, in place of its class.
    pub fn title(&self) -> Option<GString> {
        self.values[self.class.index_of("name")?].try_to().ok()
    }

    pub fn hide_if_unused(&self, property: &mut PropertyInfo) {
        let is_group = property.variant_type == VariantType::NIL;
        let usage = self.usage_if_hidden(&property.property_name.to_string(), is_group);
        property.usage = usage.unwrap_or(property.usage);
    }

    /// A group may have the name of a property.
    pub fn usage_if_hidden(&self, name: &str, is_group: bool) -> Option<PropertyUsageFlags> {
        if name == "resource_name" && self.title().is_some() {
            return Some(PropertyUsageFlags::NONE);
        }
        let index = self.class.index_of(name).filter(|_| !is_group)?;
        (!self.applies(index)).then_some(PropertyUsageFlags::STORAGE)
    }

    fn applies(&self, index: usize) -> bool {
        let Some((name, choices)) = self.class.fields[index].only_if else {
            return !self.class.fields[index].is_hidden;
        };
        let Some(other) = self.class.index_of(name) else {
            return true;
        };
        match self.class.fields[other].kind {
            Kind::Choice(options) => {
                let chosen = options.all.get(self.get::<i64>(other) as usize);
                chosen.is_some_and(|chosen| choices.contains(&chosen.name))
            }
            _ => self.values[other].booleanize(),
        }
    }
}
