//! What the nodes under a generator ask for, and how a landscape follows them.

use std::sync::Arc;

use worldloom_core::{Area, Circle};
use worldloom_settings::{Problem, settings};
use worldloom_settlement::PlacedTown;
use worldloom_terrain::stamps::Stamp;
use worldloom_terrain::works::Sketch;

use crate::Landscape;
use crate::rows::{Row, Rows};
use crate::settings::RoadSettings;

settings! {
    /// A circle in which some generated things are forbidden. Your own nodes and brushes for heights
    /// still work there.
    ///
    /// Put it anywhere under a [TerrainGenerator].
    pub struct ZoneSettings as "TerrainZone", "zone" {
        /// How far it reaches from this node.
        radius: f32 = 100.0 => range(1, 8192).slider(1, 1024).unit("m");
        /// Generated towns lie elsewhere, and their highways go round.
        forbids_towns: bool = true;
        /// Generated rivers flow round. A change then rebuilds the whole world.
        forbids_rivers: bool = false;
        /// It has no trees, rocks or grass.
        forbids_plants: bool = true;
    }
}

/// What one node asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Directive {
    Works(Sketch),
    Stamp(Arc<Stamp>),
    Town(PlacedTown),
    Zone(Circle, ZoneSettings),
    Row(Arc<Row>),
}

/// The directives that the generated world is made with.
#[derive(Default, PartialEq)]
pub struct Directions {
    pub stamps: Vec<Arc<Stamp>>,
    pub towns: Vec<PlacedTown>,
    zones: Vec<(Circle, ZoneSettings)>,
}

impl Directions {
    pub fn zones(&self, forbids: fn(&ZoneSettings) -> bool) -> Vec<Circle> {
        self.zones
            .iter()
            .filter(|it| forbids(&it.1))
            .map(|it| it.0)
            .collect()
    }

    /// Where no town is generated.
    pub fn townless(&self) -> Vec<Circle> {
        let placed = self.towns.iter().map(|it| it.circle);
        placed.chain(self.zones(|it| it.forbids_towns)).collect()
    }

    /// Where `other` has other stamps, or has them in another order.
    pub fn stamped_areas(&self, other: &Self) -> Vec<Area> {
        differing(&self.stamps, &other.stamps)
            .map(|it| it.area)
            .collect()
    }

    fn add_town(&mut self, mut town: PlacedTown) {
        while self.towns.iter().any(|it| it.number == town.number) {
            town.number += 1;
        }
        self.towns.push(town);
    }
}

/// The items of each list, but for those that both start or end with, or have in the same place.
pub(crate) fn differing<'a, T: PartialEq>(
    old: &'a [T],
    new: &'a [T],
) -> impl Iterator<Item = &'a T> {
    let tail = old
        .iter()
        .rev()
        .zip(new.iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let [old, new] = [old, new].map(|list| &list[..list.len() - tail]);
    let pairs = (0..old.len().max(new.len())).map(move |index| [old.get(index), new.get(index)]);
    pairs.filter(|[a, b]| a != b).flatten().flatten()
}

impl Landscape {
    /// The same world under these directives in place of its own. Each has a number that it keeps
    /// while it changes. The result differs only in the areas that come with it, unless
    /// [`changes_since`](Self::changes_since) says otherwise.
    pub fn directed(
        &self,
        directives: Vec<(i64, Directive)>,
    ) -> Result<(Self, Vec<Area>), Problem> {
        let (mut directions, mut sketches, mut rows) =
            (Directions::default(), Vec::new(), Vec::new());
        for (id, directive) in directives {
            match directive {
                Directive::Works(sketch) => sketches.push((id, sketch)),
                Directive::Stamp(stamp) => directions.stamps.push(stamp),
                Directive::Zone(circle, zone) => directions.zones.push((circle, zone)),
                Directive::Row(row) => rows.push((id, row)),
                Directive::Town(town) => {
                    let shared = self
                        .settings()
                        .settlement_settings
                        .clone()
                        .unwrap_or_default();
                    let road = RoadSettings {
                        width: shared.street_width,
                        max_grade: shared.max_grade,
                        paving: crate::towns::paving_of(town.settings.street_paving),
                        ..RoadSettings::default()
                    };
                    sketches.extend(
                        town.settings
                            .joins_roads
                            .then_some((id, Sketch::Link(town.circle, road))),
                    );
                    directions.add_town(town);
                }
            }
        }
        let (mut next, mut areas) = (self.clone(), Vec::new());
        if directions != *self.directions {
            next = Self::build(self.settings().clone(), directions.into(), Some(self))?;
            areas = self.areas_redirected(&next);
        }
        next.rows = Rows::new(rows, &sketches).into();
        let has_same_rivers =
            next.rivers.as_ref().map(Arc::as_ptr) == self.rivers.as_ref().map(Arc::as_ptr);
        let (ground, areas) = match next.stack.is_same(&self.stack) && has_same_rivers {
            true => (*next).clone().after(self, areas, sketches),
            false => (*next).with_nodes(sketches),
        };
        Ok((next.on(ground), areas))
    }

    fn areas_redirected(&self, next: &Self) -> Vec<Area> {
        let (old, new) = (&self.directions, &next.directions);
        let [before, after] = [old, new].map(|it| it.zones(|zone| zone.forbids_plants));
        let clearings = differing(&before, &after).map(|it| it.area());
        let towns = match self.planner() {
            Some(planner) => planner.changed_areas(new),
            None => new.towns.iter().map(|it| it.circle.area()).collect(),
        };
        let towns = towns
            .into_iter()
            .map(|it| it.grown(crate::towns::OVERREACH));
        let influence = next.sites.as_ref().map_or(0.0, |sites| sites.influence());
        let influence = influence + next.volumes.influence();
        let areas = clearings.chain(towns).chain(old.stamped_areas(new));
        areas.map(|it| it.grown(influence)).collect()
    }
}
