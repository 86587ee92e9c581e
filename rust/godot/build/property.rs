//! The source of one property.

use worldloom_settings::{Class, Field, Kind};

/// Godot's numbers for `TYPE_OBJECT` and `PROPERTY_HINT_RESOURCE_TYPE`.
const RESOURCE_ELEMENT: &str = "24/17";
/// Godot's number for `TYPE_PACKED_VECTOR2_ARRAY`.
const POLYGON_ELEMENT: &str = "35:";

pub fn field(field: &Field) -> String {
    let mut doc = doc_comment(field.doc);
    if let (
        Some((min, max)),
        Kind::Int | Kind::Float | Kind::Vector2 | Kind::Vector2i | Kind::Vector3i,
        "",
    ) = (field.range, &field.kind, field.hint)
    {
        doc += &doc_comment(&format!(" From {min} to {max}."));
    }
    let group = field
        .group
        .map(|name| format!("#[export_group(name = {name:?})]"));
    let hint = hint(field).map(|(hint, text)| format!(", hint = {hint}, hint_string = {text:?}"));
    format!(
        "{doc} {} #[export] #[var(get, set{})] {}: PhantomVar<{}>,\n",
        group.unwrap_or_default(),
        hint.unwrap_or_default(),
        field.name,
        rust_type(field),
    )
}

pub fn accessors(index: usize, field: &Field) -> String {
    let (name, rust_type) = (field.name, rust_type(field));
    format!(
        "#[func] fn get_{name}(&self) -> {rust_type} {{ self.store.get({index}) }}
        #[func] fn set_{name}(&mut self, value: {rust_type}) {{ self.change({index}, value.to_variant()); }}\n"
    )
}

/// Joins the lines of each paragraph, since the help viewer wraps them itself.
pub fn doc_comment(doc: &str) -> String {
    let paragraph = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let paragraphs: Vec<String> = doc.split("\n\n").map(paragraph).collect();
    format!("#[doc = {:?}]\n", format!(" {}", paragraphs.join("\n\n")))
}

fn rust_type(field: &Field) -> String {
    let object = |class: &str| format!("Option<Gd<godot::classes::{class}>>");
    match field.kind {
        Kind::Bool => "bool".into(),
        Kind::Int | Kind::Choice(_) => "i64".into(),
        Kind::Float => "f64".into(),
        Kind::Text => "GString".into(),
        Kind::Names => "PackedStringArray".into(),
        Kind::Vector2 => "Vector2".into(),
        Kind::Vector2i => "Vector2i".into(),
        Kind::Vector3i => "Vector3i".into(),
        Kind::Color => "Color".into(),
        Kind::Polygon => "PackedVector2Array".into(),
        Kind::Curve => object("Curve"),
        Kind::Heights => object("Image"),
        Kind::Asset if field.hint.contains(',') => object("Resource"),
        Kind::Asset => object(field.hint),
        Kind::Slot(_) => object("Resource"),
        Kind::List(_) | Kind::Polygons => "crate::settings::ResourceList".into(),
    }
}

fn hint(field: &Field) -> Option<(&'static str, String)> {
    let names = |classes: &[&Class]| {
        classes
            .iter()
            .map(|class| class.name)
            .collect::<Vec<_>>()
            .join(",")
    };
    Some(match &field.kind {
        Kind::Int if !field.hint.is_empty() => (field.hint, String::new()),
        Kind::Int | Kind::Vector2i | Kind::Vector3i => ("RANGE", range(field, "1")?),
        // The inspector rounds to the step, and an ore's chance is a few thousandths.
        Kind::Float if field.range == Some((0.0, 1.0)) => ("RANGE", range(field, "0.001")?),
        Kind::Float | Kind::Vector2 => ("RANGE", range(field, "0.01")?),
        Kind::Color => ("COLOR_NO_ALPHA", String::new()),
        Kind::Choice(choices) => (
            "ENUM",
            choices
                .all
                .iter()
                .map(|choice| title(choice.name))
                .collect::<Vec<_>>()
                .join(","),
        ),
        Kind::Polygons => ("TYPE_STRING", POLYGON_ELEMENT.into()),
        Kind::Asset if field.hint.contains(',') => ("RESOURCE_TYPE", field.hint.into()),
        Kind::Slot(classes) => ("RESOURCE_TYPE", names(classes)),
        Kind::List(classes) => (
            "TYPE_STRING",
            format!("{RESOURCE_ELEMENT}:{}", names(classes)),
        ),
        _ => return None,
    })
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
