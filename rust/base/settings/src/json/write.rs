//! Writes a record as JSON.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Map, Value as Json, json};

use super::text::check_value_count;
use super::{MAX_FILE_BYTES, VERSION};
use crate::setting::widen;
use crate::{Asset, HeightGrid, Kind, Problem, Record, Value};

/// The text of a settings file. Fails if an asset has no file of its own to refer to.
pub fn write(record: &Record) -> Result<String, Problem> {
    let mut object = write_record(record)?;
    object.shift_insert(1, "version".into(), VERSION.into());
    let text = format!("{:#}\n", Json::Object(object));
    if text.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large());
    }
    check_value_count(text.as_bytes())?;
    Ok(text)
}

fn write_record(record: &Record) -> Result<Map<String, Json>, Problem> {
    let mut object = Map::from_iter([("type".into(), record.class.tag.into())]);
    for (field, value) in record.class.fields.iter().zip(&record.values) {
        let json = write_value(&field.kind, value).map_err(|problem| problem.within(field.name))?;
        object.insert(field.name.into(), json);
    }
    Ok(object)
}

fn write_value(kind: &Kind, value: &Value) -> Result<Json, Problem> {
    Ok(match (kind, value) {
        (_, Value::Null) => Json::Null,
        (_, Value::Bool(flag)) => json!(flag),
        (Kind::Choice(choices), Value::Int(index)) => {
            json!(choices.all.get(*index as usize).map(|choice| choice.name))
        }
        (_, Value::Int(number)) => json!(number),
        (_, Value::Float(number)) => json!(number),
        (_, Value::Text(text)) => json!(text),
        (_, Value::Names(names)) => json!(names),
        (Kind::Vector2i | Kind::Vector3i, Value::Numbers(parts)) => {
            parts.iter().map(|&part| part as i64).collect()
        }
        (_, Value::Numbers(parts)) => json!(parts),
        (_, Value::Polygon(polygon)) => {
            let points = polygon.0.iter();
            points.map(|point| json!(point.map(widen))).collect()
        }
        (_, Value::Curve(curve)) => {
            let points = curve.points.iter();
            points
                .map(|p| json!([p.x, p.y, p.left_slope, p.right_slope].map(widen)))
                .collect()
        }
        (_, Value::Heights(grid)) => write_heights(grid)?,
        (_, Value::Asset(asset)) => write_asset(asset)?,
        (_, Value::Record(record)) => write_record(record)?.into(),
        (_, Value::List(items)) => {
            let write = |(index, item)| write_value(kind, item).map_err(|p: Problem| p.at(index));
            items
                .iter()
                .enumerate()
                .map(write)
                .collect::<Result<_, _>>()?
        }
    })
}

fn write_heights(grid: &HeightGrid) -> Result<Json, Problem> {
    if grid.samples.len() as u64 * 16 / 3 > MAX_FILE_BYTES {
        return Err(too_large());
    }
    let bytes: Vec<u8> = grid.samples.iter().flat_map(|s| s.to_le_bytes()).collect();
    Ok(
        json!({"width": grid.width, "height": grid.height, "samples": BASE64_STANDARD.encode(bytes)}),
    )
}

fn write_asset(asset: &Asset) -> Result<Json, Problem> {
    // "::" marks a resource that is embedded in a scene.
    if !asset.path.starts_with("res://") || asset.path.contains("::") {
        return Err(Problem::new(
            "has no file of its own under res://; save it as one, so that settings can refer to it",
        ));
    }
    Ok(json!(asset.path))
}

fn too_large() -> Problem {
    let megabytes = MAX_FILE_BYTES >> 20;
    Problem::new(format!(
        "too large for a settings file ({megabytes} MB at most); save the scene instead"
    ))
}
