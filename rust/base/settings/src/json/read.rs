//! Reads JSON as a record. Ranges are checked later, by `Settings::from_record`.

use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Map, Value as Json};

use super::names::{check_keys, excerpt, find, is_same_name, suggestion};
use super::{VERSION, text};
use crate::{Asset, Choices, Class, Color, Curve, CurvePoint, Field, HeightGrid, Kind};
use crate::{Polygon, Problem, Record, Value};

type Object = Map<String, Json>;

/// Reads a file that holds a `class`.
pub fn read(bytes: &[u8], class: &'static Class) -> Result<Record, Problem> {
    let Json::Object(object) = text::parse(bytes)? else {
        return Err(Problem::new("expected an object in { }"));
    };
    if let Some(version) = find(&object, "version") {
        let version = integer(version).map_err(|problem| problem.within("version"))?;
        if !(1..=VERSION).contains(&version) {
            return Err(Problem::new(format!(
                "the file has format version {version}, but this release of Worldloom reads \
                 1 to {VERSION}; update the addon"
            )));
        }
    }
    read_record(&object, &[class], &["type", "version"])
}

/// Refuses a file that holds another class, whatever else may be wrong with it.
pub fn check_type(bytes: &[u8], class: &'static Class) -> Result<(), Problem> {
    match text::parse(bytes)? {
        Json::Object(object) => class_of(&object, &[class]).map(drop),
        _ => Err(Problem::new("expected an object in { }")),
    }
}

