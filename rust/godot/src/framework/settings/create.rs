//! Makes engine values and Resources from plain settings.

use godot::classes::image::Format;
use godot::classes::{ClassDb, Curve};
use godot::prelude::*;
use worldloom_settings::{Kind, Record, Value};

use crate::framework::convert;

pub fn variant_of(kind: &Kind, value: &Value) -> Variant {
    match value {
        Value::Null => Variant::nil(),
        Value::Bool(flag) => flag.to_variant(),
        Value::Int(number) => number.to_variant(),
        Value::Float(number) => number.to_variant(),
        Value::Text(text) => text.to_variant(),
        Value::Names(names) => {
            PackedStringArray::from_iter(names.iter().map(GString::from)).to_variant()
        }
        Value::Numbers(parts) => match (kind, parts.as_slice()) {
            (Kind::Vector2i, &[x, y]) => Vector2i::new(x as i32, y as i32).to_variant(),
            (Kind::Vector3i, &[x, y, z]) => {
                Vector3i::new(x as i32, y as i32, z as i32).to_variant()
            }
            (_, &[x, y]) => Vector2::new(x as f32, y as f32).to_variant(),
            (_, &[r, g, b]) => Color::from_rgb(r as f32, g as f32, b as f32).to_variant(),
            _ => Variant::nil(),
        },
        Value::Polygon(polygon) => {
            PackedVector2Array::from_iter(polygon.0.iter().copied().map(Vector2::from_array))
                .to_variant()
        }
        Value::Curve(curve) => curve_of(curve).to_variant(),
        Value::Heights(grid) => {
            convert::float_image([grid.width, grid.height], Format::RF, &grid.samples).to_variant()
        }
        // Only `assets::resolve` turns a path into a Resource.
        Value::Asset(asset) => InstanceId::try_from_i64(asset.id)
            .and_then(|id| Gd::<Resource>::try_from_instance_id(id).ok())
            .to_variant(),
        Value::Record(record) => resource_of(record),
        Value::List(items) => {
            VarArray::from_iter(items.iter().map(|item| variant_of(kind, item))).to_variant()
        }
    }
}

pub fn resource_of(record: &Record) -> Variant {
    let made = ClassDb::singleton().instantiate(record.class.name);
    let Ok(mut resource) = made.try_to::<Gd<Resource>>() else {
        return Variant::nil();
    };
    for (field, value) in record.class.fields.iter().zip(&record.values) {
        if *value != field.default {
            resource.set(field.name, &variant_of(&field.kind, value));
        }
    }
    made
}

fn curve_of(plain: &worldloom_settings::Curve) -> Gd<Curve> {
    let mut curve = Curve::new_gd();
    // The engine clamps each new point to the curve's limits.
    curve.set_min_value(plain.points.iter().map(|point| point.y).fold(0.0, f32::min));
    curve.set_max_value(plain.points.iter().map(|point| point.y).fold(1.0, f32::max));
    for point in &plain.points {
        let added = curve.add_point_ex(Vector2::new(point.x, point.y));
        added
            .left_tangent(point.left_slope)
            .right_tangent(point.right_slope)
            .done();
    }
    curve
}
