//! How the inspector shows a setting.

use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyHintInfo};
use worldloom_settings::{Class, Field, Kind};

/// Godot's numbers for `TYPE_OBJECT` and `PROPERTY_HINT_RESOURCE_TYPE`.
const RESOURCE_ELEMENT: &str = "24/17";
/// Godot's number for `TYPE_PACKED_VECTOR2_ARRAY`.
const POLYGON_ELEMENT: &str = "35:";

pub fn of(field: &Field) -> Option<PropertyHintInfo> {
    let names = |classes: &[&Class]| {
        classes
            .iter()
            .map(|class| class.name)
            .collect::<Vec<_>>()
            .join(",")
    };
    let (hint, text) = match &field.kind {
        Kind::Int | Kind::Text if !field.hint.is_empty() => (named(field.hint)?, String::new()),
        Kind::Int | Kind::Vector2i | Kind::Vector3i => (PropertyHint::RANGE, range(field, "1")?),
        // The inspector rounds to the step, and an ore's chance is a few thousandths.
        Kind::Float if field.range == Some((0.0, 1.0)) => {
            (PropertyHint::RANGE, range(field, "0.001")?)
        }
        Kind::Float | Kind::Vector2 => (PropertyHint::RANGE, range(field, "0.01")?),
        Kind::Color => (PropertyHint::COLOR_NO_ALPHA, String::new()),
        Kind::Choice(choices) => (
            PropertyHint::ENUM,
            choices
                .all
                .iter()
                .map(|choice| title(choice.name))
                .collect::<Vec<_>>()
                .join(","),
        ),
        Kind::Polygons => (PropertyHint::TYPE_STRING, POLYGON_ELEMENT.into()),
        Kind::Asset => (PropertyHint::RESOURCE_TYPE, field.hint.into()),
        Kind::Slot(classes) => (PropertyHint::RESOURCE_TYPE, names(classes)),
        Kind::List(classes) => (
            PropertyHint::TYPE_STRING,
            format!("{RESOURCE_ELEMENT}:{}", names(classes)),
        ),
        Kind::Nested(own) => (
            PropertyHint::TYPE_STRING,
            format!("{RESOURCE_ELEMENT}:{}", names(&own.0())),
        ),
        _ => return None,
    };
    let hint_string = GString::from(&text);
    Some(PropertyHintInfo { hint, hint_string })
}

fn named(name: &str) -> Option<PropertyHint> {
    let mut all = PropertyHint::all_constants().iter();
    all.find(|it| it.rust_name() == name).map(|it| it.value())
}

fn range(field: &Field, step: &str) -> Option<String> {
    let limits = field.range?;
    let (min, max) = field.slider.unwrap_or(limits);
    let mut text = format!("{},{},{step}", min as f32, max as f32);
    let is_logarithmic = field.kind == Kind::Float && min > 0.0 && max >= 100.0 * min;
    for (applies, option) in [
        (limits.0 < min, ",or_less"),
        (limits.1 > max, ",or_greater"),
        (is_logarithmic, ",exp"),
    ] {
        text += if applies { option } else { "" };
    }
    if !field.unit.is_empty() {
        text += &format!(",suffix:{}", field.unit);
    }
    Some(text)
}

fn title(name: &str) -> String {
    let word = |word: &str| word[..1].to_uppercase() + &word[1..];
    name.split('_').map(word).collect::<Vec<_>>().join(" ")
}
