//! The `BuildingDistrict` node.

use std::sync::Arc;

use glam::DVec2;
use godot::global::Error;
use godot::prelude::*;
use worldloom_district::settings::{DistrictDisplay, DistrictSettings, GeneratorSettings};
use worldloom_district::{District, Footprint, MAX_BYTES};
use worldloom_settings::{Presets, Problem, Settings};

use super::building::BuildingGenerator;
use crate::framework::failure::Failure;
use crate::framework::files;
use crate::framework::generator::api::{assign, declare_generator};
use crate::framework::generator::planning::Job;
use crate::framework::generator::{self, Generator, query};
use crate::framework::settings::Store;
use crate::render::district::DistrictView;

type State = generator::State<BuildingDistrict>;

declare_generator!(impl BuildingDistrict {});

impl Generator for BuildingDistrict {
    type Properties = GeneratorSettings;
    type Settings = DistrictSettings;
    type View = DistrictView;
    type Own = ();

    const PRESETS: Presets<DistrictSettings> = worldloom_district::PRESETS;
    const KEPT_BY_PRESETS: &[&str] = &["seed", "geojson", "units", "left_out"];

    fn parts(&mut self) -> (&mut Store, &mut State) {
        (&mut self.store, &mut self.state)
    }

    fn split(properties: GeneratorSettings) -> (DistrictSettings, DistrictDisplay) {
        (properties.district, properties.display)
    }

    fn settings_of(district: &District) -> &DistrictSettings {
        district.settings()
    }

    fn build(
        settings: DistrictSettings,
        _: bool,
        previous: Option<&Arc<District>>,
    ) -> Result<Arc<District>, Problem> {
        match previous.filter(|it| *it.settings() == settings) {
            Some(previous) => Ok(previous.clone()),
            None => District::new(settings).map(Arc::new),
        }
    }

    fn build_later(
        settings: &DistrictSettings,
        previous: Option<&Arc<District>>,
    ) -> Option<Job<Self>> {
        let settings = previous
            .is_none_or(|it| it.settings() != settings)
            .then(|| settings.clone())?;
        Some(Box::new(move || Self::build(settings.clone(), false, None)))
    }

    fn warnings(district: &District) -> Vec<String> {
        district.warnings.clone()
    }
}

#[godot_api(secondary)]
impl BuildingDistrict {
    /// Copies a GeoJSON file into [member geojson], so the game does not need the file. It reads polygons
    /// with the tags `height`, `building:levels`, `roof:shape` and `name`. If it is refused, nothing changes.
    #[func]
    fn import_geojson(&mut self, path: GString) -> Error {
        let imported = self.import(&path);
        self.state.outcome(imported)
    }

    /// Each has its `id` and `name` in the file, its `outline` and `courtyards` as (x, z) points, the `position`
    /// of its middle, and the `height` that the file gives it, or 0. Those that are [member left_out] are listed too.
    #[func(gd_self)]
    fn get_footprints(this: Gd<Self>) -> Array<VarDictionary> {
        query::world(&this)
            .map(|it| it.footprints.iter().map(describe).collect())
            .unwrap_or_default()
    }

    /// Where a point of the file is in this node's local space. With [member units] in metres, it takes
    /// east and north.
    #[func(gd_self)]
    fn get_position_of(this: Gd<Self>, longitude: f64, latitude: f64) -> Vector3 {
        let place =
            query::world(&this).map(|it| it.place(DVec2::new(longitude, latitude)).as_vec2());
        place.map_or(Vector3::ZERO, |it| Vector3::new(it.x, 0.0, it.y))
    }

    /// A new node for the footprint with this [param id], at its place in this node's local space. It has
    /// all that a building has, such as a plan, doors and spawn rules. Put the id in [member left_out] if you
    /// add the node. Returns null if there is no such footprint.
    #[func(gd_self)]
    fn make_building(this: Gd<Self>, id: GString) -> Option<Gd<BuildingGenerator>> {
        let district = query::world(&this)?;
        let found = district
            .footprints
            .iter()
            .position(|it| id == it.id.as_str());
        let unknown = || {
            Failure::new(
                Error::ERR_DOES_NOT_EXIST,
                format!("there is no footprint \"{id}\""),
            )
        };
        let (index, mut node) = (
            query::logged(&this, found.ok_or_else(unknown))?,
            BuildingGenerator::new_alloc(),
        );
        assign(
            &mut *node.bind_mut(),
            &district.building(index).to_record(),
            &[],
        );
        node.set_position(position_of(&district.footprints[index]));
        Some(node)
    }
}

impl BuildingDistrict {
    fn on_frame(this: Gd<Self>) {
        generator::update::run_frame(this);
    }

    fn import(&mut self, path: &GString) -> Result<(), Failure> {
        let bytes = files::read(path, MAX_BYTES as u64)?;
        let refusal =
            |cause: &str| Failure::new(Error::ERR_INVALID_DATA, format!("{path}: {cause}"));
        let geojson = worldloom_district::text_of(bytes.as_slice()).map_err(|it| refusal(&it))?;
        // The file that it has now may be what is wrong with its settings.
        let units = self
            .refresh()
            .source
            .present()
            .and_then(|it| it.get("units"))
            .map(worldloom_settings::Setting::from_value);
        let units = units
            .and_then(Result::ok)
            .unwrap_or(DistrictSettings::default().units);
        let read = District::new(DistrictSettings {
            geojson: geojson.clone(),
            units,
            ..DistrictSettings::default()
        });
        read.map_err(|it| refusal(it.to_string().trim_start_matches("geojson: ")))?;
        self.store
            .set_named("geojson", &worldloom_settings::Value::Text(geojson));
        Ok(())
    }
}

fn position_of(footprint: &Footprint) -> Vector3 {
    Vector3::new(footprint.middle().x, 0.0, footprint.middle().y)
}

fn describe(footprint: &Footprint) -> VarDictionary {
    let ring = |ring: &Vec<glam::Vec2>| {
        PackedVector2Array::from_iter(ring.iter().map(|it| Vector2::new(it.x, it.y)))
    };
    vdict! {
        "id" => footprint.id.as_str(),
        "name" => footprint.name.as_str(),
        "outline" => &ring(&footprint.rings[0]),
        "courtyards" => &footprint.rings[1..].iter().map(ring).collect::<Array<_>>(),
        "position" => position_of(footprint),
        "height" => footprint.height.unwrap_or(0.0),
    }
}
