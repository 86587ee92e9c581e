//! How each Rust type turns into a [`Value`] and back.

use std::slice::Iter;
use std::sync::Arc;

use crate::{Asset, Class, Curve, Field, HeightGrid, Kind, OwnClass, Problem, Record, Value};

/// A struct declared with [`settings!`](crate::settings), or a [`one_of!`](crate::one_of) them.
pub trait Settings: Sized {
    fn classes() -> Vec<&'static Class>;
    fn to_record(&self) -> Record;
    /// Checks every value, and names the first that is wrong.
    fn from_record(record: &Record) -> Result<Self, Problem>;
}

/// A type that makes one property.
pub trait Setting: Sized {
    fn kind() -> Kind;
    fn to_value(&self) -> Value;
    fn from_value(value: &Value) -> Result<Self, Problem>;
}

/// A type that a declared struct can hold: a [`Setting`], or another declared struct, whose
/// properties then become the holder's own.
pub trait Member: Sized {
    fn declare(&self, field: Field, fields: &mut Vec<Field>);
    fn write(&self, values: &mut Vec<Value>);
    fn read(fields: &mut Iter<Field>, values: &mut Iter<Value>) -> Result<Self, Problem>;
}

impl<T: Setting> Member for T {
    fn declare(&self, field: Field, fields: &mut Vec<Field>) {
        fields.push(Field {
            kind: T::kind(),
            default: self.to_value(),
            ..field
        });
    }

    fn write(&self, values: &mut Vec<Value>) {
        values.push(self.to_value());
    }

    fn read(fields: &mut Iter<Field>, values: &mut Iter<Value>) -> Result<Self, Problem> {
        let (field, value) = fields.next().zip(values.next()).ok_or_else(wrong_type)?;
        let checked = field.check(value).and_then(|()| T::from_value(value));
        checked.map_err(|problem| problem.within(field.name))
    }
}

/// Red, green and blue, in sRGB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color(pub [f32; 3]);

impl Color {
    /// From `0xRRGGBB`.
    pub fn hex(rgb: u32) -> Self {
        Self([16, 8, 0].map(|shift| (rgb >> shift & 255) as f32 / 255.0))
    }
}

pub(crate) fn wrong_type() -> Problem {
    Problem::new("holds the wrong type of value")
}

/// Keeps 0.1 from showing as 0.10000000149 in the inspector and in files.
pub(crate) fn widen(number: f32) -> f64 {
    number.to_string().parse().unwrap_or(number.into())
}

fn narrow<const N: usize>(parts: &[f64]) -> Result<[f32; N], Problem> {
    let parts: [f64; N] = parts.try_into().map_err(|_| wrong_type())?;
    Ok(parts.map(|part| part as f32))
}

macro_rules! plain {
    ($type:ty, $kind:ident, $variant:ident, |$from:ident| $to_value:expr, $from_value:expr) => {
        impl Setting for $type {
            fn kind() -> Kind {
                Kind::$kind
            }

            fn to_value(&self) -> Value {
                let $from = self;
                Value::$variant($to_value)
            }

            fn from_value(value: &Value) -> Result<Self, Problem> {
                match value {
                    Value::$variant($from) => Ok($from_value),
                    _ => Err(wrong_type()),
                }
            }
        }
    };
}

plain!(bool, Bool, Bool, |v| *v, *v);
plain!(i64, Int, Int, |v| *v, *v);
plain!(u32, Int, Int, |v| (*v).into(), *v as u32);
plain!(f32, Float, Float, |v| widen(*v), *v as f32);
plain!(String, Text, Text, |v| v.clone(), v.clone());
plain!(Vec<String>, Names, Names, |v| v.clone(), v.clone());
plain!(
    [f32; 2],
    Vector2,
    Numbers,
    |v| v.map(widen).into(),
    narrow(v)?
);
plain!(
    [i32; 2],
    Vector2i,
    Numbers,
    |v| v.map(f64::from).into(),
    narrow(v)?.map(|part| part as i32)
);
plain!(
    [i32; 3],
    Vector3i,
    Numbers,
    |v| v.map(f64::from).into(),
    narrow(v)?.map(|part| part as i32)
);
plain!(
    Color,
    Color,
    Numbers,
    |v| v.0.map(widen).into(),
    Color(narrow(v)?)
);

macro_rules! optional {
    ($type:ty, $kind:ident, $check:expr) => {
        impl Setting for Option<$type> {
            fn kind() -> Kind {
                Kind::$kind
            }

            fn to_value(&self) -> Value {
                self.clone().map_or(Value::Null, Value::$kind)
            }

            fn from_value(value: &Value) -> Result<Self, Problem> {
                match value {
                    Value::Null => Ok(None),
                    Value::$kind(inner) => $check(inner).map(|()| Some(inner.clone())),
                    _ => Err(wrong_type()),
                }
            }
        }
    };
}

optional!(Curve, Curve, Curve::check);
optional!(Arc<HeightGrid>, Heights, |_| Ok(()));
optional!(Asset, Asset, |_| Ok(()));

impl<T: Settings> Setting for Option<T> {
    fn kind() -> Kind {
        Kind::Slot(T::classes())
    }

    fn to_value(&self) -> Value {
        self.as_ref()
            .map_or(Value::Null, |inner| Value::Record(inner.to_record()))
    }

    fn from_value(value: &Value) -> Result<Self, Problem> {
        match value {
            Value::Null => Ok(None),
            Value::Record(record) => T::from_record(record).map(Some),
            _ => Err(wrong_type()),
        }
    }
}

impl<T: Settings> Setting for Vec<T> {
    fn kind() -> Kind {
        Kind::List(T::classes())
    }

    fn to_value(&self) -> Value {
        let records = self.iter().map(|item| Value::Record(item.to_record()));
        Value::List(records.collect())
    }

    /// Skips empty slots, which the inspector makes when a list grows.
    fn from_value(value: &Value) -> Result<Self, Problem> {
        let Value::List(items) = value else {
            return Err(wrong_type());
        };
        let read = |(index, item)| Option::from_value(item).map_err(|problem| problem.at(index));
        let slots = items.iter().enumerate().map(read);
        slots.filter_map(Result::transpose).collect()
    }
}

/// A list of the very struct that holds it.
#[derive(Clone, Debug, PartialEq)]
pub struct Nested<T>(pub Vec<T>);

impl<T: Settings> Setting for Nested<T> {
    fn kind() -> Kind {
        Kind::Nested(OwnClass(T::classes))
    }

    fn to_value(&self) -> Value {
        self.0.to_value()
    }

    fn from_value(value: &Value) -> Result<Self, Problem> {
        Vec::from_value(value).map(Self)
    }
}
