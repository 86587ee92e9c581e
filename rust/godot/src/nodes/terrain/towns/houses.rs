//! The buildings of frozen settlements, which answer queries as generated ones do.

use std::sync::Arc;

use glam::{Affine3A, DVec2, Vec3, Vec3Swizzles};
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_settlement::{Design, DesignId, Plot};

use super::{Address, describe_building};
use crate::framework::convert;
use crate::framework::generator::Generator;
use crate::framework::generator::query::snapshot;
use crate::framework::streamer::StreamQueries;
use crate::nodes::building::BuildingGenerator;
use crate::nodes::terrain::TerrainGenerator;

/// The metadata in which a frozen building keeps what it was called, however it is renamed.
pub const ID: &str = "_worldloom_id";
pub const STYLE: &str = "_worldloom_style";
/// Buildings that were added or copied after freezing are numbered from here.
const FIRST_NEW_NUMBER: i32 = 100_000;
/// A building's collision reaches this far beyond its plot, with its steps.
const REACH: f64 = 4.0;

#[derive(Clone)]
pub struct FrozenHouse {
    pub id: Vector3i,
    pub node: InstanceId,
    style: String,
    /// The node's transform in the terrain's space.
    pub pose: Affine3A,
    pub design: Arc<Design>,
    pub plot: Plot,
}

pub type FrozenHouses = Arc<[FrozenHouse]>;

pub fn frozen_houses(this: &Gd<TerrainGenerator>) -> FrozenHouses {
    snapshot(this, |node| node.refresh().own.towns.houses.clone())
}

pub fn find_frozen(this: &Gd<TerrainGenerator>, id: Vector3i) -> Option<FrozenHouse> {
    frozen_houses(this).iter().find(|it| it.id == id).cloned()
}

impl TerrainGenerator {
    pub(in crate::nodes::terrain) fn read_frozen_houses(&mut self) {
        let own = &self.state.own;
        let key = |design: &Design| design.building.as_ref().map(Arc::as_ptr);
        let mut designs = FxHashMap::from_iter(
            own.towns
                .houses
                .iter()
                .map(|it| (key(&it.design), it.design.clone())),
        );
        let (terrain, mut taken) = (self.base().instance_id(), FxHashSet::default());
        let read = |(node, pose): (&Gd<Node3D>, Transform3D)| {
            let mut node = node.clone().try_cast::<BuildingGenerator>().ok()?;
            BuildingGenerator::host_of(node.upcast_ref())
                .filter(|it| it.instance_id() == terrain && pose.is_finite())?;
            let building = node.bind_mut().world()?;
            let known = Some(Arc::as_ptr(&building));
            let design = match designs.get(&known) {
                Some(design) => design.clone(),
                None => Design::of_building(DesignId::default(), building)
                    .ok()?
                    .into(),
            };
            designs.insert(known, design.clone());
            let (style, mut id) = self.name_of(&node.clone().upcast(), pose);
            if id.z < 0 || !taken.insert(id) {
                id.z = FIRST_NEW_NUMBER + taken.len() as i32;
                taken.insert(id);
            }
            let pose = convert::affine(pose);
            let frame = pose * design.placement.inverse();
            let plot = Plot {
                centre: frame.translation.xz().as_dvec2(),
                facing: frame.z_axis.xz().as_dvec2().normalize_or(DVec2::Y),
                half_size: design.size.as_dvec2() / 2.0,
            };
            let node = node.instance_id();
            Some(FrozenHouse {
                id,
                node,
                style,
                pose,
                design,
                plot,
            })
        };
        self.state.own.towns.houses = own.nodes.poses().filter_map(read).collect();
    }

    /// Its style and its id. Without the metadata, a name such as `TownHouse12` tells both.
    fn name_of(&self, node: &Gd<Node>, pose: Transform3D) -> (String, Vector3i) {
        let meta = |name: &str| node.has_meta(name).then(|| node.get_meta(name));
        let name = node.get_name().to_string();
        let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
        let by_name = || {
            let planner = self
                .state
                .source
                .good
                .as_ref()
                .and_then(|it| it.world.planner());
            let place = convert::point(pose.origin).xz();
            let [x, z] = planner.map_or([0; 2], |it| it.settlements.region_at(place));
            let number = name[stem.len()..].parse().unwrap_or(0);
            Vector3i::new(x as i32, z as i32, number - 1)
        };
        let style =
            meta(STYLE).map_or_else(|| GString::from(stem).to_snake_case(), |it| it.stringify());
        let id = meta(ID).and_then(|it| it.try_to().ok());
        (style.to_string(), id.unwrap_or_else(by_name))
    }

    pub(in crate::nodes::terrain) fn frozen_generators(
        &self,
        position: Option<Vector3>,
    ) -> Vec<Box<dyn StreamQueries>> {
        let point = position.map(|it| convert::point(it).xz());
        let houses = self.state.own.towns.houses.iter();
        let near = houses.filter(|house| point.is_none_or(|it| house.plot.distance(it) < REACH));
        let nodes = near
            .filter_map(FrozenHouse::node)
            .filter(|it| it.is_inside_tree());
        nodes.map(|node| Box::new(node) as _).collect()
    }
}

impl FrozenHouse {
    pub fn node(&self) -> Option<Gd<BuildingGenerator>> {
        Gd::try_from_instance_id(self.node).ok()
    }

    pub fn describe(&self) -> VarDictionary {
        let frame = self.pose * self.design.placement.inverse();
        let entrance = |door: &glam::Vec2| {
            frame
                .transform_point3(Vec3::new(door.x, 0.0, door.y))
                .as_dvec3()
        };
        let address = Address {
            id: self.id,
            style: &self.style,
            pose: self.pose,
            plot: self.plot,
            height: frame.translation.y.into(),
            entrances: self.design.doors.iter().map(entrance).collect(),
        };
        let mut entries = describe_building(address, &self.design);
        entries.set("node", &self.node().to_variant());
        entries
    }
}