fn class_of(object: &Object, classes: &[&'static Class]) -> Result<&'static Class, Problem> {
    match (find(object, "type"), classes) {
        (None, [only]) => Ok(only),
        (tag, _) => {
            let tag = tag.unwrap_or(&Json::Null);
            let tags: Vec<_> = classes.iter().map(|class| class.tag).collect();
            Ok(classes[pick(tag, &tags).map_err(|problem| problem.within("type"))?])
        }
    }
}

/// `own_keys` are those that the format uses, beside the properties.
fn read_record(
    object: &Object,
    classes: &[&'static Class],
    own_keys: &[&str],
) -> Result<Record, Problem> {
    let class = class_of(object, classes)?;
    let properties = class.fields.iter().map(|field| field.name);
    let names: Vec<_> = own_keys.iter().copied().chain(properties).collect();
    check_keys(object, &names)?;
    let mut record = Record::new(class);
    for (field, value) in class.fields.iter().zip(&mut record.values) {
        if let Some(json) = find(object, field.name) {
            *value = read_value(field, json).map_err(|problem| problem.within(field.name))?;
        }
    }
    Ok(record)
}

fn read_value(field: &Field, json: &Json) -> Result<Value, Problem> {
    Ok(match &field.kind {
        Kind::Curve | Kind::Heights | Kind::Asset if json.is_null() => Value::Null,
        Kind::Bool => Value::Bool(json.as_bool().ok_or(expected("true or false", json))?),
        Kind::Int => Value::Int(integer(json)?),
        Kind::Float => Value::Float(number(json)?),
        Kind::Text => Value::Text(string(json)?.into()),
        Kind::Names => Value::Names(each(json, |name| string(name).map(String::from))?),
        Kind::Vector2 => Value::Numbers(numbers(json, 2, number)?),
        Kind::Vector2i => Value::Numbers(numbers(json, 2, |part| Ok(integer(part)? as f64))?),
        Kind::Vector3i => Value::Numbers(numbers(json, 3, |part| Ok(integer(part)? as f64))?),
        Kind::Color => read_color(json)?,
        Kind::Choice(choices) => read_choice(choices, json)?,
        Kind::Polygon => read_polygon(json)?,
        Kind::Polygons => {
            field.check_length(json.as_array().map_or(0, Vec::len))?;
            Value::List(each(json, read_polygon)?)
        }
        Kind::Curve => Value::Curve(Curve {
            points: each(json, read_curve_point)?,
        }),
        Kind::Heights => Value::Heights(Arc::new(read_heights(json)?)),
        Kind::Asset => Value::Asset(Asset {
            path: string(json)?.into(),
            ..Asset::default()
        }),
        Kind::Slot(classes) => read_slot(classes, json)?,
        Kind::List(classes) => read_list(field, classes, json)?,
        Kind::Nested(own) => read_list(field, &own.0(), json)?,
    })
}

fn read_list(field: &Field, classes: &[&'static Class], json: &Json) -> Result<Value, Problem> {
    field.check_length(json.as_array().map_or(0, Vec::len))?;
    let is_typed = |item: &Json| {
        item.as_object()
            .is_some_and(|it| find(it, "type").is_some())
    };
    let read = |item: &Json| match field.implies_first_type && !is_typed(item) {
        true => read_slot(&classes[..1], item),
        false => read_slot(classes, item),
    };
    each(json, read).map(Value::List)
}

fn read_slot(classes: &[&'static Class], json: &Json) -> Result<Value, Problem> {
    match json {
        Json::Null => Ok(Value::Null),
        Json::Object(object) => read_record(object, classes, &["type"]).map(Value::Record),
        _ => Err(expected("an object in { }", json)),
    }
}

fn read_choice(choices: &Choices, json: &Json) -> Result<Value, Problem> {
    let names: Vec<_> = choices.all.iter().map(|choice| choice.name).collect();
    Ok(Value::Int(pick(json, &names)? as i64))
}

fn read_color(json: &Json) -> Result<Value, Problem> {
    let Some(text) = json.as_str() else {
        return numbers(json, 3, number).map(Value::Numbers);
    };
    let digits = text.trim().trim_start_matches('#');
    match u32::from_str_radix(digits, 16) {
        Ok(rgb) if digits.len() == 6 && !digits.starts_with('+') => {
            Ok(crate::Setting::to_value(&Color::hex(rgb)))
        }
        _ => Err(expected("[red, green, blue] or \"#rrggbb\"", json)),
    }
}

fn read_polygon(json: &Json) -> Result<Value, Problem> {
    Polygon::check_length(json.as_array().map_or(0, Vec::len))?;
    let point = |json: &Json| numbers(json, 2, number).map(|xy| [xy[0] as f32, xy[1] as f32]);
    Ok(Value::Polygon(Polygon(each(json, point)?)))
}

fn read_curve_point(json: &Json) -> Result<CurvePoint, Problem> {
    let parts = numbers(json, 4, number)?;
    Ok(CurvePoint {
        x: parts[0] as f32,
        y: parts[1] as f32,
        left_slope: parts[2] as f32,
        right_slope: parts[3] as f32,
    })
}

fn read_heights(json: &Json) -> Result<HeightGrid, Problem> {
    let object = json.as_object().ok_or(expected("an object in { }", json))?;
    check_keys(object, &["width", "height", "samples"])?;
    let part = |name| find(object, name).unwrap_or(&Json::Null);
    let side = |name| integer(part(name)).map_err(|problem| problem.within(name));
    let (width, height) = (side("width")?, side("height")?);
    let samples = string(part("samples")).and_then(|text| read_samples(text, width, height));
    Ok(HeightGrid {
        width: width as usize,
        height: height as usize,
        samples: samples.map_err(|problem| problem.within("samples"))?,
    })
}

fn read_samples(text: &str, width: i64, height: i64) -> Result<Vec<f32>, Problem> {
    let length = text.trim_end_matches('=').len() as i64 * 3 / 4;
    if width < 1 || height < 1 || width.saturating_mul(height).saturating_mul(4) != length {
        let cause = format!("{length} bytes are not {width} x {height} 32-bit numbers");
        return Err(Problem::new(cause));
    }
    let bytes = BASE64_STANDARD
        .decode(text)
        .map_err(|error| Problem::new(format!("not base64: {error}")))?;
    let samples = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes);
    if let Some(index) = samples.clone().position(|sample| !sample.is_finite()) {
        let (x, y) = (index as i64 % width, index as i64 / width);
        let cause = format!("pixel ({x}, {y}) is not a finite number");
        return Err(Problem::new(cause));
    }
    Ok(samples.collect())
}

fn pick(json: &Json, names: &[&str]) -> Result<usize, Problem> {
    let text = json.as_str().unwrap_or_default();
    let found = names.iter().position(|name| is_same_name(text, name));
    found.ok_or_else(|| {
        let problem = expected(&format!("one of {}", names.join(", ")), json);
        match suggestion(text, names) {
            Some(suggestion) => Problem::new(format!("{problem}; {suggestion}")),
            None => problem,
        }
    })
}

fn each<T>(json: &Json, read: impl Fn(&Json) -> Result<T, Problem>) -> Result<Vec<T>, Problem> {
    let items = (json.as_array()).ok_or_else(|| expected("a list in [ ]", json))?;
    let read = |(index, item)| read(item).map_err(|problem| problem.at(index));
    items.iter().enumerate().map(read).collect()
}

fn numbers(
    json: &Json,
    count: usize,
    read: fn(&Json) -> Result<f64, Problem>,
) -> Result<Vec<f64>, Problem> {
    if json.as_array().map(Vec::len) != Some(count) {
        return Err(expected(&format!("a list of {count} numbers"), json));
    }
    each(json, read)
}

fn number(json: &Json) -> Result<f64, Problem> {
    let quoted = || json.as_str()?.trim().parse().ok();
    json.as_f64()
        .or_else(quoted)
        .ok_or_else(|| expected("a number", json))
}

/// Tools that hold every number as a float quote large seeds, and write 3 as 3.0. That is taken
/// as long as no digit can have been rounded away.
pub fn integer(json: &Json) -> Result<i64, Problem> {
    let quoted = || json.as_str()?.trim().parse().ok();
    let is_exact = |number: &f64| number.fract() == 0.0 && number.abs() < (1u64 << 53) as f64;
    let whole = || json.as_f64().filter(is_exact).map(|number| number as i64);
    let found = json.as_i64().or_else(whole).or_else(quoted);
    found.ok_or_else(|| match json.as_f64() {
        Some(number) if number.fract() == 0.0 => {
            expected("a whole number of 64 bits, in digits alone", json)
        }
        _ => expected("a whole number", json),
    })
}

fn string(json: &Json) -> Result<&str, Problem> {
    json.as_str()
        .ok_or_else(|| expected("text in quotes", json))
}

fn expected(what: &str, json: &Json) -> Problem {
    let found = match json {
        Json::Null => "nothing".into(),
        Json::Array(items) => format!("a list of {}", items.len()),
        Json::Object(_) => "an object".into(),
        Json::String(text) => format!("{:?}", excerpt(text)),
        other => other.to_string(),
    };
    Problem::new(format!("expected {what}, but found {found}"))
}
