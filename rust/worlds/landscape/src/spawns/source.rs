//! All the objects of a landscape, as one source.

use std::sync::Arc;

use glam::DVec3;
use worldloom_building::Premises;
use worldloom_core::{Area, Cancel, Cancelled, WORLD_LIMIT};
use worldloom_objects::{CellKey, Detail, Kind, Object, ObjectId, Pose, Source, Wanted, cell_area};
use worldloom_stream::Extent;

use super::Rule;
use crate::Landscape;
use crate::scatter::{Instance, InstanceId, Spot};
use crate::settings::Floor;
use crate::towns::{OVERREACH, TownBlocks};

pub struct LandObjects {
    /// With its edits.
    pub land: Arc<Landscape>,
    pub extent: Extent,
    /// The buildings that are nodes of the game's.
    pub nodes: Arc<[Premises]>,
}

impl LandObjects {
    /// The part of `area` that is in the world, if any is.
    fn clip(&self, area: Area) -> Option<Area> {
        let world = match self.extent {
            Extent::Endless => Area::around([glam::DVec2::ZERO]).grown(WORLD_LIMIT),
            Extent::Bounded(size) => Area::sized([0; 2], size.map(i64::from)),
        };
        let part = Area::new(area.min.max(world.min), area.max.min(world.max));
        part.min.cmplt(part.max).all().then_some(part)
    }

    fn on_ground(
        &self,
        area: Area,
        wanted: Wanted,
        cancel: &Cancel,
    ) -> Result<Vec<Object>, Cancelled> {
        let (spawns, mut objects) = (&self.land.spawns, Vec::new());
        let unedited = self.land.with_edits(Default::default());
        let loose = spawns.loose.iter().enumerate();
        for (index, rule) in loose.filter(|(_, rule)| wanted(rule.key)) {
            let spots = unedited.places(&spawns.loose[..=index], area, cancel)?;
            objects.extend(self.stand(rule, spots, cancel)?);
        }
        let is_wanted = spawns.sites.iter().any(|rule| wanted(rule.key));
        if let Some(planner) = self.land.sites.as_ref().filter(|_| is_wanted) {
            let sites = planner.sites(area, cancel)?;
            for (index, spot) in sites
                .into_iter()
                .filter(|it| wanted(spawns.sites[it.0].key))
            {
                objects.extend(self.stand(&spawns.sites[index], vec![spot], cancel)?);
            }
        }
        Ok(objects)
    }

    /// Puts them on the ground as it is now.
    fn stand(
        &self,
        rule: &Rule,
        mut spots: Vec<Spot>,
        cancel: &Cancel,
    ) -> Result<Vec<Object>, Cancelled> {
        if rule.siting.floor == Floor::Ground && (self.land.is_edited() || rule.siting.site_enabled)
        {
            self.land.settle(&mut spots, cancel)?;
        }
        if self
            .land
            .edit_layers
            .iter()
            .any(|edits| !edits.volume.is_empty())
        {
            for spot in &mut spots {
                // One that is dug under drops, and one that is filled over stays buried.
                let floor = self.land.field().floor_height(spot.foot() + DVec3::Y * 0.1);
                if floor.is_finite() && floor < spot.height - 0.1 {
                    spot.stand_on([floor; 4], [0.0; 2]);
                }
            }
        }
        let object = |spot: &Spot| Object {
            id: ObjectId::new(spot.point(), spot.seed.derive("id")),
            kind: rule.key,
            pose: pose_at(spot.position, rule.placer.pose(spot)),
            detail: Detail::None,
        };
        Ok(spots.iter().map(object).collect())
    }

    fn plants(
        &self,
        area: Area,
        wanted: Wanted,
        cancel: &Cancel,
    ) -> Result<Vec<Object>, Cancelled> {
        let keys = &self.land.spawns.plants;
        let Some(last) = keys.iter().rposition(|key| wanted(*key)) else {
            return Ok(Vec::new());
        };
        let object = |plant: Instance| Object {
            id: ObjectId(plant.id.0),
            kind: keys[plant.rule],
            pose: pose_at(plant.position, plant.pose),
            detail: Detail::Plant { tint: plant.tint },
        };
        let plants = self.land.instances(area, last + 1, cancel)?.into_iter();
        Ok(plants.map(object).filter(|it| wanted(it.kind)).collect())
    }

    /// Those that may reach into `area`.
    fn premises(&self, area: Area, cancel: &Cancel) -> Result<Vec<Premises>, Cancelled> {
        let nodes = self.nodes.iter().filter(|it| it.area().overlaps(area));
        let mut all = Vec::from_iter(nodes.cloned());
        let planner = self.land.planner().into_iter();
        for region in planner.flat_map(|it| it.regions_in(area.grown(OVERREACH))) {
            let town = TownBlocks::new(&self.land, region, self.extent, cancel)?;
            let houses = town.iter().flat_map(TownBlocks::houses);
            let near = houses.filter(|it| {
                area.grown(it.plot().reach() + OVERREACH)
                    .contains(it.plot().centre)
            });
            all.extend(near.filter_map(|house| house.premises()));
        }
        Ok(all)
    }
}

impl Source for LandObjects {
    fn kinds(&self) -> &[Kind] {
        &self.land.spawns.kinds
    }

    fn objects(
        &self,
        area: Area,
        wanted: Wanted,
        cancel: &Cancel,
    ) -> Result<Vec<Object>, Cancelled> {
        let Some(area) = self.clip(area) else {
            return Ok(Vec::new());
        };
        let mut objects = self.on_ground(area, wanted, cancel)?;
        objects.extend(self.plants(area, wanted, cancel)?);
        let rules = &self.land.spawns.rooms;
        if rules.has_any(wanted) {
            for premises in self.premises(area, cancel)? {
                cancel.check()?;
                objects.extend(premises.objects(rules, area, wanted));
            }
        }
        Ok(objects)
    }

    fn residents(&self, cell: CellKey, cancel: &Cancel) -> Result<Vec<Object>, Cancelled> {
        let mut objects = match self.clip(cell_area(cell)) {
            Some(area) => self.on_ground(area, &|_| true, cancel)?,
            None => Vec::new(),
        };
        for premises in self.premises(cell_area(cell), cancel)? {
            objects.extend(premises.residents(&self.land.spawns.rooms, cell));
        }
        Ok(objects)
    }

    fn plant(&self, id: ObjectId) -> Option<Object> {
        let area = self.clip(InstanceId(id.0).area())?;
        Cancel::never(|cancel| self.plants(area, &|_| true, cancel)).pop()
    }

    fn is_felled(&self, id: ObjectId) -> bool {
        (self.land.edit_layers.iter()).any(|edits| edits.is_felled(InstanceId(id.0)))
    }
}

fn pose_at([x, z]: [f64; 2], transform: glam::Affine3A) -> Pose {
    Pose::new(DVec3::new(x, 0.0, z), transform)
}
