//! Reads footprints from GeoJSON, with the tags that OpenStreetMap and its exports give them.

use geojson::{Feature, GeoJson, GeometryValue, PolygonType};
use glam::{DVec2, Vec2};
use serde_json::Value;
use worldloom_floorplan::RoofType;
use worldloom_floorplan::polygon::{self, MILLIMETRE};
use worldloom_floorplan::settings::MAX_LENGTH;
use worldloom_settings::Problem;

use crate::projection::place;
use crate::settings::{DistrictSettings, Units};

pub const MAX_BYTES: usize = 32 << 20;
pub const MAX_FOOTPRINTS: usize = 50_000;
const MAX_CORNERS: usize = 2000;
/// From the origin, in metres.
const MAX_REACH: f64 = 50_000.0;
const METRES_PER_FOOT: f32 = 0.3048;

#[derive(Clone, Debug, PartialEq)]
pub struct Footprint {
    /// The feature's own, or else its place in the file. Further parts of a feature have `/1`, `/2` and so on after it.
    pub id: String,
    pub name: String,
    /// Its outline and then its courtyards, as (x, z).
    pub rings: Vec<Vec<Vec2>>,
    pub bounds: [Vec2; 2],
    /// To the top of the roof.
    pub height: Option<f32>,
    pub roof_height: f32,
    pub floors: Option<u32>,
    pub roof: Option<RoofType>,
}

pub struct Read {
    pub origin: DVec2,
    pub footprints: Vec<Footprint>,
    pub warnings: Vec<String>,
}

impl Footprint {
    pub fn middle(&self) -> Vec2 {
        self.bounds[0].midpoint(self.bounds[1])
    }

    /// From `point` to the rectangle round it.
    pub fn distance(&self, point: Vec2) -> f32 {
        point.clamp(self.bounds[0], self.bounds[1]).distance(point)
    }

    /// Whether it covers more than a tenth of `other`.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|it| {
            let ring = it.rings[0]
                .iter()
                .map(|it| ((it - other.middle()) / MILLIMETRE).as_ivec2());
            let ring = Vec::from_iter(ring);
            [if polygon::area([&ring]) < 0.0 {
                ring.into_iter().rev().collect()
            } else {
                ring
            }]
        });
        polygon::area(&polygon::intersection(&own, &other).concat()) > 0.1 * polygon::area(&other)
    }
}

/// The text of a file in UTF-8, or in UTF-16 with a byte order mark.
pub fn text_of(bytes: &[u8]) -> Result<String, String> {
    let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16(&Vec::from_iter(
            rest.as_chunks().0.iter().map(|it| unit(*it)),
        ))
        .ok()
    };
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes.into()).ok(),
    };
    match text
        .as_deref()
        .map(|it| it.trim_start_matches('\u{feff}').trim())
    {
        Some("") => Err("is empty".into()),
        Some(text) => Ok(text.into()),
        None => Err("is not text in UTF-8; save it in that encoding".into()),
    }
}

pub fn read(text: &str, settings: &DistrictSettings) -> Result<Read, Problem> {
    if text.len() > MAX_BYTES {
        return Err(Problem::new(format!(
            "has {} MB, but may have at most {}",
            text.len() >> 20,
            MAX_BYTES >> 20
        )));
    }
    let features = match text.trim_start_matches('\u{feff}').parse() {
        Ok(GeoJson::FeatureCollection(all)) => all.features,
        Ok(GeoJson::Feature(one)) => vec![one],
        Ok(GeoJson::Geometry(one)) => vec![one.into()],
        Err(error) => return Err(Problem::new(format!("is not GeoJSON: {error}"))),
    };
    let parts = Vec::from_iter(features.iter().map(|it| {
        it.geometry
            .as_ref()
            .map_or(Vec::new(), |it| polygons(&it.value))
    }));
    let count = parts.iter().map(Vec::len).sum::<usize>();
    if !(1..=MAX_FOOTPRINTS).contains(&count) {
        return Err(Problem::new(format!(
            "has {count} polygons, but must have from 1 to {MAX_FOOTPRINTS}"
        )));
    }
    let point =
        |it: &geojson::Position| Some(DVec2::new(*it.as_slice().first()?, *it.as_slice().get(1)?));
    let points = || {
        parts
            .iter()
            .flatten()
            .flat_map(|it| it.iter().flatten())
            .filter_map(point)
    };
    let units = if settings.geojson.trim().is_empty() {
        Units::Metres
    } else {
        settings.units
    };
    if let Some(it) =
        points().find(|it| units == Units::Degrees && (it.x.abs() > 360.0 || it.y.abs() > 90.0))
    {
        return Err(Problem::new(format!(
            "has the point ({}, {}), which is no longitude and latitude: if it is in metres, set units",
            it.x, it.y
        )));
    }
    let first = points().next().unwrap_or_default();
    let unwrapped = || {
        points().map(|it| {
            if units == Units::Degrees {
                it.with_x(first.x + (it.x - first.x + 540.0) % 360.0 - 180.0)
            } else {
                it
            }
        })
    };
    let origin = unwrapped()
        .fold(DVec2::MAX, DVec2::min)
        .midpoint(unwrapped().fold(DVec2::MIN, DVec2::max));
    let reach = points()
        .map(|it| place(units, origin, it).length())
        .fold(0.0, f64::max);
    if reach > MAX_REACH {
        let hint = if units == Units::Degrees {
            ": if it is in metres, set units"
        } else {
            ""
        };
        return Err(Problem::new(format!(
            "reaches {:.0} km from its middle, but may reach at most {} km{hint}",
            reach / 1e3,
            MAX_REACH / 1e3
        )));
    }
    let (mut footprints, mut faults) = (Vec::new(), Vec::new());
    for (index, (feature, polygons)) in features.iter().zip(&parts).enumerate() {
        for (part, polygon) in polygons.iter().enumerate() {
            let id = id_of(feature, index)
                + &if part == 0 {
                    String::new()
                } else {
                    format!("/{part}")
                };
            let ring = |ring: &Vec<_>| {
                Vec::from_iter(
                    ring.iter()
                        .filter_map(point)
                        .map(|it| place(units, origin, it).as_vec2()),
                )
            };
            footprints.extend(footprint(
                feature,
                id,
                polygon.iter().map(ring).collect(),
                &mut faults,
            ));
        }
    }
    let more = faults.len().saturating_sub(5);
    faults.truncate(5);
    faults.extend((more > 0).then(|| format!("{more} more features have such faults")));
    Ok(Read {
        origin,
        footprints,
        warnings: faults,
    })
}

