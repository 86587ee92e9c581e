//! What a game asks about objects. None of it needs a loaded chunk.

use glam::{DVec2, DVec3, Vec3Swizzles};
use godot::prelude::*;
use worldloom_core::Area;
use worldloom_objects::{Detail, KindKey, Object, ObjectId, Role};

use super::{Census, scenes};
use crate::framework::convert;
use crate::framework::editing::game_data;
use crate::framework::failure::Failure;

/// What `get_spawns` takes: an area of the ground, and the heights in it.
pub trait Region {
    fn bounds(&self) -> [DVec3; 2];
}

impl Region for Rect2 {
    fn bounds(&self) -> [DVec3; 2] {
        let area = self.abs();
        let [min, size] = [area.position, area.size].map(|it| DVec2::new(it.x.into(), it.y.into()));
        let max = min + size;
        [
            DVec3::new(min.x, f64::MIN, min.y),
            DVec3::new(max.x, f64::MAX, max.y),
        ]
    }
}

impl Region for Aabb {
    fn bounds(&self) -> [DVec3; 2] {
        let [min, size] = [self.abs().position, self.abs().size].map(convert::point);
        [min, min + size]
    }
}

impl Census {
    /// An empty `rule` stands for any.
    pub fn spawns(&self, bounds: [DVec3; 2], rule: &str) -> Result<Array<VarDictionary>, Failure> {
        let [min, max] = bounds.map(|corner| corner / self.unit);
        let wanted = self.filter(rule)?;
        let found = self
            .population
            .within(Area::new(min.xz(), max.xz()), &wanted);
        let found = found.map_err(|problem| problem.within("area"))?;
        let is_inside = |it: &&Object| (min.y..max.y).contains(&it.pose.position.y);
        Ok(found
            .iter()
            .filter(is_inside)
            .map(|it| self.describe(it))
            .collect())
    }

    pub fn nearest(&self, rule: &str, from: Vector3, reach: f64) -> Result<VarDictionary, Failure> {
        if !from.is_finite() {
            return Err(Failure::invalid(format!(
                "from: must be finite, but is {from}"
            )));
        }
        let (from, wanted) = (convert::point(from).xz() / self.unit, self.filter(rule)?);
        let found = self.population.nearest(from, reach / self.unit, &wanted);
        let found = found.map_err(|problem| problem.within("max_distance"))?;
        Ok(found.map(|it| self.describe(&it)).unwrap_or_default())
    }

    pub fn object(&self, id: ObjectId) -> VarDictionary {
        let found = self.population.find(id);
        found.map(|it| self.describe(&it)).unwrap_or_default()
    }

    pub fn state(&self, id: ObjectId) -> Result<VarDictionary, Failure> {
        let record = self.population.ledgers.record(id);
        game_data::from_bytes(record.map_or(&[], |it| &it.state)).ok_or_else(|| {
            let message = format!(
                "the state of object {} is not a dictionary of plain values",
                id.0
            );
            Failure::new(godot::global::Error::ERR_INVALID_DATA, message)
        })
    }

    fn describe(&self, object: &Object) -> VarDictionary {
        let mut transform = convert::transform(object.pose.transform_from(object.pose.position));
        transform.origin = convert::vector(object.pose.position * self.unit);
        let rule = scenes::rule_for(self.population.source.kinds(), object.kind);
        let mut entries = vdict! {
            "id" => object.id.0,
            "rule" => &StringName::from(rule.map_or("", |it| &it.name)),
            "position" => transform.origin,
            "transform" => transform,
        };
        let (building, part) = match object.detail {
            Detail::InRoom { building, room } => (building, ("room", room)),
            Detail::Door { building, door } => (building, ("door", door)),
            Detail::None | Detail::Plant { .. } => return entries,
        };
        entries.set(part.0, part.1 as i64);
        if let Some(id) = building {
            entries.set("building", Vector3i::from_array(id));
        }
        entries
    }

    fn filter(&self, rule: &str) -> Result<impl Fn(KindKey) -> bool, Failure> {
        let kinds = self.population.source.kinds();
        let rules = || kinds.iter().filter(|it| !matches!(it.role, Role::Plant(_)));
        if !rule.is_empty() && rules().all(|it| it.name != rule) {
            let names = Vec::from_iter(rules().map(|it| it.name.as_str())).join(", ");
            return Err(Failure::invalid(format!(
                "rule: no spawn rule is named \"{rule}\"; the names are {names}"
            )));
        }
        Ok(move |key| {
            rule.is_empty() || scenes::rule_for(kinds, key).is_some_and(|it| it.name == rule)
        })
    }
}
