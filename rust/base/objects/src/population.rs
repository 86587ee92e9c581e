//! The objects of a world as they are now, loaded or not.

use std::sync::Arc;

use glam::DVec2;
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_settings::Problem;

use crate::{
    CELL_SIDE, CellKey, Detail, Kind, KindKey, Ledgers, Object, ObjectId, Placement, Role, cell_at,
};

/// The longest side of a searched area, and twice the greatest distance to the nearest object.
pub const MAX_SEARCH: f64 = 65_536.0;
/// The most objects that the rules may have room for in a searched area.
const MAX_FOUND: f64 = 250_000.0;
/// For more cells than this, it is quicker to go through those that have records.
const MAX_CELLS_LOOKED_UP: f64 = 1024.0;

pub type Wanted<'a> = &'a dyn Fn(KindKey) -> bool;

/// What the settings of a world generate.
pub trait Source: Send + Sync {
    fn kinds(&self) -> &[Kind];

    /// Those of the `wanted` kinds in `area`, without its far edges. Doors are of no kind.
    fn objects(
        &self,
        area: Area,
        wanted: Wanted,
        cancel: &Cancel,
    ) -> Result<Vec<Object>, Cancelled>;

    /// Those whose home is `cell`, with the doors but without the plants.
    fn residents(&self, cell: CellKey, cancel: &Cancel) -> Result<Vec<Object>, Cancelled>;

    /// One that stands.
    fn plant(&self, _id: ObjectId) -> Option<Object> {
        None
    }

    fn is_felled(&self, _id: ObjectId) -> bool {
        false
    }

    fn kind(&self, key: KindKey) -> Option<&Kind> {
        self.kinds().iter().find(|kind| kind.key == key)
    }
}

/// A clone is a cheap snapshot, for any thread.
#[derive(Clone)]
pub struct Population {
    pub source: Arc<dyn Source>,
    pub ledgers: Ledgers,
}

impl Population {
    /// `None` if there never was one, or it has been removed.
    pub fn find(&self, id: ObjectId) -> Option<Object> {
        let record = self.ledgers.record(id);
        match record.map(|it| (it.is_removed, &it.placement)) {
            Some((true, _)) => None,
            Some((_, Some(placement))) => Some(placed(id, placement)),
            _ if id.is_plant() => self.source.plant(id),
            _ => Cancel::never(|cancel| self.source.residents(id.home(), cancel))
                .into_iter()
                .find(|object| object.id == id),
        }
    }

    /// Those of the `wanted` kinds in `area`, in the order of their ids. Plants are left out.
    pub fn within(&self, area: Area, wanted: Wanted) -> Result<Vec<Object>, Problem> {
        let size = area.max - area.min;
        let is_in_world = |corner: DVec2| corner.abs().max_element() <= f64::from(1 << 28);
        if !(size.cmple(DVec2::splat(MAX_SEARCH)).all() && is_in_world(area.min)) {
            return Err(Problem::new(format!(
                "must be finite and at most {MAX_SEARCH} on a side"
            )));
        }
        let room = self.density(wanted) * size.element_product();
        if room > MAX_FOUND {
            return Err(Problem::new(format!(
                "has room for {room:.0} objects, and the most is {MAX_FOUND}; make it smaller, or \
                 name one rule"
            )));
        }
        let is_listed = |key| wanted(key) && !self.is_plant(key);
        let generated = Cancel::never(|cancel| self.source.objects(area, &is_listed, cancel));
        let mut objects = self.edited(area, &generated);
        objects.retain(|object| wanted(object.kind));
        objects.sort_unstable_by_key(|object| object.id);
        Ok(objects)
    }

    /// The one of the `wanted` kinds that is nearest to `from` along the ground.
    pub fn nearest(
        &self,
        from: DVec2,
        max_distance: f64,
        wanted: Wanted,
    ) -> Result<Option<Object>, Problem> {
        if !(0.0..=MAX_SEARCH / 2.0).contains(&max_distance) {
            return Err(Problem::new(format!(
                "must be from 0 to {}, but is {max_distance}",
                MAX_SEARCH / 2.0
            )));
        }
        let mut reach = (CELL_SIDE / 2.0).min(max_distance);
        loop {
            let distance = |object: &Object| object.pose.point().distance(from);
            let area = Area::around([from]).grown((reach + 0.01).min(MAX_SEARCH / 2.0 - 0.01));
            let nearest = (self.within(area, wanted)?.into_iter())
                .filter(|object| distance(object) <= reach)
                .min_by(|a, b| distance(a).total_cmp(&distance(b)));
            if nearest.is_some() || reach >= max_distance {
                return Ok(nearest);
            }
            reach = (1.5 * reach).min(max_distance);
        }
    }

    /// What `area` holds now, where it had the `generated` objects.
    pub fn edited(&self, area: Area, generated: &[Object]) -> Vec<Object> {
        let is_in_place = |object: &&Object| {
            let record = self.ledgers.record(object.id);
            record.is_none_or(|it| !it.is_removed && it.placement.is_none())
        };
        let mut objects = Vec::from_iter(generated.iter().filter(is_in_place).copied());
        for cell in self.recorded_cells(area) {
            let arrived = self.ledgers.placements_in(cell).into_iter();
            let arrived = arrived.filter(|(_, it)| area.contains_half_open(it.pose.point()));
            objects.extend(arrived.map(|(id, placement)| placed(id, placement)));
        }
        objects
    }

    pub fn is_removed(&self, id: ObjectId) -> bool {
        match id.is_plant() {
            true => self.source.is_felled(id),
            false => self.ledgers.record(id).is_some_and(|it| it.is_removed),
        }
    }

    /// At least those in `area` that have records, each once.
    fn recorded_cells(&self, area: Area) -> Vec<CellKey> {
        if self.ledgers.is_empty() {
            return Vec::new();
        }
        let ([left, top], last) = (cell_at(area.min), (area.max / CELL_SIDE).ceil() - 1.0);
        let [right, bottom] = last.as_ivec2().into();
        if ((area.max - area.min) / CELL_SIDE + 1.0).element_product() <= MAX_CELLS_LOOKED_UP {
            let row = |z| (left..=right).map(move |x| [x, z]);
            return (top..=bottom).flat_map(row).collect();
        }
        let is_inside = |[x, z]: &CellKey| (left..=right).contains(x) && (top..=bottom).contains(z);
        let mut cells = Vec::from_iter(self.ledgers.cells().filter(is_inside));
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    fn density(&self, wanted: Wanted) -> f64 {
        let kinds = self.source.kinds().iter();
        let listed = kinds.filter(|kind| wanted(kind.key) && kind.role == Role::Spawn);
        listed.map(|kind| kind.density).sum()
    }

    fn is_plant(&self, key: KindKey) -> bool {
        (self.source.kind(key)).is_some_and(|kind| matches!(kind.role, Role::Plant(_)))
    }
}

fn placed(id: ObjectId, placement: &Placement) -> Object {
    Object {
        id,
        kind: placement.kind,
        pose: placement.pose,
        detail: Detail::None,
    }
}