fn polygons(geometry: &GeometryValue) -> Vec<&PolygonType> {
    match geometry {
        GeometryValue::Polygon { coordinates } => vec![coordinates],
        GeometryValue::MultiPolygon { coordinates } => coordinates.iter().collect(),
        GeometryValue::GeometryCollection { geometries } => geometries
            .iter()
            .flat_map(|it| polygons(&it.value))
            .collect(),
        _ => Vec::new(),
    }
}

/// The first of `keys` that it has, in any case, as text.
fn tag(feature: &Feature, keys: &[&str]) -> Option<String> {
    let find = |key: &&str| {
        feature
            .properties_iter()
            .find(|it| it.0.eq_ignore_ascii_case(key) && !it.1.is_null())
    };
    let text = |value: &Value| {
        value
            .as_str()
            .map_or_else(|| value.to_string(), |it| it.trim().into())
    };
    keys.iter()
        .filter_map(find)
        .map(|it| text(it.1))
        .find(|it| !it.is_empty())
}

fn id_of(feature: &Feature, index: usize) -> String {
    let own = feature.id.as_ref().map(|id| match id {
        geojson::feature::Id::String(text) => text.clone(),
        geojson::feature::Id::Number(number) => number.to_string(),
    });
    own.or_else(|| tag(feature, &["@id", "osm_id", "id"]))
        .unwrap_or_else(|| index.to_string())
}

/// As `12`, `12.5 m`, `12,5`, `40 ft` or `40'`.
fn metres(text: &str) -> Option<f32> {
    let (number, unit) = text.split_at(
        text.find(|it: char| !it.is_ascii_digit() && !".,".contains(it))
            .unwrap_or(text.len()),
    );
    let scale = match unit.trim().to_ascii_lowercase().as_str() {
        "" | "m" => 1.0,
        "ft" | "feet" | "'" => METRES_PER_FOOT,
        _ => return None,
    };
    Some(number.replace(',', ".").parse::<f32>().ok()? * scale).filter(|it| *it <= 1000.0)
}

/// `None` if it is left out.
fn footprint(
    feature: &Feature,
    id: String,
    mut rings: Vec<Vec<Vec2>>,
    faults: &mut Vec<String>,
) -> Option<Footprint> {
    for ring in &mut rings {
        ring.dedup();
        ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
    }
    let corners = || rings.iter().flatten().copied();
    let bounds = [
        corners().fold(Vec2::MAX, Vec2::min),
        corners().fold(Vec2::MIN, Vec2::max),
    ];
    let fault = match () {
        () if rings.first().is_none_or(|it| it.len() < 3) => {
            Some("has fewer than 3 corners".into())
        }
        () if corners().count() > MAX_CORNERS => {
            Some(format!("has more than {MAX_CORNERS} corners"))
        }
        () if (bounds[1] - bounds[0]).max_element() > MAX_LENGTH => {
            Some(format!("is longer than {MAX_LENGTH} m"))
        }
        () => None::<String>,
    };
    if let Some(fault) = fault {
        faults.push(format!("the feature \"{id}\" {fault}, and is left out"));
        return None;
    }
    rings.retain(|it| it.len() >= 3);
    let mut number = |keys: &[&str]| {
        let text = tag(feature, keys)?;
        faults.extend(metres(&text).is_none().then(|| {
            format!(
                "the feature \"{id}\" has the {} \"{text}\", which is not understood",
                keys[0]
            )
        }));
        metres(&text).filter(|it| *it > 0.0)
    };
    let (height, floors) = (
        number(&["height", "building:height", "render_height"]),
        number(&["building:levels", "levels", "num_floors", "floors"]),
    );
    let roof_height =
        number(&["roof:height", "roof_height"]).unwrap_or(height.unwrap_or(0.0).min(15.0) / 5.0);
    let roof = match tag(feature, &["roof:shape", "roof_shape"]).as_deref() {
        Some("flat") => Some(RoofType::Flat),
        Some("hipped" | "pyramidal" | "half-hipped") => Some(RoofType::Hipped),
        Some("gabled" | "saltbox") => Some(RoofType::Gabled),
        Some("mansard" | "gambrel") => Some(RoofType::Mansard),
        Some("skillion") => Some(RoofType::Shed),
        _ => None,
    };
    let name = tag(feature, &["name"]).unwrap_or_default();
    Some(Footprint {
        id,
        name,
        rings,
        bounds,
        height,
        roof_height,
        floors: floors.map(|it| it.ceil() as u32),
        roof,
    })
}
