//! Reads an object's properties, and the Resources that they hold, as plain settings.

use std::sync::Arc;

use godot::classes::image::Format;
use godot::classes::{Curve, Image, Mesh};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_settings::geometry::Geometry;
use worldloom_settings::{
    Asset, Class, CurvePoint, Field, HeightGrid, Kind, Polygon, Problem, Record, Settings, Value,
};

use super::scripts::Scripts;
use super::watch::{Assets, Watch};
use super::{Store, assets};
use crate::framework::convert;

/// Copies of images, by the image and how often it has changed.
type Grids = FxHashMap<(InstanceId, u64), Option<Arc<HeightGrid>>>;

/// The most graphs within graphs, and how deep. One that holds itself soon passes both.
const MAX_NESTED: usize = 256;
const MAX_NESTING: usize = 8;

#[derive(Default)]
pub struct Reader {
    watch: Watch,
    grids: Grids,
    scripts: Scripts,
    /// The properties as last read, checked or not. `None` if one was of the wrong type.
    pub record: Option<Record>,
}

impl Reader {
    /// Whether reading again might give other settings.
    pub fn is_stale(&self) -> bool {
        self.watch.is_stale() || self.scripts.have_changed()
    }

    /// As [`is_stale`](Self::is_stale), but blind to arrays that were changed in place, and far quicker.
    pub fn has_new_values(&self) -> bool {
        self.watch.has_new_values()
    }

    pub fn expire(&mut self) {
        self.watch.expire();
    }

    /// Becomes stale, and copies images and scripts again, since what they hold can change unseen.
    pub fn invalidate(&mut self) {
        self.watch.expire();
        self.grids.clear();
        self.scripts.invalidate();
    }

    pub fn read<T: Settings>(&mut self, store: &Store) -> Result<(T, Assets), Problem> {
        self.read_values(store.class, &store.values)
    }

    pub fn read_values<T: Settings>(
        &mut self,
        class: &'static Class,
        values: &[Variant],
    ) -> Result<(T, Assets), Problem> {
        let next = Self {
            watch: Watch::now(),
            ..Self::default()
        };
        let mut reading = Reading {
            previous: std::mem::replace(self, next),
            reader: self,
            nested_count: 0,
            nesting: 0,
        };
        let record = reading.record(class, values.iter().cloned())?;
        let record = self.record.insert(record);
        Ok((T::from_record(record)?, self.watch.assets()))
    }
}

struct Reading<'a> {
    reader: &'a mut Reader,
    previous: Reader,
    nested_count: usize,
    nesting: usize,
}

