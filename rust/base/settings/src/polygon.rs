//! Outlines on the ground.

use crate::setting::wrong_type;
use crate::{Kind, Problem, Setting, Value};

/// The corners of an outline, in order. Its shape is for its user to judge.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polygon(pub Vec<[f32; 2]>);

impl Polygon {
    pub const MAX_POINTS: usize = 1024;
    /// How far from the origin a point may lie, along each axis.
    pub const MAX_COORDINATE: f32 = 1e6;

    /// Refuses too many points, before they are copied.
    pub fn check_length(length: usize) -> Result<(), Problem> {
        let max = Self::MAX_POINTS;
        if length > max {
            let cause = format!("may hold at most {max} points, but holds {length}");
            return Err(Problem::new(cause));
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Problem> {
        Self::check_length(self.0.len())?;
        let max = Self::MAX_COORDINATE;
        let is_near = |point: &[f32; 2]| point.iter().all(|part| part.abs() <= max);
        match self.0.iter().position(|point| !is_near(point)) {
            Some(index) => {
                let [x, y] = self.0[index];
                let cause = format!("must be from -{max} to {max}, but is ({x:?}, {y:?})");
                Err(Problem::new(cause).at(index))
            }
            None => Ok(()),
        }
    }
}

impl Setting for Polygon {
    fn kind() -> Kind {
        Kind::Polygon
    }

    fn to_value(&self) -> Value {
        Value::Polygon(self.clone())
    }

    /// An empty slot of a list is a polygon with no points.
    fn from_value(value: &Value) -> Result<Self, Problem> {
        match value {
            Value::Null => Ok(Self::default()),
            Value::Polygon(polygon) => polygon.check().map(|()| polygon.clone()),
            _ => Err(wrong_type()),
        }
    }
}

impl Setting for Vec<Polygon> {
    fn kind() -> Kind {
        Kind::Polygons
    }

    fn to_value(&self) -> Value {
        Value::List(self.iter().map(Polygon::to_value).collect())
    }

    fn from_value(value: &Value) -> Result<Self, Problem> {
        let Value::List(items) = value else {
            return Err(wrong_type());
        };
        let read = |(index, item)| Polygon::from_value(item).map_err(|problem| problem.at(index));
        items.iter().enumerate().map(read).collect()
    }
}
