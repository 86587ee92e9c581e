//! Settings as unchecked data, on their way between a struct and Godot or a file.

use std::sync::Arc;

use crate::geometry::Geometry;
use crate::{Class, Curve, Polygon, SharedScript};

/// The value of one setting.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// An empty slot.
    Null,
    Bool(bool),
    /// A whole number, or the index of a choice.
    Int(i64),
    Float(f64),
    Text(String),
    Names(Vec<String>),
    /// The parts of a vector or a colour.
    Numbers(Vec<f64>),
    Polygon(Polygon),
    Curve(Curve),
    Heights(Arc<HeightGrid>),
    Asset(Asset),
    Record(Record),
    List(Vec<Value>),
}

impl Value {
    pub fn asset(&self) -> Option<&Asset> {
        match self {
            Self::Asset(asset) => Some(asset),
            _ => None,
        }
    }

    pub fn record(&self) -> Option<&Record> {
        match self {
            Self::Record(record) => Some(record),
            _ => None,
        }
    }

    /// Empty unless it is a list.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            _ => &[],
        }
    }
}

/// The values of one [`Class`], in the order of its fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub class: &'static Class,
    pub values: Vec<Value>,
}

impl Record {
    /// A record that holds the defaults of `class`.
    pub fn new(class: &'static Class) -> Self {
        let defaults = class.fields.iter().map(|field| field.default.clone());
        Self {
            class,
            values: defaults.collect(),
        }
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.values.get(self.class.index_of(name)?)
    }

    /// Changes the field `name`, if there is one.
    pub fn set(&mut self, name: &str, value: Value) {
        if let Some(index) = self.class.index_of(name) {
            self.values[index] = value;
        }
    }
}

/// Samples in rows.
#[derive(Debug)]
pub struct HeightGrid {
    pub width: usize,
    pub height: usize,
    pub samples: Vec<f32>,
}

impl PartialEq for HeightGrid {
    fn eq(&self, other: &Self) -> bool {
        // Settings are compared after every change, and a grid may hold millions of samples.
        std::ptr::eq(self, other) || (self.width == other.width && self.samples == other.samples)
    }
}

/// A texture, mesh, material, scene or script. Only the engine looks inside.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Asset {
    /// Where it is saved; empty if nowhere.
    pub path: String,
    /// Tells the engine's live objects apart; 0 if it is not loaded.
    pub id: i64,
    /// Grows each time the object says that it has changed.
    pub revision: u64,
    /// For the script of a layer that the game itself holds.
    pub runner: Option<SharedScript>,
    /// For a mesh in a field that is declared [`with_geometry`](crate::Field::with_geometry).
    pub geometry: Option<Geometry>,
}