impl Reading<'_> {
    fn record(
        &mut self,
        class: &'static Class,
        variants: impl Iterator<Item = Variant>,
    ) -> Result<Record, Problem> {
        let read = |(field, variant): (&Field, Variant)| {
            self.value(field, &variant)
                .map_err(|problem| problem.within(field.name))
        };
        let values = class
            .fields
            .iter()
            .zip(variants)
            .map(read)
            .collect::<Result<_, _>>()?;
        Ok(Record { class, values })
    }

    fn value(&mut self, field: &Field, variant: &Variant) -> Result<Value, Problem> {
        let numbers =
            |parts: &[f32]| Value::Numbers(parts.iter().map(|&part| part.into()).collect());
        Ok(match &field.kind {
            _ if variant.is_nil() => Value::Null,
            Kind::Bool => Value::Bool(cast(variant)?),
            Kind::Int | Kind::Choice(_) => Value::Int(cast(variant)?),
            Kind::Float => Value::Float(cast(variant)?),
            Kind::Text => Value::Text(cast(variant)?),
            Kind::Names => Value::Names(
                cast::<PackedStringArray>(variant)?
                    .as_slice()
                    .iter()
                    .map(String::from)
                    .collect(),
            ),
            Kind::Vector2 => numbers(&cast::<Vector2>(variant)?.to_array()),
            Kind::Vector2i => {
                Value::Numbers(cast::<Vector2i>(variant)?.to_array().map(f64::from).into())
            }
            Kind::Vector3i => {
                Value::Numbers(cast::<Vector3i>(variant)?.to_array().map(f64::from).into())
            }
            Kind::Color => {
                cast::<Color>(variant).map(|color| numbers(&[color.r, color.g, color.b]))?
            }
            Kind::Polygon => Value::Polygon(read_polygon(variant)?),
            Kind::Curve => self.curve(&cast(variant)?),
            Kind::Heights => self
                .heights(&cast(variant)?)?
                .map_or(Value::Null, Value::Heights),
            Kind::Asset => self.asset(field, &cast(variant)?)?,
            Kind::Slot(classes) => self.slot(classes, variant)?,
            Kind::List(classes) => {
                self.list(field, variant, |reading, item| reading.slot(classes, item))?
            }
            Kind::Nested(own) => self.list(field, variant, |reading, item| {
                reading.nested(&own.0(), item)
            })?,
            Kind::Polygons => self.list(field, variant, |_, item| {
                read_polygon(item).map(Value::Polygon)
            })?,
        })
    }

    fn list(
        &mut self,
        field: &Field,
        variant: &Variant,
        read: impl Fn(&mut Self, &Variant) -> Result<Value, Problem>,
    ) -> Result<Value, Problem> {
        let array: AnyArray = cast(variant)?;
        self.reader.watch.add_array(&array);
        field.check_length(array.iter_shared().filter(|item| !item.is_nil()).count())?;
        let read = |(index, item)| read(self, &item).map_err(|problem| problem.at(index));
        let items = array.iter_shared().enumerate().map(read);
        items.collect::<Result<_, _>>().map(Value::List)
    }

    fn nested(&mut self, classes: &[&'static Class], variant: &Variant) -> Result<Value, Problem> {
        self.nested_count += 1;
        if self.nested_count > MAX_NESTED || self.nesting == MAX_NESTING {
            return Err(Problem::new(format!(
                "holds itself, or is one of more than {MAX_NESTED} subgraphs"
            )));
        }
        self.nesting += 1;
        let read = self.slot(classes, variant);
        self.nesting -= 1;
        read
    }

    /// Gives the script of a script layer what runs it.
    fn attach_runner(&mut self, record: &mut Record, layer: Gd<Object>) {
        let slot = record.class.fields.iter().position(Field::is_script);
        if let (Some(Value::Asset(script)), Ok(layer)) =
            (slot.map(|it| &mut record.values[it]), layer.try_cast())
        {
            let (Reader { watch, scripts, .. }, old) = (&mut *self.reader, &mut self.previous);
            let subscribe = |resource: &_| watch.add_resource(resource, &mut old.watch);
            script.runner = scripts.runner_of(layer, &mut old.scripts, subscribe);
        }
    }

    fn slot(&mut self, classes: &[&'static Class], variant: &Variant) -> Result<Value, Problem> {
        let found = match variant.try_to::<Option<Gd<Object>>>() {
            Ok(None) => return Ok(Value::Null),
            Ok(Some(object)) => {
                let name = object.get_class().to_string();
                if let Some(class) = classes.iter().find(|class| class.name == name) {
                    let variants = class.fields.iter().map(|field| object.get(field.name));
                    let mut record = self.record(class, variants)?;
                    self.attach_runner(&mut record, object);
                    return Ok(Value::Record(record));
                }
                name
            }
            Err(_) => godot::global::type_string(variant.get_type().ord().into()).to_string(),
        };
        let names: Vec<_> = classes.iter().map(|class| class.name).collect();
        Err(Problem::new(format!(
            "must be a {}, but is a {found}",
            names.join(" or ")
        )))
    }

    fn asset(&mut self, field: &Field, resource: &Gd<Resource>) -> Result<Value, Problem> {
        if !assets::fits(field, resource) {
            let (wanted, found) = (assets::classes(field), resource.get_class());
            return Err(Problem::new(format!(
                "must be a {wanted}, but is a {found}"
            )));
        }
        Ok(Value::Asset(Asset {
            path: resource.get_path().to_string(),
            id: resource.instance_id().to_i64(),
            revision: self.subscribe(resource),
            runner: None,
            geometry: match resource.clone().try_cast() {
                Ok(mesh) if field.has_geometry => Some(self.geometry(&mesh)?),
                _ => None,
            },
        }))
    }

    fn geometry(&mut self, mesh: &Gd<Mesh>) -> Result<Geometry, Problem> {
        super::geometry::read(mesh, |texture| Asset {
            path: texture.get_path().to_string(),
            id: texture.instance_id().to_i64(),
            revision: self.subscribe(texture),
            ..Asset::default()
        })
    }

    fn curve(&mut self, curve: &Gd<Curve>) -> Value {
        self.subscribe(&curve.clone().upcast());
        let (start, width) = (curve.get_min_domain(), curve.get_domain_range());
        let point = |index| CurvePoint {
            x: (curve.get_point_position(index).x - start) / width,
            y: curve.get_point_position(index).y,
            left_slope: curve.get_point_left_tangent(index) * width,
            right_slope: curve.get_point_right_tangent(index) * width,
        };
        let points = (0..curve.get_point_count()).map(point).collect();
        Value::Curve(worldloom_settings::Curve { points })
    }

    fn heights(&mut self, image: &Gd<Image>) -> Result<Option<Arc<HeightGrid>>, Problem> {
        let key = (image.instance_id(), self.subscribe(&image.clone().upcast()));
        let grid = match self
            .previous
            .grids
            .get(&key)
            .or(self.reader.grids.get(&key))
        {
            Some(grid) => grid.clone(),
            None => copy_heights(image)?,
        };
        self.reader.grids.insert(key, grid.clone());
        Ok(grid)
    }

    fn subscribe(&mut self, resource: &Gd<Resource>) -> u64 {
        self.reader
            .watch
            .add_resource(resource, &mut self.previous.watch)
    }
}

/// Takes a packed array, or a plain one of vectors.
pub fn read_polygon(variant: &Variant) -> Result<Polygon, Problem> {
    if variant.is_nil() {
        return Ok(Polygon::default());
    }
    // The binding would turn a value of any type into a packed array.
    if variant.get_type() == VariantType::PACKED_VECTOR2_ARRAY {
        let packed: PackedVector2Array = cast(variant)?;
        Polygon::check_length(packed.len())?;
        let points = packed.as_slice().iter().map(|point| point.to_array());
        return Ok(Polygon(points.collect()));
    }
    let refusal = || Problem::new("must be a PackedVector2Array");
    if variant.get_type() != VariantType::ARRAY {
        return Err(refusal());
    }
    let array: AnyArray = cast(variant)?;
    Polygon::check_length(array.len())?;
    let point = |item: Variant| item.try_to().map(|point: Vector2| point.to_array());
    let points: Result<_, _> = array.iter_shared().map(point).collect();
    points.map(Polygon).map_err(|_| refusal())
}

fn copy_heights(image: &Gd<Image>) -> Result<Option<Arc<HeightGrid>>, Problem> {
    if image.is_empty() {
        return Ok(None);
    }
    let plain = convert::plain_image(image, Format::RF);
    let plain = plain.ok_or_else(|| {
        Problem::new("is compressed in a way that cannot be read; import it losslessly")
    })?;
    let samples = plain.get_data().to_float32_array().to_vec();
    let width = plain.get_width() as usize;
    if let Some(index) = samples.iter().position(|sample| !sample.is_finite()) {
        return Err(Problem::new(format!(
            "pixel ({}, {}) is not a finite number",
            index % width,
            index / width
        )));
    }
    let height = samples.len() / width;
    Ok(Some(Arc::new(HeightGrid {
        width,
        height,
        samples,
    })))
}

fn cast<T: FromGodot>(variant: &Variant) -> Result<T, Problem> {
    variant
        .try_to()
        .map_err(|_| Problem::new(format!("cannot be {variant}")))
}
