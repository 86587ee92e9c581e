//! Descriptions of settings: all that the inspector, the help pages and the checks need.

use std::fmt;

use crate::{Problem, Value};

/// The most elements of a list that states no limit of its own.
const MAX_LIST_LENGTH: f64 = 64.0;

/// Describes a struct declared with [`settings!`](crate::settings).
pub struct Class {
    /// Its name in Godot.
    pub name: &'static str,
    /// Its `type` in a settings file.
    pub tag: &'static str,
    pub doc: &'static str,
    pub fields: Vec<Field>,
}

impl Class {
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }

    /// Every class that this one can hold, directly or through others, once each.
    pub fn held_classes(&self) -> Vec<&'static Class> {
        let mut found = Vec::new();
        for field in &self.fields {
            if let Kind::Slot(classes) | Kind::List(classes) = &field.kind {
                found.extend(
                    classes
                        .iter()
                        .flat_map(|class| [vec![*class], class.held_classes()].concat()),
                );
            }
        }
        found.sort_by_key(|class| class.name);
        found.dedup();
        found
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// The type of a setting.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Bool,
    Int,
    Float,
    Text,
    Names,
    Vector2,
    Vector2i,
    Vector3i,
    Color,
    Choice(&'static Choices),
    Polygon,
    Polygons,
    Curve,
    Heights,
    Asset,
    /// A record of one of these classes, or nothing.
    Slot(Vec<&'static Class>),
    /// Any number of records of these classes.
    List(Vec<&'static Class>),
    /// Any number of records of the class that holds them.
    Nested(OwnClass),
}

/// A class that is still being described when its field is.
#[derive(Clone, Copy, Debug)]
pub struct OwnClass(pub fn() -> Vec<&'static Class>);

impl PartialEq for OwnClass {
    fn eq(&self, other: &Self) -> bool {
        self.0() == other.0()
    }
}

/// Describes an enum declared with [`choice!`](crate::choice).
#[derive(Debug, PartialEq)]
pub struct Choices {
    /// Starts the names of its constants in Godot.
    pub prefix: &'static str,
    pub all: &'static [Choice],
}

#[derive(Debug, PartialEq)]
pub struct Choice {
    pub name: &'static str,
    pub doc: &'static str,
}

/// Describes one setting. The methods that return `Self` are the options of a declaration.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: &'static str,
    pub doc: &'static str,
    pub kind: Kind,
    pub default: Value,
    pub range: Option<(f64, f64)>,
    pub slider: Option<(f64, f64)>,
    pub unit: &'static str,
    pub group: Option<&'static str>,
    pub hint: &'static str,
    pub only_if: Option<(&'static str, &'static [&'static str])>,
    pub implies_first_type: bool,
    pub has_geometry: bool,
    pub is_hidden: bool,
}

impl Field {
    pub fn new(name: &'static str, doc: &'static str) -> Self {
        Self {
            name,
            doc,
            kind: Kind::Bool,
            default: Value::Null,
            range: None,
            slider: None,
            unit: "",
            group: None,
            hint: "",
            only_if: None,
            implies_first_type: false,
            has_geometry: false,
            is_hidden: false,
        }
    }

    /// The limits of a number, of each part of a vector, or of the length of a list.
    pub fn range(mut self, min: impl Into<f64>, max: impl Into<f64>) -> Self {
        self.range = Some((min.into(), max.into()));
        self
    }

    /// The usual values, for the inspector's slider, where the range is much wider.
    pub fn slider(mut self, min: impl Into<f64>, max: impl Into<f64>) -> Self {
        self.slider = Some((min.into(), max.into()));
        self
    }

    pub fn unit(mut self, unit: &'static str) -> Self {
        self.unit = unit;
        self
    }

    /// Starts an inspector group, which lasts until the next one.
    pub fn group(mut self, group: &'static str) -> Self {
        self.group = Some(group);
        self
    }

    /// The engine classes of an asset, with commas, or its property hint for a whole number or a text.
    pub fn hint(mut self, hint: &'static str) -> Self {
        self.hint = hint;
        self
    }

    /// Shows the setting only while the choice `field` is one of `choices`. With no `choices`,
    /// only while `field` is neither false, zero nor empty.
    pub fn only_if(mut self, field: &'static str, choices: &'static [&'static str]) -> Self {
        self.only_if = Some((field, choices));
        self
    }

    /// Lets a file leave out the `type` of an element of the first class, as it could while that was
    /// the only one.
    pub fn implying_first_type(mut self) -> Self {
        self.implies_first_type = true;
        self
    }

    /// Has a mesh's triangles read along with the settings.
    pub fn with_geometry(mut self) -> Self {
        self.has_geometry = true;
        self
    }

    /// Keeps it out of the inspector. It is still stored.
    pub fn hidden(mut self) -> Self {
        self.is_hidden = true;
        self
    }

    /// Whether it is the object's own script, which the engine has a property for already.
    pub fn is_script(&self) -> bool {
        self.name == "script"
    }

    /// Refuses a list too long for this field, before anything is made of its elements.
    pub fn check_length(&self, length: usize) -> Result<(), Problem> {
        let max = self.range.map_or(MAX_LIST_LENGTH, |range| range.1);
        if length as f64 > max {
            let cause = format!("may hold at most {max} elements, but holds {length}");
            return Err(Problem::new(cause));
        }
        Ok(())
    }

    pub(crate) fn check(&self, value: &Value) -> Result<(), Problem> {
        match value {
            Value::Int(number) => self.check_number(*number as f64),
            Value::Float(number) => self.check_number(*number),
            Value::Numbers(parts) => parts.iter().try_for_each(|part| self.check_number(*part)),
            Value::Names(names) => self.check_length(names.len()),
            Value::Polygon(polygon) if self.range.is_some() => self.check_length(polygon.0.len()),
            Value::List(items) => {
                self.check_length(items.iter().filter(|item| **item != Value::Null).count())
            }
            _ => Ok(()),
        }
    }

    fn check_number(&self, number: f64) -> Result<(), Problem> {
        // Godot's vectors hold 32-bit numbers, which miss a limit such as 0.01 by a hair.
        let narrow = number as f32;
        let is_within = |min: f64, max: f64| match self.kind {
            Kind::Int | Kind::Vector2i | Kind::Vector3i => (min..=max).contains(&number),
            _ => (min as f32..=max as f32).contains(&narrow),
        };
        match self.range {
            Some((min, max)) if !is_within(min, max) => Err(Problem::new(format!(
                "must be from {min} to {max}, but is {}",
                brief(number)
            ))),
            None if !narrow.is_finite() => Err(Problem::new(format!(
                "must be a finite number, but is {}",
                brief(number)
            ))),
            _ => Ok(()),
        }
    }
}

fn brief(number: f64) -> String {
    if number.abs() >= 1e15 {
        format!("{number:e}")
    } else if number.fract() == 0.0 {
        number.to_string()
    } else {
        (number as f32).to_string()
    }
}
